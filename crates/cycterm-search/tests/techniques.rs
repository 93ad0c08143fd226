//! Each technique alone settles problems of its kind. The time limit is only a safety net.

use std::num::NonZeroUsize;

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::{Proof, Step, Witness};
use cycterm_proof::{Answer, Verified};
use cycterm_search::Strategy::{self, *};
use cycterm_search::{Encoding, Options, Outcome, Stop, Vocabulary, prove};

fn options(strategies: &[Strategy]) -> Options {
    let mut options = Options::default();
    options.timeout = std::time::Duration::from_secs(300);
    options.vocabulary = Vocabulary::All;
    options.strategies = strategies.to_vec();
    options
}

fn settle_with(rules: &str, mode: Mode, options: &Options) -> Verified {
    let report = prove(&rules.parse::<Problem>().unwrap().in_mode(mode), options);
    assert_eq!(report.warnings, [""; 0], "{rules}");
    match report.outcome {
        Outcome::Settled(verified) => verified,
        Outcome::Open { attempts, .. } => panic!("{rules}: {attempts:?}"),
    }
}

fn steps(rules: &str, mode: Mode, strategy: Strategy) -> Vec<Step> {
    let Proof::Termination(steps) = settle_with(rules, mode, &options(&[strategy])).full_proof().clone() else {
        panic!("NO for {rules}")
    };
    steps
}

fn witness(rules: &str, mode: Mode, strategy: Strategy) -> Witness {
    let Proof::NonTermination(refutation) = settle_with(rules, mode, &options(&[strategy])).full_proof().clone() else {
        panic!("YES for {rules}")
    };
    refutation.witness
}

#[test]
fn each_semiring_in_each_encoding() {
    for strategy in [Natural, Tropical, Arctic] {
        for encoding in [Encoding::Unary, Encoding::Binary] {
            let mut options = options(&[strategy]);
            options.encoding = Some(encoding);
            // Entries below zero have one encoding only, and could win the race.
            options.vocabulary = Vocabulary::Version1;
            for rules in ["aa -> aba", "aa -> aba, b ->= bb", "ab ->, c ->= b"] {
                assert_eq!(settle_with(rules, Mode::Cycle, &options).answer(), Answer::Yes);
            }
        }
    }
    assert!(matches!(steps("ab -> ba", Mode::String, Natural)[..], [Step::Matrices(_)]));
}

#[test]
fn planted_tile_weights_are_found() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..10 {
        let weights: Vec<usize> = (0..9).map(|_| rng.usize(0..50)).collect();
        let weigh = |word: &[u8]| {
            word.windows(2).map(|tile| weights[usize::from(3 * (tile[0] - b'a') + tile[1] - b'a')]).sum::<usize>()
        };
        let mut rules = String::new();
        while rules.lines().count() < 25 {
            let ends = [rng.u8(b'a'..=b'c'), rng.u8(b'a'..=b'c')];
            let [lhs, rhs] = [(); 2].map(|()| {
                [vec![ends[0]], (0..rng.usize(0..5)).map(|_| rng.u8(b'a'..=b'c')).collect(), vec![ends[1]]].concat()
            });
            if weigh(&lhs) >= weigh(&rhs) {
                let arrow = if weigh(&lhs) > weigh(&rhs) { "->" } else { "->=" };
                rules += &format!("{} {arrow} {}\n", String::from_utf8_lossy(&lhs), String::from_utf8_lossy(&rhs));
            }
        }
        assert_eq!(settle_with(&rules, Mode::Cycle, &options(&[Tiling])).answer(), Answer::Yes);
    }
}

#[test]
fn weights_that_no_rounding_gives_are_recovered_exactly() {
    // The weak rules force the ratio 1009 : 997.
    let (a, b) = ("a".repeat(997), "b".repeat(1009));
    let steps = steps(&format!("a -> b, {a} ->= {b}, {b} ->= {a}"), Mode::Cycle, Tiling);
    assert!(matches!(steps.last(), Some(Step::TileWeights(_))));
}

