//! Weights that remove edges from a graph of moves.
//!
//! The slack of each edge is a linear form in the weights and potentials. Floating point tells which
//! can be positive. The others are then solved exactly, and only the free variables are rounded.

use cycterm_protocol::Numbering;
use cycterm_protocol::livelock::{Graph, Weights};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use cycterm_search::toolkit::lp::{self, Form, Subspace};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::cone::{Ray, ray};
use super::quotient::Quotient;

/// The numerator and denominator of the factor by which each position outweighs the one before it.
pub type Ratio = (u16, u16);

/// The multiples of the approximate solution that are rounded. The first give the smallest numbers.
const SCALES: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 4.0, 16.0, 128.0, 4096.0, 1e6];

/// Weights with this ratio that give some edge slack.
pub fn find(graph: &Graph, quotient: &Quotient, ratio: Ratio, budget: &Budget) -> Result<Option<Weights>, Stop> {
    let (labels, numerator, denominator) = (graph.labels().len(), i64::from(ratio.0), i64::from(ratio.1));
    let potential = |node: u32, factor: i64| {
        (labels + node as usize, if numerator != denominator && quotient.is_cut[node as usize] { 0 } else { factor })
    };
    let slack = |&(from, before, after, to): &(u32, u32, u32, u32)| {
        let weights = [(before as usize, denominator), (after as usize, -denominator)];
        lp::form(weights.into_iter().chain([potential(from, -denominator), potential(to, numerator)]))
    };
    let mut forms: Vec<Form> = quotient.links.iter().map(slack).filter(|form| !form.is_empty()).collect();
    forms.sort_unstable();
    forms.dedup();
    // Only the variables that occur get a column.
    let mut columns = Numbering::default();
    let mut renumber = |form: &Form| lp::form(form.iter().map(|&(variable, x)| (columns.number(variable) as usize, x)));
    let forms: Vec<Form> = forms.iter().map(&mut renumber).collect();

    let Some(ray) = ray(&forms, columns.items.len(), budget)? else { return Ok(None) };
    let Some(point) = exact(&forms, &ray, budget)? else { return Ok(None) };
    let mut values = vec![0; labels + quotient.is_cut.len()];
    columns.items.iter().zip(point).for_each(|(&variable, value)| values[variable] = value);
    let potentials = quotient.classes.iter().map(|&class| values[labels + class as usize]).collect();
    values.truncate(labels);
    Ok(Some(Weights::new(ratio, values, potentials)))
}

/// An integer point near the ray, at which the same forms are positive and the others are 0.
fn exact(forms: &[Form], ray: &Ray, budget: &Budget) -> Result<Option<Vec<i64>>, Stop> {
    let mut tight: Vec<&Form> = forms.iter().zip(&ray.is_positive).filter(|x| !x.1).map(|x| x.0).collect();
    tight.sort_by_key(|form| form.len());
    let mut subspace = Subspace::new(ray.point.len());
    tight.into_iter().try_for_each(|form| subspace.restrict(form, budget))?;
    let rounded = |scale: f64| {
        let point: Vec<i64> =
            subspace.point_near(&ray.point, scale).iter().map(ToPrimitive::to_i64).collect::<Option<_>>()?;
        let value =
            |form: &Form| form.iter().map(|&(column, x)| i128::from(x) * i128::from(point[column])).sum::<i128>();
        let is_solution =
            forms.iter().zip(&ray.is_positive).all(|(form, &is_positive)| value(form) >= is_positive.into());
        let divisor = point.iter().fold(0, |divisor, x| x.gcd(&divisor));
        (is_solution && divisor > 0).then(|| point.iter().map(|x| x / divisor).collect())
    };
    Ok(SCALES.into_iter().find_map(rounded))
}
