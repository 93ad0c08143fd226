//! A protocol is refused at a place within it, or its two ways to find a fault agree, and the fault survives storing.

use std::cell::Cell;

use cycterm_protocol::{Certificate, Checker, Defines, Fault, Proof, is_protocol, read, warnings};

/// The checker is interrupted after it has asked this often.
const POLLS: u32 = 50;
/// The most rings that are worth visiting.
const MAX_RINGS: f64 = 1e6;

pub fn protocol(bytes: &[u8]) {
    is_protocol(bytes);
    let protocol = match read(bytes, &Defines::new()) {
        Ok(protocol) => protocol,
        Err(error) => {
            let lines = cycterm_core::decode(bytes).unwrap_or_default().split('\n').count();
            return assert!(error.place.is_none_or(|(line, _)| (1..=lines).contains(&line)) && !error.cause.is_empty());
        }
    };
    let (size, polls) = (protocol.sizes().from, Cell::new(0));
    if (protocol.at(size).states().len() as f64).powi(size as i32) > MAX_RINGS {
        return;
    }
    let interrupted = || polls.replace(polls.get() + 1) > POLLS;
    // The text may name a scheduler under which its moves have no meaning.
    let Ok(checker) = Checker::new(protocol, Some(size)) else { return };
    assert!(warnings(checker.protocol(), checker.sizes()).iter().all(|warning| !warning.cause.is_empty()));
    let (Ok(surveys), Ok(decided)) = (checker.survey(size, &interrupted), checker.escape_or_deadlock(&interrupted))
    else {
        return;
    };
    assert_eq!(decided.is_some(), surveys[0].faults.iter().any(|run| run.fault != Fault::Livelock));
    let proof = Proof::new(decided.or(surveys[0].faults.first().cloned()), size, None);
    let stored = Certificate::from(&checker.check(proof, &|| false).expect("the checker's own finding")).to_json();
    Certificate::from_json(stored.as_bytes())
        .expect("a stored proof")
        .check(checker.protocol())
        .expect("a stored proof");
}
