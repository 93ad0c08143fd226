//! Removes rules by a recursive path order, whose ranks and erased letters are found with SAT.

use cycterm_core::{Problem, Rule, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::path_order::Precedence;
use rustc_hash::FxHashMap;

use crate::solvers::sat::{Candidate, FALSE, Formula, Lit, TRUE, first_satisfiable};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// More ranks than this make the formula large and are seldom needed.
const MOST_RANKS: usize = 10;

pub struct PathOrder;

impl Technique for PathOrder {
    fn name(&self) -> String {
        "path order".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["path-order"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let attempt = Attempt { problem, ranks: problem.letters().len().clamp(1, MOST_RANKS) };
        let (formula, ladders) = first_satisfiable([attempt], 1.0, budget)?;
        let rank = |a: Symbol| (a, ladders[&a].iter().filter(|&&rung| formula.value(rung)).count() as u32);
        let ranks = problem.letters().into_iter().map(rank).filter(|(_, rank)| *rank > 0);
        Ok(Finding::Removal(Step::PathOrder(Precedence(ranks.collect()))))
    }
}

struct Attempt<'a> {
    problem: &'a Problem,
    ranks: usize,
}

/// For each letter, whether its rank is at least 1, 2 and so on. Rank 0 means erased.
type Ladders = FxHashMap<Symbol, Vec<Lit>>;

impl Candidate for Attempt<'_> {
    type Decoder = Ladders;

    fn encode(&self, formula: &mut Formula) -> Result<Ladders, Stop> {
        let ladders: Ladders =
            self.problem.letters().into_iter().map(|a| (a, formula.fresh_many(self.ranks))).collect();
        ladders.values().flat_map(|rungs| rungs.windows(2)).for_each(|pair| formula.clause(&[!pair[1], pair[0]]));
        let mut encoder = Encoder { ladders: &ladders, comparisons: FxHashMap::default() };
        let mut decreases = Vec::new();
        for rule in &self.problem.rules {
            let [at_least, greater] = encoder.compare(rule, formula)?;
            formula.clause(&[at_least]);
            decreases.push(greater);
        }
        formula.clause(&decreases);
        Ok(ladders)
    }
}

struct Encoder<'a> {
    ladders: &'a Ladders,
    comparisons: FxHashMap<(Symbol, Symbol), [Lit; 2]>,
}

impl Encoder<'_> {
    /// Literals that imply that the rank of `a` is at least, and above, that of `b`.
    fn ranks(&mut self, a: Symbol, b: Symbol, formula: &mut Formula) -> [Lit; 2] {
        let (own, other) = (&self.ladders[&a], [&[TRUE], &self.ladders[&b][..]].concat());
        *self.comparisons.entry((a, b)).or_insert_with(|| {
            [[&[TRUE], &own[..]].concat(), [&own[..], &[FALSE]].concat()]
                .map(|rungs| formula.implying(other.iter().zip(rungs).map(|(&low, high)| vec![!low, high]).collect()))
        })
    }

    /// Literals that imply `lhs ≥ rhs` and `lhs > rhs`, from those for all pairs of suffixes.
    fn compare(&mut self, rule: &Rule, formula: &mut Formula) -> Result<[Lit; 2], Stop> {
        let mut row = vec![[TRUE, FALSE]; rule.rhs.len() + 1];
        for (j, b) in rule.rhs.iter().enumerate().rev() {
            row[j][0] = formula.and(&[!self.ladders[b][0], row[j + 1][0]]);
        }
        for &a in rule.lhs.iter().rev() {
            let (shorter, kept) = (row.clone(), self.ladders[&a][0]);
            row[rule.rhs.len()][1] = formula.or(&[kept, shorter[rule.rhs.len()][1]]);
            for (j, &b) in rule.rhs.iter().enumerate().rev() {
                let [at_least, above] = self.ranks(a, b, formula);
                let by_suffix = formula.and(&[kept, shorter[j][0]]);
                let by_rank = formula.and(&[above, row[j + 1][1]]);
                row[j] = [0, 1].map(|strict| {
                    let by_erasure = formula.and(&[!self.ladders[&b][0], row[j + 1][strict]]);
                    let by_rest = formula.and(&[at_least, shorter[j + 1][strict]]);
                    formula.implying(vec![vec![shorter[j][strict], by_suffix, by_rank, by_erasure, by_rest]])
                });
                formula.pause()?;
            }
        }
        Ok(row[0])
    }
}
