//! The library: it proves a sample of each rule, and assumes nothing of its own.

use std::collections::BTreeSet;

use super::{assert_accepted, cases, coq, run_with, samples};
use crate::job::Job;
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
/// Classical logic and choice.
const AXIOMS: [&str; 2] = ["Classical_Prop.classic", "IndefiniteDescription.constructive_indefinite_description"];
/// The modules of primitive integers and arrays.
const PRIMITIVES: [&str; 3] = ["PrimInt63.", "Uint63.", "PArray."];

fn scripts() -> Vec<Script> {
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
fn the_whole_library_in_one_file_proves_each_sample_from_the_allowed_axioms() {
    let Some(_) = coq() else { return };
    let scripts = scripts();
    let answers: Vec<String> = (0..scripts.len()).map(|index| format!("Case{index}.answer")).collect();
    let text = format!(
        "{}{}Definition answers := ({}).\nPrint Assumptions answers.\n",
        including(&Theory::with_imports(FILES.iter().map(|&(name, text)| Theory { name, text }))),
        cases(scripts.iter().map(Script::body)),
        answers.join(", ")
    );
    let ending = Job::start("Whole", &text, [].into_iter()).unwrap().wait(&|| false).unwrap();
    assert_accepted(&ending);

    // Each assumption starts a line with its name, and its type goes on in indented lines.
    let (_, list) = ending.output.split_once("Axioms:\n").unwrap();
    let names: Vec<&str> =
        list.lines().filter_map(|line| line.split(' ').next().filter(|name| !name.is_empty())).collect();
    assert!(names.contains(&AXIOMS[0]), "{list}");
    for name in names {
        assert!(AXIOMS.contains(&name) || PRIMITIVES.iter().any(|module| name.starts_with(module)), "{name} in {list}");
    }
}
