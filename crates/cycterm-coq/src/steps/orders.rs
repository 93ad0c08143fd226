//! Orders on words, all of which are wreath products in Coq.

use std::cmp::Reverse;

use cycterm_core::Symbol;
use cycterm_proof::steps::order::{End, Order};
use cycterm_proof::steps::path_order::Precedence;

use crate::data::Positive;
use crate::term::Term;

/// Letters, each with its rank and weight.
type Level = Vec<(Symbol, (u64, Positive))>;

pub(super) fn term(order: &Order) -> Term {
    let place = |(rank, &(a, weight)): (u64, &(Symbol, u64))| (a, (rank, Positive(weight.max(1))));
    let levels = order.levels.iter().rev().map(|letters| (0..).zip(letters).map(place).collect());
    wreath(order.from, levels.collect())
}

/// Each rank of a path order is a level of equivalent letters.
pub(super) fn path_order(precedence: &Precedence) -> Term {
    let mut ranks = precedence.0.clone();
    ranks.sort_by_key(|&(_, rank)| Reverse(rank));
    let level = |letters: &[(Symbol, u32)]| letters.iter().map(|&(a, _)| (a, (0, Positive(1)))).collect();
    wreath(End::Right, ranks.chunk_by(|a, b| a.1 == b.1).map(level).collect())
}

fn wreath(from: End, highest_first: Vec<Level>) -> Term {
    Term::call("Wreath.order", [Term::of(&(from == End::Right)), Term::of(&highest_first)])
}
