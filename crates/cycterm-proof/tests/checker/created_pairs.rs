use cycterm_proof::Meter;
use cycterm_proof::steps::created_pairs::pairs;
use serde_json::json;

use crate::{after, assert_rejected, circulating, cycles, strings};

fn created(rules: &str) -> String {
    let problem = cycles(rules).problem;
    let name = |pair: &[_; 2]| pair.map(|letter| problem.alphabet.name(letter)).concat();
    let mut names: Vec<_> = pairs(&problem, &mut Meter::default()).unwrap().iter().map(name).collect();
    names.sort();
    names.join(" ")
}

fn left_of(rules: &str) -> String {
    after(&circulating(rules), json!("created-pairs"))
}

#[test]
fn pairs_come_from_right_sides_and_from_the_ends_of_redexes() {
    assert_eq!(created("x -> ab"), "ab");
    assert_eq!(created("x -> ab, bc -> d"), "ab ad");
    assert_eq!(created("x -> ab, ca -> d"), "ab db");
    // The other end of these redexes is not beside the gap.
    assert_eq!(created("x -> ab, cb -> d, ac -> d"), "ab");
    for rules in ["x -> ab, y -> cd, bc ->", "bc ->, y -> cd, x -> ab"] {
        assert_eq!(created(rules), "ab ad cd");
    }
}

#[test]
fn the_end_of_a_block_that_no_step_makes_is_a_place_to_cut() {
    // No step puts another letter after a `c`, so no cycle with a `c` and another letter circulates.
    assert_eq!(left_of("ab ->, ac -> cc, bc -> aabb"), "a b -> ε");
    // With one more `c` on the right, blocks of them can split.
    assert_rejected(left_of("ab ->, ac -> cc, bc -> caabb"), "removes no rule");
}

#[test]
fn a_derivation_that_circulates_keeps_its_rules() {
    // Each terminates on strings. The last three need a pair that is in no right side.
    for rules in ["ab -> ba", "ab -> c, c -> ba", "ab -> bxa, x ->=", "ab -> xa, x ->= b", "ab -> by, y ->= a"] {
        assert_rejected(left_of(rules), "removes no rule");
    }
}

#[test]
fn only_circulating_goals_without_empty_left_sides_have_created_pairs() {
    // No pair at all is created, and the rule loops.
    for goal in [cycles("a -> a"), strings("a -> a")] {
        assert_rejected(after(&goal, json!("created-pairs")), "circulating derivations only");
    }
    assert_rejected(left_of("ab -> a, ->= b"), "empty left sides");
}
