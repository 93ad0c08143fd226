//! Ring protocols: a sample of each proof rule, and false claims that are sent past the checker.

use std::collections::BTreeSet;

use cycterm_protocol::livelock::{Argument, Fact, Side, Step};
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{
    Certificate, Checker, Defines, Fairness, Goal, Proof, Protocol, Question, Scheduler, Verified, read,
};
use fastrand::Rng;
use serde_json::Value;

use super::mutants::{change_value, refused};
use super::{assert_accepted, cases, coq, run_with};
use crate::{Script, ring};

const MUTANTS_OF_A_SAMPLE: usize = 6;
const TRIES_FOR_A_SAMPLE: usize = 300;
const QUESTIONS_OF_A_SAMPLE: usize = 4;
const LARGEST_RING: usize = 5;

pub(super) fn samples() -> Vec<Verified> {
    let verified = |line: &str| Certificate::from_json(line.as_bytes()).unwrap().check_own_protocol().unwrap();
    include_str!("../../tests/samples/rings/certificates.jsonl").lines().map(verified).collect()
}

/// The scheduler that the argument is about.
fn scheduler(sample: &Verified) -> Scheduler {
    let stricter = sample.proof().argument.as_ref().and_then(|argument| argument.scheduler);
    stricter.unwrap_or(sample.protocol().question().scheduler)
}

fn rules_used(sample: &Verified) -> Vec<String> {
    let name = |step: &Step| match step {
        Step::Neighbours(Side::Left) => "neighbours on the left",
        Step::Neighbours(Side::Right) => "neighbours on the right",
        Step::Split => "split",
        Step::Know(Fact::Admissible(_)) => "admissible",
        Step::Know(Fact::Illegitimate) => "illegitimate",
        Step::Know(Fact::Size) => "size",
        Step::Observe(observer) if observer.backwards => "observer from the right",
        Step::Observe(_) => "observer from the left",
        Step::Weigh(weights) if weights.ratio.0 == weights.ratio.1 => "weights",
        Step::Weigh(_) => "weights with a ratio",
        Step::Fair(_) => "fair",
        Step::Choose(_) if scheduler(sample) == Scheduler::Central => "choice of the first",
        Step::Choose(_) => "choice of all",
        Step::Legitimate => "legitimate",
        other => panic!("Coq lacks {other:?}"),
    };
    match (&sample.proof().failure, &sample.proof().argument) {
        (Some(run), _) => vec![run.fault.to_string()],
        (None, None) => vec!["survey".to_owned()],
        (None, Some(argument)) => {
            let is_for_less = sample.protocol().question().goal == Goal::EventuallyAlways && argument.needs_closure();
            let options = [
                Some(scheduler(sample).name()),
                argument.mirrored.then_some("mirror"),
                argument.anchor.first().map(|_| "anchor"),
                argument.scheduler.map(|_| "stricter scheduler"),
                argument.simpler.as_ref().map(|_| "simpler tables"),
                is_for_less.then_some("stronger goal"),
            ];
            argument.steps.iter().map(name).chain(options.into_iter().flatten()).map(str::to_owned).collect()
        }
    }
}

#[test]
fn each_proof_rule_for_protocols_has_a_sample() {
    let used: BTreeSet<String> = samples().iter().flat_map(rules_used).collect();
    #[rustfmt::skip]
    let all = [
        "admissible", "anchor", "central", "choice of all", "choice of the first", "deadlock", "distributed", "escape",
        "fair", "illegitimate", "legitimate", "livelock", "mirror", "neighbours on the left", "neighbours on the right",
        "observer from the left", "observer from the right", "simpler tables", "size", "split", "stricter scheduler",
        "stronger goal", "survey", "synchronous", "weights", "weights with a ratio",
    ];
    assert_eq!(Vec::from_iter(used), all);
}

/// Changes one state in a list of moves or factors, or drops or turns round one of those.
fn change_words(value: &mut Value, states: &[String], rng: &mut Rng) {
    match value {
        Value::String(state) => state.clone_from(rng.choice(states).unwrap()),
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) if rng.u8(..6) == 0 => drop(items.remove(rng.usize(..items.len()))),
        Value::Array(items) if rng.u8(..6) == 0 => items.reverse(),
        Value::Array(items) => change_words(rng.choice(items).unwrap(), states, rng),
        Value::Object(fields) => change_words(rng.choice(fields.values_mut()).unwrap(), states, rng),
        _ => change_value(value, rng),
    }
}

/// Whether visiting all small rings refutes what `sample` claims, if that is claimed of `protocol`.
fn is_false(sample: &Verified, protocol: &Protocol) -> bool {
    let has_fault = |size| fault(protocol, size).is_some();
    match &sample.proof().failure {
        Some(run) => !has_fault(run.size()),
        None => sample.sizes().iter().take_while(|&size| size <= LARGEST_RING).any(has_fault),
    }
}

