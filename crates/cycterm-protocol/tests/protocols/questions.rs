//! The rules for other schedulers, fairnesses and goals accept a proof, and reject what is nearly one.

use cycterm_proof::{Meter, Rejection};
use cycterm_protocol::Fairness::{self, Random, Weak};
use cycterm_protocol::Goal::{self, EventuallyAlways, Stabilise};
use cycterm_protocol::Scheduler::{self, Central, Distributed, Synchronous};
use cycterm_protocol::livelock::{Argument, Choices, Fact, Graph, Side, Step};
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::rules::simpler::Simpler;
use cycterm_protocol::{Behaviour, Certificate, Checker, Count, Fault, Proof, Question, Verified};

use super::*;

const UNFAIR: Fairness = Fairness::None;
/// Move 0 turns `0 1` into `0 0`, and move 1 turns `1 0` into `1 1`.
const COPY: &str = "var x: 0..1 \n if x != left.x then x := left.x \n legitimate: all x = left.x";
/// Move 0 keeps a 0, and move 1 turns a 1 into a 0.
const RESET: &str = "var x: 0..1 \n if true then x := 0 \n legitimate: all x = 0";
/// Move 0 turns a 1 into a 0, and move 1 keeps it.
const COIN: &str = "var x: 0..1 \n if x = 1 then x := any {0, 1} \n legitimate: all x = 0";
/// A 2 is passed on the way from 3 to 0, which then stays for ever.
const PASSING: &str = "var x: 0..3 \n if true then x := max(x - 1, 0) \n legitimate: no x = 2";

fn asked(text: &str, scheduler: Scheduler, fairness: Fairness, goal: Goal) -> Protocol {
    protocol(text).asking(Question::new(scheduler, fairness, goal)).unwrap()
}

fn check(protocol: &Protocol, proof: Proof) -> Result<Verified, Rejection> {
    Checker::new(protocol.clone(), None).unwrap().check(proof, &|| false)
}

#[track_caller]
fn assert_rejected(protocol: &Protocol, proof: Proof, reason: &str) {
    let rejection = check(protocol, proof).expect_err(reason).to_string();
    assert!(rejection.contains(reason), "expected {reason:?} in {rejection:?}");
}

fn failing(fault: Fault, ring: &[u16], steps: &[&[(usize, usize)]]) -> Proof {
    Proof::new(Some(Run::of_steps(fault, ring.to_vec(), steps.iter().map(|step| step.to_vec()).collect())), 0, None)
}

fn arguing(steps: &[Step]) -> Proof {
    Proof::new(None, 0, Some(Argument::new(false, Vec::new(), steps.to_vec())))
}

fn changed(mut proof: Proof, change: impl FnOnce(&mut Argument)) -> Proof {
    change(proof.argument.as_mut().unwrap());
    proof
}

#[test]
fn a_step_must_be_one_of_the_scheduler() {
    let under = |scheduler| asked(COPY, scheduler, UNFAIR, Stabilise);
    let shifting = || failing(Fault::Livelock, &[0, 0, 1], &[&[(2, 1), (1, 0)], &[(0, 1), (2, 0)], &[(1, 1), (0, 0)]]);
    assert!(check(&under(Synchronous), shifting()).is_ok() && check(&under(Distributed), shifting()).is_ok());
    assert_rejected(&under(Central), shifting(), "several processes move in step 1");
    let single =
        || failing(Fault::Livelock, &[0, 0, 1], &[&[(2, 1)], &[(1, 0)], &[(0, 1)], &[(2, 0)], &[(1, 1)], &[(0, 0)]]);
    assert!(check(&under(Distributed), single()).is_ok());
    assert_rejected(&under(Synchronous), single(), "an enabled process waits in step 1");
    assert_rejected(&under(Distributed), failing(Fault::Livelock, &[0, 0, 1], &[&[(2, 1), (2, 1)]]), "moves twice");
    // The second move is enabled only after the first.
    assert_rejected(&under(Distributed), failing(Fault::Livelock, &[0, 0, 1], &[&[(2, 1), (0, 1)]]), "not enabled");
    for together in [vec![2, 2, 1], vec![2, 2, 2, 0], vec![2, 2, 3], vec![usize::MAX, 7]] {
        let mut proof = shifting();
        proof.failure.as_mut().unwrap().together = together;
        assert_rejected(&under(Distributed), proof, "do not share out");
    }
}

