//! Random steps on random systems. No step that is accepted may lose a loop that the reference finds.

use std::collections::BTreeMap;

use cycterm_core::{Mode, Problem, Rule, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::{Goal, Meter};
use cycterm_reference::{System, random_system};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::{circulating, cycles, strings};

/// So many random steps are offered for each system.
const OFFERS: usize = 60;

fn goals(count: usize) -> impl Iterator<Item = Goal> {
    let mut rng = Rng::with_seed(8);
    (0..count).map(move |index| [cycles, strings][index % 2](&random_system(&mut rng).text()))
}

fn is_refuted(problem: &Problem) -> bool {
    let side = |word: &[Symbol]| word.iter().map(|a| char::from(b'a' + a.0 as u8)).collect();
    System(problem.rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect())
        .is_refuted(problem.mode == Mode::Cycle)
}

fn applied(step: &Value, goal: &Goal) -> Option<Vec<Goal>> {
    serde_json::from_value::<Step>(step.clone()).unwrap().apply(goal, &mut Meter::default()).ok()
}

/// Checks that no loop uses a strict rule that one of the steps removes. Gives how many systems lost a rule.
fn removals(random_step: fn(&[Symbol], &mut Rng) -> Value) -> usize {
    let (mut rng, mut count) = (Rng::with_seed(9), 0);
    for goal in goals(200) {
        let mut removers = BTreeMap::new();
        for step in (0..OFFERS).map(|_| random_step(&goal.problem.letters(), &mut rng)) {
            let Some(rest) = applied(&step, &goal) else { continue };
            let is_kept = |rule| rest.iter().any(|rest| rest.problem.rules.contains(rule));
            let removed = goal.problem.rules.iter().enumerate().filter(|(_, rule)| rule.strict && !is_kept(rule));
            removers.extend(removed.map(|(index, _)| (index, step.to_string())));
        }
        if !removers.is_empty() {
            let marked = |(index, rule): (usize, &Rule)| Rule { strict: removers.contains_key(&index), ..rule.clone() };
            let problem = goal.problem.with_rules(goal.problem.rules.iter().enumerate().map(marked).collect());
            assert!(!is_refuted(&problem), "{removers:?} on {problem:?}");
            count += 1;
        }
    }
    count
}

#[test]
fn signed_matrices_remove_no_rule_of_a_loop() {
    let count = removals(|letters, rng| {
        let mut entry = || (rng.u8(..4) > 0).then(|| rng.i64(-1..=2));
        let matrices: Vec<_> = letters.iter().map(|a| json!([a, [[entry(), entry()], [entry(), entry()]]])).collect();
        json!({"signed-matrices": {"dimension": 2, "matrices": matrices}})
    });
    assert!(count > 20, "{count}");
}

#[test]
fn capped_match_bounds_remove_no_rule_of_a_loop() {
    let count = removals(|letters, rng| {
        let mut edges = Vec::new();
        for letter in letters {
            for (from, to) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                if (from, to) == (0, 0) || rng.u8(..3) == 0 {
                    edges.push(json!([from, letter, rng.u8(..3), to]));
                }
            }
        }
        json!({"capped-match-bounds": {"edges": edges, "accepting": null}})
    });
    assert!(count > 20, "{count}");
}

#[test]
fn created_pairs_remove_only_loops_that_can_be_cut_open() {
    let (mut rng, mut count) = (Rng::with_seed(12), 0);
    for _ in 0..400 {
        let goal = circulating(&random_system(&mut rng).text());
        let Some(rest) = applied(&json!("created-pairs"), &goal) else { continue };
        let is_kept = |rule| rest.iter().any(|rest| rest.problem.rules.contains(rule));
        let marked =
            goal.problem.rules.iter().map(|rule| Rule { strict: rule.strict && !is_kept(rule), ..rule.clone() });
        let problem = goal.problem.with_rules(marked.collect());
        assert!(!is_refuted(&problem) || is_refuted(&problem.clone().in_mode(Mode::String)), "{problem:?}");
        count += 1;
    }
    assert!(count > 50, "{count}");
}

#[test]
fn a_reworded_problem_keeps_its_loop() {
    let (mut rng, mut counts) = (Rng::with_seed(10), [0; 3]);
    for mut goal in goals(240) {
        // Longer sides could take a loop beyond what the reference follows.
        for rule in &mut goal.problem.rules {
            rule.lhs.truncate(2);
            rule.rhs.truncate(2);
        }
        if !is_refuted(&goal.problem) {
            continue;
        }
        let rules = 0..goal.problem.rules.len();
        let mut cut = |_| json!({"prefix": rng.u8(..3) / 2, "suffix": rng.u8(..3) / 2, "strict": rng.u8(..4) > 0});
        let cuts: Vec<_> = rules.clone().map(&mut cut).collect();
        let padded: Vec<_> = rules.filter(|_| rng.bool()).collect();
        let steps = [json!({"generalisation": cuts}), json!("inversion"), json!({"padding": padded})];
        for (step, count) in steps.iter().zip(&mut counts) {
            let Some(rest) = applied(step, &goal) else { continue };
            assert!(rest.iter().any(|rest| is_refuted(&rest.problem)), "{step} on {goal:?}");
            *count += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}
