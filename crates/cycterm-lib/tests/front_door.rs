//! What a program can count on.

use std::time::Duration;

use cycterm_lib::ring::{self, Question, Settings};
use cycterm_lib::{Answer, Certificate, Control, Error, Format, Mode, Options, Outcome, Rules, Strategy, check, prove};

/// Collatz's function on numbers in mixed base 2 and 3, which nothing settles.
const COLLATZ: &str = "ad -> d, bd -> gd, ae -> ea, af -> eb, ag -> fa, be -> fb, bf -> ga, bg -> gb, \
                       ce -> cb, cf -> caa, cg -> cab";
const MINIMUM: &str = "var x: 0..2   if left.x < x then x := left.x   legitimate: all x = left.x";

fn rules(text: &str) -> Rules {
    text.parse().unwrap()
}

fn on_strings(text: &str) -> Rules {
    rules(text).problem().clone().in_mode(Mode::String).into()
}

fn stored(outcome: &Outcome) -> Certificate {
    Certificate::read(outcome.certificate().unwrap()).unwrap()
}

#[track_caller]
fn assert_rejected(result: Result<Outcome, Error>, reason: &str) {
    assert!(matches!(&result, Err(Error::Rejected(found)) if found.to_string().contains(reason)), "{result:?}");
}

#[test]
fn the_default_search_uses_proof_rules_that_came_after_the_first_release() {
    let mut options = Options::default();
    options.strategies = vec![Strategy::Patterns];
    let outcome = prove(&on_strings("bc -> dc, bd -> db, ad -> abb"), &options).unwrap();
    assert!(outcome.verified().unwrap().full_proof().rules_used().contains(&"pattern"));
}

#[test]
fn a_certificate_counts_only_for_its_own_question() {
    let control = Control::default();
    let swap = stored(&prove(&rules("ab -> ba"), &Options::default()).unwrap());
    assert_eq!(check(&rules("a b -> b a"), swap.clone(), &control).unwrap().answer(), Answer::No);
    assert_rejected(check(&rules("ab -> b"), swap.clone(), &control), "other rules");

    let question = |size| {
        let mut settings = Settings::default();
        settings.size = size;
        Question::read(MINIMUM, &settings).unwrap()
    };
    let at_four = stored(&ring::decide(question(Some(4)), &Options::default()).unwrap());
    assert_eq!(ring::check(&question(Some(4)), at_four.clone(), &control).unwrap().answer(), Answer::Yes);
    assert_rejected(ring::check(&question(None), at_four.clone(), &control), "size 4");
    assert_rejected(ring::check(&question(None), swap, &control), "about rules");
    assert_rejected(check(&rules("ab -> ba"), at_four, &control), "about a ring");
}

#[test]
fn a_released_yes_that_left_out_a_small_size_stands_only_if_that_has_no_fault() {
    let check = |condition: &str, certificate: &str| {
        let text = format!("var x: bool if x then x := false legitimate: no x legitimate: {condition}");
        let question = Question::read(text, &Settings::default()).unwrap();
        ring::check(&question, Certificate::read(certificate).unwrap(), &Control::default())
    };
    let [clean, faulty] = [0, 1].map(|line| include_str!("samples/wide-rings.jsonl").lines().nth(line).unwrap());
    assert_eq!(check("no left.left.x and right.x", clean).unwrap().answer(), Answer::Yes);
    assert_rejected(check("at least 4 not (left.left.x and right.x)", faulty), "not for size 3");
}

#[test]
fn the_word_of_an_external_prover_is_taken_only_on_request() {
    let forged = r#"{"version":1,"answer":"YES","unchecked":true,"mode":"string","symbols":["a"],
        "rules":[{"lhs":[0],"rhs":[0,0],"strict":true}],"proof":{"termination":[{"external":{"command":"liar"}}]}}"#;
    let (forged, control) = (Certificate::read(forged).unwrap(), Control::default());
    assert_rejected(forged.clone().check_alone(&control), "external prover");
    assert_eq!(forged.trusting_external_prover().check_alone(&control).unwrap().external_prover(), Some("liar"));
}

#[test]
fn maybe_has_an_account_and_no_proof() {
    let mut options = Options::default();
    options.timeout = Duration::from_millis(50);
    let outcome = prove(&on_strings(COLLATZ), &options).unwrap();
    assert_eq!((outcome.answer(), outcome.certificate()), (Answer::Maybe, None));
    assert!(!outcome.remaining().unwrap().rules.is_empty());
    assert!(outcome.render(Format::Text).unwrap().contains("raise `timeout`"));
    assert!(matches!(outcome.render(Format::Coq), Err(Error::NoProof)));
}

#[test]
fn a_control_that_asks_ends_the_search() {
    let mut options = Options::default();
    (options.timeout, options.control) = (Duration::MAX, Control::asking(|| true));
    assert!(matches!(prove(&on_strings(COLLATZ), &options), Err(Error::Interrupted)));
}

#[test]
fn bad_questions_are_refused() {
    assert!(matches!(MINIMUM.parse::<Rules>(), Err(Error::IsProtocol)));
    let from_pairs = |strict: &[([&str; 1], [&str; 1])]| Rules::from_pairs(strict.to_vec(), [], Mode::Cycle);
    assert_eq!(from_pairs(&[]).unwrap_err().to_string(), "there is no rule");
    assert!(from_pairs(&[(["a"], ["b"]), (["a"], [""])]).unwrap_err().to_string().starts_with("rule 2: the name"));
    let mut options = Options::default();
    options.strategies = vec![Strategy::PathOrder];
    assert!(matches!(prove(&rules("a -> b"), &options), Err(Error::Options(_))));
}

#[test]
fn each_format_has_its_own_name() {
    assert!(Format::all().all(|format| format.name().parse() == Ok(format)));
}

fn proved_on_strings(text: &str) -> cycterm_lib::Outcome {
    prove(&on_strings(text), &Options::default()).unwrap()
}

#[test]
fn an_order_is_named_as_a_mathematician_would() {
    for (rules, name) in [
        ("aa -> , ba -> ab, cb -> bc", "shortlex, with a < b < c"),
        ("aa -> , ab -> ba, bab -> aba", "shortlex from the right, with a < b"),
        ("ba -> abb, cb -> bcc", "recursive path order, with c < b < a"),
        ("a -> bb, bbc -> ca, cc -> bbb, aa -> cc", "weighted order"),
    ] {
        let text = proved_on_strings(rules).render(Format::Text).unwrap();
        assert!(text.contains(&format!("Step 1: {name}")) && !text.contains("Step 2"), "{text}");
    }
}

#[test]
fn a_large_proof_starts_with_its_argument_and_lists_all_rules_on_request() {
    let word = |n: usize| format!("{n:012b}").replace('0', "a").replace('1', "b");
    let outcome =
        proved_on_strings(&(1..4096).map(|n| format!("{} -> {}\n", word(n), word(n - 1))).collect::<String>());
    let text = outcome.render(Format::Text).unwrap();
    assert_eq!(text.lines().nth(2), Some("Step 1: shortlex, with a < b"), "{text}");
    for (format, arrow) in [(Format::Text, " -> "), (Format::Latex, "\\to "), (Format::Html, "</span> → ")] {
        let [short, whole] = [&outcome, &outcome.with_all_rules()].map(|outcome| outcome.render(format).unwrap());
        assert!(short.contains("4087 more rules") && !whole.contains("more rules"), "{format}");
        assert_eq!([short, whole].map(|proof| proof.matches(arrow).count()), [8, 4095], "{format}");
    }
}
