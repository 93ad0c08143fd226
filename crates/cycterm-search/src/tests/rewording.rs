use cycterm_proof::language::Step;
use cycterm_proof::steps::generalisation::Cut;
use cycterm_proof::tiles::Scope;

use super::{BY_LETTERS, Only, cycles, proof, removal, strings};
use crate::technique::Stop;
use crate::yes::{Branch, DropEnds, DropIdle, MatchBounds, Reworded, Rewording, TileWeighting};

const CLOSURE_PAIRS: TileWeighting = TileWeighting { scope: Scope::ForwardClosures, widths: 2..=2 };
static BY_CLOSURE_PAIRS: Only = Only(&CLOSURE_PAIRS);

#[test]
fn common_ends_are_dropped() {
    let goal = strings("aba -> baa");
    assert_eq!(proof(CLOSURE_PAIRS, &goal), Err(Stop::Exhausted));
    let steps = proof(DropEnds { then: &BY_CLOSURE_PAIRS }, &goal).unwrap();
    assert_eq!(steps[0], Step::Generalisation(vec![Cut::new(0, 1, true)]));
    assert_eq!(proof(DropEnds { then: &BY_LETTERS }, &strings("ab -> c")), Err(Stop::Exhausted));
}

#[test]
fn a_cut_leaves_a_left_side_and_drops_no_letter_twice() {
    let drop_ends = || DropEnds { then: &BY_LETTERS };
    let steps = proof(drop_ends(), &cycles("aaa -> aa")).unwrap();
    assert!(matches!(&steps[0], Step::Generalisation(cuts) if cuts[0].prefix + cuts[0].suffix == 2));
    let steps = proof(drop_ends(), &cycles("c ->, aa ->= aab")).unwrap();
    assert!(matches!(&steps[0], Step::Generalisation(cuts) if cuts[1] == Cut::new(1, 0, false)));
}

#[test]
fn making_all_rules_strict_brings_forward_closures() {
    let all_strict = || Reworded { by: Rewording::AllStrict, then: &Only(&MatchBounds { forward_closures: true }) };
    let steps = proof(all_strict(), &strings("ab -> ba, c ->= ab")).unwrap();
    assert_eq!(steps[0], Step::Generalisation(vec![Cut::new(0, 0, true); 2]));
}

#[test]
fn padding_frees_match_bounds_of_empty_left_sides() {
    const BOUNDS: MatchBounds = MatchBounds { forward_closures: false };
    for goal in [cycles, strings].map(|in_mode| in_mode("aa -> b, ->=")) {
        assert_eq!(proof(BOUNDS, &goal), Err(Stop::Exhausted));
        let steps = proof(Reworded { by: Rewording::PadEmptySides, then: &Only(&BOUNDS) }, &goal).unwrap();
        assert_eq!(steps[0], Step::Padding(vec![1]));
    }
}

#[test]
fn the_inverse_has_other_closures() {
    let goal = strings("aab -> baa");
    assert_eq!(proof(CLOSURE_PAIRS, &goal), Err(Stop::Exhausted));
    assert_eq!(proof(Branch { step: Step::Inversion, then: &BY_CLOSURE_PAIRS }, &goal).unwrap()[0], Step::Inversion);
}

#[test]
fn idle_rules_are_dropped() {
    let (step, rest) = removal(&DropIdle, &strings("ab -> ba, aa ->= aa"));
    assert_eq!(step, Step::IdleRules);
    assert_eq!(rest, ["a b -> b a"]);
    assert_eq!(proof(DropIdle, &strings("a -> a, ab ->= ba")), Err(Stop::Exhausted));
}
