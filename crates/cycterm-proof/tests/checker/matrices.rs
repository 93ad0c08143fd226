use cycterm_proof::Goal;
use serde_json::{Value, json};

use crate::{after, assert_rejected, cycles, strings};

/// Matrices written like `a: 1 0 / 0 -, b: ...`, where `-` is infinite.
fn step(goal: &Goal, domain: &str, measure: &str, text: &str) -> Value {
    let entries = |row: &str| row.split_whitespace().map(|entry| entry.parse::<u64>().ok()).collect::<Vec<_>>();
    let matrix = |part: &str| {
        let (name, rows) = part.split_once(':').unwrap();
        (goal.problem.alphabet.get(name.trim()).unwrap(), rows.split('/').map(entries).collect::<Vec<_>>())
    };
    let matrices: Vec<_> = text.split(',').map(matrix).collect();
    json!({"matrices": {"domain": domain, "measure": measure, "dimension": matrices[0].1.len(), "matrices": matrices}})
}

fn trace(rules: &str, domain: &str, text: &str) -> String {
    after(&cycles(rules), step(&cycles(rules), domain, "trace", text))
}

#[test]
fn the_six_interpretations_of_the_paper_are_accepted() {
    assert_eq!(trace("aa -> aba", "natural", "a: 1 1 / 1 0, b: 1 0 / 0 0"), "");
    assert_eq!(trace("aa -> aba", "tropical", "a: 1 - / 0 1, b: 0 0 / 1 1"), "");
    assert_eq!(trace("aa -> aba", "arctic", "a: 0 1 / 0 1, b: 0 - / - -"), "");
    let counter = "0 P -> 1 P, 1 P -> c P, 0 c -> 1 0, 1 c -> c 0";
    let tropical = "P: 0 - / 0 -, 0: 2 2 / 0 0, 1: 2 1 / - 0, c: 1 0 / - 0";
    assert_eq!(trace(&format!("{counter}, P 0 -> P 1 0 0"), "tropical", tropical), counter);
    let natural = "P: 1 0 / 2 0, 0: 1 2 / 0 2, 1: 1 1 / 0 2, c: 1 0 / 0 2";
    assert_eq!(trace(counter, "natural", natural), "0 c -> 1 0, 1 c -> c 0");
    let phi =
        "R E -> L E, a L -> L a', b L -> L b', c L -> L c', R a' -> a R, R b' -> b R, R c' -> c R, a b L -> b a a R";
    let natural = "R: 1 2 / 1 0, E: 2 0 / 0 0, L: 1 2 / 1 0, a: 1 0 / 0 1, a': 1 0 / 0 1, \
                   b: 1 2 / 0 1, b': 1 0 / 1 1, c: 3 0 / 0 1, c': 1 0 / 1 3";
    assert_eq!(trace(&format!("{phi}, c b L -> b b c R"), "natural", natural), phi);
}

#[test]
fn weak_rules_must_not_increase_and_can_be_removed() {
    assert_rejected(trace("a -> b, b ->= a", "tropical", "a: 1, b: 0"), "increases");
    assert_eq!(trace("a -> a, b ->= a", "tropical", "a: 0, b: 1"), "a -> a");
    assert_rejected(trace("a -> , ->= a", "natural", "a: 2"), "increases");
}

#[test]
fn the_top_left_entry_must_not_be_the_zero() {
    // The cycle [a c] loops, and c would absorb the increase.
    assert_rejected(trace("a -> b, bc ->= ac", "natural", "a: 2, b: 1, c: 0"), "top-left");
    assert_rejected(trace("a -> b, bc ->= ac", "tropical", "a: 1, b: 0, c: -"), "top-left");
    assert_rejected(trace("a -> b, bc ->= ac", "arctic", "a: 1, b: 0, c: -"), "top-left");
}

#[test]
fn a_decrease_in_too_few_entries_removes_nothing() {
    assert_rejected(trace("a -> b", "tropical", "a: 1 - / - 0, b: 0 - / - 0"), "removes no rule");
    assert_rejected(trace("a -> b", "arctic", "a: 1 - / - 5, b: 0 - / - 5"), "removes no rule");
    assert_rejected(trace("ab -> ba", "natural", "a: 2 0 / 0 1, b: 1 1 / 0 1"), "removes no rule");
    assert_rejected(trace("a -> b", "natural", "a: 2 0 / 0 0, b: 1 1 / 0 0"), "increases");
    assert_rejected(trace("a -> b", "natural", "a: 3 0 / 0 1, b: 1 0 / 1 1"), "increases");
}

#[test]
fn the_corner_is_for_natural_matrices_on_strings() {
    let corner = |goal: Goal, domain, text| after(&goal, step(&goal, domain, "corner", text));
    let swap = "a: 2 0 / 0 1, b: 1 1 / 0 1";
    assert_eq!(corner(strings("ab -> ba"), "natural", swap), "");
    assert_rejected(corner(cycles("ab -> ba"), "natural", swap), "string mode");
    assert_rejected(corner(strings("ab -> ba"), "arctic", swap), "natural");
    assert_rejected(
        corner(strings("a -> b, bc ->= ac"), "natural", "a: 1 1 / 0 1, b: 1 0 / 0 1, c: 1 0 / 0 0"),
        "bottom-right",
    );
}

#[test]
fn malformed_matrices_are_rejected() {
    assert_rejected(trace("a -> b", "natural", "a: 2"), "b has no matrix");
    assert_rejected(trace("a -> b", "natural", "a: 2, b: 1, b: 1"), "two matrices");
    assert_rejected(trace("a -> b", "natural", "a: -, b: 1"), "infinite");
    assert_rejected(trace("a -> b", "natural", "a: 2 0 / 0 1, b: 1 0 0 / 1"), "not 2 by 2");
}

#[test]
fn large_entries_do_not_wrap_round() {
    let (half, most) = (1_u64 << 63, u64::MAX);
    assert_rejected(trace("a -> aaa", "natural", &format!("a: {half}")), "increases");
    assert_rejected(trace("a -> aa", "tropical", &format!("a: {most}")), "increases");
    assert_rejected(trace("a -> aa", "arctic", &format!("a: {half}")), "increases");
}
