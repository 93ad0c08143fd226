//! From the paths on the command line to a list of problems.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cycterm_core::{MAX_FILE_BYTES, Mode, ReadOptions, read_with};
use walkdir::WalkDir;

use crate::cli::Workload;
use crate::input;
use crate::output::note;
use crate::results::sha256;

const EXTENSIONS: [&str; 5] = ["ari", "ring", "srs", "trs", "xml"];

/// A problem's file, and its name in the results: its path, or its entry in a list.
pub struct Entry {
    pub name: String,
    pub path: PathBuf,
}

impl Entry {
    /// The checksum of its file. A pipe has none, since it can be read only once.
    pub fn sha256(&self) -> Option<String> {
        self.path.metadata().ok().filter(|file| file.is_file() && file.len() <= MAX_FILE_BYTES as u64)?;
        sha256(&self.path).ok()
    }

    pub fn is_protocol(&self) -> bool {
        is_protocol(&self.path)
    }
}

/// Each problem once, in an order that depends on the paths alone.
pub fn find(work: &Workload) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let entry = |path: &Path| Entry {
        name: path.strip_prefix(".").unwrap_or(path).to_string_lossy().into_owned(),
        path: path.to_owned(),
    };
    if let Some(root) = &work.root {
        ensure!(root.is_dir(), "--root {} is not a folder", root.display());
    }
    for path in &work.paths {
        path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
        if path.is_dir() {
            entries.extend(in_folder(path).map(|file| entry(&file)));
        } else if has_extension(path, "txt") && !is_plain_problem(path) && !is_protocol(path) {
            let folder = work.root.as_deref().or(path.parent()).unwrap_or(Path::new(""));
            entries.extend(listed(path)?.into_iter().map(|name| Entry { path: folder.join(&name), name }));
        } else {
            entries.push(entry(path));
        }
    }
    ensure!(!entries.is_empty(), "there is no problem in the given paths");

    let (mut first, mut is_new) = (HashMap::new(), Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        let twin = &entries[*first.entry(entry.name.as_str()).or_insert(index)];
        ensure!(
            twin.path == entry.path,
            "{} and {} would both be named {}",
            twin.path.display(),
            entry.path.display(),
            entry.name
        );
        is_new.push(std::ptr::eq(twin, entry));
    }
    let mut is_new = is_new.into_iter();
    entries.retain(|_| is_new.next() == Some(true));
    Ok(entries)
}

fn in_folder(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let has_format = |path: &Path| EXTENSIONS.iter().any(|wanted| has_extension(path, wanted));
    WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_map(move |file| match file {
        Ok(file) if !file.file_type().is_file() => None,
        Ok(file) if has_format(file.path()) || is_plain_problem(file.path()) => Some(file.into_path()),
        Ok(file) if ["json", "txt"].iter().any(|x| has_extension(file.path(), x)) && is_protocol(file.path()) => {
            Some(file.into_path())
        }
        Ok(file) => {
            let (path, folder) = (file.path(), file.path().parent()?);
            let is_list = || listed(path).is_ok_and(|names| names.iter().any(|name| folder.join(name).exists()));
            if has_extension(path, "txt") && !is_list() {
                note(format_args!("warning: left out: {}, in which no arrow `->` is found", path.display()));
            }
            None
        }
        // A problem that cannot be read gets its ERROR row.
        Err(error) if error.path().is_some_and(has_format) => error.path().map(Path::to_owned),
        Err(error) => {
            note(format_args!("warning: left out: {error}"));
            None
        }
    })
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// A pipe can be read only once, so only its name can tell.
fn is_protocol(path: &Path) -> bool {
    let by_content = || input::bytes(path, MAX_FILE_BYTES).is_ok_and(|bytes| cycterm_protocol::is_protocol(&bytes));
    has_extension(path, "ring") || (path.is_file() && by_content())
}

/// A `.txt` file is a problem if it has a usual arrow or else reads as rules, and a list otherwise.
fn is_plain_problem(path: &Path) -> bool {
    let has_arrow = |line: &String| line.contains("->") || line.contains(['→', '⟶']);
    let mut options = ReadOptions::default();
    (options.mode, options.orient) = (Mode::String, true);
    let has_rules = |bytes: Vec<u8>| read_with(&bytes, &options).is_ok_and(|parsed| !parsed.problem.rules.is_empty());
    has_extension(path, "txt")
        && (listed(path).is_ok_and(|lines| lines.iter().any(has_arrow))
            || input::bytes(path, MAX_FILE_BYTES).is_ok_and(has_rules))
}

fn listed(path: &Path) -> Result<Vec<String>> {
    let text =
        cycterm_core::decode(&input::bytes(path, MAX_FILE_BYTES)?).with_context(|| path.display().to_string())?;
    Ok(text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(str::to_owned)
        .collect())
}
