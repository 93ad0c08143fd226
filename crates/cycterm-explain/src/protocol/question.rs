//! The question in words, and what a YES says of the legitimate rings.

use cycterm_protocol::{Behaviour, Fairness, Goal, Protocol, Question, Scheduler, Sizes};

use super::names;

/// What the scheduler may do.
pub(super) fn assumptions(question: Question) -> String {
    let scheduler = match question.scheduler {
        Scheduler::Central => "One process moves at a time",
        Scheduler::Distributed => "In each step, any of the enabled processes move at once",
        _ => "In each step, all enabled processes move at once",
    };
    let fairness = match question.fairness {
        Fairness::None if question.scheduler == Scheduler::Synchronous => "the scheduler picks their moves",
        Fairness::None => "the scheduler may be unfair",
        Fairness::Weak => "a process that stays enabled moves in the end",
        _ => "every choice is made at random",
    };
    format!("Question: {question}. {scheduler}, and {fairness}.")
}

/// What a YES claims.
pub(super) fn claim(question: Question, sizes: Sizes) -> String {
    let scope = if sizes.step == 0 { format!("at size {sizes}") } else { format!("at every size ({sizes})") };
    let chance = if question.fairness == Fairness::Random { " with probability 1" } else { "" };
    match question.goal {
        Goal::Stabilise => format!("The protocol stabilises{chance} {scope}: it has no escape, deadlock or livelock."),
        _ => format!("The ring is legitimate from some step on{chance}, {scope}: there is no deadlock or livelock."),
    }
}

/// The faults that are decided for all sizes at once.
pub(super) fn decidable(question: Question) -> &'static str {
    if question.goal == Goal::Stabilise { "escape or deadlock" } else { "deadlock" }
}

pub(super) fn behaviour(behaviour: &Behaviour, protocol: &Protocol) -> String {
    match behaviour {
        Behaviour::Silent => "Legitimate rings stay silent: no move changes one.".to_owned(),
        Behaviour::Moving => "Legitimate rings keep moving: each has a move that changes it.".to_owned(),
        Behaviour::Stuck(ring) => format!(
            "Legitimate rings sometimes get stuck: some have a move that changes them, but `{}` has none.",
            names(protocol.at(ring.len()), ring).join(" ")
        ),
        _ => "No ring is admissible, so this says nothing.".to_owned(),
    }
}
