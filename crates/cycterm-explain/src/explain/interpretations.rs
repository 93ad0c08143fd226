//! The steps that interpret letters as matrices.

use cycterm_core::{Problem, Symbol};
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};
use cycterm_proof::steps::signed_matrices::SignedMatrices;

use crate::document::{Block, Document};

pub fn matrices(interpretation: &Interpretation, problem: &Problem, document: &mut Document) {
    explain(interpretation.domain, interpretation.measure, &interpretation.matrices, problem, document);
}

pub fn signed_matrices(interpretation: &SignedMatrices, problem: &Problem, document: &mut Document) {
    document.say("No top-left entry below is negative, so no trace is.");
    explain(Domain::Arctic, Measure::Trace, &interpretation.matrices, problem, document);
}

fn explain<N: ToString>(
    domain: Domain,
    measure: Measure,
    matrices: &[(Symbol, Vec<Vec<Option<N>>>)],
    problem: &Problem,
    document: &mut Document,
) {
    let (product, infinite, decrease) = match (domain, measure) {
        (Domain::Natural, Measure::Trace) => ("product", "", "the top-left entry, and so the trace"),
        (Domain::Natural, Measure::Corner) => ("product", "", "the top-right entry"),
        (Domain::Tropical, _) => ("min-plus product", "∞", "every finite entry, and so the trace"),
        (Domain::Arctic, _) => ("max-plus product", "−∞", "every finite entry, and so the trace"),
    };
    document.say(format!("A word is interpreted as the {product} of the matrices of its letters:"));
    let entries = |rows: &[Vec<Option<N>>]| {
        rows.iter()
            .map(|row| row.iter().map(|entry| entry.as_ref().map_or(infinite.to_owned(), N::to_string)).collect())
            .collect()
    };
    document.push(Block::Matrices(
        matrices.iter().map(|(a, rows)| (problem.alphabet.name(*a).to_owned(), entries(rows))).collect(),
    ));
    document.say(format!(
        "No rule increases an entry. These rules decrease {decrease} of every {}, and are removed:",
        problem.mode
    ));
}
