use cycterm_proof::witness::Family;
use cycterm_proof::{Goal, Meter, Verified};
use serde_json::{Value, json};

use crate::{assert_rejected, cycles, strings, word};

/// A derivation whose steps are pairs of a rule and a position.
fn derive(goal: &Goal, start: &str, steps: &[(usize, usize)]) -> Value {
    json!({"start": word(goal, start), "steps": steps.iter().map(|(rule, at)| json!({"rule": rule, "at": at})).collect::<Vec<_>>()})
}

fn refute_with(goal: &Goal, reductions: Value, lemmas: Value, witness: Value) -> String {
    let proof = json!({"non-termination": {"reductions": reductions, "lemmas": lemmas, "witness": witness}});
    Verified::new(&goal.problem, serde_json::from_value(proof).unwrap(), &mut Meter::default())
        .map_or_else(|rejection| format!("! {rejection}"), |_| "ok".to_owned())
}

fn refute(goal: &Goal, witness: Value) -> String {
    refute_with(goal, json!([]), json!([]), witness)
}

fn looping(goal: Goal, kind: &str, start: &str, steps: &[(usize, usize)]) -> String {
    refute(&goal, json!({kind: derive(&goal, start, steps)}))
}

#[test]
fn cycle_loops() {
    assert_eq!(looping(cycles("ab -> ba"), "cycle-loop", "ba", &[(0, 1)]), "ok");
    assert_eq!(looping(cycles("ab -> ca, c ->= b"), "cycle-loop", "ab", &[(0, 0), (1, 0)]), "ok");
    assert_rejected(looping(strings("ab -> ba"), "cycle-loop", "ab", &[(0, 0)]), "cycle mode");
    assert_rejected(looping(cycles("ab -> ba"), "cycle-loop", "ab", &[]), "no strict step");
    assert_rejected(looping(cycles("ab ->= ba, a -> b"), "cycle-loop", "ab", &[(0, 0)]), "no strict step");
    assert_rejected(looping(cycles("abc -> cba"), "cycle-loop", "abc", &[(0, 0)]), "not the first");
    assert_rejected(looping(cycles("aa -> a"), "cycle-loop", "a", &[(0, 0)]), "does not match");
    assert_rejected(looping(cycles("ab -> ba"), "cycle-loop", "ab", &[(1, 0)]), "no rule");
    assert_rejected(looping(cycles("a -> a"), "cycle-loop", "a<", &[(0, 0)]), "unknown symbol");
}

#[test]
fn string_loops_do_not_wrap() {
    assert_eq!(looping(strings("ab -> bbaab"), "string-loop", "ab", &[(0, 0)]), "ok");
    assert_eq!(looping(cycles("-> a"), "string-loop", "", &[(0, 0)]), "ok");
    assert_rejected(looping(cycles("aa -> aba"), "string-loop", "aa", &[(0, 0)]), "does not contain");
    assert_rejected(looping(cycles("ab -> bac"), "string-loop", "ba", &[(0, 1)]), "not a string step");
    assert_rejected(looping(cycles("a ->= aa, b -> a"), "string-loop", "a", &[(0, 0)]), "no strict step");
}

#[test]
fn heads() {
    let head = |goal: Goal, direction: &str, head: &str, block: &str, start: &str| {
        let derivation = derive(&goal, start, &[(0, 0)]);
        refute(
            &goal,
            json!({"head": {"direction": direction, "head": word(&goal, head), "block": word(&goal, block), "derivation": derivation}}),
        )
    };
    assert_eq!(head(cycles("ab -> bba"), "right", "a", "b", "ab"), "ok");
    assert_eq!(head(cycles("abc -> cbaba"), "left", "cb", "ab", "abcb"), "ok");
    assert_rejected(head(strings("ab -> bba"), "right", "a", "b", "ab"), "cycle mode");
    assert_rejected(head(cycles("ab -> bba"), "left", "a", "b", "ab"), "first word");
    assert_rejected(head(cycles("abb -> ba"), "right", "a", "b", "abb"), "at least as many");
    assert_rejected(head(cycles("aabb -> bbbaaa"), "left", "bb", "a", "aabb"), "last word");
    assert_rejected(head(cycles("ab -> bba"), "right", "a", "", "ab"), "empty");
    assert_rejected(head(cycles("a -> ba"), "right", "a", "b", "a"), "first word");
}

