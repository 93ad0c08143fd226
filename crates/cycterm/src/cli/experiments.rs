//! The flags of the commands that work on many problems.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::ring::Assumptions;
use super::{Confirming, Search, seconds};
use crate::shard::Shard;

/// What a batch is to do, wherever it runs.
#[derive(Args, Clone)]
pub struct Workload {
    /// Problems, protocols, folders, or .txt lists of paths relative to the list
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// The folder that the paths in lists start from [default: that of the list]
    #[arg(long, value_name = "FOLDER")]
    pub root: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub assumptions: Assumptions,
    /// Run the MAYBEs that had less time than --timeout again
    #[arg(long)]
    pub retry: bool,
    /// Run the ERRORs again, and with --coq the kept proofs that are not confirmed, once their cause is mended
    #[arg(long)]
    pub retry_errors: bool,
    /// Keep each certificate in this folder, which should serve one run only
    #[arg(long, value_name = "FOLDER")]
    pub certificates: Option<PathBuf>,
    #[command(flatten)]
    pub confirming: Confirming,
}

impl Workload {
    /// The flags that all rows of one file share.
    pub fn flags(&self) -> Vec<String> {
        self.search.flags().into_iter().chain(self.assumptions.flags()).collect()
    }
}

#[derive(Args)]
pub struct Batch {
    /// The file of results; problems that it has a row for are skipped
    #[arg(long, value_name = "RESULTS.jsonl")]
    pub out: PathBuf,
    #[command(flatten)]
    pub work: Workload,
    /// Take only every Nth problem, starting with the Ith
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// A table of known answers; a conflict with it makes the exit code 1
    #[arg(long, value_name = "KNOWN.tsv")]
    pub known: Option<PathBuf>,
}

#[derive(Args)]
#[command(mut_arg("jobs", |jobs| jobs.help("How many cores each task asks for and uses [default: 1]")))]
pub struct Submit {
    /// The folder for the results and logs of the shards; all nodes must see it
    #[arg(long, value_name = "FOLDER")]
    pub out: PathBuf,
    /// How many shards, and so tasks, the batch has
    #[arg(long, value_name = "N")]
    pub shards: NonZeroUsize,
    /// Run at most this many tasks at the same time
    #[arg(long, value_name = "N")]
    pub at_once: Option<NonZeroUsize>,
    /// Print the job's script and submit nothing
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub work: Workload,
    /// Further options for sbatch, such as --partition=short; they override those of the script
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    pub sbatch: Vec<OsString>,
}

#[derive(Args)]
pub struct Report {
    /// Files that `cycterm batch` wrote, or folders of them; gains and losses are against the first
    #[arg(value_name = "RESULTS.jsonl", required = true)]
    pub results: Vec<PathBuf>,
    /// Count an answer that took longer than this as MAYBE
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub within: Option<Duration>,
    /// Drop this folder from the front of the problems' names, so that runs from other places match
    #[arg(long, value_name = "FOLDER")]
    pub strip: Vec<PathBuf>,
    /// Also write a web page with a cactus plot and all answers, and the kept proofs to OUT-proofs/
    #[arg(long, value_name = "OUT.html")]
    pub html: Option<PathBuf>,
    /// Also write the tables as a LaTeX document
    #[arg(long, value_name = "OUT.tex")]
    pub latex: Option<PathBuf>,
    /// Also write the counts by run and family as CSV
    #[arg(long, value_name = "OUT.csv")]
    pub csv: Option<PathBuf>,
    /// Also write CSV with a line for each problem and run
    #[arg(long, value_name = "OUT.csv")]
    pub problems_csv: Option<PathBuf>,
    /// Also write the cactus plot alone
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
}
