//! The tiles that recur in a [circulating](crate::steps::circulation) derivation.
//!
//! In such a derivation every gap is crossed by a redex sooner or later. So every occurrence of a
//! tile is consumed by some step, and from some time on every occurrence was created by one.
//! Suppose that from some time on all tiles lie in a set `T`. Then from a later time on they lie
//! in the part of `T` that steps within `T` both create and consume, and that lies on closed
//! paths. Repeating this until nothing changes gives the set for one width, and the next width
//! starts from the words whose factors are in that set.
//!
//! The first width starts from the letters beside which both gaps can be crossed. The gap after
//! `a` is crossed only if `a` is not last in some left side, or is last in one whose right side
//! ends in such a letter; likewise for the gap before it. Backwards in time the same holds with
//! the sides swapped, since every late gap arose inside a right side. An empty side gives no such
//! knowledge: a letter that is last in a side opposite to it counts as crossable, and if it is the
//! side that is replaced, all letters do.

use cycterm_core::{Problem, Symbol, Word, mirrored};
use foldhash::{HashMap, HashSet};
use petgraph::graph::DiGraph;

use super::TileSet;
use crate::{Meter, Rejection, component_numbers};

pub(super) fn tiles(problem: &Problem, empty: &TileSet, meter: &mut Meter) -> Result<TileSet, Rejection> {
    let mut tiles = pruned(problem, empty.of_letters(&crossable_letters(problem)), meter)?;
    while tiles.width() < empty.width() {
        tiles = pruned(problem, tiles.widened(meter)?, meter)?;
    }
    Ok(tiles)
}

/// What recurs of these tiles of width 2, if from some time on there are no others.
pub(crate) fn recurring_pairs(
    problem: &Problem,
    pairs: &[[Symbol; 2]],
    meter: &mut Meter,
) -> Result<TileSet, Rejection> {
    let empty = TileSet::empty(problem.alphabet.len() + 2, 2)?;
    pruned(problem, empty.of_codes(2, pairs.iter().map(|pair| empty.pack(pair))), meter)
}

fn crossable_letters(problem: &Problem) -> Vec<Symbol> {
    let mut letters = problem.letters();
    for (mirror, backwards) in [(false, false), (false, true), (true, false), (true, true)] {
        let side = |word: &Word| if mirror { mirrored(word) } else { word.clone() };
        let sides = problem.rules.iter().map(|rule| {
            if backwards { (side(&rule.rhs), side(&rule.lhs)) } else { (side(&rule.lhs), side(&rule.rhs)) }
        });
        if let Some(open) = open_on_the_right(sides) {
            letters.retain(|letter| open.contains(letter));
        }
    }
    letters
}

/// The letters after which the gap may be crossed, or `None` if insertions allow that for all.
fn open_on_the_right(rules: impl Iterator<Item = (Word, Word)>) -> Option<HashSet<Symbol>> {
    let mut pending = Vec::new();
    let mut replaced_by: HashMap<Symbol, Vec<Symbol>> = HashMap::default();
    for (old, new) in rules {
        let (&last, inner) = old.split_last()?;
        pending.extend(inner);
        match new.last() {
            Some(&replacement) => replaced_by.entry(replacement).or_default().push(last),
            None => pending.push(last),
        }
    }
    let mut open = HashSet::default();
    while let Some(letter) = pending.pop() {
        open.insert(letter);
        pending.extend(replaced_by.remove(&letter).unwrap_or_default());
    }
    Some(open)
}

fn pruned(problem: &Problem, mut tiles: TileSet, meter: &mut Meter) -> Result<TileSet, Rejection> {
    loop {
        meter.spend(20 * tiles.len() + problem.rules.len())?;
        let (active, closed) = (created_and_consumed(problem, &tiles, meter)?, on_closed_paths(&tiles));
        let kept: Vec<u64> = (0..tiles.len()).filter(|&i| active[i] && closed[i]).map(|i| tiles.codes()[i]).collect();
        if kept.len() == tiles.len() {
            return Ok(tiles);
        }
        tiles = tiles.of_codes(tiles.width(), kept);
    }
}

fn created_and_consumed(problem: &Problem, tiles: &TileSet, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
    let (mut consumed, mut created) = (vec![false; tiles.len()], vec![false; tiles.len()]);
    // The states after the two sides of a step, and then after more and more of the context.
    let mut pairs = HashSet::default();
    for rule in &problem.rules {
        for start in tiles.starts(rule, meter)? {
            if let Some((lost, left)) = tiles.path(start, &rule.lhs)
                && let Some((gained, right)) = tiles.path(start, &rule.rhs)
            {
                lost.into_iter().for_each(|tile| consumed[tile] = true);
                gained.into_iter().for_each(|tile| created[tile] = true);
                meter.store(usize::from(pairs.insert((left, right))))?;
            }
        }
    }
    for _ in 1..tiles.width() {
        for (left, right) in std::mem::take(&mut pairs) {
            for [(lost, left), (gained, right)] in tiles.common_successors(left, right, meter)? {
                (consumed[lost], created[gained]) = (true, true);
                meter.store(usize::from(pairs.insert((left, right))))?;
            }
        }
    }
    Ok(consumed.iter().zip(created).map(|(&consumed, created)| consumed && created).collect())
}

fn on_closed_paths(tiles: &TileSet) -> Vec<bool> {
    let mut graph = DiGraph::<(), ()>::new();
    let mut nodes = HashMap::default();
    for &code in tiles.codes() {
        let [from, to] =
            <[_; 2]>::from(tiles.ends(code)).map(|state| *nodes.entry(state).or_insert_with(|| graph.add_node(())));
        graph.add_edge(from, to, ());
    }
    let component = component_numbers(&graph);
    graph.raw_edges().iter().map(|edge| component[edge.source().index()] == component[edge.target().index()]).collect()
}
