//! The linear program for tile weights.
//!
//! There is a variable for each tile and one for each minimum of the [`Margins`], which lies below
//! all its cases. The margin of each rule lies between 0 and 1, and their sum is maximised. The
//! rows are homogeneous, so every rule that some weights remove reaches 1.

use cycterm_proof::tiles::Margins;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::solvers::lp::{self, Form, Subspace};
use crate::technique::{Budget, Stop};

/// Up to this many rows, a second program looks for small weights, which are easier to read.
const SMALL: usize = 1500;
/// A row with less slack than this, for a solution whose margins are 1, holds with equality.
const TIGHT: f64 = 1e-4;
/// The checker reads no longer weights.
const MAX_BITS: u64 = 600;
/// At the optimum each margin is 0 or 1. It counts as 1 above this.
const REMOVED: f64 = 0.5;
/// A sum of margins that cannot pass this has no 1 in it.
const NOTHING_REMOVED: f64 = 0.1;
/// Small weights are looked for with denominators up to this.
const LARGEST_DENOMINATOR: u8 = 12;
/// By how much the costs of the weights differ.
const COST_SPREAD: f64 = 0.25;
/// The slacks below which rows are taken as equations, one try after another.
const SLACKS: [f64; 4] = [f64::NEG_INFINITY, TIGHT / 100.0, TIGHT, TIGHT * 100.0];
/// The factors before rounding. From the fine one on, it is enough to remove one rule.
const SCALES: [f64; 5] = [1.0, 4.0, 32.0, FINE_SCALE, 1e6];
const FINE_SCALE: f64 = 1e3;

struct Program<'a> {
    margins: &'a Margins,
    tiles: usize,
    /// The tile of each of the first columns. Tiles that no row mentions have none.
    weighed: Vec<usize>,
    columns: usize,
    /// Forms that are at least 0.
    rows: Vec<Form>,
    /// The column of each rule's margin.
    goals: Vec<usize>,
}

/// Weights under which no margin is negative and some is positive, if the LP finds any.
pub fn find_weights(margins: &Margins, tiles: usize, budget: &Budget) -> Result<Option<Vec<BigInt>>, Stop> {
    let program = Program::new(margins, tiles);
    let point = program.most_removals(budget)?;
    let removed: Vec<usize> = program.goals.iter().copied().filter(|&column| point[column] > REMOVED).collect();
    if removed.is_empty() {
        return Ok(None);
    }
    if program.rows.len() <= SMALL {
        let small = program.least_weights(&removed, budget)?;
        let whole = Subspace::new(program.columns);
        if let Some(weights) = (1..=LARGEST_DENOMINATOR)
            .find_map(|scale| program.accept(whole.point_near(&small, f64::from(scale)), removed.len()))
        {
            return Ok(Some(weights));
        }
    }
    program.recover(&point, removed.len(), budget)
}

impl<'a> Program<'a> {
    fn new(margins: &'a Margins, tiles: usize) -> Self {
        let mut rows = Vec::new();
        for (index, cases) in margins.minima.iter().enumerate() {
            rows.extend(cases.iter().map(|case| {
                let (lost, gained) =
                    (case.lost.iter().map(|&tile| (tile, 1)), case.gained.iter().map(|&tile| (tile, -1)));
                lp::form(
                    lost.chain(gained)
                        .chain(case.parts.iter().map(|part| (tiles + part, 1)))
                        .chain([(tiles + index, -1)]),
                )
            }));
        }
        let mut weighed: Vec<usize> =
            rows.iter().flatten().map(|term| term.0).filter(|&column| column < tiles).collect();
        weighed.sort_unstable();
        weighed.dedup();
        let renumber = |old: usize| {
            if old < tiles { weighed.partition_point(|&tile| tile < old) } else { old - tiles + weighed.len() }
        };
        rows.iter_mut().flatten().for_each(|term| term.0 = renumber(term.0));
        let goals: Vec<usize> = margins.rules.iter().flatten().map(|minimum| weighed.len() + minimum).collect();
        rows.extend((0..weighed.len()).chain(goals.iter().copied()).map(|column| vec![(column, 1)]));
        Program { margins, tiles, columns: weighed.len() + margins.minima.len(), weighed, rows, goals }
    }

    /// Minimises with the further rows `sign · x ≥ sign` for the given columns.
    fn solve(
        &self,
        costs: &[f64],
        columns: &[usize],
        sign: i64,
        hopeless: f64,
        budget: &Budget,
    ) -> Result<Vec<f64>, Stop> {
        let bounds: Vec<Form> = columns.iter().map(|&column| vec![(column, sign)]).collect();
        let rows: Vec<_> =
            self.rows.iter().map(|row| (row, 0.0)).chain(bounds.iter().map(|row| (row, sign as f64))).collect();
        lp::minimise(costs, &rows, hopeless, budget)
    }

    fn most_removals(&self, budget: &Budget) -> Result<Vec<f64>, Stop> {
        let mut costs = vec![0.0; self.columns];
        self.goals.iter().for_each(|&column| costs[column] = -1.0);
        self.solve(&costs, &self.goals, -1, -NOTHING_REMOVED, budget)
    }

    fn least_weights(&self, removed: &[usize], budget: &Budget) -> Result<Vec<f64>, Stop> {
        // Unequal costs make the optimum a vertex, whose coordinates have small denominators.
        let mut rng = fastrand::Rng::with_seed(0);
        let costs: Vec<f64> = (0..self.columns)
            .map(|column| if column < self.weighed.len() { 1.0 + COST_SPREAD * rng.f64() } else { 0.0 })
            .collect();
        self.solve(&costs, removed, 1, f64::INFINITY, budget)
    }

    /// Exact weights near `point`: by plain rounding if that works, else within the tight rows.
    fn recover(&self, point: &[f64], removed: usize, budget: &Budget) -> Result<Option<Vec<BigInt>>, Stop> {
        let mut subspace = Subspace::new(self.columns);
        let mut rows: Vec<(&Form, f64)> = self.rows.iter().map(|row| (row, lp::evaluate(row, point))).collect();
        rows.sort_by_key(|(row, _)| row.len());
        let mut done = f64::NEG_INFINITY;
        for tight in SLACKS {
            rows.iter()
                .filter(|(_, slack)| (done..tight).contains(slack))
                .try_for_each(|(row, _)| subspace.restrict(row, budget))?;
            done = tight;
            for scale in SCALES {
                budget.check()?;
                let wanted = if scale < FINE_SCALE { removed } else { 1 };
                if let Some(weights) = self.accept(subspace.point_near(point, scale), wanted) {
                    return Ok(Some(weights));
                }
            }
        }
        Ok(None)
    }

    /// The weights at an integer point, if they are sound and remove at least `wanted` rules.
    fn accept(&self, point: Vec<BigInt>, wanted: usize) -> Option<Vec<BigInt>> {
        let point = &point[..self.weighed.len()];
        let divisor = point.iter().fold(BigInt::zero(), |gcd, weight| gcd.gcd(weight));
        if divisor.is_zero() || point.iter().any(|weight| weight.is_negative() || weight.bits() > MAX_BITS) {
            return None;
        }
        let mut weights = vec![BigInt::zero(); self.tiles];
        self.weighed.iter().zip(point).for_each(|(&tile, weight)| weights[tile] = weight / &divisor);
        let margins: Vec<BigInt> = self.margins.evaluate(&weights).into_iter().flatten().collect();
        let removed = margins.iter().filter(|margin| margin.is_positive()).count();
        (removed >= wanted && !margins.iter().any(BigInt::is_negative)).then_some(weights)
    }
}
