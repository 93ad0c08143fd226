//! Rewrite rules.

use cycterm_lib::ReadOptions;
use pyo3::prelude::*;

use crate::call::{Limits, call, choice, options};
use crate::certificate::Certificate;
use crate::outcome::Outcome;

/// The keywords that say how a text is read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    input_format: Option<String>,
    symbols: Option<String>,
    empty_word: Option<String>,
    comment: Option<String>,
    signs: Option<String>,
    look_alikes: Option<String>,
    orient: Option<bool>,
}

impl Reading {
    fn options(self, mode: &str) -> PyResult<ReadOptions> {
        let unless_none = |value: String| if value == "none" { String::new() } else { value };
        let mut options = ReadOptions::default();
        options.mode = choice("mode", mode)?;
        options.format = self.input_format.map(|word| choice("input_format", &word)).transpose()?;
        options.symbols = self.symbols.map(|word| choice("symbols", &word)).transpose()?;
        options.empty_word = self.empty_word.map(unless_none);
        options.comment = self.comment.map(unless_none);
        options.signs = self.signs.map(|word| choice("signs", &word)).transpose()?;
        options.look_alikes = self.look_alikes.map(|word| choice("look_alikes", &word)).transpose()?;
        options.orient = self.orient.unwrap_or(false);
        Ok(options)
    }
}

/// Rules whose sides are lists of names.
type Pairs = Vec<(Vec<String>, Vec<String>)>;

#[pyclass(frozen, module = "cycterm._native")]
pub struct Rules(cycterm_lib::Rules);

#[pymethods]
impl Rules {
    #[staticmethod]
    fn read(py: Python<'_>, text: &[u8], mode: &str, reading: Reading) -> PyResult<Rules> {
        let options = reading.options(mode)?;
        call(py, |_| cycterm_lib::Rules::read(text, &options)).map(Rules)
    }

    #[staticmethod]
    fn from_pairs(py: Python<'_>, strict: Pairs, weak: Pairs, mode: &str, doubts: Vec<String>) -> PyResult<Rules> {
        let mode = choice("mode", mode)?;
        let mut rules = call(py, |_| cycterm_lib::Rules::from_pairs(strict, weak, mode))?;
        doubts.into_iter().for_each(|doubt| rules.warn(doubt));
        Ok(Rules(rules))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn prove(&self, py: Python<'_>, limits: Limits, strategies: Vec<String>, certified: bool) -> PyResult<Outcome> {
        let mut options = options(limits);
        options.strategies = strategies.iter().map(|name| choice("strategy", name)).collect::<PyResult<_>>()?;
        options.certified = certified;
        call(py, |control| {
            options.control = control;
            cycterm_lib::prove(&self.0, &options).map(Outcome)
        })
    }

    fn check(&self, py: Python<'_>, certificate: &Certificate) -> PyResult<Outcome> {
        call(py, |control| cycterm_lib::check(&self.0, certificate.0.clone(), &control)).map(Outcome)
    }
}
