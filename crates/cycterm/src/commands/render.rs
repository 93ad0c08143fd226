//! `cycterm render`: a stored certificate as a readable proof, without a search.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_search::Outcome;

use super::check::INVALID;
use crate::cli::Render;
use crate::output::note;
use crate::presentation::Remarks;
use crate::{input, presentation};

pub fn render(arguments: &Render) -> Result<ExitCode> {
    let certificate = input::certificate(&arguments.certificate)?;
    let remarks = Remarks::stored_in(&certificate);
    let verified = match certificate.check_own_problem() {
        Ok(verified) => verified,
        Err(rejection) => {
            note(super::check::invalid(&rejection));
            return Ok(ExitCode::from(INVALID));
        }
    };
    let text = presentation::outcome(&Outcome::Settled(verified), &remarks, arguments.proof.format)?;
    presentation::deliver(&text, &arguments.proof)?;
    Ok(ExitCode::SUCCESS)
}
