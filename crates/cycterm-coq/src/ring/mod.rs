//! A proof about a ring protocol as a Coq file.
//!
//! Coq builds the graphs of an argument itself, and numbers their nodes and labels as the checker
//! does. So a certificate needs no further hints. After NO the theorem names the size of the run, and
//! does not say that it is the least.

mod statement;

use cycterm_core::{Symbol, Word};
use cycterm_protocol::livelock::{Argument, Fact, Side, Step};
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fault, Proof, Protocol, Sizes, State, Verified};

use crate::data::Positive;
use crate::term::Term;
use crate::{Script, Unsupported};

impl Script {
    /// Translates a proof about a ring protocol.
    pub fn for_protocol(verified: &Verified) -> Result<Script, Unsupported> {
        let (protocol, argument) = (verified.protocol(), verified.proof().argument.as_ref());
        if protocol.question() != Default::default() {
            return Err(Unsupported("this scheduler, fairness or goal"));
        }
        if !protocol.special().is_empty()
            || verified.sizes().to.is_some()
            || argument.is_some_and(|x| x.simpler.is_some())
        {
            return Err(Unsupported("special sizes, a last size or simpler tables"));
        }
        let most_moves = verified.surveys().iter().filter_map(|survey| survey.most_moves).max();
        script(verified.protocol(), verified.sizes(), verified.proof(), most_moves.unwrap_or(0))
    }
}

/// `most_moves` bounds the runs through illegitimate rings, if the proof is a survey of one size.
pub(crate) fn script(protocol: &Protocol, sizes: Sizes, proof: &Proof, most_moves: u32) -> Result<Script, Unsupported> {
    let stabilises = "Stabilisation.stabilises protocol".to_owned();
    let (hints, claim, proof) = match (&proof.failure, &proof.argument) {
        (Some(run), _) => (
            format!("Definition fault := {}.\n", fault(run, protocol)?),
            format!("Stabilisation.fails_at protocol {}", run.size()),
            format!("RingFaults.fails protocol {} fault", run.size()),
        ),
        (None, Some(Argument { mirrored, anchor, steps, .. })) => (
            format!(
                "Definition steps : list RingSteps.step := {}.\n",
                Term::list(steps.iter().map(step).collect::<Result<Vec<_>, _>>()?)
            ),
            stabilises,
            format!("RingArguments.proves protocol {mirrored} {} steps", Term::of(&word(anchor))),
        ),
        (None, None) => {
            (String::new(), stabilises, format!("RingSurveys.proves protocol {}", Term::of(&(most_moves as usize))))
        }
    };
    Ok(Script::proving(hints, statement::protocol(protocol, sizes), &claim, &proof))
}

fn word(states: &[State]) -> Word {
    states.iter().map(|&state| Symbol(state.into())).collect()
}

/// The term of type `fault`.
fn fault(run: &Run, protocol: &Protocol) -> Result<Term, Unsupported> {
    let turned = |(ring, &(position, _)): (Vec<State>, &(usize, usize))| {
        let mut ring = word(&ring);
        ring.rotate_left(position);
        ring
    };
    let later: Vec<Word> = run.rings(protocol).skip(1).zip(&run.moves).map(turned).collect();
    let first = Term::of(&word(&run.ring));
    Ok(match run.fault {
        Fault::Escape => Term::call("RingFaults.Escape", [first, Term::of(&later.concat())]),
        Fault::Deadlock => Term::call("RingFaults.Deadlock", [first]),
        Fault::Livelock => Term::call("RingFaults.Livelock", [Term::of(&later)]),
        _ => return Err(Unsupported("this kind of fault")),
    })
}

/// The term of type `RingSteps.step`.
fn step(step: &Step) -> Result<Term, Unsupported> {
    Ok(match step {
        Step::Neighbours(Side::Left) => Term::call("RingNeighbours.on_left", []),
        Step::Neighbours(Side::Right) => Term::call("RingNeighbours.on_right", []),
        Step::Split => Term::call("RingSteps.split", []),
        Step::Know(Fact::Admissible(count)) => Term::call("RingSteps.admissible_count", [Term::of(count)]),
        Step::Know(Fact::Illegitimate) => Term::call("RingSteps.illegitimate", []),
        Step::Know(Fact::Size) => Term::call("RingSteps.size", []),
        Step::Observe(observer) => {
            let from_one = |number: u32| Positive(u64::from(number) + 1);
            let transitions = observer.transitions.iter().map(|&(p, a, q)| (from_one(p), from_one(a), from_one(q)));
            Term::call("RingSteps.observer", [Term::of(&observer.backwards), Term::of(&Vec::from_iter(transitions))])
        }
        Step::Weigh(step) => {
            let [numerator, denominator] = [step.ratio.0, step.ratio.1].map(|n| Term::of(&Positive(n.into())));
            let hints = [numerator, denominator, Term::of(&step.weights), Term::of(&step.potentials)];
            Term::call("RingSteps.weights", hints)
        }
        _ => return Err(Unsupported("this step against livelocks")),
    })
}