fn fault(protocol: &Protocol, size: usize) -> Option<Run> {
    let surveys = Checker::new(protocol.clone(), Some(size)).unwrap().survey(size, &|| false).unwrap();
    surveys[0].faults.last().cloned()
}

/// The protocol with each question that makes sense for it.
fn under_each_question(protocol: &Protocol) -> Vec<Protocol> {
    let pairs = Scheduler::ALL.iter().flat_map(|&s| Fairness::ALL.iter().map(move |&f| (s, f)));
    let questions = pairs.flat_map(|(s, f)| Goal::ALL.iter().map(move |&goal| Question::new(s, f, goal)));
    questions.filter_map(|question| protocol.clone().asking(question).ok()).collect()
}

/// Has Coq accept the scripts that are `right`, and refuse those that are `wrong`.
fn assert_verdicts(right: &[Script], wrong: &[Script]) {
    let Some(coq) = coq() else { return };
    let bodies = right.iter().map(Script::body).chain(wrong.iter().map(|script| refused(&script.body())));
    assert_accepted(&run_with(&coq, right.iter().chain(wrong), &cases(bodies)));
}

fn mutant(sample: &Verified, rng: &mut Rng) -> Option<Script> {
    let mut tables = serde_json::to_value(Certificate::from(sample)).unwrap()["tables"].take();
    for _ in 0..rng.usize(1..=2) {
        let part = rng.choice(["moves", "moves", "legitimate", "admissible"]).unwrap();
        change_words(&mut tables[part], sample.protocol().states(), rng);
    }
    let protocol = read(tables.to_string().as_bytes(), &Defines::new()).ok()?;
    let protocol = protocol.asking(sample.protocol().question()).ok()?;
    let is_known = |&(_, a): &(usize, usize)| a < protocol.moves().len();
    let can_be_written = sample.proof().failure.iter().flat_map(|run| &run.moves).all(is_known);
    (can_be_written && is_false(sample, &protocol))
        .then(|| ring::script(&protocol, sample.sizes(), sample.proof()).unwrap())
}

#[test]
fn coq_accepts_no_claim_that_small_rings_refute() {
    let wanted = std::env::var("CYCTERM_MUTANTS").map_or(MUTANTS_OF_A_SAMPLE, |count| count.parse().unwrap());
    let (samples, mut rng) = (samples(), Rng::with_seed(1));
    let (mut mutants, mut seen) = (Vec::new(), BTreeSet::new());
    for sample in &samples {
        let made = (0..TRIES_FOR_A_SAMPLE).filter_map(|_| mutant(sample, &mut rng));
        mutants.extend(made.filter(|script| seen.insert(script.body())).take(wanted));
    }
    assert!(mutants.len() > samples.len() * 2, "only {} mutants", mutants.len());
    assert_verdicts(&[], &mutants);
    println!("Coq refuses all {} false claims, made of {} samples", mutants.len(), samples.len());
}

#[test]
fn coq_does_not_take_a_survey_of_one_size_for_all() {
    let sample = samples().into_iter().find(|sample| rules_used(sample) == ["survey"]).unwrap();
    let script = ring::script(sample.protocol(), sample.protocol().sizes(), sample.proof()).unwrap();
    assert_verdicts(&[], &[script]);
}

#[test]
fn coq_does_not_take_a_proof_for_one_question_for_another() {
    let (mut wrong, mut rng) = (Vec::new(), Rng::with_seed(1));
    for sample in samples().iter().filter(|sample| sample.proof().argument.is_some()) {
        let others = under_each_question(sample.protocol()).into_iter().filter(|other| is_false(sample, other));
        for other in rng.choose_multiple(others, QUESTIONS_OF_A_SAMPLE) {
            let mut proof = sample.proof().clone();
            // Under any other question, the term with a stricter scheduler does not even have the right type.
            if (other.question().scheduler, other.question().fairness) != (Scheduler::Distributed, Fairness::Random) {
                proof.argument.iter_mut().for_each(|argument| argument.scheduler = None);
            }
            wrong.push(ring::script(&other, sample.sizes(), &proof).unwrap());
        }
    }
    assert!(wrong.len() >= QUESTIONS_OF_A_SAMPLE, "only {} claims", wrong.len());
    assert_verdicts(&[], &wrong);
}

