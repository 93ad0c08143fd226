//! Finds matrix interpretations by local search: many short walks, over all small dimensions.
//!
//! A move costs a few vector instructions for each letter of the rules, so millions are tried in
//! a second. The search cannot tell that there is no interpretation.

mod block;
mod products;
mod walk;

use cycterm_proof::steps::matrices::Domain;
use fastrand::Rng;

use super::layout::Layout;
use super::subwords::Grammar;
use crate::technique::{Budget, Finding, Stop, Task, Technique};
use block::{Arctic, Natural, WIDTH};
use walk::{Course, Walk};

/// The most symbols that a problem may have. Each move multiplies out nearly all its rules.
const LARGEST: usize = 1000;
/// The sizes of the vectors, in the order of the walks. Most interpretations are in the middle.
const SIZES: [usize; 11] = [2, 3, 4, 5, 4, 5, 6, 5, 6, 7, 8];
const NATURAL_SIZES: [usize; 9] = [1, 2, 3, 3, 4, 4, 5, 5, 6];
/// The largest entries, in the order of the rounds.
const HIGHEST: [i16; 3] = [1, 2, 3];
/// The moves of a walk for each entry of a matrix: in the first round, and at most.
const FIRST_MOVES: usize = 200;
const MOST_MOVES: usize = 20_000;

pub struct LocalSearch {
    pub domain: Domain,
}

impl Technique for LocalSearch {
    fn name(&self) -> String {
        format!("{:?} matrices by local search", self.domain).to_lowercase()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["matrices"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let (problem, domain) = (&task.goal.problem, self.domain);
        // Whoever chooses an encoding wants to see the SAT solver at work.
        if budget.search().options.encoding.is_some() {
            return Err(Stop::Exhausted);
        }
        if problem.size() > LARGEST || problem.alphabet.len() > LARGEST {
            return Err(Stop::Size);
        }
        let grammar = &Grammar::new(problem, budget)?;
        let may_be_signed = budget.search().options.vocabulary.has_all(&["signed-matrices"]);
        let sizes: &[usize] = if domain == Domain::Natural { &NATURAL_SIZES } else { &SIZES };
        let mut rng = Rng::with_seed(0);
        let mut moves = FIRST_MOVES;
        for highest in HIGHEST.into_iter().cycle() {
            for layout in sizes.iter().map(|&size| Layout::new(task, domain, size)) {
                debug_assert!(layout.dimension <= WIDTH);
                let removable = (0..problem.rules.len()).filter(|&i| problem.rules[i].strict || !layout.is_for_heads());
                let target = rng.choice(removable.collect::<Vec<_>>()).ok_or(Stop::Exhausted)?;
                let values = match domain {
                    Domain::Natural => 1..=highest + 1,
                    Domain::Arctic if may_be_signed && rng.bool() => -1..=highest,
                    Domain::Arctic => 0..=highest,
                    Domain::Tropical => -highest..=0,
                };
                let length = moves * layout.dimension.pow(2);
                let course = Course { problem, grammar, layout, values, target };
                let found = match domain {
                    Domain::Natural => Walk::<Natural>::new(&course, rng.fork()).run(length, budget)?,
                    _ => Walk::<Arctic>::new(&course, rng.fork()).run(length, budget)?,
                };
                if let Some(step) = found {
                    return Ok(Finding::Removal(step));
                }
            }
            moves = (2 * moves).min(MOST_MOVES);
        }
        Err(Stop::Exhausted)
    }
}
