//! What all calls share: they release the GIL, heed signals, and end in a value or an exception.

use std::cell::Cell;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::time::Duration;

use cycterm_lib::{Control, Error, Options};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(cycterm._errors, ReadError);
import_exception!(cycterm._errors, InvalidProof);

thread_local! {
    /// What a signal handler has raised during the call of this thread.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Runs Python's signal handlers. The calling thread does this itself, so no thread has to watch.
fn handler_has_raised() -> bool {
    let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
    raised.map(|error| RAISED.set(Some(error))).is_some()
}

/// Does `work` without the GIL. Its control is cancelled on Ctrl-C.
pub fn call<T: Send>(py: Python<'_>, work: impl FnOnce(Control) -> Result<T, Error> + Send) -> PyResult<T> {
    let result = py.detach(|| catch_unwind(AssertUnwindSafe(|| work(Control::asking(handler_has_raised)))));
    if let Some(raised) = RAISED.take() {
        return Err(raised);
    }
    let result = result.map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        PyRuntimeError::new_err(format!("a fault in cycterm: {}", message.unwrap_or("a panic")))
    });
    result?.map_err(exception)
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Read(error) => ReadError::new_err((error.cause, error.line, error.column)),
        Error::Protocol(error) => {
            let (line, column) = error.place.unzip();
            ReadError::new_err((error.cause, line, column))
        }
        Error::IsProtocol => ReadError::new_err(("this is a ring protocol; use cycterm.ring", 1, 1)),
        Error::Pairs(cause) => ReadError::new_err((cause,)),
        Error::Certificate(_) | Error::Rejected(_) => InvalidProof::new_err(error.to_string()),
        Error::Unsupported(_) => PyValueError::new_err(format!("{error}; prove with certified=True")),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// The value of the keyword `name` that is written as `word`.
pub fn choice<T: FromStr<Err: Display>>(name: &str, word: &str) -> PyResult<T> {
    word.parse::<T>().map_err(|cause| PyValueError::new_err(format!("{name}={word:?}: {cause}")))
}

/// The seconds, cores and MiB of a search, which the Python side has found to be in range.
pub type Limits = (f64, Option<NonZeroUsize>, usize);

pub fn options((seconds, jobs, mib): Limits) -> Options {
    let mut options = Options::default();
    options.timeout = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    options.jobs = jobs;
    options.memory = mib.saturating_mul(1 << 20);
    options
}
