//! Works on a sequence of ever larger formulas in turn, since a small one may be hard to refute
//! while the next is easy to satisfy. Each keeps its solver, so no work is lost.

use std::time::Duration;

use super::Formula;
use crate::technique::{Budget, Stop};

/// The least time that a formula gets in one turn.
const QUANTUM: Duration = Duration::from_millis(5);

/// A formula to try.
pub trait Candidate {
    /// What is needed to read a solution.
    type Decoder;

    /// Whether solutions have few true variables: see [`Formula::sparse`].
    const IS_SPARSE: bool = false;

    fn encode(&self, formula: &mut Formula) -> Result<Self::Decoder, Stop>;
}

struct Live<D> {
    formula: Formula,
    decoder: D,
    spent: Duration,
}

/// The first of the candidates that turns out satisfiable. Among those not yet refuted, each gets
/// `decay` times less time than the one before it.
pub fn first_satisfiable<C: Candidate>(
    candidates: impl IntoIterator<Item = C>,
    decay: f64,
    budget: &Budget,
) -> Result<(Formula, C::Decoder), Stop> {
    let mut candidates = candidates.into_iter().peekable();
    let mut live: Vec<Live<C::Decoder>> = Vec::new();
    let mut ending = Stop::Exhausted;
    let mut last_encoding = Duration::ZERO;
    loop {
        let cost = |rank: usize, spent: Duration| (spent + QUANTUM).as_secs_f64() * decay.powi(rank as i32);
        let waiting = candidates.peek().map(|_| 2 * last_encoding + QUANTUM);
        let costs = live
            .iter()
            .map(|entry| entry.spent)
            .chain(waiting)
            .enumerate()
            .map(|(rank, spent)| (rank, cost(rank, spent)));
        let Some((rank, _)) = costs.min_by(|a, b| a.1.total_cmp(&b.1)) else { return Err(ending) };

        let start = budget.used();
        if let Some(candidate) = candidates.next_if(|_| rank == live.len()) {
            let mut formula = if C::IS_SPARSE { Formula::sparse(budget) } else { Formula::new(budget) };
            formula.held = live.iter().map(|entry| entry.formula.bytes()).sum();
            let encoded = candidate.encode(&mut formula);
            last_encoding = budget.used().saturating_sub(start);
            match encoded {
                Ok(decoder) => live.push(Live { formula, decoder, spent: Duration::ZERO }),
                Err(Stop::Size) if budget.status().is_ok() => {
                    budget.reserve(formula.held)?;
                    ending = Stop::Size;
                    continue;
                }
                Err(stop) => return Err(stop),
            }
        }
        let entry = &mut live[rank];
        match entry.formula.solve_for(QUANTUM.max(entry.spent / 2))? {
            Some(true) => {
                let Live { formula, decoder, .. } = live.swap_remove(rank);
                return Ok((formula, decoder));
            }
            Some(false) => drop(live.remove(rank)),
            None => entry.spent += budget.used().saturating_sub(start),
        }
    }
}
