//! The systems that campaigns run on.

use crate::{System, words};

/// Over two letters: each rule with sides up to 3 alone, and each two rules with sides up to 2, of
/// which the second is strict or weak.
pub fn small_systems() -> impl Iterator<Item = System> {
    let rules = |longest| {
        words("ab", longest)
            .into_iter()
            .flat_map(move |lhs| words("ab", longest).into_iter().map(move |rhs| (lhs.clone(), rhs)))
    };
    let single = rules(3).map(|(lhs, rhs)| vec![(lhs, rhs, true)]);
    let pairs = rules(2).flat_map(move |first| rules(2).map(move |second| (first.clone(), second)));
    let double = pairs.flat_map(|((l1, r1), (l2, r2))| {
        [true, false].map(|strict| vec![(l1.clone(), r1.clone(), true), (l2.clone(), r2.clone(), strict)])
    });
    single.chain(double).map(System)
}

/// Up to three rules over two or three letters, with sides of up to 4. Half may have weak rules.
pub fn random_system(rng: &mut fastrand::Rng) -> System {
    let (last, is_relative, count) = (rng.char('b'..='c'), rng.bool(), rng.usize(1..4));
    let rule = |index| {
        let strict = index == 0 || !is_relative || rng.bool();
        // Short left sides make most systems loop at once, so they are rare.
        let lengths = [[0, 1, 2, 2, 2, 2, 3, 3, 3, 4][rng.usize(usize::from(strict)..10)], rng.usize(0..5)];
        let [lhs, rhs] = lengths.map(|length| (0..length).map(|_| rng.char('a'..=last)).collect());
        (lhs, rhs, strict)
    };
    System((0..count).map(rule).collect())
}
