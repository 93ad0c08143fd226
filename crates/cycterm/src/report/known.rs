//! A table of known answers, against which results are compared. The prover never sees it.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cycterm_core::{MAX_FILE_BYTES, Mode};

use crate::input;
use crate::results::{Answer, Row};

/// For each problem, the answers of all its lines.
pub struct Known(HashMap<String, Vec<(Mode, Answer)>>);

impl Known {
    /// Reads tab-separated columns named `problem`, and `string` or `cycle` or both.
    pub fn read(path: &Path) -> Result<Known> {
        let name = path.display();
        let text = cycterm_core::decode(&input::bytes(path, MAX_FILE_BYTES)?).with_context(|| name.to_string())?;
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let header: Vec<String> =
            lines.next().unwrap_or_default().1.split('\t').map(|cell| cell.trim().to_lowercase()).collect();
        let [problem, string, cycle] =
            ["problem", "string", "cycle"].map(|wanted| header.iter().position(|cell| cell == wanted));
        let (Some(problem), Some(_)) = (problem, string.or(cycle)) else {
            bail!("{name}: the first line must name the tab-separated columns `problem`, and `string` or `cycle`");
        };
        let mut known: HashMap<String, Vec<_>> = HashMap::new();
        for (number, line) in lines {
            let cells: Vec<&str> = line.split('\t').map(str::trim).collect();
            ensure!(
                cells.len() > problem.max(string.max(cycle).unwrap_or(0)),
                "{name}, line {number}: a column is missing"
            );
            let answer = |column: Option<usize>| match column.map(|column| cells[column].to_uppercase()).as_deref() {
                Some("YES") => Ok(Answer::Yes),
                Some("NO") => Ok(Answer::No),
                Some("MAYBE" | "" | "-") | None => Ok(Answer::Maybe),
                Some(other) => bail!("{name}, line {number}: expected YES, NO or MAYBE, found {other:?}"),
            };
            let answers = [(Mode::String, answer(string)?), (Mode::Cycle, answer(cycle)?)];
            known.entry(cells[problem].to_owned()).or_default().extend(answers);
        }
        Ok(Known(known))
    }

    /// What the table implies for a row's problem and mode. Its path may have more folders in front.
    pub fn answers(&self, row: &Row) -> Option<impl Iterator<Item = (Mode, Answer)>> {
        let mut suffixes = std::iter::successors(Some(row.problem.as_str()), |path| Some(path.split_once('/')?.1));
        let answers = suffixes.find_map(|suffix| self.0.get(suffix))?;
        Some(answers.iter().copied())
    }
}

/// Whether two answers for one problem cannot both be right. Cycle termination implies string
/// termination, but not the reverse.
pub fn conflict(one: (Mode, Answer), other: (Mode, Answer)) -> bool {
    let refutes = |(no_mode, no): (Mode, Answer), (yes_mode, yes): (Mode, Answer)| {
        no == Answer::No && yes == Answer::Yes && (no_mode == Mode::String || yes_mode == Mode::Cycle)
    };
    refutes(one, other) || refutes(other, one)
}
