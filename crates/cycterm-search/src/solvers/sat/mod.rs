//! A thin adapter for the SAT solver CaDiCaL, with gates that fold constants.

mod binary;
mod number;
mod rotation;
mod unary;

use std::ops::Not;
use std::time::Duration;

use crate::technique::{Budget, Stop};

pub use binary::Binary;
pub use number::{Arithmetic, Bound};
pub use rotation::{Candidate, first_satisfiable};
pub use unary::Unary;

/// What the solver needs for a clause and a variable, with room for what it learns.
const BYTES_PER_CLAUSE: usize = 130;
const BYTES_PER_VARIABLE: usize = 260;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lit(i32);

pub const TRUE: Lit = Lit(1);
pub const FALSE: Lit = Lit(-1);
/// Memory is claimed anew after this many clauses.
const CLAIM_EVERY: usize = 10_000;

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(-self.0)
    }
}

impl From<bool> for Lit {
    fn from(value: bool) -> Lit {
        if value { TRUE } else { FALSE }
    }
}

struct Interrupter {
    budget: Budget,
    until: Duration,
}

impl cadical::Callbacks for Interrupter {
    fn terminate(&mut self) -> bool {
        self.budget.check().is_err() || self.budget.used() >= self.until
    }
}

/// A formula in a solver.
pub struct Formula {
    solver: cadical::Solver<Interrupter>,
    budget: Budget,
    variables: i32,
    /// The sign of fresh literals. The solver first tries to make variables true.
    sign: i32,
    clauses: usize,
    /// The bytes that the technique holds beside this formula.
    held: usize,
    checked_at: usize,
}

impl Formula {
    pub fn new(budget: &Budget) -> Formula {
        Formula::in_solver(cadical::Solver::new(), 1, budget)
    }

    /// A formula for which the solver tries "false" first and does not preprocess. That finds
    /// sparse matrices several times sooner.
    pub fn sparse(budget: &Budget) -> Formula {
        Formula::in_solver(cadical::Solver::with_config("plain").unwrap_or_default(), -1, budget)
    }

    fn in_solver(mut solver: cadical::Solver<Interrupter>, sign: i32, budget: &Budget) -> Formula {
        solver.add_clause([TRUE.0]);
        Formula { solver, budget: budget.clone(), variables: 1, sign, clauses: 0, held: 0, checked_at: 0 }
    }

    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit(self.sign * self.variables)
    }

    pub fn fresh_many(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn clause(&mut self, literals: &[Lit]) {
        if !literals.contains(&TRUE) {
            self.clauses += 1;
            self.solver.add_clause(literals.iter().filter(|&&lit| lit != FALSE).map(|lit| lit.0));
        }
    }

    /// A literal that is true exactly if all of `literals` are.
    pub fn and(&mut self, literals: &[Lit]) -> Lit {
        let open: Vec<Lit> = literals.iter().copied().filter(|&lit| lit != TRUE).collect();
        match open[..] {
            _ if open.contains(&FALSE) => FALSE,
            [] => TRUE,
            [only] => only,
            _ => {
                let all = self.fresh();
                open.iter().for_each(|&lit| self.clause(&[!all, lit]));
                self.clause(&open.iter().map(|&lit| !lit).chain([all]).collect::<Vec<_>>());
                all
            }
        }
    }

    /// A literal that is true exactly if one of `literals` is.
    pub fn or(&mut self, literals: &[Lit]) -> Lit {
        !self.and(&literals.iter().map(|&lit| !lit).collect::<Vec<_>>())
    }

    /// A literal that implies all of `clauses`, and that can be true whenever they all are.
    pub fn implying(&mut self, mut clauses: Vec<Vec<Lit>>) -> Lit {
        clauses.retain(|clause| !clause.contains(&TRUE));
        clauses.iter_mut().for_each(|clause| clause.retain(|&lit| lit != FALSE));
        match &clauses[..] {
            _ if clauses.iter().any(Vec::is_empty) => FALSE,
            [] => TRUE,
            [only] if only.len() == 1 => only[0],
            _ => {
                let guard = self.fresh();
                for mut clause in clauses {
                    clause.push(!guard);
                    self.clause(&clause);
                }
                guard
            }
        }
    }

    /// A literal that each of the conjunctions implies, and that can be false whenever all are.
    pub fn implied_by(&mut self, mut conjunctions: Vec<Vec<Lit>>) -> Lit {
        conjunctions.iter_mut().flatten().for_each(|lit| *lit = !*lit);
        !self.implying(conjunctions)
    }

    fn bytes(&self) -> usize {
        self.clauses * BYTES_PER_CLAUSE + self.variables as usize * BYTES_PER_VARIABLE
    }

    /// Checks time and memory. An encoder calls this as it goes.
    pub fn pause(&mut self) -> Result<(), Stop> {
        if self.clauses >= self.checked_at + CLAIM_EVERY {
            self.checked_at = self.clauses;
            self.budget.reserve(self.held + self.bytes())?;
        }
        self.budget.check()
    }

    /// Whether the formula is satisfiable, or `None` if `time` did not suffice to tell.
    pub fn solve_for(&mut self, time: Duration) -> Result<Option<bool>, Stop> {
        let until = self.budget.used().saturating_add(time);
        self.solver.set_callbacks(Some(Interrupter { budget: self.budget.clone(), until }));
        let answer = self.solver.solve();
        if answer.is_none() {
            self.budget.status()?;
        }
        Ok(answer)
    }

    /// The value of a literal in the solution just found.
    pub fn value(&self, lit: Lit) -> bool {
        let is_known = lit.0.abs() <= self.solver.max_variable();
        is_known.then(|| self.solver.value(lit.0.abs())).flatten().unwrap_or(false) == (lit.0 > 0)
    }
}
