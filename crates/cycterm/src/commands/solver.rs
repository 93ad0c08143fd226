//! `cycterm solver`: the calling convention of the Termination Competition.

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{Args, FromArgMatches};
use cycterm_core::Mode;

use crate::cli::{Category, Prove, Solver};
use crate::output::print;

/// The competition counts only what is out within its limit, so the search ends this much sooner.
const MARGIN: Duration = Duration::from_secs(1);

pub fn solver(arguments: &Solver) -> Result<ExitCode> {
    let (Some(category), Some(file)) = (arguments.category, &arguments.file) else {
        print("cycterm\n")?;
        return Ok(ExitCode::SUCCESS);
    };
    // All else is as `prove` has it by default.
    let words = ["prove".into(), "--".into(), OsString::from(file)];
    let mut prove =
        Prove::from_arg_matches(&Prove::augment_args(clap::Command::new("prove")).try_get_matches_from(words)?)?;
    prove.search.mode = if category == Category::Cycle { Mode::Cycle } else { Mode::String };
    prove.search.timeout = arguments.timeout - MARGIN.min(arguments.timeout / 4);
    prove.search.memory = arguments.memory.unwrap_or(prove.search.memory);
    super::prove(&prove)
}
