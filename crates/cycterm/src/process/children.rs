//! The costs of the processes that this one starts.

/// The peak memory of the largest child that has ended.
#[cfg(target_os = "linux")]
pub fn largest_child_kib() -> Option<u64> {
    // SAFETY: zeros are a valid `rusage`, and the call writes to nothing else.
    let (result, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), usage)
    };
    usage.ru_maxrss.try_into().ok().filter(|_| result == 0)
}

#[cfg(not(target_os = "linux"))]
pub fn largest_child_kib() -> Option<u64> {
    None
}
