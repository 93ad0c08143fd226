//! Attacks the checker with valid certificates that are changed in one place: in the proof, in the
//! rules that it is offered for, or in the mode. None may prove what is known to be false.

use std::collections::BTreeSet;

use cycterm_core::Mode;
use cycterm_proof::language::Proof;
use cycterm_proof::{Answer, Certificate, Meter, VERSION_1_RULES, Verified};
use cycterm_reference::System;
use serde_json::{Value, json};

use crate::trial::{TOGETHER, answer};

/// Between them these use every proof rule.
const SAMPLES: [&str; 2] = [
    include_str!("../../../cycterm-proof/tests/checker/samples/version-1.jsonl"),
    include_str!("../../../cycterm-proof/tests/checker/samples/version-2.jsonl"),
];
const NAMES: [&str; 20] = [
    "cycle",
    "string",
    "natural",
    "tropical",
    "arctic",
    "trace",
    "corner",
    "all",
    "recurrent",
    "forward-closures",
    "overlap-closures",
    "left",
    "right",
    "in-left",
    "in-right",
    "leftwards",
    "rightwards",
    "mirror",
    "inversion",
    "0",
];

/// All values that differ from `value` in one place.
fn mutants(value: &Value) -> Vec<Value> {
    match value {
        Value::Null => vec![json!(0), json!([0])],
        Value::Bool(flag) => vec![json!(!flag)],
        Value::Number(number) => {
            let n = number.as_i64().unwrap();
            vec![
                json!(n + 1),
                json!(n - 1),
                json!(0),
                json!(-1),
                json!(u64::MAX),
                json!(u32::MAX),
                json!(i64::MAX),
                json!(i64::MIN),
                Value::Null,
            ]
        }
        Value::String(_) => NAMES.iter().map(|name| json!(name)).collect(),
        Value::Array(items) => {
            let with = |index: usize, new: Vec<Value>| json!([&items[..index], &new, &items[index + 1..]].concat());
            let changed = |(index, item): (usize, &Value)| {
                let replacements =
                    mutants(item).into_iter().map(|new| vec![new]).chain([vec![], vec![item.clone(); 2]]);
                replacements.map(move |new| with(index, new)).collect::<Vec<_>>()
            };
            items.iter().enumerate().flat_map(changed).chain([json!([&items[..], &[json!(0)]].concat())]).collect()
        }
        Value::Object(fields) => {
            let with = |name: &String, new: Value| {
                Value::Object(fields.clone().into_iter().chain([(name.clone(), new)]).collect())
            };
            fields.iter().flat_map(|(name, field)| mutants(field).into_iter().map(move |new| with(name, new))).collect()
        }
    }
}

/// What the checker makes of the rules, mode and proof of a certificate, with a small bound on work.
fn accepted(original: &Verified, certificate: &Value) -> Option<Verified> {
    let rules = serde_json::from_value(certificate["rules"].clone()).ok()?;
    let problem =
        original.problem().with_rules(rules).in_mode(serde_json::from_value(certificate["mode"].clone()).ok()?);
    let proof: Proof = serde_json::from_value(certificate["proof"].clone()).ok()?;
    Verified::new(&problem, proof, &mut Meter::new(3_000_000, &|| false)).ok()
}

fn system_of(verified: &Verified) -> System {
    let side = |word: &[cycterm_core::Symbol]| word.iter().map(|a| char::from(b'a' + a.0 as u8)).collect();
    System(verified.problem().rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect())
}

#[test]
fn no_mutated_certificate_proves_a_false_claim() {
    let (mut offered, mut compared) = (0, 0);
    let (mut used, mut used_for_other_claims) = (BTreeSet::new(), BTreeSet::new());
    for line in SAMPLES.into_iter().flat_map(str::lines).filter(|line| !line.contains("\"external\"")) {
        let original = Certificate::from_json(line.as_bytes()).unwrap().check_own_problem().unwrap();
        used.extend(original.full_proof().rules_used().into_iter().filter(|rule| !VERSION_1_RULES.contains(rule)));
        for mutant in mutants(&serde_json::from_str(line).unwrap()) {
            offered += 1;
            // A changed proof of the same claim may well be valid.
            let Some(verified) =
                accepted(&original, &mutant).filter(|verified| verified.problem() != original.problem())
            else {
                continue;
            };
            let (system, mode) = (system_of(&verified), verified.problem().mode);
            let is_false = match verified.answer() {
                Answer::Yes => system.is_refuted(mode == Mode::Cycle),
                Answer::No => {
                    system.loses_weight()
                        || answer(verified.problem(), Some(cycterm_search::Strategy::Tiling), TOGETHER / 8)
                            == Some(Answer::Yes)
                }
            };
            assert!(!is_false, "{mutant}");
            compared += 1;
            used_for_other_claims.extend(verified.full_proof().rules_used());
        }
    }
    println!("{offered} mutants, {compared} accepted for another claim");
    assert!(offered > 5_000 && compared > 50);
    assert!(used.is_subset(&used_for_other_claims), "{used:?} against {used_for_other_claims:?}");
}
