//! Writes a checked proof as a [`Document`]: what each step does, and why that is sound.

mod derivations;
mod refutation;
mod termination;

use anyhow::Result;
use cycterm_core::Problem;
use cycterm_proof::{Growth, Proof, Verified};
use cycterm_search::{Attempt, Outcome};

use crate::document::{Block, Document};

pub fn outcome(outcome: &Outcome) -> Result<Document> {
    match outcome {
        Outcome::Settled(verified) => proof(verified),
        Outcome::Open { remaining, attempts } => Ok(open(remaining, attempts)),
    }
}

fn proof(verified: &Verified) -> Result<Document> {
    let problem = verified.problem();
    let unchecked = if verified.external_prover().is_some() { " (unchecked)" } else { "" };
    let mut document = Document { title: format!("{}{unchecked}", verified.answer()), blocks: Vec::new() };
    if let Some(command) = verified.external_prover() {
        document.say(format!("UNCHECKED: this answer rests on the word of the external prover `{command}`."));
    }
    let (subject, weak) =
        if problem.is_relative() { ("The strict rules", " relative to the weak ones") } else { ("These rules", "") };
    let verb = if matches!(verified.proof(), Proof::Termination(_)) { "terminate" } else { "do not terminate" };
    document.say(format!("{subject} {verb} on {}s{weak}:", problem.mode));
    document.push(Block::rules(problem, &problem.rules));
    match verified.proof() {
        Proof::Termination(steps) => termination::explain(steps, verified.stages(), "Step", &mut document),
        Proof::NonTermination(refutation) => refutation::explain(refutation, verified, &mut document)?,
    }
    if let Some(growth) = verified.bound() {
        let growth = if growth == Growth::Linear { "linear" } else { "exponential" };
        let steps = if problem.is_relative() { "strict steps" } else { "steps" };
        document.say(format!("The number of {steps} from a {} of n letters is at most {growth} in n.", problem.mode));
    }
    Ok(document)
}

fn open(remaining: &Problem, attempts: &[Attempt]) -> Document {
    let mut document = Document { title: "MAYBE".to_owned(), blocks: Vec::new() };
    document.say(format!(
        "No proof was found either way. Termination on {}s is open for the rules that remain:",
        remaining.mode
    ));
    document.push(Block::rules(remaining, &remaining.rules));
    if attempts.is_empty() {
        document.say("None of the chosen strategies applies to these rules.");
        return document;
    }
    let rows = attempts.iter().map(|attempt| vec![attempt.technique.clone(), attempt.stop.to_string()]).collect();
    document.push(Block::table(&["tried", "result"], rows));
    document
}

/// `1 rule`, `2 rules`.
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
