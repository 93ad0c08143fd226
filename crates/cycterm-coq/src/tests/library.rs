//! The library: it proves a sample of each rule, and assumes nothing of its own.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::sceptic::Folder;
use super::{assert_accepted, cases, compiler, coq, run_with, samples};
use crate::assumptions::{AXIOMS, unexpected};
use crate::library::{FILES, Theory};
use crate::script::including;
use crate::{PROOF_RULES, Script};

/// Words with which a file could assume something, or switch off a check of the kernel.
const FORBIDDEN: [&str; 17] = [
    "Admitted",
    "Admit",
    "admit",
    "give_up",
    "Axiom",
    "Axioms",
    "Parameter",
    "Parameters",
    "Conjecture",
    "Conjectures",
    "Primitive",
    "Register",
    "Declare",
    "Checking",
    "bypass_check",
    "UIP",
    "Load",
];

pub(super) fn scripts() -> Vec<Script> {
    let protocols = super::rings::samples().into_iter().map(|sample| Script::for_protocol(&sample));
    samples().iter().map(Script::new).chain(protocols).map(Result::unwrap).collect()
}

#[test]
fn each_proof_rule_has_a_sample() {
    let used: BTreeSet<_> = samples().iter().flat_map(|sample| sample.full_proof().rules_used()).collect();
    assert_eq!(used, PROOF_RULES.iter().copied().collect());
}

#[test]
fn no_file_has_a_command_that_assumes_something() {
    for (name, text) in FILES {
        let words: BTreeSet<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        assert!(FORBIDDEN.iter().all(|word| !words.contains(word)), "{name}.v");
    }
}

#[test]
fn coq_confirms_each_sample_with_the_compiled_library() {
    let Some(coq) = coq() else { return };
    let scripts = scripts();
    assert_accepted(&run_with(&coq, &scripts, &cases(scripts.iter().map(Script::body))));
}

/// This builds all of the library afresh, in the form that `--format coq` writes.
#[test]
fn the_whole_library_in_one_file_proves_each_sample_from_the_allowed_axioms_without_a_warning() {
    let Some(compiler) = compiler() else { return };
    let scripts = scripts();
    let answers: Vec<String> = (0..scripts.len()).map(|index| format!("Case{index}.answer")).collect();
    let text = format!(
        "{}{}Definition answers := ({}).\nPrint Assumptions answers.\n",
        including(&Theory::with_imports(FILES.iter().map(|&(name, text)| Theory { name, text }))),
        cases(scripts.iter().map(Script::body)),
        answers.join(", ")
    );
    let ending = Folder::new(compiler).compile("whole.v", &text);
    assert_accepted(&ending);
    assert!(!ending.output.contains("Warning"), "{}", ending.output);
    assert!(AXIOMS.iter().all(|axiom| ending.output.contains(axiom)), "{}", ending.output);
    assert_eq!(unexpected(&ending.output), Some(Vec::new()));
}

#[test]
fn answers_are_stated_with_the_folder_of_definitions_alone() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("theories/Definitions");
    for theory in scripts().iter().flat_map(Script::definitions) {
        assert!(folder.join(theory.name).with_extension("v").exists(), "{}", theory.name);
    }
}

#[test]
fn the_map_names_each_folder() {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("theories");
    let map = fs::read_to_string(library.join("README.md")).unwrap();
    for folder in fs::read_dir(library).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_dir()) {
        let name = folder.file_name().into_string().unwrap();
        assert!(map.contains(&format!("[{name}]({name})")), "{name}");
    }
}
