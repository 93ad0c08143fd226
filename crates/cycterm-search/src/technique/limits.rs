//! The limits that the system puts on the memory of this process.

use std::path::Path;
use std::sync::LazyLock;

const MIB: u64 = 1 << 20;
/// What a control group must have left for the other processes in it, such as `batch`.
const FOR_OTHERS: u64 = 64 * MIB;
/// The address space of the program's code and of its first threads.
const FOR_CODE: u64 = 96 * MIB;
/// The part of a limit on resident memory, and of one on addresses, that a search aims at: as a
/// percentage of what is left beside the above, and at least as one of the whole.
const OF_RESIDENT: [u64; 2] = [80, 50];
const OF_ADDRESSES: [u64; 2] = [40, 20];

/// The most memory that a search can aim at without being killed or refused more.
pub fn ceiling() -> usize {
    static CEILING: LazyLock<u64> = LazyLock::new(|| fit(resident_limit(Path::new("/")), address_limit()));
    usize::try_from(*CEILING).unwrap_or(usize::MAX)
}

fn fit(resident: Option<u64>, addresses: Option<u64>) -> u64 {
    let part = |limit: u64, taken: u64, [of_rest, of_whole]: [u64; 2]| {
        let percent = |whole: u64, percentage: u64| (u128::from(whole) * u128::from(percentage) / 100) as u64;
        percent(limit.saturating_sub(taken), of_rest).max(percent(limit, of_whole))
    };
    let resident = resident.map(|limit| part(limit, FOR_OTHERS, OF_RESIDENT));
    // Stacks and the spare room of tables take addresses, though they take no memory.
    let addresses = addresses.map(|limit| part(limit, FOR_CODE, OF_ADDRESSES));
    resident.into_iter().chain(addresses).min().unwrap_or(u64::MAX)
}

/// The lesser of `ulimit -v` and `ulimit -d`.
#[cfg(target_os = "linux")]
pub fn address_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

#[cfg(not(target_os = "linux"))]
pub fn address_limit() -> Option<u64> {
    None
}

/// The least of the machine's memory and the limits of all control groups that the process is in.
fn resident_limit(root: &Path) -> Option<u64> {
    let read = |path: &Path| std::fs::read_to_string(root.join(path)).unwrap_or_default();
    let machine = read(Path::new("proc/meminfo"));
    let machine = machine.strip_prefix("MemTotal:").and_then(|rest| rest.split_whitespace().next()?.parse().ok());
    let mut limits = Vec::from_iter(machine.map(|kib: u64| kib * 1024));
    for line in read(Path::new("proc/self/cgroup")).lines() {
        let (mount, files, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("sys/fs/cgroup", &["memory.max", "memory.high"][..], group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", &["memory.limit_in_bytes"][..], group)
            }
            _ => continue,
        };
        // The groups above bind too. In a container the own group is often mounted as the topmost.
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = Path::new(mount).join(group);
            limits.extend(files.iter().filter_map(|file| read(&folder.join(file)).trim().parse::<u64>().ok()));
        }
    }
    limits.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name.replace('~', "sys/fs/cgroup"));
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        resident_limit(root.path())
    }

    #[test]
    fn the_least_limit_of_a_group_and_those_above_it_holds() {
        let (own, machine) = ("proc/self/cgroup", ("proc/meminfo", "MemTotal:   8 kB\nMemFree: 1 kB\n"));
        let second = [(own, "0::/job/step\n"), ("~/job/step/memory.max", "max\n"), ("~/other/memory.max", "1\n")];
        assert_eq!(limit_with(&second), None);
        assert_eq!(limit_with(&[&second[..], &[machine]].concat()), Some(8192));
        assert_eq!(limit_with(&[&second[..], &[machine, ("~/job/memory.max", "700\n")]].concat()), Some(700));
        assert_eq!(limit_with(&[&second[..], &[("~/job/step/memory.high", "600\n")]].concat()), Some(600));

        let first = (own, "5:cpu:/other\n4:blkio,memory:/a:b\n0::/\n");
        let unlimited = ("~/memory/memory.limit_in_bytes", "9223372036854771712\n");
        assert_eq!(limit_with(&[first, unlimited, ("~/memory/a:b/memory.limit_in_bytes", "500\n")]), Some(500));
        assert_eq!(limit_with(&[first, ("~/memory/memory.limit_in_bytes", "400\n")]), Some(400));
    }

    #[test]
    fn a_search_aims_well_below_each_limit() {
        assert_eq!(fit(None, None), u64::MAX);
        // What a task of `submit` asks for leaves it all of its --memory.
        assert_eq!(fit(Some(2624 * MIB), None), 2048 * MIB);
        assert_eq!(fit(Some(100 * MIB), Some(4096 * MIB)), 50 * MIB);
        assert_eq!(fit(Some(4096 * MIB), Some(1096 * MIB)), 400 * MIB);
    }
}
