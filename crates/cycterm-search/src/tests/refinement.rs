use cycterm_proof::language::Step;
use cycterm_proof::tiles::{Scope, Tiling};
use cycterm_proof::{Goal, Meter};

use super::{budget, cycles, proof, run, strings};
use crate::options::Vocabulary;
use crate::technique::{Finding, Stop, Verdict};
use crate::yes::Refinement;

/// How often the steps tile with width 2. All others must weigh letters.
fn rounds(steps: &[Step], scope: Scope) -> usize {
    let (tilings, others): (Vec<_>, Vec<_>) =
        steps.iter().partition(|&step| *step == Step::Tiling(Tiling { width: 2, scope }));
    assert!(others.iter().all(|step| matches!(step, Step::TileWeights(weights) if weights.tiling.width == 1)));
    tilings.len()
}

#[test]
fn closures_are_tiled_again_until_letters_can_be_weighed() {
    for (rules, scope) in
        [("aaaa -> aaabaaa", Scope::ForwardClosures), ("aaaa -> aaabaaa, b ->= bb", Scope::OverlapClosures)]
    {
        assert!(rounds(&proof(Refinement { scope }, &strings(rules)).unwrap(), scope) > 1, "{rules}");
    }
}

#[test]
fn recurrent_tiles_serve_circulating_goals() {
    let (goal, scope) = (Goal { circulating: true, ..cycles("aaaa -> aaabaaa") }, Scope::Recurrent);
    let Ok(Finding::Verdict(Verdict::Holds(steps))) = run(&Refinement { scope }, &goal, &budget(Vocabulary::All))
    else {
        panic!("no proof")
    };
    assert!(rounds(&steps, scope) > 0);
    let rest = steps.iter().fold(vec![goal], |open, step| step.apply(&open[0], &mut Meter::default()).unwrap());
    assert_eq!(rest, []);
}

#[test]
fn the_rounds_end_on_a_small_loop() {
    assert_eq!(proof(Refinement { scope: Scope::ForwardClosures }, &strings("a -> b, b -> a")), Err(Stop::Exhausted));
}
