//! What a technique may spend, and why it stops.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cycterm_proof::{Meter, Rejection};
use parking_lot::Mutex;

use super::cores::{Scheduler, Seat};
use super::deadline::Deadline;
use super::memory::Memory;
use super::node::Node;
use crate::options::Options;

/// The checker's work on one step. A whole proof may take [`Meter::LIMIT`].
pub const STEP_WORK: u64 = Meter::LIMIT / 4;

/// Why a technique ended without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It tried all that it has to try.
    Exhausted,
    /// The time ran out, or the search was cancelled.
    Time,
    /// Its next attempt would be too large.
    Size,
    /// It broke, or the checker rejected what it found.
    Failed(String),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Exhausted => f.write_str("found nothing"),
            Stop::Time => f.write_str("ran out of time"),
            Stop::Size => f.write_str("reached its size limit"),
            Stop::Failed(reason) => write!(f, "failed: {reason}"),
        }
    }
}

impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Stop {
        match rejection {
            Rejection::Invalid(reason) => Stop::Failed(format!("the checker rejected its result: {reason}")),
            Rejection::TooMuchWork => Stop::Size,
            Rejection::Interrupted => Stop::Time,
        }
    }
}

/// What all threads of one search share.
pub struct Search {
    pub options: Options,
    pub scheduler: Scheduler,
    deadline: Deadline,
    pub warnings: Mutex<Vec<String>>,
    /// How many child processes have yet to be ended and cleaned up after.
    pub children: AtomicUsize,
    lacked_memory: AtomicBool,
}

/// A thread's claim on time and memory. A technique calls [`Budget::check`] often.
#[derive(Clone)]
pub struct Budget {
    search: Arc<Search>,
    seat: Arc<Seat>,
    node: Arc<Node>,
    has_overtime: bool,
}

impl Budget {
    /// The budget of a whole search, held by the calling thread.
    pub fn root(options: &Options) -> Budget {
        let search = Arc::new(Search {
            options: options.clone(),
            scheduler: Scheduler::new(options.jobs.get(), Memory::new(options)),
            deadline: Deadline::after(options.timeout),
            warnings: Mutex::default(),
            children: AtomicUsize::new(0),
            lacked_memory: AtomicBool::new(false),
        });
        let node = Node::new(None, 1, None);
        let seat = search.scheduler.join(Arc::clone(&node), None);
        search.scheduler.open_account(&seat);
        search.scheduler.acquire(&seat);
        Budget { search, seat, node, has_overtime: false }
    }

    pub fn search(&self) -> &Search {
        &self.search
    }

    /// Lets other threads have their turn, and fails when it is time to stop.
    pub fn check(&self) -> Result<(), Stop> {
        self.search.scheduler.watch_growth(&self.seat);
        if self.search.scheduler.now() < self.seat.slice_end.load(Relaxed) {
            return Ok(());
        }
        self.status()?;
        self.search.scheduler.pass_on(&self.seat, &self.node);
        self.status().inspect_err(|_| self.seat.slice_end.store(0, Relaxed))
    }

    /// Fails when it is time to stop. Needs no core.
    pub fn status(&self) -> Result<(), Stop> {
        self.status_with(self.has_overtime)
    }

    fn status_with(&self, overtime: bool) -> Result<(), Stop> {
        if self.seat.account.is_starved() {
            return Err(self.lack_memory());
        }
        let Search { deadline, scheduler, options, .. } = &*self.search;
        let is_over = deadline.has_passed(scheduler.now(), overtime) || options.control.is_cancelled();
        if is_over || self.node.is_cancelled() || self.node.is_out_of_time() { Err(Stop::Time) } else { Ok(()) }
    }

    /// Whether a race should still wait for its entrants.
    pub fn may_wait(&self) -> bool {
        self.status_with(self.search.deadline.expects_finding(self.search.scheduler.now())).is_ok()
    }

