//! The flags of a search, which several commands share.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::anyhow;
use clap::{Args, ValueEnum};
use cycterm_core::{Format, Mode};
use cycterm_lib::{Backend, Encoding, Host, Options, Strategy};

use super::{Reading, formats, modes, one_of, seconds};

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
    /// The memory to stay under; a technique that would pass it gives up. It is lowered to fit the system's limits
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(64..))]
    pub memory: u32,
    /// Use only these techniques
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = one_of::<Strategy>(Strategy::all().map(Strategy::name)))]
    pub strategy: Vec<Strategy>,
    /// Use only the proof rules that Coq can confirm
    #[arg(long, conflicts_with = "backend")]
    pub certified: bool,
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
    #[command(flatten)]
    pub reading: Reading,
}

impl Search {
    pub fn options(&self) -> anyhow::Result<Options> {
        let mut options = Options::default();
        options.host = Host::Terminal;
        options.certified = self.certified;
        options.timeout = self.timeout;
        options.jobs = self.jobs;
        options.memory = (self.memory as usize).saturating_mul(1 << 20);
        options.strategies.clone_from(&self.strategy);
        let backend = self.backend.as_ref().map(|command| Backend::new(command, self.backend_format));
        options.backend = backend.transpose().map_err(|cause| anyhow!(cause))?;
        options.encoding =
            self.encoding.map(|numbers| if numbers == Numbers::Unary { Encoding::Unary } else { Encoding::Binary });
        options.validate(self.mode)?;
        Ok(options)
    }

    /// The flags for cores and memory, which `ring` takes too.
    pub fn limit_flags(&self) -> impl Iterator<Item = String> {
        self.jobs.map(|jobs| format!("--jobs={jobs}")).into_iter().chain([format!("--memory={}", self.memory)])
    }

    /// A flag that would make a row about a ring protocol say what is not so.
    pub fn flag_for_rules_only(&self) -> Option<&'static str> {
        let flags = [
            (self.mode == Mode::String, "--mode string"),
            (!self.strategy.is_empty(), "--strategy"),
            (self.disguise.is_some(), "--disguise"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }

    /// The flags that say the same, but for the time limit.
    pub fn flags(&self) -> Vec<String> {
        let strategies: Vec<_> = self.strategy.iter().map(|strategy| strategy.name()).collect();
        let flags = [
            Some(format!("--mode={}", self.mode)),
            self.jobs.map(|jobs| format!("--jobs={jobs}")),
            Some(format!("--memory={}", self.memory)),
            (!strategies.is_empty()).then(|| format!("--strategy={}", strategies.join(","))),
            self.certified.then(|| "--certified".to_owned()),
            self.backend.as_ref().map(|command| format!("--backend={command}")),
            self.backend.as_ref().map(|_| format!("--backend-format={}", self.backend_format)),
            self.encoding.and_then(|numbers| Some(format!("--encoding={}", numbers.to_possible_value()?.get_name()))),
            self.disguise.map(|seed| format!("--disguise={seed}")),
        ];
        flags.into_iter().flatten().chain(self.reading.flags()).collect()
    }
}
