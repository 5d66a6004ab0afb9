//! The quota of a control group, in made-up trees of files.

#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;

#[path = "../../src/lanes/processors.rs"]
mod source;

fn quota(name: &str, groups: &str, files: &[(&str, &str)]) -> Option<usize> {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cgroups").join(name);
    fs::remove_dir_all(&root).ok();
    let all = files.iter().map(|(path, text)| (format!("sys/fs/cgroup/{path}"), *text));
    for (path, text) in all.chain([("proc/self/cgroup".into(), groups)]) {
        fs::create_dir_all(root.join(&path).parent().unwrap()).unwrap();
        fs::write(root.join(path), format!("{text}\n")).unwrap();
    }
    source::quota(root.to_str().unwrap())
}

#[test]
fn the_least_quota_above_the_process_counts() {
    let nested = [("cpu.max", "max 100000"), ("a/cpu.max", "300000 100000"), ("a/b/cpu.max", "500000 100000")];
    assert_eq!(quota("nested", "0::/a/b/c", &nested), Some(3));
    assert_eq!(quota("beside", "0::/other", &nested), None);
    assert_eq!(quota("container", "0::/", &[("cpu.max", "250000 100000")]), Some(2));

    let old = "5:cpuset:/x\n4:cpu,cpuacct:/job/step\n1:name=systemd:/x\n0::/x";
    for folder in ["cpu", "cpu,cpuacct"] {
        let paths = ["job/cpu.cfs_quota_us", "job/cpu.cfs_period_us", "job/step/cpu.cfs_quota_us"];
        let [time, period, none] = paths.map(|path| format!("{folder}/{path}"));
        assert_eq!(quota("version 1", old, &[(&time, "200000"), (&period, "50000"), (&none, "-1")]), Some(4));
    }
    let top = [("cpu/cpu.cfs_quota_us", "100000"), ("cpu/cpu.cfs_period_us", "100000")];
    assert_eq!(quota("version 1 in a container", old, &top), Some(1));
    assert_eq!(quota("nonsense", "0::/\n::\n4", &[("cpu.max", "100000 0")]), None);
    assert!((1..=8192).contains(&source::cores()));
}
