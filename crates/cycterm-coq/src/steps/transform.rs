//! The transformations. Coq builds the new rules, and needs only to number their symbols alike.

use cycterm_core::{Symbol, Transformation};
use cycterm_proof::Stage;

use crate::term::Term;

/// The term of type `step`.
pub(super) fn term(transformation: Transformation, stage: &Stage) -> Term {
    Term::call("Transformations.as_step", hints(transformation, stage))
}

/// The term of type `reduction`.
pub(crate) fn reduction(transformation: Transformation, stage: &Stage) -> Term {
    Term::call("Transformations.as_reduction", hints(transformation, stage))
}

fn hints(transformation: Transformation, stage: &Stage) -> [Term; 4] {
    let problem = &stage.goal.problem;
    let name = match transformation {
        Transformation::Split => "Split.split",
        Transformation::Shift => "Shift.shift",
        Transformation::Rotate => "Rotate.rotate",
        Transformation::Phi => "Phi.phi",
    };
    let mut letters = problem.letters();
    let mut first_new = Symbol(problem.alphabet.len() as u32);
    // Rules without any letter get one first.
    if letters.is_empty() {
        letters.push(first_new);
        first_new.0 += 1;
    }
    [Term::call(name, []), Term::of(&first_new), Term::of(&letters), Term::of(&problem.rules)]
}
