//! A run that shows a fault, ring by ring.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fairness, Fault, Goal, Protocol, Scheduler, State};

use super::names;
use crate::document::{Block, Document, Part, RingView};

/// The most states that the rings of a shown run may have together.
const MAX_SHOWN: usize = 200_000;

pub(super) fn explain(run: &Run, protocol: &Protocol, document: &mut Document) {
    let (moves, question) = (run.steps().count(), protocol.question());
    let noun = if question.scheduler == Scheduler::Central { "move" } else { "step" };
    let what = match run.fault {
        Fault::Escape => format!("The first ring is legitimate, and the ring after one {noun} is not."),
        Fault::Deadlock => "This ring is not legitimate, and no process can move.".to_owned(),
        _ => format!(
            "After {} this run is back at its first ring, {}.{}",
            crate::explain::count(moves, noun),
            if question.goal == Goal::Stabilise {
                "and none of its rings is legitimate"
            } else {
                "which is not legitimate"
            },
            match (question.fairness, question.goal) {
                (Fairness::None, _) => "",
                (Fairness::Weak, _) => " It is fair: each process moves in it, or is disabled at some point.",
                (_, Goal::Stabilise) => " No other choices help: no legitimate ring can be reached from it.",
                _ => " No other choices help: wherever they lead, an illegitimate ring can be reached again.",
            }
        ),
    };
    document.say(format!("{what} {}", legend(run, protocol)));
    let steps = run.steps().chain([&[][..]]);
    let rings = run.rings(protocol).zip(steps).take(MAX_SHOWN / run.size());
    let rings: Vec<RingView> = rings.map(|(ring, step)| view(&ring, step, protocol)).collect();
    let is_cut_short = rings.len() <= moves;
    document.push(Block::Run(rings));
    if is_cut_short {
        document.say("The rest of the run is in the certificate.");
    }
    let last = run.rings(protocol).last().unwrap_or_default();
    let (_, occurrences) = protocol.occurrences(&last);
    for (number, (count, found)) in protocol.legitimate().iter().zip(occurrences).enumerate() {
        if found < count.least || count.most.is_some_and(|most| found > most) {
            let which = if moves == 0 { "The ring" } else { "The last ring" };
            document.say(match protocol.source() {
                Some(source) => format!("{which} breaks the condition `{}`.", source.legitimate[number]),
                None => format!("{which} breaks count {} of legitimacy: the factors there number {found}.", number + 1),
            });
        }
    }
}

/// How to read the rings. No move changes a role, so the roles are named once.
fn legend(run: &Run, protocol: &Protocol) -> String {
    let order = "Processes are numbered from 0, left to right.";
    let Some(source) = protocol.source() else { return order.to_owned() };
    let roles: Vec<(usize, &String)> =
        run.ring.iter().map(|&state| &source.states[state as usize].0).enumerate().collect();
    let stretch = |alike: &[(usize, &String)]| match *alike {
        [(first, role), .., (last, _)] => format!("{role} at {first} to {last}"),
        _ => format!("{} at {}", alike[0].1, alike[0].0),
    };
    let stretches: Vec<String> = roles.chunk_by(|a, b| a.1 == b.1).map(stretch).collect();
    let roles = if roles[0].1.is_empty() { String::new() } else { format!(" The roles are {}.", stretches.join(", ")) };
    format!("{order} Each shows its {}.{roles}", source.variables.join(","))
}

fn view(ring: &[State], step: &[(usize, usize)], protocol: &Protocol) -> RingView {
    let mut parts = vec![Part::Waits; ring.len()];
    for (enabled, part) in
        protocol.enabled(ring).into_iter().map(|a| (a, Part::CanMove)).chain(step.iter().map(|&a| (a, Part::Moves)))
    {
        protocol.movers(ring, enabled).into_iter().for_each(|position| parts[position] = part);
    }
    // Those that use the same command or move are named together.
    let mut groups: Vec<(String, Vec<usize>)> = Vec::new();
    for &placed in step {
        let a = &protocol.moves()[placed.1];
        let how = match protocol.source().map(|source| &source.commands[source.origins[placed.1]]) {
            Some(command) => format!("line {}: {}", command.line, command.text),
            None => format!("{} -> {}", names(protocol, &a.lhs).join(" "), names(protocol, &a.rhs).join(" ")),
        };
        match groups.iter_mut().find(|group| group.0 == how) {
            Some(group) => group.1.extend(protocol.movers(ring, placed)),
            None => groups.push((how, protocol.movers(ring, placed))),
        }
    }
    let reason = |(how, movers): &(String, Vec<usize>)| match &Vec::from_iter(movers.iter().map(usize::to_string))[..] {
        [earlier @ .., last] if !earlier.is_empty() => format!("processes {} and {last} by {how}", earlier.join(", ")),
        one => format!("process {} by {how}", one.concat()),
    };
    let reason = groups.iter().map(reason).collect::<Vec<_>>().join("; ");
    let states = match protocol.source() {
        Some(source) => ring.iter().map(|&state| source.states[state as usize].1.join(",")).collect(),
        None => names(protocol, ring),
    };
    let role =
        |&state: &State| protocol.source().map(|source| source.states[state as usize].0.clone()).unwrap_or_default();
    RingView { states, roles: ring.iter().map(role).collect(), parts, reason }
}
