//! A pivot. Coq gets each block with its image and its crossing.

use cycterm_proof::witness::Pivot;

use super::plain;
use crate::term::Term;

pub(super) fn term(witness: &Pivot) -> Term {
    let blocks = witness.blocks.iter().zip(&witness.images).zip(&witness.crossings);
    let blocks: Vec<_> = blocks.map(|((block, image), crossing)| (block, image, plain(crossing))).collect();
    Term::call("Pivots.pivot", [Term::of(&blocks), Term::of(&witness.pivot), Term::of(&witness.rounds)])
}
