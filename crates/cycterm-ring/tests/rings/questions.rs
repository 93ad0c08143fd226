//! Known answers under other schedulers, fairnesses and goals, and on protocols that are written clumsily.

use cycterm_protocol::Fairness::{self, Random, Weak};
use cycterm_protocol::Goal::{self, EventuallyAlways, Stabilise};
use cycterm_protocol::Scheduler::{self, Central, Distributed, Synchronous};
use cycterm_protocol::livelock::Step;
use cycterm_protocol::{Behaviour, Question};

use super::*;

const HERMAN: &str = "var x: bool \n sizes 3, 5, ... \n if x = left.x then x := any {false, true}
                      if x != left.x then x := left.x \n legitimate: exactly one x = left.x";
/// Israeli and Jalfon's random walk.
const WALK: &str = r#"{"states": ["-", "t"], "sizes": {"from": 3, "step": 1}, "moves": [
    {"lhs": ["t", "-"], "rhs": ["-", "t"], "mover": 0}, {"lhs": ["t", "t"], "rhs": ["-", "t"], "mover": 0},
    {"lhs": ["-", "t"], "rhs": ["t", "-"], "mover": 1}, {"lhs": ["t", "t"], "rhs": ["t", "-"], "mover": 1}],
    "admissible": [{"factors": [["t"]], "least": 1, "most": null}],
    "legitimate": [{"factors": [["t"]], "least": 1, "most": 1}]}"#;
/// Each process copies its neighbour, whether or not that changes anything.
const EAGER: &str =
    "var x: 0..2 \n roles leader, other* \n other: if true then x := left.x \n legitimate: all x = left.x";

fn asked(text: &str, scheduler: Scheduler, fairness: Fairness, goal: Goal) -> Protocol {
    protocol(text).asking(Question::new(scheduler, fairness, goal)).unwrap()
}

#[track_caller]
fn proved(protocol: &Protocol) -> Verified {
    let verified = settle(protocol, None, PATIENT).unwrap();
    assert_eq!(failure(&verified), None);
    verified
}

#[track_caller]
fn assert_fails(protocol: &Protocol, size: usize, fault: &str) {
    let verified = settle(protocol, None, PATIENT).unwrap();
    assert_eq!((failure(&verified), verified.first_open_size()), (Some((size, fault.to_owned())), None));
}

fn steps(verified: &Verified) -> &[Step] {
    &verified.proof().argument.as_ref().unwrap().steps
}

#[test]
fn dijkstras_rings_under_simultaneous_moves() {
    for scheduler in [Distributed, Synchronous] {
        let verified = proved(&asked(&example("dijkstra-three-state"), scheduler, Fairness::None, Stabilise));
        assert_eq!(verified.behaviour(), Some(&Behaviour::Moving));
        assert_fails(&asked(&example("dijkstra-k-state"), scheduler, Weak, Stabilise), 5, "livelock");
    }
}

#[test]
fn random_choices_bring_tokens_together() {
    proved(&asked(HERMAN, Synchronous, Random, Stabilise));
    assert_fails(&asked(HERMAN, Synchronous, Weak, Stabilise), 3, "livelock");
    assert_fails(&asked(&HERMAN.replace("3, 5", "3, 4"), Synchronous, Random, Stabilise), 4, "livelock");
    proved(&asked(WALK, Central, Random, Stabilise));
    assert_fails(&asked(WALK, Central, Weak, Stabilise), 3, "livelock");
    proved(&asked(&example("colouring"), Distributed, Random, Stabilise));
}

#[test]
fn weak_fairness_ends_the_waiting() {
    for scheduler in [Central, Distributed] {
        assert_fails(&asked(EAGER, scheduler, Fairness::None, Stabilise), 3, "livelock");
        let verified = proved(&asked(EAGER, scheduler, Weak, Stabilise));
        assert!(steps(&verified).iter().any(|step| matches!(step, Step::Fair(_))));
        assert_eq!(verified.behaviour(), Some(&Behaviour::Silent));
    }
}

#[test]
fn a_property_that_is_not_closed_can_hold_in_the_end() {
    let text = "var x: 0..3 \n if x = 3 then x := 2 \n if x = 2 then x := 1 \n if x < 2 then x := 1 - x \n legitimate: no x = 2";
    assert_fails(&asked(text, Central, Weak, Stabilise), 3, "escape");
    assert_fails(&asked(text, Central, Fairness::None, EventuallyAlways), 3, "livelock");
    assert_eq!(steps(&proved(&asked(text, Central, Weak, EventuallyAlways))).last(), Some(&Step::Legitimate));
    assert_fails(&asked(&text.replace("no x = 2", "no x = 1"), Central, Random, EventuallyAlways), 3, "livelock");
}

#[test]
fn livelocks_of_simultaneous_and_fair_runs_are_found_on_large_rings() {
    for (scheduler, fairness) in [(Central, Weak), (Distributed, Weak), (Synchronous, Fairness::None)] {
        let verified = settle(&asked(&example("dijkstra-k-state"), scheduler, fairness, Stabilise), Some(16), PATIENT);
        assert_eq!(failure(&verified.unwrap()), Some((16, "livelock".to_owned())));
    }
}

#[test]
fn redundant_conditions_lose_no_proof() {
    let text = example("dijkstra-three-state");
    for clumsy in [
        format!("{text} \n legitimate: no enabled and left.enabled and right.enabled"),
        text.replace("if (S + 1) mod 3 = L", "if left.left.S < 3 and (S + 1) mod 3 = L"),
    ] {
        assert_ne!(clumsy, text);
        proved(&asked(&clumsy, Distributed, Fairness::None, Stabilise));
    }
}
