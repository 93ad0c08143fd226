//! Removes rules by weights of ever wider tiles.

use std::ops::RangeInclusive;

use cycterm_proof::Goal;
use cycterm_proof::language::Step;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
use cycterm_proof::tiles::{Margins, Scope, TileSet, Tiling};
use num_bigint::BigInt;
use num_traits::Zero;

use super::relaxation::relax;
use super::weight_program::find_weights;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// The checker's work on tiles and margins. The LP of anything larger is out of reach.
const WORK: u64 = 100_000_000;
/// The sweeps of a relaxation, for each unit of the square of the width.
const SWEEPS: usize = 60;

/// Finds the weights that remove the most rules, by linear programming.
pub struct TileWeighting {
    pub scope: Scope,
    pub widths: RangeInclusive<usize>,
}

/// Finds only weights that remove all rules, and not always, but in a fraction of the time.
pub struct Relaxed(pub TileWeighting);

impl Technique for TileWeighting {
    fn name(&self) -> String {
        format!("weights of {}", super::scope_name(self.scope))
    }

    fn needs(&self) -> Vec<&'static str> {
        ["tile-weights"].into_iter().chain(self.scope.rule()).collect()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        for width in self.widths.clone() {
            let tiled = Tiles::new(goal, Tiling { width, scope: self.scope }, budget)?;
            if tiled.margins.rules.contains(&None) {
                return Ok(tiled.removal(Vec::new()));
            }
            if let Some(weights) = find_weights(&tiled.margins, tiled.set.len(), budget)? {
                return Ok(tiled.removal(weights));
            }
        }
        Err(Stop::Exhausted)
    }
}

impl Technique for Relaxed {
    fn name(&self) -> String {
        format!("{} by relaxation", self.0.name())
    }

    fn needs(&self) -> Vec<&'static str> {
        self.0.needs()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        for width in self.0.widths.clone() {
            let tiled = Tiles::new(goal, Tiling { width, scope: self.0.scope }, budget)?;
            if let Some(weights) = relax(&tiled.margins, tiled.set.len(), SWEEPS * width * width, budget)? {
                return Ok(tiled.removal(weights));
            }
        }
        Err(Stop::Exhausted)
    }
}

/// The tiles of a goal, and the margins of its rules.
struct Tiles {
    tiling: Tiling,
    set: TileSet,
    margins: Margins,
}

impl Tiles {
    fn new(goal: &Goal, tiling: Tiling, budget: &Budget) -> Result<Tiles, Stop> {
        if goal.problem.size() == 0 {
            return Err(Stop::Exhausted);
        }
        budget.metered(WORK, |meter| {
            let set = TileSet::new(goal, tiling, meter)?;
            let margins = Margins::new(&goal.problem, &set, meter)?;
            Ok(Tiles { tiling, set, margins })
        })
    }

    fn removal(&self, weights: Vec<BigInt>) -> Finding {
        let nonzero = weights.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        let weights = nonzero.map(|(index, weight)| (self.set.tile(index), Weight(weight.into_parts().1))).collect();
        Finding::Removal(Step::TileWeights(TileWeights { tiling: self.tiling, weights }))
    }
}
