//! `cycterm render`: a stored certificate as a readable proof, without a search.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_lib::Control;

use super::check::invalid;
use super::confirm::INVALID;
use super::outcome::write_proof;
use crate::cli::Render;
use crate::input;
use crate::output::note;

pub fn render(arguments: &Render) -> Result<ExitCode> {
    match input::certificate(&arguments.certificate)?.check_alone(&Control::default()) {
        Ok(outcome) => write_proof(&outcome, &arguments.proof).map(|()| ExitCode::SUCCESS),
        Err(rejection) => {
            note(invalid(rejection));
            Ok(ExitCode::from(INVALID))
        }
    }
}
