//! Escapes and deadlocks, [decided](super::rings) for all sizes at once.
//!
//! No count changes when a ring is turned, so a single move may be taken to start at the first
//! process. The rings before and after it are then `lhs u` and `rhs u`. Steps in which several
//! processes move have a [graph](crate::together) of their own, in which the first of them
//! comes first. The same search shows that no step
//! leaves the admissible rings. A deadlock is an illegitimate ring in which no left side occurs.

use cycterm_proof::{Meter, Rejection};

use super::reader::Reader;
use super::rings::{Spelling, least};
use super::run::Run;
use crate::together::Together;
use crate::{Count, Fault, Goal, Protocol, ProtocolError, Scheduler, Sizes, State};

/// Whether two processes may be enabled on a ring that meets some counts. If not, all schedulers are
/// the central one there, whose search is much smaller. That is so on most legitimate rings.
fn may_move_together(
    together: &Together,
    states: usize,
    sizes: Sizes,
    counts: &[Count],
    meter: &mut Meter,
) -> Result<bool, Rejection> {
    let two = Count { factors: together.enabling.clone(), least: 2, most: None };
    let starts: Vec<&[State]> = together.enabling.iter().map(Vec::as_slice).collect();
    Ok(two.width() > sizes.from
        || least(states, sizes, Some(&starts), &[counts, &[two]].concat(), None, meter)?.is_some())
}

/// The least step from a ring on which all counts of `before` hold to one on which not all of `after` do.
fn breaking(
    protocol: &Protocol,
    sizes: Sizes,
    before: &[Count],
    after: &[Count],
    meter: &mut Meter,
) -> Result<Option<[Vec<State>; 2]>, Rejection> {
    let states = protocol.states.len();
    let together = (protocol.question.scheduler != Scheduler::Central).then(|| Together::new(protocol, meter));
    let spelling = match together.transpose()? {
        Some(together) if may_move_together(&together, states, sizes, before, meter)? => together.spelling(meter)?,
        _ => Spelling::starting_with(states, protocol.moves.iter().map(|a| [&a.lhs[..], &a.rhs]), meter)?,
    };
    spelling.least(
        sizes,
        [Reader::new(states, before, None, meter)?, Reader::new(states, &[], Some(after), meter)?],
        meter,
    )
}

/// An escape at the least of the sizes that has one, whatever the goal.
pub fn escape(protocol: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Option<Run>, Rejection> {
    let before = [&protocol.admissible[..], &protocol.legitimate].concat();
    Ok(breaking(protocol, sizes, &before, &protocol.legitimate, meter)?.map(|[ring, next]| {
        let step = protocol.step_to(&ring, &next, |_| true);
        Run::of_steps(Fault::Escape, ring, vec![step])
    }))
}

/// An escape, if the goal forbids those, or a deadlock, at the least of the sizes that has one.
pub fn escape_or_deadlock(protocol: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Option<Run>, Rejection> {
    let escape = if protocol.question.goal == Goal::Stabilise { escape(protocol, sizes, meter)? } else { None };
    let stuck = [&protocol.admissible[..], &[Count::none_of(protocol.moves.iter().map(|a| &a.lhs[..]))]].concat();
    let deadlock = least(protocol.states.len(), sizes, None, &stuck, Some(&protocol.legitimate), meter)?;
    let deadlock = deadlock.map(|ring| Run::new(Fault::Deadlock, ring, Vec::new()));
    Ok(escape.into_iter().chain(deadlock).min_by_key(Run::size))
}

/// A move of a step that leaves the admissible rings, and the end of a sentence that says how.
pub(crate) fn leaving_move(protocol: &Protocol) -> Result<Option<(usize, String)>, ProtocolError> {
    let too_large =
        |_| ProtocolError::new("the tables are too large to confirm that every move keeps a ring admissible");
    let (counts, meter) = (&protocol.admissible, &mut Meter::default());
    if counts.is_empty() || super::patterns::Patterns::new(protocol, meter).map_err(too_large)?.decide_admissibility() {
        return Ok(None);
    }
    Ok(breaking(protocol, protocol.sizes, counts, counts, meter).map_err(too_large)?.map(|[ring, next]| {
        let (before, after) = (protocol.show(&ring), protocol.show(&next));
        let how = format!("leaves the admissible rings: it turns {before} into {after}");
        (protocol.step_to(&ring, &next, |_| true)[0].1, how)
    }))
}
