//! Slips draw a warning, and sound protocols draw none.

use std::path::Path;

use cycterm_protocol::{Checker, warnings};

use super::*;

fn said(text: &str, size: Option<usize>) -> Vec<String> {
    let checker = Checker::new(protocol(text), size).unwrap();
    warnings(checker.protocol(), checker.sizes()).iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_warned(text: &str, size: Option<usize>, message: &str) {
    let said = said(text, size);
    assert!(said.iter().any(|warning| warning.contains(message)), "expected {message:?} in {said:?}");
}

#[test]
fn each_slip_in_a_text_is_named() {
    let slips = [
        ("sizes 3, 5, ... admissible: all b != left.b legitimate: all b", "no ring is admissible"),
        ("admissible: all b != left.b legitimate: all b", "no ring of size 3, 5, 7, ... is admissible"),
        ("admissible: at most 2 b admissible: at most 2 not b legitimate: all b", "no ring of size 5, 6, 7, ..."),
        ("admissible: at least 0 b legitimate: all b", "`at least 0 b` rules out no ring"),
        ("legitimate: no enabled", "every ring is legitimate"),
        ("admissible: exactly one b legitimate: at most one b", "every ring is legitimate"),
        ("legitimate: at least one x <= left.x", "every ring is legitimate"),
        ("sizes 3..5 eventually always: at most 5 b", "every ring meets the conditions"),
        ("legitimate: all x < left.x", "no ring is legitimate"),
        ("roles a, c* legitimate: all b legitimate: no a and left.a", "`no a and left.a` holds of every ring"),
        (
            "roles a, c* \n a: if left.a then b := true legitimate: all b",
            "line 3: `a: if left.a then b := true` is never",
        ),
        ("if x = left.x then x := left.x legitimate: all b", "never changes anything"),
        ("var p: {idle, busy} var q: {on, off} legitimate: no b or p = on", "line 2: `p = on` is never true"),
        ("var p: {idle, busy} var q: {on, off} legitimate: no p in {idle, on}", "`... in {on}` is never true"),
        ("if x != 0 or x != 1 then x := 0 legitimate: all x = 0", "`x != 0 or x != 1` is always true"),
        ("if b then x := any v in 0..2 where v != 3 legitimate: all b", "`v != 3` is always true"),
        ("sizes 3..4 legitimate: all b and x < N", "`x < N` is always true"),
        ("legitimate: no x + left.x = 0 mod 3", "`mod` applies only to one side"),
        ("legitimate: all x = left.x mod 2", "`mod` applies only to one side"),
        ("legitimate: all 0 mod 3 = x + left.x", "`mod` applies only to one side"),
        ("legitimate: all b # left.b", "line 2: `#` starts a comment"),
        ("legitimate: all b # left.b # they alternate", "`#` starts a comment"),
        ("legitimate: all b # ~left.b", "`#` starts a comment"),
        (r"legitimate: all b # \lnot left.b", "`#` starts a comment"),
        ("legitimate: all b # True", "`#` starts a comment"),
        ("line legitimate: all b # first", "`#` starts a comment"),
        ("legitimate: all b\n# left.b\nsizes 3..5", "line 3: `#` starts a comment"),
        ("var c: bool legitimate: all b\n  # c\nsizes 3..5", "line 3: `#` starts a comment"),
        ("var c: bool if b\n# c\nthen b := false legitimate: no b", "line 3: `#` starts a comment"),
        (
            "roles a, c*\na:\n  if x = 1 then x := 0\n  if x = 2 then x := 0\nlegitimate: no b",
            "line 5: `a:` covers only",
        ),
        ("roles a, c*\na:\nif x = 1 then x := 0\nx = 2 -> x := 0\nlegitimate: no b", "line 5: `a:` covers only"),
        ("roles a, c*\na: if x = 1\nthen x := 0; if b then x := 0\nlegitimate: no b", "line 4: `a:` covers only"),
        ("roles a, c*\na: b -> x := 0\n let y = x\n b -> x := y\nlegitimate: no b", "line 5: `a:` covers only"),
        ("const N = 3 legitimate: at least N - 1 b sizes 3..6", "in this count it is 3 at every size"),
        ("const N = 3 const M = N - 1 let m = M admissible: at most m b legitimate: no b", "`N` is declared"),
        ("const N = 3 legitimate: exactly N b sizes 4", "`N` is declared"),
        ("legitimate: no x = left.x + 1 or x = left.x + 2 (mod 3)", "does not apply to `x = left.x + 1`"),
        ("legitimate: no (x - 1 != left.x and b) or x ≡ 2 (mod 3)", "does not apply to `x - 1 != left.x`"),
        ("legitimate: all b", "line 1: the variable `x` is never used"),
        ("if b then x := x // 2 \n legitimate: all b", "for division, write `div`"),
    ];
    for (lines, message) in slips {
        assert_warned(&format!("var b: bool var x: 0..2\n{lines}"), None, message);
    }
}

#[test]
fn a_question_about_one_size_can_be_empty_by_itself() {
    let text = "var b: bool admissible: at least 4 b legitimate: at most 5 b";
    assert_eq!(said(text, None), [""; 0]);
    assert_warned(text, Some(3), "no ring is admissible at size 3");
    assert_warned(text, Some(5), "every ring is legitimate at size 5");
    let fixed = "const N = 3 var b: bool legitimate: at least N b";
    assert_eq!(said(fixed, Some(3)), [""; 0]);
    assert_warned(fixed, Some(4), "`N` is declared");
    let far = "var b: bool roles a, c* if b and a and left.left.left.c then b := false legitimate: no a and b";
    assert_eq!(said(far, None), [""; 0]);
    assert_warned(far, Some(3), "is never enabled at size 3");
}

#[test]
fn tables_are_inspected_too() {
    let tables = |moves: &str, most_ones: u32, factor: &str| {
        format!(
            r#"{{"states": ["0", "1", "2"], "sizes": {{"from": 3, "step": 1}}, "moves": [{moves}],
            "admissible": [{{"factors": [["1"]], "least": 0, "most": {most_ones}}}],
            "legitimate": [{{"factors": [{factor}], "least": 0, "most": 0}}]}}"#
        )
    };
    let clear = r#"{"lhs": ["1"], "rhs": ["0"]}"#;
    assert_eq!(said(&tables(clear, 1, r#"["1"]"#), None), [""; 0]);
    assert_warned(&tables(clear, 1, r#"["1", "1"]"#), None, "every ring is legitimate");
    assert_warned(&tables(clear, 0, r#"["2"]"#), None, "no ring has a move that changes anything");
    let dead = format!(r#"{clear}, {{"lhs": ["1", "1"], "rhs": ["0", "1"]}}, {{"lhs": ["2"], "rhs": ["2"]}}"#);
    assert_warned(&tables(&dead, 1, r#"["1"]"#), None, "moves[1], from `1 1`, is never enabled");
    assert_warned(&tables(&dead, 1, r#"["1"]"#), None, "moves[2], from `2`, changes nothing");
}

#[test]
fn what_only_looks_like_a_slip_draws_no_warning() {
    let sound = [
        "const K = 3 if K > 2 and b then b := false legitimate: no b",
        "if b then b := any bool legitimate: no b",
        "admissible: all x != 2 legitimate: all x = 0",
        "legitimate: all x = (left.x + 1) mod 2 or x = left.x mod 3",
        "legitimate: all b # b is the goal",
        "const K = 3 # 4 works too \n legitimate: all b",
        "legitimate: at least one x <= left.x legitimate: at most one x <= left.x",
        "sizes 3..5 var y: 0..N legitimate: all y < 4",
        "legitimate: all b\n# b is the goal\n# left.b\n\n# True",
        "if b then b := false\n# if not b then b := true\nlegitimate: no b\n# ~b -> b := true",
        "if b then b := false\n# left.b and b\n#   -> b := true\nlegitimate: no b",
        "roles a, c*\na: if b then b := false\n# c\nc: if b then b := false\nlegitimate: no b",
        "if x = 1 then x := 0\n// (2)\nif x = 2 then x := 0\nlegitimate: all x = 0",
        "roles a, c*\na:\n  if x = 1 then x := 0\n  else x := 1\nif x = 2 then x := 0\n  b -> x := 0\nlegitimate: no b",
        "const N = 3 sizes N legitimate: at least N - 1 b",
        "const N = 3 var y: 0..N - 1 legitimate: at most 1 y = (x + 1) mod N",
        "legitimate: no x = left.x + 1 (mod 3) or x = left.x + 2 (mod 3)",
        "legitimate: no x = 2 or x = left.x + 1 (mod 2)",
        "legitimate: no x + left.x = 4 or x = left.x + 1 (mod 5)",
        "legitimate: no x = left.x + 1 legitimate: no x = left.x + 2 (mod 3)",
    ];
    for lines in sound {
        let text = format!("var b: bool var x: 0..2 let both = b and x = 0\n{lines}");
        assert_eq!(said(&text, None), [""; 0], "{lines}");
    }
}

#[test]
fn no_example_draws_a_warning() {
    let examples = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/rings")).unwrap();
    let texts: Vec<String> = examples.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(texts.len() >= 20);
    for text in texts {
        assert_eq!(said(&text, None), [""; 0], "{text}");
        if text.contains("It stabilises") {
            assert_eq!(said(&text, Some(protocol(&text).sizes().from)), [""; 0], "{text}");
        }
    }
}
