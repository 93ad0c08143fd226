//! Ring protocols: `ring`, and `check`, `render`, `batch` and `report` on them.

use super::*;

const COPY: &str = r#"{"states": ["<b>", "\\x$"], "sizes": {"from": 3, "step": 1},
    "moves": [{"lhs": ["<b>", "\\x$"], "rhs": ["<b>", "<b>"]}, {"lhs": ["\\x$", "<b>"], "rhs": ["\\x$", "\\x$"]}],
    "admissible": [], "legitimate": [{"factors": [["<b>", "\\x$"]], "least": 0, "most": 0}]}"#;

fn ring(name: &str) -> String {
    example(&format!("rings/{name}.ring"))
}

#[test]
fn a_fault_comes_with_its_least_size_and_its_run_in_the_users_terms() {
    let (folder, file) = (Folder::new(&[]), ring("dijkstra-k-state"));
    let found = folder.run(&["ring", &file, "-D", "K=3", "--certificate", "c.json"]);
    assert!(found.stdout.starts_with("NO\nFails at size 5: livelock\n"), "{}", found.stdout);
    for part in ["by line 7: other: if left.S != S then S := left.S", "`exactly one enabled`", "No smaller size fails"]
    {
        assert!(found.stdout.contains(part), "{part} in {}", found.stdout);
    }
    assert_eq!(folder.run(&["check", &file, "c.json", "-D", "K=3"]).stdout, "VALID: NO, fails at size 5: livelock\n");
    let other = folder.run(&["check", &file, "c.json"]);
    assert!(other.code == 1 && other.stdout.contains("it was made with -D K=3"), "{}", other.stdout);
    assert_eq!(format!("NO\n{}", folder.run(&["render", "c.json"]).stdout), found.stdout);
}

