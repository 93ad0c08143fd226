//! The `cycterm` command.

mod batch;
mod cli;
mod cluster;
mod commands;
mod disguise;
mod input;
mod output;
mod presentation;
mod process;
mod report;
mod results;
mod serve;
mod shard;
mod signals;

use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};

/// The exit code for bad input or usage.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    process::set_up();
    let result = match Cli::parse().command {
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
        ExitCode::from(if error.is::<cycterm_coq::Unsupported>() { commands::UNSUPPORTED } else { BAD_INPUT })
    })
}
