//! The checker alone, on tiny random protocols: what it decides, and whatever it accepts, must be true.

use cycterm_proof::Meter;
use cycterm_protocol::livelock::{Argument, Fact, Observer, Side, Step};
use cycterm_protocol::rules::simpler::Simpler;
use cycterm_protocol::{Behaviour, Checker, Proof};
use cycterm_reference::rings::{Count, Fairness, Question, Scheduler, Tables, Truth, Word};
use fastrand::Rng;

use super::*;

const SIZES: [usize; 3] = [3, 4, 5];
/// More words and steps than any of these protocols has.
const LIMIT: usize = 1 << 20;

fn question(rng: &mut Rng) -> Question {
    let scheduler = [Scheduler::Central, Scheduler::Distributed, Scheduler::Synchronous][rng.usize(..3)];
    let fairness = [Fairness::None, Fairness::Weak, Fairness::Random][rng.usize(..3)];
    Question { scheduler, fairness, eventually: rng.usize(..3) == 0 }
}

fn word(rng: &mut Rng, states: usize) -> Word {
    (0..[1, 1, 2, 2, 3][rng.usize(..5)]).map(|_| rng.usize(..states)).collect()
}

fn count(rng: &mut Rng, states: usize) -> Count {
    let (factors, least) = ((0..rng.usize(1..=3)).map(|_| word(rng, states)).collect(), rng.usize(..5) / 2);
    Count { factors, least, most: rng.bool().then(|| least + rng.usize(..3)) }
}

fn tables(rng: &mut Rng) -> Tables {
    let states = rng.usize(2..=3);
    let moves = (0..rng.usize(1..=5)).map(|_| {
        let lhs = word(rng, states);
        let (mut rhs, mover) = (lhs.clone(), rng.usize(..lhs.len()));
        rhs[mover] = rng.usize(..states);
        (lhs, rhs, mover)
    });
    let moves = moves.collect();
    let admissible = (0..rng.usize(..2)).map(|_| count(rng, states)).collect();
    let mut tables = Tables {
        states,
        from: 3,
        step: 1,
        to: Some(5),
        question: question(rng),
        moves,
        admissible,
        legitimate: vec![],
    };
    // If the rings without a move are the legitimate ones, no deadlock hides the other faults.
    let stuck = Count { factors: tables.moves.iter().map(|a| a.0.clone()).collect(), least: 0, most: Some(0) };
    tables.legitimate =
        if rng.usize(..3) == 0 { vec![stuck] } else { (0..rng.usize(1..=2)).map(|_| count(rng, states)).collect() };
    tables
}

/// The protocol, unless a step or a single move leaves its admissible rings.
fn accepted(tables: &Tables) -> Option<Protocol> {
    let checker = try_read(&tables.json()).and_then(|protocol| Checker::new(protocol, None));
    let leaves =
        |question| SIZES.iter().any(|&size| Tables { question, ..tables.clone() }.truth(size, LIMIT).is_none());
    assert!(checker.is_ok() || leaves(tables.question) || leaves(Question::default()), "{}", tables.json());
    Some(checker.ok()?.protocol().clone())
}

fn cases(seed: u64, number: usize) -> impl Iterator<Item = (Tables, Protocol)> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || tables(&mut rng)).filter_map(|own| Some((own.clone(), accepted(&own)?))).take(number)
}

fn truth(tables: &Tables, size: usize) -> Truth {
    tables.truth(size, LIMIT).unwrap_or_else(|| panic!("a step leaves the admissible rings of {}", tables.json()))
}

fn at(protocol: &Protocol, size: usize) -> Checker {
    Checker::new(protocol.clone(), Some(size)).unwrap()
}

