//! `report`.

use serde_json::{Value, json};

use crate::{Folder, pdflatex, table};

const SAMPLE: &str = include_str!("samples/version-1.jsonl");

/// A file of results with these answers, whose rows differ from a stored one by `fields`.
fn results(answers: &[(&str, &str)], fields: Value) -> String {
    let row = |&(problem, answer): &(&str, &str)| {
        let mut row: Value = serde_json::from_str(SAMPLE.lines().nth(1).unwrap()).unwrap();
        (row["problem"], row["answer"]) = (problem.into(), answer.into());
        row.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        format!("{row}\n")
    };
    answers.iter().map(row).collect()
}

fn strategy(name: &str) -> Value {
    json!({"options": [format!("--strategy={name}")]})
}

#[track_caller]
fn assert_lines(stdout: &str, expected: &[&str]) {
    let lines = table(stdout);
    expected.iter().for_each(|line| assert!(lines.iter().any(|own| own == line), "no {line:?} in\n{stdout}"));
}

fn two_strategies() -> Folder {
    Folder::new(&[
        (
            "one.jsonl",
            &results(&[("f/a", "YES"), ("f/b", "NO"), ("f/c", "MAYBE"), ("g/d", "ERROR")], strategy("split")),
        ),
        (
            "two.jsonl",
            &results(
                &[("f/a", "MAYBE"), ("f/b", "NO"), ("f/c", "YES"), ("g/d", "MAYBE"), ("g/e", "NO")],
                strategy("shift"),
            ),
        ),
    ])
}

#[test]
fn version_1_is_read_and_a_conflict_fails() {
    let flipped = SAMPLE.replace("\"NO\"", "\"YES\"");
    let later = SAMPLE.replace(":1,", ":2,");
    let folder = Folder::new(&[("<old>.jsonl", SAMPLE), ("new.jsonl", &flipped), ("later.jsonl", &later)]);
    let alone = folder.run(&["report", "<old>.jsonl", "--html", "r.html", "--plot", "r.svg"]);
    assert_eq!((alone.code, table(&alone.stdout)[1].as_str()), (0, "<old> 4 1 1 1 1 0 2"));
    assert!(alone.stdout.contains("bad.srs in <old>: bad.srs, line 1"));
    assert!(alone.stderr.contains("no proof of no.txt is linked"));
    assert!(["r.html", "r.svg"].iter().all(|name| folder.read(name).contains("&lt;old&gt;: 2")));
    let both = folder.run(&["report", "<old>.jsonl", "new.jsonl"]);
    assert_eq!(both.code, 1);
    assert_lines(&both.stdout, &["CONFLICT for no.txt: NO in <old>, but YES in new", "any 4 1 0 1 2 0 0"]);
    folder.write("joined.jsonl", &format!("{SAMPLE}{flipped}"));
    assert_eq!(folder.run(&["report", "joined.jsonl"]).code, 1);
    folder.run(&["report", "later.jsonl"]).assert_refused("format version 2");
    folder.run(&["report", "--csv", "joined.jsonl", "new.jsonl"]).assert_refused("not overwritten");
}

#[test]
fn tables_by_strategy_and_family_with_gains_and_losses() {
    let folder = two_strategies();
    let run = folder.run(&["report", "one.jsonl", "two.jsonl", "--csv", "t.csv", "--problems-csv", "p.csv"]);
    assert_eq!(table(&run.stdout)[1..4], ["one 4 1 1 1 1 0 1", "two 5 1 2 2 0 0 2", "any 5 2 2 1 0 0 3"]);
    assert_lines(&run.stdout, &["two shift cycle 0.2 s - 0.1.0", "f any 3 2 1 0 0 0", "g one 1 0 0 0 1 0"]);
    assert_lines(&run.stdout, &["two 4 1 1", "two gained f/c MAYBE YES", "two lost f/a YES MAYBE"]);
    assert_lines(&folder.read("t.csv"), &["one,split,cycle,total,4,1,1,1,1,0", "any,any,cycle,g,2,0,1,1,0,0"]);
    assert_lines(&folder.read("p.csv"), &["f/a,f,two,shift,cycle,MAYBE,false,0.21333,120792,,lost,false,"]);

    folder.write("both.jsonl", &(folder.read("one.jsonl") + &folder.read("two.jsonl")));
    assert_lines(&folder.run(&["report", "both.jsonl"]).stdout, &["both (shift) 5 1 2 2 0 0 2"]);
    assert_lines(&folder.run(&["report", "one.jsonl", "--within", "0.2"]).stdout, &["one 4 0 0 3 1 0 0"]);
}

#[test]
fn a_yes_on_strings_or_an_unchecked_one_is_not_taken_for_more() {
    let folder = Folder::new(&[
        ("cycles.jsonl", &results(&[("a", "MAYBE"), ("b", "MAYBE"), ("c", "NO"), ("d", "MAYBE")], json!({}))),
        ("strings.jsonl", &results(&[("a", "YES"), ("b", "NO"), ("c", "YES")], json!({"mode": "string"}))),
        ("word.jsonl", &results(&[("c", "NO"), ("d", "YES")], json!({"unchecked": true}))),
    ]);
    let run = folder.run(&["report", "cycles.jsonl", "strings.jsonl", "word.jsonl"]);
    assert_eq!(run.code, 0);
    assert_lines(&run.stdout, &["any 4 1 2 1 0 1 2", "strings 3 1 1", "word gained d MAYBE YES (unchecked)"]);
}

