//! What a caller can choose about a search, and how it watches or ends one.

mod backend;
mod strategy;
mod vocabulary;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

pub use backend::Backend;
pub use strategy::Strategy;
pub use vocabulary::Vocabulary;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
const DEFAULT_MEMORY: usize = 2 << 30;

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
}

impl Default for Options {
    fn default() -> Self {
        Options {
            timeout: DEFAULT_TIMEOUT,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            memory: DEFAULT_MEMORY,
            strategies: Vec::new(),
            vocabulary: Vocabulary::default(),
            backend: None,
            encoding: None,
            control: Control::default(),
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
}

impl Control {
    /// Ends the search within some milliseconds.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Control::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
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
