//! `cycterm check`.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use cycterm_coq::Script;
use cycterm_proof::Rejection;

use super::confirm::confirm;
use crate::cli::Check;
use crate::output::print;
use crate::signals::end_with_parent;
use crate::{disguise, input};

pub const INVALID: u8 = 1;
const RESTS_ON_EXTERNAL_PROVER: u8 = 3;

/// The line for a rejection. A certificate may have any names, and none may steer the terminal.
pub fn invalid(rejection: &Rejection) -> String {
    format!("INVALID: {}", rejection.to_string().replace(char::is_control, "?"))
}

pub fn check(arguments: &Check) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let mut problem = input::problem_file(&arguments.problem, &arguments.reading.options(arguments.mode))?.problem;
    if let Some(seed) = arguments.disguise {
        problem = disguise::disguised(&problem, seed);
    }
    let (verdict, code) = match input::certificate(&arguments.certificate)?.check(&problem) {
        Err(rejection) => (invalid(&rejection), INVALID),
        Ok(verified) => {
            let claim = format!("{} in {} mode", verified.answer(), problem.mode);
            if arguments.confirming.coq {
                return confirm(Script::new(&verified), &claim, arguments, start);
            }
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
