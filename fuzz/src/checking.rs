//! A certificate that loads is written back as it is, and proves nothing that the reference refutes.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use cycterm_core::{Alphabet, Mode, Problem, Rule, Symbol};
use cycterm_proof::language::Proof;
use cycterm_proof::{Answer, Certificate, Meter, Rejection, Verified};
use cycterm_reference::System;

/// The full limit would let one input take seconds.
const WORK: u64 = 300_000;

#[derive(serde::Deserialize)]
struct Claim {
    mode: Mode,
    symbols: Vec<String>,
    rules: Vec<Rule>,
    proof: Proof,
}

thread_local! {
    static COMPARED: RefCell<BTreeSet<(System, bool, bool)>> = const { RefCell::new(BTreeSet::new()) };
}

pub fn checking(bytes: &[u8]) {
    let Ok(certificate) = Certificate::from_json(bytes) else { return };
    let json = certificate.to_json();
    assert_eq!(Certificate::from_json(json.as_bytes()).unwrap(), certificate);

    let Claim { mode, symbols, rules, proof } = serde_json::from_str(&json).unwrap();
    let mut alphabet = Alphabet::default();
    symbols.iter().for_each(|name| _ = alphabet.intern(name));
    let problem = Problem { alphabet: Arc::new(alphabet), rules, mode };
    let verdict = Verified::new(&problem, proof, &mut Meter::new(WORK, &|| false));
    if !matches!(verdict, Err(Rejection::TooMuchWork)) {
        assert!(certificate.check_own_problem().is_err() || verdict.is_ok());
    }
    verdict.iter().filter(|verified| verified.external_prover().is_none() && symbols.len() <= 26).for_each(compare);
}

fn compare(verified: &Verified) {
    let side = |word: &[Symbol]| word.iter().map(|a| char::from(b'a' + a.0 as u8)).collect();
    let problem = verified.problem();
    let system = System(problem.rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect());
    let (on_cycles, is_yes) = (problem.mode == Mode::Cycle, verified.answer() == Answer::Yes);
    if COMPARED.with_borrow_mut(|compared| compared.insert((system.clone(), on_cycles, is_yes))) {
        assert!(!if is_yes { system.is_refuted(on_cycles) } else { system.loses_weight() }, "a false proof");
    }
}