#[test]
fn simultaneous_moves_have_faults_of_their_own() {
    let swap = "var x: 0..1 \n if x = 1 and left.x + right.x > 0 then x := 0 \n legitimate: at least one x = 1";
    let escape = |scheduler| {
        Checker::new(asked(swap, scheduler, UNFAIR, Stabilise), None).unwrap().escape_or_deadlock(&|| false)
    };
    assert_eq!(escape(Central).unwrap().unwrap().fault, Fault::Deadlock);
    assert_eq!(escape(Distributed).unwrap().map(|run| (run.fault, run.together)), Some((Fault::Escape, vec![2])));
    let leaving = protocol(&format!("{swap} \n admissible: at least one x = 1"));
    let error = leaving.asking(Question::new(Synchronous, UNFAIR, Stabilise)).unwrap_err();
    assert!(error.cause.contains("synchronous scheduler leaves the admissible rings"), "{error}");

    let flip = "var x: 0..1 \n if x = left.x and x = right.x then x := 1 - x \n legitimate: no enabled";
    let windows = [Step::Neighbours(Side::Left)];
    assert!(check(&asked(flip, Central, UNFAIR, Stabilise), arguing(&windows)).is_ok());
    for scheduler in [Distributed, Synchronous] {
        assert_rejected(&asked(flip, scheduler, UNFAIR, Stabilise), arguing(&windows), "may still be part");
    }
}

