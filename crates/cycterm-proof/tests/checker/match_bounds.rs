use cycterm_proof::Goal;
use serde_json::json;

use crate::{after, assert_rejected, cycles, strings, word};

/// Edges written like `0a1-2`: from 0 with `a` at height 1 to 2.
fn bound(goal: Goal, edges: &str, accepting: Option<&[u32]>) -> String {
    let edge = |text: &str| {
        let digit = |at: usize| text[at..=at].parse::<u32>().unwrap();
        (digit(0), word(&goal, &text[1..2])[0], digit(2), digit(4))
    };
    let edges: Vec<_> = edges.split(' ').map(edge).collect();
    after(&goal, json!({"match-bounds": {"edges": edges, "accepting": accepting}}))
}

#[test]
fn each_redex_needs_a_higher_path() {
    let complete = "0a0-0 0b0-0 0a1-1 1b1-2 2a1-0 2a1-1 2a2-3 3b2-4 4a2-1";
    assert_eq!(bound(cycles("aa -> aba"), complete, None), "");
    for dropped in ["0b0-0", "2a1-1", "4a2-1"] {
        let edges: Vec<_> = complete.split(' ').filter(|edge| *edge != dropped).collect();
        assert_rejected(
            bound(cycles("aa -> aba"), &edges.join(" "), None),
            if dropped == "0b0-0" { "no loop" } else { "as good" },
        );
    }
    assert_rejected(bound(cycles("aa -> aba"), &complete.replace("3b2", "3b0"), None), "as good");
    assert_rejected(bound(cycles("a -> aa"), "0a0-0", None), "as good");
}

#[test]
fn a_tie_keeps_the_rule_and_must_have_no_other_edges() {
    assert_eq!(bound(cycles("aa -> a, ab -> ba"), "0a0-0 0b0-0", None), "a b -> b a");
    assert_rejected(bound(cycles("b -> , a ->= ab"), "0a0-0 0b1-0", None), "as good");
    assert_rejected(bound(cycles("aa -> a, ->= a"), "0a0-0", None), "empty left");
}

#[test]
fn after_an_erased_redex_the_path_must_go_on() {
    assert_eq!(bound(cycles("a -> bc, b ->"), "0a0-0 0b0-0 0c0-0 0b1-1 1c1-0 0c1-0", None), "");
    assert_rejected(bound(cycles("a -> bc, b ->"), "0a0-0 0b0-0 0c0-0 0b1-1 1c1-0", None), "b -> ε");
}

#[test]
fn forward_closures_must_all_be_accepted_and_are_for_plain_strings() {
    let (edges, end) = ("0b0-2 2b0-2 2a0-1", Some(&[1][..]));
    assert_eq!(bound(strings("ab -> ba"), edges, end), "");
    assert_rejected(bound(cycles("ab -> ba"), edges, end), "string mode");
    assert_rejected(bound(strings("ab -> ba, ab ->= ba"), edges, end), "weak rules");
    assert_rejected(bound(strings("ab -> ba"), "0b0-2 2a0-1", end), "forward closures");
    assert_rejected(bound(strings("ab -> ba"), edges, Some(&[])), "forward closures");
    assert_rejected(bound(strings("a -> bc, c ->"), "0b0-2 2c0-1", Some(&[0, 1])), "c -> ε");
}
