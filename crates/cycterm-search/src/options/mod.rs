//! What a caller can choose about a search, and how it watches or ends one.

mod backend;
mod guest;
mod strategy;
mod vocabulary;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

pub use backend::Backend;
pub use guest::Guest;
pub use strategy::Strategy;
pub use vocabulary::Vocabulary;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
const DEFAULT_MEMORY: usize = 2 << 30;
/// How often [`Control::asking`] asks.
const ASK_EVERY_MILLIS: u64 = 50;

/// The settings of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The limit on wall-clock time. Checking a proof that was found within it may take longer.
    pub timeout: Duration,
    /// How many techniques run at the same moment.
    pub jobs: NonZeroUsize,
    /// The memory, in bytes, that the process should stay under. It is lowered to fit the limits that
    /// the system sets. See also [`Allocator`](crate::Allocator).
    pub memory: usize,
    /// The techniques to use. With none, the default schedule runs.
    pub strategies: Vec<Strategy>,
    /// The proof rules to use.
    pub vocabulary: Vocabulary,
    /// An external prover for string problems.
    pub backend: Option<Backend>,
    /// One encoding for all matrix entries, in place of the measured choice.
    pub encoding: Option<Encoding>,
    /// A handle on the running search.
    pub control: Control,
    /// Set if the process has other work, whose memory is not to count.
    #[doc(hidden)]
    pub guest: Option<Guest>,
}

impl Default for Options {
    fn default() -> Self {
        Options::with_jobs(std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
    }
}

impl Options {
    /// The defaults without counting the cores, which takes as long as a small search.
    #[doc(hidden)]
    pub fn with_jobs(jobs: NonZeroUsize) -> Options {
        Options {
            timeout: DEFAULT_TIMEOUT,
            jobs,
            memory: DEFAULT_MEMORY,
            strategies: Vec::new(),
            vocabulary: Vocabulary::default(),
            backend: None,
            encoding: None,
            control: Control::default(),
            guest: None,
        }
    }
}

/// How numbers are written for the SAT solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// One variable for each "at least k".
    Unary,
    /// One variable for each bit.
    Binary,
}

/// A handle by which another thread watches or ends a search. Its clones are the same handle.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    rules_left: AtomicUsize,
    asker: Option<Asker>,
}

/// A question that one thread asks from time to time.
#[derive(Debug)]
struct Asker {
    question: fn() -> bool,
    thread: ThreadId,
    start: Instant,
    last_millis: AtomicU64,
}

impl Asker {
    fn hears_yes(&self) -> bool {
        let now = self.start.elapsed().as_millis() as u64;
        if now < self.last_millis.load(Ordering::Relaxed) + ASK_EVERY_MILLIS
            || std::thread::current().id() != self.thread
        {
            return false;
        }
        self.last_millis.store(now, Ordering::Relaxed);
        (self.question)()
    }
}

impl Control {
    /// A handle that also cancels itself once `should_cancel` says so. Only the thread that makes the handle
    /// asks, some twenty times a second while it is inside a search or a check.
    pub fn asking(should_cancel: fn() -> bool) -> Control {
        let (thread, start) = (std::thread::current().id(), Instant::now());
        let asker = Asker { question: should_cancel, thread, start, last_millis: 0.into() };
        Control(Arc::new(Shared { asker: Some(asker), ..Shared::default() }))
    }

    /// Ends the search within some milliseconds.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Control::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        if !self.0.cancelled.load(Ordering::Relaxed) && self.0.asker.as_ref().is_some_and(Asker::hears_yes) {
            self.cancel();
        }
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// How many rules of the problem have not been removed yet.
    pub fn rules_left(&self) -> usize {
        self.0.rules_left.load(Ordering::Relaxed)
    }

    pub(crate) fn set_rules_left(&self, rules: usize) {
        self.0.rules_left.store(rules, Ordering::Relaxed);
    }
}
