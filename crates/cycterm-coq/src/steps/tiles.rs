//! The steps that work on a set of tiles.

use cycterm_core::Word;
use cycterm_proof::Goal;
use cycterm_proof::steps::created_pairs::pairs;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
use cycterm_proof::tiles::{Scope, TileSet, Tiling};

use super::closures;
use crate::replay::{CHECKED, unlimited};
use crate::term::Term;

pub(super) fn weights(step: &TileWeights, goal: &Goal) -> Term {
    let weights: Vec<_> = step.weights.iter().map(|(tile, Weight(weight))| (tile, weight)).collect();
    Term::call("TileWeights.tile_weights", [scope(step.tiling, goal), Term::of(&weights)])
}

/// Coq gets the tiles in the order of the letters that they become.
pub(super) fn tiling(tiling: Tiling, goal: &Goal) -> Term {
    let tiles = TileSet::new(goal, tiling, &mut unlimited()).expect(CHECKED);
    let names: Vec<Word> = (0..tiles.len()).map(|index| tiles.tile(index)).collect();
    Term::call("Tiling.tiled", [scope(tiling, goal), Term::of(&names)])
}

/// In Coq the pairs are a scope, and weights of zero remove the rules that fit no context.
pub(super) fn created_pairs(goal: &Goal) -> Term {
    let pairs: Vec<Word> = pairs(&goal.problem, &mut unlimited()).expect(CHECKED).into_iter().map(Word::from).collect();
    Term::call("TileWeights.tile_weights", [Term::call("CreatedPairs.created", [Term::of(&pairs)]), Term::list([])])
}

/// The term of type `scope`.
fn scope(tiling: Tiling, goal: &Goal) -> Term {
    let overlap = Term::of(&(tiling.width - 1));
    match tiling.scope {
        Scope::All => Term::call("AllTiles.all", [overlap]),
        Scope::Recurrent => Term::call("Recurrent.recurrent", [overlap]),
        Scope::ForwardClosures | Scope::OverlapClosures => closures::scope(tiling, goal),
    }
}
