//! Files of results: one line of JSON for each problem, each with its format version.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cycterm_core::Mode;
use cycterm_lib::Outcome;
use cycterm_lib::ring::{Fairness, Goal, Scheduler};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::shard::Shard;

pub const VERSION: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Answer {
    Yes,
    No,
    Maybe,
    Error,
}

impl Answer {
    pub fn of(outcome: &Outcome) -> Answer {
        match outcome.answer() {
            cycterm_lib::Answer::Yes => Answer::Yes,
            cycterm_lib::Answer::No => Answer::No,
            cycterm_lib::Answer::Maybe => Answer::Maybe,
        }
    }

    pub fn is_settled(self) -> bool {
        matches!(self, Answer::Yes | Answer::No)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["YES", "NO", "MAYBE", "ERROR"][*self as usize])
    }
}

/// What is asked about a ring protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Question {
    scheduler: Scheduler,
    fairness: Fairness,
    goal: Goal,
}

/// What a run of `prove` knows about itself.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stats {
    pub answer: Answer,
    /// Whether the answer rests on the word of an external prover.
    pub unchecked: bool,
    pub techniques: Vec<String>,
    pub check_seconds: f64,
    pub peak_memory_kib: Option<u64>,
    /// Doubtful input, techniques that broke, or the cause of an ERROR.
    pub messages: Vec<String>,
    /// What was asked about a ring protocol, by flags or in its text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub question: Option<Question>,
}

impl Stats {
    /// `warnings` are those from reading the problem.
    pub fn of(outcome: &Outcome, warnings: Vec<String>) -> Stats {
        Stats {
            answer: Answer::of(outcome),
            unchecked: outcome.external_prover().is_some(),
            techniques: outcome.techniques().to_vec(),
            check_seconds: outcome.check_time().as_micros() as f64 / 1e6,
            peak_memory_kib: memory_kib("self", "VmHWM:"),
            messages: [&warnings, &outcome.ring_warnings(), outcome.warnings()].concat(),
            question: (outcome.ring_question()).map(|asked| Question {
                scheduler: asked.scheduler,
                fairness: asked.fairness,
                goal: asked.goal,
            }),
        }
    }

    pub fn error(cause: String) -> Stats {
        Stats {
            answer: Answer::Error,
            unchecked: false,
            techniques: Vec::new(),
            check_seconds: 0.0,
            peak_memory_kib: None,
            messages: vec![cause],
            question: None,
        }
    }
}

/// What has come of giving a proof to Coq.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Confirmed,
    Rejected,
    /// The proof has a step that the library lacks.
    Unsupported,
    /// Coq has run out of time or memory, or could not be run.
    Unfinished,
}

impl Verdict {
    pub const ALL: [Verdict; 4] = [Verdict::Confirmed, Verdict::Rejected, Verdict::Unsupported, Verdict::Unfinished];

    pub fn name(self) -> &'static str {
        ["confirmed", "rejected", "unsupported", "unfinished"][self as usize]
    }
}

/// What a run of `check --coq` knows about itself.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Confirmation {
    pub verdict: Verdict,
    /// The version of Coq, if it was run.
    pub version: Option<String>,
    /// The wall-clock time, but for that of compiling the library.
    pub seconds: f64,
    /// That of cycterm and that of Coq together.
    pub peak_memory_kib: Option<u64>,
    /// Why the proof is not confirmed.
    pub message: Option<String>,
}

impl Confirmation {
    pub fn of(verdict: Verdict) -> Confirmation {
        Confirmation { verdict, version: None, seconds: 0.0, peak_memory_kib: None, message: None }
    }

    pub fn failed(verdict: Verdict, cause: impl ToString) -> Confirmation {
        Confirmation { message: Some(cause.to_string()), ..Confirmation::of(verdict) }
    }
}

/// A field of the status of a process, on systems that have `/proc`.
pub fn process_status(process: &str, field: &str) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?.to_owned())
}

pub fn memory_kib(process: &str, field: &str) -> Option<u64> {
    process_status(process, field)?.parse().ok()
}

