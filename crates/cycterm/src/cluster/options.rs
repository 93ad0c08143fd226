//! The user's own options for `sbatch`, as far as `submit` has to know them. Slurm lets variables of
//! the environment override the directives of a script, and options override both.

use std::ffi::OsString;

/// The short options of `sbatch` that take no value, and so may have another joined to them.
const SWITCHES: [char; 7] = ['H', 'I', 'O', 'Q', 's', 'v', 'W'];

/// Something that `sbatch` takes from an option or from a variable.
pub struct Setting {
    short: Option<char>,
    long: &'static str,
    /// The length of the shortest start of `long` that is no start of another option.
    least: usize,
    /// The last of them that is set counts.
    variables: &'static [&'static str],
}

impl Setting {
    const fn new(short: Option<char>, long: &'static str, least: usize, variables: &'static [&'static str]) -> Setting {
        Setting { short, long, least, variables }
    }
}

pub const ARRAY: Setting = Setting::new(Some('a'), "--array", 4, &[]);
pub const CLUSTERS: Setting = Setting::new(Some('M'), "--clusters", 9, &["SBATCH_CLUSTERS", "SLURM_CLUSTERS"]);
pub const ERROR: Setting = Setting::new(Some('e'), "--error", 4, &["SBATCH_ERROR"]);
pub const OUTPUT: Setting = Setting::new(Some('o'), "--output", 4, &["SBATCH_OUTPUT"]);
pub const NAME: Setting = Setting::new(Some('J'), "--job-name", 3, &["SBATCH_JOB_NAME"]);
pub const TIME: Setting = Setting::new(Some('t'), "--time", 6, &["SBATCH_TIMELIMIT"]);
/// Slurm refuses a job that asks for memory in two of these ways.
pub const MEMORY: [Setting; 3] = [
    Setting::new(None, "--mem", 5, &["SBATCH_MEM_PER_NODE"]),
    Setting::new(None, "--mem-per-cpu", 11, &["SBATCH_MEM_PER_CPU"]),
    Setting::new(None, "--mem-per-gpu", 11, &["SBATCH_MEM_PER_GPU"]),
];

/// The variables that are set but are kept from `sbatch`, each with the reason. They were not set
/// with this batch in mind, and would spoil its results.
pub fn withheld_variables() -> impl Iterator<Item = (&'static str, &'static str)> {
    let (shards, cores) = ("the tasks must be the shards that are not done", "a task must have the cores of --jobs");
    [("SBATCH_ARRAY_INX", "", shards), ("SBATCH_CPUS_PER_GPU", "", cores), ("SBATCH_TRES_PER_TASK", "cpu", cores)]
        .into_iter()
        .filter(|(name, part, _)| variable(name).is_some_and(|value| value.contains(part)))
        .map(|(name, _, reason)| (name, reason))
}

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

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

    /// The value that the last option for `setting` gives it.
    pub fn option(&self, setting: &Setting) -> Option<String> {
        let (mut value, mut words) = (None, self.words());
        while let Some(word) = words.next() {
            let letters = word.strip_prefix('-').map(|letters| letters.trim_start_matches(SWITCHES));
            let joined = match letters.and_then(|letters| letters.strip_prefix(setting.short?)) {
                Some(rest) => Some(rest).filter(|rest| !rest.is_empty()),
                None if is_long(word, setting.long, setting.least) => word.split_once('=').map(|(_, value)| value),
                None => continue,
            };
            value = joined.or_else(|| words.next()).map(str::to_owned);
        }
        value
    }

    /// The name and the value of the variable that decides `setting`, if no option does.
    pub fn variable(&self, setting: &Setting) -> Option<(&'static str, String)> {
        let set = setting.variables.iter().rev().find_map(|&name| Some((name, variable(name)?)));
        set.filter(|_| self.option(setting).is_none())
    }

    /// The value that an option or a variable gives to `setting`.
    pub fn value(&self, setting: &Setting) -> Option<String> {
        self.option(setting).or_else(|| Some(self.variable(setting)?.1))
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
