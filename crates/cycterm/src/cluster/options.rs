//! The user's own options for `sbatch`, as far as `submit` has to know them.

use std::ffi::OsString;

/// The short options of `sbatch` that take no value, and so may have another joined to them.
const SWITCHES: [char; 7] = ['H', 'I', 'O', 'Q', 's', 'v', 'W'];

pub struct Options<'a>(pub &'a [OsString]);

/// Whether `word` is the long option `name`, which Slurm lets one cut down to `least` characters.
fn is_long(word: &str, name: &str, least: usize) -> bool {
    let own = word.split('=').next().unwrap_or(word);
    own.len() >= least && name.starts_with(own)
}

impl Options<'_> {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|word| word.to_str().unwrap_or_default())
    }

    /// Whether they, or the environment, ask for memory. Slurm refuses two kinds of such a request.
    pub fn ask_for_memory(&self) -> bool {
        let variables = ["SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU", "SBATCH_MEM_PER_NODE"];
        self.words().any(|word| is_long(word, "--mem", 5) || word.starts_with("--mem-per-"))
            || variables.iter().any(|name| std::env::var_os(name).is_some())
    }

    /// The clusters that they, or the environment, send the job to.
    pub fn clusters(&self) -> Option<String> {
        let mut clusters = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].iter().find_map(|name| std::env::var(name).ok());
        let mut words = self.words();
        while let Some(word) = words.next() {
            let joined = match word.strip_prefix("-M") {
                Some(rest) => Some(rest).filter(|rest| !rest.is_empty()),
                None if is_long(word, "--clusters", 9) => word.split_once('=').map(|(_, value)| value),
                None => continue,
            };
            clusters = joined.or_else(|| words.next()).map(str::to_owned);
        }
        clusters
    }

    /// The options without `--quiet`, which would keep the job's number from us.
    pub fn without_quiet(&self) -> impl Iterator<Item = OsString> {
        self.0.iter().zip(self.words()).filter_map(|(original, word)| {
            let Some(letters) = word.strip_prefix('-') else { return Some(original.clone()) };
            let rest = letters.trim_start_matches(SWITCHES);
            let kept = letters[..letters.len() - rest.len()].replace('Q', "") + rest;
            (!kept.is_empty() && !is_long(word, "--quiet", 4)).then(|| format!("-{kept}").into())
        })
    }
}