#[test]
fn match_bounds_on_cycles_single_rules_and_forward_closures() {
    assert_eq!(steps("aabb -> bbbaaa", Mode::Cycle, MatchBounds).len(), 1);
    // An automaton with a ceiling could win the race, and remove fewer rules.
    let mut uncapped = options(&[MatchBounds]);
    uncapped.vocabulary = Vocabulary::Version1;
    for rules in ["aa -> aba, bc ->= cb, bbb ->", "aa -> ab, cd ->= dc"] {
        assert_eq!(settle_with(rules, Mode::Cycle, &uncapped).stages().len(), 1);
    }
    assert!(
        steps("ab -> ba", Mode::String, MatchBounds)
            .iter()
            .any(|step| matches!(step, Step::MatchBounds(found) if found.accepting.is_some()))
    );
}

#[test]
fn path_orders_erase_letters_and_read_both_ways() {
    let mut by_sat = options(&[PathOrder]);
    by_sat.vocabulary = Vocabulary::Version1;
    assert!(settle_with("ab -> baa, cb -> bbc", Mode::String, &by_sat).full_proof().rules_used().contains(&"mirror"));
}

#[test]
fn techniques_that_change_the_problem() {
    // Shortening may drop the first step where the rest proves the problem as it is.
    let answer = |rules, strategy| settle_with(rules, Mode::Cycle, &options(&[strategy])).answer();
    assert_eq!(answer("aa -> aba", Labelling), Answer::Yes);
    assert!(steps("ab -> bca, cb -> bbc", Mode::String, DependencyPairs).contains(&Step::DependencyPairs));
    let tower = "RE -> LE, aL -> La', bL -> Lb', cL -> Lc', Ra' -> aR, Rb' -> bR, Rc' -> cR, abL -> bcaR, cbL -> bbcR";
    assert_eq!(steps(tower, Mode::Cycle, Circulation)[0], Step::Circulation);
    for strategy in [Split, Shift, Rotate] {
        assert_eq!(answer("aa -> a", strategy), Answer::Yes);
        assert!(matches!(witness("ab -> ba", Mode::Cycle, strategy), Witness::StringLoop(_)));
        assert!(matches!(witness("ab -> ca, c ->= b", Mode::Cycle, strategy), Witness::StringLoop(_)));
        assert_eq!(answer("aa -> a, b ->= b", strategy), Answer::Yes);
    }
    assert_eq!(answer("aa -> aba", Split), Answer::Yes);
    assert_eq!(answer("abc -> bac, bc ->= cb", Split), Answer::Yes);
    assert_eq!(answer("aa -> aba, ab ->= ba", Split), Answer::No);
}

#[test]
fn loops_and_heads() {
    assert!(matches!(witness("aa -> bc, bb -> ac, cc -> ab", Mode::Cycle, Loop), Witness::CycleLoop(_)));
    assert!(matches!(witness("ab -> bbaa", Mode::String, Loop), Witness::StringLoop(_)));
    assert!(matches!(witness("aa -> b, ->= a", Mode::String, Loop), Witness::StringLoop(_)));
    for rules in ["ab -> bba", "ba -> abb", "abc -> cbaba", "ab -> ca, c ->= bb"] {
        assert!(matches!(witness(rules, Mode::Cycle, Loop), Witness::Head(_)), "{rules}");
    }
}

#[test]
fn loops_that_no_short_search_meets() {
    let needs_two_insertions = "abba -> b, ->= aabaa";
    let needs_many_erasures = "a ->, ab -> baca, cb ->, cc -> b";
    // Adian's algorithm for the monoid with the relation ababbbbba = baba.
    let machine = "Aa -> AA, Ab -> C, Ca -> D, Cb -> CB, Da -> DA, Db -> E, Ea -> EA, Eb -> F, Fa -> FA, Fb -> G, \
                   Ga -> GA, Gb -> H, Ha -> HA, Hb -> I, Ia -> J, Ib -> IB, J -> baba, \
                   Ba -> K, Bb -> BB, Ka -> KA, Kb -> L, La -> M, Lb -> LB, M -> ababbbbba";
    for rules in [needs_two_insertions, needs_many_erasures, machine] {
        assert!(matches!(witness(rules, Mode::String, Loop), Witness::StringLoop(_)), "{rules}");
    }
}

#[test]
fn pivots_in_both_directions() {
    for rules in
        ["baaaaaaa -> aaaaaaaabb", "aaaaaaab -> bbaaaaaaaa", "a -> b, bbbc -> ccaaaa", "a ->= b, bbbc -> ccaaaa"]
    {
        assert!(matches!(witness(rules, Mode::String, Transport), Witness::Pivot(_)), "{rules}");
    }
}

