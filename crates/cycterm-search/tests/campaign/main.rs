//! Seeded campaigns for soundness. No system may get both answers, from the naive reference, from
//! all techniques together or from any one alone, and no disguise may flip an answer.
//!
//! `CYCTERM_CAMPAIGN=N` runs N random systems and all small ones in place of a quick slice.

mod mutation;
mod reference;

use std::num::NonZeroUsize;
use std::time::Duration;

use cycterm_core::{Mode, Problem};
use cycterm_proof::Answer;
use cycterm_search::{Options, Outcome, Strategy, prove};
use reference::{System, words};

const QUICK: usize = 40;
const REFUTERS: [Strategy; 4] = [Strategy::Loop, Strategy::Transport, Strategy::Morphism, Strategy::Automata];
const TRANSFORMATIONS: [Strategy; 3] = [Strategy::Split, Strategy::Shift, Strategy::Rotate];

fn full_size() -> Option<usize> {
    std::env::var("CYCTERM_CAMPAIGN").ok().map(|size| size.parse().expect("CYCTERM_CAMPAIGN is a number"))
}

fn answer(system: &System, mode: Mode, strategy: Option<Strategy>) -> Option<Answer> {
    let mut options = Options::default();
    options.timeout = Duration::from_millis(if strategy.is_some() { 12 } else { 100 });
    options.jobs = NonZeroUsize::MIN;
    options.strategies = strategy.into_iter().collect();
    let report = prove(&system.text().parse::<Problem>().unwrap().in_mode(mode), &options);
    assert!(report.warnings.is_empty(), "{:?} in {mode} mode on\n{}", report.warnings, system.text());
    match report.outcome {
        Outcome::Settled(verified) => Some(verified.answer()),
        Outcome::Open { .. } => None,
    }
}

/// The one answer that the system gets, if any.
fn agreed(system: &System, mode: Mode) -> Option<Answer> {
    let mut known = (system.loops(false) || system.loops(mode == Mode::Cycle)).then_some(Answer::No);
    let strategies = Strategy::all().filter(|strategy| strategy.applies_to(mode) && *strategy != Strategy::Matrix);
    let runs = [(system.clone(), None), (system.disguised(), None)]
        .into_iter()
        .chain(strategies.map(|strategy| (system.clone(), Some(strategy))));
    for (variant, strategy) in runs {
        // A technique that could only agree is skipped.
        let is_one_sided = strategy.filter(|strategy| !TRANSFORMATIONS.contains(strategy));
        if is_one_sided
            .is_some_and(|strategy| known == Some(if REFUTERS.contains(&strategy) { Answer::No } else { Answer::Yes }))
        {
            continue;
        }
        if let Some(found) = answer(&variant, mode, strategy) {
            assert_eq!(*known.get_or_insert(found), found, "{strategy:?} in {mode} mode on\n{}", variant.text());
        }
    }
    known
}

fn run(systems: impl Iterator<Item = System>) {
    let mut counts = [0; 3];
    for system in systems {
        let (cycle, string) = (agreed(&system, Mode::Cycle), agreed(&system, Mode::String));
        assert!(
            (cycle, string) != (Some(Answer::Yes), Some(Answer::No)),
            "cycle YES and string NO on\n{}",
            system.text()
        );
        counts[cycle.map_or(2, |answer| answer as usize)] += 1;
    }
    println!("on cycles: {} YES, {} NO, {} MAYBE", counts[0], counts[1], counts[2]);
    assert!(counts[0] > 0 && counts[1] > 0, "a campaign must meet both answers");
}

/// One rule over two letters with sides up to 3, and two rules with sides up to 2.
#[test]
fn small_systems() {
    let rules = |longest| {
        words("ab", longest)
            .into_iter()
            .flat_map(move |lhs| words("ab", longest).into_iter().map(move |rhs| (lhs.clone(), rhs)))
    };
    let single = rules(3).map(|(lhs, rhs)| vec![(lhs, rhs, true)]);
    let pairs = rules(2).flat_map(|first| rules(2).map(move |second| (first.clone(), second)));
    let double = pairs.flat_map(|((l1, r1), (l2, r2))| {
        [true, false].map(|strict| vec![(l1.clone(), r1.clone(), true), (l2.clone(), r2.clone(), strict)])
    });
    run(single.chain(double).step_by(if full_size().is_some() { 1 } else { 131 }).map(System));
}

#[test]
fn random_systems() {
    let mut rng = fastrand::Rng::with_seed(6);
    run((0..full_size().unwrap_or(QUICK)).map(|_| {
        let (last, is_relative, count) = (rng.char('b'..='c'), rng.bool(), rng.usize(1..4));
        let rule = |index| {
            let strict = index == 0 || !is_relative || rng.bool();
            // Short left sides make most systems loop at once, so they are rare.
            let lengths = [[0, 1, 2, 2, 2, 2, 3, 3, 3, 4][rng.usize(usize::from(strict)..10)], rng.usize(0..5)];
            let [lhs, rhs] = lengths.map(|length| (0..length).map(|_| rng.char('a'..=last)).collect());
            (lhs, rhs, strict)
        };
        System((0..count).map(rule).collect())
    }));
}
