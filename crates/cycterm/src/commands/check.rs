//! `cycterm check`.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_proof::Rejection;

use crate::cli::Check;
use crate::input;
use crate::output::print;

pub const INVALID: u8 = 1;
const RESTS_ON_EXTERNAL_PROVER: u8 = 3;

/// The line for a rejection. A certificate may have any names, and none may steer the terminal.
pub fn invalid(rejection: &Rejection) -> String {
    format!("INVALID: {}", rejection.to_string().replace(char::is_control, "?"))
}

pub fn check(arguments: &Check) -> Result<ExitCode> {
    let problem = input::problem_file(&arguments.problem, &arguments.reading.options(arguments.mode))?.problem;
    let (verdict, code) = match input::certificate(&arguments.certificate)?.check(&problem) {
        Err(rejection) => (invalid(&rejection), INVALID),
        Ok(verified) => {
            let claim = format!("{} in {} mode", verified.answer(), problem.mode);
            match verified.external_prover() {
                Some(command) => (
                    format!("UNCHECKED: {claim}, on the word of the external prover {command:?}"),
                    RESTS_ON_EXTERNAL_PROVER,
                ),
                None => (format!("VALID: {claim}"), 0),
            }
        }
    };
    print(&format!("{verdict}\n"))?;
    Ok(ExitCode::from(code))
}
