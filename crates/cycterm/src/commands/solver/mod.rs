//! `cycterm solver`: the calling convention of the Termination Competition.

mod ascii;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use clap::{Args, FromArgMatches};
use cycterm_core::{MAX_FILE_BYTES, Mode};
use cycterm_explain::document::Block;
use cycterm_lib::{Error, Rules};

use crate::cli::{Category, Prove, Search, Solver};
use crate::input;
use crate::output::{note, print};
use crate::signals::{INTERRUPTED, cancel_on_signal};

/// The competition counts only what is out within its limit, so the search ends this much sooner.
const MARGIN: Duration = Duration::from_secs(1);

pub fn solver(arguments: &Solver) -> Result<ExitCode> {
    let (Some(category), Some(file)) = (arguments.category, &arguments.file) else {
        print("cycterm\n")?;
        return Ok(ExitCode::SUCCESS);
    };
    // All else is as `prove` has it by default.
    let words = ["prove".into(), "--".into(), OsString::from(file)];
    let mut prove =
        Prove::from_arg_matches(&Prove::augment_args(clap::Command::new("prove")).try_get_matches_from(words)?)?;
    prove.search.mode = if category == Category::Cycle { Mode::Cycle } else { Mode::String };
    prove.search.timeout = arguments.timeout - MARGIN.min(arguments.timeout / 4);
    prove.search.memory = arguments.memory.unwrap_or(prove.search.memory);
    answer(file, &prove.search).map_err(|error| anyhow!(ascii::spelled_out(&format!("{error:#}"))))
}

/// As `prove`, but in ASCII.
fn answer(file: &Path, search: &Search) -> Result<ExitCode> {
    let start = Instant::now();
    let mut options = search.options()?;
    let given =
        input::parse_quietly(Some(file), &input::bytes(file, MAX_FILE_BYTES)?, &search.reading.options(search.mode))?;
    let warn = |warning: &str| note(format_args!("warning: {}", ascii::spelled_out(warning)));
    given.warnings().iter().for_each(|warning| warn(&input::placed(Some(file), warning)));
    let renamed = Rules::from(ascii::renamed(given.problem()));
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());

    let outcome = match cycterm_lib::prove(&renamed, &options) {
        Err(error @ Error::Interrupted) => {
            note(error);
            return Ok(ExitCode::from(INTERRUPTED));
        }
        outcome => outcome?,
    };
    outcome.warnings().iter().for_each(|warning| warn(warning));
    print(&format!("{}\n", outcome.answer()))?;
    let remark = |label, text: &String| Block::Paragraph(format!("{label}: {}", ascii::spelled_out(text)));
    let warnings = given.warnings().iter().map(|text| remark("Warning", text));
    let notes = given.notes().iter().map(|text| remark("Note", text));
    let key = (renamed.problem().alphabet != given.problem().alphabet).then(|| Block::Paragraph(ascii::KEY.into()));
    let mut document = outcome.with_all_rules().document()?;
    document.blocks.splice(..0, warnings.chain(notes).chain(key));
    print(&ascii::text(document))?;
    Ok(ExitCode::SUCCESS)
}
