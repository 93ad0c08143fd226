//! The outcome of a search or a check.

use cycterm_lib::Format;
use pyo3::prelude::*;

use crate::call::{call, choice};

#[pyclass(frozen, module = "cycterm._native")]
pub struct Outcome(pub cycterm_lib::Outcome);

#[pymethods]
impl Outcome {
    fn answer(&self) -> String {
        self.0.answer().to_string()
    }

    fn claim(&self) -> String {
        self.0.claim()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<Option<String>> {
        call(py, |_| Ok(self.0.certificate()))
    }

    fn render(&self, py: Python<'_>, format: &str, all_rules: bool) -> PyResult<String> {
        let format: Format = choice("format", format)?;
        call(py, |_| if all_rules { self.0.with_all_rules().render(format) } else { self.0.render(format) })
    }

    fn ring_warnings(&self) -> Vec<String> {
        self.0.ring_warnings()
    }

    fn ring_fault(&self) -> Option<(usize, String)> {
        self.0.ring_fault().map(|(size, fault)| (size, fault.to_string()))
    }
}
