//! How many cores the calling thread may use. On Linux this does not allocate, unlike the standard library's count.

#[cfg(target_os = "linux")]
use std::{
    ffi::OsStr,
    fs::File,
    io::{Read, Write},
    os::unix::ffi::OsStrExt,
};

/// The number of cores, as the standard library counts them.
#[cfg(not(target_os = "linux"))]
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

/// The number of cores that the calling thread may run on, within the CPU quota of its control groups.
#[cfg(target_os = "linux")]
pub fn cores() -> usize {
    // One bit for each of 8,192 cores, the most that Linux takes. They stay clear if the call fails.
    let mut allowed = [0u64; 128];
    // SAFETY: the set has the size given.
    unsafe { libc::sched_getaffinity(0, size_of_val(&allowed), allowed.as_mut_ptr().cast()) };
    let count: usize = allowed.iter().map(|word| word.count_ones() as usize).sum();
    count.min(quota("").unwrap_or(count)).max(1)
}

/// The least quota, in cores, of the process's control groups and of the groups above them. `root` is put before every
/// path, and is empty except in tests.
#[cfg(target_os = "linux")]
fn quota(root: &str) -> Option<usize> {
    let mut room = [0; 4096];
    let quota_of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        // A container may see only its own part of the tree, in which its group is the top.
        let groups = std::iter::successors(Some(group), |group| Some(group.rsplit_once('/')?.0));
        if controllers.is_empty() {
            groups.filter_map(|group| of_version_2(root, group)).min()
        } else if controllers.split(',').any(|controller| controller == "cpu") {
            groups.filter_map(|group| of_version_1(root, controllers, group)).min()
        } else {
            None
        }
    };
    read(&[root, "/proc/self/cgroup"], &mut room).unwrap_or("0::").lines().filter_map(quota_of_line).min()
}

/// The quota of one group, with version 2 of control groups. Without a quota the time is "max", which does not parse.
#[cfg(target_os = "linux")]
fn of_version_2(root: &str, group: &str) -> Option<usize> {
    let mut room = [0; 64];
    let (time, period) = read(&[root, "/sys/fs/cgroup", group, "/cpu.max"], &mut room)?.split_once(' ')?;
    time.parse::<usize>().ok()?.checked_div(period.parse().ok()?)
}

/// The same with version 1. Without a quota the time is −1, which does not parse either.
#[cfg(target_os = "linux")]
fn of_version_1(root: &str, controllers: &str, group: &str) -> Option<usize> {
    let number = |file: &str| {
        let in_folder = |folder| read(&[root, "/sys/fs/cgroup/", folder, group, file], &mut [0; 64])?.parse().ok();
        in_folder("cpu").or_else(|| in_folder(controllers))
    };
    usize::checked_div(number("/cpu.cfs_quota_us")?, number("/cpu.cfs_period_us")?)
}

/// The text of the file whose path has these `parts`, as far as there is `room`.
#[cfg(target_os = "linux")]
fn read<'a>(parts: &[&str], room: &'a mut [u8]) -> Option<&'a str> {
    // To open a longer path, the standard library would allocate.
    let mut path = [0; 383];
    let mut rest = &mut path[..];
    parts.iter().try_for_each(|part| rest.write_all(part.as_bytes())).ok()?;
    let unused = rest.len();
    let len = File::open(OsStr::from_bytes(&path[..path.len() - unused])).ok()?.read(room).ok()?;
    Some(str::from_utf8(&room[..len]).ok()?.trim())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::{env, fs, process, thread};

    /// The quota in a made-up tree of files.
    fn quota(name: &str, groups: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = env::temp_dir().join(format!("faddeyeva {} {name}", process::id()));
        let all = files.iter().map(|(path, text)| (format!("sys/fs/cgroup/{path}"), *text));
        for (path, text) in all.chain([("proc/self/cgroup".into(), groups)]) {
            fs::create_dir_all(root.join(&path).parent().unwrap()).unwrap();
            fs::write(root.join(path), format!("{text}\n")).unwrap();
        }
        let quota = super::quota(root.to_str().unwrap());
        fs::remove_dir_all(root).unwrap();
        quota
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
    }

    #[test]
    fn the_count_is_that_of_the_standard_library() {
        assert_eq!(super::cores(), thread::available_parallelism().unwrap().get());
    }

    #[test]
    fn a_thread_that_is_bound_to_one_core_counts_one() {
        let bound = thread::spawn(|| {
            // SAFETY: zeros are an empty set, the set has the size given, and only this thread is bound.
            unsafe {
                let mut own: libc::cpu_set_t = std::mem::zeroed();
                libc::CPU_SET(libc::sched_getcpu().try_into().unwrap(), &mut own);
                assert_eq!(libc::sched_setaffinity(0, size_of_val(&own), &own), 0);
            }
            super::cores()
        });
        assert_eq!(bound.join().unwrap(), 1);
    }
}
