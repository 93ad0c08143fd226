//! The flags for ring protocols.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Args;
use cycterm_lib::ring::{Fairness, Scheduler, Settings};
use cycterm_lib::{Host, Options};

use super::{ProofOutput, one_of, seconds};

#[derive(Args, Clone)]
pub struct Assumptions {
    /// Who moves in a step of a protocol: one enabled process, any of them, or all [default: the text's, or central]
    #[arg(long, value_parser = one_of::<Scheduler>(Scheduler::ALL.iter().map(|value| value.name())))]
    scheduler: Option<Scheduler>,
    /// Which runs of a protocol count: all, those that starve no process, or almost all random ones [default: the text's, or none]
    #[arg(long, value_parser = one_of::<Fairness>(Fairness::ALL.iter().map(|value| value.name())))]
    fairness: Option<Fairness>,
}

impl Assumptions {
    /// The flags that say the same.
    pub fn flags(&self) -> impl Iterator<Item = String> {
        let scheduler = self.scheduler.map(|scheduler| format!("--scheduler={scheduler}"));
        scheduler.into_iter().chain(self.fairness.map(|fairness| format!("--fairness={fairness}")))
    }
}

/// What is asked about a protocol, beyond what its text says.
#[derive(Args)]
pub struct Asking {
    #[command(flatten)]
    assumptions: Assumptions,
    /// Give a constant of a protocol another value
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = definition)]
    definitions: Vec<(String, i64)>,
}

fn definition(text: &str) -> Result<(String, i64), &'static str> {
    let parsed =
        text.split_once('=').and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    parsed.ok_or("expected a name and a whole number, such as K=5")
}

impl Asking {
    /// Fails if one of these flags has been given for rules.
    pub fn require_none(&self) -> Result<()> {
        ensure!(self.definitions.is_empty(), "-D is only for ring protocols");
        ensure!(self.assumptions.flags().next().is_none(), "--scheduler and --fairness are only for ring protocols");
        Ok(())
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        (settings.scheduler, settings.fairness) = (self.assumptions.scheduler, self.assumptions.fairness);
        for (name, value) in &self.definitions {
            ensure!(
                settings.defines.insert(name.clone(), *value).is_none_or(|other| other == *value),
                "-D gives {name} two values"
            );
        }
        Ok(settings)
    }
}

#[derive(Args)]
pub struct Ring {
    /// The protocol's file, as guarded commands or as tables in JSON, or - for standard input
    #[arg(required_unless_present = "text")]
    pub file: Option<PathBuf>,
    /// The protocol itself
    #[arg(short = 'e', long, value_name = "PROTOCOL", conflicts_with = "file")]
    pub text: Option<String>,
    /// Decide only this size, and give the most moves to a legitimate ring
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    #[command(flatten)]
    pub asking: Asking,
    /// The limit on wall-clock time
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Duration,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The memory to stay under; a technique that would pass it gives up. It is lowered to fit the system's limits
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(64..))]
    memory: u32,
    /// Use only the proof rules that Coq can confirm; for protocols, all of them
    #[arg(long = "certified", id = "certified")]
    _certified: bool,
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

impl Ring {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.jobs = self.jobs;
        options.host = Host::Terminal;
        options.memory = (self.memory as usize).saturating_mul(1 << 20);
        options
    }
}