#[test]
fn surveys_escapes_and_deadlocks_are_those_of_brute_force() {
    for (tables, protocol) in cases(1, 300) {
        let (context, mut least) = (tables.json(), None);
        for truth in [3, 4].map(|size| truth(&tables, size)) {
            let survey = at(&protocol, truth.size).survey(truth.size, &|| false).unwrap().remove(0);
            assert_eq!(
                Vec::from_iter(survey.faults.iter().map(|run| run.fault.to_string())),
                truth.faults,
                "{context}"
            );
            survey.faults.iter().for_each(|run| run.check(&protocol, &mut Meter::default()).expect(&context));
            let numbers = (survey.rings as usize, survey.legitimate as usize, survey.most_moves.map(|n| n as usize));
            assert_eq!(numbers, (truth.rings, truth.legitimate, truth.most_moves), "{context}");
            least = least.or(truth.faults.iter().any(|&fault| fault != "livelock").then_some(truth.size));
        }
        let decided = Checker::new(protocol.clone(), None).unwrap().escape_or_deadlock(&|| false).unwrap();
        decided.iter().for_each(|run| run.check(&protocol, &mut Meter::default()).expect(&context));
        assert_eq!(decided.map(|run| run.size()).filter(|&size| size < 5), least, "{context}");
    }
}

#[test]
fn a_run_from_another_question_is_accepted_only_if_its_fault_is_there() {
    let (rng, mut counts) = (&mut Rng::with_seed(2), [0, 0]);
    for (tables, protocol) in cases(3, 500) {
        let Some(other) = accepted(&Tables { question: question(rng), ..tables.clone() }) else { continue };
        for run in at(&other, 3).survey(3, &|| false).unwrap().remove(0).faults {
            let is_accepted = run.check(&protocol, &mut Meter::default()).is_ok();
            let is_there = || truth(&tables, 3).faults.contains(&run.fault.to_string().as_str());
            assert!(!is_accepted || is_there(), "{run:?} {}", tables.json());
            counts[usize::from(is_accepted)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

fn step(rng: &mut Rng) -> Step {
    match rng.usize(..10) {
        0 | 1 => Step::Neighbours(Side::Left),
        2 | 3 => Step::Neighbours(Side::Right),
        4 => Step::Know([Fact::Size, Fact::Admissible(0)][rng.usize(..2)]),
        5 => Step::Know(Fact::Illegitimate),
        6 => Step::Split,
        7 => Step::Observe(Observer::new(rng.bool(), vec![(0, 0, 1), (1, 1, rng.u32(..2))])),
        8 => Step::Fair(rng.usize(..2)),
        _ => Step::Legitimate,
    }
}

#[test]
fn a_random_argument_is_accepted_only_if_there_is_no_fault() {
    let (rng, mut proved) = (&mut Rng::with_seed(4), 0);
    for (tables, protocol) in cases(5, 600) {
        let size = rng.usize(3..=4);
        let (checker, truth) = (at(&protocol, size), truth(&tables, size));
        // Nothing in an argument bears on these.
        if truth.faults.contains(&"deadlock") {
            continue;
        }
        let mut argument = Argument::new(rng.bool(), Vec::new(), Vec::new());
        if rng.usize(..4) == 0 {
            argument.simpler = try_read(&tables.mutant(rng).json()).ok().as_ref().map(Simpler::from);
        }
        for _ in 0..6 {
            match checker.check(Proof::new(None, 0, Some(argument.clone())), &|| false) {
                Ok(verified) => {
                    let is_true = match verified.behaviour().unwrap() {
                        Behaviour::Silent => truth.moving == 0 && truth.legitimate > 0,
                        Behaviour::Moving => truth.moving == truth.legitimate && truth.moving > 0,
                        Behaviour::Stuck(_) => truth.moving < truth.legitimate && truth.moving > 0,
                        _ => truth.legitimate == 0,
                    };
                    assert!(truth.faults.is_empty() && is_true, "size {size}, {argument:?} {}", tables.json());
                    proved += 1;
                    break;
                }
                Err(rejection) if rejection.to_string().contains("after the last step") => {}
                Err(_) => drop(argument.steps.pop()),
            }
            argument.steps.push(step(rng));
        }
    }
    assert!(proved > 30, "{proved}");
}
