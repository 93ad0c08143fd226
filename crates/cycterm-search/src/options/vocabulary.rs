//! Which proof rules a search may use.

use cycterm_proof::VERSION_1_RULES;

/// A set of proof rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vocabulary {
    /// The rules of certificate format 1, which [`Verified::proof`](cycterm_proof::Verified::proof)
    /// can give. This is the default, so that programs which match on that proof see all of it.
    #[default]
    Version1,
    /// All rules of this release. This settles the most, and the command line uses it.
    All,
    /// The rules with these names, as [`Proof::rules_used`](cycterm_proof::language::Proof::rules_used)
    /// gives them. `restrict` and `mirror` should be among them.
    Only(Vec<&'static str>),
}

impl Vocabulary {
    pub(crate) fn has_all(&self, rules: &[&str]) -> bool {
        match self {
            Vocabulary::Version1 => rules.iter().all(|rule| VERSION_1_RULES.contains(rule)),
            Vocabulary::All => true,
            Vocabulary::Only(names) => rules.iter().all(|rule| names.contains(rule)),
        }
    }
}
