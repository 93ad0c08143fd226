//! Shares a few cores among many techniques.
//!
//! Each technique is straight-line code on a thread of its own, which runs only while it holds a
//! core. At the end of a time slice it queues again, and the thread that has had the least time
//! for its share goes next (stride scheduling, race by race). So no technique needs to know how to pause, and
//! none loses work to another.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::memory::{Account, Holder, Memory};
use super::node::Node;

/// How often a thread that waits looks whether the whole search has been cancelled.
pub const PATIENCE: Duration = Duration::from_millis(20);
/// The length of a slice in nanoseconds: a quarter of what the thread has had, within these bounds.
/// Short slices at first let the cheap techniques all have an early turn.
const SLICE: RangeInclusive<u64> = 1_000_000..=25_000_000;
const SLICES_IN_PAST: u64 = 4;

/// A thread's place in the schedule.
#[derive(Debug)]
pub struct Seat {
    pub node: Arc<Node>,
    turn: Condvar,
    /// When the current slice ends, in nanoseconds since the start of the search.
    pub slice_end: AtomicU64,
    /// The nanoseconds of its finished slices.
    used: AtomicU64,
    slice_start: AtomicU64,
    pub account: Account,
}

/// Starts the thread for a seat, and tells whether it could.
pub type Launch = Box<dyn FnOnce(Arc<Seat>) -> bool + Send>;

struct Entry {
    seat: Arc<Seat>,
    /// Present until the seat's first turn.
    launch: Option<Launch>,
    status: Status,
}

impl Entry {
    /// Who goes first. A thread that must let go of its memory goes before all others.
    fn order(&self, other: &Entry) -> std::cmp::Ordering {
        let is_fed = |entry: &Entry| !entry.seat.account.is_starved();
        is_fed(self).cmp(&is_fed(other)).then_with(|| self.seat.node.order(&other.seat.node))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Running,
    Queued,
    Idle,
}

struct State {
    entries: Vec<Entry>,
    memory_checked: Instant,
}

impl State {
    fn holders(&self) -> Vec<Holder<'_>> {
        // The first seat waits for all others, so to stop it would be to stop the search.
        let seats = self.entries[usize::from(self.entries.len() > 1)..].iter().map(|entry| &entry.seat);
        seats.map(|seat| (&seat.account, seat.node.is_cancelled())).collect()
    }
}

/// The cores and the memory of one search.
pub struct Scheduler {
    state: Mutex<State>,
    start: Instant,
    jobs: usize,
    memory: Memory,
}

impl Scheduler {
    pub fn new(jobs: usize, memory: Memory) -> Scheduler {
        let start = Instant::now();
        Scheduler {
            state: Mutex::new(State { entries: Vec::new(), memory_checked: start }),
            start,
            jobs: jobs.min(memory.most_jobs()),
            memory,
        }
    }

    /// The locks are the standard library's, which keep no table of waiting threads that `fork` could spoil.
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Leaves out of the seat's account what the calling thread holds already.
    pub fn open_account(&self, seat: &Seat) {
        self.memory.open(&seat.account);
    }

    /// Nanoseconds since the start of the search.
    pub fn now(&self) -> u64 {
        self.start.elapsed().as_nanos() as u64
    }

    /// The time for which a running thread has held a core.
    pub fn used(&self, seat: &Seat) -> Duration {
        Duration::from_nanos(seat.used.load(Relaxed) + self.now().saturating_sub(seat.slice_start.load(Relaxed)))
    }

    /// A seat for a thread that will ask for a core with [`Scheduler::acquire`].
    pub fn join(&self, node: Arc<Node>, launch: Option<Launch>) -> Arc<Seat> {
        let (turn, slice_end, used, slice_start, account) = Default::default();
        let seat = Arc::new(Seat { node, turn, slice_end, used, slice_start, account });
        self.state().entries.push(Entry { seat: Arc::clone(&seat), launch, status: Status::Queued });
        seat
    }

    pub fn leave(&self, seat: &Arc<Seat>, node: &Node) {
        let mut state = self.state();
        self.end_slice(&mut state, seat, node, Status::Idle);
        state.entries.retain(|entry| !Arc::ptr_eq(&entry.seat, seat));
        self.dispatch(&mut state);
    }

    /// Gives up the core, for a thread that is about to wait for something else.
    pub fn release(&self, seat: &Arc<Seat>, node: &Node) {
        let mut state = self.state();
        self.end_slice(&mut state, seat, node, Status::Idle);
        self.dispatch(&mut state);
    }

