//! Tiling: each rule in each context becomes a rule of its own, over tiles as letters.
//!
//! Replace each word by the sequence of its tiles. A step with `l -> r` between `x` and `y`, both
//! one letter shorter than a tile, becomes a step from the tiles of `x l y` to those of `x r y`.
//! A cycle has such a context by powers, and a string after padding. So a bad derivation that
//! keeps to the [`TileSet`] gives a bad derivation of the tiled problem, in the same mode.

use std::sync::Arc;

use cycterm_core::{Alphabet, Problem, Rule, Symbol, Word};

use crate::tiles::{TileSet, Tiling};
use crate::{Goal, Meter, Rejection};

/// A tile with a longer name is named by its number, since tiles of tiles would grow without end.
const LONGEST_NAME: usize = 100;

pub(crate) fn tiled(goal: &Goal, tiling: Tiling, meter: &mut Meter) -> Result<Problem, Rejection> {
    let problem = &goal.problem;
    let tiles = TileSet::new(goal, tiling, meter)?;
    let mut alphabet = Alphabet::default();
    for index in 0..tiles.len() {
        let name = Tiling::name(&problem.alphabet, &tiles.tile(index), "·");
        meter.store(2 + name.len() / 8)?;
        alphabet.fresh(&if name.len() <= LONGEST_NAME { name } else { format!("t{index}") });
    }
    let letters = |indices: &[usize]| indices.iter().map(|&index| Symbol(index as u32)).collect::<Word>();
    let mut rules = Vec::new();
    for rule in &problem.rules {
        for start in tiles.starts(rule, meter)? {
            let (Some((lhs, left)), Some((rhs, right))) = (tiles.path(start, &rule.lhs), tiles.path(start, &rule.rhs))
            else {
                continue;
            };
            let mut partial = vec![(letters(&lhs), left, letters(&rhs), right)];
            for _ in 1..tiling.width {
                let mut longer = Vec::new();
                for (lhs, left, rhs, right) in partial {
                    for [(lost, left), (gained, right)] in tiles.common_successors(left, right, meter)? {
                        meter.store(3 + (lhs.len() + rhs.len()) / 8)?;
                        longer.push((
                            [&lhs, &letters(&[lost])[..]].concat(),
                            left,
                            [&rhs, &letters(&[gained])[..]].concat(),
                            right,
                        ));
                    }
                }
                partial = longer;
            }
            rules.extend(partial.into_iter().map(|(lhs, _, rhs, _)| Rule { lhs, rhs, strict: rule.strict }));
        }
    }
    // A certificate relies on the order of the rules, so it must not depend on hashing.
    rules.sort();
    Ok(Problem { alphabet: Arc::new(alphabet), rules, mode: problem.mode })
}
