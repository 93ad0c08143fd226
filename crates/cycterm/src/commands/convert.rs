//! `cycterm convert` and `cycterm transform`.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_core::{Format, Problem};

use crate::cli::{Convert, Transform};
use crate::input;
use crate::output::{note, print};

pub fn convert(arguments: &Convert) -> Result<ExitCode> {
    write(&input::problem(&arguments.source)?.problem, arguments.to)
}

pub fn transform(arguments: &Transform) -> Result<ExitCode> {
    let transformed =
        arguments.transformation.apply(&input::problem(&arguments.source)?.problem, arguments.relative)?;
    write(&transformed.problem, arguments.to)
}

fn write(problem: &Problem, format: Format) -> Result<ExitCode> {
    let written = cycterm_core::write(problem, format);
    for (old, new) in &written.renamed {
        note(format_args!("warning: the name `{old}` is not legal in the {format} format and is written as `{new}`"));
    }
    print(&written.text)?;
    Ok(ExitCode::SUCCESS)
}
