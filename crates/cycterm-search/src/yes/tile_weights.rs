//! Removes rules by weights of ever wider tiles.

use std::ops::RangeInclusive;

use cycterm_proof::language::Step;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
use cycterm_proof::tiles::{Margins, Scope, TileSet, Tiling};
use num_traits::Zero;

use super::weight_program::find_weights;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// The checker's work on tiles and margins. The LP of anything larger is out of reach.
const WORK: u64 = 100_000_000;

pub struct TileWeighting {
    pub scope: Scope,
    pub widths: RangeInclusive<usize>,
}

impl Technique for TileWeighting {
    fn name(&self) -> String {
        format!("weights of {}", super::scope_name(self.scope))
    }

    fn needs(&self) -> Vec<&'static str> {
        ["tile-weights"].into_iter().chain(self.scope.rule()).collect()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if goal.problem.size() == 0 {
            return Err(Stop::Exhausted);
        }
        for width in self.widths.clone() {
            let tiling = Tiling { width, scope: self.scope };
            let (tiles, margins) = budget.metered(WORK, |meter| {
                let tiles = TileSet::new(goal, tiling, meter)?;
                let margins = Margins::new(&goal.problem, &tiles, meter)?;
                Ok((tiles, margins))
            })?;
            let weights = if margins.rules.contains(&None) {
                Some(Vec::new())
            } else {
                find_weights(&margins, tiles.len(), budget)?
            };
            if let Some(weights) = weights {
                let nonzero = weights.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero());
                let weights =
                    nonzero.map(|(index, weight)| (tiles.tile(index), Weight(weight.into_parts().1))).collect();
                return Ok(Finding::Removal(Step::TileWeights(TileWeights { tiling, weights })));
            }
        }
        Err(Stop::Exhausted)
    }
}