type Crossing<'a> = (&'a str, &'a [(usize, usize)]);

fn transport(rules: &str, heads: &[&str], blocks: &[&str], crossings: &[Crossing]) -> String {
    let goal = cycles(rules);
    let words = |texts: &[&str]| texts.iter().map(|text| word(&goal, text)).collect::<Vec<_>>();
    let crossings: Vec<_> = crossings.iter().map(|(start, steps)| derive(&goal, start, steps)).collect();
    refute(
        &goal,
        json!({"transport": {"direction": "left", "heads": words(heads), "blocks": words(blocks), "crossings": crossings}}),
    )
}

#[test]
fn block_transport() {
    let both: &[Crossing] = &[("0a", &[(0, 0)]), ("1a", &[(1, 0)])];
    assert_eq!(transport("0a -> a01, 1a -> a10", &["a"], &["0", "1"], both), "ok");
    assert_eq!(transport("0a -> b0, 0b -> a00", &["a", "b"], &["0"], &[("0a", &[(0, 0)]), ("0b", &[(1, 0)])]), "ok");
    assert_eq!(transport("baa -> aaabb", &["aa"], &["a", "b"], &[("baa", &[(0, 0)]), ("aaa", &[])]), "ok");
    assert_eq!(transport("01a -> a010101", &["a"], &["01"], &[("01a", &[(0, 0)])]), "ok");
    assert_rejected(transport("01a -> a01011", &["a"], &["01"], &[("01a", &[(0, 0)])]), "blocks behind");
    assert_rejected(transport("0a -> a01, 1a -> a10", &["a"], &["0", "1"], &both[..1]), "does not cross");
    assert_rejected(transport("0a -> a01, 1a -> a10", &["a"], &["0"], &both[..1]), "blocks behind");
    assert_rejected(transport("0a -> a", &["a"], &["0"], &both[..1]), "blocks behind");
    assert_rejected(transport("0a -> b0", &["a"], &["0"], &both[..1]), "blocks behind");
    assert_rejected(transport("a -> a0", &["a"], &[""], &[("a", &[(0, 0)])]), "block is empty");
    assert_rejected(transport("0a -> a0", &[], &["0"], &[]), "no head");
    assert_rejected(transport("0a ->= a0, 1a -> a", &["a"], &["0"], &both[..1]), "strict step");
    assert_rejected(transport("0a -> a1, 1a ->= a1", &["a"], &["0", "1"], both), "leaves none");
    assert_rejected(
        transport("0a -> b0, 0b ->= b0", &["a", "b"], &["0"], &[("0a", &[(0, 0)]), ("0b", &[(1, 0)])]),
        "strict step",
    );
}

#[test]
fn morphisms() {
    let doubling = |goal: Goal, image: &str, simulations: &[Crossing]| {
        let simulations: Vec<_> =
            simulations.iter().enumerate().map(|(rule, (start, steps))| (rule, derive(&goal, start, steps))).collect();
        let images = [(word(&goal, "b")[0], word(&goal, image))];
        refute(
            &goal,
            json!({"morphism": {"images": images, "simulations": simulations, "derivation": derive(&goal, "ab", &[(0, 0)])}}),
        )
    };
    let twice: Crossing = ("abb", &[(0, 0), (0, 2)]);
    assert_eq!(doubling(cycles("ab -> bba"), "bb", &[twice]), "ok");
    assert_rejected(doubling(cycles("ab -> bba"), "bb", &[]), "no simulation");
    assert_rejected(doubling(cycles("ab -> bba"), "bb", &[("abb", &[(0, 0)])]), "image of the left side");
    assert_rejected(doubling(cycles("ab -> bba"), "b", &[("ab", &[(0, 0)])]), "image of the first");
    let (goal, images) = (cycles("ab -> ba"), json!([[1, [1]], [1, [1, 1]]]));
    let twofold = json!({"images": images, "simulations": [], "derivation": derive(&goal, "ab", &[(0, 0)])});
    assert_rejected(refute(&goal, json!({"morphism": twofold})), "two images");
    assert_rejected(doubling(cycles("ab -> a"), "", &[("a", &[])]), "no strict step");
}

