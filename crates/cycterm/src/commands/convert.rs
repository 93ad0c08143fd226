//! `cycterm convert` and `cycterm transform`.

use std::process::ExitCode;

use anyhow::Result;
use cycterm_lib::{InputFormat, Problem, ReadOptions};

use crate::cli::{Convert, Source, Transform};
use crate::input;
use crate::output::{note, print};

pub fn convert(arguments: &Convert) -> Result<ExitCode> {
    write(&read(&arguments.source, &arguments.reading.options(arguments.mode))?, arguments.to)
}

pub fn transform(arguments: &Transform) -> Result<ExitCode> {
    let problem = read(&arguments.source, &arguments.reading.options(arguments.transformation.source_mode()))?;
    write(&arguments.transformation.apply(&problem, arguments.relative)?.problem, arguments.to)
}

fn read(source: &Source, options: &ReadOptions) -> Result<Problem> {
    let rules = input::rules(source, options)?;
    rules.notes().iter().for_each(|text| note(format_args!("note: {text}")));
    Ok(rules.problem().clone())
}

fn write(problem: &Problem, format: InputFormat) -> Result<ExitCode> {
    let written = cycterm_lib::write(problem, format);
    for (old, new) in &written.renamed {
        note(format_args!("warning: the name `{old}` is not legal in the {format} format and is written as `{new}`"));
    }
    print(&written.text)?;
    Ok(ExitCode::SUCCESS)
}
