//! From files of results to runs. A run is the rows of one file that have the same options, with
//! those of the other shards of the same batch.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cycterm_core::Mode;

use crate::output::note;
use crate::results::{Row, for_each_row};
use crate::shard::Shard;

/// A row, and the index of its file among those of its run.
pub type Entry = (Row, usize);

pub struct Run {
    pub name: String,
    pub files: Vec<PathBuf>,
    pub mode: Mode,
    pub options: Vec<String>,
    pub release: String,
    pub shards: BTreeSet<Shard>,
    /// The last row of each problem.
    pub rows: BTreeMap<String, Entry>,
    /// The earlier ones, which count for conflicts only.
    pub superseded: Vec<Row>,
}

impl Run {
    fn of(row: &Row, file: &Path) -> Run {
        let (name, shards, rows, superseded) = Default::default();
        let (options, release) = (row.options.clone(), row.cycterm.clone());
        Run { name, files: vec![file.to_owned()], mode: row.mode, options, release, shards, rows, superseded }
    }

    pub fn strategy(&self) -> &str {
        self.options.iter().find_map(|option| option.strip_prefix("--strategy=")).unwrap_or("default")
    }

    /// The least and the greatest time limit. They differ after a retry.
    pub fn timeouts(&self) -> (f64, f64) {
        let all = self.rows.values().map(|(row, _)| row.timeout);
        all.fold((f64::INFINITY, 0.0), |(least, greatest), own| (least.min(own), greatest.max(own)))
    }

    /// Whether both are different shards of one batch.
    fn goes_with(&self, other: &Run) -> bool {
        let count = |run: &Run| run.shards.first().map(|shard| shard.count);
        let ((least, greatest), (other_least, other_greatest)) = (self.timeouts(), other.timeouts());
        (self.mode, &self.options, &self.release) == (other.mode, &other.options, &other.release)
            && count(self).is_some_and(|own| Some(own) == count(other))
            && self.shards.is_disjoint(&other.shards)
            && least <= other_greatest
            && other_least <= greatest
            && !other.rows.keys().any(|problem| self.rows.contains_key(problem))
    }

    fn absorb(&mut self, other: Run) {
        let offset = self.files.len();
        self.rows.extend(other.rows.into_iter().map(|(problem, (row, file))| (problem, (row, offset + file))));
        self.files.extend(other.files);
        self.shards.extend(other.shards);
        self.superseded.extend(other.superseded);
    }

    /// The name of its file. Shards are named by what their names share, or else by their folder.
    fn short_name(&self) -> String {
        let stem = |file: &PathBuf| file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut shared = stem(&self.files[0]);
        if let [first, _, ..] = &self.files[..] {
            for other in self.files.iter().map(stem) {
                shared = shared.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
            }
            let shared = shared.trim_end_matches(char::is_numeric).trim_end_matches(['-', '_', '.', ' ']);
            let folder = first.parent().and_then(Path::file_name).map(|name| name.to_string_lossy());
            return if shared.is_empty() { folder.as_deref().unwrap_or("shards") } else { shared }.to_owned();
        }
        shared
    }

    fn long_name(&self) -> String {
        let folder = self.files[0].parent().unwrap_or(Path::new(""));
        let short = self.short_name();
        if folder.ends_with(&short) { folder.to_owned() } else { folder.join(short) }.to_string_lossy().into_owned()
    }
}

/// The given files, and the `.jsonl` files in the given folders.
pub fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            let mut own: Vec<PathBuf> = entries.with_context(|| format!("cannot read {}", path.display()))?;
            own.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
            ensure!(!own.is_empty(), "there is no .jsonl file in {}", path.display());
            own.sort();
            files.extend(own);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

pub fn read(files: &[PathBuf], strip: &[PathBuf]) -> Result<Vec<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    for file in files {
        for part in parts(file, strip)? {
            // A shard in the same folder is the likelier partner.
            let partners = runs.iter_mut().filter(|run| run.goes_with(&part));
            match partners.min_by_key(|run| run.files[0].parent() != file.parent()) {
                Some(run) => run.absorb(part),
                None => runs.push(part),
            }
        }
    }
    name(&mut runs);
    for (index, run) in runs.iter().enumerate() {
        warn_of_gaps(run, &runs[..index]);
    }
    Ok(runs)
}

fn parts(path: &Path, strip: &[PathBuf]) -> Result<Vec<Run>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut parts: Vec<Run> = Vec::new();
    let is_torn = for_each_row(BufReader::new(file), &path.display().to_string(), |row, _| {
        let is_own = |run: &Run| (run.mode, &run.options, &run.release) == (row.mode, &row.options, &row.cycterm);
        let index = parts.iter().position(is_own).unwrap_or(parts.len());
        if index == parts.len() {
            parts.push(Run::of(&row, path));
        }
        let rest = strip.iter().find_map(|folder| Path::new(&row.problem).strip_prefix(folder).ok());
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

/// Gives each run the shortest kind of name that tells it from the others, and from the row `any`.
fn name(runs: &mut [Run]) {
    let names: Vec<[String; 3]> = (runs.iter())
        .map(|run| [run.short_name(), run.long_name(), format!("{} ({})", run.short_name(), run.strategy())])
        .collect();
    let mut taken = HashSet::from([super::comparison::ANY.to_owned()]);
    for (index, run) in runs.iter_mut().enumerate() {
        let is_unique = |kind: &usize| names.iter().filter(|other| other[*kind] == names[index][*kind]).count() == 1;
        run.name.clone_from(&names[index][(0..3).find(is_unique).unwrap_or(0)]);
        while !taken.insert(run.name.clone()) {
            run.name += &format!(" ({})", index + 1);
        }
    }
}

fn warn_of_gaps(run: &Run, earlier: &[Run]) {
    // A single shard is a sample.
    if let Some(Shard { count, .. }) = run.shards.first().filter(|shard| (2..shard.count).contains(&run.shards.len())) {
        note(format_args!("warning: {} has rows of only {} of its {count} shards", run.name, run.shards.len()));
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
