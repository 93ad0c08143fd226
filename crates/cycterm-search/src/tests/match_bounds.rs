use cycterm_proof::language::Step;

use super::{cycles, proof, removal, strings};
use crate::technique::Stop;
use crate::yes::{Capped, MatchBounds};

const ALL_WORDS: MatchBounds = MatchBounds { forward_closures: false };
const CLOSURES: MatchBounds = MatchBounds { forward_closures: true };

fn ceiling(step: &Step) -> Option<u32> {
    let Step::CappedMatchBounds(automaton) = step else { return None };
    automaton.edges.iter().map(|edge| edge.2).max()
}

#[test]
fn the_lowest_ceiling_removes_a_rule_that_no_closure_has_a_redex_of() {
    let (step, rest) = removal(&Capped(CLOSURES), &strings("bb ->, bcc -> ccbcb"));
    assert_eq!(ceiling(&step), Some(0));
    assert_eq!(rest, ["b c c -> c c b c b"]);
}

#[test]
fn a_higher_ceiling_removes_a_bounded_rule_beside_an_unbounded_one() {
    for goal in [cycles, strings].map(|in_mode| in_mode("aa -> aba, c -> cc")) {
        let (step, rest) = removal(&Capped(ALL_WORDS), &goal);
        assert!(ceiling(&step) > Some(1));
        assert_eq!(rest, ["c -> c c"]);
    }
}

#[test]
fn no_ceiling_helps_if_each_rule_is_in_a_loop() {
    assert_eq!(proof(Capped(ALL_WORDS), &cycles("a -> bb, b -> a")), Err(Stop::Exhausted));
    assert_eq!(proof(Capped(CLOSURES), &strings("a -> bb, b -> a")), Err(Stop::Exhausted));
}

#[test]
fn a_rule_that_keeps_the_length_may_have_to_raise_its_heights() {
    let goal = strings("abaab -> cccca, c -> baab");
    let steps = proof(CLOSURES, &goal).unwrap();
    assert!(steps.iter().any(|step| matches!(step, Step::MatchBounds(_))));
}
