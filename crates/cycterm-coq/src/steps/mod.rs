//! The steps of termination proofs as Coq terms, one proof rule a file.

use cycterm_core::Problem;
use cycterm_proof::Stage;
use cycterm_proof::language::Step;

use crate::Unsupported;
use crate::term::Term;

/// The term of type `step`.
fn term(step: &Step, stage: &Stage) -> Result<Term, Unsupported> {
    let _ = stage;
    #[allow(unreachable_code)]
    Ok(match step {
        other => return Err(Unsupported(other.name())),
    })
}

/// The steps of a proof. In Coq a goal without strict rules takes a step too.
pub(crate) fn terms(problem: &Problem, steps: &[Step], stages: &[Stage]) -> Result<Vec<Term>, Unsupported> {
    let mut terms = Vec::new();
    let mut steps = steps.iter().zip(stages);
    let mut open = vec![problem];
    while let Some(problem) = open.pop() {
        match problem.has_strict_rule().then(|| steps.next()).flatten() {
            Some((step, stage)) => {
                terms.push(term(step, stage)?);
                open.extend(stage.subgoals.iter().rev().map(|goal| &goal.problem));
            }
            None => terms.push(Term::call("Checker.no_strict_rule", [])),
        }
    }
    Ok(terms)
}
