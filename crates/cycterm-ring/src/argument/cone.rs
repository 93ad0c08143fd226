//! A point at which no linear form is negative, and as many as can be are positive.
//!
//! Newton's method maximises the sum of `log(1 + form)`. If no form can be positive, there is a
//! maximum, and a short step shows that. Otherwise each step about doubles the forms that can be
//! positive, while the others settle, so the step itself is near the point that is wanted. Steps
//! are found by conjugate gradients: graphs of moves are so well connected that these converge fast,
//! while the factorisations of a general LP solver fill in.

use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use cycterm_search::toolkit::lp::Form;

const MAX_STEPS: usize = 40;
/// A form counts as positive if it grows by this part of its value.
const GROWING: f64 = 0.3;
/// The search ends when the others change by less than this part of what the least of those does.
const TOLERANCE: f64 = 0.005;
/// Beyond this value, floating point is too coarse.
const LARGEST: f64 = 1e7;
/// If no form grows by this part of its value or more, there is a maximum. In theory the bound is 1.
const BOUNDED: f64 = 0.6;
/// The longest multiple of a step that is taken. Longer ones keep the other forms from settling.
const LONGEST: f64 = 1.25;
/// The most rounds of conjugate gradients for one step.
const MAX_ROUNDS: usize = 1500;
/// They end when the residual is this small, divided by the largest value.
const RESIDUAL: f64 = 1e-2;
/// The most terms of a form: two weights and two potentials.
const TERMS: usize = 4;

/// An approximate solution.
pub struct Ray {
    /// It is scaled so that the least of the positive forms is 1.
    pub point: Vec<f64>,
    /// For each form, whether it is positive. The others are meant to be 0.
    pub is_positive: Vec<bool>,
}

/// A form, filled up with terms that are 0.
struct Row([(u32, f32); TERMS]);

impl Row {
    fn new(form: &Form) -> Row {
        Row(std::array::from_fn(|at| {
            form.get(at).map_or((form[0].0 as u32, 0.0), |term| (term.0 as u32, term.1 as f32))
        }))
    }

    #[inline(always)]
    fn at(&self, point: &[f64]) -> f64 {
        let term = |at: usize| f64::from(self.0[at].1) * point[self.0[at].0 as usize];
        (term(0) + term(1)) + (term(2) + term(3))
    }

    #[inline(always)]
    fn add_to(&self, sum: &mut [f64], factor: f64) {
        for &(column, coefficient) in &self.0 {
            sum[column as usize] += factor * f64::from(coefficient);
        }
    }
}

/// Newton's step from the point at which `1 + form` has these values.
fn newton_step(rows: &[Row], values: &[f64], columns: usize, budget: &Budget) -> Result<Vec<f64>, Stop> {
    let curvatures: Vec<f64> = values.iter().map(|value| value.powi(-2)).collect();
    let [mut step, mut residual, mut diagonal, mut direction, mut image] = [(); 5].map(|()| vec![0.0; columns]);
    for ((row, value), curvature) in rows.iter().zip(values).zip(&curvatures) {
        row.add_to(&mut residual, value.recip());
        row.0.iter().for_each(|&(column, x)| diagonal[column as usize] += curvature * f64::from(x * x));
    }
    let scales: Vec<f64> = diagonal.iter().map(|x: &f64| x.recip()).collect();
    let (enough, mut previous) = ((RESIDUAL / values.iter().copied().fold(1.0, f64::max)).powi(2), f64::INFINITY);
    for _ in 0..MAX_ROUNDS {
        budget.check()?;
        let square: f64 = residual.iter().zip(&scales).map(|(x, scale)| x * x * scale).sum();
        if square <= enough {
            break;
        }
        let kept = square / std::mem::replace(&mut previous, square);
        for column in 0..columns {
            direction[column] = residual[column] * scales[column] + kept * direction[column];
        }
        image.fill(0.0);
        let mut bend = 0.0;
        for (row, curvature) in rows.iter().zip(&curvatures) {
            let change = row.at(&direction);
            bend += curvature * change * change;
            row.add_to(&mut image, curvature * change);
        }
        let length = square / bend;
        for column in 0..columns {
            step[column] += length * direction[column];
            residual[column] -= length * image[column];
        }
    }
    Ok(step)
}

/// The multiple of a step with this relative growth that raises the sum most.
fn length(growth: &[f64]) -> f64 {
    const HALVINGS: usize = 12;
    const MARGIN: f64 = 0.9;
    let furthest = growth.iter().filter(|&&x| x < 0.0).map(|x| -MARGIN / x).fold(LONGEST, f64::min);
    let halve = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if growth.iter().map(|x| x / (1.0 + middle * x)).sum::<f64>() > 0.0 { (middle, high) } else { (low, middle) }
    };
    (0..HALVINGS).fold((0.0, furthest), halve).1
}

/// The point, if some form can be positive.
pub fn ray(forms: &[Form], columns: usize, budget: &Budget) -> Result<Option<Ray>, Stop> {
    if forms.is_empty() {
        return Ok(None);
    }
    let (rows, mut values) = (forms.iter().map(Row::new).collect::<Vec<_>>(), vec![1.0; forms.len()]);
    for steps_left in (0..MAX_STEPS).rev() {
        budget.check()?;
        let step = newton_step(&rows, &values, columns, budget)?;
        let growth: Vec<f64> = rows.iter().zip(&values).map(|(row, value)| row.at(&step) / value).collect();
        if growth.iter().all(|&x| x < BOUNDED) || growth.iter().any(|x| !x.is_finite()) {
            break;
        }
        let is_positive: Vec<bool> = growth.iter().map(|&x| x > GROWING).collect();
        let changes = |wanted| {
            (0..rows.len())
                .filter(|&row| is_positive[row] == wanted)
                .map(|row| (growth[row] * values[row]).abs())
                .collect::<Vec<_>>()
        };
        let least = changes(true).into_iter().fold(f64::INFINITY, f64::min);
        let is_last = steps_left == 0 || values.iter().any(|&value| value > LARGEST);
        if is_last || changes(false).iter().all(|&change| change < TOLERANCE * least) {
            return Ok(Some(Ray { point: step.iter().map(|x| x / least).collect(), is_positive }));
        }
        let length = length(&growth);
        values.iter_mut().zip(&growth).for_each(|(value, x)| *value *= 1.0 + length * x);
    }
    Ok(None)
}
