//! The search and the checker together: on the examples, and against brute force.

mod campaign;
mod examples;
mod forgery;
mod questions;

use std::path::Path;
use std::time::Duration;

use cycterm_protocol::{Certificate, Checker, Defines, Protocol, ProtocolError, State, Verified, read};
use cycterm_reference::rings::{Count, Tables, Word};
use cycterm_ring::{Outcome, verify};
use cycterm_search::Options;

/// Long enough for a loaded machine. A search that succeeds ends sooner.
const PATIENT: Duration = Duration::from_secs(300);

/// The name and text of each example.
fn examples() -> Vec<(String, String)> {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/rings")).unwrap();
    let named =
        |path: &Path| (path.file_stem().unwrap().to_string_lossy().into(), std::fs::read_to_string(path).unwrap());
    let mut all: Vec<_> = folder.map(|file| named(&file.unwrap().path())).collect();
    all.sort();
    all
}

fn example(name: &str) -> String {
    examples().into_iter().find(|example| example.0 == name).unwrap().1
}

fn try_protocol(text: &str) -> Result<Protocol, ProtocolError> {
    read(text.as_bytes(), &Defines::new())
}

fn protocol(text: &str) -> Protocol {
    try_protocol(text).unwrap()
}

fn tables(protocol: &Protocol) -> Tables {
    let word = |word: &Vec<State>| word.iter().map(|&state| usize::from(state)).collect::<Word>();
    let count = |count: &cycterm_protocol::Count| Count {
        factors: count.factors.iter().map(word).collect(),
        least: count.least as usize,
        most: count.most.map(|most| most as usize),
    };
    Tables {
        states: protocol.states().len(),
        from: protocol.sizes().from,
        step: protocol.sizes().step,
        to: protocol.sizes().to,
        question: Default::default(),
        moves: protocol.moves().iter().map(|a| (word(&a.lhs), word(&a.rhs), a.mover.unwrap_or(0))).collect(),
        admissible: protocol.admissible().iter().map(count).collect(),
        legitimate: protocol.legitimate().iter().map(count).collect(),
    }
}

/// The answer of a search in which nothing broke, after its certificate has been stored and checked anew.
fn settle(protocol: &Protocol, size: Option<usize>, timeout: Duration) -> Option<Verified> {
    let mut options = Options::default();
    options.timeout = timeout;
    let report = verify(Checker::new(protocol.clone(), size).unwrap(), &options);
    assert!(report.warnings.is_empty(), "{:?}\n{}", report.warnings, tables(protocol).json());
    let Outcome::Settled(verified) = report.outcome else { return None };
    Some(Certificate::from_json(Certificate::from(&*verified).to_json().as_bytes()).unwrap().check(protocol).unwrap())
}

/// The size and kind of the fault.
fn failure(verified: &Verified) -> Option<(usize, String)> {
    verified.proof().failure.as_ref().map(|run| (run.size(), run.fault.to_string()))
}
