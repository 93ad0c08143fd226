//! The transformations, against the systems that the paper prints and by property.

use std::collections::HashSet;

use cycterm_core::Transformation::{self, Phi, Rotate, Shift, Split};
use cycterm_core::{Cycle, Problem, Rule, Symbol, Transformed, Typing, Word, rewrite_cycle, rewrite_string};

fn transformed(transformation: Transformation, rules: &str, relative: bool) -> Problem {
    transformation.apply(&rules.parse().unwrap(), relative).unwrap().problem
}

fn assert_rules(actual: &Problem, expected: &str) {
    let shown: Vec<_> = actual.rules.iter().map(|rule| actual.show_rule(rule)).collect();
    assert!(actual.has_same_rules(&expected.parse().unwrap()), "{shown:#?}");
}

fn strict_part(problem: &Problem) -> Problem {
    problem.with_rules(problem.rules.iter().filter(|rule| rule.strict).cloned().collect())
}

#[test]
fn split_gives_the_papers_systems() {
    assert_rules(
        &transformed(Split, "aa -> aba", false),
        "a a -> a b a, a_bar L -> L a, b_bar L -> L b, W L -> B, B a -> W R_1_1, R_1_1 a E -> L a b a E
         R_1_1 a -> a_bar R_1_1, R_1_1 b -> b_bar R_1_1",
    );
    let mut expected = "a b c -> c b a c b a, a a -> a, W L -> B, B b c -> W R_1_1, B c -> W R_1_2, B a -> W R_2_1
        R_1_1 a E -> L c b a c b a E, R_1_2 a b E -> L c b a c b a E, R_2_1 a E -> L a E"
        .to_owned();
    for x in ["a", "b", "c"] {
        expected += &format!(", {x}_bar L -> L {x}");
        ["R_1_1", "R_1_2", "R_2_1"].iter().for_each(|r| expected += &format!(", {r} {x} -> {x}_bar {r}"));
    }
    assert_rules(&transformed(Split, "abc -> cbacba, aa -> a", false), &expected);
}

#[test]
fn shift_gives_the_papers_system() {
    assert_rules(
        &transformed(Shift, "aa -> aba", false),
        "B -> W M V, M -> ε, M V a -> V a_B, M V b -> V b_B, a_B a -> a a_B, a_B b -> b a_B, b_B a -> a b_B
         b_B b -> b b_B, a_B E -> a E, b_B E -> b E, W V -> R L, L a -> a_C L, L b -> b_C L, L a a -> D a b a
         a_C D -> D a, b_C D -> D b, R D -> B",
    );
}

#[test]
fn rotate_follows_the_papers_definition() {
    let mut expected = "B E -> W E, G E -> F E, R S E -> F E, C F -> f, O f -> W, W a a a -> B a b a b a".to_owned();
    for x in ["a", "b"] {
        expected += &format!(
            "\nB {x} -> O C {x}_D G, G {x} -> {x}_D G, G {x} -> L {x}_C S, C L {x}_C -> {x}_E C R, R {x}_B -> {x}_D R
             R S {x} -> L {x}_C S, {x}_D F -> F {x}, {x}_E f -> f {x}, {x}_D L a_C -> L a_C {x}_B, {x}_D L b_C -> L b_C {x}_B"
        );
    }
    assert_rules(&transformed(Rotate, "aaa -> ababa", false), &expected);
}

#[test]
fn phi_gives_the_papers_system() {
    assert_rules(
        &transformed(Phi, "ab -> bca, cb -> bbc", false),
        "RE -> LE, aL -> La', bL -> Lb', cL -> Lc', Ra' -> aR, Rb' -> bR, Rc' -> cR, abL -> bcaR, cbL -> bbcR",
    );
}

#[test]
fn in_relative_forms_only_completed_strict_steps_are_strict() {
    let relative = "bc ->= cb, abc -> bac";
    assert_rules(
        &strict_part(&transformed(Split, relative, false)),
        "a b c -> b a c, R_2_1 a E -> L b a c E, R_2_2 a b E -> L b a c E",
    );
    assert_rules(&strict_part(&transformed(Shift, relative, false)), "Labc -> Dbac");
    assert_rules(&strict_part(&transformed(Rotate, relative, false)), "Wabc -> Bbac");
    assert_rules(&strict_part(&transformed(Rotate, "aa -> a", true)), "Waa -> Ba");
}

#[test]
fn empty_left_sides_get_a_letter() {
    assert_rules(&strict_part(&transformed(Rotate, "-> a, b ->=", false)), "Wa -> Baa, Wb -> Bab");
    assert_rules(&strict_part(&transformed(Rotate, "->", true)), "Wa -> Ba");
}

#[test]
fn fresh_symbols_never_clash() {
    let problem: Problem = "B E -> W L a a_bar a_B a', R_1_1 R -> S".parse().unwrap();
    for transformation in [Split, Shift, Rotate, Phi] {
        let plain = transformation.apply(&"0 1 -> 2 3 4 5 6 7, 8 9 -> x".parse().unwrap(), false).unwrap().problem;
        let clashing = transformation.apply(&problem, false).unwrap().problem;
        assert_eq!(clashing.rules, plain.rules);
        assert_eq!(clashing.alphabet.names().iter().collect::<HashSet<_>>().len(), plain.alphabet.len());
    }
}