    /// Checks a finding, with a budget that goes on for a moment past the time limit.
    pub fn confirming<T>(&self, check: impl FnOnce(&Budget) -> T) -> T {
        self.search.deadline.begin_check();
        let result = check(&Budget { has_overtime: true, ..self.clone() });
        self.search.deadline.end_check(self.search.scheduler.now());
        result
    }

    /// Declares how many bytes the technique holds now or is about to.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        self.search.scheduler.reserve(&self.seat, bytes).then_some(()).ok_or_else(|| self.lack_memory())
    }

    fn lack_memory(&self) -> Stop {
        self.search.lacked_memory.store(true, Relaxed);
        Stop::Size
    }

    /// Whether any thread of the search has been refused memory, or stopped for lack of it.
    pub fn has_lacked_memory(&self) -> bool {
        self.search.lacked_memory.load(Relaxed)
    }

    /// The processor time that this thread has had.
    pub fn used(&self) -> Duration {
        self.search.scheduler.used(&self.seat)
    }

    /// Runs a part of the checker with at most `limit` units of work.
    pub fn metered<T>(&self, limit: u64, work: impl FnOnce(&mut Meter) -> Result<T, Rejection>) -> Result<T, Stop> {
        work(&mut Meter::new(limit, &|| self.check().is_err())).map_err(|rejection| match rejection {
            Rejection::Interrupted => self.status().err().unwrap_or(Stop::Time),
            other => other.into(),
        })
    }

    /// A budget for the same thread that ends once it and its subtree have run for `time`.
    pub fn limited(&self, time: Duration) -> Budget {
        Budget { node: Node::new(Some(&self.node), 1, Some(time)), ..self.clone() }
    }

    /// A node for a race, under which its runners get theirs.
    pub fn group(&self) -> Arc<Node> {
        Node::new(Some(&self.node), 1, None)
    }

    /// Queues `work` under `node`. Its thread starts only when its first turn comes, so a race that
    /// is won at once costs few threads. The result goes to `deliver` before the core goes to another
    /// thread; if the node is cancelled before that turn, neither is called.
    pub fn start<T>(
        &self,
        node: Arc<Node>,
        work: impl FnOnce(&Budget) -> Result<T, Stop> + Send + 'static,
        deliver: impl Fn(Result<T, Stop>) + Clone + Send + 'static,
    ) {
        let search = Arc::clone(&self.search);
        let launch = move |seat: Arc<Seat>| {
            let guest = search.options.guest.clone();
            let (own, report) =
                (Budget { search, node: Arc::clone(&seat.node), seat, has_overtime: false }, deliver.clone());
            let thread = std::thread::Builder::new().spawn(move || {
                own.search.scheduler.acquire(&own.seat);
                deliver(own.status().and_then(|()| work(&own)));
                own.search.scheduler.leave(&own.seat, &own.node);
            });
            let thread = thread.map(|thread| guest.map(|guest| guest.adopt(thread)));
            thread.map_err(|error| report(Err(Stop::Failed(format!("its thread could not start: {error}"))))).is_ok()
        };
        self.search.scheduler.join(node, Some(Box::new(launch)));
    }

    /// Does something that needs no core, such as waiting.
    pub fn idle<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.search.scheduler.watch_growth(&self.seat);
        self.search.scheduler.release(&self.seat, &self.node);
        let result = wait();
        // A thread that is about to stop does not queue for that.
        if self.status().is_ok() {
            self.search.scheduler.acquire(&self.seat);
        } else {
            self.seat.slice_end.store(0, Relaxed);
        }
        result
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.search.warnings.lock();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Stops all threads, and waits briefly for those that have a child process to end.
    pub fn shut_down(&self) {
        self.search.scheduler.cancel(&self.node);
        let start = Instant::now();
        while self.search.children.load(Relaxed) > 0 && start.elapsed() < Duration::from_secs(2) {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}
