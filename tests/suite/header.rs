//! The committed header is what cbindgen makes of the source. With `FADDEYEVA_BLESS` set, this writes it.

use std::{env, fs};

use crate::support::root;

#[test]
fn header_is_up_to_date() {
    let mut builder =
        cbindgen::Builder::new().with_config(cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap());
    // `ffi/mod.rs` brings its submodules.
    for file in
        ["src/ffi/mod.rs", "src/lines/input/line.rs", "src/lines/input/segment.rs", "src/functions/collisions.rs"]
    {
        builder = builder.with_src(root().join(file));
    }
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);

    let mut macros = format!("#define FADDEYEVA_VERSION \"{}\"", faddeyeva::VERSION);
    for (name, number) in ["MAJOR", "MINOR", "PATCH"].into_iter().zip(faddeyeva::VERSION.split(['.', '-'])) {
        macros += &format!("\n#define FADDEYEVA_VERSION_{name} {number}");
    }
    // cbindgen ends its guards with C++ comments, which C89 does not have.
    let text = String::from_utf8(text).unwrap().replace("@VERSION_MACROS@", &macros);
    let text: String = text.lines().map(|line| line.split("//").next().unwrap().trim_end().to_owned() + "\n").collect();

    let path = root().join("include/faddeyeva.h");
    if env::var_os("FADDEYEVA_BLESS").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == text, "include/faddeyeva.h is out of date: run `make generate`");
}
