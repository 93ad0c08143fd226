//! Shortlex, weighted and wreath product orders. Letters are numbered as the first rule, `abc ->= abc`, has them.

use cycterm_reference::words;
use serde_json::{Value, json};

use crate::{after, assert_rejected, circulating, cycles, strings};

const NONE_LEFT: &str = "";

fn ordered(rules: &str, from: &str, levels: &Value) -> String {
    after(&strings(&format!("abc ->= abc, {rules}")), json!({"order": {"from": from, "levels": levels}}))
}

#[test]
fn shortlex_goes_by_length_and_then_by_one_end() {
    let levels = json!([[[0, 1], [1, 1], [2, 1]]]);
    assert_eq!(ordered("ba -> ab, aaa -> cc, acb -> abc, a ->", "left", &levels), NONE_LEFT);
    assert_eq!(ordered("ab -> ba, aaa -> cc", "right", &levels), NONE_LEFT);
    for (rules, from) in [("ab -> ba", "left"), ("ba -> ab", "right"), ("c -> aa", "left"), ("b -> a, a ->= b", "left")]
    {
        assert_rejected(ordered(rules, from, &levels), "increases");
    }
    assert_rejected(ordered("ab -> ab", "left", &levels), "removes no rule");
    assert_eq!(ordered("ab -> ab, b -> a", "left", &levels), "a b c ->= a b c, a b -> a b");
}

#[test]
fn weight_comes_before_rank_and_length_does_not_count() {
    let levels = json!([[[0, 2], [1, 1], [2, 1]]]);
    assert_eq!(ordered("a -> c, bb -> a, aa -> ccc", "left", &levels), NONE_LEFT);
    for rules in ["a -> bb", "c -> a", "cc -> ab"] {
        assert_rejected(ordered(rules, "left", &levels), "increases");
    }
}

#[test]
fn a_weight_is_positive_and_does_not_overflow() {
    // With a weightless b, the letters alone would let this loop decrease.
    assert_rejected(ordered("c -> bc", "left", &json!([[[0, 1], [1, 0], [2, 1]]])), "not positive");
    assert_rejected(ordered("a -> aab", "left", &json!([[[0, 1_u64 << 63], [1, 1]]])), "increases");
}

#[test]
fn each_letter_has_at_most_one_place() {
    assert_rejected(ordered("b -> a", "left", &json!([[[0, 1], [1, 1]], [[0, 1]]])), "two ranks");
    assert_rejected(ordered("b -> a", "left", &json!([[[0, 1], [1, 1], [3, 1]]])), "unknown symbol");
    assert_eq!(ordered("b -> acc, c -> cc", "left", &json!([[[0, 1], [1, 1]]])), "a b c ->= a b c, c -> c c");
}

#[test]
fn a_level_is_compared_whole_before_the_pieces_between_its_letters() {
    let levels = json!([[[0, 1]], [[1, 1], [2, 1]]]);
    assert_eq!(ordered("cb -> aabc, ab -> baa, bb -> acaa, bab -> bbaaa", "left", &levels), NONE_LEFT);
    for rules in ["aabc -> cb", "baa -> ab", "c -> bb", "ab -> aab", "ab -> aba", "ab -> baab"] {
        assert_rejected(ordered(rules, "left", &levels), "increases");
    }
}

#[test]
fn orders_are_for_strings() {
    let swap = json!({"order": {"from": "left", "levels": [[[1, 1], [0, 1]]]}});
    assert_eq!(after(&strings("ab -> ba"), swap.clone()), NONE_LEFT);
    assert_rejected(after(&cycles("ab -> ba"), swap.clone()), "string mode");
    assert_rejected(after(&circulating("ab -> ba"), swap), "string mode");
}

/// Numbers that rise with a word in the order with these levels, the highest first. A letter may
/// stand several times in its level, and that is its weight.
fn key(word: &str, levels: &[&str]) -> Vec<usize> {
    let Some((top, lower)) = levels.split_first() else { return Vec::new() };
    let weight = word.chars().map(|a| top.matches(a).count()).sum();
    let pieces = word.split(|a| top.contains(a)).flat_map(|piece| key(piece, lower));
    [weight].into_iter().chain(word.chars().filter_map(|a| top.find(a))).chain(pieces).collect()
}

#[test]
fn each_order_is_that_of_its_definition() {
    let (all, mut rng) = (words("abc", 5), fastrand::Rng::with_seed(4));
    for levels in [&["bca"][..], &["bbacc"], &["b", "a", "c"], &["ca", "b"], &["b", "cca"], &["a", "c"]] {
        let level = |letters: &&str| {
            let runs = letters.as_bytes().chunk_by(|a, b| a == b);
            runs.map(|run| json!([run[0] - b'a', run.len()])).collect::<Vec<_>>()
        };
        let stored = json!(levels.iter().rev().map(level).collect::<Vec<_>>());
        for _ in 0..400 {
            // Sides with nearly the same letters get past the weights.
            let lhs = &all[rng.usize(..all.len())];
            let mut rhs: Vec<char> = lhs.chars().chain("abc".chars().nth(rng.usize(..6))).collect();
            rng.shuffle(&mut rhs);
            let rhs: String = rhs.into_iter().skip(rng.usize(..2)).collect();
            let due = key(lhs, levels).cmp(&key(&rhs, levels));
            let mirror = |word: &str| word.chars().rev().collect::<String>();
            let mirrored = format!("{} -> {}", mirror(lhs), mirror(&rhs));
            for left in [ordered(&format!("{lhs} -> {rhs}"), "left", &stored), ordered(&mirrored, "right", &stored)] {
                let found = (left.is_empty(), left.contains("increases"));
                assert_eq!(found, (due.is_gt(), due.is_lt()), "{lhs} -> {rhs} in {levels:?}");
            }
        }
    }
}
