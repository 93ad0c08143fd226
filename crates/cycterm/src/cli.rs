//! The command line. Each flag is defined here and nowhere else.

use std::net::IpAddr;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{anyhow, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use cycterm_core::{Format, Mode, Transformation};
use cycterm_search::{Backend, Encoding, Options, Strategy};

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
    /// Check a certificate: exit 0 if valid, 1 if invalid, 3 if it rests on an external prover
    Check(Check),
    /// Check a stored certificate and show its proof, without a search
    Render(Render),
    /// Turn a cycle problem into a string problem, or the reverse with phi
    Transform(Transform),
    /// Write a problem in another format
    Convert(Convert),
    /// Prove many problems, each in a process of its own, and store a row for each
    Batch(Batch),
    /// Compare files of results; a conflict between them makes the exit code 1
    Report(Report),
    /// Serve the web page on this machine
    Serve(Serve),
}

/// A parser that lists its values in the help and in shell completions.
fn one_of<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = String> + Clone + Send + Sync + 'static,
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Numbers {
    Unary,
    Binary,
}

/// The options of a search.
#[derive(Args, Clone)]
pub struct Search {
    /// What the rules rewrite
    #[arg(long, default_value = "cycle", value_parser = modes())]
    pub mode: Mode,
    /// The limit on wall-clock time
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Duration,
    /// How many cores one problem uses [default: all]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The memory to stay under; a technique that would pass it gives up
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(64..))]
    pub memory: u32,
    /// Use only these techniques
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = one_of::<Strategy>(Strategy::all().map(Strategy::name)))]
    pub strategy: Vec<Strategy>,
    /// An external prover of string termination, with {} for the file; its answers are unchecked
    #[arg(long, value_name = "COMMAND")]
    pub backend: Option<String>,
    /// The format of the file that the external prover gets
    #[arg(long, value_name = "FORMAT", default_value = "srs", value_parser = formats())]
    pub backend_format: Format,
    /// Encode all matrix entries like this, to compare the encodings
    #[arg(long)]
    pub encoding: Option<Numbers>,
    /// Rename the symbols, shuffle the rules and, for an odd seed, mirror them; the proof is about the result
    #[arg(long, value_name = "SEED")]
    pub disguise: Option<u64>,
}

pub fn require_applicable(strategies: &[Strategy], mode: Mode) -> anyhow::Result<()> {
    match strategies.iter().find(|strategy| !strategy.applies_to(mode)) {
        Some(strategy) => bail!("the strategy `{strategy}` cannot be used in {mode} mode"),
        None => Ok(()),
    }
}

impl Search {
    pub fn options(&self) -> anyhow::Result<Options> {
        require_applicable(&self.strategy, self.mode)?;
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.jobs = self.jobs.unwrap_or(options.jobs);
        options.memory = (self.memory as usize).saturating_mul(1 << 20);
        options.strategies.clone_from(&self.strategy);
        let backend = self.backend.as_ref().map(|command| Backend::new(command, self.backend_format));
        options.backend = backend.transpose().map_err(|cause| anyhow!(cause))?;
        options.encoding =
            self.encoding.map(|numbers| if numbers == Numbers::Unary { Encoding::Unary } else { Encoding::Binary });
        Ok(options)
    }

    /// The flags that say the same, but for the time limit.
    pub fn flags(&self) -> Vec<String> {
        let strategies: Vec<_> = self.strategy.iter().map(|strategy| strategy.name()).collect();
        let flags = [
            Some(format!("--mode={}", self.mode)),
            self.jobs.map(|jobs| format!("--jobs={jobs}")),
            Some(format!("--memory={}", self.memory)),
            (!strategies.is_empty()).then(|| format!("--strategy={}", strategies.join(","))),
            self.backend.as_ref().map(|command| format!("--backend={command}")),
            self.backend.as_ref().map(|_| format!("--backend-format={}", self.backend_format)),
            self.encoding.and_then(|numbers| Some(format!("--encoding={}", numbers.to_possible_value()?.get_name()))),
            self.disguise.map(|seed| format!("--disguise={seed}")),
        ];
        flags.into_iter().flatten().collect()
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ProofFormat {
    Text,
    Json,
    Html,
    Latex,
}

#[derive(Args)]
pub struct ProofOutput {
    /// The form of the proof
    #[arg(long, value_enum, default_value = "text")]
    pub format: ProofFormat,
    /// Write the proof to this file in place of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Render {
    /// The certificate that `cycterm prove --certificate` wrote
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
}

#[derive(Args)]
pub struct Check {
    /// The problem's file, or - for standard input
    pub problem: PathBuf,
    /// The certificate that `cycterm prove --certificate` wrote
    pub certificate: PathBuf,
    /// What the rules rewrite
    #[arg(long, default_value = "cycle", value_parser = modes())]
    pub mode: Mode,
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
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    /// The format to write
    #[arg(long, value_parser = formats())]
    pub to: Format,
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

fn shard(text: &str) -> Result<Shard, String> {
    let parsed = text
        .split_once('/')
        .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
    parsed
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or_else(|| "expected I/N with I from 1 to N".to_owned())
}

#[derive(Args)]
pub struct Batch {
    /// Problems, folders, or .txt lists of paths relative to the list
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// The file of results; problems that it has a row for are skipped
    #[arg(long, value_name = "RESULTS.jsonl")]
    pub out: PathBuf,
    #[command(flatten)]
    pub search: Search,
    /// Take only every Nth problem, starting with the Ith
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Run the MAYBEs that had less time than --timeout again
    #[arg(long)]
    pub retry: bool,
    /// Keep each certificate in this folder
    #[arg(long, value_name = "FOLDER")]
    pub certificates: Option<PathBuf>,
    /// A table of known answers; a conflict with it makes the exit code 1
    #[arg(long, value_name = "KNOWN.tsv")]
    pub known: Option<PathBuf>,
}

#[derive(Args)]
pub struct Report {
    /// Files that `cycterm batch` wrote
    #[arg(value_name = "RESULTS.jsonl", required = true)]
    pub results: Vec<PathBuf>,
    /// Also write the report, with a cactus plot, as a web page
    #[arg(long, value_name = "OUT.html")]
    pub html: Option<PathBuf>,
    /// Also write the cactus plot alone
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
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
