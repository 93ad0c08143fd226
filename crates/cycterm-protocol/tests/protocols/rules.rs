//! Each proof rule accepts a proof, and rejects what is nearly one.

use cycterm_proof::{Meter, Rejection};
use cycterm_protocol::livelock::{Argument, Fact, Graph, Observer, Side, Step, Weights};
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Certificate, Checker, Fault, Proof, Verified};

use super::*;

/// Move 0 turns `0 1` into `0 0`, and move 1 turns `1 0` into `1 1`. There is a livelock at each size.
const COPY: &str = "var x: 0..1 \n if x != left.x then x := left.x \n legitimate: all x = left.x";
/// A bit flips for ever, so no argument may succeed.
const FLIP: &str = "var x: 0..1 \n if true then x := 1 - x \n legitimate: no true";

fn check(text: &str, proof: Proof) -> Result<Verified, Rejection> {
    Checker::new(protocol(text), None).unwrap().check(proof, &|| false)
}

fn failing(fault: Fault, ring: &[u16], moves: &[(usize, usize)], searched: usize) -> Proof {
    Proof::new(Some(Run::new(fault, ring.to_vec(), moves.to_vec())), searched, None)
}

fn arguing(anchor: &[u16], steps: &[Step]) -> Proof {
    Proof::new(None, 0, Some(Argument::new(false, anchor.to_vec(), steps.to_vec())))
}

#[track_caller]
fn assert_rejected(text: &str, proof: Proof, reason: &str) {
    let rejection = check(text, proof).expect_err(reason).to_string();
    assert!(rejection.contains(reason), "expected {reason:?} in {rejection:?}");
}

#[test]
fn a_livelock_must_be_a_closed_run_of_illegitimate_rings() {
    let moves = [(2, 1), (1, 0), (0, 1), (2, 0), (1, 1), (0, 0)];
    let livelock = |ring: &[u16], moves: &[(usize, usize)]| failing(Fault::Livelock, ring, moves, 0);
    assert_eq!(check(COPY, livelock(&[0, 0, 1], &moves)).unwrap().first_open_size(), None);
    assert_rejected(COPY, livelock(&[0, 0, 1], &moves[..5]), "does not come back");
    assert_rejected(COPY, livelock(&[0, 0, 1], &[]), "does not come back");
    assert_rejected(COPY, livelock(&[0, 1, 0], &moves), "move 1 is not enabled");
    assert_rejected(COPY, livelock(&[0, 0, 1], &[(3, 1)]), "move 1 is not enabled");
    assert_rejected(COPY, livelock(&[0, 0, 2], &moves), "unknown state");
    assert_rejected(&COPY.replace("all x = left.x", "exactly 2 x = 1"), livelock(&[0, 0, 1], &moves), "is legitimate");
    assert_rejected(&format!("{COPY} \n sizes 4, 5, ..."), livelock(&[0, 0, 1], &moves), "not in question");
}

#[test]
fn escapes_and_deadlocks_must_meet_their_definitions() {
    let text = "var x: 0..2 \n admissible: at most one x = 2 \n if x = 0 then x := 1 \n legitimate: at least one x = 0";
    assert!(check(text, failing(Fault::Escape, &[0, 1, 1], &[(0, 0)], 0)).is_ok());
    assert_rejected(text, failing(Fault::Escape, &[0, 0, 1], &[(0, 0)], 0), "is legitimate");
    assert_rejected(text, failing(Fault::Escape, &[0, 1, 1], &[], 0), "one move");
    assert_rejected(COPY, failing(Fault::Escape, &[0, 0, 1], &[(2, 1)], 0), "is not legitimate");
    assert!(check(text, failing(Fault::Deadlock, &[1, 1, 2], &[], 0)).is_ok());
    assert_rejected(text, failing(Fault::Deadlock, &[1, 2, 2], &[], 0), "not admissible");
    assert_rejected(COPY, failing(Fault::Deadlock, &[0, 0, 1], &[], 0), "has a move");
    assert_rejected(COPY, failing(Fault::Deadlock, &[0, 0, 0], &[], 0), "is legitimate");
}

#[test]
fn a_size_is_the_least_only_if_the_smaller_ones_are_searched_and_clean() {
    let deadlock = |searched| failing(Fault::Deadlock, &[0; 5], &[], searched);
    let text = "var x: 0..1 \n legitimate: at most 4 x = 0";
    assert_eq!(check(text, deadlock(4)).unwrap().first_open_size(), None);
    assert_eq!(check(text, deadlock(3)).unwrap().first_open_size(), Some(4));
    assert_rejected(&text.replace('4', "3"), deadlock(4), "fails at size 4");
    assert_rejected(text, Proof::new(None, 4, None), "nothing is shown about size 5");
    assert_rejected(text, arguing(&[], &[]), "fails at size 5: deadlock");
    let stored = Certificate::from(&check(text, deadlock(3)).unwrap()).to_json();
    for (old, new) in [(r#""least":false"#, r#""least":true"#), (r#""NO""#, r#""YES""#), ("at most 4", "at most 3")] {
        assert!(
            Certificate::from_json(stored.replace(old, new).as_bytes()).unwrap().check_own_protocol().is_err(),
            "{new}"
        );
    }
}

#[test]
fn a_single_size_must_be_allowed_and_only_its_own_faults_count() {
    let at = |size| Checker::new(protocol("var x: 0..1 \n legitimate: at most 4 x = 0"), Some(size));
    assert_eq!([2, 3, 1000, 1001].map(|size| at(size).is_ok()), [false, true, true, false]);
    let deadlock = |size| at(size).unwrap().check(failing(Fault::Deadlock, &[0; 5], &[], 0), &|| false);
    assert!(deadlock(5).is_ok() && deadlock(4).unwrap_err().to_string().contains("not in question"));
}

#[test]
fn a_special_size_has_its_deadlocks_only_where_it_is_in_question() {
    let tables = |size: usize, special: &str| {
        format!(
            r#"{{"states": ["a"], "sizes": {{"from": {size}, "step": 1, "to": {size}}}, "moves": [], "special": [{special}],
                 "legitimate": [{{"factors": [["a"]], "least": 3, "most": null}}]}}"#
        )
    };
    let failing_size = |size| {
        let checker = Checker::new(protocol(&tables(3, &tables(2, ""))), size).unwrap();
        checker.escape_or_deadlock(&|| false).unwrap().map(|run| run.size())
    };
    assert_eq!([None, Some(3)].map(failing_size), [Some(2), None]);
}

