//! Systems as completion tools write them, renamed, shuffled and perhaps mirrored. The time limit is
//! only a safety net.

use std::time::Duration;

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::{Proof, Step};
use cycterm_proof::steps::order::Order;
use cycterm_proof::{Answer, Verified};
use cycterm_reference::completions::*;
use cycterm_search::{Options, Outcome, Strategy, Vocabulary, prove};
use fastrand::Rng;

fn outcome(text: &str, mode: Mode, strategies: &[Strategy]) -> Outcome {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(300);
    options.vocabulary = Vocabulary::All;
    options.strategies = strategies.to_vec();
    let report = prove(&text.parse::<Problem>().unwrap().in_mode(mode), &options);
    assert_eq!(report.warnings, [""; 0]);
    report.outcome
}

fn settled(text: &str, mode: Mode, strategies: &[Strategy]) -> Verified {
    match outcome(text, mode, strategies) {
        Outcome::Settled(verified) => verified,
        Outcome::Open { attempts, .. } => panic!("{attempts:?}"),
    }
}

/// The order that is the whole proof.
fn order(text: &str) -> Order {
    match settled(text, Mode::String, &[Strategy::Order]).full_proof() {
        Proof::Termination(steps) => match &steps[..] {
            [Step::Order(order)] => order.clone(),
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    }
}

/// The sizes of the levels, and whether some weight is not 1, for several systems of one kind.
fn shapes(generate: fn(&mut Rng) -> Rules) -> Vec<(Vec<usize>, bool)> {
    let shape = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let levels = order(&disguised(generate(rng), rng)).levels;
        (levels.iter().map(Vec::len).collect(), levels.iter().flatten().any(|&(_, weight)| weight != 1))
    };
    let mut shapes: Vec<_> = (0..6).map(shape).collect();
    shapes.dedup();
    shapes
}

#[test]
fn each_kind_of_order_is_found_as_one_step() {
    assert_eq!(shapes(|rng| shortlex(1000, 8, rng)), [(vec![8], false)]);
    assert_eq!(shapes(|rng| weighted(1000, 12, rng)), [(vec![12], true)]);
    assert_eq!(shapes(|rng| wreath(1000, 9, 1, rng)), [(vec![1; 9], false)]);
    assert_eq!(shapes(|rng| wreath(1000, 3, 2, rng)), [(vec![2; 3], false)]);
    assert_eq!(shapes(|rng| polycyclic(30, false, rng)), [(vec![1; 30], false)]);
    assert_eq!(shapes(|rng| polycyclic(15, true, rng)), [(vec![1; 30], false)]);
}

#[test]
fn a_chain_of_thousands_of_levels_is_found() {
    let chain = (0..3000).map(|a| (vec![a + 1], vec![a, a])).collect();
    assert_eq!(order(&disguised(chain, &mut Rng::with_seed(0))).levels.len(), 3001);
}

#[test]
fn a_highest_letter_that_fails_later_is_taken_back() {
    // No letter is safe. With a on top, x would have to be above y; with z on top, all is well.
    let rules = "a y -> a x x, x a z -> y a, y z x -> x z y y, y z a -> a z";
    assert!(order(rules).levels.iter().all(|level| level.len() == 1));
}

#[test]
fn one_rule_against_the_order_spoils_it() {
    let rng = &mut Rng::with_seed(1);
    for mut rules in [shortlex(40, 3, rng), weighted(40, 3, rng), polycyclic(4, true, rng)] {
        let (lhs, rhs) = rules[rules.len() / 2].clone();
        rules.push((rhs, lhs));
        let outcome = outcome(&disguised(rules, rng), Mode::String, &[Strategy::Order]);
        assert!(matches!(outcome, Outcome::Open { .. }));
    }
}

#[test]
fn a_completion_is_removed_at_once_beside_rules_over_other_letters() {
    let rng = &mut Rng::with_seed(3);
    let rules = disguised(shortlex(1000, 4, rng), rng) + "a a -> b c\nb b -> a c\nc c -> a b\n";
    let Outcome::Open { remaining, .. } = outcome(&rules, Mode::String, &[Strategy::Order]) else { panic!("settled") };
    assert_eq!(remaining.rules.len(), 3);
}

#[test]
fn an_order_reaches_cycles() {
    // Nothing crosses the wall w, so every derivation can be cut open.
    let word = |n: usize| format!("{n:06b}").replace('0', "a").replace('1', "b");
    let rules: String = (1..64).map(|n| format!("w{} -> w{}\n", word(n), word(n - 1))).collect();
    let proved = settled(&rules, Mode::Cycle, &[Strategy::Circulation]);
    assert!(proved.full_proof().rules_used().contains(&"order"));
}

#[test]
fn rules_that_shorten_need_one_step_in_both_modes() {
    let rng = &mut Rng::with_seed(2);
    let rules = disguised(shortening(5000, 8, rng), rng);
    for mode in [Mode::Cycle, Mode::String] {
        assert_eq!(settled(&rules, mode, &[]).full_proof().rules_used(), ["tile-weights"]);
    }
}

#[test]
fn a_short_loop_is_found_among_many_rules() {
    for (seed, letters) in (0..).zip([3, 4, 8, 26, 300]) {
        let rng = &mut Rng::with_seed(seed);
        let harmless = if seed == 2 { weighted(3000, letters, rng) } else { shortlex(3000, letters, rng) };
        let rules = disguised([harmless, loop_of_three(letters, rng)].concat(), rng);
        assert_eq!(settled(&rules, Mode::String, &[Strategy::Loop]).answer(), Answer::No);
    }
}
