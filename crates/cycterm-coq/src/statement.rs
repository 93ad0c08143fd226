//! The user's rules, as the theorem states them.

use cycterm_core::{Problem, Rule, Symbol};

use crate::data::letter;
use crate::data::list;

const LONGEST_NAME: usize = 24;

/// A definition for each letter, and then `rules`.
pub(crate) fn rules(problem: &Problem) -> String {
    let name = |a: Symbol| problem.alphabet.name(a);
    let mut text: String = problem.letters().into_iter().map(|a| definition(name(a), letter(a).0)).collect();
    let word = |word: &[Symbol]| list(word.iter().map(|&a| identifier(name(a), letter(a).0)).collect(), "; ");
    let rule = |rule: &Rule| format!("Rule {} {} {}", word(&rule.lhs), word(&rule.rhs), rule.strict);
    text += "\n(* Each rule has its left side, its right side, and whether it is strict. *)\n";
    text + &format!(
        "Definition rules : list rule :=\n  {}.\n",
        list(problem.rules.iter().map(rule).collect(), ";\n   ")
    )
}

/// The line that defines the letter with this name and number.
pub(crate) fn definition(name: &str, number: u64) -> String {
    let comment = if is_plain(name) { String::new() } else { format!(" (* {} *)", escaped(name, "")) };
    format!("Definition {} : letter := {number}%positive.{comment}\n", identifier(name, number))
}

fn is_plain(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// No keyword, and nothing else in the file, is named in either of these ways.
pub(crate) fn identifier(name: &str, number: u64) -> String {
    if is_plain(name) { format!("_{name}") } else { format!("letter_{number}") }
}

/// A line that Coq skips, whatever `text` is.
pub(crate) fn comment(text: &str) -> String {
    format!("(* {} *)\n", escaped(text, " ."))
}

/// `text` without the characters that open or close a comment or a string, and those that cannot be
/// seen or end a sentence, unless they are `allowed`.
fn escaped(text: &str, allowed: &str) -> String {
    let is_visible = |c: char| c.is_ascii_graphic() || c.is_alphanumeric();
    let is_harmless = |c: char| allowed.contains(c) || (is_visible(c) && !"*\"\\.".contains(c));
    text.chars().map(|c| if is_harmless(c) { c.to_string() } else { c.escape_unicode().to_string() }).collect()
}
