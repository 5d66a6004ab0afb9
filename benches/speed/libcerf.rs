//! libcerf, the fastest of the other libraries that we know of.

use std::ffi::{CStr, OsStr, c_void};
use std::os::unix::ffi::OsStrExt;
use std::{fs, mem};

use crate::Options;
use crate::library::Library;

/// Its name and version, and the library: the file that `--libcerf` gives, or else the one that is installed.
pub(crate) fn open(options: &Options) -> Option<(String, Library)> {
    let library = match &options.libcerf {
        Some(file) => Library::open(file).expect("--libcerf should name a shared library"),
        None => Library::open(libloading::library_filename("cerf")).or_else(|| {
            println!("\nSKIPPED: libcerf, which is not installed.");
            None
        })?,
    };
    Some((format!("libcerf {}", version(library).as_deref().unwrap_or("of an unknown version")), library))
}

/// libcerf has no call for its version, but the name of its file ends with it, as in `libcerf.so.3.1`.
fn version(library: Library) -> Option<String> {
    // SAFETY: the symbol is used only as an address, and if `dladdr` succeeds it has written a C string's address.
    let file = unsafe {
        let mut place: libc::Dl_info = mem::zeroed();
        (libc::dladdr(library.function::<*const c_void>("w_of_z"), &mut place) != 0)
            .then(|| CStr::from_ptr(place.dli_fname))?
    };
    let file = fs::canonicalize(OsStr::from_bytes(file.to_bytes())).ok()?;
    Some(file.to_str()?.rsplit_once(".so.")?.1.to_owned())
}
