//! What texts mean, and how wrong ones are refused.

use cycterm_protocol::{Checker, is_protocol};

use super::*;

fn moves(text: &str) -> Vec<String> {
    let protocol = protocol(text);
    let show = |word: &[u16]| word.iter().map(|&state| protocol.states()[state as usize].as_str()).collect::<String>();
    protocol.moves().iter().map(|a| format!("{} {}", show(&a.lhs), show(&a.rhs))).collect()
}

#[test]
fn expressions_have_their_usual_values() {
    let values = [
        ("2 + 3 * 2", 8),
        ("9 - 3 - 2", 4),
        ("(0 - 1) mod 3", 2),
        ("-1 mod 3", 2),
        ("7 div 2", 3),
        ("abs(2 - 5)", 3),
        ("min(4, 2, 3) + max(1, 5)", 7),
        ("if true or false and false then 1 else 2", 1),
        ("if not 1 = 1 or true then 1 else 2", 1),
        ("if false implies false implies false then 1 else 2", 1),
        ("if 3 in {1, 2} then 1 else 2", 2),
        ("if 1 ≤ 1 ∧ 2 ≠ 3 && 2 >= 2 && !(2 > 2) && !(2 < 2) then 1 else 2", 1),
    ];
    for (expression, value) in values {
        let text = format!("var x: 0..9 \n if x = 0 then x := {expression} \n legitimate: no enabled");
        assert_eq!(moves(&text), [format!("(x=0) (x={value})")], "{expression}");
    }
}

#[test]
fn assignments_happen_at_once_and_choices_give_a_move_each() {
    assert_eq!(
        moves("var x, y: 0..1 \n if x < y then x := y, y := x \n legitimate: no enabled"),
        ["(x=0,y=1) (x=1,y=0)"]
    );
    let choice = "var x: 0..3 \n if x = 0 then x := any v in 1..3 where v != 2 \n legitimate: no enabled";
    assert_eq!(moves(choice), ["(x=0) (x=1)", "(x=0) (x=3)"]);
    let sides = "var x: {a, b} \n if left.x = a and x = a and right.x = b then x := b \n legitimate: no enabled";
    assert_eq!(moves(sides), ["(x=a)(x=a)(x=b) (x=a)(x=b)(x=b)"]);
}

#[test]
fn a_condition_counts_each_process_once() {
    // Of the 6 rings of four bits, those with 0, 1, 2, 2, 3 and 4 ones. Two commands are enabled at each one.
    let commands = "var x: bool \n if x then x := false \n if x and (left.x or not left.x) then x := false";
    for (condition, rings) in [("all", 1), ("no", 1), ("exactly 2", 2), ("at most 2", 4), ("at least one", 5)] {
        let checker =
            Checker::new(protocol(&format!("{commands} \n legitimate: {condition} enabled")), Some(4)).unwrap();
        let survey = checker.survey(4, &|| false).unwrap().remove(0);
        assert_eq!((survey.rings, survey.legitimate), (6, rings), "{condition}");
    }
}

#[test]
fn roles_stand_once_each_and_in_their_order() {
    let ends = protocol("var x: 0..0 \n roles bottom, other*, top \n legitimate: no enabled");
    assert!(ends.is_admissible(&[0, 1, 1, 2]) && ends.is_admissible(&[1, 2, 0]));
    assert!([&[0, 2, 1][..], &[0, 1, 1], &[0, 2, 0, 2], &[0, 1, 2, 1]].iter().all(|ring| !ends.is_admissible(ring)));
}

#[test]
fn no_size_is_allowed_at_which_a_condition_would_see_a_process_twice() {
    // This holds of no four processes in a row, but of the leader of three.
    let text = "var x: bool \n roles leader, other* \n legitimate: no leader and left.left.left.leader";
    assert_eq!(protocol(text).sizes().from, 4);
    assert_refused(&format!("{text} \n sizes 3, 4, ..."), "the least size is too small");
}

#[test]
fn a_define_replaces_a_constant_and_those_that_follow_from_it() {
    let text = b"const K = 2 \n const L = K + 1 \n var x: 1..L \n legitimate: no enabled";
    assert_eq!(read(text, &Defines::from([("K".to_owned(), 6)])).unwrap().states().len(), 7);
}

#[test]
fn errors_name_their_place_and_cause() {
    let errors = [
        ("if x < 3 then x := x + 1", "line 2, column 20: 3 is out of the range of `x`, for the process (x=2)"),
        ("if y = 0 then x := 1", "line 2, column 4: unknown name `y`"),
        ("if x then x := 1", "line 2, column 4: expected a truth value, but this is a number"),
        ("if x = 0 then x := x + 1 mod 3", "line 2, column 20: write `(a + b) mod c`"),
        ("if x = 0 then x := 1 div x", "the divisor is not positive"),
        ("if x = 0 then left.x := 1", "line 2, column 15: a process can assign only to its own variables"),
        ("if x = 0 then x := 1, x := 2", "assigned twice"),
        ("if enabled then x := 1", "cannot use `enabled`"),
        ("if 0 < x < 2 then x := 1", "cannot be chained"),
        (
            "admissible: at least one x = 0\nif x = 0 then x := 1",
            "line 3, column 1: this command leaves the admissible rings",
        ),
        ("admissible: no x = 2\nif x = 0 then x := 2", "line 3, column 1: this command leaves the admissible rings"),
        ("sizes 2, 3, ...\nif left.x = right.x then x := 0", "line 2, column 1: the least size is too small"),
        ("sizes 3, 5, 6, ...", "equal steps"),
        ("roles a, b", "just one role must have a `*`"),
        ("var y: 0..999", "line 2, column 5: the processes have over 1000 states"),
        (
            "var y: 0..29\nif left.x = right.x or true then x := 0",
            "line 3, column 1: with this, the tables have over 500000",
        ),
    ];
    for (lines, message) in errors {
        assert_refused(&format!("var x: 0..2\n{lines}\nlegitimate: no enabled"), message);
    }
    assert_refused("var x: 0..2", "nothing says which rings are legitimate");
    assert_refused(&format!("const K = {}1", "(".repeat(10_000)), "nested at most");
}

#[test]
fn protocols_are_told_from_rules_by_their_content() {
    assert!(is_protocol(b"var x: 0..2\nif x > 0 then x := 0\nlegitimate: all x >= 0") && is_protocol(b"var x: 0.."));
    assert!(!is_protocol(b"var : -> legitimate :\nlegitimate : -> var") && !is_protocol(br#"{"states": 3}"#));
}
