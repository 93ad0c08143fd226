//! From the paths on the command line to runs.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::runs::{self, Run};
use crate::output::note;
use crate::results::{Row, checksums_differ, for_each_row};

pub fn read(paths: &[PathBuf], strip: &[PathBuf]) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for path in paths {
        for file in files(path)? {
            runs.extend(parts(&file, strip)?);
        }
    }
    let runs = merged(runs, |run, other| run.files[0].parent() == other.files[0].parent());
    // Another folder is another batch, unless single files were picked from both.
    let are_picked = |run: &Run| {
        let is_alone = |file: &PathBuf| run.files.iter().filter(|other| other.parent() == file.parent()).count() == 1;
        run.files.iter().all(|file| paths.contains(file) && is_alone(file))
    };
    let mut runs = merged(runs, |run, other| are_picked(run) && are_picked(other));
    runs::name(&mut runs);
    for (index, run) in runs.iter().enumerate() {
        warn_of_gaps(run, &runs[..index]);
    }
    Ok(runs)
}

/// The file, or the `.jsonl` files in the folder.
fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.with_context(|| format!("cannot read {}", path.display()))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
    ensure!(!files.is_empty(), "there is no .jsonl file in {}", path.display());
    files.sort();
    Ok(files)
}

fn merged(parts: Vec<Run>, are_near: impl Fn(&Run, &Run) -> bool) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for part in parts {
        match runs.iter_mut().find(|run| are_near(run, &part) && run.goes_with(&part)) {
            Some(run) => run.absorb(part),
            None => runs.push(part),
        }
    }
    runs
}

/// A run for each set of options in a file.
fn parts(path: &Path, strip: &[PathBuf]) -> Result<Vec<Run>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut parts: Vec<Run> = Vec::new();
    let is_torn = for_each_row(BufReader::new(file), &path.display().to_string(), |row, _| {
        let is_own = |run: &Run| (run.mode, &run.options, &run.release) == (row.mode, &row.options, &row.cycterm);
        let index = parts.iter().position(is_own).unwrap_or(parts.len());
        if index == parts.len() {
            parts.push(Run::of(&row, path));
        }
        let rest = strip
            .iter()
            .find_map(|folder| Path::new(&row.problem).strip_prefix(folder.strip_prefix(".").unwrap_or(folder)).ok());
        let problem = rest.map_or_else(|| row.problem.clone(), |rest| rest.to_string_lossy().into_owned());
        let run = &mut parts[index];
        run.shards.extend(row.shard);
        if let Some((earlier, _)) = run.rows.get(&problem) {
            ensure!(
                earlier.problem == row.problem,
                "--strip would give {} and {} one name",
                earlier.problem,
                row.problem
            );
            run.superseded.push(Row { problem: problem.clone(), ..earlier.clone() });
            // Rows from before the problem's file changed say nothing about it now.
            if checksums_differ(&earlier.problem_sha256, &row.problem_sha256) {
                run.superseded.retain(|old| old.problem != problem);
            }
        }
        run.rows.insert(problem, (row, 0));
        Ok(())
    })?;
    if is_torn {
        note(format_args!("warning: the last row of {} is torn and is left out", path.display()));
    }
    if parts.is_empty() {
        note(format_args!("warning: {} has no row", path.display()));
    }
    Ok(parts)
}

fn warn_of_gaps(run: &Run, earlier: &[Run]) {
    if let Some(size) = run.full_size().filter(|&size| run.rows.len() < size) {
        note(format_args!("warning: {} is unfinished: it has {} of {size} problems", run.name, run.rows.len()));
    }
    if !earlier.is_empty()
        && !earlier.iter().any(|other| run.rows.keys().any(|problem| other.rows.contains_key(problem)))
    {
        note(format_args!(
            "warning: {} names no problem that the runs before it name, so nothing is compared; --strip may help",
            run.name
        ));
    }
}
