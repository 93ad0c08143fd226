//! The steps that change a goal without an interpretation, and how steps make a proof.

use cycterm_core::Mode;
use cycterm_proof::{Goal, Growth, Meter, Rejection, Step, check, check_with, language};
use serde_json::{Value, json};

use crate::{after, assert_rejected, circulating, cycles, strings};

#[test]
fn dependency_pairs_are_for_plain_strings() {
    assert_eq!(after(&strings("ab -> aab"), json!("dependency-pairs")), "a# b -> a# a b, a# b -> a# b, a b ->= a a b");
    assert_eq!(after(&strings("aa -> aba"), json!("dependency-pairs")), "a# a -> a# b a, a a ->= a b a");
    assert_rejected(after(&cycles("ab -> ba"), json!("dependency-pairs")), "string mode");
    assert_rejected(after(&strings("a -> b, b ->= a"), json!("dependency-pairs")), "weak rules");
    assert_rejected(after(&strings("-> a"), json!("dependency-pairs")), "empty left");
}

#[test]
fn the_dependency_graph_keeps_every_possible_cycle() {
    let graph = |goal: Goal| after(&goal, json!("dependency-graph"));
    assert_eq!(graph(strings("Aa -> Aa, Aa -> Ba, Bb -> Bb")), "A a -> A a | B b -> B b");
    assert_eq!(graph(strings("Aa -> Ab")), "");
    for looping in
        ["A a -> A b, b ->= a", "A a -> A b a, b ->= ε", "A a -> A c d, d ->= b, c b ->= a", "A a -> B, B ->= A a"]
    {
        assert_eq!(graph(strings(looping)), looping);
    }
    assert_rejected(graph(strings("Aa -> Ab, b -> b")), "head");
    assert_rejected(graph(strings("Aa -> Ab, ->= a")), "head");
    assert_rejected(graph(cycles("Aa -> Ab")), "string mode");
}

#[test]
fn labelling_needs_a_model_and_drops_only_what_lies_on_no_cycle() {
    let label = |goal: Goal, action: Value| after(&goal, json!({"labelling": {"size": 2, "action": action}}));
    assert_eq!(label(cycles("aa -> b"), json!([[0, [1, 0]], [1, [0, 1]]])), "a_1 a_0 -> b_0, a_0 a_1 -> b_1");
    assert_eq!(label(cycles("aa -> a"), json!([[0, [1, 1]]])), "a_1 a_1 -> a_1");
    assert_eq!(label(strings("aa -> a"), json!([[0, [1, 1]]])), "a_1 a_0 -> a_0, a_1 a_1 -> a_1");
    assert_rejected(label(cycles("aa -> a"), json!([[0, [1, 0]]])), "act differently");
    assert_rejected(label(cycles("aa -> a"), json!([[0, [2, 0]]])), "does not act");
    assert_rejected(label(cycles("aa -> b"), json!([[0, [0, 0]]])), "letters");
}

#[test]
fn path_orders_are_for_strings() {
    let order = |goal: Goal, ranks: Value| after(&goal, json!({"path-order": ranks}));
    assert_eq!(order(strings("ab -> bca, cb -> bbc"), json!([[0, 3], [1, 1], [2, 2]])), "");
    assert_eq!(order(strings("ab -> baa, cb -> bbc"), json!([[1, 1], [2, 2]])), "a b -> b a a");
    assert_rejected(order(cycles("ab -> ba"), json!([[0, 2], [1, 1]])), "string mode");
    for rules in ["ab -> bbaa", "a -> bab", "ab -> abb", "ab -> b, ->= a", "ab -> ba, ba ->= ab"] {
        assert_rejected(order(strings(rules), json!([[0, 2], [1, 1]])), "increases");
        assert_rejected(order(strings(rules), json!([[0, 1], [1, 2]])), "increases");
    }
    assert_rejected(order(strings("ab -> ba"), json!([[0, 1], [1, 1]])), "removes no rule");
}

