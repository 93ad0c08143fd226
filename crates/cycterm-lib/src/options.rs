//! What a caller can choose about a search.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use cycterm_core::Mode;
use cycterm_search::toolkit::Guest;
use cycterm_search::{Backend, Control, Encoding, Strategy, Vocabulary};

use crate::Error;

/// The settings of a search. The defaults are those of the command, and use every technique.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The limit on wall-clock time. Checking a proof that was found within it may take longer.
    pub timeout: Duration,
    /// How many cores to use. With `None`, all are.
    pub jobs: Option<NonZeroUsize>,
    /// The most memory, in bytes, that the search should add to the process.
    pub memory: usize,
    /// The only techniques to use on rules. With none, all are used.
    pub strategies: Vec<Strategy>,
    /// Whether to use only the proof rules that Coq can confirm.
    pub certified: bool,
    /// An external prover of string termination. See [`Outcome::external_prover`](crate::Outcome::external_prover).
    pub backend: Option<Backend>,
    /// One encoding for all matrix entries, in place of the measured choice.
    pub encoding: Option<Encoding>,
    /// A handle by which another thread watches or ends the search.
    pub control: Control,
    #[doc(hidden)]
    pub host: Host,
}

/// Who searches. That decides how advice names a setting, and whether the search owns the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Host {
    /// A program with other work and other memory.
    Library,
    /// The command line.
    Terminal,
    /// The web page.
    Page,
}

impl Default for Options {
    fn default() -> Options {
        let cycterm_search::Options { timeout, memory, strategies, backend, encoding, control, .. } =
            cycterm_search::Options::with_jobs(NonZeroUsize::MIN);
        let (jobs, certified, host) = (None, false, Host::Library);
        Options { timeout, jobs, memory, strategies, certified, backend, encoding, control, host }
    }
}

impl Options {
    /// Fails if these options cannot be used on rules in `mode`. [`prove`](crate::prove) does this too.
    pub fn validate(&self, mode: Mode) -> Result<(), Error> {
        let cause = match self.strategies.iter().find(|strategy| !strategy.applies_to(mode)) {
            Some(strategy) => format!("the strategy `{strategy}` cannot be used in {mode} mode"),
            None if self.certified && self.backend.is_some() => "Coq cannot confirm the answers of a back end".into(),
            None => return Ok(()),
        };
        Err(Error::Options(cause))
    }

    /// Runs a search with these options, and tidies up after it.
    pub(crate) fn run<T>(&self, search: impl FnOnce(&cycterm_search::Options) -> T) -> Result<T, Error> {
        let mut options = cycterm_search::Options::with_jobs(self.jobs.unwrap_or_else(cores));
        options.timeout = self.timeout;
        options.memory = self.memory;
        options.strategies.clone_from(&self.strategies);
        options.vocabulary =
            if self.certified { Vocabulary::Only(cycterm_coq::PROOF_RULES.to_vec()) } else { Vocabulary::All };
        options.backend.clone_from(&self.backend);
        options.encoding = self.encoding;
        options.control = self.control.clone();
        options.guest = (self.host == Host::Library).then(Guest::arrive);
        let result = search(&options);
        if let Some(guest) = options.guest {
            guest.leave(&self.control);
        }
        if self.control.is_cancelled() { Err(Error::Interrupted) } else { Ok(result) }
    }
}

/// The cores are counted once, since that takes as long as a small search. There is no lock for `fork` to spoil.
fn cores() -> NonZeroUsize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    NonZeroUsize::new(CORES.load(Relaxed)).unwrap_or_else(|| {
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        CORES.store(cores.get(), Relaxed);
        cores
    })
}
