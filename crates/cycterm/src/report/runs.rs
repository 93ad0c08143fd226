//! A run: the rows of one file that have the same options, with those of the other shards of the
//! same batch.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use cycterm_core::Mode;

use crate::results::Row;
use crate::shard::Shard;

/// The name of what all runs settle together.
pub const ANY: &str = "any";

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
    pub fn of(row: &Row, file: &Path) -> Run {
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
    pub fn goes_with(&self, other: &Run) -> bool {
        let count = |run: &Run| run.shards.first().map(|shard| shard.count);
        let ((least, greatest), (other_least, other_greatest)) = (self.timeouts(), other.timeouts());
        (self.mode, &self.options, &self.release) == (other.mode, &other.options, &other.release)
            && count(self).is_some_and(|own| Some(own) == count(other))
            && self.shards.is_disjoint(&other.shards)
            // A retry can change all limits of one shard and none of another.
            && ((least <= other_greatest && other_least <= greatest) || self.is_named_like(other))
            && !other.rows.keys().any(|problem| self.rows.contains_key(problem))
    }

    /// Whether the paths of two shards differ only in the shard's index.
    fn is_named_like(&self, other: &Run) -> bool {
        let [ours, theirs] = [self, other].map(|run| {
            let index = run.rows.values().find(|(_, file)| *file == 0).and_then(|(row, _)| row.shard);
            (run.files[0].to_string_lossy(), index.map_or(0, |shard| shard.index).to_string())
        });
        let renumbered = |at: usize| format!("{}{}{}", &ours.0[..at], theirs.1, &ours.0[at + ours.1.len()..]);
        ours.0.match_indices(&ours.1).any(|(at, _)| renumbered(at) == theirs.0)
    }

    /// Whether it is from `submit`, and so meant to have all shards.
    fn is_submitted(&self) -> bool {
        self.shards.iter().any(|shard| self.files[0].ends_with(shard.file_name()))
    }

    /// The number of problems that it should have, where the rows say so. One shard is a sample.
    pub fn full_size(&self) -> Option<usize> {
        let whole = self.rows.values().filter_map(|(row, _)| row.batch_size).max()?;
        Some(match self.shards.first() {
            Some(shard) if self.shards.len() == 1 && !self.is_submitted() => {
                whole.saturating_sub(shard.index - 1).div_ceil(shard.count)
            }
            _ => whole,
        })
    }

    pub fn absorb(&mut self, other: Run) {
        let offset = self.files.len();
        self.rows.extend(other.rows.into_iter().map(|(problem, (row, file))| (problem, (row, offset + file))));
        self.files.extend(other.files);
        self.shards.extend(other.shards);
        self.superseded.extend(other.superseded);
    }

    /// The name of its file. Shards are named by what their names share, or else by their folder.
    fn short_name(&self) -> String {
        let stem = |file: &PathBuf| file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let first = &self.files[0];
        let folder = first.parent().and_then(Path::file_name).map_or("shards".into(), |name| name.to_string_lossy());
        if self.is_submitted() {
            return folder.into_owned();
        }
        if self.files.len() == 1 {
            return stem(first);
        }
        let shared = self.files.iter().map(stem).fold(stem(first), |shared, other| {
            shared.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
        });
        let shared = shared.trim_end_matches(char::is_numeric).trim_end_matches(['-', '_', '.', ' ']);
        if shared.is_empty() { &folder } else { shared }.to_owned()
    }

    fn long_name(&self) -> String {
        let folder = self.files[0].parent().unwrap_or(Path::new(""));
        let short = self.short_name();
        if folder.ends_with(&short) { folder.to_owned() } else { folder.join(short) }.to_string_lossy().into_owned()
    }
}

/// Gives each run the shortest kind of name that tells it from the others, and from the row `any`.
pub fn name(runs: &mut [Run]) {
    let names: Vec<[String; 3]> = (runs.iter())
        .map(|run| [run.short_name(), run.long_name(), format!("{} ({})", run.short_name(), run.strategy())])
        .collect();
    let mut taken = HashSet::from([ANY.to_owned()]);
    for (index, run) in runs.iter_mut().enumerate() {
        let is_unique = |kind: &usize| names.iter().filter(|other| other[*kind] == names[index][*kind]).count() == 1;
        run.name.clone_from(&names[index][(0..3).find(is_unique).unwrap_or(0)]);
        while !taken.insert(run.name.clone()) {
            run.name += &format!(" ({})", index + 1);
        }
    }
}
