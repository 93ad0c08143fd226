//! Keeps a search within its memory, whatever its techniques do.
//!
//! A technique may claim memory before it takes it, and is refused if there is no room. Claims are
//! estimates, and many techniques make none. So the real use of the process is watched too: from
//! time to time, and whenever a thread has grown. When it nears the limit, the threads that hold
//! the most are stopped. A [`Guest`] answers only for its share of what the process has grown by.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use super::limits::{address_limit, ceiling};
use crate::options::{Guest, Options};

const MIB: usize = 1 << 20;
/// A search of up to a minute gains little from more than this, or than a third of its limit.
const AMPLE: usize = 768 * MIB;
/// What a longer one may fill for each second that it has.
const PER_SECOND: usize = 12 * MIB;
/// The part of the limit that each running thread needs, since all of them grow until they notice.
const PER_JOB: usize = 32 * MIB;
/// The real use is looked at once in a millisecond for each [`PER_JOB`] of the limit, and at least
/// this often.
const LONGEST_UNWATCHED: Duration = Duration::from_millis(50);
/// These divide the limit: the growth of a thread that is noticed, a claim that is granted without
/// a look at the real use, a thread too small to be worth stopping, and what any search may fill.
const NOTICED: usize = 256;
const GRANTED: usize = 64;
const HARMLESS: usize = 100;
const ALWAYS_USEFUL: usize = 3;
/// The memory of a guest's threads is taken to be at most this many times what their accounts say.
const UNSEEN: usize = 2;
/// What a guest may take even if its host is near the system's limit.
const LEAST_ROOM: usize = 128 * MIB;
/// The use, in eighths of the limit, from which on threads are stopped, and claims refused.
const EIGHTHS: usize = 8;
const STOPPING: usize = 6;
const REFUSING: usize = 7;

/// What a program's global allocator can do to help a search keep [`Options::memory`]. Without its
/// help, a search goes by the techniques' own estimates in choosing which to stop.
pub trait Allocator: Sync {
    /// The bytes that the calling thread has allocated, less those that it has freed.
    fn held_by_thread(&self) -> usize;

    /// A search is about to start, and wants the process to stay under `limit` bytes.
    fn prepare(&self, _limit: usize) {}

    /// Memory is short, so what has been freed should go back to the system now.
    fn give_back(&self) {}
}

static ALLOCATOR: OnceLock<&dyn Allocator> = OnceLock::new();

/// Makes the global allocator known to all searches. Only the first call has an effect.
pub fn set_allocator(allocator: &'static dyn Allocator) {
    ALLOCATOR.get_or_init(|| allocator);
}

/// What is known of one thread's memory.
#[derive(Debug, Default)]
pub struct Account {
    claimed: AtomicUsize,
    /// What the allocator has last said.
    held: AtomicUsize,
    /// What the thread held before the search.
    before: AtomicUsize,
    starved: AtomicBool,
}

impl Account {
    /// Whether the thread must stop for lack of memory.
    pub fn is_starved(&self) -> bool {
        self.starved.load(Relaxed)
    }

    /// The allocator does not see the SAT solver's memory, but the claim covers that.
    fn size(&self) -> usize {
        self.claimed.load(Relaxed).max(self.held.load(Relaxed))
    }
}

/// A thread's account, and whether the thread is about to end anyway.
pub type Holder<'a> = (&'a Account, bool);

/// The memory of one search.
pub struct Memory {
    limit: usize,
    /// The limit on addresses, if it is watched.
    addresses: Option<u64>,
    allocator: Option<&'static dyn Allocator>,
    guest: Option<Guest>,
}

impl Memory {
    pub fn new(options: &Options) -> Memory {
        let (limit, allocator) = (options.memory.min(ceiling()), ALLOCATOR.get().copied());
        let guest = options.guest.clone();
        // A guest changes no setting of the process, and cannot tell its own addresses.
        let own_allocator = allocator.filter(|_| guest.is_none()).inspect(|allocator| allocator.prepare(limit));
        // An unknown allocator may hold many more addresses than it uses.
        Memory {
            limit: useful(limit, options.timeout),
            addresses: own_allocator.and_then(|_| address_limit()),
            allocator,
            guest,
        }
    }

    /// Notes what the calling thread holds at the start of the search.
    pub fn open(&self, own: &Account) {
        own.before.store(self.allocator.map_or(0, Allocator::held_by_thread), Relaxed);
    }

    /// How many threads may run at once.
    pub fn most_jobs(&self) -> usize {
        (self.limit / PER_JOB).max(1)
    }

    /// How long the real use may go unwatched while no thread is seen to grow.
    pub fn interval(&self) -> Duration {
        Duration::from_millis((self.limit / PER_JOB) as u64).min(LONGEST_UNWATCHED)
    }

    /// Brings the calling thread's account up to date, and tells whether it has grown by much.
    pub fn has_grown(&self, own: &Account) -> bool {
        let Some(allocator) = self.allocator else { return false };
        let (now, before) =
            (allocator.held_by_thread().saturating_sub(own.before.load(Relaxed)), own.held.load(Relaxed));
        let has_changed = now.abs_diff(before) > self.limit / NOTICED;
        if has_changed {
            own.held.store(now, Relaxed);
        }
        has_changed && now > before
    }

    /// Sets a thread's claim, if there is room for it beside the other claims and the real use.
    pub fn claim(&self, own: &Account, bytes: usize, all: &[Holder]) -> bool {
        let claimed: usize = all.iter().map(|(account, _)| account.claimed.load(Relaxed)).sum();
        let (before, more) = (own.claimed.load(Relaxed), bytes.saturating_sub(own.size()));
        let fits = bytes <= before
            || (bytes <= self.limit / 2
                && claimed.saturating_sub(before) + bytes <= self.limit
                && (more < self.limit / GRANTED
                    || self.use_above(self.limit / EIGHTHS * REFUSING - more, all).is_none()));
        if fits {
            own.claimed.store(bytes, Relaxed);
        }
        fits
    }

