//! The tiles of closures as a graph, whose states are the words one letter shorter than a tile.

use std::collections::HashMap;

use cycterm_core::{Symbol, Word};
use cycterm_proof::Goal;
use cycterm_proof::tiles::{Scope, TileSet, Tiling};

use crate::data::Positive;
use crate::replay::{CHECKED, unlimited};
use crate::term::Term;

/// The term of type `scope`, for forward or overlap closures.
pub(super) fn scope(tiling: Tiling, goal: &Goal) -> Term {
    let tiles = TileSet::new(goal, tiling, &mut unlimited()).expect(CHECKED);
    let overlap = tiling.width - 1;
    let [left, right] = [0, 1].map(|offset| Symbol(goal.problem.alphabet.len() as u32 + offset));
    let tiles: Vec<Word> = (0..tiles.len()).map(|index| tiles.tile(index)).collect();
    let function = match tiling.scope {
        Scope::ForwardClosures => "ClosureTiles.forward_closures",
        _ => "ClosureTiles.overlap_closures",
    };
    let edges = edges(&tiles, &vec![left; overlap]);
    Term::call(function, [Term::of(&overlap), Term::of(&left), Term::of(&right), Term::of(&edges)])
}

/// The edges in the order of a search from `start`, which is state 1.
fn edges<'a>(tiles: &'a [Word], start: &'a [Symbol]) -> Vec<(Positive, Symbol, Positive)> {
    let mut leaving: HashMap<&[Symbol], Vec<&Word>> = HashMap::new();
    tiles.iter().for_each(|tile| leaving.entry(&tile[..start.len()]).or_default().push(tile));
    let mut numbers = HashMap::from([(start, Positive(1))]);
    let mut waiting = vec![start];
    let mut edges = Vec::new();
    while let Some(state) = waiting.pop() {
        for tile in leaving.remove(state).unwrap_or_default() {
            let (from, fresh) = (numbers[state], Positive(numbers.len() as u64 + 1));
            edges.push((from, tile[start.len()], *numbers.entry(&tile[1..]).or_insert(fresh)));
            waiting.push(&tile[1..]);
        }
    }
    edges
}
