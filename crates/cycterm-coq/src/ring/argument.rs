//! An argument against livelocks as a Coq term.

use cycterm_core::Word;
use cycterm_protocol::livelock::{Argument, Fact, Side, Step};
use cycterm_protocol::rules::simpler::Simpler;
use cycterm_protocol::{Count, Goal, Move, Protocol};

use super::statement::scheduler;
use super::{hole, word};
use crate::Unsupported;
use crate::data::Positive;
use crate::term::Term;

/// Some definitions, and a term that gives `RingTraps.settled` once its test has passed. Each theorem
/// in it passes to another question or protocol, which Coq infers from the outside in.
pub(super) fn proof(argument: &Argument, tables: &Protocol) -> Result<(String, Term), Unsupported> {
    let steps = argument.steps.iter().map(|each| step(each, argument, tables)).collect::<Result<Vec<_>, _>>()?;
    let mut hints = format!("Definition steps : list RingSteps.proof_step := {}.\n", Term::list(steps));
    let anchor = Term::of(&word(&argument.anchor));
    let mut proof = Term::call("RingArguments.proves", [hole(), hole(), anchor, Term::call("steps", [])]);
    if argument.mirrored {
        proof = Term::call("RingArguments.mirrored", [hole(), hole(), hole(), proof]);
    }
    if let Some(stricter) = argument.scheduler {
        proof = Term::call("RingChoices.stricter", [Term::call(scheduler(stricter)?, []), hole(), hole(), proof]);
    }
    proof = Term::call("RingClosure.only_livelocks", [hole(), hole(), hole(), proof]);
    if tables.question().goal != Goal::Stabilise && argument.needs_closure() {
        proof = Term::call("RingTraps.by_stabilising", [hole(), hole(), hole(), hole(), hole(), proof]);
    }
    if let Some(simpler) = &argument.simpler {
        hints += &simpler_tables(simpler, tables);
        let [moves, admissible, legitimate] =
            ["new_moves", "new_admissible", "new_legitimate"].map(|name| Term::call(name, []));
        proof = Term::call("RingSimpler.simplifies", [hole(), hole(), moves, admissible, legitimate, hole(), proof]);
    }
    Ok((hints, proof))
}

/// The term of type `RingSteps.proof_step`.
fn step(step: &Step, argument: &Argument, tables: &Protocol) -> Result<Term, Unsupported> {
    let from_one = |number: u32| Positive(u64::from(number) + 1);
    Ok(match step {
        Step::Neighbours(Side::Left) => Term::call("RingNeighbours.on_left", []),
        Step::Neighbours(Side::Right) => Term::call("RingNeighbours.on_right", []),
        Step::Split => Term::call("RingSteps.split", []),
        Step::Know(Fact::Admissible(count)) => Term::call("RingSteps.admissible_count", [Term::of(count)]),
        Step::Know(Fact::Illegitimate) => Term::call("RingSteps.illegitimate", []),
        Step::Know(Fact::Size) => Term::call("RingSteps.size", []),
        Step::Observe(observer) => {
            let transitions = observer.transitions.iter().map(|&(p, a, q)| (from_one(p), from_one(a), from_one(q)));
            Term::call("RingSteps.observer", [Term::of(&observer.backwards), Term::of(&Vec::from_iter(transitions))])
        }
        Step::Weigh(step) => {
            let [numerator, denominator] = [step.ratio.0, step.ratio.1].map(|n| Term::of(&Positive(n.into())));
            let hints = [numerator, denominator, Term::of(&step.weights), Term::of(&step.potentials)];
            Term::call("RingSteps.weights", hints)
        }
        Step::Fair(centre) => Term::call("RingFairness.fair", [Term::of(centre)]),
        Step::Choose(choices) => {
            let moves = argument.simpler.as_ref().map_or(tables.moves(), |simpler| &simpler.moves);
            let centre = choices.moves.first().and_then(|&(_, offset, a)| {
                let Move { lhs, mover, .. } = moves.get(a)?;
                mover.map(|mover| offset + if argument.mirrored { lhs.len() - 1 - mover } else { mover })
            });
            let choices = Vec::from_iter(choices.moves.iter().map(|&(label, offset, a)| (from_one(label), offset, a)));
            Term::call("RingChoices.choose", [Term::of(&centre.unwrap_or(0)), Term::of(&choices)])
        }
        Step::Legitimate => Term::call("RingSteps.all_legitimate", []),
        _ => return Err(Unsupported("this step against livelocks")),
    })
}

/// The definitions of `new_moves`, `new_admissible` and `new_legitimate`.
fn simpler_tables(simpler: &Simpler, given: &Protocol) -> String {
    let with_margins = |b: &Move| {
        let (left, right) = margins(b, given.moves());
        ((word(&b.lhs), word(&b.rhs), b.mover.unwrap_or(0)), left, right)
    };
    let moves = (simpler.moves != given.moves()).then(|| Vec::from_iter(simpler.moves.iter().map(with_margins)));
    let count = |Count { factors, least, most, .. }: &Count| {
        let factors: Vec<Word> = factors.iter().map(|factor| word(factor)).collect();
        Term::call("Stabilisation.Count", [Term::of(&factors), Term::of(least), Term::of(most)])
    };
    format!(
        "Definition new_moves : option (list (word * word * nat * nat * nat)) := {}.
Definition new_admissible : list Stabilisation.count := {}.
Definition new_legitimate : list Stabilisation.count := {}.
",
        Term::of(&moves),
        Term::list(simpler.admissible.iter().map(count)),
        Term::list(simpler.legitimate.iter().map(count))
    )
}

/// The most unchanged states that one of the `given` moves adds to `simpler`, on the left and on the right.
fn margins(simpler: &Move, given: &[Move]) -> (usize, usize) {
    let added = |a: &Move| {
        let start = a.mover?.checked_sub(simpler.mover?)?;
        let (before, after) = (a.lhs.get(..start)?, a.lhs.get(start + simpler.lhs.len()..)?);
        let extends = |whole: &[_], part: &[_]| whole.iter().eq(before.iter().chain(part).chain(after));
        (extends(&a.lhs, &simpler.lhs) && extends(&a.rhs, &simpler.rhs)).then_some((before.len(), after.len()))
    };
    given.iter().filter_map(added).fold((0, 0), |most, (left, right)| (left.max(most.0), right.max(most.1)))
}
