//! Matrix interpretations. Coq's arctic semiring has entries below zero, so it serves both rules.

use cycterm_core::Symbol;
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};
use cycterm_proof::steps::signed_matrices::SignedMatrices;
use num_bigint::BigInt;

use crate::term::Term;

pub(super) fn term(interpretation: &Interpretation) -> Term {
    let Interpretation { domain, measure, dimension, ref matrices } = *interpretation;
    step(domain, measure, dimension, matrices)
}

pub(super) fn signed(interpretation: &SignedMatrices) -> Term {
    step(Domain::Arctic, Measure::Trace, interpretation.dimension, &interpretation.matrices)
}

type Rows<E> = Vec<Vec<Option<E>>>;

fn step<E: Copy + Into<BigInt>>(
    domain: Domain,
    measure: Measure,
    dimension: usize,
    matrices: &[(Symbol, Rows<E>)],
) -> Term {
    let semiring = match domain {
        Domain::Natural => "Semirings.natural",
        Domain::Tropical => "Semirings.tropical",
        Domain::Arctic => "Semirings.arctic",
    };
    let integers = |rows: &Rows<E>| -> Rows<BigInt> {
        rows.iter().map(|row| row.iter().map(|entry| entry.map(E::into)).collect()).collect()
    };
    let matrices: Vec<_> = matrices.iter().map(|(letter, rows)| (letter, integers(rows))).collect();
    let is_corner = measure == Measure::Corner;
    Term::call(
        "Matrices.matrices",
        [Term::call(semiring, []), Term::of(&is_corner), Term::of(&(dimension - 1)), Term::of(&matrices)],
    )
}
