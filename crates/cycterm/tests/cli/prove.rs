//! `prove`, `check`, `convert` and `transform`.

use std::io::Write;
use std::process::Stdio;

use crate::{Folder, IN_VAIN, OPEN, example, run};

#[test]
fn the_papers_examples_come_out_as_it_says_and_their_certificates_check() {
    let folder = Folder::new(&[]);
    let terminating = ["aa-aba", "aaa-ababa", "binary-counter", "phi-r1", "phi-r2"].map(|name| (name, "YES"));
    for (name, answer) in
        terminating.into_iter().chain(["swap", "killer", "philosophers", "relative"].map(|name| (name, "NO")))
    {
        let file = example(&format!("{name}.txt"));
        let proved = folder.run(&["prove", &file, "--certificate", "proof.json", "--timeout", "300"]);
        assert_eq!((proved.code, proved.first_line(), proved.stderr.as_str()), (0, answer, ""), "{name}");
        let checked = folder.run(&["check", &file, "proof.json"]);
        assert_eq!((checked.code, checked.stdout), (0, format!("VALID: {answer} in cycle mode\n")));
    }
}

#[test]
fn a_string_proof_does_not_pass_for_cycles() {
    let folder = Folder::new(&[]);
    for name in ["swap.txt", "killer.txt", "relative.txt"] {
        let file = example(name);
        assert_eq!(
            folder
                .run(&["prove", &file, "--mode", "string", "--certificate", "p.json", "--timeout", "900"])
                .first_line(),
            "YES"
        );
        assert_eq!(folder.run(&["check", &file, "p.json", "--mode", "string"]).code, 0);
        assert_eq!(folder.run(&["check", &file, "p.json"]).code, 1);
        folder.write("forged.json", &folder.read("p.json").replace("\"mode\":\"string\"", "\"mode\":\"cycle\""));
        let forged = folder.run(&["check", &file, "forged.json"]);
        assert!(forged.code == 1 && forged.stdout.starts_with("INVALID: step"), "{}", forged.stdout);
    }
}

#[test]
fn check_tells_other_problems_from_unreadable_files() {
    let folder = Folder::new(&[("a.txt", "aa -> a"), ("b.txt", "aa -> aa"), ("torn.json", "{\"version\":1,")]);
    folder.write("p.json", &folder.run(&["prove", "a.txt", "--format", "json"]).stdout);
    assert_eq!(folder.run(&["check", "a.txt", "p.json"]).code, 0);
    assert_eq!(folder.run(&["check", "b.txt", "p.json"]).code, 1);
    folder.run(&["check", "a.txt", "torn.json"]).assert_refused("not a certificate");
    folder.run(&["check", "a.txt", "missing.json"]).assert_refused("missing.json");
}

#[test]
fn text_proofs_show_matrices_and_redexes() {
    let shows = |rules: &str, strategy: &str, part: &str| {
        let stdout = run(&["prove", "-e", rules, "--strategy", strategy]).stdout;
        assert!(stdout.contains(part), "{stdout}");
    };
    shows("aa -> a", "tropical", "These rules decrease every finite entry");
    shows("aa -> a", "tropical", "a = [ ");
    shows("ab -> ba", "loop", "[‹a b›]   by a b -> b a\n    -> [b a]");
    for transformation in ["split", "shift", "rotate"] {
        shows("ab -> ba", transformation, "this loop stands for:\n\n       [");
    }
}

#[test]
fn maybe_lists_the_rules_and_what_was_tried() {
    let maybe = run(&["prove", "-e", OPEN, IN_VAIN, "--timeout", "0.3", "--certificate", "p.json"]);
    assert_eq!((maybe.code, maybe.first_line()), (0, "MAYBE"));
    assert!(maybe.stdout.contains("a a b b -> b b b a a a") && maybe.stdout.contains("ran out of time"));
    assert!(maybe.stderr.contains("p.json is not written"));
}

#[test]
fn bad_input_and_usage_exit_2_with_nothing_on_standard_output() {
    run(&["prove", "-e", "a -> b\nba"]).assert_refused("line 2, column 1");
    run(&["prove", "missing.srs"]).assert_refused("cannot read missing.srs");
    run(&["prove"]).assert_refused("required");
    run(&["prove", "-e", "a ->", "--timeout", "-1"]).assert_refused("positive");
    run(&["prove", "-e", "a ->", "--timeout", "nan"]).assert_refused("positive");
    run(&["prove", "-e", "a ->", "--jobs", "0"]).assert_refused("--jobs");
    run(&["prove", "-e", "a ->", "--strategy", "magic"]).assert_refused("match-bounds");
    run(&["prove", "-e", "a ->", "--strategy", "split", "--mode", "string"]).assert_refused("string mode");
    run(&["prove", "-e", "a ->", "--certificate", "no/such/folder.json"]).assert_refused("cannot write");
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new(&[]);
    let mut child = folder
        .command(&["prove", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"aa -> aba").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn convert_and_transform_write_what_prove_reads() {
    let folder = Folder::new(&[("in.txt", "B E -> W L, W L -> E B")]);
    for format in ["srs", "trs", "ari", "xml", "plain"] {
        folder.write("same", &folder.run(&["convert", "in.txt", "--to", format]).stdout);
        assert_eq!(folder.run(&["convert", "same", "--to", "plain"]).stdout, "B E -> W L\nW L -> E B\n");
        folder.write("split", &folder.run(&["transform", "split", "in.txt", "--relative", "--to", format]).stdout);
        assert_eq!(folder.run(&["prove", "split", "--mode", "string"]).first_line(), "NO");
    }
    assert!(run(&["transform", "phi", "-e", "a -> b"]).stdout.contains("a L -> b R"));
    assert!(run(&["convert", "-e", "a| -> b", "--to", "ari"]).stderr.contains("`|` is not legal"));
}

#[cfg(unix)]
#[test]
fn a_certificate_that_does_not_fit_leaves_the_old_file_and_the_answer() {
    let folder = Folder::new(&[("c.json", "old"), ("long.txt", &format!("{} -> b", "ab".repeat(2000)))]);
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" prove long.txt --certificate c.json";
    let mut shell = std::process::Command::new("sh");
    let run = crate::finish(shell.args(["-c", script, crate::CYCTERM]).current_dir(folder.path("")));
    assert!(run.code == 2 && run.first_line() == "YES" && run.stderr.contains("cannot write c.json"), "{}", run.stderr);
    assert_eq!((folder.read("c.json").as_str(), folder.path("").read_dir().unwrap().count()), ("old", 2));
}
