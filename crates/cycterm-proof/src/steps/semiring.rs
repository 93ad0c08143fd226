//! The three semirings of section 4 of the paper, and square matrices over any of them.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::{Meter, Rejection};

/// A commutative semiring with a total order.
pub(super) trait Semiring: Clone + Ord {
    /// Whether the sum picks one of its arguments. Then `x > y` does not give `x + z > y + z`,
    /// and a strict decrease needs every entry.
    const IS_SELECTIVE: bool;

    /// The element for an entry of a certificate, where `None` is the infinite one.
    fn from_entry(entry: Option<u64>) -> Option<Self>;
    fn zero() -> Self;
    fn one() -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The work of one operation on this element.
    fn cost(&self) -> usize {
        1
    }
}

/// The natural numbers with + and ×.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Natural(BigUint);

impl Semiring for Natural {
    const IS_SELECTIVE: bool = false;

    fn from_entry(entry: Option<u64>) -> Option<Self> {
        entry.map(|n| Natural(n.into()))
    }
    fn zero() -> Self {
        Natural(BigUint::zero())
    }
    fn one() -> Self {
        Natural(1_u8.into())
    }
    fn plus(self, other: Self) -> Self {
        Natural(self.0 + other.0)
    }
    fn times(&self, other: &Self) -> Self {
        Natural(&self.0 * &other.0)
    }
    fn cost(&self) -> usize {
        4 + self.0.bits() as usize / 256
    }
}

/// The natural numbers and ∞ with min and +. Sums of 64-bit entries along a word fit 128 bits.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tropical {
    Finite(u128),
    Infinity,
}

impl Semiring for Tropical {
    const IS_SELECTIVE: bool = true;

    fn from_entry(entry: Option<u64>) -> Option<Self> {
        Some(entry.map_or(Tropical::Infinity, |n| Tropical::Finite(n.into())))
    }
    fn zero() -> Self {
        Tropical::Infinity
    }
    fn one() -> Self {
        Tropical::Finite(0)
    }
    fn plus(self, other: Self) -> Self {
        self.min(other)
    }
    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Tropical::Finite(x), Tropical::Finite(y)) => Tropical::Finite(x + y),
            _ => Tropical::Infinity,
        }
    }
}

/// The integers and −∞, which is `None`, with max and +.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arctic(pub Option<i128>);

impl Semiring for Arctic {
    const IS_SELECTIVE: bool = true;

    fn from_entry(entry: Option<u64>) -> Option<Self> {
        Some(Arctic(entry.map(i128::from)))
    }
    fn zero() -> Self {
        Arctic(None)
    }
    fn one() -> Self {
        Arctic(Some(0))
    }
    fn plus(self, other: Self) -> Self {
        self.max(other)
    }
    fn times(&self, other: &Self) -> Self {
        Arctic(self.0.zip(other.0).map(|(x, y)| x + y))
    }
}

/// A square matrix, row after row.
pub(super) struct Matrix<S> {
    pub dimension: usize,
    pub entries: Vec<S>,
}

impl<S: Semiring> Matrix<S> {
    pub fn identity(dimension: usize) -> Self {
        let entry = |index: usize| if index / dimension == index % dimension { S::one() } else { S::zero() };
        Matrix { dimension, entries: (0..dimension * dimension).map(entry).collect() }
    }

    pub fn at(&self, row: usize, column: usize) -> &S {
        &self.entries[row * self.dimension + column]
    }

    pub fn times(&self, other: &Self, meter: &mut Meter) -> Result<Self, Rejection> {
        let d = self.dimension;
        meter.spend(d * self.entries.iter().map(S::cost).sum::<usize>())?;
        let entry =
            |index: usize| (0..d).map(|k| self.at(index / d, k).times(other.at(k, index % d))).fold(S::zero(), S::plus);
        Ok(Matrix { dimension: d, entries: (0..d * d).map(entry).collect() })
    }
}
