//! Generalisation. Coq gets each new rule between the words that were cut off.

use cycterm_proof::Stage;
use cycterm_proof::steps::generalisation::Cut;

use crate::term::Term;

pub(super) fn term(cuts: &[Cut], stage: &Stage) -> Term {
    let rules = stage.goal.problem.rules.iter().zip(&stage.subgoals[0].problem.rules);
    let hints: Vec<_> = rules
        .zip(cuts)
        .map(|((old, new), cut)| (&old.lhs[..cut.prefix], new, &old.lhs[old.lhs.len() - cut.suffix..]))
        .collect();
    Term::call("Generalisation.generalisation", [Term::of(&hints)])
}
