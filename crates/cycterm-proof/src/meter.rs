//! The bound on the checker's work, and the reasons for which it rejects.

use cycterm_core::{Problem, Rule, Word};

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// The proof is wrong.
    #[error("{0}")]
    Invalid(String),
    /// Checking would take more time or memory than the checker allows itself.
    #[error("checking this would take too much work")]
    TooMuchWork,
    /// The caller asked the checker to stop.
    #[error("the check was interrupted")]
    Interrupted,
}

impl Rejection {
    /// The same rejection, saying in which `place` of the proof it arose.
    pub(crate) fn within(self, place: &str) -> Rejection {
        match self {
            Rejection::Invalid(reason) => Rejection::Invalid(format!("{place}: {reason}")),
            other => other,
        }
    }
}

/// Returns [`Rejection::Invalid`] with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Rejection::Invalid(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// A rule for a message. Of a long side only the start is shown.
pub(crate) fn cite(problem: &Problem, rule: &Rule) -> String {
    const SHOWN: usize = 30;
    let side = |word: &Word| {
        problem.alphabet.show(&word[..word.len().min(SHOWN)]) + if word.len() > SHOWN { " …" } else { "" }
    };
    format!("{} {} {}", side(&rule.lhs), rule.arrow(), side(&rule.rhs))
}

/// Counts work in units of about one table look-up.
pub struct Meter<'a> {
    remaining: u64,
    since_poll: u64,
    interrupted: &'a dyn Fn() -> bool,
}

/// A kept item costs this much, so that the bound on work bounds memory too.
const COST_OF_STORING: usize = 40;
const POLL_EVERY: u64 = 20_000;

impl<'a> Meter<'a> {
    /// The work allowed for a whole proof: about ten seconds, and about a byte of memory a unit.
    pub const LIMIT: u64 = 1_000_000_000;

    /// A meter that allows `limit` units, and now and then asks whether it is `interrupted`.
    pub fn new(limit: u64, interrupted: &'a dyn Fn() -> bool) -> Self {
        Meter { remaining: limit, since_poll: 0, interrupted }
    }

    /// The units that are left.
    pub fn remaining(&self) -> u64 {
        self.remaining
    }

    /// Pays for some units of work.
    #[inline]
    pub fn spend(&mut self, units: usize) -> Result<(), Rejection> {
        self.remaining = self.remaining.checked_sub(units as u64).ok_or(Rejection::TooMuchWork)?;
        self.since_poll += units as u64;
        if self.since_poll >= POLL_EVERY {
            self.since_poll = 0;
            if (self.interrupted)() {
                return Err(Rejection::Interrupted);
            }
        }
        Ok(())
    }

    /// Pays for `items` things of a few machine words that are kept in memory.
    pub fn store(&mut self, items: usize) -> Result<(), Rejection> {
        self.spend(items.saturating_mul(COST_OF_STORING))
    }

    /// Pays for keeping this many problems that are as large as `problem`.
    pub(crate) fn copy(&mut self, problem: &Problem, copies: usize) -> Result<(), Rejection> {
        self.spend(problem.alphabet.len())?;
        self.store(copies.saturating_mul(4 + 4 * problem.rules.len() + problem.size() / 4))
    }
}

impl Default for Meter<'_> {
    fn default() -> Self {
        Meter::new(Meter::LIMIT, &|| false)
    }
}
