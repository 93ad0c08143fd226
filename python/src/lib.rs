//! `cycterm._native`: the calls of `cycterm-lib`, for the Python code in `../cycterm`, which is the public side.
//! `_native.pyi` there has the types of all that is here.

mod call;
mod certificate;
mod command;
mod outcome;
mod ring;
mod rules;

use std::alloc::System;

use cycterm_command::process::Counting;
use pyo3::prelude::*;

/// This serves only the Rust code of this module. The system's allocator, unlike mimalloc, is safe across `fork`.
#[global_allocator]
static ALLOCATOR: Counting<System> = Counting { allocator: System, save_memory: || (), give_back: || () };

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    cycterm_lib::set_allocator(&ALLOCATOR);
    // A panic becomes a warning or an exception, so it need not be printed. Other modules have their own hook.
    std::panic::set_hook(Box::new(|_| ()));
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_RULES", cycterm_lib::parts::core::MAX_RULES)?;
    module.add("MAX_SIDE", cycterm_lib::parts::core::MAX_SIDE)?;
    module.add_class::<certificate::Certificate>()?;
    module.add_class::<outcome::Outcome>()?;
    module.add_class::<rules::Rules>()?;
    module.add_class::<ring::Question>()?;
    module.add_function(wrap_pyfunction!(command::run_command, module)?)
}