    /// Looks at the real use, and stops threads if it is too high. `growing` is the caller's account
    /// if that has just grown.
    pub fn watch(&self, all: &[Holder], growing: Option<&Account>) {
        if let Some(used) = self.use_above(self.mark(), all) {
            self.relieve(used, all, growing);
        }
    }

    /// The use from which on threads are stopped. The rest is for what they take until they notice.
    fn mark(&self) -> usize {
        self.limit / EIGHTHS * STOPPING
    }

    /// The memory in use, if that stays above `mark` when all that is free has been given back.
    fn use_above(&self, mark: usize, all: &[Holder]) -> Option<usize> {
        // What is allocated but not yet written to is about to count, and takes addresses already.
        let held: usize = all.iter().map(|(account, _)| account.held.load(Relaxed)).sum();
        let above = || Some(self.measure(all).unwrap_or(0).max(held)).filter(|&used| used > mark);
        above()?;
        self.allocator.inspect(|allocator| allocator.give_back());
        above()
    }

    /// The resident memory, or as large a part of the limit as is taken of the addresses.
    fn measure(&self, all: &[Holder]) -> Option<usize> {
        let usage = memory_stats::memory_stats()?;
        if let Some(guest) = &self.guest {
            let (start, known) = (guest.resident_at_start(), all.iter().map(|(account, _)| account.size()).sum());
            let (grown, room) = (usage.physical_mem.saturating_sub(start), ceiling().saturating_sub(start));
            return Some(self.share(grown, Guest::count(), self.allocator.and(Some(known)), room));
        }
        let taken = self.addresses.map_or(0.0, |all| usage.virtual_mem as f64 / all as f64);
        Some(usage.physical_mem.max((taken * self.limit as f64) as usize))
    }

    /// What a guest answers for when the process has `grown` into the `room` that the system had left for it.
    /// If its threads' accounts are `known`, growth far beyond them is the host's.
    fn share(&self, grown: usize, guests: usize, known: Option<usize>, room: usize) -> usize {
        let own = (grown / guests).min(known.map_or(usize::MAX, |known| known.saturating_mul(UNSEEN)));
        let crowding = grown as f64 / room.max(LEAST_ROOM) as f64;
        own.max((crowding * self.limit as f64) as usize)
    }

    fn relieve(&self, used: usize, all: &[Holder], growing: Option<&Account>) {
        let mut by_need = all.to_vec();
        by_need.sort_by_cached_key(|(account, is_ending)| (*is_ending || account.is_starved(), account.size()));
        let mut left = used;
        for (account, is_ending) in by_need.into_iter().rev() {
            if !is_ending && left > self.mark() && account.size() > self.limit / HARMLESS {
                account.starved.store(true, Relaxed);
            }
            left = left.saturating_sub(account.size());
        }
        // Those that were stopped may be slow to let go.
        growing.filter(|_| used > self.limit).inspect(|account| account.starved.store(true, Relaxed));
    }
}

/// How much of `limit` is worth filling in this much time.
fn useful(limit: usize, time: Duration) -> usize {
    let filled = usize::try_from(time.as_secs()).unwrap_or(usize::MAX).saturating_mul(PER_SECOND);
    limit.min(filled.max(AMPLE).max(limit / ALWAYS_USEFUL))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which threads of these sizes are stopped under a limit of 1000. The first is the caller.
    fn stopped(used: usize, sizes: [usize; 4], ending: Option<usize>) -> Vec<usize> {
        let accounts = sizes.map(|size| Account { held: size.into(), ..Account::default() });
        let all: Vec<Holder> = accounts.iter().zip(0..).map(|(own, index)| (own, ending == Some(index))).collect();
        let memory = Memory { limit: 1000, addresses: None, allocator: None, guest: None };
        (0..2).for_each(|_| memory.relieve(used, &all, Some(&accounts[0])));
        (0..4).filter(|&index| accounts[index].is_starved()).collect()
    }

    #[test]
    fn no_more_threads_are_stopped_than_must_be() {
        assert_eq!(stopped(800, [50, 300, 200, 5], None), [1]);
        assert_eq!(stopped(900, [50, 100, 90, 5], None), [1, 2]);
        assert_eq!(stopped(990, [50, 60, 70, 5], None), [0, 1, 2]);
        assert_eq!(stopped(800, [50, 300, 200, 5], Some(2)), [0usize; 0]);
        assert_eq!(stopped(1100, [50, 600, 200, 5], None), [0, 1]);
    }

    #[test]
    fn a_guest_answers_for_its_own_growth_until_the_system_is_full() {
        let memory = Memory { limit: 1000 * MIB, addresses: None, allocator: None, guest: None };
        let share = |grown, guests, known: Option<usize>, room| {
            memory.share(grown * MIB, guests, known.map(|known| known * MIB), room * MIB) / MIB
        };
        assert_eq!(share(900, 1, None, 64_000), 900);
        assert_eq!(share(900, 3, None, 64_000), 300);
        assert_eq!(share(4000, 1, Some(100), 64_000), 200);
        assert_eq!(share(3000, 8, Some(100), 4000), 750);
    }

    #[test]
    fn a_short_search_gets_less_of_a_large_limit() {
        let mib = |limit, seconds| useful(limit * MIB, Duration::from_secs(seconds)) / MIB;
        assert_eq!([mib(2048, 60), mib(2048, 100), mib(2048, u64::MAX)], [768, 1200, 2048]);
        assert_eq!([mib(64, 1), mib(6000, 1)], [64, 2000]);
    }
}
