//! The time limit. Searching ends at it, but a finding that is being checked is still waited for.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

/// How long past the time limit a finding may still be checked.
pub const OVERTIME: Duration = Duration::from_secs(2);
/// The time for a checked finding to get from an inner race to the next check.
const HAND_OVER: Duration = Duration::from_millis(50);

/// All times are nanoseconds since the start of the search.
pub struct Deadline {
    end: u64,
    checks: AtomicUsize,
    handed_over_by: AtomicU64,
}

impl Deadline {
    pub fn after(timeout: Duration) -> Deadline {
        let end = u64::try_from(timeout.as_nanos()).unwrap_or(u64::MAX);
        Deadline { end, checks: 0.into(), handed_over_by: 0.into() }
    }

    pub fn has_passed(&self, now: u64, with_overtime: bool) -> bool {
        now >= self.end.saturating_add(if with_overtime { OVERTIME.as_nanos() as u64 } else { 0 })
    }

    pub fn begin_check(&self) {
        self.checks.fetch_add(1, SeqCst);
    }

    pub fn end_check(&self, now: u64) {
        self.handed_over_by.fetch_max(now + HAND_OVER.as_nanos() as u64, SeqCst);
        self.checks.fetch_sub(1, SeqCst);
    }

    /// Whether a finding is on its way to the race that waits for it.
    pub fn expects_finding(&self, now: u64) -> bool {
        self.checks.load(SeqCst) > 0 || now < self.handed_over_by.load(SeqCst)
    }
}
