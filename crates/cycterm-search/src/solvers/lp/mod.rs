//! A thin adapter for the interior-point solver Clarabel.

mod exact;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT};

use crate::technique::{Budget, Stop};

pub use exact::Subspace;

/// What the solver needs for a coefficient, for a row or column, and for an entry of its factor.
const BYTES_PER_COEFFICIENT: usize = 150;
const BYTES_PER_LINE: usize = 400;
const BYTES_PER_FILL: usize = 20;
const ITERATIONS: u32 = 80;
/// Below this residual, the dual cost is trusted as a bound on the minimum.
const DUAL_TOLERANCE: f64 = 1e-7;

/// A linear form: columns with their coefficients, in ascending order and none of them zero.
pub type Form = Vec<(usize, i64)>;

/// The form that is the sum of these terms.
pub fn form(terms: impl IntoIterator<Item = (usize, i64)>) -> Form {
    let mut form: Form = terms.into_iter().collect();
    form.sort_unstable();
    form.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += if is_same { next.1 } else { 0 };
        is_same
    });
    form.retain(|term| term.1 != 0);
    form
}

/// The value of a form at a point.
pub fn evaluate(form: &Form, point: &[f64]) -> f64 {
    form.iter().map(|&(column, coefficient)| coefficient as f64 * point[column]).sum()
}

/// An approximate minimiser of `costs · x` under the rows `form ≥ constant`. It lies in the
/// relative interior of the optimal face. The solver stops early once the minimum is known to be
/// above `hopeless`.
pub fn minimise(costs: &[f64], rows: &[(&Form, f64)], hopeless: f64, budget: &Budget) -> Result<Vec<f64>, Stop> {
    let (mut row_indices, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (form, _)) in rows.iter().enumerate() {
        for &(column, coefficient) in *form {
            row_indices.push(index);
            columns.push(column);
            values.push(-coefficient as f64);
        }
    }
    let base = BYTES_PER_COEFFICIENT * values.len() + BYTES_PER_LINE * (rows.len() + costs.len());
    budget.reserve(base)?;
    let matrix = CscMatrix::new_from_triplets(rows.len(), costs.len(), row_indices, columns, values);
    let constants: Vec<f64> = rows.iter().map(|(_, constant)| -constant).collect();
    let settings = DefaultSettings {
        verbose: false,
        max_threads: 1,
        max_iter: ITERATIONS,
        presolve_enable: false,
        equilibrate_enable: false,
        iterative_refinement_max_iter: 2,
        ..DefaultSettings::default()
    };
    let quadratic = CscMatrix::zeros((costs.len(), costs.len()));
    let mut solver =
        DefaultSolver::new(&quadratic, costs, &matrix, &constants, &[NonnegativeConeT(rows.len())], settings)
            .map_err(|error| Stop::Failed(format!("the LP solver refused its input: {error}")))?;
    // The factor is allocated by now, but none of it has been written.
    budget.reserve(base + BYTES_PER_FILL * solver.info.linsolver.nnzL)?;
    budget.check()?;
    let own = budget.clone();
    solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
        own.check().is_err() || (info.res_dual < DUAL_TOLERANCE && info.cost_dual > hopeless)
    });
    solver.solve();
    budget.status()?;
    budget.reserve(0)?;
    Ok(std::mem::take(&mut solver.solution.x))
}