    /// Waits for a core, or until the thread's node is cancelled.
    pub fn acquire(&self, seat: &Arc<Seat>) {
        self.wait_for_turn(self.state(), seat);
    }

    /// Ends the slice and waits for the next.
    pub fn pass_on(&self, seat: &Arc<Seat>, node: &Node) {
        let mut state = self.state();
        self.end_slice(&mut state, seat, node, Status::Queued);
        if state.memory_checked.elapsed() >= self.memory.interval() {
            self.watch_memory(&mut state, None);
        }
        self.wait_for_turn(state, seat);
    }

    /// Stops a subtree. Its cores are free at once, even if a thread is deep inside a solver.
    pub fn cancel(&self, node: &Node) {
        node.cancel();
        let mut state = self.state();
        state.entries.retain(|entry| entry.launch.is_none() || !entry.seat.node.is_cancelled());
        for entry in state.entries.iter_mut().filter(|entry| entry.seat.node.is_cancelled()) {
            entry.status = Status::Idle;
            entry.seat.slice_end.store(0, Relaxed);
            entry.seat.turn.notify_one();
        }
        self.dispatch(&mut state);
    }

    /// Sets the calling thread's claim on memory, if there is room for it.
    pub fn reserve(&self, seat: &Seat, bytes: usize) -> bool {
        self.memory.has_grown(&seat.account);
        self.memory.claim(&seat.account, bytes, &self.state().holders())
    }

    /// Looks at the memory if the calling thread has grown.
    pub fn watch_growth(&self, seat: &Seat) {
        if self.memory.has_grown(&seat.account) {
            self.watch_memory(&mut self.state(), Some(&seat.account));
        }
    }

    fn watch_memory(&self, state: &mut State, growing: Option<&Account>) {
        self.memory.watch(&state.holders(), growing);
        state.memory_checked = Instant::now();
        for entry in state.entries.iter_mut().filter(|entry| entry.seat.account.is_starved()) {
            entry.seat.slice_end.store(0, Relaxed);
        }
    }

    fn end_slice(&self, state: &mut State, seat: &Arc<Seat>, node: &Node, status: Status) {
        let Some(entry) = state.entries.iter_mut().find(|entry| Arc::ptr_eq(&entry.seat, seat)) else { return };
        if entry.status == Status::Running {
            let time = self.now().saturating_sub(seat.slice_start.load(Relaxed));
            seat.used.fetch_add(time, Relaxed);
            node.charge(Duration::from_nanos(time));
        }
        entry.status = status;
    }

    fn wait_for_turn(&self, mut state: MutexGuard<State>, seat: &Arc<Seat>) {
        loop {
            let Some(entry) = state.entries.iter_mut().find(|entry| Arc::ptr_eq(&entry.seat, seat)) else { return };
            if seat.node.is_cancelled() {
                entry.status = Status::Idle;
                return self.dispatch(&mut state);
            }
            match entry.status {
                Status::Running => break,
                Status::Idle => entry.status = Status::Queued,
                Status::Queued => {
                    if !self.dispatch_to(&mut state, Some(seat)) {
                        state = seat.turn.wait(state).unwrap_or_else(PoisonError::into_inner);
                    }
                }
            }
        }
        let (now, slice) = (self.now(), (seat.used.load(Relaxed) / SLICES_IN_PAST).clamp(*SLICE.start(), *SLICE.end()));
        seat.slice_start.store(now, Relaxed);
        seat.slice_end.store(now + slice, Relaxed);
    }

    fn dispatch(&self, state: &mut State) {
        self.dispatch_to(state, None);
    }

    /// Hands out the free cores, and tells whether `asker` got one.
    fn dispatch_to(&self, state: &mut State, asker: Option<&Arc<Seat>>) -> bool {
        let mut running = state.entries.iter().filter(|entry| entry.status == Status::Running).count();
        let mut served = false;
        while running < self.jobs {
            let queued = state.entries.iter_mut().enumerate().filter(|(_, entry)| entry.status == Status::Queued);
            let Some((index, next)) = queued.min_by(|a, b| a.1.order(b.1)) else { break };
            if next.launch.take().is_some_and(|launch| !launch(Arc::clone(&next.seat))) {
                state.entries.remove(index);
                continue;
            }
            next.status = Status::Running;
            next.seat.slice_start.store(self.now(), Relaxed);
            next.seat.turn.notify_one();
            served |= asker.is_some_and(|asker| Arc::ptr_eq(asker, &next.seat));
            running += 1;
        }
        served
    }
}
