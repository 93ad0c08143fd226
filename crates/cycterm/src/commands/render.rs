//! `cycterm render`: a stored certificate as a readable proof, without a search.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_search::Outcome;

use super::confirm::INVALID;
use crate::cli::Render;
use crate::input::Stored;
use crate::output::note;
use crate::presentation::Remarks;
use crate::{input, presentation};

pub fn render(arguments: &Render) -> Result<ExitCode> {
    let format = arguments.proof.format;
    let checked = match input::certificate(&arguments.certificate)? {
        Stored::Rules(certificate) => {
            let remarks = Remarks::stored_in(&certificate);
            certificate
                .check_own_problem()
                .map(|verified| presentation::outcome(&Outcome::Settled(verified), &remarks, format))
        }
        Stored::Protocol(certificate) => certificate.check_own_protocol().map(|verified| {
            let sizes = verified.sizes();
            presentation::ring::outcome(&cycterm_ring::Outcome::Settled(verified.into()), sizes, format)
        }),
    };
    match checked {
        Ok(text) => presentation::deliver(&text?, &arguments.proof).map(|()| ExitCode::SUCCESS),
        Err(rejection) => {
            note(super::check::invalid(rejection));
            Ok(ExitCode::from(INVALID))
        }
    }
}
