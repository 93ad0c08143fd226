//! The recursive path order (Dershowitz, 1982), for strings only.
//!
//! Each letter is erased or gets a rank, and so each word becomes a word of ranks. Among those,
//! `a u > b v` if `u ≥ b v`, or `a > b` and `a u > v`, or `a = b` and `u > v`; and every other word
//! is above the empty one. This order is well founded and is kept by adding the same letters on
//! either side. So if no rule increases, those that decrease are applied only finitely often. It is
//! not invariant under rotation: it orients `a b -> b a`.

use std::collections::BTreeMap;

use cycterm_core::{Mode, Problem, Symbol};
use serde::{Deserialize, Serialize};

use crate::goal::require_mode;
use crate::meter::{cite, require};
use crate::{Meter, Rejection};

/// Letters with their ranks. The other letters are erased.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Precedence(pub Vec<(Symbol, u32)>);

impl Precedence {
    /// For each rule, whether it decreases. None may increase.
    pub(crate) fn decreasing(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        require_mode(problem, Mode::String, "a path order")?;
        let ranks: BTreeMap<Symbol, u32> = self.0.iter().copied().collect();
        require!(ranks.len() == self.0.len(), "a letter has two ranks");
        require!(ranks.keys().all(|a| a.index() < problem.alphabet.len()), "a rank is for an unknown symbol");
        let mut strict = Vec::new();
        for rule in &problem.rules {
            let [lhs, rhs] = [&rule.lhs, &rule.rhs]
                .map(|side| side.iter().filter_map(|a| ranks.get(a).copied()).collect::<Vec<_>>());
            meter.spend(lhs.len().saturating_mul(rhs.len()))?;
            require!(lhs == rhs || is_greater(&lhs, &rhs), "the rule {} increases", cite(problem, rule));
            strict.push(lhs != rhs);
        }
        Ok(strict)
    }
}

fn is_greater(left: &[u32], right: &[u32]) -> bool {
    // For the current suffix of `left`, whether it is greater than each suffix of `right`.
    let mut greater = vec![false; right.len() + 1];
    for i in (0..left.len()).rev() {
        let shorter = std::mem::replace(&mut greater, vec![true; right.len() + 1]);
        for j in (0..right.len()).rev() {
            let by_suffix = shorter[j] || left[i + 1..] == right[j..];
            greater[j] = by_suffix || (left[i] > right[j] && greater[j + 1]) || (left[i] == right[j] && shorter[j + 1]);
        }
    }
    greater[0]
}
