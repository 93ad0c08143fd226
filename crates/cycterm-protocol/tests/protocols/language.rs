//! What texts mean, and how wrong ones are refused.

use cycterm_protocol::{Certificate, Checker, Fairness, Goal, Question, Scheduler, is_protocol, read_for};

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
        ("|2 - 5| × 2", 6),
        ("7 + 1 (mod 5)", 3),
        ("1 > 2 ? 3 : 2 > 1 ? 4 : 5", 4),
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
fn the_signs_of_papers_and_of_other_tools_have_their_meaning() {
    let same = [
        (r"a /\ ~b \/ x /= 1", "(a and not b) or x != 1"),
        ("a & !b | x =< 1", "(a and not b) or x <= 1"),
        (r"\lnot a \land x \geq 1 \lor b = TRUE", "(not a and x >= 1) or b"),
        ("a => b ⇒ x = 0", "not a or not b or x = 0"),
        ("a -> b", "not a or b"),
        ("a <=> b or x = 0", "a = (b or x = 0)"),
        ("a and b iff x = 0", "(a and b) = (x = 0)"),
        ("a xor b ⊕ x = 0", "(a != b) != (x = 0)"),
        (r"x \in 1..2", "x != 0"),
        ("x ∉ {1} and x not in {2}", "x = 0"),
        ("x + left.x ≡ 0 (mod 3)", "(x + left.x) mod 3 = 0"),
        ("x + left.x = 0 (mod 3)", "(x + left.x) mod 3 = 0"),
        ("x ≢ left.x + 1 mod 3", "x != (left.x + 1) mod 3"),
        ("a // a comment", r"a \* a comment"),
    ];
    for (written, meant) in same {
        let factors =
            |x: &str| protocol(&format!("var a, b: bool var x: 0..2 legitimate: no {x}")).legitimate().to_vec();
        assert_eq!(factors(written), factors(meant), "{written}");
    }
}

#[test]
fn a_command_may_have_an_arrow_and_further_branches() {
    let with = |commands: &str| moves(&format!("var x: 0..2 roles a, b* \n {commands} \n legitimate: no enabled"));
    assert_eq!(with("a: x = 0 -> x := 1 \n x = 1 → x ← 2"), with("a: if x = 0 then x := 1 \n if x = 1 then x := 2"));
    assert_eq!(
        with("a: if x = 0 then x := 1 else if x < 2 then x := 2 else x := 0 fi"),
        ["a(x=0) a(x=1)", "a(x=1) a(x=2)", "a(x=2) a(x=0)"]
    );
}