#[test]
fn circulation_leaves_both_cases() {
    let cases = Step::Circulation.apply(&cycles("ab -> ba"), &mut Meter::default()).unwrap();
    assert_eq!(cases, [strings("ab -> ba"), circulating("ab -> ba")]);
    assert_rejected(after(&strings("ab -> ba"), json!("circulation")), "cycle mode");
    assert_rejected(after(&circulating("ab -> ba"), json!("circulation")), "already");
}

#[test]
fn transformations_keep_to_their_modes() {
    assert_rejected(after(&strings("ab -> ba"), json!({"transform": "split"})), "cycle mode");
    assert_rejected(after(&cycles("ab -> ba"), json!({"transform": "phi"})), "string mode");
    let split = Step::Transform(cycterm_core::Transformation::Split)
        .apply(&circulating("ab -> ba"), &mut Meter::default())
        .unwrap();
    assert_eq!((split[0].problem.mode, split[0].circulating), (Mode::String, false));
    assert_eq!(after(&cycles("ab -> c, ->= ca"), json!("mirror")), "b a -> c, ε ->= a c");
}

#[test]
fn a_proof_must_close_every_goal_and_no_more() {
    let count_a = json!({"tile-weights": {"tiling": {"width": 1, "scope": "all"}, "weights": [[[0], "1"]]}});
    let verdict = |rules, steps: Value| {
        check(&cycles(rules).problem, serde_json::from_value(json!({"termination": steps})).unwrap()).map(drop)
    };
    assert_eq!(verdict("aa -> a", json!([count_a])), Ok(()));
    assert_eq!(verdict("a ->= aa", json!([])), Ok(()));
    assert!(verdict("aa -> a", json!([])).is_err());
    assert!(verdict("aa -> a, b -> b", json!([count_a])).is_err());
    assert!(verdict("aa -> a", json!([count_a, count_a])).is_err());
    assert!(verdict("aa -> a", json!(["circulation", count_a])).is_err());
    assert_eq!(verdict("aa -> a", json!(["circulation", count_a, count_a])), Ok(()));
}

#[test]
fn tiles_of_tiles_keep_short_names_and_rejections_stay_short() {
    let mut steps = vec![json!({"tiling": {"width": 31, "scope": "all"}}); 6];
    steps
        .push(json!({"matrices": {"domain": "natural", "measure": "trace", "dimension": 1, "matrices": [[0, [[2]]]]}}));
    let rejection = check(&cycles("a -> aa").problem, serde_json::from_value(json!({"termination": steps})).unwrap())
        .unwrap_err()
        .to_string();
    assert!(rejection.contains("increases") && rejection.len() < 10_000, "{}", rejection.len());
}

#[test]
fn only_one_round_on_all_words_gives_a_bound() {
    let bound = |goal: Goal, steps: Value| {
        check(&goal.problem, serde_json::from_value(json!({"termination": steps})).unwrap()).unwrap().bound()
    };
    let count =
        |letter: u32| json!({"tile-weights": {"tiling": {"width": 1, "scope": "all"}, "weights": [[[letter], "1"]]}});
    let matrix = |domain: &str| json!([{"matrices": {"domain": domain, "measure": "trace", "dimension": 1, "matrices": [[0, [[2]]]]}}]);
    assert_eq!(bound(cycles("aa -> a"), json!([count(0)])), Some(Growth::Linear));
    assert_eq!(bound(cycles("aa -> a"), matrix("arctic")), Some(Growth::Linear));
    assert_eq!(bound(cycles("aa -> a"), matrix("natural")), Some(Growth::Exponential));
    assert_eq!(
        bound(cycles("aa -> a"), json!([{"match-bounds": {"edges": [[0, 0, 0, 0]], "accepting": null}}])),
        Some(Growth::Linear)
    );
    assert_eq!(bound(cycles("a -> bb, b ->"), json!([count(0), count(1)])), None);
    // These two take quadratically many steps.
    let closures = json!([{"match-bounds": {"edges": [[0, 1, 0, 2], [2, 1, 0, 2], [2, 0, 0, 1]], "accepting": [1]}}]);
    assert_eq!(bound(strings("ab -> ba"), closures), None);
    let tiles = json!([{"tile-weights": {"tiling": {"width": 2, "scope": "forward-closures"}, "weights": []}}]);
    assert_eq!(bound(strings("ab -> ba"), tiles), None);
}

