//! Proofs in each format.

use crate::{Folder, pdflatex, run};

/// Between them these use every step, reduction and witness.
const CERTIFICATES: &str = concat!(
    include_str!("../../../cycterm-proof/tests/checker/samples/version-1.jsonl"),
    include_str!("../../../cycterm-proof/tests/checker/samples/version-2.jsonl"),
    include_str!("../../../cycterm-proof/tests/checker/samples/version-3.jsonl"),
);
const HOSTILE: [&str; 8] = ["<script>", "&", "$", "_", "\\input", "α", "}%^^", "漢"];

/// Each sample, with hostile names for its symbols.
fn hostile_certificates() -> impl Iterator<Item = String> {
    CERTIFICATES.lines().enumerate().map(|(offset, line)| {
        let mut certificate: serde_json::Value = serde_json::from_str(line).unwrap();
        for (index, name) in certificate["symbols"].as_array_mut().unwrap().iter_mut().enumerate() {
            *name = HOSTILE[(offset + index) % HOSTILE.len()].into();
        }
        certificate.to_string()
    })
}

fn rendered(certificate: &str, format: &str) -> String {
    let run = Folder::new(&[("c.json", certificate)]).run(&["render", "c.json", "--format", format]);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    run.stdout
}

#[test]
fn a_short_proof_with_its_bound() {
    let expected = "These rules terminate on cycles:\n\n    a a -> a b a\n\n\
        Step 1: weights of tiles of width 2\n-----------------------------------\n\n\
        A cycle weighs the sum of its factors of length 2. Those not listed weigh 0:\n\n    a a: 1\n\n\
        No rule gains weight in any context. These rules always lose weight, and are removed:\n\n    a a -> a b a\n\n\
        No strict rule remains.\n\nThe number of steps from a cycle of n letters is at most linear in n.\n";
    // Which proof a search finds depends on a race, so the exact text is that of a stored one.
    assert_eq!(rendered(CERTIFICATES.lines().next().unwrap(), "text"), expected);
}

#[test]
fn a_stored_certificate_is_checked_and_shown_again() {
    let folder = Folder::new(&[]);
    for format in ["text", "html", "latex", "json"] {
        assert_eq!(
            folder
                .run(&["prove", "-e", "ab -> bba", "--format", format, "-o", "proof", "--certificate", "c.json"])
                .stdout,
            "NO\n"
        );
        assert_eq!(rendered(&folder.read("c.json"), format), folder.read("proof"));
    }
    folder.write("forged.json", &folder.read("c.json").replace("[1,1,0]", "[1]"));
    let forged = folder.run(&["render", "forged.json"]);
    assert!(forged.code == 1 && forged.stdout.is_empty() && forged.stderr.starts_with("INVALID"));
}

#[test]
fn every_kind_of_proof_keeps_its_symbols_as_text() {
    for certificate in hostile_certificates() {
        let [text, html, latex] = ["text", "html", "latex"].map(|format| rendered(&certificate, format));
        let body = html.split_once("<body>").unwrap().1;
        assert!(!body.contains("<script") && !body.contains("& ") && !html.contains("http"));
        assert_eq!(body.contains("&lt;script&gt;"), text.contains("<script>"));
        assert!(!latex.contains("\\input") && !latex.contains("^^") && latex.is_ascii());
        for output in [&text, &html, &latex] {
            assert_eq!(output.contains("UNCHECKED"), certificate.contains("\"external\""));
        }
    }
}

#[test]
fn the_bodies_of_all_kinds_of_proof_compile_with_amsmath_alone() {
    let body = |latex: String| latex[latex.find("% From here").unwrap()..latex.find("% The end").unwrap()].to_owned();
    let bodies: String = hostile_certificates().map(|certificate| body(rendered(&certificate, "latex"))).collect();
    let pasted =
        format!("\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{bodies}\\end{{document}}");
    let maybe =
        run(&["prove", "-e", "ab -> ba", "--strategy", "match-bounds", "--format", "latex", "--timeout", "0.1"]).stdout;
    let folder = Folder::new(&[("pasted.tex", &pasted), ("whole.tex", maybe.strip_prefix("MAYBE\n").unwrap())]);
    pdflatex(&folder, "pasted.tex");
    pdflatex(&folder, "whole.tex");
}

#[test]
fn a_long_list_of_rules_is_summarised_unless_all_are_asked_for() {
    let rules: String = (1..=50).map(|n| format!("b{} -> {0}b\n", "a".repeat(n))).collect();
    let listed = |flags: &[&str]| {
        let proof = run(&[&["prove", "-e", &rules, "--mode", "string"], flags].concat()).stdout;
        (proof.matches(" -> ").count(), proof.contains("42 more rules, which --all-rules lists"))
    };
    assert_eq!([listed(&[]), listed(&["--all-rules"])], [(8, true), (50, false)]);
}
