//! A quick try for tile weights that remove all rules at once.
//!
//! This is the relaxation method (Agmon; Motzkin and Schoenberg, 1954): each rule whose margin is
//! too small moves the weights along its gradient, a little further than is needed. Where the
//! solutions have room around them, as is usual for large systems, that takes few sweeps.

use cycterm_proof::tiles::{Case, Margins};
use num_bigint::BigInt;
use num_traits::Signed;

use crate::technique::{Budget, Stop};

/// How far a step goes, as a multiple of what is needed for a margin of 1. It must be below 2.
const OVERSHOOT: f32 = 1.9;
/// A margin counts as large enough from here on.
const ENOUGH: f32 = 0.3;
/// Weights are multiplied by these before rounding.
const SCALES: [f32; 6] = [1.0, 2.0, 4.0, 8.0, 32.0, 256.0];

struct Point<'a> {
    margins: &'a Margins,
    weights: Vec<f32>,
    /// Each minimum with the case that had it when it was last looked at.
    least: Vec<(f32, &'a Case)>,
    /// Room for a gradient; all zero between steps.
    gradient: Vec<f32>,
    touched: Vec<usize>,
}

/// Weights under which every margin is positive, if they turn up within so many sweeps.
pub fn relax(margins: &Margins, tiles: usize, sweeps: usize, budget: &Budget) -> Result<Option<Vec<BigInt>>, Stop> {
    let mut is_rule = vec![false; margins.minima.len()];
    margins.rules.iter().flatten().for_each(|&minimum| is_rule[minimum] = true);
    let least = margins.minima.iter().map(|cases| (0.0, &cases[0])).collect();
    let mut point =
        Point { margins, weights: vec![0.0; tiles], least, gradient: vec![0.0; tiles], touched: Vec::new() };
    for _ in 0..sweeps {
        budget.check()?;
        let mut has_moved = false;
        for (minimum, &is_rule) in is_rule.iter().enumerate() {
            if point.evaluate(minimum) < ENOUGH && is_rule {
                has_moved = true;
                if !point.step(minimum) {
                    return Ok(None);
                }
            }
        }
        if !has_moved {
            return Ok(SCALES.into_iter().find_map(|scale| point.rounded(scale)));
        }
    }
    Ok(None)
}

impl Point<'_> {
    fn evaluate(&mut self, minimum: usize) -> f32 {
        let sum = |tiles: &[usize]| tiles.iter().map(|&tile| self.weights[tile]).sum::<f32>();
        let mut least = (f32::INFINITY, self.least[minimum].1);
        for case in &self.margins.minima[minimum] {
            let value =
                sum(&case.lost) - sum(&case.gained) + case.parts.iter().map(|&part| self.least[part].0).sum::<f32>();
            if value < least.0 {
                least = (value, case);
            }
        }
        self.least[minimum] = least;
        least.0
    }

    fn add_gradient(&mut self, minimum: usize) {
        let case = self.least[minimum].1;
        for (tiles, sign) in [(&case.lost, 1.0), (&case.gained, -1.0)] {
            tiles.iter().for_each(|&tile| self.gradient[tile] += sign);
            self.touched.extend(tiles);
        }
        case.parts.iter().for_each(|&part| self.add_gradient(part));
    }

    /// Raises a margin, and tells whether any weights could.
    fn step(&mut self, minimum: usize) -> bool {
        self.add_gradient(minimum);
        let terms: Vec<_> =
            self.touched.drain(..).map(|tile| (tile, std::mem::take(&mut self.gradient[tile]))).collect();
        let norm: f32 = terms.iter().map(|(_, slope)| slope * slope).sum();
        let length = OVERSHOOT * (1.0 - self.least[minimum].0) / norm;
        terms.iter().for_each(|&(tile, slope)| self.weights[tile] = (self.weights[tile] + length * slope).max(0.0));
        terms.iter().any(|&(_, slope)| slope > 0.0)
    }

    fn rounded(&self, scale: f32) -> Option<Vec<BigInt>> {
        let weights: Vec<BigInt> =
            self.weights.iter().map(|weight| BigInt::from((weight * scale).round() as u64)).collect();
        self.margins.evaluate(&weights).iter().flatten().all(BigInt::is_positive).then_some(weights)
    }
}
