//! Seeded campaigns for soundness. No system may get both answers, from the naive reference, from
//! all techniques together or from any one alone, and no disguise or transformation may flip one.
//!
//! `CYCTERM_CAMPAIGN=N` runs N random systems and all small ones in place of a quick slice.

mod mutation;
mod trial;

use std::collections::BTreeSet;

use cycterm_reference::{System, random_system, small_systems};
use trial::Tally;

/// The allocator of the binary. With the system's, page faults take a third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const QUICK: usize = 60;

fn full_size() -> Option<usize> {
    std::env::var("CYCTERM_CAMPAIGN").ok().map(|size| size.parse().expect("CYCTERM_CAMPAIGN is a number"))
}

fn run(systems: impl Iterator<Item = System>) {
    let mut tally = Tally::default();
    for (index, system) in systems.enumerate() {
        tally.try_system(&system, index);
        if index % 1000 == 999 {
            eprintln!("{} systems", index + 1);
        }
    }
    println!("{tally}");
    assert!(tally.has_both_answers(), "a campaign must meet both answers");
}

#[test]
fn small() {
    run(small_systems().step_by(if full_size().is_some() { 1 } else { 131 }));
}

#[test]
fn random() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(6), BTreeSet::new());
    // Most random systems fall to counting letters, so every other one of those is passed over.
    let drawn =
        std::iter::repeat_with(|| Some(random_system(&mut rng)).filter(|own| !own.loses_weight() || rng.bool()));
    let distinct = drawn.flatten().filter(|system| seen.insert(system.clone()));
    run(distinct.take(full_size().unwrap_or(QUICK)));
}
