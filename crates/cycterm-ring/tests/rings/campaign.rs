//! Random protocols and mutants of the examples, under all questions, against brute force.
//!
//! `RING_CAMPAIGN=1000` sets their number, `RING_SEED` the first seed and `RING_SECONDS` the time limit.

use std::collections::{BTreeMap, HashSet};
use std::time::Instant;

use cycterm_protocol::livelock::Step;
use cycterm_protocol::{Behaviour, Fault};
use cycterm_reference::rings::{Fairness, Question, Scheduler, Truth, random_protocol};
use fastrand::Rng;

use super::*;

/// Every other protocol has no fault up to this size.
const SMALL: usize = 5;
/// The most words that brute force tries at the small sizes, and at later ones.
const SMALL_LIMIT: usize = 10_000;
const LIMIT: usize = 2000;
/// How many protocols are drawn in search of one that is clean only thanks to its fairness or goal.
const CHOOSY: usize = 60;

fn setting<T: std::str::FromStr>(name: &str, default: T) -> T {
    std::env::var(name).map_or(default, |value| value.parse().ok().expect(name))
}

/// Whether there is no fault at the small sizes, if brute force can tell and some ring there is illegitimate.
fn is_clean(tables: &Tables) -> Option<bool> {
    let mut has_work = false;
    for size in (tables.from..=SMALL).step_by(tables.step) {
        let truth = tables.truth(size, SMALL_LIMIT)?;
        if !truth.faults.is_empty() {
            return Some(false);
        }
        has_work |= truth.legitimate < truth.rings;
    }
    has_work.then_some(true)
}

/// A protocol that is not among those `met`. The seed says whether it is clean, whether it is a mutant, and what is asked.
pub fn draw(seed: u64, originals: &[Tables], met: &mut HashSet<Tables>) -> (Tables, Protocol) {
    let (rng, clean, is_mutant) = (&mut Rng::with_seed(seed), seed & 1 == 0, seed & 2 == 0);
    let scheduler = [Scheduler::Central, Scheduler::Distributed, Scheduler::Synchronous][seed as usize % 3];
    let fairness = [Fairness::None, Fairness::Weak, Fairness::Random][seed as usize / 3 % 3];
    let question = Question { scheduler, fairness, eventually: seed % 5 == 4 };
    let plain = Question { scheduler, ..Question::default() };
    let is_lenient = question.eventually
        || fairness == Fairness::Random
        || (fairness == Fairness::Weak && scheduler != Scheduler::Synchronous);
    for attempt in 0.. {
        let original = rng.choice(originals).unwrap();
        let tables = if is_mutant {
            (0..rng.usize(..3)).fold(original.mutant(rng), |x, _| x.mutant(rng))
        } else {
            random_protocol(rng)
        };
        let tables = Tables { question, ..if rng.bool() { tables.with_more_choices(rng) } else { tables } };
        if !tables.suits_question()
            || originals.contains(&tables)
            || met.contains(&tables)
            || is_clean(&tables) != Some(clean)
        {
            continue;
        }
        if clean
            && is_lenient
            && attempt < CHOOSY
            && is_clean(&Tables { question: plain, ..tables.clone() }) == Some(true)
        {
            continue;
        }
        met.insert(tables.clone());
        let tables = if rng.usize(..6) == 0 { tables.padded(rng) } else { tables };
        let tables = Tables { to: (rng.usize(..10) == 0).then(|| rng.usize(SMALL..40)), ..tables.disguised(rng) };
        // A step may leave the admissible rings only at a size that brute force has not seen.
        match try_protocol(&tables.json()).and_then(|protocol| Checker::new(protocol, None)) {
            Ok(checker) => return (tables, checker.protocol().clone()),
            Err(error) => assert!(
                error.cause.contains("leaves the admissible") && tables.truths(SMALL_LIMIT).count() < 12,
                "{error}"
            ),
        }
    }
    unreachable!()
}

/// The examples that have one set of tables of moderate size.
pub fn originals() -> Vec<Tables> {
    let all = examples().into_iter().filter_map(|example| try_protocol(&example.1).ok());
    let is_plain = |protocol: &Protocol| {
        protocol.special().is_empty() && !protocol.sizes().is_finite() && protocol.moves().len() <= 400
    };
    all.filter(is_plain).map(|protocol| tables(&protocol)).collect()
}

