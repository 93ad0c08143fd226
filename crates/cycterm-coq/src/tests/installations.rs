//! Ways in which Coq is installed, played by shell scripts.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use super::statements::swap;
use crate::installation::Compiler;
use crate::{Coq, CoqError};

const ACCEPT: &str = "echo Constant Cycterm.Answer.answer; echo Closed under the global context";
const NO_LIBRARY: &str = "echo 'Error: Cannot find a physical path bound to logical path List'; exit 1";

/// Puts a program into `folder` that answers as Coq does, and runs the shell's `case` arms on the name of a file.
fn install(folder: &Path, name: &str, arms: &str) {
    let subcommand = if name == "rocq" { "[ \"$1\" = compile ] || exit 3" } else { "[ \"$1\" != compile ] || exit 3" };
    let text = format!(
        "#!/bin/sh\n{subcommand}\nfor last; do :; done\ncase $last in\n-where) dirname \"$0\" ;;\n-*) echo 9.2 5.4.1 ;;\n\
         {arms}\nAnswer.v) {ACCEPT} ;;\n*) echo >\"${{last}}o\" ;;\nesac\n"
    );
    // A file that this process has just written may be too busy to run, so a child writes it.
    let write = "printf %s \"$1\" >\"$0\" && chmod +x \"$0\"";
    assert!(Command::new("sh").args(["-c", write]).arg(folder.join(name)).arg(text).status().unwrap().success());
}

fn coq_in(folder: &Path) -> Coq {
    Coq::of(Compiler::among([folder.to_owned()]).unwrap()).unwrap().with_cache(folder.join("cache"))
}

#[test]
fn either_name_will_do_and_the_first_folder_wins() {
    let [empty, old, new] = [(); 3].map(|()| tempfile::tempdir().unwrap());
    fs::write(empty.path().join("rocq"), "not a program").unwrap();
    install(old.path(), "coqc", "");
    install(new.path(), "rocq", "");
    for (first, second, name) in [(&old, &new, "coqc"), (&new, &old, "rocq")] {
        let found = Compiler::among([&empty, first, second].map(|folder| folder.path().to_owned())).unwrap();
        assert_eq!(found.program, first.path().join(name));
        coq_in(first.path()).confirm(&swap("a", "b"), || false).unwrap();
    }
    assert!(Compiler::among([empty.path().to_owned()]).is_none());
}

#[test]
fn foreign_folders_are_not_searched() {
    let command = Compiler { program: "rocq".into(), arguments: &[] }.command();
    let removed = command.get_envs().filter(|(_, value)| value.is_none()).map(|(name, _)| name);
    assert_eq!(removed.collect::<Vec<_>>(), ["COQPATH", "ROCQPATH"]);
}

#[test]
fn a_fault_of_the_installation_is_no_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let confirm = |arms: &str| {
        install(folder.path(), "rocq", arms);
        coq_in(folder.path()).confirm(&swap("a", "b"), || false)
    };
    let is_unusable = |result| matches!(result, Err(CoqError::Unusable(cause)) if cause.contains("logical path List"));
    assert!(is_unusable(confirm(&format!("*) {NO_LIBRARY} ;;"))));
    // With the library in the cache, the proof is the first thing to fail.
    confirm("").unwrap();
    assert!(is_unusable(confirm(&format!("*) {NO_LIBRARY} ;;"))));
    let late = confirm("Answer.v) echo Constant Cycterm.Answer.answer; echo Error: Cannot open List.vo; exit 1 ;;");
    assert!(matches!(late, Err(CoqError::Unfinished(_))));
    assert!(matches!(confirm("Answer.v) echo Error: Unable to unify; exit 1 ;;"), Err(CoqError::Rejected(_))));
}

#[test]
fn any_change_of_the_standard_library_has_the_library_compiled_again() {
    let folder = tempfile::tempdir().unwrap();
    install(folder.path(), "rocq", "");
    let compiles = || {
        let is_announced = std::cell::Cell::new(false);
        coq_in(folder.path()).library_for(&swap("a", "b"), || false, |_| is_announced.set(true)).unwrap();
        is_announced.get()
    };
    assert_eq!([compiles(), compiles()], [true, false]);
    for file in ["theories/Init/Logic.vo", "user-contrib/Stdlib/Lists/List.vo"].map(|file| folder.path().join(file)) {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        // Some package managers give all files the same time.
        for content in ["one build", "another build"] {
            fs::write(&file, content).unwrap();
            File::options().write(true).open(&file).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
            assert_eq!([compiles(), compiles()], [true, false]);
        }
        fs::write(&file, "another BUILD").unwrap();
        assert!(compiles());
    }
}