#[test]
fn runs_from_other_places_are_told_apart_and_can_be_matched() {
    let folder = Folder::new(&[
        ("x/r.jsonl", &results(&[("/home/tpdb/plain/f/a", "YES"), ("/home/tpdb/relative/f/a", "NO")], json!({}))),
        ("y/r.jsonl", &results(&[("plain/f/a", "NO")], json!({}))),
    ]);
    let apart = folder.run(&["report", "x", "y"]);
    assert!(apart.code == 0 && apart.stderr.contains("--strip"));
    let matched = folder.run(&["report", "x", "y", "--strip", "/home/tpdb"]);
    assert_lines(&matched.stdout, &["CONFLICT for plain/f/a: YES in x/r, but NO in y/r", "relative/f x/r 1 0 1 0 0 0"]);
    folder
        .run(&["report", "x", "--strip", "/home/tpdb/plain", "--strip", "/home/tpdb/relative"])
        .assert_refused("one name");
}

#[test]
fn shards_are_merged_and_answers_lead_to_their_proofs() {
    let folder = Folder::new(&[("set/1.txt", "aa -> a"), ("set/2.txt", "ab -> ba"), ("set/3.txt", "bb -> b")]);
    for index in 1..=3 {
        let (out, shard) = (format!("part-{index}.jsonl"), format!("{index}/3"));
        folder.run(&["batch", "set", "--out", &out, "--shard", &shard, "--certificates", "kept"]);
    }
    assert!(folder.run(&["report", "part-1.jsonl", "part-3.jsonl"]).stderr.contains("it has 2 of 3 problems"));
    folder.write("kept/set/3.txt.json", &folder.read("kept/set/1.txt.json"));
    folder.write("elsewhere/.keep", "");
    let run =
        crate::finish(folder.command(&["report", "..", "--html", "a #1.html"]).current_dir(folder.path("elsewhere")));
    assert_eq!(table(&run.stdout)[1..3], ["part 3 2 1 0 0 0 3", ""]);
    assert!(run.stderr.contains("3.txt.json has been replaced"), "{}", run.stderr);
    let page = folder.read("elsewhere/a #1.html");
    assert!(page.contains("<a href=\"a%20%231-proofs/2.html\">NO, ") && page.matches("<a ").count() == 2);
    assert!(folder.read("elsewhere/a #1-proofs/2.html").contains("do not terminate on cycles"));
}

#[test]
fn shards_keep_to_their_batch_also_after_a_retry() {
    let shard = |index: usize, timeout: f64| {
        results(
            &[(&index.to_string(), "MAYBE")],
            json!({"shard": format!("{index}/2"), "batch_size": 2, "timeout": timeout}),
        )
    };
    let folder = Folder::new(&[
        ("half/2-of-2.jsonl", &shard(2, 1.0)),
        ("whole/1-of-2.jsonl", &shard(1, 1.0)),
        ("whole/2-of-2.jsonl", &shard(2, 9.0)),
        ("host/r.jsonl", &shard(1, 1.0)),
        ("other/r.jsonl", &shard(2, 1.0)),
    ]);
    let run = folder.run(&["report", "half", "whole"]);
    assert_lines(&run.stdout, &["half 1 0 0 1 0 0 0", "whole 2 0 0 2 0 0 0"]);
    assert_eq!(run.stderr, "warning: half is unfinished: it has 1 of 2 problems\n");
    assert_lines(&folder.run(&["report", "host/r.jsonl", "other/r.jsonl"]).stdout, &["r 2 0 0 2 0 0 0"]);
    assert_eq!(folder.run(&["report", "host/r.jsonl"]).stderr, "");
}

#[test]
fn names_stay_text_in_each_format() {
    let name = "=1+1,\"<script>&_%/x";
    let folder = two_strategies();
    folder.write("@$.jsonl", &results(&[(name, "YES")], strategy("\\input")));
    folder.run(&[
        "report",
        "one.jsonl",
        "two.jsonl",
        "@$.jsonl",
        "--html",
        "r.html",
        "--latex",
        "r.tex",
        "--csv",
        "r.csv",
    ]);
    assert_lines(&folder.read("r.csv"), &["'@$,\\input,cycle,\"'=1+1,\"\"<script>&_%\",1,1,0,0,0,0"]);
    assert!(!folder.read("r.html").split_once("<body>").unwrap().1.contains("<script"));
    assert!(
        folder.read("r.tex").contains("any & 6 & 3 & 2 & 1 & 0 & 0 & 4") && !folder.read("r.tex").contains("\\input")
    );
    pdflatex(&folder, "r.tex");
}

#[test]
fn the_optional_fields_of_version_1_are_read() {
    let folder = Folder::new(&[
        ("2-of-2.jsonl", include_str!("samples/version-1-shard.jsonl")),
        ("proofs/set/yes.txt.json", "{}"),
    ]);
    let run = folder.run(&["report", "2-of-2.jsonl", "--html", "r.html"]);
    assert_lines(&run.stdout, &["shards default cycle 60 s 1 of 2 0.1.0 --memory=2048"]);
    assert!(run.stderr.contains("1 of 2 problems") && run.stderr.contains("has been replaced"), "{}", run.stderr);
}
