//! The command line. Each flag is defined here and nowhere else.

mod coq;
mod experiments;
mod reading;
mod ring;
mod search;

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use cycterm_core::{Format, Mode, Transformation};
use cycterm_lib::Format as ProofFormat;

pub use coq::Confirming;
pub use experiments::{Batch, Report, Submit, Workload};
pub use reading::Reading;
pub use ring::{Asking, Ring};
pub use search::Search;

/// Proves and disproves termination of cycle rewriting, with checked proofs.
#[derive(Parser)]
#[command(name = "cycterm", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print YES, NO or MAYBE for a problem, and then the proof
    Prove(Prove),
    /// Print YES, NO or MAYBE for whether a ring protocol stabilises at every size, and then the proof
    Ring(Ring),
    /// Check a certificate: exit 0 if valid, 1 if invalid, 3 if it rests on an external prover, 4 if --coq lacks a step
    Check(Check),
    /// Check a stored certificate and show its proof, without a search
    Render(Render),
    /// Turn a cycle problem into a string problem, or the reverse with phi
    Transform(Transform),
    /// Write a problem in another format
    Convert(Convert),
    /// Prove many problems, each in a process of its own, and store a row for each
    Batch(Batch),
    /// Run a batch on a Slurm cluster, as a job array of the shards that are not finished
    Submit(Submit),
    /// Merge and compare files of results; a conflict between them makes the exit code 1
    Report(Report),
    /// Serve the web page on this machine
    Serve(Serve),
    /// Answer as the Termination Competition asks; the script `solver` calls this
    Solver(Solver),
    /// Print the script that completes commands and flags in a shell
    Completions(Completions),
    /// Write the manual pages
    Man(Man),
}

/// A parser that lists its values in the help and in shell completions.
fn one_of<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr + Clone + Send + Sync + 'static,
    T::Err: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

fn modes() -> impl TypedValueParser<Value = Mode> {
    one_of(["cycle", "string"])
}

fn formats() -> impl TypedValueParser<Value = Format> {
    one_of(["srs", "trs", "ari", "xml", "plain"])
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or_else(|| "expected a positive number of seconds".to_owned())
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Source {
    /// The problem's file, or - for standard input
    pub file: Option<PathBuf>,
    /// The rules themselves, such as 'aa -> aba'
    #[arg(short = 'e', long = "rules", value_name = "RULES", allow_hyphen_values = true)]
    pub rules: Option<String>,
}

#[derive(Args)]
pub struct ProofOutput {
    /// The form of the proof
    #[arg(long, default_value = "text", value_parser = one_of::<ProofFormat>(ProofFormat::all().map(ProofFormat::name)))]
    pub format: ProofFormat,
    /// Write the proof to this file in place of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// List every rewrite rule in the proof, where a long list would be summarised
    #[arg(long)]
    pub all_rules: bool,
}

#[derive(Args)]
pub struct Render {
    /// The certificate that `--certificate` wrote
    pub certificate: PathBuf,
    #[command(flatten)]
    pub proof: ProofOutput,
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub search: Search,
    /// Store the proof in this file, for `cycterm check`
    #[arg(long, value_name = "OUT.json")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub proof: ProofOutput,
    /// End standard error with a line of JSON: the answer, techniques, checking time and peak memory
    #[arg(long)]
    pub stats: bool,
    /// Stop when the process that started this one ends
    #[arg(long, hide = true)]
    pub end_with_parent: bool,
}

#[derive(Args)]
pub struct Check {
    /// The file of the problem or protocol, or - for standard input
    pub problem: PathBuf,
    /// The certificate that `--certificate` wrote
    pub certificate: PathBuf,
    #[command(flatten)]
    pub asking: Asking,
    /// What the rules rewrite
    #[arg(long, default_value = "cycle", value_parser = modes())]
    pub mode: Mode,
    #[command(flatten)]
    pub confirming: Confirming,
    /// Write a line of JSON to standard error: Coq's verdict, the time and the peak memory
    #[arg(long, requires = "coq")]
    pub stats: bool,
    /// The seed that `prove` was given, whose proof is about the disguised problem
    #[arg(long, value_name = "SEED")]
    pub disguise: Option<u64>,
    /// Stop when the process that started this one ends
    #[arg(long, hide = true)]
    pub end_with_parent: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.index(2)))]
pub struct Transform {
    /// The transformation
    #[arg(index = 1, value_parser = one_of::<Transformation>(["split", "shift", "rotate", "phi"]))]
    pub transformation: Transformation,
    #[command(flatten)]
    pub source: Source,
    /// Give the relative form, as problems with weak rules always get
    #[arg(long)]
    pub relative: bool,
    /// The format to write
    #[arg(long, default_value = "srs", value_parser = formats())]
    pub to: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    /// The format to write
    #[arg(long, value_parser = formats())]
    pub to: Format,
    /// What the rules rewrite; in string mode, rules for one end of a string get an end marker
    #[arg(long, default_value = "cycle", value_parser = modes())]
    pub mode: Mode,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args, Clone)]
pub struct Serve {
    /// The port to listen on; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    pub port: u16,
    /// The address to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub bind: IpAddr,
    /// A further name by which browsers reach the server
    #[arg(long, value_name = "NAME")]
    pub allow_host: Vec<String>,
    /// The longest time limit that a request may ask for
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_timeout: Duration,
    /// How many searches may run at once
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u16).range(1..))]
    pub max_jobs: u16,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Category {
    /// Termination on strings
    #[value(name = "SRS_Standard")]
    Standard,
    /// Relative termination on strings
    #[value(name = "SRS_Relative")]
    Relative,
    /// Termination on cycles
    #[value(name = "SRS_Cycle")]
    Cycle,
}

#[derive(Args)]
pub struct Solver {
    /// Print the name of the solver
    #[arg(long, exclusive = true)]
    pub name: bool,
    /// The wall-clock time within which the answer must be out
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Duration,
    /// The memory to stay under [default: as for `prove`]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(64..))]
    pub memory: Option<u32>,
    /// The category, which says what the rules rewrite
    #[arg(long, required_unless_present = "name")]
    pub category: Option<Category>,
    /// The problem's file
    #[arg(required_unless_present = "name")]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Completions {
    /// The shell
    pub shell: clap_complete::Shell,
}

#[derive(Args)]
pub struct Man {
    /// The folder for cycterm.1 and a page for each command
    pub folder: PathBuf,
}
