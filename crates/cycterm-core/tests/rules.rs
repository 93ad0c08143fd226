//! What the checker asks of words, rules and problems, each with its near misses.

use cycterm_core::Transformation::{Phi, Rotate, Shift, Split};
use cycterm_core::{Alphabet, Cycle, Mode, Problem, Rule, Symbol, Typing, Word};
use cycterm_core::{find_factor, mirrored, rewrite_cycle, rewrite_string};

fn problem(rules: &str) -> Problem {
    rules.parse().unwrap()
}

fn shown(problem: &Problem) -> String {
    problem.rules.iter().map(|rule| problem.show_rule(rule)).collect::<Vec<_>>().join(", ")
}

/// All words over two letters, up to a length.
fn words(longest: u32) -> impl Iterator<Item = Word> + Clone {
    (1..2 << longest).map(|code: u32| (0..code.ilog2()).map(|bit| Symbol(code >> bit & 1)).collect())
}

#[test]
fn factors_and_steps_are_those_of_the_definitions() {
    for (word, lhs) in words(5).flat_map(|word| words(3).map(move |lhs| (word.clone(), lhs))) {
        let rule = Rule { lhs: lhs.clone(), rhs: vec![Symbol(2), Symbol(3)], strict: true };
        assert_eq!(find_factor(&word, &lhs), (0..=word.len()).find(|&at| word[at..].starts_with(&lhs)));
        for at in 0..=word.len() {
            let (before, after) = word.split_at(at);
            let in_string = after.strip_prefix(&lhs[..]).map(|rest| [before, &rule.rhs, rest].concat());
            assert_eq!(rewrite_string(&word, &rule, at), in_string);
            let turned = [after, before].concat();
            let in_cycle = turned.strip_prefix(&lhs[..]).map(|rest| Cycle::new(&[&rule.rhs, rest].concat()));
            assert_eq!(rewrite_cycle(&word, &rule, at).map(|next| Cycle::new(&next)), in_cycle);
        }
    }
}

#[test]
fn a_cycle_is_its_least_rotation_and_finds_the_step_that_reaches_it() {
    for word in words(8) {
        let least = (0..=word.len()).map(|at| [&word[at..], &word[..at]].concat()).min().unwrap();
        assert_eq!(Cycle::new(&word).word(), least);
    }
    let ([a, b], rule) = ([Symbol(0), Symbol(1)], &problem("ab -> b").rules[0]);
    assert_eq!(Cycle::new(&[b, a]).reached_from(&[b, a, a], rule), Some((2, vec![a, b])));
    assert_eq!(Cycle::new(&[b, b]).reached_from(&[b, a, a], rule), None);
}

#[test]
fn a_problem_knows_what_kinds_of_rule_it_has() {
    let kinds = |rules| {
        [Problem::has_strict_rule, Problem::is_relative, Problem::has_empty_lhs].map(|has| has(&problem(rules)))
    };
    assert_eq!(kinds("a ->"), [true, false, false]);
    assert_eq!(kinds("a ->= b"), [false, true, false]);
    assert_eq!(kinds("a -> b, ->= a"), [true, true, true]);
    let problem = problem("abc -> ba, b ->= d");
    assert_eq!((problem.size(), problem.longest_lhs()), (7, 3));
    assert_eq!(problem.weak_rules_alone().letters(), [Symbol(1), Symbol(3)]);
}

#[test]
fn derived_problems_keep_the_mode_and_change_only_what_they_say() {
    let problem = problem("ab -> c, bca ->= , c ->= ab").in_mode(Mode::String);
    assert_eq!(shown(&problem.mirrored()), "b a -> c, a c b ->= ε, c ->= b a");
    assert_eq!(shown(&problem.weak_rules_alone()), "b c a -> ε, c -> a b");
    assert_eq!([problem.mode, problem.mirrored().mode, problem.weak_rules_alone().mode], [Mode::String; 3]);
    assert_eq!(mirrored(&[Symbol(0), Symbol(1)]), [Symbol(1), Symbol(0)]);
    for mode in [Mode::Cycle, Mode::String] {
        assert_eq!(mode.to_string().parse(), Ok(mode));
    }
}

#[test]
fn rules_are_the_same_only_with_the_same_names_sides_and_strictness() {
    let ours = problem("ab -> ba, b ->= c");
    assert!(ours.has_same_rules(&problem("b ->= c, ab -> ba")));
    for other in ["ab -> ba", "ab -> ba, b -> c", "ab -> ba, b ->= d", "ba -> ab, b ->= c", "ab -> ba, b ->= c, c ->"] {
        assert!(!ours.has_same_rules(&problem(other)) && !problem(other).has_same_rules(&ours), "{other}");
    }
    // Two spellings of one accented letter are one name, unless they are two letters of one problem.
    let named = |names: [&str; 2]| {
        let mut alphabet = Alphabet::default();
        let [lhs, rhs] = names.map(|name| vec![alphabet.intern(name)]);
        Problem { alphabet: alphabet.into(), rules: vec![Rule { lhs, rhs, strict: true }], mode: Mode::Cycle }
    };
    assert!(named(["e\u{301}", "a"]).has_same_rules(&named(["é", "a"])));
    assert!(!named(["e\u{301}", "é"]).has_same_rules(&named(["é", "é"])));
}

#[test]
fn an_alphabet_gives_each_name_one_symbol() {
    let mut alphabet = Alphabet::default();
    assert!(alphabet.is_empty());
    let symbols = [alphabet.intern("a"), alphabet.intern("a_2"), alphabet.fresh("a"), alphabet.intern("a")];
    assert_eq!(symbols, [0, 1, 2, 0].map(Symbol));
    assert_eq!(alphabet.names(), ["a", "a_2", "a_2_2"]);
    assert_eq!((alphabet.len(), alphabet.is_empty()), (3, false));
}

#[test]
fn a_letter_is_initial_only_if_no_step_can_put_another_before_it() {
    let initial = |rules| {
        let problem = problem(rules);
        let typing = Typing::infer(&problem);
        problem.alphabet.show(&problem.letters().into_iter().filter(|&a| typing.is_initial(a)).collect::<Word>())
    };
    assert_eq!(initial("Aa -> Bb"), "A B");
    for rules in ["Aa -> Bb, bB -> bB", "Aa -> Bb, A -> b", "Aa ->", "Aa -> Bb, -> a"] {
        assert_eq!(initial(rules), "ε", "{rules}");
    }
}

#[test]
fn a_transformation_changes_the_mode_and_is_no_larger_than_its_bound() {
    let systems = ["a ->", "-> abcdefgh", "abcdefgh -> a", "a -> aaaaaaaaaaaaaaaa", "aaaaaaaaaaaaaaaa -> , ->= bc"];
    for transformation in [Split, Shift, Rotate, Phi] {
        assert_eq!(transformation.to_string().parse(), Ok(transformation));
        let modes = if transformation == Phi { [Mode::String, Mode::Cycle] } else { [Mode::Cycle, Mode::String] };
        for rules in systems.map(problem) {
            let result = transformation.apply(&rules, false).unwrap().problem;
            assert_eq!([transformation.source_mode(), result.mode], modes);
            assert!(result.size() as u128 <= transformation.size_bound(&rules), "{transformation} {}", shown(&rules));
        }
    }
}