fn automaton(rules: &str, edges: &str, start: &str) -> String {
    let goal = cycles(rules);
    let edge = |text: &str| {
        (
            text[..1].parse::<u32>().unwrap(),
            word(&goal, &text[1..2])[0],
            text[2..3].parse::<u32>().unwrap(),
            text.len() > 3,
        )
    };
    let (edges, rules): (Vec<_>, Vec<_>) =
        (edges.split(' ').map(edge).collect(), (0..goal.problem.rules.len()).collect());
    refute(&goal, json!({"automaton": {"edges": edges, "rules": rules, "start": word(&goal, start)}}))
}

#[test]
fn automata() {
    // One wall W with one head between it and itself, which turns round there.
    let bouncing = "WL -> WR, RW -> LW";
    assert_eq!(automaton(bouncing, "0W1* 1L0 1R0", "WL"), "ok");
    assert_rejected(automaton(bouncing, "0W1* 1L0", "WL"), "no step");
    assert_rejected(automaton("WL -> WR, RRW -> LW", "0W1* 1L0 1R0", "WL"), "not in the set");
    assert_rejected(automaton("WL -> WR, LW -> RW", "0W1* 1L0 1R0", "WL"), "no step");
    assert_rejected(automaton(bouncing, "0W1* 1L0 1R0", "WLWL"), "not in the set");
    assert_eq!(automaton("a -> aa", "0a0 0a0*", "a"), "ok");
    assert_rejected(automaton("a -> aa", "0a0*", "a"), "no step");
    assert_rejected(automaton("aa -> a", "0a0 0a0*", "aa"), "no step");
    assert_rejected(automaton("aa -> aaa", "0a0 0a0*", "a"), "not in the set");
    // The cycle [c] is a closed path whose square has a redex, but it is too short for one itself.
    assert_rejected(automaton("ab -> c, cc -> c", "0a1* 1b0 0c0*", "ab"), "no step");
    assert_rejected(automaton("a ->= aa", "0a0 0a0*", "a"), "weak");
}

#[test]
fn lemmas_are_string_derivations_that_come_before_their_use() {
    let goal = cycles("a -> b, b ->= a");
    let with = |lemma: Value| {
        refute_with(&goal, json!([]), json!([lemma]), json!({"string-loop": derive(&goal, "a", &[(2, 0)])}))
    };
    assert_eq!(with(derive(&goal, "a", &[(0, 0), (1, 0)])), "ok");
    assert_rejected(with(derive(&goal, "a", &[])), "no strict step");
    assert_rejected(with(derive(&goal, "a", &[(2, 0)])), "no rule");
    let goal = cycles("ab -> bac");
    let wrapped = json!([derive(&goal, "ba", &[(0, 1)])]);
    assert_rejected(
        refute_with(&goal, json!([]), wrapped, json!({"string-loop": derive(&goal, "ba", &[(1, 0)])})),
        "not a string step",
    );
}

