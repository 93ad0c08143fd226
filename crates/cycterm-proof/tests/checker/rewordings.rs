use cycterm_proof::language::Step;
use cycterm_proof::{Goal, Meter};
use serde_json::{Value, json};

use crate::{after, assert_rejected, circulating, cycles, strings};

fn cuts(cuts: &[(usize, usize, bool)]) -> Value {
    let cut = |&(prefix, suffix, strict): &(usize, usize, bool)| json!({"prefix": prefix, "suffix": suffix, "strict": strict});
    json!({"generalisation": cuts.iter().map(cut).collect::<Vec<_>>()})
}

fn still_circulates(goal: &Goal, step: Value) -> bool {
    serde_json::from_value::<Step>(step).unwrap().apply(goal, &mut Meter::default()).unwrap()[0].circulating
}

#[test]
fn only_common_ends_are_dropped() {
    let goal = cycles("aabc -> aacc");
    assert_eq!(after(&goal, cuts(&[(2, 1, true)])), "b -> c");
    assert_eq!(after(&goal, cuts(&[(1, 0, true)])), "a b c -> a c c");
    assert_rejected(after(&goal, cuts(&[(3, 0, true)])), "differ");
    assert_rejected(after(&goal, cuts(&[(0, 2, true)])), "differ");
    assert_rejected(after(&goal, cuts(&[])), "one cut for each rule");
    assert_rejected(after(&goal, cuts(&[(usize::MAX, 1, true)])), "longer than a side");
    // The one `a` on the left is both a common prefix and a common suffix, but can go only once.
    assert_eq!(after(&cycles("a -> aa"), cuts(&[(1, 0, true)])), "ε -> a");
    assert_rejected(after(&cycles("a -> aa"), cuts(&[(1, 1, true)])), "longer than a side");
}

#[test]
fn a_rule_may_become_strict_but_not_weak() {
    let goal = strings("a -> b, b ->= c");
    assert_eq!(after(&goal, cuts(&[(0, 0, true), (0, 0, true)])), "a -> b, b -> c");
    assert_rejected(after(&goal, cuts(&[(0, 0, false), (0, 0, true)])), "cannot become weak");
}

#[test]
fn shorter_or_inverse_rules_need_not_circulate() {
    let goal = circulating("ab -> aa");
    assert!(!still_circulates(&goal, cuts(&[(1, 0, true)])));
    assert!(!still_circulates(&goal, json!("inversion")));
    assert!(still_circulates(&goal, json!({"padding": [0]})));
}

#[test]
fn only_rules_that_keep_the_length_are_inverted() {
    assert_eq!(after(&strings("ab -> cc, c ->= a"), json!("inversion")), "c c -> a b, a ->= c");
    // The inverses of these terminate, and they do not.
    assert_rejected(after(&strings("a -> aa"), json!("inversion")), "changes the length");
    assert_rejected(after(&cycles("ab -> aa, ->= b"), json!("inversion")), "changes the length");
}

#[test]
fn padding_keeps_a_rule_before_every_letter() {
    let goal = strings("ab ->, ->= a, c -> a");
    assert_eq!(after(&goal, json!({"padding": [1]})), "a b -> ε, a ->= a a, b ->= a b, c ->= a c, c -> a");
    assert_rejected(after(&goal, json!({"padding": [3]})), "does not exist");
    assert_rejected(after(&goal, json!({"padding": [1, 0]})), "ascending");
    // With no letter the rule would vanish, though it loops.
    assert_rejected(after(&strings("ε -> ε"), json!({"padding": [0]})), "no letter");
}

#[test]
fn only_weak_rules_with_equal_sides_are_idle() {
    let idle = || json!("idle-rules");
    assert_eq!(after(&strings("ab -> ba, aa ->= aa, ->="), idle()), "a b -> b a");
    assert_eq!(after(&cycles("a -> a, a ->= a, a ->= aa"), idle()), "a -> a, a ->= a a");
    assert_rejected(after(&strings("a -> a"), idle()), "no weak rule");
    // These sides are equal as cycles, but the step changes a longer cycle.
    assert_rejected(after(&cycles("aab -> aba, ab ->= ba"), idle()), "no weak rule");
    // The idle steps may be all that makes a derivation circulate.
    assert!(!still_circulates(&circulating("a -> a, aa ->= aa"), idle()));
}

#[test]
fn arctic_entries_may_be_negative_but_not_the_top_left_one() {
    let signed = |matrices: Value| json!({"signed-matrices": {"dimension": 2, "matrices": matrices}});
    let (a, b) = (json!([[1, -1], [1, -1]]), json!([[0, -2], [0, -2]]));
    assert_eq!(after(&cycles("a -> b, b -> bb"), signed(json!([[0, a], [1, b]]))), "b -> b b");
    assert_rejected(after(&cycles("b -> a"), signed(json!([[0, b], [1, a]]))), "increases an entry");
    // One entry that stays is enough to keep the rule.
    assert_rejected(after(&cycles("a -> b"), signed(json!([[0, a], [1, [[0, -1], [0, -2]]]]))), "removes no rule");
    // Every entry falls for ever.
    assert_rejected(after(&cycles("a -> aa"), signed(json!([[0, [[-1, null], [null, -1]]]]))), "below zero");
    assert_rejected(after(&cycles("a -> aa"), signed(json!([[0, [[null, null], [null, -1]]]]))), "semiring's zero");
}
