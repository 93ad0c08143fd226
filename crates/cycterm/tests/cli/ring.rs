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
        assert!(html.contains("not covered") && !html.contains("<b>"));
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
fn bad_questions_are_refused() {
    let file = ring("alternation");
    run(&["ring", &file, "--size", "5"]).assert_refused("5 is not among the allowed sizes, 4, 6, 8, ...");
    run(&["ring", &file, "-D", "K=2"]).assert_refused("no constant `K`");
    run(&["ring", &file, "-D", "K"]).assert_refused("such as K=5");
    run(&["ring", "-e", "var x: 0..1\nif y = 0 then x := 1"]).assert_refused("line 2, column 4: unknown name `y`");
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
