//! From a floating-point solution to an exact one.
//!
//! Rounding breaks the rows that hold with equality. So those rows are solved exactly for some of
//! the variables, and only the remaining ones are rounded.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{FromPrimitive, One, Signed, Zero};

use super::Form;
use crate::technique::{Budget, Stop};

const BYTES_PER_TERM: usize = 150;

type Combination = BTreeMap<usize, BigRational>;

/// The solutions of some homogeneous equations, in reduced echelon form.
pub struct Subspace {
    /// Each bound variable as a combination of free ones.
    bound: Vec<Option<Combination>>,
    /// For each free variable, the bound ones that may mention it.
    users: Vec<Vec<usize>>,
    terms_written: usize,
}

fn add_multiple(sum: &mut Combination, factor: &BigRational, other: &Combination) {
    for (&column, coefficient) in other {
        let entry = sum.entry(column).or_default();
        // Most coefficients are integers, for which reducing the fraction is wasted work.
        if entry.is_integer() && factor.is_integer() && coefficient.is_integer() {
            *entry = BigRational::from(entry.numer() + factor.numer() * coefficient.numer());
        } else {
            *entry += factor * coefficient;
        }
        if entry.is_zero() {
            sum.remove(&column);
        }
    }
}

impl Subspace {
    /// The whole space of this many variables.
    pub fn new(variables: usize) -> Subspace {
        Subspace { bound: vec![None; variables], users: vec![Vec::new(); variables], terms_written: 0 }
    }

    /// Adds the equation `form = 0`.
    pub fn restrict(&mut self, form: &Form, budget: &Budget) -> Result<(), Stop> {
        budget.check()?;
        let mut reduced = Combination::new();
        for &(column, coefficient) in form {
            let factor = BigRational::from(BigInt::from(coefficient));
            match &self.bound[column] {
                Some(combination) => add_multiple(&mut reduced, &factor, combination),
                None => add_multiple(&mut reduced, &factor, &Combination::from([(column, BigRational::one())])),
            }
        }
        // A unit pivot keeps the numbers small, and a rare one keeps the combinations short.
        let pivot = reduced.iter().min_by_key(|&(&column, value)| (!value.abs().is_one(), self.users[column].len()));
        let Some((&pivot, value)) = pivot else { return Ok(()) };
        let (factor, mut solved) = (-value.recip(), Combination::new());
        reduced.remove(&pivot);
        add_multiple(&mut solved, &factor, &reduced);

        for user in std::mem::take(&mut self.users[pivot]) {
            budget.check()?;
            let Some(combination) = &mut self.bound[user] else { continue };
            let Some(factor) = combination.remove(&pivot) else { continue };
            for &column in solved.keys().filter(|column| !combination.contains_key(column)) {
                self.users[column].push(user);
                self.terms_written += 1;
            }
            add_multiple(combination, &factor, &solved);
        }
        solved.keys().for_each(|&column| self.users[column].push(pivot));
        self.terms_written += solved.len();
        self.bound[pivot] = Some(solved);
        budget.reserve(BYTES_PER_TERM * self.terms_written)
    }

    /// An integer point of the subspace, close to a positive multiple of `point`. A larger `scale`
    /// gives a closer one with larger numbers.
    pub fn point_near(&self, point: &[f64], scale: f64) -> Vec<BigInt> {
        let rounded: Vec<BigInt> =
            point.iter().map(|x| BigInt::from_f64((x * scale).round()).unwrap_or_default()).collect();
        let terms = || self.bound.iter().flatten().flat_map(Combination::values);
        let denominator =
            terms().filter(|term| !term.is_integer()).fold(BigInt::one(), |lcm, term| lcm.lcm(term.denom()));
        let value = |(own, combination): (&BigInt, &Option<Combination>)| match combination {
            Some(combination) => {
                combination.iter().map(|(&column, c)| c.numer() * (&denominator / c.denom()) * &rounded[column]).sum()
            }
            None => own * &denominator,
        };
        rounded.iter().zip(&self.bound).map(value).collect()
    }
}
