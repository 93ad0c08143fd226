//! `--format coq`, `--certified` and `--coq`. Without Coq, scripts/test.sh says what was left out.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{CYCTERM, Folder, IN_VAIN, OPEN, Run, eventually, finish, signal, table};

const PROBLEMS: [(&str, &str); 2] = [("in/swap.txt", "ab -> ba"), ("in/shrink.txt", "ab -> b")];
const CHECK: [&str; 4] = ["check", "in/swap.txt", "swap.json", "--coq"];
const ACCEPT: &str = "echo Constant Cycterm.Answer.answer; echo Closed under the global context";
const REJECT: &str = "echo 'Error: Unable to unify.'; exit 1";

fn has_coq() -> bool {
    Command::new("coqc").arg("-where").output().is_ok()
}

fn with_certificate() -> Folder {
    let folder = Folder::new(&PROBLEMS);
    assert_eq!(folder.run(&["prove", "in/swap.txt", "--certificate=swap.json"]).first_line(), "NO");
    folder
}

/// A command that finds a `coqc` which compiles anything, and runs the shell's `verdict` on a theorem.
fn with_mock(folder: &Folder, verdict: &str, arguments: &[&str]) -> Command {
    let script = format!(
        "#!/bin/sh\nfor last; do :; done\ncase $last in\n-*) echo 8.16.1 ;;\nAnswer.v) {verdict} ;;\n*) echo >\"${{last}}o\" ;;\nesac\n"
    );
    // A file that this process has just written may be too busy to run, so a child writes it.
    folder.write("mock/text", &script);
    assert!(Command::new("cp").args(["text", "coqc"]).current_dir(folder.path("mock")).status().unwrap().success());
    std::fs::set_permissions(folder.path("mock/coqc"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = folder.command(arguments);
    command.env("PATH", format!("{}:/usr/bin:/bin", folder.path("mock").display()));
    command.env("XDG_CACHE_HOME", folder.path("cache"));
    command
}

fn mocked(folder: &Folder, verdict: &str, arguments: &[&str]) -> Run {
    finish(&mut with_mock(folder, verdict, arguments))
}

fn verdicts(folder: &Folder, file: &str) -> Vec<Value> {
    let verdict = |line| serde_json::from_str::<Value>(line).unwrap()["coq"]["verdict"].clone();
    folder.read(file).lines().map(verdict).collect()
}

#[test]
fn coq_confirms_both_answers_in_a_check_and_in_a_batch() {
    if !has_coq() {
        return;
    }
    let folder = with_certificate();
    let run = folder.run(&CHECK);
    assert!(run.code == 0 && run.stdout.starts_with("VALID: NO in cycle mode, confirmed by Coq "), "{}", run.stderr);
    let run =
        folder.run(&["batch", "in", "--out=r.jsonl", "--coq", "--certified", "--disguise=1", "--strategy=loop,tiling"]);
    assert_eq!((run.code, verdicts(&folder, "r.jsonl")), (0, vec!["confirmed".into(); 2]), "{}", run.stdout);
}

#[test]
fn the_file_stands_alone_and_fails_for_rules_with_the_other_answer() {
    let folder = Folder::new(&[]);
    let run = folder.run(&["prove", "-e", "ab -> ba", "--format=coq", "-o", "swap.v", "--certificate=swap.json"]);
    assert_eq!((run.code, run.stdout.as_str(), run.stderr.as_str()), (0, "NO\n", ""));
    let text = folder.read("swap.v");
    assert_eq!(folder.run(&["render", "swap.json", "--format=coq"]).stdout, text);
    assert!(folder.run(&["render", "swap.json", "--format=coq", "-o", "a-b.v"]).stderr.contains("rename a-b.v"));
    if !has_coq() {
        return;
    }
    let coqc = |file| finish(Command::new("coqc").arg(file).current_dir(folder.path("")));
    let run = coqc("swap.v");
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    folder.write("edited.v", &text.replace("[Rule [_a; _b] [_b; _a] true]", "[Rule [_a; _b] [_b] true]"));
    let run = coqc("edited.v");
    assert!(run.code == 1 && run.stderr.contains("= true"), "{}", run.stderr);
}

/// The tests of cycterm-coq try the commands in the statement on forged files.
#[test]
fn the_recipe_in_the_manual_is_that_of_the_statement_and_works() {
    let manual = include_str!("../../../../docs/coq.md");
    let (_, recipe) = manual.split_once("## A recipe for a sceptic").unwrap();
    let mut blocks = recipe.split("```sh\n").skip(1).map(|block| block.split_once("```").unwrap().0);
    let (writing, checking) = (blocks.next().unwrap(), blocks.next().unwrap());
    let folder = Folder::new(&[]);
    let run = |line: &str| {
        let script = format!("cycterm() {{ \"$0\" \"$@\"; }}; {line}");
        let run = finish(Command::new("sh").args(["-c", &script, CYCTERM]).current_dir(folder.path("")));
        assert_eq!(run.code, 0, "{line}: {}", run.stderr);
        run.stdout + &run.stderr
    };
    writing.lines().for_each(|line| drop(run(line)));
    let statement = folder.read("statement.v");
    assert!(statement.contains(&checking.lines().map(|line| format!("     {line}\n")).collect::<String>()));
    assert!(statement.contains("Parameter answer : cycle_terminating rules.") && statement.lines().count() < 100);
    if !has_coq() {
        return;
    }
    let printed: Vec<String> = checking.lines().map(run).collect();
    assert!(printed.iter().all(|text| !text.contains("Warning")), "{printed:?}");
    let stated = include_str!("../../../../docs/trust.md");
    let is_stated = |name: &str| stated.contains(&format!("| `{name}` |")) || name.starts_with("PrimInt63.");
    let entries = printed[1].strip_prefix("Axioms:\n").unwrap().lines().filter(|line| !line.starts_with(' '));
    assert!(entries.map(|line| line.split(' ').next().unwrap()).all(is_stated), "{}", printed[1]);
    assert!(!printed[2].split_whitespace().any(|name| name.starts_with("answer.")), "{}", printed[2]);
}

#[test]
fn coq_confirms_both_answers_about_a_protocol() {
    let colours = "var x: 0..2\nif left.x = x then x := (x + 1) % 3\nlegitimate: no x = left.x";
    let least = "var x: 0..2\nif left.x < x then x := left.x\nlegitimate: all x = left.x";
    let folder = Folder::new(&[("in/colours.ring", colours), ("in/least.ring", least)]);
    let found =
        folder.run(&["ring", "in/least.ring", "--certified", "--format=coq", "-o", "yes.v", "--certificate=yes.json"]);
    assert_eq!((found.code, found.first_line()), (0, "YES"), "{}", found.stderr);
    assert_eq!(folder.run(&["render", "yes.json", "--format=coq"]).stdout, folder.read("yes.v"));
    assert!(folder.read("yes.v").contains("Theorem answer : Stabilisation.stabilises protocol."));
    assert_eq!(folder.run(&["ring", "in/colours.ring", "--certificate=no.json"]).first_line(), "NO");
    let check = ["check", "in/colours.ring", "no.json", "--coq"];
    assert_eq!(mocked(&folder, REJECT, &check).code, 1);
    if !has_coq() {
        return;
    }
    let run = folder.run(&check);
    assert!(run.stdout.starts_with("VALID: NO, fails at size 4, confirmed by Coq "), "{}{}", run.stdout, run.stderr);
    let run = folder.run(&["batch", "in", "--out=r.jsonl", "--coq", "--certified"]);
    assert_eq!((run.code, verdicts(&folder, "r.jsonl")), (0, vec!["confirmed".into(); 2]), "{}", run.stdout);
}

#[test]
fn the_file_says_how_the_problem_was_read() {
    let run = crate::run(&["prove", "-e", "a |-> aa", "--mode=string", "--format=coq"]);
    let is_note = |line: &str| line.starts_with("(* Note: ") && line.contains("LeftEnd");
    assert!(run.first_line() == "NO" && run.stdout.lines().any(is_note), "{}", run.stderr);
}

#[test]
fn there_is_no_file_without_a_proof() {
    let folder = Folder::new(&[]);
    let run = folder.run(&["prove", "-e", OPEN, IN_VAIN, "--timeout=0.1", "--format=coq", "-o", "open.v"]);
    assert_eq!((run.code, run.stdout.as_str(), folder.path("open.v").exists()), (0, "MAYBE\n", false));
    for flag in ["--format=coq", "--certified"] {
        folder.run(&["prove", "-e", OPEN, flag, "--backend=true {}"]).assert_refused("--backend");
    }
}

#[test]
fn only_an_accepted_theorem_exits_with_0() {
    let folder = with_certificate();
    let run = mocked(&folder, ACCEPT, &CHECK);
    assert!(run.code == 0 && run.stderr.contains("compiling the Coq library"), "{}", run.stderr);
    assert_eq!(mocked(&folder, ACCEPT, &CHECK).stderr, "");
    assert_eq!(mocked(&folder, ACCEPT, &["check", "in/shrink.txt", "swap.json", "--coq"]).code, 1);
    let run = mocked(&folder, REJECT, &CHECK);
    assert_eq!((run.code, run.first_line()), (1, "INVALID: Coq rejects the proof: Unable to unify."));
    let proved = "echo Constant Cycterm.Answer.answer";
    mocked(&folder, proved, &CHECK).assert_refused("does not list");
    mocked(&folder, &format!("{proved}; echo Axioms:; echo cheat : False"), &CHECK).assert_refused("cheat : False");
    mocked(&folder, "true", &CHECK).assert_refused("without having proved");
    mocked(&folder, "echo 'Error: Out of memory.'; exit 1", &CHECK).assert_refused("did not finish");
    mocked(&folder, "kill -9 $$", &CHECK).assert_refused("did not finish");
    mocked(&folder, "exec sleep 600", &[&CHECK[..], &["--coq-timeout=0.1"]].concat()).assert_refused("--coq-timeout");
    for arguments in [&CHECK, &["batch", "in", "--out=r.jsonl", "--coq"]] {
        finish(folder.command(arguments).env("PATH", folder.path("in"))).assert_refused("apt-get install coq");
    }
}

#[test]
fn a_step_that_the_library_lacks_is_named() {
    let folder = Folder::new(&PROBLEMS);
    folder.run(&[
        "prove",
        "in/swap.txt",
        "--strategy=split",
        "--backend=sh -c 'echo NO' {}",
        "--certificate=swap.json",
    ]);
    let run = mocked(&folder, ACCEPT, &CHECK);
    assert_eq!((run.code, run.first_line()), (4, "UNSUPPORTED: the Coq library lacks the proof rule `external`"));
    let run = folder.run(&["render", "swap.json", "--format=coq"]);
    assert!(run.code == 4 && run.stdout.is_empty() && run.stderr.contains("`external`"), "{}", run.stderr);
}

#[test]
fn a_signal_ends_coq_too() {
    ends_coq("TERM", Some(130));
    ends_coq("KILL", None);
}

fn ends_coq(name: &str, code: Option<i32>) {
    let folder = with_certificate();
    let mut command =
        with_mock(&folder, "echo $$ >\"$TMPDIR/new\"; mv \"$TMPDIR/new\" \"$TMPDIR/pid\"; exec sleep 600", &CHECK);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    eventually(|| folder.path("pid").exists());
    signal(name, &child.id().to_string());
    assert_eq!(child.wait().unwrap().code(), code);
    let is_alive = || finish(Command::new("sh").args(["-c", "kill -0 \"$0\"", folder.read("pid").trim()])).code == 0;
    eventually(|| !is_alive());
}

#[test]
fn a_batch_gives_coq_the_proofs_that_it_has_kept_and_a_report_counts_them() {
    let folder = Folder::new(&PROBLEMS);
    let batch = ["batch", "in", "--out=r.jsonl", "--certificates=kept", "--certified", "--coq", "--retry-errors"];
    assert!(!folder.run(&batch[..5]).stdout.contains("Coq"));
    assert!(!folder.run(&["report", "r.jsonl"]).stdout.contains("confirmed"));

    let run = mocked(&folder, &format!("if grep -q '~ cycle' Answer.v; then {REJECT}; fi; {ACCEPT}"), &batch[..6]);
    assert_eq!((run.code, verdicts(&folder, "r.jsonl")), (1, vec!["confirmed".into(), "rejected".into()]));
    let run = folder.run(&["report", "r.jsonl", "--csv=counts.csv", "--problems-csv=all.csv"]);
    let lines = table(&run.stdout);
    for line in ["r 2 1 1 0 0 0 1 2", "confirmed 1", "rejected 1"] {
        assert!(lines.iter().any(|found| found == line), "{line} in {}", run.stdout);
    }
    assert!(run.code == 1 && run.stdout.contains("Not confirmed for in/swap.txt: Coq rejects"));
    assert!(folder.read("counts.csv").contains("unchecked,confirmed\nr,default,cycle,total,2,1,1,0,0,0,1\n"));
    assert!(folder.read("all.csv").contains(",rejected,"));

    assert_eq!(mocked(&folder, ACCEPT, &batch[..6]).code, 1);
    assert_eq!((mocked(&folder, ACCEPT, &batch).code, verdicts(&folder, "r.jsonl")), (0, vec!["confirmed".into(); 2]));

    folder.run(&["batch", "in", "--out=bare.jsonl"]);
    mocked(&folder, ACCEPT, &["batch", "in", "--out=bare.jsonl", "--coq"]).assert_refused("without --certificates");
    let script = folder.run(&["submit", "in", "--out=far", "--shards=1", "--dry-run", "--coq", "--certified"]).stdout;
    assert!(script.contains(" --coq ") && script.contains(" --certified "), "{script}");
}