/// The checker's own account of each size, and of escapes and deadlocks, is that of brute force.
fn compare_sizes(protocol: &Protocol, truths: &[Truth], context: &str) {
    for truth in truths {
        let survey =
            Checker::new(protocol.clone(), Some(truth.size)).unwrap().survey(truth.size, &|| false).unwrap().remove(0);
        let faults: Vec<String> = survey.faults.iter().map(|run| run.fault.to_string()).collect();
        assert_eq!(faults, truth.faults, "{context}");
        survey.faults.iter().for_each(|run| run.check(protocol, &mut Default::default()).expect(context));
        let numbers =
            (survey.rings as usize, survey.legitimate as usize, survey.most_moves.map(|moves| moves as usize));
        assert_eq!(numbers, (truth.rings, truth.legitimate, truth.most_moves), "{context}");
    }
    let decided = Checker::new(protocol.clone(), None).unwrap().escape_or_deadlock(&|| false).unwrap();
    let least = truths.iter().find(|truth| truth.faults.iter().any(|&fault| fault != Fault::Livelock.to_string()));
    let is_compared = |size: &usize| truths.iter().any(|truth| truth.size == *size);
    assert_eq!(decided.map(|run| run.size()).filter(is_compared), least.map(|truth| truth.size), "{context}");
}

fn compare_answer(verified: &Verified, truths: &[Truth], context: &str) {
    let failure = failure(verified);
    let claimed_clean = verified.first_open_size().or(failure.as_ref().map(|x| x.0)).unwrap_or(usize::MAX);
    for truth in truths {
        assert!(truth.size >= claimed_clean || truth.faults.is_empty(), "{context}");
        assert!(failure.iter().all(|x| x.0 != truth.size || truth.faults.contains(&x.1.as_str())), "{context}");
        let is_true = match verified.behaviour() {
            None => failure.is_some(),
            Some(Behaviour::Silent) => truth.moving == 0,
            Some(Behaviour::Moving) => truth.moving == truth.legitimate,
            Some(Behaviour::Stuck(ring)) => {
                truth.size > ring.len() || (truth.moving < truth.legitimate) == (truth.size == ring.len())
            }
            Some(_) => truth.legitimate == 0,
        };
        assert!(is_true, "{:?} at size {}, {context}", verified.behaviour(), truth.size);
    }
}

#[test]
fn no_answer_is_in_conflict_with_brute_force() {
    let (first, total, seconds) = (setting("RING_SEED", 0), setting("RING_CAMPAIGN", 45), setting("RING_SECONDS", 1.0));
    let (originals, mut met, mut time) = (originals(), HashSet::new(), Duration::ZERO);
    let (mut answers, mut notes) = (BTreeMap::<String, [usize; 3]>::new(), BTreeMap::<&str, usize>::new());
    for seed in first..first + total {
        let (tables, protocol) = draw(seed, &originals, &mut met);
        let (context, start) = (format!("seed {seed}: {}", tables.json()), Instant::now());
        let settled = settle(&protocol, None, Duration::from_secs_f64(seconds));
        time += start.elapsed();
        let small = (tables.from..=SMALL).step_by(tables.step).filter_map(|size| tables.truth(size, SMALL_LIMIT));
        let truths: Vec<Truth> = small.chain(tables.truths(LIMIT).take(9).filter(|truth| truth.size > SMALL)).collect();
        compare_sizes(&protocol, &truths, &context);
        let (asked, answer) =
            (protocol.question(), settled.as_ref().map_or(2, |verified| failure(verified).iter().count()));
        for row in [format!("{} {}", asked.scheduler, asked.fairness), "in all".to_owned()] {
            answers.entry(row).or_default()[answer] += 1;
        }
        let Some(verified) = settled else {
            println!("MAYBE, {context}");
            continue;
        };
        compare_answer(&verified, &truths, &context);
        let argument = verified.proof().argument.as_ref();
        let uses = |is_wanted: fn(&Step) -> bool| argument.is_some_and(|argument| argument.steps.iter().any(is_wanted));
        let facts = [
            ("NO above the small sizes", failure(&verified).is_some_and(|x| x.0 > SMALL)),
            ("NO not shown to be the least", verified.first_open_size().is_some()),
            ("proofs by weak fairness", uses(|step| matches!(step, Step::Fair(_)))),
            ("proofs by chosen moves", uses(|step| matches!(step, Step::Choose(_)))),
            ("proofs that leave legitimate closed runs", uses(|step| *step == Step::Legitimate)),
            ("proofs on simpler tables", argument.is_some_and(|argument| argument.simpler.is_some())),
        ];
        facts.into_iter().for_each(|(note, holds)| *notes.entry(note).or_default() += usize::from(holds));
    }
    println!("Of {total} protocols, none is in conflict. Searches and checks took {time:.1?}.");
    answers.iter().for_each(|(row, [yes, no, open])| println!("{row}: {yes} YES, {no} NO, {open} MAYBE"));
    notes.iter().for_each(|(note, number)| println!("{note}: {number}"));
    assert!(answers["in all"][..2].iter().all(|&number| number > 0));
}
