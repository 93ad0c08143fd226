use cycterm_core::{Mode, Rule, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};
use cycterm_proof::steps::signed_matrices::SignedMatrices;
use cycterm_proof::{Goal, Meter};
use fastrand::Rng;

use super::{Only, cycles, proof, proof_within, strings, system};
use crate::options::Vocabulary;
use crate::yes::{BelowZero, Branch, LocalSearch, QuasiPeriodic};

const LETTERS: [Symbol; 3] = [Symbol(0), Symbol(1), Symbol(2)];
const PLANTED_RULES: usize = 4;
const TRIES_FOR_A_RULE: usize = 20;
const SYSTEMS: usize = 5;
/// Most planted systems also have matrices with no entry below zero, so up to this many are tried.
const MOST_SYSTEMS: usize = 100;

/// Small random matrices. Natural ones for strings are affine maps.
fn random_interpretation(domain: Domain, mode: Mode, rng: &mut Rng) -> Step {
    let is_affine = (domain, mode) == (Domain::Natural, Mode::String);
    let (measure, dimension) = if is_affine { (Measure::Corner, 3) } else { (Measure::Trace, 2) };
    let mut entry = |row: usize, column: usize| match (domain, row, column) {
        _ if is_affine && (column == 0 || row == dimension - 1) => Some(u64::from(row == column)),
        (Domain::Natural, 0, 0) => Some(1),
        (Domain::Natural, ..) | (_, 0, 0) => Some(rng.u64(..3)),
        _ => (rng.u8(..4) > 0).then(|| rng.u64(..3)),
    };
    let mut rows = || (0..dimension).map(|row| (0..dimension).map(|column| entry(row, column)).collect()).collect();
    Step::Matrices(Interpretation { domain, measure, dimension, matrices: LETTERS.map(|a| (a, rows())).to_vec() })
}

fn random_signed_matrices(rng: &mut Rng) -> Step {
    let mut entry = |least| Some(rng.i64(least..=2));
    let mut rows = || vec![vec![entry(0), entry(-2)], vec![entry(-2), entry(-2)]];
    Step::SignedMatrices(SignedMatrices::new(2, LETTERS.map(|a| (a, rows())).to_vec()))
}

/// Random rules that `step` proves terminating, if enough turn up and counting letters does not do.
fn planted(step: &Step, mode: Mode, rng: &mut Rng) -> Option<Goal> {
    let frame = cycles("a -> bc").problem.in_mode(mode);
    let mut draw = |_| {
        let [lhs, rhs] = [(); 2].map(|()| (0..rng.usize(1..=4)).map(|_| LETTERS[rng.usize(..3)]).collect());
        let rule = Rule { lhs, rhs, strict: true };
        match step.apply(&frame.with_rules(vec![rule.clone()]).into(), &mut Meter::default()) {
            Ok(_) => Some(rule),
            Err(why) => why.to_string().contains("removes no rule").then_some(Rule { strict: false, ..rule }),
        }
    };
    let rules = (0..PLANTED_RULES * TRIES_FOR_A_RULE).filter_map(&mut draw).filter(|rule| rule.lhs != rule.rhs);
    let problem = frame.with_rules(rules.take(PLANTED_RULES).collect());
    (problem.rules.len() == PLANTED_RULES && !system(&problem).loses_weight()).then(|| problem.into())
}

fn planted_goals(mode: Mode, random_step: impl Fn(&mut Rng) -> Step) -> impl Iterator<Item = Goal> {
    let mut rng = Rng::with_seed(3);
    std::iter::repeat_with(move || planted(&random_step(&mut rng), mode, &mut rng)).flatten()
}

#[test]
fn local_search_finds_planted_interpretations() {
    for domain in [Domain::Natural, Domain::Tropical, Domain::Arctic] {
        for mode in [Mode::Cycle, Mode::String] {
            for goal in planted_goals(mode, |rng| random_interpretation(domain, mode, rng)).take(SYSTEMS) {
                let steps = proof_within(Vocabulary::Version1, LocalSearch { domain }, &goal).unwrap();
                let is_in_domain = |step: &Step| matches!(step, Step::Matrices(found) if found.domain == domain);
                assert!(steps.iter().all(is_in_domain), "{steps:?}");
            }
        }
    }
}

#[test]
fn both_searches_go_below_zero() {
    let is_signed = |step: &Step| matches!(step, Step::SignedMatrices(_));
    for mode in [Mode::Cycle, Mode::String] {
        let goals = || planted_goals(mode, random_signed_matrices).take(MOST_SYSTEMS);
        let walks = || LocalSearch { domain: Domain::Arctic };
        assert!(goals().any(|goal| proof(walks(), &goal).unwrap().iter().any(is_signed)), "{mode}");
        assert!(goals().any(|goal| proof(BelowZero, &goal).unwrap().iter().any(is_signed)), "{mode}");
    }
}

#[test]
fn quasi_periodic_functions_remove_dependency_pairs() {
    // The first is the example of Zantema and Waldmann.
    for rules in ["aaa -> bab, bbb -> aaa", "aa -> aba"] {
        let steps =
            proof(Branch { step: Step::DependencyPairs, then: &Only(&QuasiPeriodic) }, &strings(rules)).unwrap();
        assert!(matches!(steps[..], [Step::DependencyPairs, Step::SignedMatrices(_), ..]), "{rules}");
    }
}
