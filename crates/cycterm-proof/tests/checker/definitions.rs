//! What the checker computes cleverly, against the definitions computed naively.

use std::collections::BTreeSet;

use cycterm_proof::tiles::{Scope, TileSet, Tiling};
use cycterm_proof::{Goal, Meter};
use cycterm_reference::{System, random_system, words};
use serde_json::json;

use crate::{after, circulating, cycles, strings, word};

/// Closures longer than this are not followed.
const LONGEST: usize = 5;

fn systems(count: usize) -> impl Iterator<Item = System> {
    let mut rng = fastrand::Rng::with_seed(2);
    let has_letter = |system: &System| system.text().contains(char::is_alphabetic);
    std::iter::repeat_with(move || random_system(&mut rng)).filter(has_letter).take(count)
}

fn tiles(goal: &Goal, scope: Scope, width: usize) -> BTreeSet<String> {
    let set = TileSet::new(goal, Tiling { width, scope }, &mut Meter::default()).unwrap();
    assert_eq!(set.is_empty(), (0..set.len()).next().is_none());
    (0..set.len()).map(|index| Tiling::name(&goal.problem.alphabet, &set.tile(index), "")).collect()
}

fn factors(word: &str, width: usize) -> Vec<String> {
    word.chars().collect::<Vec<_>>().windows(width).map(String::from_iter).collect()
}

/// The short words of the least set that holds `seeds`, and what `more` makes of its words.
fn least_set(seeds: Vec<String>, more: impl Fn(&str, &BTreeSet<String>) -> Vec<String>) -> BTreeSet<String> {
    let mut set: BTreeSet<String> = seeds.into_iter().collect();
    loop {
        let new = set.iter().flat_map(|word| more(word, &set));
        let new: Vec<String> = new.filter(|word| word.len() <= LONGEST && !set.contains(word)).collect();
        if new.is_empty() {
            return set;
        }
        set.extend(new);
    }
}

fn reducts(system: &System, word: &str) -> Vec<String> {
    let at = |i: usize| {
        system
            .0
            .iter()
            .filter_map(move |(lhs, rhs, _)| Some(format!("{}{rhs}{}", &word[..i], word[i..].strip_prefix(lhs)?)))
    };
    (0..=word.len()).flat_map(at).collect()
}

/// For each redex that starts in `word` and goes beyond it: the word with the right side in its
/// place, and the part of the left side that is beyond.
fn overhangs<'a>(system: &'a System, word: &'a str) -> impl Iterator<Item = (String, &'a str)> {
    system.0.iter().flat_map(move |(lhs, rhs, _)| {
        (1..lhs.len()).filter_map(move |cut| Some((format!("{}{rhs}", word.strip_suffix(&lhs[..cut])?), &lhs[cut..])))
    })
}

#[track_caller]
fn assert_covered(system: &System, scope: Scope, closures: &BTreeSet<String>) {
    for width in 2..=3 {
        let found = tiles(&strings(&system.text()), scope, width);
        for closure in closures {
            let framed = format!("{}{closure}{}", "◁".repeat(width - 1), "▷".repeat(width - 1));
            assert!(factors(&framed, width).iter().all(|tile| found.contains(tile)), "{framed} in\n{}", system.text());
        }
    }
}

#[test]
fn each_forward_closure_is_made_of_its_tiles() {
    for system in systems(150).filter(|system| strings(&system.text()).is_plain_string()) {
        let seeds = system.0.iter().map(|(_, rhs, _)| rhs.clone()).collect();
        let more =
            |word: &str, _: &_| [reducts(&system, word), overhangs(&system, word).map(|own| own.0).collect()].concat();
        assert_covered(&system, Scope::ForwardClosures, &least_set(seeds, more));
    }
}

