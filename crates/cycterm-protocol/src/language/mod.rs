//! The language of guarded commands.
//!
//! One set of tables serves all sizes that have room for the widest window. Each smaller size has
//! tables of its own, and so has every size if the text uses `N`.

mod commands;
mod comments;
mod declarations;
mod evaluate;
mod expressions;
mod questions;
mod scope;
mod signs;
mod slips;
mod syntax;
mod tabulation;
mod tokens;
mod windows;

use crate::{Defines, Goal, MAX_SIZE, Protocol, ProtocolError, Question, Sizes};
use declarations::{least_size, parse};
pub(crate) use slips::slips;
use syntax::Program;
use tabulation::{roomy_size, tabulate};
use tokens::Parsed;
use windows::Spent;

const MAX_TEXT_BYTES: usize = 1 << 20;

/// The text at its least size, or at the one that the define `N` gives, and the sizes that are then allowed.
fn program(text: &str, defines: &Defines) -> Parsed<(Program, Sizes)> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(ProtocolError::new(format!("the text is larger than {} MiB", MAX_TEXT_BYTES >> 20)));
    }
    let least = least_size(text, defines)?;
    let program = parse(text, defines, least).map_err(|error| comments::explain(error, text, defines, least))?;
    let allowed = program.allowed_sizes();
    if let Some((_, place)) = program.sizes.filter(|_| allowed.from + 1 < program.roles.len()) {
        let cause = format!("the least size is too small: the roles need {} processes", program.roles.len() - 1);
        return Err(ProtocolError::at(place, cause));
    }
    let Some(&given) = defines.get("N").filter(|_| program.size_used.is_some()) else { return Ok((program, allowed)) };
    match usize::try_from(given) {
        Ok(size) if size > MAX_SIZE => Err(ProtocolError::new(format!("a single size may be at most {MAX_SIZE}"))),
        Ok(size) if allowed.contains(size) => Ok((parse(text, defines, size)?, Sizes::new(size, 1, Some(size)))),
        _ => Err(ProtocolError::new(format!("{given} is not among the allowed sizes, {allowed}"))),
    }
}

/// Whether a text keeps to the grammar.
pub(crate) fn is_valid(text: &str) -> bool {
    text.contains("var") && program(text, &Defines::new()).is_ok()
}

pub(crate) fn compile(text: &str, defines: &Defines) -> Parsed<Protocol> {
    let (program, sizes) = program(text, defines)?;
    if let Some(place) = program.size_used.filter(|_| !sizes.is_finite()) {
        let cause =
            "with `N` each size is another protocol, so give finitely many: write `sizes 3..7`, or use `--size`";
        return Err(ProtocolError::at(place, cause));
    }
    let (roomy, spent, mut parts) = (roomy_size(&program), &mut Spent::default(), Vec::new());
    for size in sizes.iter() {
        if program.size_used.is_none() && size >= roomy {
            parts.push(tabulate((text, defines), &program, Sizes::new(size, sizes.step, sizes.last()), spent)?);
            break;
        }
        let mut at_size = || {
            let own = program.size_used.map(|_| parse(text, defines, size)).transpose()?;
            spent.read(text);
            tabulate((text, defines), own.as_ref().unwrap_or(&program), Sizes::new(size, 1, Some(size)), spent)
        };
        parts.push(
            at_size().map_err(|error| ProtocolError { cause: format!("{}, at size {size}", error.cause), ..error })?,
        );
    }
    let goal = if program.is_eventual { Goal::EventuallyAlways } else { Goal::Stabilise };
    let question = Question::new(program.scheduler.unwrap_or_default(), program.fairness.unwrap_or_default(), goal);
    Ok(parts.pop().expect("some size is allowed").with_special(parts).with_question(question))
}

/// Like [`compile`], but a text with `N` gets the tables of only this size.
pub(crate) fn compile_for(text: &str, defines: &Defines, size: usize) -> Parsed<Protocol> {
    let mut defines = defines.clone();
    if program(text, &defines)?.0.size_used.is_some() {
        defines.entry("N".to_owned()).or_insert(i64::try_from(size).unwrap_or(i64::MAX));
    }
    compile(text, &defines)
}