#[test]
fn the_checker_bounds_its_work() {
    let wide = json!({"termination": [{"tiling": {"width": 30, "scope": "all"}}]});
    let verdict = |meter: &mut Meter| {
        check_with(&cycles("ab -> ba").problem, serde_json::from_value(wide.clone()).unwrap(), meter).unwrap_err()
    };
    assert_eq!(verdict(&mut Meter::new(1_000_000, &|| false)), Rejection::TooMuchWork);
    assert_eq!(verdict(&mut Meter::new(Meter::LIMIT, &|| true)), Rejection::Interrupted);
}

#[test]
fn each_copy_of_the_rules_is_paid_for() {
    let heads: String = (0..100).map(|i| format!("h{i} -> h{i}\n")).collect();
    let goal = strings(&(heads + &"a a ->= a\n".repeat(1000)));
    assert_eq!(Step::DependencyGraph.apply(&goal, &mut Meter::new(10_000_000, &|| false)), Err(Rejection::TooMuchWork));
}

#[test]
fn a_checked_proof_tells_its_stages_and_needs_known_symbols() {
    let external =
        || serde_json::from_value(json!({"termination": ["mirror", {"external": {"command": "x"}}]})).unwrap();
    let mut problem = cycles("ab -> b").problem;
    assert_eq!(check(&problem, external()).unwrap().stages()[1].goal.problem, problem.mirrored());
    problem.rules[0].rhs.push(cycterm_core::Symbol(2));
    assert!(check(&problem, external()).unwrap_err().to_string().contains("outside the alphabet"));
}

#[test]
fn malformed_data_is_refused_by_name() {
    let matrices = |dimension: usize, matrices: Value| json!({"matrices": {"domain": "natural", "measure": "trace", "dimension": dimension, "matrices": matrices}});
    for (step, reason) in [
        (matrices(0, json!([[0, []]])), "dimension"),
        (matrices(201, json!([])), "dimension"),
        (matrices(1, json!([[0, [[2]]], [1, [[1]]]])), "unknown symbol"),
        (json!({"match-bounds": {"edges": [[0, 0, 0, 0], [0, 1, 0, 0]], "accepting": null}}), "unknown symbol"),
        (json!({"path-order": [[0, 1], [1, 2]]}), "unknown symbol"),
        (json!({"path-order": [[0, 1], [0, 2]]}), "two ranks"),
        (json!({"padding": [0, 0]}), "ascending"),
        // A model without values would leave no rule.
        (json!({"labelling": {"size": 0, "action": [[0, []]]}}), "values"),
    ] {
        assert_rejected(after(&strings("aa -> a"), step), reason);
    }
}

#[test]
fn a_proof_names_each_theorem_that_it_rests_on() {
    let used = |proof: Value| serde_json::from_value::<language::Proof>(proof).unwrap().rules_used();
    let bounds = |accepting: Value| json!({"match-bounds": {"edges": [], "accepting": accepting}});
    let tiling = json!({"tiling": {"width": 2, "scope": "overlap-closures"}});
    let refutation = |reduction: Value| {
        let witness = json!({"string-loop": {"start": [], "steps": []}});
        json!({"non-termination": {"reductions": [reduction], "lemmas": [], "witness": witness}})
    };
    for (proof, name, is_used) in [
        (json!({"termination": [bounds(json!([0]))]}), "forward-closures", true),
        (json!({"termination": [bounds(json!(null))]}), "forward-closures", false),
        (json!({"termination": [tiling]}), "overlap-closures", true),
        (json!({"termination": [{"transform": "shift"}]}), "shift", true),
        (refutation(json!({"transform": "phi"})), "phi", true),
        (refutation(json!({"weak-rules-terminate": [tiling]})), "tiling", true),
    ] {
        assert_eq!(used(proof).contains(&name), is_used, "{name}");
    }
}