#[test]
fn each_overlap_closure_is_made_of_its_tiles() {
    for system in systems(60) {
        let seeds = system.text().matches(char::is_alphabetic).map(str::to_owned).collect();
        let more = |word: &str, all: &BTreeSet<String>| {
            let joined = overhangs(&system, word).flat_map(|(start, beyond)| {
                all.iter().filter_map(move |second| Some(format!("{start}{}", second.strip_prefix(beyond)?)))
            });
            joined.chain(reducts(&system, word)).collect()
        };
        assert_covered(&system, Scope::OverlapClosures, &least_set(seeds, more));
    }
}

/// Stored certificates number the tiles, so a set may not grow either.
#[test]
fn sparse_sets_have_no_further_tiles() {
    for (goal, scope, width, expected) in [
        (strings("ab -> c, cd -> e"), Scope::ForwardClosures, 2, "c▷ e▷ ◁c ◁e"),
        (strings("ab -> c, bd -> ec"), Scope::OverlapClosures, 2, "a▷ b▷ c▷ d▷ ec e▷ ◁a ◁b ◁c ◁d ◁e"),
        (
            strings("x -> ab, abc -> d, y -> bce"),
            Scope::OverlapClosures,
            2,
            "ab a▷ bc b▷ ce c▷ de d▷ e▷ x▷ y▷ ◁a ◁b ◁c ◁d ◁e ◁x ◁y",
        ),
        (circulating("ab -> ba"), Scope::Recurrent, 2, "aa ab ba bb"),
        (circulating("aa -> aba"), Scope::Recurrent, 1, ""),
        // Letters appear and vanish anywhere, so all are crossable, but `c` is never created.
        (circulating("-> a, a ->, c -> a"), Scope::Recurrent, 1, "a"),
    ] {
        assert_eq!(Vec::from_iter(tiles(&goal, scope, width)).join(" "), expected, "{goal:?}");
    }
}

#[test]
fn a_rule_is_removed_if_it_loses_weight_in_each_context() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut removed = 0;
    for system in systems(400) {
        let system = System(system.0[..1].to_vec());
        let ((lhs, rhs, _), text) = (&system.0[0], system.text());
        let letters: String = "abc".matches(|c| text.contains(c)).collect();
        let width = rng.usize(1..=3);
        let of_length = |length| words(&letters, length).into_iter().filter(move |word| word.len() == length);
        let heavy: Vec<String> =
            if letters.is_empty() { continue } else { of_length(width).filter(|_| rng.bool()).collect() };
        let weigh = |word: String| factors(&word, width).iter().filter(|tile| heavy.contains(tile)).count() as i32;
        let contexts = of_length(width - 1).flat_map(|x| of_length(width - 1).map(move |y| (x.clone(), y)));
        let margin =
            contexts.map(|(x, y)| weigh(format!("{x}{lhs}{y}")) - weigh(format!("{x}{rhs}{y}"))).min().unwrap();

        let goal = cycles(&text);
        let weights: Vec<_> = heavy.iter().map(|tile| (word(&goal, tile), "1")).collect();
        let left =
            after(&goal, json!({"tile-weights": {"tiling": {"width": width, "scope": "all"}, "weights": weights}}));
        assert_eq!((left.is_empty(), left.contains("gain")), (margin > 0, margin < 0), "{heavy:?} for {text}");
        removed += usize::from(margin > 0);
    }
    assert!(removed > 30);
}

fn is_above(left: &str, right: &str) -> bool {
    let (Some(a), Some(b)) = (left.chars().next(), right.chars().next()) else { return !left.is_empty() };
    let (u, v) = (&left[1..], &right[1..]);
    u == right || is_above(u, right) || (a > b && is_above(left, v)) || (a == b && is_above(u, v))
}

#[test]
fn the_path_order_is_that_of_its_definition() {
    for (lhs, rhs) in words("abc", 3).iter().flat_map(|lhs| words("abc", 3).into_iter().map(move |rhs| (lhs, rhs))) {
        let left =
            after(&strings(&format!("abc ->= abc, {lhs} -> {rhs}")), json!({"path-order": [[0, 1], [1, 2], [2, 3]]}));
        assert_eq!(left.is_empty(), is_above(lhs, &rhs), "{lhs} -> {rhs}");
    }
}
