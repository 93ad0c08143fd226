//! The limits and the costs of the processes that this one starts.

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

/// Coq recurses as deep as a list is long, which the usual stack does not take.
pub fn widen_stack_of_children() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit, setrlimit};

        const WANTED_BYTES: u64 = 1 << 30;
        let mut limit = getrlimit(Resource::Stack);
        limit.current = limit.current.map(|bytes| bytes.max(WANTED_BYTES).min(limit.maximum.unwrap_or(u64::MAX)));
        // Without it all but the largest proofs still pass.
        let _ = setrlimit(Resource::Stack, limit);
    }
}
