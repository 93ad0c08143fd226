use std::collections::BTreeSet;

use cycterm_proof::language::{Reduction, Step, Witness};
use cycterm_proof::{Answer, Certificate, CertificateError, VERSION_1_RULES};
use serde::de::DeserializeOwned;

use crate::{cycles, strings};

/// One certificate a line. Between them they use every step, reduction and witness of version 1.
const VERSION_1: &str = include_str!("samples/version-1.jsonl");
/// The same for the proof rules that each later version adds. Each certificate has one of them.
const VERSION_2: &str = include_str!("samples/version-2.jsonl");
const VERSION_3: &str = include_str!("samples/version-3.jsonl");

/// The samples after version 1, each with its version.
fn later_samples() -> impl Iterator<Item = (u64, &'static str)> {
    [(2, VERSION_2), (3, VERSION_3)].into_iter().flat_map(|(version, all)| all.lines().map(move |line| (version, line)))
}

const SWAP: &str = r#"{"version":1,"answer":"NO","unchecked":false,"mode":"cycle","symbols":["a","b"],
    "rules":[{"lhs":[0,1],"rhs":[1,0],"strict":true},{"lhs":[0],"rhs":[],"strict":false}],
    "proof":{"non-termination":{"reductions":[],"lemmas":[],"witness":{"cycle-loop":{"start":[0,1],"steps":[{"rule":0,"at":0}]}}}}}"#;

fn load(json: &str) -> Certificate {
    Certificate::from_json(json.as_bytes()).unwrap()
}

#[test]
fn certificates_of_version_1_are_accepted_and_written_back_whole() {
    for line in VERSION_1.lines() {
        let verified = load(line).check_own_problem().unwrap();
        assert_eq!(Certificate::from(&verified).to_json(), line);
        let bridged = cycterm_proof::check(verified.problem(), verified.proof().clone()).unwrap();
        assert_eq!(bridged.full_proof(), verified.full_proof());
    }
}

#[test]
fn certificates_of_later_versions_are_accepted_and_written_back_whole() {
    for (version, line) in later_samples() {
        assert!(line.starts_with(&format!(r#"{{"version":{version},"#)), "{line}");
        assert_eq!(Certificate::from(&load(line).check_own_problem().unwrap()).to_json(), line);
    }
}

/// The names of the variants of an enum, as the complaint about an unknown one lists them.
fn names<Enum: DeserializeOwned>() -> Vec<String> {
    let complaint = serde_json::from_str::<Enum>("\"?\"").err().unwrap().to_string();
    complaint.split_once("expected").unwrap().1.split('`').skip(1).step_by(2).map(str::to_owned).collect()
}

#[test]
fn the_samples_have_each_later_proof_rule() {
    let all = [names::<Step>(), names::<Reduction>(), names::<Witness>()].concat();
    let used = later_samples().flat_map(|(_, line)| load(line).check_own_problem().unwrap().full_proof().rules_used());
    let is_later = |name: &&str| !VERSION_1_RULES.contains(name);
    let later: BTreeSet<&str> = all.iter().map(String::as_str).filter(is_later).collect();
    assert_eq!(used.filter(is_later).collect::<BTreeSet<_>>(), later);
}

#[test]
fn a_proof_rule_is_refused_in_an_earlier_version() {
    for (version, line) in later_samples() {
        let [own, earlier] = [version, version - 1].map(|version| format!("\"version\":{version}"));
        let rejection = load(&line.replace(&own, &earlier)).check_own_problem().unwrap_err();
        assert!(rejection.to_string().contains("format version lacks"), "{line}");
    }
}

#[test]
fn the_types_of_version_1_give_a_later_proof_as_an_unchecked_claim_of_its_answer() {
    for (_, line) in later_samples() {
        let verified = load(line).check_own_problem().unwrap();
        let bridged = cycterm_proof::check(verified.problem(), verified.proof().clone()).unwrap();
        assert_eq!(bridged.full_proof().rules_used(), ["external"], "{line}");
        assert_eq!((bridged.answer(), verified.external_prover()), (verified.answer(), None));
        assert!(Certificate::from(&bridged).to_json().contains("\"unchecked\":true"));
    }
}

#[test]
fn a_certificate_is_for_one_set_of_rules_in_one_mode() {
    assert_eq!(load(SWAP).check(&cycles("a ->= , ab -> ba").problem).unwrap().answer(), Answer::No);
    for other in [strings("ab -> ba, a ->="), cycles("ab -> ba"), cycles("ab ->= ba, a ->="), cycles("ab -> ba, b ->=")]
    {
        assert!(load(SWAP).check(&other.problem).is_err());
    }
}

#[test]
fn what_a_certificate_says_of_itself_is_checked() {
    for (old, new) in
        [("\"NO\"", "\"YES\""), ("\"unchecked\":false", "\"unchecked\":true"), ("\"b\"]", "\"a\"]"), (",\"b\"]", "]")]
    {
        assert!(load(&SWAP.replace(old, new)).check_own_problem().is_err(), "{new}");
    }
    let later = Certificate::from_json(SWAP.replace("\"version\":1", "\"version\":4,\"more\":0").as_bytes());
    assert!(matches!(later, Err(CertificateError::UnknownVersion(4))));
    assert!(matches!(Certificate::from_json(&SWAP.as_bytes()[..50]), Err(CertificateError::Malformed(_))));
}

#[test]
fn each_symbol_of_a_certificate_has_a_short_name_of_its_own() {
    let with_third = |name: &str| load(&SWAP.replace("\"b\"]", &format!("\"b\",\"{name}\"]"))).check_own_problem();
    assert!(with_third(&"c".repeat(1000)).is_ok());
    assert!(with_third(&"c".repeat(1001)).unwrap_err().to_string().contains("1000 bytes"));
    assert!(with_third("a").unwrap_err().to_string().contains("same name"));
}

#[test]
fn remarks_are_kept_and_need_version_2() {
    let (none, one) = (Vec::new(), vec!["remark".to_owned()]);
    for (warnings, notes, version) in [(&none, &none, 1), (&one, &none, 2), (&none, &one, 2)] {
        let json = load(SWAP).with_remarks(warnings.clone(), notes.clone()).to_json();
        assert!(json.starts_with(&format!("{{\"version\":{version},")), "{json}");
        assert_eq!((load(&json).warnings(), load(&json).notes()), (&warnings[..], &notes[..]));
    }
}