#[test]
fn reductions() {
    let reduced = |goal: Goal, reduction: Value, rule: usize| {
        refute_with(&goal, json!([reduction]), json!([]), json!({"string-loop": derive(&goal, "a", &[(rule, 0)])}))
    };
    assert_eq!(reduced(cycles("a -> b, a -> aa"), json!({"restrict": [1]}), 0), "ok");
    assert_rejected(reduced(cycles("a -> b, a -> aa"), json!({"restrict": [2]}), 0), "does not exist");
    for kept in [[0, 0], [1, 0]] {
        assert_rejected(reduced(cycles("a -> aa, a -> aa"), json!({"restrict": kept}), 0), "ascending");
    }
    assert_rejected(reduced(strings("a -> aa"), json!({"transform": "split"}), 0), "cycle mode");
    assert_rejected(reduced(cycles("b -> a, a ->= aa"), json!({"weak-rules-terminate": []}), 1), "strict rules remain");
    let unchecked = json!({"weak-rules-terminate": [{"external": {"command": "x"}}]});
    assert_rejected(reduced(cycles("b -> a, a ->= aa"), unchecked, 1), "unchecked");
}

#[test]
fn lemmas_cannot_double_a_word_without_end() {
    let goal = cycles("a -> aa");
    let lemmas: Vec<_> = (0..25).map(|rule| derive(&goal, "a", &[(rule, 0), (rule, 0), (rule, 0)])).collect();
    let witness = json!({"string-loop": derive(&goal, "a", &[(0, 0)])});
    assert_rejected(refute_with(&goal, json!([]), json!(lemmas), witness), "too much work");
}

/// The pivot `aa` crosses the blocks `b` and `a`, where the first rule starts with `baa`.
fn pivot(rules: &str, change: Value) -> String {
    let goal = strings(rules);
    let mut witness = json!({
        "blocks": [word(&goal, "b"), word(&goal, "a")],
        "pivot": [1, 1],
        "images": [[1, 0, 0], [1]],
        "crossings": [derive(&goal, "baa", &[(0, 0)]), derive(&goal, "aaa", &[])],
        "rounds": 5,
    });
    witness.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
    refute(&goal, json!({"pivot": witness}))
}

#[test]
fn pivots() {
    let rules = "baa -> aaabb";
    assert_eq!(pivot(rules, json!({})), "ok");
    for rounds in [0, 1, 4] {
        assert_rejected(pivot(rules, json!({"rounds": rounds})), "fewer pivots");
    }
    assert_rejected(pivot(rules, json!({"rounds": u64::MAX})), "too much work");
    // These terminate: the pivots arise to the left of the first block, or there are none.
    assert_rejected(pivot("baa -> aaaaaab", json!({"images": [[1, 1, 1, 1, 0], [1]]})), "fewer pivots");
    assert_rejected(pivot("baa -> aabb", json!({"images": [[0, 0], [1]], "rounds": 50})), "fewer pivots");
    assert_rejected(pivot("baa -> aaaaaa", json!({"images": [[1, 1, 1, 1], [1]]})), "fewer pivots");
    assert_rejected(pivot("baa -> aabb", json!({})), "does not end");
    assert_rejected(pivot("baa -> ababb", json!({})), "does not end");
    assert_rejected(pivot(rules, json!({"pivot": [1]})), "does not start");
    assert_rejected(pivot("baa ->= aaabb, c -> a", json!({})), "no strict step");
    assert_rejected(pivot(rules, json!({"pivot": []})), "empty");
    assert_rejected(pivot(rules, json!({"images": [[1, 0, 0], [2]]})), "not a block");
    assert_rejected(pivot(rules, json!({"images": [[1, 0, 0]]})), "one crossing");
    assert_rejected(pivot(rules, json!({"crossings": []})), "one crossing");
}

/// Each move has its kind, its first word, and the rule of its one step, which is at the start.
fn pattern(rules: &str, [left, block, right]: [&str; 3], moves: &[(&str, &str, Option<usize>)]) -> String {
    let goal = strings(rules);
    let step = |&(how, start, rule): &(&str, &str, Option<usize>)| {
        json!([how, derive(&goal, start, rule.map(|rule| (rule, 0)).as_slice())])
    };
    let start = json!({"left": word(&goal, left), "block": word(&goal, block), "right": word(&goal, right)});
    refute(&goal, json!({"pattern": {"start": start, "moves": moves.iter().map(step).collect::<Vec<_>>()}}))
}

