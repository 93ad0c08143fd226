//! The orders of Knuth-Bendix completion, for strings only: wreath products of weighted orders
//! (Sims, *Computation with Finitely Presented Groups*, 1994).
//!
//! Each letter is erased, or has a level, and within that a rank and a positive weight. To compare
//! two words, take the letters of the highest level. The word in which they weigh more is greater.
//! If they weigh the same, the first of them that differs in rank decides. If none does, they cut
//! both words into equally many pieces, and the first piece that differs decides, by the lower levels.
//! *First* means from one chosen end.
//!
//! With one level this is a weighted order, and shortlex if all weights are 1. With one letter on
//! each level it is the recursive path order.
//!
//! The order is well founded, by induction on the levels. In a falling sequence the weight of the
//! highest level is constant in the end. Weights are positive, so its letters then form one of
//! finitely many words, and become constant too. From then on a tuple of pieces falls
//! lexicographically, which it cannot do for ever. The order is also kept by adding the same letters
//! on either side: those of the highest level add equal weight and agree with each other, and the
//! others add equal pieces or lengthen the outer two alike. So if no rule increases, those that
//! decrease are applied only finitely often. It is not kept by rotation: it orients `a b -> b a`.

use std::cmp::Ordering;

use cycterm_core::{Mode, Problem, Symbol};
use serde::{Deserialize, Serialize};

use crate::goal::require_mode;
use crate::meter::{cite, require};
use crate::{Meter, Rejection};

/// The end from which an order reads words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    /// The first letter counts most.
    Left,
    /// The last letter counts most.
    Right,
}

/// A shortlex, weighted or wreath product order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Order {
    /// Where words are read from.
    pub from: End,
    /// The levels from the lowest up, each with its letters in ascending order and their weights.
    /// The other letters are erased.
    pub levels: Vec<Vec<(Symbol, u64)>>,
}

/// All that an order knows of a letter. Letters with the same place are equivalent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub level: usize,
    pub rank: usize,
    pub weight: u64,
}

impl Order {
    /// The order with these parts.
    pub fn new(from: End, levels: Vec<Vec<(Symbol, u64)>>) -> Order {
        Order { from, levels }
    }

    /// For each rule, whether it decreases. None may increase.
    pub(crate) fn decreasing(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        require_mode(problem, Mode::String, "an order")?;
        meter.spend(self.levels.len())?;
        let places = self.levels.iter().enumerate().flat_map(|(level, letters)| {
            letters.iter().enumerate().map(move |(rank, &(a, weight))| (a, Place { level, rank, weight }))
        });
        decreasing(places, self.from, problem, meter)
    }
}

/// For each rule, whether it decreases when letters have these places.
pub(super) fn decreasing(
    places: impl Iterator<Item = (Symbol, Place)>,
    from: End,
    problem: &Problem,
    meter: &mut Meter,
) -> Result<Vec<bool>, Rejection> {
    let mut table = vec![None; problem.alphabet.len()];
    for (a, place) in places {
        require!(a.index() < table.len(), "a rank is for an unknown symbol");
        require!(table[a.index()].replace(place).is_none(), "a letter has two ranks");
        require!(place.weight > 0, "a weight is not positive");
    }
    let mut strict = Vec::new();
    for rule in &problem.rules {
        let [lhs, rhs] = [&rule.lhs, &rule.rhs].map(|side| {
            let mut word: Vec<Place> = side.iter().filter_map(|a| table[a.index()]).collect();
            if from == End::Right {
                word.reverse();
            }
            word
        });
        let verdict = compare(&lhs, &rhs, meter)?;
        require!(verdict.is_ge(), "the rule {} increases", cite(problem, rule));
        strict.push(verdict.is_gt());
    }
    Ok(strict)
}

/// Compares from the left. Only equal words are equivalent, so one pair of pieces decides.
fn compare(mut u: &[Place], mut v: &[Place], meter: &mut Meter) -> Result<Ordering, Rejection> {
    while let Some(top) = u.iter().chain(v).map(|place| place.level).max() {
        meter.spend(u.len() + v.len())?;
        let is_top = |place: &Place| place.level == top;
        let [ours, theirs] = [u, v].map(|word| word.iter().copied().filter(is_top));
        let [own, other] = [&ours, &theirs].map(|top| top.clone().map(|place| u128::from(place.weight)).sum::<u128>());
        let verdict = own.cmp(&other).then_with(|| ours.cmp(theirs));
        if verdict.is_ne() {
            return Ok(verdict);
        }
        (u, v) = u.split(is_top).zip(v.split(is_top)).find(|(u, v)| u != v).unwrap_or_default();
    }
    Ok(Ordering::Equal)
}
