//! The part of the soundness campaign for techniques that others outrun on small systems. Each runs
//! alone on random systems until it has made enough findings, however slow the machine is. The
//! checker must accept each finding, and the reference must not contradict it.
//!
//! `CYCTERM_FINDINGS=N` asks for N findings of each technique.

use std::time::Duration;

use cycterm_core::Rule;
use cycterm_proof::language::{Proof, Step};
use cycterm_proof::steps::matrices::Domain;
use cycterm_proof::tiles::Scope;
use cycterm_proof::{Goal, Meter, Verified};
use cycterm_reference::random_system;

use super::{BY_LETTERS, Only, budget, cycles, run, strings, system};
use crate::no::{LazyLoops, Patterns, Pivots, Runs, SameLengthLoops};
use crate::options::Vocabulary;
use crate::technique::{Finding, Stop, Technique, Verdict};
use crate::yes::{
    BelowZero, Branch, Capped, DropEnds, LocalSearch, MatchBounds, QuasiPeriodic, Refinement, Relaxed, Reworded,
    Rewording, TileWeighting,
};

const QUICK: usize = 12;
/// A technique that finds nothing uses all its time, so this sets the pace.
const TIME: Duration = Duration::from_millis(10);
/// A technique that needs more systems than this for a finding is taken to be broken.
const SYSTEMS_PER_FINDING: usize = 200;

static PAIRS_OF_LETTERS: Only = Only(&TileWeighting { scope: Scope::OverlapClosures, widths: 2..=2 });

fn is_refuted(goal: &Goal) -> bool {
    system(&goal.problem).is_refuted(goal.problem.mode == cycterm_core::Mode::Cycle)
}

/// Panics if the checker rejects the finding, if it loses a loop, or if it refutes rules that lose weight.
fn judge(finding: Finding, goal: &Goal) {
    let steps = match finding {
        Finding::Removal(step) => vec![step],
        Finding::Verdict(Verdict::Holds(steps)) => steps,
        Finding::MirroredRemoval(_) => panic!("a mirrored finding for {goal:?}"),
        Finding::Verdict(Verdict::Fails(refutation)) => {
            let checked = Verified::new(&goal.problem, Proof::NonTermination(refutation), &mut Meter::default());
            return assert!(checked.is_ok() && !system(&goal.problem).loses_weight(), "{checked:?} for {goal:?}");
        }
    };
    let mut open = vec![goal.clone()];
    for step in &steps {
        let rest = step.apply(&open.pop().unwrap(), &mut Meter::default());
        open.extend(rest.unwrap_or_else(|why| panic!("{why}: {steps:?} for {goal:?}")).into_iter().rev());
    }
    let is_wrong = if steps[0].rules_used().contains(&"forward-closures") {
        // Closures keep some infinite derivation, but not each one.
        open.iter().all(|rest| system(&rest.problem).loses_weight()) && is_refuted(goal)
    } else {
        let is_kept = |rule: &Rule| open.iter().any(|rest| rest.problem.rules.contains(rule));
        let marked =
            goal.problem.rules.iter().map(|rule| Rule { strict: rule.strict && !is_kept(rule), ..rule.clone() });
        is_refuted(&goal.problem.with_rules(marked.collect()).into())
    };
    assert!(!is_wrong, "{steps:?} for {goal:?}");
}

/// Tries the technique on the goals that `pose` makes of the rules of random systems.
fn campaign(technique: &dyn Technique, pose: fn(&str) -> Option<Goal>) {
    let wanted = std::env::var("CYCTERM_FINDINGS").map_or(QUICK, |count| count.parse().expect("a number of findings"));
    let mut rng = fastrand::Rng::with_seed(11);
    let goals = std::iter::repeat_with(|| random_system(&mut rng)).filter_map(|system| pose(&system.text()));
    let finds = |goal: &Goal| {
        let budget = budget(Vocabulary::All);
        let result = run(technique, goal, &budget.limited(TIME));
        assert_eq!(*budget.search().warnings.lock(), [""; 0], "{goal:?}");
        assert!(!matches!(result, Err(Stop::Failed(_))), "{:?} for {goal:?}", result.err());
        result.map(|finding| judge(finding, goal)).is_ok()
    };
    let found = goals.take(wanted * SYSTEMS_PER_FINDING).filter(finds).take(wanted).count();
    assert_eq!(found, wanted, "{}", technique.name());
}

fn in_both_modes(technique: &dyn Technique) {
    campaign(technique, |rules| Some(cycles(rules)));
    campaign(technique, |rules| Some(strings(rules)));
}

fn plain(rules: &str) -> Option<Goal> {
    Some(strings(rules)).filter(Goal::is_plain_string)
}

fn length_preserving(rules: &str) -> Option<Goal> {
    Some(strings(rules)).filter(|goal| goal.problem.rules.iter().all(|rule| rule.lhs.len() == rule.rhs.len()))
}

fn pairs(rules: &str) -> Option<Goal> {
    Step::DependencyPairs.apply(&plain(rules)?, &mut Meter::default()).unwrap().pop()
}

#[test]
fn local_search() {
    for domain in [Domain::Natural, Domain::Tropical, Domain::Arctic] {
        in_both_modes(&LocalSearch { domain });
    }
    campaign(&LocalSearch { domain: Domain::Natural }, pairs);
    campaign(&LocalSearch { domain: Domain::Arctic }, pairs);
}

#[test]
fn entries_below_zero() {
    in_both_modes(&BelowZero);
    campaign(&BelowZero, pairs);
    campaign(&QuasiPeriodic, pairs);
}

#[test]
fn ceilings() {
    in_both_modes(&Capped(MatchBounds { forward_closures: false }));
    campaign(&Capped(MatchBounds { forward_closures: true }), plain);
}

#[test]
fn refinement() {
    campaign(&Refinement { scope: Scope::ForwardClosures }, plain);
    campaign(&Refinement { scope: Scope::OverlapClosures }, |rules| Some(strings(rules)));
}

#[test]
fn relaxation() {
    in_both_modes(&Relaxed(TileWeighting { scope: Scope::All, widths: 1..=3 }));
}

#[test]
fn rewordings() {
    campaign(&DropEnds { then: &PAIRS_OF_LETTERS }, |rules| Some(strings(rules)));
    campaign(&Reworded { by: Rewording::AllStrict, then: &PAIRS_OF_LETTERS }, |rules| {
        Some(strings(rules)).filter(|goal| goal.problem.is_relative())
    });
    in_both_modes(&Reworded { by: Rewording::PadEmptySides, then: &BY_LETTERS });
    campaign(&Branch { step: Step::Inversion, then: &PAIRS_OF_LETTERS }, length_preserving);
}

#[test]
fn refuters() {
    campaign(&Pivots, |rules| Some(strings(rules)));
    campaign(&LazyLoops, |rules| Some(strings(rules)));
    campaign(&SameLengthLoops, length_preserving);
    in_both_modes(&Patterns);
    in_both_modes(&Runs);
}
