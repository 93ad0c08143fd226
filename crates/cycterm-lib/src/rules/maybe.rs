//! The account of a MAYBE: what remains, what was tried, and what the user can try next.

use cycterm_core::{Mode, Problem};
use cycterm_explain::document::{Block, Document};
use cycterm_explain::{Listing, explain};
use cycterm_search::{Attempt, Outcome, Report, Stop, Strategy};

use crate::{Host, Options};

/// Techniques that share a line: their name, the answer that they can give, and their strategies.
const FAMILIES: &[(&str, &str, &[Strategy])] = &[
    ("weights and tiling", "YES", &[Strategy::Tiling]),
    ("matrix interpretations", "YES", &[Strategy::Natural, Strategy::Tropical, Strategy::Arctic]),
    ("match bounds", "YES", &[Strategy::MatchBounds]),
    ("shortlex and weighted orders", "YES", &[Strategy::Order]),
    ("recursive path order", "YES", &[Strategy::PathOrder]),
    ("semantic labelling", "YES", &[Strategy::Labelling]),
    ("dependency pairs", "YES", &[Strategy::DependencyPairs]),
    ("reworded rules", "YES", &[Strategy::Rewording]),
    ("reduction to strings", "YES", &[Strategy::Circulation]),
    ("loops", "NO", &[Strategy::Loop]),
    ("block transport", "NO", &[Strategy::Transport]),
    ("growing patterns", "NO", &[Strategy::Patterns]),
    ("regular sets of cycles", "NO", &[Strategy::Automata]),
    ("morphisms", "NO", &[Strategy::Morphism]),
    ("transformation to strings", "both", &[Strategy::Split, Strategy::Shift, Strategy::Rotate]),
];

/// The rules that remain, a line for each family of techniques, and the [`advice`].
pub fn document(remaining: &Problem, attempts: &[Attempt], advice: &[String], listing: Listing) -> Document {
    let mut document = explain::open_with(remaining, listing);
    if attempts.is_empty() {
        document.say("None of the chosen strategies applies to these rules.");
    } else {
        document.push(Block::table(&["tried", "for", "strategy", "result"], lines(attempts)));
    }
    document.heading("What to try next");
    advice.iter().for_each(|text| document.say(text));
    document
}

fn lines(attempts: &[Attempt]) -> Vec<Vec<String>> {
    let mut rest: Vec<_> = attempts.iter().map(|attempt| (attempt.strategy(), attempt)).collect();
    let mut lines = Vec::new();
    for &(name, answer, strategies) in FAMILIES {
        let own: Vec<_> = rest.extract_if(.., |(own, _)| own.is_some_and(|own| strategies.contains(&own))).collect();
        let ran = strategies.iter().filter(|&&strategy| own.iter().any(|(own, _)| *own == Some(strategy)));
        let ran: Vec<_> = ran.map(|strategy| strategy.name()).collect();
        if let Some(stop) = own.iter().map(|(_, attempt)| &attempt.stop).max_by_key(|stop| urgency(stop)) {
            lines.push(vec![name.to_owned(), answer.to_owned(), ran.join(","), stop.to_string()]);
        }
    }
    lines.extend(rest.into_iter().map(|(strategy, attempt)| {
        let strategy = strategy.map_or("", Strategy::name);
        vec![attempt.technique.clone(), String::new(), strategy.to_owned(), attempt.stop.to_string()]
    }));
    lines
}

/// A family is reported by the ending that the user most needs to know of.
fn urgency(stop: &Stop) -> u8 {
    match stop {
        Stop::Exhausted => 0,
        Stop::Size => 1,
        Stop::Time => 2,
        _ => 3,
    }
}

/// What may still settle `problem` after this search, the least laborious first.
pub fn advice(problem: &Problem, options: &Options, report: &Report) -> Vec<String> {
    let Outcome::Open { remaining, attempts } = &report.outcome else { return Vec::new() };
    let here = |in_terminal, on_page, in_program| match options.host {
        Host::Terminal => in_terminal,
        Host::Page => on_page,
        Host::Library => in_program,
    };
    let (left, given) = (remaining.rules.len(), problem.rules.len());
    let mut advice = Vec::new();
    if !options.strategies.is_empty() {
        let how = here("leave out --strategy", "choose all strategies", "choose no strategy");
        advice.push(format!("Let the other techniques run too: {how}."));
    }
    if attempts.iter().any(|attempt| attempt.stop == Stop::Time) {
        advice.push(format!(
            "Allow more time: {}.",
            here("raise --timeout", "raise the number of seconds", "raise `timeout`")
        ));
    }
    if report.lacked_memory {
        let how = here("raise --memory", "run `cycterm prove` with a larger --memory", "raise `memory`");
        advice.push(format!("Allow more memory, since some techniques gave up for lack of it: {how}."));
    }
    if left < given {
        advice.push(format!(
            "Go on with the rules above in place of all {given}. They are a smaller problem with the same answer."
        ));
    }
    if remaining.mode == Mode::Cycle {
        advice.push(format!(
            "Ask about strings: {}. A NO there is a NO on cycles. A YES there is needed for a YES on cycles, but is \
             not enough.",
            here("use --mode string", "choose to rewrite strings", "use the mode `string`")
        ));
    }
    if remaining.is_relative() {
        advice.push("Leave out the weak rules. A NO without them is a NO with them.".to_owned());
    } else if left > 1 {
        advice.push("Leave out some rules. A NO for a part of the rules is a NO for all.".to_owned());
    }
    if options.backend.is_none() {
        let how = match (options.host, remaining.mode) {
            (Host::Terminal, _) => "add --backend 'COMMAND {}'. Its answer is not checked",
            (Host::Page, Mode::Cycle) => "download split, a string problem with the same answer",
            (Host::Library, Mode::Cycle) => "`cycterm transform split` gives a string problem with the same answer",
            (_, Mode::String) => "give it the rules above",
        };
        advice.push(format!("Ask another string prover, such as AProVE: {how}."));
    }
    advice
}
