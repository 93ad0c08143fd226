//! The `cycterm` command, for `main.rs` and the Python package to run. It may change in any release:
//! the library for programs is `cycterm-lib`.

mod batch;
mod cli;
mod cluster;
mod commands;
mod input;
mod output;
pub mod process;
mod report;
mod results;
mod serve;
mod shard;
mod signals;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};

/// The exit code for bad input or usage.
const BAD_INPUT: u8 = 2;

/// Runs the command line `words`, which start with the program's name. It takes over the process.
pub fn run(words: impl IntoIterator<Item = OsString>) -> ExitCode {
    #[cfg(unix)]
    process::report_crashes();
    let result = match Cli::parse_from(words).command {
        Command::Prove(arguments) => commands::prove(&arguments),
        Command::Ring(arguments) => commands::ring(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Render(arguments) => commands::render(&arguments),
        Command::Transform(arguments) => commands::transform(&arguments),
        Command::Convert(arguments) => commands::convert(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Submit(arguments) => cluster::submit(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Serve(arguments) => serve::run(&arguments),
        Command::Solver(arguments) => commands::solver(&arguments),
        Command::Completions(arguments) => commands::completions(&arguments),
        Command::Man(arguments) => commands::man(&arguments),
    };
    result.unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        let is_unsupported = matches!(error.downcast_ref(), Some(cycterm_lib::Error::Unsupported(_)));
        ExitCode::from(if is_unsupported { commands::UNSUPPORTED } else { BAD_INPUT })
    })
}
