//! The signs of the language, with the ways in which papers, TLA+, PRISM and LaTeX write them.

use crate::error::cite;

/// Each sign in its usual spelling, and its other ones.
const SIGNS: [(&str, &[&str]); 35] = [
    ("=", &["=="]),
    ("!=", &["<>", "≠", "/=", "~=", r"\neq", r"\ne"]),
    ("<", &[]),
    (">", &[]),
    ("<=", &["≤", "⩽", "≦", "=<", r"\leq", r"\le"]),
    (">=", &["≥", "⩾", "≧", r"\geq", r"\ge"]),
    ("≡", &[r"\equiv"]),
    ("≢", &[]),
    ("in", &["∈", r"\in"]),
    ("∉", &[r"\notin"]),
    ("not", &["!", "¬", "~", r"\lnot", r"\neg"]),
    ("and", &["&&", "&", "∧", r"/\", r"\land", r"\wedge"]),
    ("or", &["||", "|", "∨", r"\/", r"\lor", r"\vee"]),
    ("implies", &["=>", "==>", "⇒", "⟹", r"\implies", r"\Rightarrow"]),
    ("->", &["-->", "→", "⟶", r"\to", r"\rightarrow"]),
    ("<=>", &["<==>", "<->", "⇔", "⟺", "↔", r"\iff", r"\Leftrightarrow"]),
    ("⊕", &["⊻", r"\oplus"]),
    ("+", &[]),
    ("-", &["−", "–"]),
    ("*", &["×", "·", "⋅", r"\times", r"\cdot"]),
    ("div", &["÷", r"\div"]),
    ("mod", &["%", r"\bmod", r"\mod"]),
    (":=", &["≔", "←", r"\gets"]),
    ("...", &["…"]),
    ("..", &[]),
    ("◇□", &["<>[]", "◊□", "⋄□", "♢□"]),
    ("(", &[]),
    (")", &[]),
    ("{", &[]),
    ("}", &[]),
    (",", &[]),
    (":", &[]),
    (".", &[]),
    (";", &[]),
    ("?", &[]),
];

/// The signs that start a comment, each with what it means elsewhere and how to write that.
pub(super) const COMMENTS: [(&str, Option<(&str, &str)>); 3] =
    [("#", Some(("not equal", "!="))), ("//", Some(("division", "div"))), (r"\*", None)];

/// The longest sign at the start of a text, as it is written and in its usual spelling.
pub(super) fn sign(text: &str) -> Result<(&'static str, &'static str), String> {
    let is_whole = |written: &str| {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        text.strip_prefix(written).is_some_and(|rest| !(written.ends_with(is_letter) && rest.starts_with(is_letter)))
    };
    let spellings = SIGNS.iter().flat_map(|(usual, others)| others.iter().chain([usual]).map(|&x| (x, *usual)));
    spellings.filter(|sign| is_whole(sign.0)).max_by_key(|sign| sign.0.len()).ok_or_else(|| {
        let first: String = text.chars().take(1).collect();
        let advice = match first.as_str() {
            "[" | "]" => {
                "; a range is written `0..2`, and a process calls its own variable `x`, and those of its neighbours \
                 `left.x` and `right.x`"
            }
            "'" | "′" => "; an assignment is written `x := 1`",
            "/" => "; write `div` to divide and round down",
            "^" => "; write `xor` for truth values, and a product for a power",
            "∀" | "∃" => "; a condition starts with `all`, `no`, `some` or `exactly one`, and names no process",
            _ => "",
        };
        format!("{} has no meaning here{advice}", cite(&first))
    })
}
