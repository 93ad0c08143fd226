//! Ring protocols.

use cycterm_lib::Error;
use cycterm_lib::ring::{self, Defines, Settings};
use pyo3::prelude::*;

use crate::call::{Limits, call, choice, options};
use crate::certificate::Certificate;
use crate::outcome::Outcome;

/// The text of a protocol, and what is asked about it.
#[pyclass(frozen, module = "cycterm._native")]
pub struct Question {
    text: Vec<u8>,
    settings: Settings,
}

impl Question {
    fn read(&self) -> Result<ring::Question, Error> {
        ring::Question::read(&self.text, &self.settings)
    }
}

#[pymethods]
impl Question {
    #[new]
    fn new(
        text: &[u8],
        size: Option<usize>,
        defines: Defines,
        scheduler: Option<&str>,
        fairness: Option<&str>,
    ) -> PyResult<Question> {
        let mut settings = Settings::default();
        settings.size = size;
        settings.defines = defines;
        settings.scheduler = scheduler.map(|word| choice("scheduler", word)).transpose()?;
        settings.fairness = fairness.map(|word| choice("fairness", word)).transpose()?;
        Ok(Question { text: text.to_vec(), settings })
    }

    fn decide(&self, py: Python<'_>, limits: Limits) -> PyResult<Outcome> {
        let mut options = options(limits);
        call(py, |control| {
            options.control = control;
            ring::decide(self.read()?, &options).map(Outcome)
        })
    }

    fn check(&self, py: Python<'_>, certificate: &Certificate) -> PyResult<Outcome> {
        call(py, |control| ring::check(&self.read()?, certificate.0.clone(), &control)).map(Outcome)
    }
}
