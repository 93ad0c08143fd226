//! Dependency pairs. Coq computes them, and needs only the numbers of the marked letters.

use cycterm_core::Symbol;
use cycterm_proof::Stage;

use crate::term::Term;

pub(super) fn term(stage: &Stage) -> Term {
    let problem = &stage.goal.problem;
    // The marked letters are added to the alphabet in the order of the rules.
    let mut marks: Vec<(Symbol, Symbol)> = Vec::new();
    let mut is_marked = vec![false; problem.alphabet.len()];
    for &first in problem.rules.iter().filter_map(|rule| rule.lhs.first()) {
        if !std::mem::replace(&mut is_marked[first.index()], true) {
            marks.push((first, Symbol((problem.alphabet.len() + marks.len()) as u32)));
        }
    }
    Term::call("DependencyPairs.dependency_pairs", [Term::of(&marks)])
}
