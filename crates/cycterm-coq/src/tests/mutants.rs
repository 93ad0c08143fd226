//! False claims, sent past the checker. Each is a sample whose rules or mode are changed until the
//! naive reference refutes its answer. Half of them have a change in the proof as well.
//!
//! `CYCTERM_MUTANTS` sets how many are made of each sample.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cycterm_core::{Mode, Problem, Symbol};
use cycterm_proof::language::Proof;
use cycterm_proof::{Answer, Verified};
use cycterm_reference::System;
use fastrand::Rng;
use serde_json::{Value, json};

use super::{assert_accepted, cases, coq, run_with, samples};
use crate::Script;

const MUTANTS_OF_A_SAMPLE: usize = 8;
const TRIES_FOR_A_MUTANT: usize = 20;
const MOST_CHANGES: usize = 4;
const CASES_IN_A_FILE: usize = 1000;

fn change_problem(problem: &mut Problem, rng: &mut Rng) {
    let letter = Symbol(rng.u32(..problem.alphabet.len().max(1) as u32));
    let index = rng.usize(..problem.rules.len());
    let mut rule = problem.rules[index].clone();
    let side = if rng.bool() { &mut rule.lhs } else { &mut rule.rhs };
    let at = rng.usize(..=side.len());
    match rng.u8(..7) {
        0 => problem.mode = if problem.mode == Mode::Cycle { Mode::String } else { Mode::Cycle },
        1 => rule.strict = !rule.strict,
        2 => std::mem::swap(&mut rule.lhs, &mut rule.rhs),
        3 => side.truncate(at),
        4 if at < side.len() => side[at] = letter,
        5 if at < side.len() => drop(side.remove(at)),
        _ => side.insert(at, letter),
    }
    if rng.u8(..4) == 0 { problem.rules.push(rule) } else { problem.rules[index] = rule }
}

/// Changes one number or flag, or drops one item of a list.
pub(super) fn change_value(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Null => *value = json!(0),
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => *value = json!(number.as_i64().unwrap_or(0) + if rng.bool() { 1 } else { -1 }),
        // Weights are written as text.
        Value::String(text) => *text = rng.u8(..4).to_string(),
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) if rng.u8(..8) == 0 => drop(items.remove(rng.usize(..items.len()))),
        Value::Array(items) => change_value(rng.choice(items).unwrap(), rng),
        Value::Object(fields) => rng.choice(fields.values_mut()).into_iter().for_each(|field| change_value(field, rng)),
    }
}

fn is_false(answer: Answer, problem: &Problem) -> bool {
    let side = |word: &[Symbol]| word.iter().map(|a| char::from(b'a' + a.0 as u8)).collect();
    let system = System(problem.rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect());
    match answer {
        Answer::Yes => system.is_refuted(problem.mode == Mode::Cycle),
        Answer::No => system.loses_weight(),
    }
}

fn mutant(sample: &Verified, rng: &mut Rng) -> Option<Script> {
    let mut problem = sample.problem().clone();
    (0..MOST_CHANGES).find(|_| {
        change_problem(&mut problem, rng);
        is_false(sample.answer(), &problem)
    })?;
    let mut proof = serde_json::to_value(sample.full_proof()).unwrap();
    if rng.bool() {
        change_value(&mut proof, rng);
    }
    let proof: Proof = serde_json::from_value(proof).ok()?;
    // The hints are made for the old rules, or as far as can be for the new ones.
    let mut stages = sample.stages().to_vec();
    if let Some(first) = stages.first_mut().filter(|_| rng.bool()) {
        first.goal.problem = problem.clone();
    }
    // Translators may rely on what the checker has found, so some mutants cannot be written down.
    catch_unwind(AssertUnwindSafe(|| Script::of(&problem, &proof, &stages))).ok()?.ok()
}

/// A text that Coq accepts only if its kernel refuses the proof of `body`.
pub(super) fn refused(body: &str) -> String {
    format!("{}Fail Qed. Abort.\n", body.strip_suffix("Qed.\n").unwrap())
}

#[test]
fn coq_accepts_no_claim_that_the_reference_refutes() {
    let Some(coq) = coq() else { return };
    let wanted = std::env::var("CYCTERM_MUTANTS").map_or(MUTANTS_OF_A_SAMPLE, |count| count.parse().unwrap());
    let (samples, mut rng) = (samples(), Rng::with_seed(1));
    let (mut mutants, mut seen) = (Vec::new(), BTreeSet::new());
    for sample in &samples {
        let made = (0..wanted * TRIES_FOR_A_MUTANT).filter_map(|_| mutant(sample, &mut rng));
        mutants.extend(made.filter(|script| seen.insert(script.body())).take(wanted));
    }
    assert!(mutants.len() > samples.len() * wanted / 2, "only {} mutants", mutants.len());
    for part in mutants.chunks(CASES_IN_A_FILE) {
        assert_accepted(&run_with(&coq, part, &cases(part.iter().map(|script| refused(&script.body())))));
    }
    println!("Coq refuses all {} false claims, made of {} samples", mutants.len(), samples.len());

    // A claim that Coq accepted would have been noticed.
    let genuine = Script::new(&samples[0]).unwrap();
    let ending = run_with(&coq, [&genuine], &refused(&genuine.body()));
    assert!(ending.complaint().contains("has not failed"), "{}", ending.output);
}