#[test]
fn an_anchor_must_be_on_every_ring_and_stay_there() {
    assert_rejected(COPY, arguing(&[0], &[]), "enters or leaves the anchor");
    assert_rejected(&FLIP.replace("0..1", "0..2").replace("if true", "if x < 2"), arguing(&[2], &[]), "no count says");
    let optional = FLIP.replace("0..1", "0..2").replace("if true", "if x < 2") + "\n admissible: at most one x = 2";
    assert_rejected(&optional, arguing(&[2], &[]), "no count says");
    assert_rejected(COPY, arguing(&[2], &[]), "unknown state");
}

#[test]
fn trimming_removes_only_changes_that_cannot_be_undone() {
    assert!(check("var x: 0..2 \n if x > 0 then x := x - 1 \n legitimate: no enabled", arguing(&[], &[])).is_ok());
    assert_rejected(
        FLIP,
        arguing(&[], &[Step::Neighbours(Side::Left), Step::Neighbours(Side::Right), Step::Split]),
        "may still be part of a livelock",
    );
}

#[test]
fn a_fact_removes_only_the_rings_that_break_it() {
    let knowing = |fact| arguing(&[], &[Step::Know(fact)]);
    assert!(check(&FLIP.replace("no true", "at least 3 true"), knowing(Fact::Illegitimate)).is_err());
    let sized = |bound: &str| format!("{} \n sizes 3, 4, ...", FLIP.replace("no true", bound));
    let both = || arguing(&[], &[Step::Know(Fact::Illegitimate), Step::Know(Fact::Size)]);
    assert!(check(&sized("at least 3 true"), both()).is_ok());
    assert_rejected(&sized("at least 4 true"), both(), "may still be part");
    assert_rejected(COPY, knowing(Fact::Illegitimate), "narrower than a factor");
    assert_rejected(COPY, knowing(Fact::Admissible(0)), "no such count");
    let marked = "var x, m: bool \n if m and left.m then x := not x \n legitimate: no enabled \n admissible: at most";
    let admissible = || arguing(&[], &[Step::Know(Fact::Admissible(0))]);
    assert!(check(&format!("{marked} 1 m"), admissible()).is_ok());
    assert_rejected(&format!("{marked} 2 m"), admissible(), "may still be part");
}

#[test]
fn an_observer_must_be_deterministic() {
    let observing = |transitions: &[_]| arguing(&[], &[Step::Observe(Observer::new(false, transitions.to_vec()))]);
    assert_rejected(FLIP, observing(&[(0, 0, 1), (0, 0, 2)]), "not deterministic");
    assert_rejected(FLIP, observing(&[(0, 2, 1)]), "unknown label");
    assert_rejected(FLIP, observing(&[(0, 0, 1)]), "may still be part");
}

/// Tries all small weights and potentials on the first graph of a protocol with a livelock.
#[test]
fn no_weights_remove_a_livelock() {
    let protocol = protocol(FLIP);
    let graph = Graph::of_moves(&protocol, &[], &mut Meter::default()).unwrap();
    let (labels, nodes) = (graph.labels().len(), graph.is_cut().len());
    let apply = |weights| Step::Weigh(weights).apply(&graph, &protocol, protocol.sizes(), &mut Meter::default());
    for (ratio, code) in [(1, 1), (1, 2), (2, 1)]
        .into_iter()
        .flat_map(|x| (0..3_i64.pow((labels + nodes) as u32)).map(move |code| (x, code)))
    {
        let values: Vec<i64> = (0..labels + nodes).map(|place| code / 3_i64.pow(place as u32) % 3 - 1).collect();
        let left = apply(Weights::new(ratio, values[..labels].to_vec(), values[labels..].to_vec()));
        assert!(left.is_err() || left.unwrap().edges() == graph.edges(), "{ratio:?} {values:?}");
    }
    let reasons = [
        (Weights::new((1, 2), vec![0; labels], vec![-1; nodes]), "a cut node has a potential"),
        (Weights::new((1, 0), vec![0; labels], vec![0; nodes]), "not positive"),
        (Weights::new((0, 1), vec![0; labels], vec![0; nodes]), "not positive"),
        (Weights::new((1, 1), vec![0; labels + 1], vec![0; nodes]), "each label"),
        (Weights::new((1, 1), vec![0; labels], vec![0; nodes - 1]), "each node"),
        (Weights::new((1, 1), vec![i64::MAX, i64::MIN], vec![0; nodes]), "can gain weight"),
    ];
    reasons
        .into_iter()
        .for_each(|(weights, reason)| assert_rejected(FLIP, arguing(&[], &[Step::Weigh(weights)]), reason));
}

#[test]
fn stored_certificates_still_open() {
    for line in include_str!("samples/version-1.jsonl").lines().chain(include_str!("samples/version-2.jsonl").lines()) {
        let verified = Certificate::from_json(line.as_bytes()).unwrap().check_own_protocol().unwrap();
        assert_eq!(Certificate::from(&verified).to_json(), line);
    }
}
