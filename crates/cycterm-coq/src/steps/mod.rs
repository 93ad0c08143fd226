//! The steps of termination proofs as Coq terms, one proof rule a file.

mod closures;
mod dependency_graph;
mod dependency_pairs;
mod generalisation;
mod labelling;
mod match_bounds;
mod matrices;
mod orders;
mod padding;
mod tiles;
pub(crate) mod transform;

use cycterm_core::Problem;
use cycterm_proof::Stage;
use cycterm_proof::language::Step;

use crate::Unsupported;
use crate::term::Term;

/// The term of type `step`.
pub(crate) fn term(step: &Step, stage: &Stage) -> Result<Term, Unsupported> {
    Ok(match step {
        Step::Matrices(interpretation) => matrices::term(interpretation),
        Step::SignedMatrices(interpretation) => matrices::signed(interpretation),
        Step::TileWeights(weights) => tiles::weights(weights, &stage.goal),
        Step::Tiling(tiling) => tiles::tiling(*tiling, &stage.goal),
        Step::CreatedPairs => tiles::created_pairs(&stage.goal),
        Step::MatchBounds(automaton) => match_bounds::term(automaton, false, stage),
        Step::CappedMatchBounds(automaton) => match_bounds::term(automaton, true, stage),
        Step::Labelling(model) => labelling::term(model),
        Step::Mirror => Term::call("Mirror.mirror", []),
        Step::Circulation => Term::call("Circulation.circulation", []),
        Step::Generalisation(cuts) => generalisation::term(cuts, stage),
        Step::Inversion => Term::call("Inversion.inversion", []),
        Step::IdleRules => Term::call("IdleRules.idle_rules", []),
        Step::Padding(chosen) => padding::term(chosen, &stage.goal.problem.rules),
        Step::PathOrder(precedence) => orders::path_order(precedence),
        Step::Order(order) => orders::term(order),
        Step::DependencyPairs => dependency_pairs::term(stage),
        Step::DependencyGraph => dependency_graph::term(stage),
        Step::Transform(transformation) => transform::term(*transformation, stage),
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
