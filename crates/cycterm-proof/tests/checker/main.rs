//! The checker accepts each kind of proof and rejects its near misses. Proofs are written as the
//! JSON of a certificate, where a symbol is its rank by first appearance in the rules.

mod certificates;
mod created_pairs;
mod definitions;
mod loops_survive;
mod match_bounds;
mod matrices;
mod orders;
mod rewordings;
mod structure;
mod tiles;
mod witnesses;

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::Step;
use cycterm_proof::{Goal, Meter};
use serde_json::Value;

fn cycles(rules: &str) -> Goal {
    rules.parse::<Problem>().unwrap().into()
}

fn strings(rules: &str) -> Goal {
    cycles(rules).problem.in_mode(Mode::String).into()
}

fn circulating(rules: &str) -> Goal {
    Goal { circulating: true, ..cycles(rules) }
}

/// The subgoals of a step as text, with `|` between them, or why it is rejected after a `!`.
fn after(goal: &Goal, step: Value) -> String {
    let show =
        |goal: &Goal| goal.problem.rules.iter().map(|rule| goal.problem.show_rule(rule)).collect::<Vec<_>>().join(", ");
    match serde_json::from_value::<Step>(step).unwrap().apply(goal, &mut Meter::default()) {
        Ok(subgoals) => subgoals.iter().map(show).collect::<Vec<_>>().join(" | "),
        Err(rejection) => format!("! {rejection}"),
    }
}

#[track_caller]
fn assert_rejected(result: String, reason: &str) {
    assert!(result.starts_with('!') && result.contains(reason), "expected a rejection with {reason:?}, got {result:?}");
}

/// The symbols of a word whose names are single characters. `<` and `>` are the end markers.
fn word(goal: &Goal, text: &str) -> Vec<u32> {
    let alphabet = &goal.problem.alphabet;
    let symbol = |c: char| {
        "<>".find(c).map_or_else(|| alphabet.get(&c.to_string()).unwrap().0, |marker| (alphabet.len() + marker) as u32)
    };
    text.chars().map(symbol).collect()
}