#[test]
fn patterns() {
    let start = ["aR", "b", "c"];
    let lap = [
        ("rightwards", "Rb", Some(0)),
        ("in-right", "Rc", Some(1)),
        ("leftwards", "bL", Some(2)),
        ("in-left", "aL", Some(3)),
    ];
    let regrouped = [&lap[..], &[("rightwards", "bb", None)]].concat();
    let grows = "Rb -> bR, Rc -> Lc, bL -> Lb, aL -> aRb";
    assert_eq!(pattern(grows, start, &regrouped), "ok");
    assert_eq!(pattern("Rb -> bR, Rc -> Lc, bL -> Lbb, aL -> caR", start, &lap), "ok");
    assert_rejected(pattern(grows, start, &lap[..3]), "does not contain");
    assert_rejected(pattern(grows, start, &[]), "no strict step");
    assert_rejected(pattern(grows, ["a", "b", "c"], &lap), "move 1 does not fit");
    assert_rejected(pattern(grows, ["aR", "bb", "c"], &lap), "move 1 does not fit");
    assert_rejected(pattern(grows, ["aR", "b", "a"], &lap), "move 2 does not fit");
    assert_rejected(pattern(grows, ["cR", "b", "c"], &lap), "move 4 does not fit");
    for changes_a_head in ["Rb -> bL, Rc -> Lc, bL -> Lb, aL -> aR", "Rb -> bR, Rc -> Lc, bL -> Rb, aL -> aR"] {
        assert_rejected(pattern(changes_a_head, start, &lap), "does not fit");
    }
    let loses_the_block = "Rb -> bR, Rc -> Lc, bL -> Lba, aL -> aR";
    let loses_a_wall = ["Rb -> bR, Rc -> Lba, bL -> Lb, aL -> aR", "Rb -> bR, Rc -> Lc, bL -> Lb, aL -> cR"];
    for rules in [loses_the_block, loses_a_wall[0], loses_a_wall[1]] {
        assert_rejected(pattern(rules, start, &lap), "does not contain");
    }
    // The only strict rule uses up the power, and the later laps are weak.
    assert_rejected(pattern("Rb -> bR, Rc ->= Lc, bL ->= L, aL ->= aR", start, &lap), "no strict step");
}

#[test]
fn a_family_contains_another_only_after_whole_blocks() {
    let goal = strings("abc ->");
    let family = |[left, block, right]: [&str; 3]| -> Family {
        let words = json!({"left": word(&goal, left), "block": word(&goal, block), "right": word(&goal, right)});
        serde_json::from_value(words).unwrap()
    };
    let contains = |outer, inner| family(outer).contains(&family(inner));
    assert_eq!(contains(["cc", "ababab", "ababc"], ["c", "ab", "c"]), Some((3, 2)));
    assert_eq!(contains(["c", "ab", "ababc"], ["c", "ab", "b"]), None);
    assert_eq!(contains(["c", "aba", "c"], ["c", "ab", "c"]), None);
}

#[test]
fn a_word_has_at_most_ten_million_letters() {
    let goal = cycles("a -> aaaaaaaaaa");
    // Each lemma adds ten times as many letters as the one before, so the rule and all lemmas add 9,999,999.
    let lemmas: Vec<_> = (0..6).map(|rule| derive(&goal, "a", &[(rule, 0); 10])).collect();
    let steps: Vec<_> = (0..=6).map(|rule| (rule, 0)).collect();
    let from =
        |start| refute_with(&goal, json!([]), json!(lemmas), json!({"string-loop": derive(&goal, start, &steps)}));
    assert_eq!(from("a"), "ok");
    assert_rejected(from("aa"), "too much work");
}
