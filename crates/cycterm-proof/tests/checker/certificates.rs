use cycterm_proof::{Answer, Certificate, CertificateError};

use crate::{cycles, strings};

/// One certificate a line. Between them they use every step, reduction and witness of version 1.
const VERSION_1: &str = include_str!("samples/version-1.jsonl");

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
    let later = Certificate::from_json(SWAP.replace("\"version\":1", "\"version\":3,\"more\":0").as_bytes());
    assert!(matches!(later, Err(CertificateError::UnknownVersion(3))));
    assert!(matches!(Certificate::from_json(&SWAP.as_bytes()[..50]), Err(CertificateError::Malformed(_))));
}
