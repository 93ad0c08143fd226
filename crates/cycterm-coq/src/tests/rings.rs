//! Ring protocols: a sample of each proof rule, and false claims that are sent past the checker.

use std::collections::BTreeSet;

use cycterm_protocol::livelock::{Fact, Side, Step};
use cycterm_protocol::{Certificate, Checker, Defines, Proof, Protocol, Verified, read};
use fastrand::Rng;
use serde_json::Value;

use super::mutants::{change_value, refused};
use super::{assert_accepted, cases, coq, run_with};
use crate::{Script, ring};

const MUTANTS_OF_A_SAMPLE: usize = 6;
const TRIES_FOR_A_SAMPLE: usize = 300;
const LARGEST_RING: usize = 5;
/// Far more than any run without a livelock has, on the rings of the samples.
const MOST_MOVES: u32 = 100;

pub(super) fn samples() -> Vec<Verified> {
    let verified = |line: &str| Certificate::from_json(line.as_bytes()).unwrap().check_own_protocol().unwrap();
    include_str!("../../tests/samples/rings/certificates.jsonl").lines().map(verified).collect()
}

fn rules_used(sample: &Verified) -> Vec<String> {
    let name = |step: &Step| match step {
        Step::Neighbours(Side::Left) => "neighbours on the left",
        Step::Neighbours(Side::Right) => "neighbours on the right",
        Step::Split => "split",
        Step::Know(Fact::Admissible(_)) => "admissible",
        Step::Know(Fact::Illegitimate) => "illegitimate",
        Step::Know(Fact::Size) => "size",
        Step::Observe(observer) if observer.backwards => "observer from the right",
        Step::Observe(_) => "observer from the left",
        Step::Weigh(weights) if weights.ratio.0 == weights.ratio.1 => "weights",
        Step::Weigh(_) => "weights with a ratio",
        other => panic!("Coq lacks {other:?}"),
    };
    match (&sample.proof().failure, &sample.proof().argument) {
        (Some(run), _) => vec![run.fault.to_string()],
        (None, None) => vec!["survey".to_owned()],
        (None, Some(argument)) => {
            let options = [argument.mirrored.then_some("mirror"), argument.anchor.first().map(|_| "anchor")];
            argument.steps.iter().map(name).chain(options.into_iter().flatten()).map(str::to_owned).collect()
        }
    }
}

#[test]
fn each_proof_rule_for_protocols_has_a_sample() {
    let used: BTreeSet<String> = samples().iter().flat_map(rules_used).collect();
    #[rustfmt::skip]
    let all = [
        "admissible", "anchor", "deadlock", "escape", "illegitimate", "livelock", "mirror", "neighbours on the left",
        "neighbours on the right", "observer from the left", "observer from the right", "size", "split", "survey",
        "weights", "weights with a ratio",
    ];
    assert_eq!(Vec::from_iter(used), all);
}

/// Changes one state in a list of moves or factors, or drops or turns round one of those.
fn change_words(value: &mut Value, states: &[String], rng: &mut Rng) {
    match value {
        Value::String(state) => state.clone_from(rng.choice(states).unwrap()),
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) if rng.u8(..6) == 0 => drop(items.remove(rng.usize(..items.len()))),
        Value::Array(items) if rng.u8(..6) == 0 => items.reverse(),
        Value::Array(items) => change_words(rng.choice(items).unwrap(), states, rng),
        Value::Object(fields) => change_words(rng.choice(fields.values_mut()).unwrap(), states, rng),
        _ => change_value(value, rng),
    }
}

/// Whether visiting all small rings refutes what `sample` claims, if that is claimed of `protocol`.
fn is_false(sample: &Verified, protocol: &Protocol) -> bool {
    let has_fault = |size| {
        let surveys = Checker::new(protocol.clone(), Some(size)).unwrap().survey(size, &|| false).unwrap();
        !surveys[0].faults.is_empty()
    };
    match &sample.proof().failure {
        Some(run) => !has_fault(run.size()),
        None => sample.sizes().iter().take_while(|&size| size <= LARGEST_RING).any(has_fault),
    }
}

fn mutant(sample: &Verified, rng: &mut Rng) -> Option<Script> {
    let mut tables = serde_json::to_value(Certificate::from(sample)).unwrap()["tables"].take();
    for _ in 0..rng.usize(1..=2) {
        let part = rng.choice(["moves", "moves", "legitimate", "admissible"]).unwrap();
        change_words(&mut tables[part], sample.protocol().states(), rng);
    }
    let protocol = read(tables.to_string().as_bytes(), &Defines::new()).ok()?;
    let is_known = |&(_, a): &(usize, usize)| a < protocol.moves().len();
    let can_be_written = sample.proof().failure.iter().flat_map(|run| &run.moves).all(is_known);
    (can_be_written && is_false(sample, &protocol))
        .then(|| ring::script(&protocol, sample.sizes(), sample.proof(), MOST_MOVES).unwrap())
}

#[test]
fn coq_accepts_no_claim_that_small_rings_refute() {
    let Some(coq) = coq() else { return };
    let wanted = std::env::var("CYCTERM_MUTANTS").map_or(MUTANTS_OF_A_SAMPLE, |count| count.parse().unwrap());
    let (samples, mut rng) = (samples(), Rng::with_seed(1));
    let (mut mutants, mut seen) = (Vec::new(), BTreeSet::new());
    for sample in &samples {
        let made = (0..TRIES_FOR_A_SAMPLE).filter_map(|_| mutant(sample, &mut rng));
        mutants.extend(made.filter(|script| seen.insert(script.body())).take(wanted));
    }
    assert!(mutants.len() > samples.len() * 2, "only {} mutants", mutants.len());
    assert_accepted(&run_with(&coq, &mutants, &cases(mutants.iter().map(|script| refused(&script.body())))));
    println!("Coq refuses all {} false claims, made of {} samples", mutants.len(), samples.len());
}

#[test]
fn coq_does_not_take_a_survey_of_one_size_for_all() {
    let Some(coq) = coq() else { return };
    let sample = samples().into_iter().find(|sample| rules_used(sample) == ["survey"]).unwrap();
    let script = ring::script(sample.protocol(), sample.protocol().sizes(), sample.proof(), MOST_MOVES).unwrap();
    assert_accepted(&run_with(&coq, [&script], &refused(&script.body())));
}

#[test]
fn names_of_states_stay_text() {
    let Some(coq) = coq() else { return };
    let tables = r#"{"states": ["*) Axiom x : False. (*", "\"", "protocol"], "sizes": {"from": 2, "step": 1},
        "moves": [], "admissible": [], "legitimate": [{"factors": [["protocol"]], "least": 0, "most": 0}]}"#;
    let checker = Checker::new(read(tables.as_bytes(), &Defines::new()).unwrap(), None).unwrap();
    let failure = checker.escape_or_deadlock(&|| false).unwrap();
    let verified = checker.check(Proof::new(failure, 0, None), &|| false).unwrap();
    let script = Script::for_protocol(&verified).unwrap();
    assert!(script.body().contains("Theorem answer : Stabilisation.fails_at protocol 2."), "{}", script.body());
    assert_accepted(&run_with(&coq, [&script], &(script.body() + "Fail Check x.\n")));
}
