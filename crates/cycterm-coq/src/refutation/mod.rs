//! The reductions and the witness of a refutation as Coq terms.
//!
//! Coq has fewer ideas than the checker. Lemmas are one more reduction there, and a witness that
//! picks some rules, or has a direction, becomes further reductions before a simpler witness.

mod heads;
mod morphism;
mod pattern;
mod pivot;

use cycterm_core::{Problem, Rule, Word};
use cycterm_proof::language::{Proof, Reduction, Refutation, Witness};
use cycterm_proof::witness::{Derivation, Rules};
use cycterm_proof::{Stage, Verified};

use crate::replay::{CHECKED, unlimited};
use crate::term::Term;
use crate::{Unsupported, steps};

/// Terms of type `reduction`, and the term of type `witness` for the goal that they lead to.
pub(crate) type Terms = (Vec<Term>, Term);

pub(crate) fn terms(problem: &Problem, refutation: &Refutation, stages: &[Stage]) -> Result<Terms, Unsupported> {
    let mut reductions = Vec::new();
    for (step, stage) in refutation.reductions.iter().zip(stages) {
        reductions.push(reduction(step, stage)?);
    }
    let reduced = stages.last().map_or(problem, |stage| &stage.subgoals[0].problem);
    // Derivations go by the indices of rules, and Coq may list those of a transformation in another order.
    let mut since_restriction = refutation.reductions.iter().rev().take_while(|r| !matches!(r, Reduction::Restrict(_)));
    if since_restriction.any(|reduction| matches!(reduction, Reduction::Transform(_))) {
        reductions.push(restrict(&reduced.rules));
    }
    if !refutation.lemmas.is_empty() {
        reductions.push(lemmas(&refutation.lemmas));
    }
    let rules = Rules::new(reduced, &refutation.lemmas, &mut unlimited()).expect(CHECKED);
    let (further, witness) = witness(&refutation.witness, &rules, reduced.rules.len() + refutation.lemmas.len())?;
    reductions.extend(further);
    Ok((reductions, witness))
}

fn reduction(reduction: &Reduction, stage: &Stage) -> Result<Term, Unsupported> {
    Ok(match reduction {
        Reduction::Restrict(_) => restrict(&stage.subgoals[0].problem.rules),
        Reduction::Mirror => mirror(),
        Reduction::Transform(transformation) => steps::transform::reduction(*transformation, stage),
        Reduction::WeakRulesTerminate(proof) => {
            let weak = stage.goal.problem.weak_rules_alone();
            let verified = Verified::new(&weak, Proof::Termination(proof.clone()), &mut unlimited()).expect(CHECKED);
            Term::call("Reductions.weak_rules_terminate", [Term::list(steps::terms(&weak, proof, verified.stages())?)])
        }
        other => return Err(Unsupported(other.name())),
    })
}

/// `count` is the number of rules and lemmas.
fn witness(witness: &Witness, rules: &Rules, count: usize) -> Result<Terms, Unsupported> {
    Ok(match witness {
        Witness::StringLoop(steps) => (Vec::new(), Term::call("Loops.string_loop", [Term::of(&plain(steps))])),
        Witness::CycleLoop(steps) => (Vec::new(), Term::call("Loops.cycle_loop", [Term::of(&plain(steps))])),
        Witness::Head(head) => heads::head(head, rules, count),
        Witness::Transport(transport) => heads::transport(transport, rules, count),
        Witness::Morphism(morphism) => morphism::terms(morphism),
        Witness::Pivot(pivot) => (Vec::new(), pivot::term(pivot)),
        Witness::Pattern(pattern) => (Vec::new(), pattern::term(pattern)?),
        Witness::Automaton(automaton) => (
            vec![select(&automaton.rules)],
            Term::call("RegularCycles.automaton", [Term::of(&automaton.edges), Term::of(&automaton.start)]),
        ),
        other => return Err(Unsupported(other.name())),
    })
}

/// A derivation as the type `derivation`.
fn plain(derivation: &Derivation) -> (&Word, Vec<(u64, u64)>) {
    (&derivation.start, derivation.steps.iter().map(|step| (step.rule as u64, step.at as u64)).collect())
}

fn restrict(rules: &[Rule]) -> Term {
    Term::call("Reductions.restrict", [Term::of(rules)])
}

fn select(indices: &[usize]) -> Term {
    Term::call("Reductions.select", [Term::of(indices)])
}

fn lemmas(derivations: &[Derivation]) -> Term {
    Term::call("Reductions.lemmas", [Term::of(&derivations.iter().map(plain).collect::<Vec<_>>())])
}

fn mirror() -> Term {
    Term::call("Reductions.mirror", [])
}