/// Each fault is also claimed under a question for which there is none.
#[test]
fn coq_and_the_checker_agree_on_one_size_under_each_question() {
    const SIZE: usize = 3;
    let texts = [
        // Only the synchronous scheduler fails for sure.
        "var x: bool  if x != left.x then x := left.x  legitimate: all x = left.x",
        // Weak fairness ends the idle moves, and legitimate rings can be left for a while.
        "var x: 0..2  if x = 0 then x := 0  if x > 0 then x := x - 1  legitimate: no x = 1",
        // Only chance ends this.
        "var x: 0..2  if x < 2 then x := any {0, 1, 2}  legitimate: all x = 2",
    ];
    let (mut right, mut wrong) = (Vec::new(), Vec::new());
    for text in texts {
        let asked = under_each_question(&read(text.as_bytes(), &Defines::new()).unwrap());
        let (failing, holding): (Vec<_>, Vec<_>) = asked.iter().partition(|protocol| fault(protocol, SIZE).is_some());
        assert!(!failing.is_empty() && !holding.is_empty(), "{text}");
        let script = |protocol: &Protocol, failure| {
            let sizes = Checker::new(protocol.clone(), Some(SIZE)).unwrap().sizes();
            ring::script(protocol, sizes, &Proof::new(failure, SIZE, None)).unwrap()
        };
        right.extend(asked.iter().map(|protocol| script(protocol, fault(protocol, SIZE))));
        for (failing, holding) in failing.iter().zip(holding.iter().cycle()) {
            wrong.extend([script(failing, None), script(holding, fault(failing, SIZE))]);
        }
    }
    assert_verdicts(&right, &wrong);
}

#[test]
fn the_theorem_shows_the_size_and_the_constants_that_were_asked_for() {
    let text = "const K = 2  var x: 0..K - 1  if left.x < x then x := left.x  legitimate: all x = left.x";
    let protocol = read(text.as_bytes(), &Defines::from([("K".to_owned(), 3)])).unwrap();
    let verified = Checker::new(protocol, Some(4)).unwrap().check(Proof::new(None, 4, None), &|| false).unwrap();
    let script = Script::for_protocol(&verified).unwrap();
    assert!(script.body().contains("Theorem answer : Stabilisation.stabilises_at protocol 4."), "{}", script.body());
    assert!(script.rules.contains("K = 3"), "{}", script.rules);
    let Some(coq) = coq() else { return };
    let too_small = script.body().replace("protocol 4", "protocol 2");
    assert_accepted(&run_with(&coq, [&script], &cases([script.body(), refused(&too_small)])));
}

/// The claim that the protocol of `text` meets its goal at all its sizes, by surveys or by an argument without steps.
fn claimed(text: &str, is_argued: bool) -> Script {
    let protocol = read(text.as_bytes(), &Defines::new()).unwrap();
    let argument = is_argued.then(|| Argument::new(false, Vec::new(), Vec::new()));
    ring::script(&protocol, protocol.sizes(), &Proof::new(None, LARGEST_RING, argument)).unwrap()
}

#[test]
fn a_theorem_covers_each_size_of_a_range_and_no_other() {
    let silent = |last: usize| format!("sizes 3..{last}  var x: bool  legitimate: at most 4 x");
    let sorted = |stuck: usize| {
        format!(
            "sizes 2..4  var x: 0..N - 1  if N != {stuck} and left.x < x then x := left.x  legitimate: all x = left.x"
        )
    };
    let (mut right, mut wrong) = (Vec::new(), Vec::new());
    for is_argued in [false, true] {
        right.extend([silent(4), sorted(5)].map(|text| claimed(&text, is_argued)));
        wrong.extend([silent(5), sorted(2), sorted(3), sorted(4)].map(|text| claimed(&text, is_argued)));
    }
    let parts = ["Size2.protocol 2", "Size3.protocol 3", "protocol 4"]
        .map(|part| format!("Stabilisation.stabilises_at {part}"));
    assert!(right[1].body().contains(&parts.join(" /\\\n  ")), "{}", right[1].body());
    assert_verdicts(&right, &wrong);
}

#[test]
fn names_of_states_stay_text() {
    let Some(coq) = coq() else { return };
    let tables = r#"{"states": ["*) Axiom x : False. (*", "\"", "protocol"], "sizes": {"from": 2, "step": 1},
        "moves": [], "admissible": [], "legitimate": [{"factors": [["protocol"]], "least": 0, "most": 0}]}"#;
    let checker = Checker::new(read(tables.as_bytes(), &Defines::new()).unwrap(), None).unwrap();
    let failure = checker.escape_or_deadlock(&|| false).unwrap();
    let verified = checker.check(Proof::new(failure, 0, None), &|| false).unwrap();
    let script = Script::for_protocol(&verified).unwrap();
    assert!(script.body().contains("Theorem answer : Stabilisation.fails_at protocol 2."), "{}", script.body());
    assert_accepted(&run_with(&coq, [&script], &(script.body() + "Fail Check x.\n")));
}
