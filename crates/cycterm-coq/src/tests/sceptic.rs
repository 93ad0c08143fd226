//! The recipe at the top of a statement file accepts real proofs, and no forged one.
//!
//! Each file in `tests/forged` goes on from the definitions and the rule `ab -> ba`, and "proves" that the
//! rule terminates on cycles. Its folder names the part of the recipe that refuses it.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::statements::swap;
use super::{assert_accepted, compiler};
use crate::Script;
use crate::assumptions::unexpected;
use crate::installation::Compiler;
use crate::job::Ending;
use crate::script::including;

/// The parts of the recipe that can refuse a file which Coq compiles.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Refusal {
    Statement,
    Assumptions,
    Recheck,
}

/// An empty folder, in which Coq is run as a user would run it.
pub(super) struct Folder {
    compiler: Compiler,
    folder: TempDir,
}

impl Folder {
    pub fn new(compiler: Compiler) -> Folder {
        Folder { compiler, folder: tempfile::tempdir().unwrap() }
    }

    pub fn compile(&self, name: &str, text: &str) -> Ending {
        fs::write(self.folder.path().join(name), text).unwrap();
        self.run(&format!("coqc {name}"))
    }

    /// Runs a command that is spelled for Coq 8.
    fn run(&self, line: &str) -> Ending {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = match program {
            "coqc" => self.compiler.command(),
            _ if self.compiler.arguments.is_empty() => Command::new(self.compiler.program.with_file_name(program)),
            _ => {
                let mut rocq = Command::new(&self.compiler.program);
                rocq.arg("check");
                rocq
            }
        };
        let output = command.args(arguments.split(' ')).current_dir(&self.folder).output().unwrap();
        Ending::new(output.status, &[output.stderr, output.stdout].concat())
    }

    /// Follows the recipe of `statement`, and gives all that Coq has printed.
    fn follow(&self, statement: &str, answer: &str) -> (Option<Refusal>, String) {
        for (name, text) in [("statement.v", statement), ("answer.v", answer)] {
            fs::write(self.folder.path().join(name), text).unwrap();
        }
        let mut commands = statement.lines().filter(|line| line.starts_with("     coq"));
        let mut printed = String::new();
        let mut next = || {
            let ending = self.run(commands.next().unwrap().trim());
            printed += &ending.output;
            ending
        };
        assert_accepted(&next());
        let matched = next();
        let refusal = if !matched.status.success() {
            Some(Refusal::Statement)
        } else if unexpected(&matched.output) != Some(Vec::new()) {
            Some(Refusal::Assumptions)
        } else {
            let rechecked = next();
            let names_the_proof = rechecked.output.split_whitespace().any(|name| name.starts_with("answer."));
            (!rechecked.status.success() || names_the_proof).then_some(Refusal::Recheck)
        };
        (refusal, printed)
    }
}

/// The statement that `ab -> ba` terminates on cycles, and the start of an export for it.
fn false_claim() -> (String, String) {
    let mut script = swap("a", "b");
    script.claim = "cycle_terminating rules".to_owned();
    (script.statement(), including(&script.definitions()) + &script.rules)
}

fn assert_forgeries_are_refused(folder: &str, by: &[Refusal]) {
    let Some(compiler) = compiler() else { return };
    let (statement, start) = false_claim();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/forged").join(folder)).unwrap() {
        let file = file.unwrap().path();
        println!("{}", file.display());
        let forged = start.clone() + &fs::read_to_string(file).unwrap();
        let (refusal, printed) = Folder::new(compiler.clone()).follow(&statement, &forged);
        assert!(refusal.is_some_and(|part| by.contains(&part)), "{refusal:?}: {printed}");
    }
}

#[test]
fn a_proof_of_something_else_does_not_match() {
    assert_forgeries_are_refused("statement", &[Refusal::Statement]);
}

#[test]
fn what_a_proof_assumes_is_listed() {
    assert_forgeries_are_refused("assumptions", &[Refusal::Assumptions]);
}

/// A later Coq may list what an earlier one misses.
#[test]
fn a_check_that_was_switched_off_is_made_after_all() {
    assert_forgeries_are_refused("recheck", &[Refusal::Assumptions, Refusal::Recheck]);
}

#[test]
fn changed_definitions_do_not_match() {
    let Some(compiler) = compiler() else { return };
    let (statement, start) = false_claim();
    for (genuine, forged) in [
        ("strict (r i) = false.", "True."),
        ("lhs : word; rhs : word", "rhs : word; lhs : word"),
        ("_b : letter := 2", "_b : letter := 1"),
        ("[_b; _a] true", "[_b; _a] false"),
    ] {
        assert!(start.contains(genuine));
        let answer = start.replace(genuine, forged) + "Axiom answer : cycle_terminating rules.\n";
        let (refusal, printed) = Folder::new(compiler.clone()).follow(&statement, &answer);
        assert_eq!(refusal, Some(Refusal::Statement), "{forged}: {printed}");
    }
}

/// The tests of the command follow the manual for a proof of termination.
#[test]
fn real_proofs_about_rules_and_rings_pass_without_a_warning() {
    let Some(compiler) = compiler() else { return };
    let rings = super::rings::samples().into_iter().map(|sample| Script::for_protocol(&sample).unwrap());
    let ring = rings.min_by_key(|script| script.self_contained().len()).unwrap();
    for script in [swap("a", "b'"), ring] {
        let (refusal, printed) = Folder::new(compiler.clone()).follow(&script.statement(), &script.self_contained());
        assert!(refusal.is_none() && !printed.contains("Warning"), "{refusal:?}: {printed}");
    }
}
