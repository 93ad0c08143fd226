//! Stored proofs.

use pyo3::prelude::*;

use crate::call::call;
use crate::outcome::Outcome;

#[pyclass(frozen, module = "cycterm._native")]
pub struct Certificate(pub cycterm_lib::Certificate);

#[pymethods]
impl Certificate {
    #[new]
    fn new(py: Python<'_>, json: &[u8]) -> PyResult<Certificate> {
        call(py, |_| cycterm_lib::Certificate::read(json)).map(Certificate)
    }

    fn is_about_ring(&self) -> bool {
        self.0.is_about_ring()
    }

    fn require_kind_of(&self, py: Python<'_>, text: &[u8]) -> PyResult<()> {
        call(py, |_| self.0.require_kind_of(text, &Default::default()))
    }

    fn check_alone(&self, py: Python<'_>) -> PyResult<Outcome> {
        call(py, |control| self.0.clone().check_alone(&control)).map(Outcome)
    }
}
