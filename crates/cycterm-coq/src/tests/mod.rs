//! Tests that run Coq. Without it they pass, and `scripts/test.sh` says that they were left out.
//!
//! Coq takes about a second to start, so each test gives it many theorems in one file. The compiled
//! library is kept in the user's cache folder, as the program keeps it.

mod assumptions;
mod cache;
#[cfg(unix)]
mod installations;
mod library;
mod mutants;
mod rings;
mod sceptic;
mod statements;
mod steps;

use std::fs;
use std::path::Path;

use cycterm_proof::{Certificate, Verified};

use crate::installation::Compiler;
use crate::job::Ending;
use crate::library::Theory;
use crate::script::loading;
use crate::{Coq, Script};

/// Coq, unless none is installed. One that does not work fails the test.
fn coq() -> Option<Coq> {
    compiler().map(|compiler| Coq::of(compiler).unwrap())
}

fn compiler() -> Option<Compiler> {
    Compiler::find().inspect_err(|_| eprintln!("Left out: this test needs Coq")).ok()
}

fn verified(certificate: &str) -> Verified {
    Certificate::from_json(certificate.as_bytes()).unwrap().check_own_problem().unwrap()
}

/// The kept certificates, of this crate and of the checker, that Coq has to confirm.
fn samples() -> Vec<Verified> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let own = fs::read_dir(here.join("tests/samples")).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = own.filter(|path| path.extension().is_some_and(|extension| extension == "jsonl")).collect();
    files.sort();
    files.extend(
        [1, 2, 3].map(|version| here.join(format!("../cycterm-proof/tests/checker/samples/version-{version}.jsonl"))),
    );
    let texts: Vec<String> = files.iter().map(|file| fs::read_to_string(file).unwrap()).collect();
    let all = texts.iter().flat_map(|text| text.lines()).map(verified);
    all.filter(|sample| sample.external_prover().is_none()).collect()
}

/// Each text in a module of its own, named `Case0`, `Case1` and so on. Coq prints each name when it gets there.
fn cases(bodies: impl IntoIterator<Item = String>) -> String {
    let case = |(index, body)| format!("Locate Case{index}.\nModule Case{index}.\n{body}End Case{index}.\n");
    bodies.into_iter().enumerate().map(case).collect()
}

/// Runs Coq on `text`, after the library that `scripts` need.
fn run_with<'a>(coq: &Coq, scripts: impl IntoIterator<Item = &'a Script>, text: &str) -> Ending {
    let theories = Theory::with_imports(scripts.into_iter().flat_map(|script| script.theories.clone()));
    let library = coq.compile(&theories, &|| false, &|_| {}).unwrap();
    library.run(&(loading(&theories) + text), &|| false).unwrap()
}

#[track_caller]
fn assert_accepted(ending: &Ending) {
    let lines: Vec<&str> = ending.output.lines().collect();
    assert!(ending.status.success(), "{}\n{}", ending.status, lines[lines.len().saturating_sub(25)..].join("\n"));
}
