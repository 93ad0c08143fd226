//! Doubts about the input, the flags that settle them, and rules for one end of a string.

use serde_json::Value;

use crate::{Folder, IN_VAIN, pdflatex, run};

const DOUBT: &str = "is read as a symbol, not as the empty word";

#[test]
fn a_doubt_stands_beside_the_answer_in_every_format() {
    let folder = Folder::new(&[("p.txt", "aa -> 1")]);
    let text = folder.run(&["prove", "p.txt", "--certificate=p.json"]);
    let lines: Vec<&str> = text.stdout.lines().collect();
    assert!(lines[0] == "YES" && lines[1].starts_with("Warning: line 1, column 7: `1` is read"), "{}", text.stdout);
    assert!(text.stderr.starts_with("warning: p.txt, line 1, column 7") && text.stderr.contains(DOUBT));
    for format in ["--format=text", "--format=html", "--format=json", "--format=latex"] {
        assert!(folder.run(&["render", "p.json", format]).stdout.contains(DOUBT), "{format}");
        let open = folder.run(&["prove", "-e", "aabb -> bbbaaa, c -> 1", IN_VAIN, "--timeout=0.1", format]);
        assert!(open.first_line() == "MAYBE" && open.stdout.contains(DOUBT), "{}", open.stdout);
        folder.run(&["prove", "p.txt", format, "--output=proof.tex"]);
        assert!(folder.read("proof.tex").contains(DOUBT), "{format}");
    }
    pdflatex(&folder, "proof.tex");
    assert!(folder.run(&["check", "p.txt", "p.json"]).stderr.contains(DOUBT));
}

#[test]
fn every_command_takes_the_reading_flags() {
    // With `1` as a symbol these rules terminate. With `1` as the empty word, the second applies anywhere.
    let folder = Folder::new(&[("p.txt", "aa -> b\n1 -> a")]);
    assert_eq!(folder.run(&["prove", "p.txt", "--empty-word=none"]).first_line(), "YES");
    let proved = folder.run(&["prove", "p.txt", "--empty-word=1", "--certificate=p.json"]);
    assert_eq!((proved.first_line(), proved.stderr.as_str()), ("NO", ""));
    assert_eq!(folder.run(&["check", "p.txt", "p.json", "--empty-word=1"]).code, 0);
    assert_eq!(folder.run(&["check", "p.txt", "p.json"]).code, 1);
    assert_eq!(folder.run(&["convert", "p.txt", "--to=plain", "--empty-word=1"]).stdout, "a a -> b\nε -> a\n");
    assert!(!folder.run(&["transform", "phi", "p.txt", "--empty-word=1"]).stdout.contains(" 1 "));
    folder.run(&["batch", "p.txt", "--out=rows.jsonl", "--empty-word=1"]);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("rows.jsonl")).unwrap()["answer"], "NO");
    folder.run(&["batch", "p.txt", "--out=rows.jsonl"]).assert_refused("--empty-word=1");
    folder.run(&["prove", "p.txt", "--input-format=ari"]).assert_refused("expected `(`");
}

#[test]
fn a_rule_for_one_end_applies_only_there() {
    let folder = Folder::new(&[("p.txt", "a |-> ba")]);
    let proved = folder.run(&["prove", "p.txt", "--mode=string", "--certificate=p.json"]);
    assert!(proved.first_line() == "YES" && proved.stdout.contains("end marker"), "{}", proved.stdout);
    assert_eq!(folder.run(&["check", "p.txt", "p.json", "--mode=string"]).code, 0);
    assert!(folder.run(&["render", "p.json"]).stdout.contains("end marker"));
    assert_eq!(folder.run(&["convert", "p.txt", "--to=plain", "--mode=string"]).stdout, "LeftEnd a -> LeftEnd b a\n");
    assert_eq!(folder.run(&["transform", "phi", "p.txt"]).code, 0);
    for (rules, answer) in [("a ->| ba", "NO"), ("a ->| ab", "YES"), ("ab |-> b, b ->= ab", "NO")] {
        assert_eq!(run(&["prove", "-e", rules, "--mode=string"]).first_line(), answer, "{rules}");
    }
    for command in ["prove p.txt", "check p.txt p.json", "convert p.txt --to=srs", "transform split p.txt"] {
        folder.run(&command.split(' ').collect::<Vec<_>>()).assert_refused("left end of a string");
    }
}

#[test]
fn a_kept_certificate_with_remarks_opens_and_they_stay_on_their_lines() {
    let sample = include_str!("samples/remarks.json");
    let folder = Folder::new(&[("p.json", sample), ("q.json", &sample.replace("line 1", r"\nNO\u001b"))]);
    let shown = folder.run(&["render", "p.json"]).stdout;
    assert!(shown.contains(DOUBT) && shown.contains("Note: the new symbol `LeftEnd`"), "{shown}");
    assert!(folder.run(&["render", "q.json"]).stdout.contains("Warning: ?NO?, column"));
}

#[test]
fn pairs_are_rules_only_with_the_flag_that_orients_them() {
    let folder = Folder::new(&[("p.txt", "[('aa', 'a'), ('bb', '')]")]);
    folder.run(&["prove", "p.txt"]).assert_refused("--orient");
    let proved = folder.run(&["prove", "p.txt", "--orient", "--certificate=p.json"]);
    assert_eq!((proved.first_line(), proved.stderr.as_str()), ("YES", ""));
    assert_eq!(folder.run(&["check", "p.txt", "p.json", "--orient"]).code, 0);
    assert_eq!(folder.run(&["convert", "p.txt", "--to=plain", "--orient"]).stdout, "a a -> a\nb b -> ε\n");
    assert_eq!(folder.run(&["transform", "phi", "p.txt", "--orient"]).code, 0);
    folder.run(&["batch", "p.txt", "--out=rows.jsonl", "--orient"]);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("rows.jsonl")).unwrap()["answer"], "YES");
}