#[test]
fn a_question_is_refused_if_the_moves_have_no_meaning_for_it() {
    let tables = |mover: &str| {
        protocol(&format!(
            r#"{{"states": ["a", "b"], "sizes": {{"from": 2, "step": 1}}, "legitimate": [],
                 "moves": [{{"lhs": ["a", "b"], "rhs": ["b", "a"]{mover}}}]}}"#
        ))
    };
    let refusal =
        |mover, scheduler, fairness| tables(mover).asking(Question::new(scheduler, fairness, Stabilise)).err();
    assert!(refusal("", Central, Random).is_none() && refusal(r#", "mover": 1"#, Central, Weak).is_none());
    assert!(refusal("", Central, Weak).unwrap().cause.contains("field `mover`"));
    assert!(refusal(r#", "mover": 1"#, Distributed, UNFAIR).unwrap().cause.contains("writes to a neighbour"));
    let random = tables("").asking(Question::new(Central, Random, Stabilise)).unwrap();
    assert_rejected(&random, arguing(&[Step::Neighbours(Side::Left), Step::Fair(0)]), "who makes each move");
}

#[test]
fn a_livelock_must_be_as_fair_as_the_question_asks() {
    let idle = || failing(Fault::Livelock, &[0, 0, 1], &[&[(0, 0)], &[(1, 0)]]);
    assert!(check(&asked(RESET, Central, UNFAIR, Stabilise), idle()).is_ok());
    assert_rejected(&asked(RESET, Central, Weak, Stabilise), idle(), "process 2 can always move, and never does");
    let unlucky = || failing(Fault::Livelock, &[0, 0, 1], &[&[(2, 1)]]);
    assert!(check(&asked(COIN, Central, Weak, Stabilise), unlucky()).is_ok());
    for goal in [Stabilise, EventuallyAlways] {
        assert_rejected(&asked(COIN, Central, Random, goal), unlucky(), "the goal can be reached");
        assert!(check(&asked(&COIN.replace("all x = 0", "all x = 1"), Central, Random, goal), unlucky()).is_ok());
    }
}

#[test]
fn fairness_removes_only_the_labels_at_which_a_process_waits() {
    let fair = || arguing(&[Step::Fair(0), Step::Know(Fact::Illegitimate)]);
    for (scheduler, fairness) in [(Central, Weak), (Distributed, Weak), (Central, Random)] {
        assert!(check(&asked(RESET, scheduler, fairness, Stabilise), fair()).is_ok());
        // A process that stays as it is may have moved.
        assert_rejected(&asked(COIN, scheduler, fairness, Stabilise), fair(), "may still be part");
    }
    assert_rejected(&asked(RESET, Central, UNFAIR, Stabilise), fair(), "needs fairness");
    // A process that is sometimes disabled need not move.
    let blinking = "var x: 0..2 \n if x < 2 then x := 1 - x \n if x = 2 and left.x = 0 then x := 0
                    admissible: at least one x < 2 \n legitimate: no x = 2";
    let steps = [Step::Neighbours(Side::Left), Step::Fair(1), Step::Know(Fact::Illegitimate)];
    assert_rejected(&asked(blinking, Central, Weak, Stabilise), arguing(&steps), "may still be part");
    for centre in [0, 2, usize::MAX] {
        let steps = [Step::Neighbours(Side::Left), Step::Fair(centre)];
        assert_rejected(&asked(COPY, Central, Weak, Stabilise), arguing(&steps), "do not hold all moves");
    }
}

#[test]
fn a_choice_must_be_enabled_and_made_once_under_random_fairness() {
    let choose = |moves: &[_]| Step::Choose(Choices::new(moves.to_vec()));
    let lucky = || arguing(&[choose(&[(1, 0, 0)])]);
    for scheduler in [Central, Distributed, Synchronous] {
        let coin = asked(COIN, scheduler, Random, Stabilise);
        assert_eq!(check(&coin, lucky()).unwrap().behaviour(), Some(&Behaviour::Silent));
        assert_rejected(&coin, arguing(&[choose(&[(1, 0, 1)])]), "may still be part");
        assert_rejected(&coin, arguing(&[choose(&[])]), "may still be part");
        for wrong in [(0, 0, 0), (1, 1, 0), (1, usize::MAX, 0), (1, 0, 2), (2, 0, 0)] {
            assert_rejected(&coin, arguing(&[choose(&[wrong])]), "not enabled in its label");
        }
        assert_rejected(&coin, arguing(&[choose(&[(1, 0, 0), (1, 0, 1)])]), "two choices");
        assert_rejected(&coin, arguing(&[choose(&[(1, 0, 1)]), choose(&[(1, 0, 0)])]), "only once");
        assert_rejected(&coin, arguing(&[Step::Fair(0), choose(&[(1, 0, 0)])]), "not beside weak fairness");
        assert_rejected(&asked(COIN, scheduler, Weak, Stabilise), lucky(), "only under random fairness");
    }
    let stuck = asked(&COIN.replace("all x = 0", "no true"), Central, Random, Stabilise);
    assert_rejected(&stuck, lucky(), "fails at size 3: deadlock");
}

/// On a ring of one process, a window of two holds it twice, and both copies change.
#[test]
fn a_chosen_move_may_change_the_rest_of_a_window_that_wraps() {
    let text = "var x: 0..1 \n sizes 1, 2, ... \n if true then x := 1 - x \n legitimate: no true";
    let (flip, meter) = (asked(text, Central, Random, Stabilise), &mut Meter::default());
    let start = Graph::of_moves(&flip, &[], meter).unwrap();
    let graph = Step::Neighbours(Side::Left).apply(&start, &flip, flip.sizes(), meter).unwrap();
    let choices = (0..).zip(graph.labels()).map(|(number, label)| (number, 1, label.window[1].into())).collect();
    let chosen = Step::Choose(Choices::new(choices)).apply(&graph, &flip, flip.sizes(), meter).unwrap();
    let window = |label: u32| &chosen.labels()[label as usize].window[..];
    assert!(chosen.edges().iter().any(|edge| window(edge.before) == [0, 0] && window(edge.after) == [1, 1]));
}

/// Two labels that chose different moves for one process would leave no step at all.
#[test]
fn simultaneous_choices_are_for_different_processes() {
    let (flip, meter) = (
        asked("var x: 0..1 \n if true then x := any {0, 1} \n legitimate: no true", Synchronous, Random, Stabilise),
        &mut Meter::default(),
    );
    let wider = Step::Neighbours(Side::Left);
    let graph = wider.apply(&Graph::of_moves(&flip, &[], meter).unwrap(), &flip, flip.sizes(), meter).unwrap();
    let choice = |window: [u16; 2], offset| {
        let label = graph.labels().iter().position(|label| label.window == window).unwrap();
        (label as u32, offset, flip.moves_at(&window, offset).next().unwrap().1)
    };
    let choices = Step::Choose(Choices::new(vec![choice([0, 1], 1), choice([1, 0], 0)]));
    assert_rejected(&flip, arguing(&[wider, choices]), "for the same process");
}

#[test]
fn only_random_distributed_steps_can_be_replaced() {
    let flip = "var x: 0..1 \n if x = left.x and x = right.x then x := 1 - x \n legitimate: no enabled";
    let windows = arguing(&[Step::Neighbours(Side::Left)]);
    let central = || changed(windows.clone(), |argument| argument.scheduler = Some(Central));
    assert!(check(&asked(flip, Distributed, Random, Stabilise), central()).is_ok());
    assert_rejected(&asked(flip, Distributed, Weak, Stabilise), central(), "can be replaced");
    assert_rejected(&asked(flip, Synchronous, Random, Stabilise), central(), "can be replaced");
}

#[test]
fn eventually_always_allows_escapes_but_no_return_to_illegitimate_rings() {
    let ending = || arguing(&[Step::Fair(0), Step::Legitimate]);
    assert!(check(&asked(PASSING, Central, Weak, EventuallyAlways), ending()).is_ok());
    assert_rejected(&asked(PASSING, Central, Weak, Stabilise), ending(), "only for the goal");
    assert_rejected(&asked(PASSING, Central, Weak, EventuallyAlways), arguing(&[Step::Legitimate]), "may still have");
    let escape = || failing(Fault::Escape, &[3, 0, 0], &[&[(0, 3)]]);
    assert!(check(&asked(PASSING, Central, Weak, Stabilise), escape()).is_ok());
    assert_rejected(&asked(PASSING, Central, Weak, EventuallyAlways), escape(), "no fault for this goal");

    // No two illegitimate rings follow each other, and yet they come again and again.
    let text = "var x: 0..1 \n if true then x := 1 - x \n legitimate: at least one x = 1";
    let blinking = asked(text, Central, UNFAIR, EventuallyAlways);
    assert_rejected(&blinking, arguing(&[Step::Know(Fact::Illegitimate)]), "no step leaves the legitimate rings");
    assert_rejected(&blinking, arguing(&[Step::Know(Fact::Illegitimate), Step::Legitimate]), "only for the goal");
    assert!(check(&blinking, failing(Fault::Livelock, &[0, 0, 0], &[&[(0, 0)], &[(0, 1)]])).is_ok());
    assert_rejected(&blinking, failing(Fault::Livelock, &[0, 1, 1], &[&[(0, 0)], &[(0, 1)]]), "is legitimate");
}

#[test]
fn simpler_tables_must_be_the_same_protocol() {
    let clumsy = "var x: 0..2 \n admissible: at most one x = 2 \n if x = 1 and left.x < 3 then x := 0
                  legitimate: no x = 1 \n legitimate: no x = 1 and left.x = 0";
    let plain = "var x: 0..2 \n admissible: at most one x = 2 \n if x = 1 then x := 0 \n legitimate: no x = 1";
    let using = |text: &str| changed(arguing(&[]), |argument| argument.simpler = Some(Simpler::from(&protocol(text))));
    let given = protocol(clumsy);
    assert!(check(&given, using(plain)).is_ok());
    for (old, new, reason) in [
        ("at most one", "at most 2", "other admissible rings"),
        ("at most one", "exactly one", "other admissible rings"),
        ("no x = 1", "no x = 1 and left.x = 0", "other legitimate rings"),
        ("no x = 1", "no x > 0", "other legitimate rings"),
        ("if x = 1 then", "if x = 1 and left.x = 0 then", "extends no simpler move"),
        ("x := 0", "x := any {0, 1}", "no given move extends"),
        ("0..2", "0..3 \n legitimate: no x = 3", "unknown state"),
    ] {
        assert_rejected(&given, using(&plain.replace(old, new)), reason);
    }
    assert_rejected(
        &protocol(&clumsy.replace("left.x < 3", "left.x < 2")),
        using(plain),
        "enabled where no given one is",
    );
    // A move may be left out where no admissible ring allows it.
    let marked = "var x, m: bool \n admissible: at most one m \n if x and m then x := false \n legitimate: no enabled";
    assert!(check(&protocol(&marked.replace("x and m", "x and m and not left.m")), using(marked)).is_ok());
    let other_mover = changed(using(plain), |argument| argument.simpler.as_mut().unwrap().moves[0].mover = None);
    assert_rejected(&given, other_mover, "extends no simpler move");
}

#[test]
fn eventually_always_may_be_shown_for_fewer_legitimate_rings() {
    let given = asked(PASSING, Central, Weak, EventuallyAlways);
    let without = |states: &[&[u16]]| {
        let mut simpler = Simpler::from(&given);
        simpler.legitimate = vec![Count::none_of(states.iter().copied())];
        changed(arguing(&[Step::Fair(0), Step::Know(Fact::Illegitimate)]), |argument| argument.simpler = Some(simpler))
    };
    let verified = check(&given, without(&[&[1], &[2], &[3]])).unwrap();
    assert_eq!(verified.behaviour(), Some(&Behaviour::Stuck(vec![0, 0, 0])));
    assert_rejected(&given, without(&[&[3]]), "other legitimate rings");
}

#[test]
fn every_size_needs_a_proof_with_its_own_tables() {
    let tables = |from: usize, to: usize, most: usize, special: &str| {
        format!(
            r#"{{"states": ["a"], "sizes": {{"from": {from}, "step": 1, "to": {to}}}, "moves": [], "special": [{special}],
                 "legitimate": [{{"factors": [["a"]], "least": 0, "most": {most}}}]}}"#
        )
    };
    let with = |searched| Proof::new(None, searched, arguing(&[]).argument);
    assert!(check(&protocol(&tables(3, 9, 9, "")), with(0)).is_ok());
    assert_rejected(&protocol(&tables(3, 9, 8, "")), with(0), "fails at size 9");
    assert_rejected(&protocol(&tables(3, 9, 9, "")), Proof::new(None, 8, None), "about size 9");
    let family = |most| protocol(&tables(3, 9, 9, &tables(2, 2, most, "")));
    assert_eq!(check(&family(2), with(2)).unwrap().sizes().to_string(), "2 to 9");
    assert_rejected(&family(2), with(0), "about size 2");
    assert_rejected(&family(1), with(2), "fails at size 2");
    assert_refused(&tables(3, 9, 9, &tables(1, 1, 1, "")), "special[0] must have one size");
    assert_refused(&tables(3, 2, 9, ""), "sizes.to");
}

#[test]
fn a_certificate_answers_only_its_own_question() {
    let weak = asked(RESET, Central, Weak, Stabilise);
    let stored =
        Certificate::from(&check(&weak, arguing(&[Step::Fair(0), Step::Know(Fact::Illegitimate)])).unwrap()).to_json();
    let read = |json: &str| Certificate::from_json(json.as_bytes()).unwrap();
    assert!(read(&stored).check(&weak).is_ok());
    for other in
        [protocol(RESET), asked(RESET, Distributed, Weak, Stabilise), asked(RESET, Central, Weak, EventuallyAlways)]
    {
        assert!(read(&stored).check(&other).unwrap_err().to_string().contains("another question"));
    }
    for (old, new) in [(r#""weak""#, r#""none""#), (r#""version":2"#, r#""version":1"#)] {
        assert!(stored.contains(old) && read(&stored.replace(old, new)).check_own_protocol().is_err(), "{new}");
    }
}
