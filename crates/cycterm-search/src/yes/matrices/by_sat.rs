//! Removes rules by matrix interpretations, found with SAT over growing dimensions and entries.

use cycterm_proof::steps::matrices::Domain;

use super::encode::{Decoder, encode};
use super::layout::Layout;
use super::subwords::Grammar;
use crate::options::Encoding;
use crate::solvers::sat::{Binary, Candidate, Formula, Unary, first_satisfiable};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

pub struct Matrices {
    pub domain: Domain,
}

/// Arctic matrices with entries below zero.
pub struct BelowZero;

/// Each size gets this many times less time than the one before it.
const DECAY: f64 = 1.5;
/// The largest natural product that is written in unary.
const WIDEST_UNARY: u32 = 15;

/// A dimension, the largest entry of a letter's matrix, and the largest entry of a product.
type Size = (usize, u32, u32);

const NATURAL_SIZES: &[Size] = &[
    (1, 7, 63),
    (2, 1, 3),
    (2, 3, 15),
    (3, 1, 3),
    (3, 2, 7),
    (4, 1, 3),
    (2, 7, 63),
    (3, 3, 31),
    (4, 2, 7),
    (5, 1, 3),
    (4, 3, 15),
    (6, 1, 3),
    (5, 2, 7),
    (7, 1, 3),
    (8, 1, 3),
    (6, 2, 7),
    (10, 1, 2),
];
#[rustfmt::skip]
const SELECTIVE_SIZES: &[Size] = &[
    (1, 3, 24), (2, 2, 5), (3, 1, 2), (4, 1, 2), (3, 3, 7), (5, 1, 2), (4, 3, 6), (6, 1, 1), (6, 1, 2), (5, 3, 5),
    (7, 1, 2), (8, 1, 1), (3, 7, 15), (6, 3, 5), (8, 1, 3), (10, 1, 2), (12, 1, 2),
];
/// Entries go as far below zero as above.
#[rustfmt::skip]
const SIGNED_SIZES: &[Size] = &[
    (2, 2, 4), (3, 1, 2), (4, 1, 1), (3, 2, 4), (5, 1, 1), (4, 2, 3), (6, 1, 1), (5, 2, 3), (7, 1, 1), (6, 2, 3), (8, 1, 2),
];

struct Attempt<'a> {
    task: &'a Task,
    grammar: &'a Grammar,
    domain: Domain,
    size: Size,
    /// How far below zero an entry may be.
    depth: u32,
    encoding: Option<Encoding>,
}

impl Candidate for Attempt<'_> {
    type Decoder = Decoder;

    const IS_SPARSE: bool = true;

    fn encode(&self, formula: &mut Formula) -> Result<Decoder, Stop> {
        let Attempt { task, grammar, domain, size: (dimension, entries, products), .. } = *self;
        let (problem, layout) = (&task.goal.problem, Layout::new(task, domain, dimension));
        // Multiplying in unary is quadratic in the range, so binary takes over for wide ones.
        let measured =
            if domain == Domain::Natural && products > WIDEST_UNARY { Encoding::Binary } else { Encoding::Unary };
        match self.encoding.unwrap_or(measured) {
            Encoding::Unary => {
                let numbers =
                    Unary { domain, entries: entries as i32, products: products as i32, depth: self.depth as i32 };
                encode(problem, grammar, layout, numbers, formula)
            }
            Encoding::Binary => {
                let numbers =
                    Binary { domain, entries: entries.ilog2() as usize + 1, products: products.ilog2() as usize + 1 };
                encode(problem, grammar, layout, numbers, formula)
            }
        }
    }
}

impl Technique for Matrices {
    fn name(&self) -> String {
        format!("{:?} matrices", self.domain).to_lowercase()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["matrices"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let sizes = if self.domain == Domain::Natural { NATURAL_SIZES } else { SELECTIVE_SIZES };
        search(task, self.domain, sizes, false, budget)
    }
}

impl Technique for BelowZero {
    fn name(&self) -> String {
        "arctic matrices below zero".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["signed-matrices"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        search(task, Domain::Arctic, SIGNED_SIZES, true, budget)
    }
}

fn search(task: &Task, domain: Domain, sizes: &[Size], is_signed: bool, budget: &Budget) -> Result<Finding, Stop> {
    let grammar = Grammar::new(&task.goal.problem, budget)?;
    let encoding = if is_signed { Some(Encoding::Unary) } else { budget.search().options.encoding };
    let attempts = sizes.iter().map(|&size| {
        let depth = if is_signed { size.1 } else { 0 };
        Attempt { task, grammar: &grammar, domain, size, depth, encoding }
    });
    let (formula, decode) = first_satisfiable(attempts, DECAY, budget)?;
    Ok(Finding::Removal(decode(&formula)))
}