#[test]
fn the_habits_of_other_tools_do_no_harm() {
    let tla = r#"const K := 1; var s \in {"on", in}; IF s = "on" THEN s := any {in}; legitimate: all s \in {in};"#;
    assert_eq!(moves(tla), [r#"(s="on") (s=in)"#]);
}

#[test]
fn a_process_may_write_to_its_neighbours() {
    let text = "var t: bool \n if t and not left.t then t := false, left.t := true \n legitimate: no enabled";
    assert_eq!(moves(text), ["(t=false)(t=true) (t=true)(t=false)"]);
    assert_eq!(protocol(text).moves()[0].mover, Some(1));
    let both = "var t: bool \n sizes 2..3 \n if t then left.t := true, right.t := false \n legitimate: no enabled";
    assert_refused(both, "two assignments give one variable different values");
}

/// The numbers of admissible and of legitimate rings of a size.
fn rings(protocol: &Protocol, size: usize) -> (u64, u64) {
    let survey = Checker::new(protocol.clone(), Some(size)).unwrap().survey(size, &|| false).unwrap().remove(0);
    (survey.rings, survey.legitimate)
}

#[test]
fn on_a_small_ring_a_condition_sees_a_process_twice() {
    // This holds of no four processes in a row, but of the leader of three, or of one.
    let text = "var x: bool \n roles leader, other* \n legitimate: no leader and left.left.left.leader";
    assert_eq!(protocol(text).sizes().from, 3);
    let all = protocol(&format!("{text} \n sizes 1, 2, ..."));
    assert_eq!([1, 2, 3, 4, 5].map(|size| rings(&all, size)), [(2, 0), (4, 4), (8, 0), (16, 16), (32, 32)]);
}

#[test]
fn sizes_may_be_finitely_many() {
    let listed = [
        ("3..5", vec![3, 4, 5]),
        ("4", vec![4]),
        ("2, 5, 8", vec![2, 5, 8]),
        ("3, 5, ..., 9", vec![3, 5, 7, 9]),
        ("3, 5, ...", vec![3, 5, 7, 9, 11]),
    ];
    for (written, sizes) in listed {
        let protocol = protocol(&format!("var x: bool \n sizes {written} \n legitimate: all left.x = right.x"));
        assert_eq!(Vec::from_iter(protocol.sizes().iter().take(5)), sizes);
    }
}

#[test]
fn n_is_the_size_unless_it_is_declared() {
    let text = "var x: 0..N - 1 \n legitimate: exactly N - 1 x = 0";
    let finite = protocol(&format!("{text} \n sizes 2..4"));
    assert_eq!([2, 3, 4].map(|size| rings(&finite, size)), [(3, 1), (11, 2), (70, 3)]);
    assert_refused(text, "line 1, column 11: with `N` each size is another protocol");
    assert_eq!(rings(&read_for(text.as_bytes(), &Defines::new(), Some(4)).unwrap(), 4), (70, 3));
    assert_eq!(rings(&protocol(&format!("const N = 2 \n {text}")), 3), (4, 1));
    assert_eq!(protocol("var x: {N, S} \n legitimate: all x = N").states(), ["(x=N)", "(x=S)"]);
    assert_refused(&format!("{text} \n const N = 2"), "`N` must be declared before its use on line 1");
}

#[test]
fn a_line_has_two_ends_and_nothing_beyond_them() {
    for roles in ["", "roles a*, b", "roles a, b*", "roles a, b*, c"] {
        let text = |goal| format!("line {roles} \n sizes 2, 3, ... \n var x: 0..2 \n legitimate: all {goal}");
        for sorted in ["last or x <= right.x", "left.x <= x or first"] {
            assert_eq!([2, 3, 4].map(|size| rings(&protocol(&text(sorted)), size)), [(9, 6), (27, 10), (81, 15)]);
        }
        assert_refused(&text("x <= right.x"), "the last process of a line has no right neighbour");
        assert_refused(&text("x = 0 if x = 1 then left.x := 0"), "the first process of a line has no left neighbour");
    }
}

#[test]
fn a_text_may_state_its_question_in_words_that_remain_free_as_names() {
    let asked =
        protocol("var x: bool \n scheduler synchronous \n fairness: weak \n eventually always all x").question();
    assert_eq!(asked, Question::new(Scheduler::Synchronous, Fairness::Weak, Goal::EventuallyAlways));
    let names = "var line, xor, first, eventually: bool roles scheduler, fairness* \n
                 scheduler: if line then xor := first \n fairness: if xor then line := true \n legitimate: all eventually";
    assert_eq!(protocol(names).question(), Question::default());
}

#[test]
fn a_define_replaces_a_constant_and_those_that_follow_from_it() {
    let text = b"const K = 2 \n const L = K + 1 \n var x: 1..L \n legitimate: no enabled";
    let protocol = read(text, &Defines::from([("K".to_owned(), 6)])).unwrap();
    assert_eq!(protocol.states().len(), 7);
    assert_eq!(protocol.source().unwrap().constants, [("K".to_owned(), 6), ("L".to_owned(), 7)]);
}

#[test]
fn errors_name_their_place_and_cause() {
    let errors = [
        ("if x < 3 then x := x + 1", "line 2, column 20: 3 is out of the range of `x`, for the process (x=2)"),
        ("if y = 0 then x := 1", "line 2, column 4: unknown name `y`"),
        ("if x then x := 1", "line 2, column 4: expected a truth value, but this is a number"),
        ("if x = 0 then x := x + 1 mod 3", "line 2, column 20: write `(a + b) mod c`"),
        ("if x = 0 then x := 1 div x", "the divisor is not positive"),
        ("if x = 0 then left.x := 1, left.x := 2", "line 2, column 28: `left.x` is assigned twice"),
        ("if x # left.x then x := left.x", "line 2, column 6: `#` starts a comment"),
        ("if x # 0 and x # 1 then x := 0 # a reset\nif x # 2 then x := 2", "line 2, column 6: `#` starts a comment"),
        ("if x[i] = 0 then x := 1", "calls its own variable `x`"),
        ("if x = 0 => x = 1 <=> x = 2 then x := 1", "write parentheses"),
        ("if x ≡ 1 then x := 1", "a congruence needs its modulus"),
        ("scheduler fair", "line 2, column 11: expected `central`, `distributed` or `synchronous`"),
        ("fairness weak fairness none", "two statements with `fairness`"),
        ("eventually always: all x = 0", "a text asks one question"),
        ("if x = 0 then x := 1; left.x := 2", "write `,` between them"),
        ("legitimate: all x = 0 or all x = 1", "a line counts once"),
        ("sizes 3..N", "`N` is the size"),
        ("sizes 5..3", "must rise"),
        ("if x = 0 then x := 1, x := 2", "assigned twice"),
        ("if enabled then x := 1", "cannot use `enabled`"),
        ("if 0 < x < 2 then x := 1", "cannot be chained"),
        (
            "admissible: at least one x = 0\nif x = 0 then x := 1",
            "line 3, column 1: this command leaves the admissible rings",
        ),
        ("admissible: no x = 2\nif x = 0 then x := 2", "line 3, column 1: this command leaves the admissible rings"),
        ("sizes 1, 2, ...\nroles a, b*, c", "line 2, column 1: the least size is too small"),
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
    assert!(is_protocol(b"var x: bool x -> x := false eventually always no x"));
    assert!(!is_protocol(b"var : -> legitimate :\nlegitimate : -> var") && !is_protocol(br#"{"states": 3}"#));
}

#[test]
fn a_released_certificate_checks_for_the_sizes_that_it_was_made_for() {
    let certificate = Certificate::from_json(include_bytes!("samples/version-1-wide.json")).unwrap();
    let given = protocol("var x: bool if x then x := false legitimate: no x legitimate: no left.left.x and right.x");
    assert_eq!((given.sizes().from, certificate.check(&given).unwrap().sizes().from), (3, 4));
}

#[test]
fn the_right_side_of_an_equation_may_be_negated() {
    let with = |guard: &str| moves(&format!("var b: bool if {guard} then b := not b legitimate: no enabled"));
    assert_eq!(with("b != !left.b"), with("b = left.b"));
    assert_eq!(with("b = not not left.b"), with("b = left.b"));
    assert_eq!(with("b = ~left.b and right.b"), with("b != left.b and right.b"));
    assert_refused("var b: bool legitimate: all b = not left.b = right.b", "cannot be chained");
    assert_refused("var x: 0..2 legitimate: all x = not left.x", "expected a truth value");
}

#[test]
fn a_guard_before_an_arrow_may_have_a_choice_in_it() {
    let with = |start: &str| moves(&format!("var a: bool var x: 0..1 roles r, s* {start} x := 1 - x legitimate: no a"));
    for label in ["", "r:"] {
        let expected = with(&format!("{label} if (a and x = 1) or (not a and x != left.x) then"));
        for guard in ["(a ? x = 1 : x != left.x)", "a ? x = 1 : x != left.x", "(if a then x = 1 else x != left.x)"] {
            assert_eq!(with(&format!("{label} {guard} ->")), expected, "{label} {guard}");
        }
    }
}

#[test]
fn an_error_does_not_count_where_an_admissible_bound_is_exceeded() {
    let text = |count: &str, value: &str| {
        format!("var c: 0..1 admissible: {count} c = 1 if c = 1 then c := 0, right.c := {value} legitimate: no c = 1")
    };
    assert_eq!(moves(&text("exactly one", "right.c + 1")), ["(c=1)(c=0) (c=0)(c=1)"]);
    assert_eq!(moves(&text("at most one", "1 div (1 - right.c)")), ["(c=1)(c=0) (c=0)(c=1)"]);
    assert_eq!(moves(&text("exactly one", "1")), ["(c=1)(c=0) (c=0)(c=1)", "(c=1)(c=1) (c=0)(c=1)"]);
    assert_refused(&text("at most 2", "right.c + 1"), "2 is out of the range");
    assert_refused(&text("exactly one", "right.c + 2"), "2 is out of the range");
}
