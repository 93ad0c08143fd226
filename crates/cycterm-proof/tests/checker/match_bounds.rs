use cycterm_proof::Goal;
use serde_json::json;

use crate::{after, assert_rejected, cycles, strings, word};

fn bound(goal: Goal, edges: &str, accepting: Option<&[u32]>) -> String {
    after_automaton("match-bounds", goal, edges, accepting)
}

fn capped(goal: Goal, edges: &str, accepting: Option<&[u32]>) -> String {
    after_automaton("capped-match-bounds", goal, edges, accepting)
}

/// Edges written like `0a1-2`: from 0 with `a` at height 1 to 2.
fn after_automaton(step: &str, goal: Goal, edges: &str, accepting: Option<&[u32]>) -> String {
    let edge = |text: &str| {
        let digit = |at: usize| text[at..=at].parse::<u32>().unwrap();
        (digit(0), word(&goal, &text[1..2])[0], digit(2), digit(4))
    };
    let edges: Vec<_> = edges.split(' ').map(edge).collect();
    after(&goal, json!({step: {"edges": edges, "accepting": accepting}}))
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

#[test]
fn a_rule_with_a_redex_at_the_ceiling_stays() {
    let (rules, edges) = ("a -> b, c -> cc", "0a0-0 0b1-0 0c1-0");
    assert_eq!(capped(cycles(rules), edges, None), "c -> c c");
    assert_rejected(bound(cycles(rules), edges, None), "as good");
    assert_rejected(capped(cycles("a -> aa"), "0a0-0", None), "removes no rule");
    assert_rejected(capped(cycles("a -> aa"), "0a0-0 0a1-0", None), "removes no rule");
    // The redex from 0 to 0 is below the ceiling, and the one from 1 to 1 is not.
    assert_rejected(capped(cycles("a -> b"), "0a0-0 0b1-0 1a1-1 1b1-1", None), "removes no rule");
    // The same for an erased redex, without which these rules would terminate.
    assert_rejected(capped(cycles("a ->, b ->= ba"), "0a1-0 0b1-0", None), "removes no rule");
    assert_eq!(capped(cycles("a ->, b -> bb"), "0a0-0 0b1-0", None), "b -> b b");
}

#[test]
fn only_the_greatest_height_goes_uncounted() {
    assert_rejected(capped(cycles("a -> b, c -> cc"), "0a0-0 0b2-0 0c1-0", None), "c -> c c");
    // A path at the ceiling may not come down again.
    assert_rejected(capped(cycles("a -> b, b ->= a"), "0a0-0 0b1-0", None), "b ->= a");
    // A tie at the lowest height may not hide further edges below the ceiling.
    assert_rejected(capped(cycles("b -> c, a ->= ab"), "0a0-0 0b1-0 0c2-0", None), "a ->= a b");
}

#[test]
fn a_ceiling_spares_no_path() {
    assert_rejected(capped(cycles("a -> b, c -> cc"), "0a0-0 0b1-0 0c1-0 0c1-1 1c1-2 3c1-4", None), "c -> c c");
    assert_rejected(capped(cycles("a -> b, c -> cc"), "0a0-0 0b1-0", None), "no loop");
    assert_rejected(capped(cycles("a ->, b -> bb"), "0a0-0 0b1-0 1a1-0", None), "a -> ε");
    assert_rejected(capped(cycles("a -> b, ->= b"), "0a0-0 0b1-0", None), "empty left");
}

#[test]
fn a_rule_with_no_redex_in_a_forward_closure_is_removed() {
    // In a closure, each `b` has an even number of letters before it.
    let (rules, edges, ends) = ("bb ->, bcc -> ccbcb", "0b0-1 0c0-1 1c0-0", Some(&[0, 1][..]));
    assert_eq!(capped(strings(rules), edges, ends), "b c c -> c c b c b");
    assert_rejected(capped(strings(rules), &format!("{edges} 1b0-0"), ends), "removes no rule");
    assert_rejected(capped(strings(rules), edges, Some(&[0])), "forward closures");
    assert_rejected(capped(strings(rules), edges, Some(&[1])), "forward closures");
    assert_rejected(capped(strings("bb ->, bcc -> ccbcbc"), edges, ends), "as good");
    assert_rejected(capped(strings(rules), edges, None), "no loop");
    assert_rejected(capped(cycles(rules), edges, ends), "string mode");
    assert_rejected(capped(strings("bb ->, bcc ->= ccbcb"), edges, ends), "weak rules");
}
