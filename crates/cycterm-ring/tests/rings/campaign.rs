//! Random protocols and mutants of the examples, against brute force.
//!
//! `RING_CAMPAIGN=1000` sets their number, `RING_SEED` the first seed and `RING_SECONDS` the time limit.

use std::collections::HashSet;
use std::time::Instant;

use cycterm_protocol::Fault;
use cycterm_reference::rings::{Truth, random_protocol};
use fastrand::Rng;

use super::*;

/// Every other protocol has no fault up to this size.
const SMALL: usize = 5;
/// The most words that brute force tries at the small sizes, and at later ones.
const SMALL_LIMIT: usize = 100_000;
const LIMIT: usize = 3000;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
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

/// A protocol that is not among those `met`. The seed's last bits say whether it is clean, and whether it is a mutant.
pub fn draw(seed: u64, originals: &[Tables], met: &mut HashSet<Tables>) -> (Tables, Protocol) {
    let (rng, clean, is_mutant) = (&mut Rng::with_seed(seed), seed & 1 == 0, seed & 2 == 0);
    loop {
        let original = rng.choice(originals).unwrap();
        let tables = if is_mutant {
            (0..rng.usize(..3)).fold(original.mutant(rng), |x, _| x.mutant(rng))
        } else {
            random_protocol(rng)
        };
        if !originals.contains(&tables) && met.insert(tables.clone()) && is_clean(&tables) == Some(clean) {
            let tables = tables.disguised(rng);
            return (tables.clone(), protocol(&tables.json()));
        }
    }
}

pub fn originals() -> Vec<Tables> {
    let protocols = examples().into_iter().map(|example| protocol(&example.1));
    protocols.filter(|x| x.special().is_empty() && !x.sizes().is_finite()).map(|x| tables(&x)).collect()
}

/// The checker's own account of each size, and of escapes and deadlocks, is that of brute force.
fn compare_sizes(protocol: &Protocol, truths: &[Truth], context: &str) {
    for truth in truths {
        let survey =
            Checker::new(protocol.clone(), Some(truth.size)).unwrap().survey(truth.size, &|| false).unwrap().remove(0);
        let faults: Vec<String> = survey.faults.iter().map(|run| run.fault.to_string()).collect();
        assert_eq!(faults, truth.faults, "{context}");
        let numbers =
            (survey.rings as usize, survey.legitimate as usize, survey.most_moves.map(|moves| moves as usize));
        assert_eq!(numbers, (truth.rings, truth.legitimate, truth.most_moves), "{context}");
    }
    let decided = Checker::new(protocol.clone(), None).unwrap().escape_or_deadlock(&|| false).unwrap();
    let least = truths.iter().find(|truth| truth.faults.iter().any(|&fault| fault != Fault::Livelock.to_string()));
    let is_compared = |size: &usize| truths.iter().any(|truth| truth.size == *size);
    assert_eq!(decided.map(|run| run.size()).filter(is_compared), least.map(|truth| truth.size), "{context}");
}

#[test]
fn no_answer_is_in_conflict_with_brute_force() {
    let (first, total, seconds) = (setting("RING_SEED", 0), setting("RING_CAMPAIGN", 24), setting("RING_SECONDS", 2));
    let (originals, mut met, [mut yes, mut no, mut late, mut not_least]) = (originals(), HashSet::new(), [0; 4]);
    let mut time = Duration::ZERO;
    for seed in first..first + total {
        let (tables, protocol) = draw(seed, &originals, &mut met);
        let (context, start) = (format!("seed {seed}: {}", tables.json()), Instant::now());
        let settled = settle(&protocol, None, Duration::from_secs(seconds));
        time += start.elapsed();
        let small = (tables.from..=SMALL).step_by(tables.step).filter_map(|size| tables.truth(size, SMALL_LIMIT));
        let truths: Vec<Truth> =
            small.chain(tables.truths(LIMIT).take(12).filter(|truth| truth.size > SMALL)).collect();
        compare_sizes(&protocol, &truths, &context);
        let Some(verified) = settled else {
            println!("MAYBE, {context}");
            continue;
        };
        let failure = failure(&verified);
        let claimed_clean = verified.first_open_size().or(failure.as_ref().map(|x| x.0)).unwrap_or(usize::MAX);
        for truth in &truths {
            assert!(truth.size >= claimed_clean || truth.faults.is_empty(), "{context}");
            assert!(failure.iter().all(|x| x.0 != truth.size || truth.faults.contains(&x.1.as_str())), "{context}");
        }
        *(if failure.is_some() { &mut no } else { &mut yes }) += 1;
        late += usize::from(failure.is_some_and(|x| x.0 > SMALL));
        not_least += usize::from(verified.first_open_size().is_some());
    }
    println!("Of {total} protocols: {yes} YES, {no} NO, no conflict. Searches and checks took {time:.1?}.");
    println!("Of the NO: {late} above size {SMALL}, and {not_least} not shown to be the least.");
    assert!(yes > 0 && no > 0);
}
