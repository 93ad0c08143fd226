//! Rules for one end of a string, as ordinary rules with an end marker.
//!
//! With fresh symbols `L` and `R`, the rule `l |-> r` becomes `L l -> L r`, and `l ->| r` becomes
//! `l R -> r R`. This keeps termination and non-termination on strings, plain and relative.
//!
//! A derivation from `w` is a derivation of the marked rules from `L w R`. Conversely, no marked
//! rule makes, moves or erases a marker, so the markers cut any string into a fixed number of
//! pieces. Each step, even of a rule with an empty left side, rewrites one piece by an original
//! rule, and at the proper end of that piece if the rule asks for one. Of infinitely many strict
//! steps, infinitely many fall to one piece.

use crate::{Alphabet, Rule};

/// The indices of the rules that apply only at the left end, and only at the right end.
#[derive(Default)]
pub(super) struct Ends {
    pub left: Vec<usize>,
    pub right: Vec<usize>,
}

impl Ends {
    /// Adds the markers, and gives a sentence about each.
    pub fn mark(&self, rules: &mut [Rule], alphabet: &mut Alphabet) -> Vec<String> {
        let mut notes = Vec::new();
        for (indices, is_left) in [(&self.left, true), (&self.right, false)] {
            if indices.is_empty() {
                continue;
            }
            let marker = alphabet.fresh(if is_left { "LeftEnd" } else { "RightEnd" });
            for &index in indices {
                let Rule { lhs, rhs, .. } = &mut rules[index];
                for side in [lhs, rhs] {
                    side.insert(if is_left { 0 } else { side.len() }, marker);
                }
            }
            let name = alphabet.name(marker);
            let (end, typed, marked) = match is_left {
                true => ("left", "l |-> r", format!("{name} l -> {name} r")),
                false => ("right", "l ->| r", format!("l {name} -> r {name}")),
            };
            notes.push(format!(
                "the new symbol `{name}` is an end marker for the {end} end of the string: a rule `{typed}`, \
                 which applies only there, stands as `{marked}`. On strings this does not change the answer."
            ));
        }
        notes
    }
}
