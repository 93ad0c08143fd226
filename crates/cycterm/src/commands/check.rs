//! `cycterm check`.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
use cycterm_coq::Script;
use cycterm_core::MAX_FILE_BYTES;
use cycterm_protocol::{Certificate, Protocol, is_protocol};

use super::confirm::{INVALID, confirm};
use crate::cli::Check;
use crate::input::Stored;
use crate::output::print;
use crate::signals::end_with_parent;
use crate::{disguise, input};

const RESTS_ON_EXTERNAL_PROVER: u8 = 3;

/// The line for a rejection. A certificate may have any names, and none may steer the terminal.
pub fn invalid(rejection: impl ToString) -> String {
    format!("INVALID: {}", rejection.to_string().replace(char::is_control, "?"))
}

pub fn check(arguments: &Check) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let (bytes, defines) = (input::bytes(&arguments.problem, MAX_FILE_BYTES)?, arguments.constants.defines()?);
    let (file, options) = (Some(arguments.problem.as_path()), arguments.reading.options(arguments.mode));
    let certificate = match input::certificate(&arguments.certificate)? {
        Stored::Protocol(certificate) => {
            return match input::protocol(file, &bytes, &defines) {
                Err(_) if input::is_rules(&bytes) => {
                    reject("the certificate is about a ring protocol, not about rules")
                }
                protocol => check_protocol(&protocol?, certificate, arguments, start),
            };
        }
        Stored::Rules(_) if options.format.is_none() && is_protocol(&bytes) => {
            return reject("the certificate is about rules, not about a ring protocol");
        }
        Stored::Rules(certificate) => certificate,
    };
    ensure!(defines.is_empty(), "-D is only for ring protocols");
    let mut problem = input::parse(file, &bytes, &options)?.problem;
    if let Some(seed) = arguments.disguise {
        problem = disguise::disguised(&problem, seed);
    }
    let (verdict, code) = match certificate.check(&problem) {
        Err(rejection) => (invalid(rejection), INVALID),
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

fn reject(reason: impl ToString) -> Result<ExitCode> {
    print(&format!("{}\n", invalid(reason)))?;
    Ok(ExitCode::from(INVALID))
}

fn check_protocol(
    protocol: &Protocol,
    certificate: Certificate,
    arguments: &Check,
    start: Instant,
) -> Result<ExitCode> {
    let verified = match certificate.check(protocol) {
        Ok(verified) => verified,
        Err(rejection) => return reject(rejection),
    };
    let claim = match (&verified.proof().failure, verified.sizes()) {
        (Some(run), _) => {
            let doubt = if verified.first_open_size().is_some() { " (perhaps not the least size)" } else { "" };
            format!("NO, fails at size {}: {}{doubt}", run.size(), run.fault)
        }
        (None, sizes) if sizes.step == 0 => format!("YES at size {sizes} only"),
        (None, _) => "YES at every allowed size".to_owned(),
    };
    if arguments.confirming.coq {
        // The theorem names the size of a fault, but not its kind.
        let claim = verified.proof().failure.as_ref().map_or(claim, |run| format!("NO, fails at size {}", run.size()));
        return confirm(Script::for_protocol(&verified), &claim, arguments, start);
    }
    print(&format!("VALID: {claim}\n"))?;
    Ok(ExitCode::SUCCESS)
}
