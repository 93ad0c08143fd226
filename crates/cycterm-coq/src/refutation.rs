//! The reductions and the witness of a refutation as Coq terms.

use cycterm_core::Problem;
use cycterm_proof::{Refutation, Stage};

use crate::Unsupported;
use crate::term::Term;

pub(crate) fn terms(_: &Problem, refutation: &Refutation, _: &[Stage]) -> Result<(Vec<Term>, Term), Unsupported> {
    Err(Unsupported::of(&refutation.witness))
}
