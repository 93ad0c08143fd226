//! Tables in JSON.

use super::*;

const TABLES: &str = r#"{"states": ["a", "b"], "sizes": {"from": 2, "step": 1},
"moves": [{"lhs": ["a", "b"], "rhs": ["b", "a"]}],
"admissible": [{"factors": [["a"]], "least": 1, "most": null}],
"legitimate": [{"factors": [["a", "b"], ["b"]], "least": 0, "most": 2}]}"#;

#[test]
fn factors_are_counted_round_the_ring() {
    assert_eq!(protocol(TABLES).occurrences(&[1, 1, 0]), (vec![1], vec![3]));
}

#[test]
fn wrong_tables_are_refused_with_their_place() {
    let changes = [
        (r#""rhs": ["b", "a"]"#, r#""rhs": ["b", "b"]"#, "moves[0] leaves the admissible rings"),
        (r#""rhs": ["b", "a"]"#, r#""rhs": ["b", "c"]"#, "`c` is not a state"),
        (r#""rhs": ["b", "a"]"#, r#""rhs": ["b"]"#, "moves[0]"),
        (r#""from": 2"#, r#""from": 1"#, "longer than the least size"),
        (r#""step": 1"#, r#""step": 0"#, "sizes.step"),
        (r#"["a", "b"], "sizes""#, r#"["a", "a"], "sizes""#, "is there twice"),
        (r#""least": 0"#, r#""least": 3"#, "legitimate[0]"),
        (r#""moves""#, r#""mvoes""#, "line 2, column 7: unknown field `mvoes`"),
    ];
    for (old, new, message) in changes {
        assert_refused(&TABLES.replace(old, new), message);
    }
}