/// The result for one problem.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub version: u64,
    pub problem: String,
    #[serde(flatten)]
    pub stats: Stats,
    /// The wall-clock time of the whole process.
    pub seconds: f64,
    pub mode: Mode,
    pub timeout: f64,
    /// The flags of `prove` and `ring`, but for the time limit.
    pub options: Vec<String>,
    /// The release of cycterm.
    pub cycterm: String,
    pub certificate: Option<String>,
    /// Tells the certificate from one that another run has put in its place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate_sha256: Option<String>,
    /// Tells whether the problem's file has changed since.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem_sha256: Option<String>,
    /// The number of problems in the batch, over all its shards.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub batch_size: Option<usize>,
    /// The part of a larger batch that the row is from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// What Coq says about the proof, if it was asked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coq: Option<Confirmation>,
}

impl Row {
    pub fn verdict(&self) -> Option<Verdict> {
        self.coq.as_ref().map(|coq| coq.verdict)
    }
}

/// Whether two checksums show that a file has changed. A missing one shows nothing.
pub fn checksums_differ(one: &Option<String>, other: &Option<String>) -> bool {
    one.is_some() && other.is_some() && one != other
}

/// The folder that a problem is in.
pub fn folder(problem: &str) -> &str {
    problem.rsplit_once(['/', '\\']).map_or(".", |(folder, _)| folder)
}

/// The family that each folder is: its last name, or its whole path if another has that name too.
pub fn family_names<'a>(folders: impl IntoIterator<Item = &'a str>) -> BTreeMap<&'a str, &'a str> {
    let mut namesakes: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for folder in folders {
        namesakes.entry(folder.rsplit(['/', '\\']).next().unwrap_or(folder)).or_default().insert(folder);
    }
    let named = |(last, folders): (&'a str, BTreeSet<&'a str>)| {
        let is_alone = folders.len() == 1;
        folders.into_iter().map(move |folder| (folder, if is_alone { last } else { folder }))
    };
    namesakes.into_iter().flat_map(named).collect()
}

pub fn sha256(path: &Path) -> std::io::Result<String> {
    let mut hasher = Sha256::new();
    std::io::copy(&mut std::fs::File::open(path)?, &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

/// How each row starts.
const ROW_START: &[u8] = br#"{"version":"#;

/// Whether the file starts with a row.
pub fn holds_results(path: &Path) -> bool {
    let mut line = Vec::new();
    let read = |file| std::io::BufReader::new(std::io::Read::take(file, 1 << 20)).read_until(b'\n', &mut line);
    path.is_file() && std::fs::File::open(path).and_then(read).is_ok() && serde_json::from_slice::<Row>(&line).is_ok()
}

/// Calls `visit` with each row and its line. Gives whether a torn last row was left out.
pub fn for_each_row(
    mut reader: impl BufRead,
    name: &str,
    mut visit: impl FnMut(Row, &str) -> Result<()>,
) -> Result<bool> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let mut bytes = Vec::new();
    for number in 1.. {
        bytes.clear();
        if reader.read_until(b'\n', &mut bytes).with_context(|| format!("cannot read {name}"))? == 0 {
            break;
        }
        let text = String::from_utf8_lossy(&bytes);
        let line = text.trim_start_matches('\u{FEFF}').trim();
        if line.is_empty() {
            continue;
        }
        let place = || format!("{name}, line {number}: not a row of results");
        // Only what starts like a row counts as torn, so that no foreign file is cut short. A loss
        // of power can leave zeros in place of what was written last.
        let is_torn = !text.ends_with('\n') && line.trim_end_matches('\0').bytes().zip(ROW_START).all(|(a, b)| a == *b);
        let version = match serde_json::from_str::<Header>(line) {
            Err(_) if is_torn => return Ok(true),
            header => header.with_context(place)?.version,
        };
        ensure!(
            version == VERSION,
            "{name}, line {number}: format version {version}, but this release reads version {VERSION}"
        );
        visit(serde_json::from_str(line).with_context(place)?, line)?;
    }
    Ok(false)
}
