//! Removes rules by matrix interpretations, found with SAT over growing dimensions and entries.

mod encode;
mod subwords;

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::Step;
use cycterm_proof::steps::matrices::{Domain, Interpretation};

use crate::options::Encoding;
use crate::solvers::sat::{Binary, Candidate, Formula, Unary, first_satisfiable};
use crate::technique::{Budget, Finding, Stop, Task, Technique};
use encode::{Shape, encode};
use subwords::Grammar;

pub struct Matrices {
    pub domain: Domain,
}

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
const SELECTIVE_SIZES: &[Size] = &[
    (1, 3, 24),
    (2, 1, 3),
    (2, 3, 7),
    (3, 1, 3),
    (4, 1, 3),
    (3, 3, 7),
    (5, 1, 3),
    (4, 3, 7),
    (6, 1, 3),
    (3, 7, 15),
    (7, 1, 3),
    (5, 3, 7),
    (8, 1, 3),
    (10, 1, 3),
    (6, 3, 7),
    (12, 1, 3),
];

struct Attempt<'a> {
    problem: &'a Problem,
    grammar: &'a Grammar,
    shape: &'a Shape<'a>,
    domain: Domain,
    size: Size,
    encoding: Option<Encoding>,
}

type Decoder = Box<dyn Fn(&Formula) -> Interpretation>;

impl Candidate for Attempt<'_> {
    type Decoder = Decoder;

    fn encode(&self, formula: &mut Formula) -> Result<Decoder, Stop> {
        let Attempt { problem, grammar, shape, domain, size: (dimension, entries, products), .. } = *self;
        // Multiplying in unary is quadratic in the range, so binary takes over for wide ones.
        let measured = if domain == Domain::Natural && products > 15 { Encoding::Binary } else { Encoding::Unary };
        match self.encoding.unwrap_or(measured) {
            Encoding::Unary => {
                let numbers = Unary { domain, entries: entries as i32, products: products as i32 };
                encode(problem, grammar, shape, domain, dimension, numbers, formula)
            }
            Encoding::Binary => {
                let numbers =
                    Binary { domain, entries: entries.ilog2() as usize + 1, products: products.ilog2() as usize + 1 };
                encode(problem, grammar, shape, domain, dimension, numbers, formula)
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

    fn run(&self, task @ Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let shape =
            Shape { is_string: problem.mode == Mode::String, is_anchored: task.is_anchored(), typing: task.typing() };
        let grammar = Grammar::new(problem, budget)?;
        let sizes = if self.domain == Domain::Natural { NATURAL_SIZES } else { SELECTIVE_SIZES };
        let encoding = budget.search().options.encoding;
        let attempts = sizes.iter().map(|&size| Attempt {
            problem,
            grammar: &grammar,
            shape: &shape,
            domain: self.domain,
            size,
            encoding,
        });
        let (formula, decode) = first_satisfiable(attempts, 1.5, budget)?;
        Ok(Finding::Removal(Step::Matrices(decode(&formula))))
    }
}