#[test]
fn an_enormous_transformation_is_refused() {
    let problem = format!("{} -> b", "a".repeat(50_000)).parse().unwrap();
    assert!(Split.apply(&problem, false).unwrap_err().to_string().contains("limit"));
}

#[test]
fn the_typing_of_split_keeps_markers_at_the_ends() {
    let problem = transformed(Split, "aa -> aba", false);
    let typing = Typing::infer(&problem);
    let word = |text: &str| text.split(' ').map(|name| problem.alphabet.get(name).unwrap()).collect::<Word>();
    let those = |test: &dyn Fn(Symbol) -> bool| problem.letters().into_iter().filter(|&a| test(a)).collect::<Word>();
    assert_eq!(those(&|a| typing.is_initial(a)), word("B W"));
    assert_eq!(those(&|a| typing.is_final(a)), word("E"));
    assert!(typing.is_well_typed(&word("W a_bar R_1_1 b E")));
    assert!(!typing.is_well_typed(&word("W L R_1_1 E")));
    let inserting: Problem = "ab -> ac, ->= b".parse().unwrap();
    assert!(!Typing::infer(&inserting).is_initial(Symbol(0)));
}

fn random_case(rng: &mut fastrand::Rng) -> (Problem, Word) {
    let mut side = |least| (0..rng.usize(least..4)).map(|_| rng.char('a'..='b')).collect::<String>();
    let problem: Problem = format!("ab{} -> {}, {} ->= {}", side(0), side(0), side(1), side(0)).parse().unwrap();
    (problem, (0..rng.usize(0..6)).map(|_| Symbol(rng.u32(0..2))).collect())
}

fn steps(word: &[Symbol], rules: &[Rule], rewrite: fn(&[Symbol], &Rule, usize) -> Option<Word>) -> Vec<(usize, Word)> {
    let all = |(index, rule)| (0..=word.len()).filter_map(move |at| Some((index, rewrite(word, rule, at)?)));
    rules.iter().enumerate().flat_map(all).collect()
}

fn framed(transformed: &Transformed, word: &[Symbol]) -> Word {
    let marker = |name| transformed.problem.alphabet.get(name).unwrap();
    [&[marker("B")], word, &[marker("E")]].concat()
}

#[test]
fn each_cycle_step_is_simulated() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..150 {
        let (problem, word) = random_case(&mut rng);
        for transformation in [Split, Shift, Rotate] {
            let result = transformation.apply(&problem, false).unwrap();
            // All that B w E reaches by completing at most one step, with the rule of that step.
            let (mut pending, mut seen) = (vec![(None, framed(&result, &word))], HashSet::new());
            while let Some((done, current)) = pending.pop() {
                for (rule, next) in steps(&current, &result.problem.rules, rewrite_string) {
                    let state = (done.or(result.origins[rule]), next);
                    if done.and(result.origins[rule]).is_none() && seen.insert(state.clone()) {
                        pending.push(state);
                    }
                }
            }
            for (rule, next) in steps(&word, &problem.rules, rewrite_cycle) {
                let mut rotations = (0..=next.len()).map(|i| framed(&result, &[&next[i..], &next[..i]].concat()));
                assert!(
                    rotations.any(|end| seen.contains(&(Some(rule), end))),
                    "{transformation} {problem:?} {word:?}"
                );
            }
        }
    }
}

#[test]
fn each_step_on_a_well_typed_string_is_at_most_one_cycle_step() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut simulated = 0;
    for _ in 0..300 {
        let (problem, _) = random_case(&mut rng);
        for transformation in [Split, Shift, Rotate] {
            let result = transformation.apply(&problem, false).unwrap();
            let (typing, letters) = (Typing::infer(&result.problem), result.problem.letters());
            let mut word: Word = rng
                .choice(letters.iter().filter(|&&a| typing.is_initial(a)).collect::<Vec<_>>())
                .into_iter()
                .copied()
                .collect();
            while let Some(&last) = word.last().filter(|&&last| !typing.is_final(last)) {
                word.extend(
                    rng.choice(letters.iter().filter(|&&a| typing.is_well_typed(&[last, a])).collect::<Vec<_>>()),
                );
            }
            // The paper maps such a word of rotate to a set of cycles; none is reachable from B w E.
            let has = |suffix: &str| word.iter().any(|&a| result.problem.alphabet.name(a).ends_with(suffix));
            if has("G") && has("_E") {
                continue;
            }
            for _ in 0..40 {
                let Some((rule, next)) = rng.choice(steps(&word, &result.problem.rules, rewrite_string)) else { break };
                assert!(typing.is_well_typed(&next));
                let (before, after) = (result.decode(&word), Cycle::new(&result.decode(&next)));
                match result.origins[rule] {
                    Some(origin) => {
                        simulated +=
                            after.reached_from(&before, &problem.rules[origin]).map(|_| 1).expect("a cycle step")
                    }
                    None => assert_eq!(
                        Cycle::new(&before),
                        after,
                        "{transformation} {}",
                        result.problem.alphabet.show(&word)
                    ),
                }
                word = next;
            }
        }
    }
    assert!(simulated > 200);
}
