//! Semiring arithmetic on unknown numbers, in whichever encoding.

use super::{Formula, Lit};

/// The direction in which a computed number may differ from the true one. To show `x ≥ y` it is
/// enough to compare a lower bound of `x` with an upper bound of `y`, which halves the clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Lower,
    Upper,
}

/// An encoding of the elements of one semiring.
pub trait Arithmetic {
    type Number: Clone;

    /// Whether [`Arithmetic::dot`] is exact, so that one product serves as both bounds.
    const IS_EXACT: bool;

    /// An unknown entry of a letter's matrix.
    fn unknown(&self, formula: &mut Formula) -> Self::Number;
    fn zero(&self) -> Self::Number;
    fn one(&self) -> Self::Number;
    /// The sum of the products of the pairs.
    fn dot(&self, formula: &mut Formula, pairs: &[(&Self::Number, &Self::Number)], bound: Bound) -> Self::Number;
    /// A literal that implies that `x` may be a top-left entry: not the semiring's zero, nor below 0.
    fn is_admissible(&self, formula: &mut Formula, x: &Self::Number) -> Lit;
    /// Demands `x ≥ y` if `condition` holds.
    fn require_at_least(&self, formula: &mut Formula, condition: Lit, x: &Self::Number, y: &Self::Number);
    /// Demands `x > y`, or that both are infinite, if `condition` holds.
    fn require_greater(&self, formula: &mut Formula, condition: Lit, x: &Self::Number, y: &Self::Number);
    /// The value of an unknown or a constant in the solution, with `None` for the infinite one.
    fn value(&self, formula: &Formula, x: &Self::Number) -> Option<i64>;
}
