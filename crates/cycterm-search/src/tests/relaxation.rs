use cycterm_proof::language::Step;
use cycterm_proof::tiles::Scope;

use super::{cycles, proof};
use crate::technique::Stop;
use crate::yes::{Relaxed, TileWeighting};

const RULES: usize = 40;
/// What each rule loses at least under the planted weights, which leaves room around them.
const MARGIN: usize = 10;

fn relaxed() -> Relaxed {
    Relaxed(TileWeighting { scope: Scope::All, widths: 1..=2 })
}

#[test]
fn planted_weights_of_pairs_remove_all_rules_at_once() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..10 {
        let weights: Vec<usize> = (0..9).map(|_| rng.usize(..50)).collect();
        let weigh = |word: &str| -> usize {
            word.as_bytes().windows(2).map(|pair| weights[usize::from(3 * (pair[0] - b'a') + pair[1] - b'a')]).sum()
        };
        let sides = std::iter::repeat_with(|| {
            let [first, last] = [(); 2].map(|()| rng.char('a'..='c'));
            let mut middle = || String::from_iter((0..rng.usize(2..5)).map(|_| rng.char('a'..='c')));
            [(); 2].map(|()| format!("{first}{}{last}", middle()))
        });
        let losing = sides.filter(|[lhs, rhs]| weigh(lhs) >= weigh(rhs) + MARGIN);
        let rules: String = losing.take(RULES).map(|[lhs, rhs]| format!("{lhs} -> {rhs}\n")).collect();
        assert!(matches!(proof(relaxed(), &cycles(&rules)).unwrap()[..], [Step::TileWeights(_)]), "{rules}");
    }
}

#[test]
fn it_ends_if_some_rule_cannot_lose_weight() {
    for rules in ["aa -> a, ab -> ba", "a -> b, b -> a", "a -> aa", "ε -> ε"] {
        assert_eq!(proof(relaxed(), &cycles(rules)), Err(Stop::Exhausted), "{rules}");
    }
}
