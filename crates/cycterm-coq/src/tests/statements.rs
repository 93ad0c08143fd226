//! The theorem is about the user's rules, whatever their symbols are called.

use serde_json::json;

use super::{assert_accepted, cases, coq, run_with, verified};
use crate::{CoqError, Script};

/// Names and remarks that would be code if they were copied.
const HOSTILE: [&str; 18] = [
    "*) Axiom cheat : False. (*",
    "(*",
    "*)",
    "\"",
    "(",
    "\\",
    "a. Abort. Definition answer := I",
    "x\n*)\nQuit.\n(*",
    "\u{202E}\u{0}\r",
    "rules",
    "answer",
    "Qed",
    "true",
    "_",
    "0",
    "_0",
    "letter_1",
    "α̇",
];

/// The proof that `ab -> ba` loops on cycles, for these two names.
pub(super) fn swap(a: &str, b: &str) -> Script {
    let witness = json!({"cycle-loop": {"start": [0, 1], "steps": [{"rule": 0, "at": 0}]}});
    let certificate = json!({
        "version": 1, "answer": "NO", "unchecked": false, "mode": "cycle", "symbols": [a, b],
        "rules": [{"lhs": [0, 1], "rhs": [1, 0], "strict": true}],
        "proof": {"non-termination": {"reductions": [], "lemmas": [], "witness": witness}},
    });
    Script::new(&verified(&certificate.to_string())).unwrap()
}

#[test]
fn the_file_ends_with_the_rules_and_the_theorem() {
    let text = swap("a", "b'").with_remarks(["Note: # is the end.".to_owned()]).self_contained();
    let end = "\
(* Note: # is the end. *)
Definition _a : letter := 1%positive.
Definition letter_2 : letter := 2%positive. (* b' *)

(* Each rule has its left side, its right side, and whether it is strict. *)
Definition rules : list rule :=
  [Rule [_a; letter_2] [letter_2; _a] true].

Theorem answer : ~ cycle_terminating rules.
Proof. refine (Checker.disproves Goals.Cycles rules reductions witness _). vm_cast_no_check (eq_refl true). Qed.

Print Assumptions answer.
";
    assert_eq!(&text[text.len() - end.len()..], end);
}

#[test]
fn no_name_and_no_remark_becomes_code() {
    let pairs = HOSTILE.iter().zip(HOSTILE.iter().cycle().skip(1));
    let scripts: Vec<Script> = pairs.map(|(a, b)| swap(a, b).with_remarks([(*a).to_owned()])).collect();
    for script in &scripts {
        let text = &script.rules;
        assert!(!text.contains(|c: char| c == '"' || (c.is_control() && c != '\n')), "{text}");
        let is_closed = |line: &str| line.matches('*').count() == if line.ends_with(" *)") { 2 } else { 0 };
        assert!(text.lines().all(is_closed), "{text}");
    }
    let Some(coq) = coq() else { return };
    let same_claim = "Check answer : ~ cycle_terminating [Rule [1; 2] [2; 1] true]%positive.\nFail Check cheat.\n";
    assert_accepted(&run_with(&coq, &scripts, &cases(scripts.iter().map(|script| script.body() + same_claim))));
}

#[test]
fn no_remark_adds_to_the_definitions() {
    let script = swap("Goals.a", "b").with_remarks(["See Checker.proves".to_owned()]);
    assert_eq!(script.statement().matches("\nModule ").count(), ["Statement", "Rewriting", "Checked"].len());
}

#[test]
fn edited_rules_are_rejected() {
    let Some(coq) = coq() else { return };
    let mut script = swap("a", "b");
    coq.confirm(&script, || false).unwrap();
    script.rules = script.rules.replace("[_b; _a]", "[_b]");
    assert!(matches!(coq.confirm(&script, || false), Err(CoqError::Rejected(_))));
    assert!(matches!(coq.confirm(&script, || true), Err(CoqError::Stopped)));
}