#[test]
fn growing_patterns() {
    let adds_one = "Rb -> bR, Rc -> Lc, bL -> Lb, aL -> abR";
    let doubles = "Rb -> bbR, Rc -> Lc, bL -> Lb, aL -> abR";
    let crosses_pairs = "Rbb -> dddR, Rc -> Lc, dL -> Lbb, aL -> aRbb";
    let takes_from_the_power = "bc -> dc, bd -> db, ad -> abb";
    let strict_on_the_way = "Rb -> bR, Rc ->= Lc, bL ->= Lb, aL ->= abR";
    let sends_new_heads = "a ->= aR, Rb ->= bR, Rc -> bc";
    let sends_them_leftwards = "a ->= La, bL ->= Lb, cL -> cb";
    for rules in [
        adds_one,
        doubles,
        crosses_pairs,
        takes_from_the_power,
        strict_on_the_way,
        sends_new_heads,
        sends_them_leftwards,
    ] {
        for mode in [Mode::String, Mode::Cycle] {
            assert!(matches!(witness(rules, mode, Patterns), Witness::Pattern(_)), "{rules}");
        }
    }
}

#[test]
fn a_redex_that_could_be_on_either_side_of_the_power_is_retraced() {
    for rules in ["bb -> a, ab -> bab", "bbb -> abb, a -> bb", "aa -> abbab, b -> aba, aab -> bb"] {
        assert!(matches!(witness(rules, Mode::String, Patterns), Witness::Pattern(_)), "{rules}");
    }
}

#[test]
fn non_looping_non_termination() {
    let several_heads = "0a -> b01, 1a -> b10, 0b -> c11, 1b -> c0, 0c -> a1, 1c -> a00";
    for rules in ["0a -> a01, 1a -> a10", "a0 -> 10a, a1 -> 01a", "bacaaaaaa -> aaaaaaabacbac", several_heads] {
        assert!(matches!(witness(rules, Mode::Cycle, Transport), Witness::Transport(_)));
    }
    assert!(matches!(witness("ab -> bba", Mode::Cycle, Morphism), Witness::Morphism(_)));
    for rules in ["0L -> L1, R1 -> 0R, 1BL -> B00R, RB0 -> L11B", "0L ->= L1, R1 ->= 0R, BL -> B0R, RB -> LB"] {
        assert!(matches!(witness(rules, Mode::Cycle, Automata), Witness::Automaton(_)));
    }
}

#[test]
fn one_core_is_enough() {
    let mut options = options(&[]);
    options.jobs = NonZeroUsize::MIN;
    assert_eq!(settle_with("aa -> bc, bb -> ac, cc -> ab", Mode::Cycle, &options).answer(), Answer::No);
    assert_eq!(settle_with("ab -> bca, cb -> bbc", Mode::String, &options).answer(), Answer::Yes);
}

#[test]
fn maybe_gives_the_remaining_rules_and_the_reason() {
    let problem: Problem = "ab -> ba, cc -> c".parse().unwrap();
    let Outcome::Open { remaining, attempts } = prove(&problem, &options(&[MatchBounds])).outcome else {
        panic!("settled")
    };
    assert_eq!(remaining.rules, problem.rules[..1]);
    assert!(matches!(attempts[0].stop, Stop::Exhausted | Stop::Size));

    let cancelled = options(&[]);
    cancelled.control.cancel();
    assert!(matches!(prove(&problem, &cancelled).outcome, Outcome::Open { .. }));
}

#[test]
fn a_technique_gives_up_before_it_passes_the_memory_limit() {
    let mut options = options(&[Loop]);
    options.memory = 8 << 20;
    let report = prove(&"aabb -> bbbaaa".parse().unwrap(), &options);
    let Outcome::Open { attempts, .. } = report.outcome else { panic!("settled") };
    assert!(report.lacked_memory);
    // Random runs keep no words, so they get to their end.
    assert!(attempts.iter().all(|attempt| matches!(attempt.stop, Stop::Size | Stop::Exhausted)), "{attempts:?}");
    assert!(attempts.iter().any(|attempt| attempt.stop == Stop::Size), "{attempts:?}");
}
