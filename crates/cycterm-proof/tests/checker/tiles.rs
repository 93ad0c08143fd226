use cycterm_proof::Goal;
use serde_json::json;

use crate::{after, assert_rejected, circulating, cycles, strings, word};

fn weigh(goal: Goal, scope: &str, width: usize, weights: &[(&str, u32)]) -> String {
    let weights: Vec<_> = weights.iter().map(|(tile, weight)| (word(&goal, tile), weight.to_string())).collect();
    after(&goal, json!({"tile-weights": {"tiling": {"width": width, "scope": scope}, "weights": weights}}))
}

#[test]
fn weights_must_fall_in_every_context() {
    assert_eq!(weigh(cycles("aa -> aba"), "all", 2, &[("aa", 1)]), "");
    assert_eq!(weigh(cycles("aa -> a, ab -> ba"), "all", 1, &[("a", 1)]), "a b -> b a");
    assert_rejected(weigh(cycles("ab -> ba"), "all", 2, &[("ab", 1)]), "gain");
    assert_rejected(weigh(cycles("aa -> ab"), "all", 2, &[("aa", 1), ("bb", 2)]), "gain");
    assert_rejected(weigh(cycles("aa -> ba"), "all", 2, &[("aa", 1), ("bb", 2)]), "gain");
    assert_rejected(weigh(cycles("a -> b"), "all", 2, &[("aa", 1)]), "removes no rule");
}

#[test]
fn short_and_empty_sides_join_their_contexts() {
    assert_rejected(weigh(cycles("aa -> aba, b ->="), "all", 2, &[("aa", 1)]), "b ->= ε can gain");
    assert_rejected(weigh(cycles("aa -> aba, ->= a"), "all", 2, &[("aa", 1)]), "ε ->= a can gain");
    assert_rejected(weigh(cycles("aaa -> aaba, b ->= a"), "all", 3, &[("aaa", 1)]), "gain");
    assert_eq!(weigh(cycles("aa -> aba, ->= b"), "all", 2, &[("aa", 1)]), "");
    assert_rejected(weigh(cycles("->"), "all", 2, &[]), "no letter");
}

#[test]
fn malformed_weights_are_rejected() {
    assert_rejected(weigh(cycles("aa -> a"), "all", 2, &[("a", 1)]), "not for a tile");
    assert_rejected(weigh(cycles("aa -> a"), "all", 1, &[("a", 1), ("a", 2)]), "two weights");
    assert_rejected(weigh(cycles("aa -> a"), "all", 0, &[]), "at least 1");
    assert_rejected(weigh(cycles("ab -> a"), "all", usize::MAX, &[]), "too much work");
    let negative = json!({"tile-weights": {"tiling": {"width": 1, "scope": "all"}, "weights": [[[0], "-1"]]}});
    assert!(serde_json::from_value::<cycterm_proof::Step>(negative).is_err());
}

#[test]
fn tiles_of_closures_are_for_strings() {
    let rules = "ab -> ac, ca -> cb";
    assert_eq!(weigh(strings("ba -> a, cb -> c"), "forward-closures", 2, &[]), "");
    assert_eq!(weigh(strings("ba -> a, cb ->= c"), "overlap-closures", 2, &[]), "");
    assert_rejected(weigh(cycles(rules), "forward-closures", 2, &[]), "string mode");
    assert_rejected(weigh(cycles(rules), "overlap-closures", 2, &[]), "string mode");
    assert_rejected(weigh(strings(rules), "overlap-closures", 1, &[]), "at least 2");
    // `a b c` loops, but no forward closure has the factor `a b`.
    assert_rejected(weigh(strings("ab -> a, c ->= bc"), "forward-closures", 2, &[]), "weak rules");
    assert_rejected(weigh(strings("ab -> a, c ->= bc"), "overlap-closures", 2, &[]), "removes no rule");
    // The loops need closures that are extended on the right, and on both sides at once.
    assert_rejected(weigh(strings("ab -> c, cd -> abd"), "forward-closures", 3, &[]), "removes no rule");
    assert_rejected(weigh(strings("axc -> ayc, y ->= x"), "overlap-closures", 3, &[]), "removes no rule");
    assert_rejected(weigh(strings("a -> aa"), "forward-closures", 2, &[("<a", 1), ("a>", 1)]), "removes no rule");
}

#[test]
fn recurrent_tiles_are_for_circulating_derivations() {
    assert_eq!(weigh(circulating("aE -> bE, bE -> aE"), "recurrent", 1, &[]), "");
    assert_rejected(weigh(cycles("aE -> bE, bE -> aE"), "recurrent", 1, &[]), "circulating");
    for rules in ["ab -> ba", "ab -> bba", "ab -> c, c -> ba", "ab -> , ->= ba", "aa -> bc, bb -> ac, cc -> ab"] {
        for width in 1..=5 {
            assert_rejected(weigh(circulating(rules), "recurrent", width, &[]), "removes no rule");
        }
    }
}

#[test]
fn tiling_gives_each_rule_in_each_context() {
    let tiled = |goal: Goal, scope| after(&goal, json!({"tiling": {"width": 2, "scope": scope}}));
    assert_eq!(
        tiled(cycles("a -> b"), "all"),
        "a·a a·a -> a·b b·a, a·a a·b -> a·b b·b, b·a a·a -> b·b b·a, b·a a·b -> b·b b·b"
    );
    assert_eq!(tiled(cycles("a -> , aa ->= a"), "all"), "a·a a·a -> a·a, a·a a·a a·a ->= a·a a·a");
    assert_eq!(tiled(strings("a -> a"), "forward-closures"), "◁·a a·▷ -> ◁·a a·▷");
}

#[test]
fn a_rule_with_an_empty_side_keeps_each_context_that_it_has() {
    // No closure has a `c`, but `b` is one, so the second rule is still needed.
    assert_eq!(weigh(strings("c -> b, b ->"), "forward-closures", 2, &[]), "b -> ε");
}

#[test]
fn a_weight_has_at_most_600_bits() {
    let weighed = |weight: String| {
        let step = json!({"tile-weights": {"tiling": {"width": 1, "scope": "all"}, "weights": [[[0], weight]]}});
        after(&cycles("aa -> a"), step)
    };
    assert_eq!(weighed("9".repeat(180)), "");
    assert_rejected(weighed("9".repeat(181)), "too large");
}
