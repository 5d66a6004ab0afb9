//! How many cores the calling thread may use. On Linux this does not allocate, unlike the standard library's count.

#[cfg(target_os = "linux")]
use std::{
    ffi::OsStr,
    fs::File,
    io::{Read, Write},
    os::unix::ffi::OsStrExt,
};

/// As the standard library counts them.
#[cfg(not(target_os = "linux"))]
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

/// Those that it may run on, within the quota of its control group.
#[cfg(target_os = "linux")]
pub fn cores() -> usize {
    // One bit for each of 8,192 cores, the most that Linux takes. They stay clear if the call fails.
    let mut allowed = [0u64; 128];
    // SAFETY: the set has the size given.
    unsafe { libc::sched_getaffinity(0, size_of_val(&allowed), allowed.as_mut_ptr().cast()) };
    let count: usize = allowed.iter().map(|word| word.count_ones() as usize).sum();
    count.min(quota("").unwrap_or(count)).max(1)
}

/// The least quota, in cores, of the process's control groups and those above them. `root` stands before every path.
#[cfg(target_os = "linux")]
pub fn quota(root: &str) -> Option<usize> {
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

/// Without a quota, the time is "max".
#[cfg(target_os = "linux")]
fn of_version_2(root: &str, group: &str) -> Option<usize> {
    let mut room = [0; 64];
    let (time, period) = read(&[root, "/sys/fs/cgroup", group, "/cpu.max"], &mut room)?.split_once(' ')?;
    time.parse::<usize>().ok()?.checked_div(period.parse().ok()?)
}

/// Without a quota, the time is −1.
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