#[test]
fn one_size_gives_the_most_moves_and_its_certificate_claims_no_more() {
    let (folder, file) = (Folder::new(&[]), ring("dijkstra-k-state"));
    let found = folder.run(&["ring", &file, "--size", "4", "--certificate", "c.json"]);
    assert!(found.stdout.starts_with("YES\nMost moves to a legitimate ring: 13\n"), "{}", found.stdout);
    assert_eq!(folder.run(&["check", &file, "c.json"]).stdout, "VALID: YES at size 4 only\n");
    folder.write("all.json", &folder.read("c.json").replace(r#""size":4"#, r#""size":null"#));
    assert_eq!(folder.run(&["check", &file, "all.json"]).code, 1);
}

#[test]
fn both_answers_render_in_every_format_and_names_stay_text() {
    let folder = Folder::new(&[("copy.json", COPY)]);
    for (file, answer) in [("copy.json".to_owned(), "NO"), (ring("matching"), "YES")] {
        assert_eq!(folder.run(&["ring", &file, "--certificate", "c.json"]).first_line(), answer);
        assert_eq!(folder.run(&["render", "c.json", "--format", "json"]).stdout, folder.read("c.json"));
        let html = folder.run(&["render", "c.json", "--format", "html"]).stdout;
        assert!(html.contains("scheduler central, fairness none") && !html.contains("<b>"));
        assert_eq!(folder.run(&["render", "c.json", "--format", "latex", "-o", "c.tex"]).code, 0);
        pdflatex(&folder, "c.tex");
    }
    assert_eq!(folder.run(&["check", "copy.json", "c.json"]).code, 1);
    assert_eq!(folder.run(&["check", &example("swap.txt"), "c.json"]).code, 1);
}

#[test]
fn maybe_says_what_is_settled() {
    let open = run(&["ring", &ring("dijkstra-k-state"), "-D", "K=40", "--timeout", "1"]);
    assert!(open.stdout.starts_with("MAYBE\nNo ") && open.stdout.contains("ran out of time"), "{}", open.stdout);
}

#[test]
fn flags_override_the_question_of_the_text_and_a_certificate_is_for_one_question() {
    let (folder, file) = (Folder::new(&[]), ring("herman"));
    assert_eq!(folder.run(&["ring", &file, "--size=5"]).first_line(), "YES");
    let unfair = folder.run(&["ring", &file, "--fairness=none", "--certificate=c.json"]).stdout;
    assert!(unfair.starts_with("NO\nFails at size 3: livelock\n"), "{unfair}");
    assert_eq!(
        folder.run(&["check", &file, "c.json", "--fairness=none"]).stdout,
        "VALID: NO, fails at size 3: livelock (scheduler synchronous, fairness none)\n"
    );
    let other = folder.run(&["check", &file, "c.json"]);
    assert!(other.code == 1 && other.stdout.contains("--scheduler synchronous --fairness none"), "{}", other.stdout);
}

#[test]
fn a_text_with_n_and_no_last_size_is_decided_one_size_at_a_time() {
    let text = std::fs::read_to_string(ring("dijkstra-n-state")).unwrap().replace("sizes 3..6", "");
    let folder = Folder::new(&[("n.ring", &text)]);
    folder.run(&["ring", "n.ring"]).assert_refused("write `sizes 3..7`, or use `--size`");
    assert_eq!(folder.run(&["ring", "n.ring", "--size=4", "--certificate=c.json"]).first_line(), "YES");
    assert!(folder.run(&["check", "n.ring", "c.json"]).stdout.starts_with("VALID: YES at size 4 only"));
}

#[test]
fn a_warning_stands_under_the_answer_wherever_that_is_shown() {
    const WARNING: &str = "every ring is legitimate";
    let folder = Folder::new(&[("e.ring", "var x: bool \n legitimate: no enabled")]);
    let found = folder.run(&["ring", "e.ring", "--certificate=c.json"]).stdout;
    assert!(found.starts_with(&format!("YES\nWarning: {WARNING}")), "{found}");
    assert!(folder.run(&["ring", "e.ring", "-o", "proof.txt"]).stdout.contains(WARNING));
    assert!(folder.run(&["check", "e.ring", "c.json"]).stdout.contains(WARNING));
    for format in ["text", "html", "latex"] {
        assert!(folder.run(&["render", "c.json", "--format", format]).stdout.contains(WARNING), "{format}");
    }
    for format in ["json", "coq"] {
        assert!(folder.run(&["render", "c.json", "--format", format]).stderr.contains(WARNING), "{format}");
    }
    assert!(folder.run(&["batch", "e.ring", "--out=r.jsonl"]).stdout.contains(WARNING));
    assert!(folder.read("r.jsonl").contains(WARNING));
}

#[test]
fn bad_questions_are_refused() {
    let file = ring("alternation");
    run(&["ring", &file, "--size", "5"]).assert_refused("5 is not among the allowed sizes, 4, 6, 8, ...");
    run(&["ring", &file, "-D", "K=2"]).assert_refused("no constant `K`");
    run(&["ring", &file, "-D", "K"]).assert_refused("such as K=5");
    run(&["ring", "-e", "var x: 0..1\nif y = 0 then x := 1"]).assert_refused("line 2, column 4: unknown name `y`");
    run(&["ring", &file, "--scheduler", "fair"]).assert_refused("central, distributed, synchronous");
    run(&["ring", &ring("random-walk"), "--scheduler", "distributed"]).assert_refused("writes to a neighbour");
    run(&["prove", &file]).assert_refused("use `cycterm ring`");
    run(&["ring", &example("swap.txt")]).assert_refused("use `cycterm prove`");
}

#[test]
fn batch_and_report_take_protocols_beside_rules() {
    let agreement = std::fs::read_to_string(ring("agreement")).unwrap();
    let files = [
        ("p/copy.json", COPY),
        ("p/least.ring", &agreement),
        ("p/bad.ring", "var"),
        ("p/swap.txt", "ab -> ba"),
        ("p/other.json", "{}"),
    ];
    let folder = Folder::new(&files);
    assert_eq!(folder.run(&["batch", "p", "--out", "r.jsonl", "--certificates", "c"]).code, 0);
    let rows: Vec<serde_json::Value> =
        folder.read("r.jsonl").lines().map(|row| serde_json::from_str(row).unwrap()).collect();
    let answers: Vec<_> =
        rows.iter().map(|row| (row["problem"].as_str().unwrap(), row["answer"].as_str().unwrap())).collect();
    assert_eq!(
        answers,
        [("p/bad.ring", "ERROR"), ("p/copy.json", "NO"), ("p/least.ring", "YES"), ("p/swap.txt", "NO")]
    );
    assert_eq!(rows[1]["techniques"][0], "livelock at size 3");
    let report = folder.run(&["report", "r.jsonl", "--html", "r.html"]);
    assert_eq!((report.code, report.stderr.as_str()), (0, ""));
    assert!(folder.read("r-proofs/1.html").contains("Fails at size 3: livelock"));
}

#[test]
fn a_batch_keeps_to_one_question_and_answers_to_two_are_no_conflict() {
    let colouring = std::fs::read_to_string(ring("colouring")).unwrap();
    let folder = Folder::new(&[("p/colouring.ring", &colouring), ("p/swap.txt", "ab -> ba")]);
    assert_eq!(folder.run(&["batch", "p", "--out=central.jsonl"]).code, 0);
    assert_eq!(folder.run(&["batch", "p", "--out=all.jsonl", "--scheduler=synchronous"]).code, 0);
    let row = |file, line| serde_json::from_str::<serde_json::Value>(folder.read(file).lines().nth(line).unwrap());
    let [central, all, rules] = [row("central.jsonl", 0), row("all.jsonl", 0), row("all.jsonl", 1)].map(Result::unwrap);
    assert_eq!([&central["answer"], &all["answer"], &rules["answer"]], ["YES", "NO", "NO"]);
    assert_eq!([&central["question"]["scheduler"], &all["question"]["scheduler"]], ["central", "synchronous"]);
    folder.run(&["batch", "p", "--out=all.jsonl"]).assert_refused("--scheduler=synchronous");
    let report = folder.run(&["report", "central.jsonl", "all.jsonl"]);
    assert!(report.code == 0 && !report.stdout.contains("CONFLICT"), "{}", report.stdout);
    let script = folder.run(&["submit", "p", "--out=o", "--shards=1", "--dry-run", "--fairness=weak"]).stdout;
    assert!(script.contains("--fairness=weak"), "{script}");
}
