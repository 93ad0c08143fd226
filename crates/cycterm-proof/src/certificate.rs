//! The certificate: a problem and its proof as versioned JSON.

use std::sync::Arc;

use cycterm_core::{Alphabet, MAX_NAME_BYTES, Mode, Problem, Rule};
use serde::{Deserialize, Serialize};

use crate::checker::require_known_symbols;
use crate::language::Proof;
use crate::meter::require;
use crate::{Meter, Rejection, VERSION_1_RULES, Verified};

/// Each version differs from the one before in having more proof rules. Version 2 also adds remarks
/// on the input.
const LATEST_VERSION: u64 = 3;

#[rustfmt::skip]
const NEW_IN_VERSION_2: &[&str] = &[
    "signed-matrices", "generalisation", "inversion", "padding", "capped-match-bounds", "idle-rules", "created-pairs",
    "pivot", "pattern",
];

/// The first version that can hold `proof`, so that older releases read all that they can.
fn least_version(proof: &Proof) -> u64 {
    let closed = [(1, VERSION_1_RULES), (2, NEW_IN_VERSION_2)];
    let version = |rule| closed.iter().find(|(_, rules)| rules.contains(&rule)).map_or(LATEST_VERSION, |known| known.0);
    proof.rules_used().into_iter().map(version).max().unwrap_or(1)
}

/// A stored proof with the problem that it is about. Nothing in it is believed until
/// [`Certificate::check`] has accepted it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    version: u64,
    answer: String,
    /// Whether the proof rests on the word of an external prover.
    unchecked: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    mode: Mode,
    symbols: Vec<String>,
    rules: Vec<Rule>,
    proof: Proof,
}

/// Why some text is not a certificate.
#[derive(Debug, thiserror::Error)]
pub enum CertificateError {
    /// It is not JSON of the right shape.
    #[error("not a certificate: {0}")]
    Malformed(serde_json::Error),
    /// It is of a format version that this release does not know.
    #[error("the certificate has format version {0}, and this release reads versions 1 to {LATEST_VERSION}")]
    UnknownVersion(u64),
}

impl From<&Verified> for Certificate {
    fn from(verified: &Verified) -> Certificate {
        let problem = verified.problem();
        Certificate {
            version: least_version(verified.full_proof()),
            answer: verified.answer().to_string(),
            unchecked: verified.external_prover().is_some(),
            warnings: Vec::new(),
            notes: Vec::new(),
            mode: problem.mode,
            symbols: problem.alphabet.names().to_vec(),
            rules: problem.rules.clone(),
            proof: verified.full_proof().clone(),
        }
    }
}

impl Certificate {
    /// Reads a certificate.
    pub fn from_json(json: &[u8]) -> Result<Certificate, CertificateError> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
        }
        let json = json.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(json);
        match serde_json::from_slice::<Header>(json).map_err(CertificateError::Malformed)?.version {
            1..=LATEST_VERSION => serde_json::from_slice(json).map_err(CertificateError::Malformed),
            other => Err(CertificateError::UnknownVersion(other)),
        }
    }

    /// The certificate with the warnings and notes from reading its problem, which no check looks at.
    pub fn with_remarks(self, warnings: Vec<String>, notes: Vec<String>) -> Certificate {
        let version = if warnings.is_empty() && notes.is_empty() { self.version } else { self.version.max(2) };
        Certificate { version, warnings, notes, ..self }
    }

    /// The places where the input may not have said what its author meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the symbols mean that the input did not have.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate has no map with keys other than strings")
    }

    /// Checks that the certificate settles `problem`. The order of the rules does not matter.
    pub fn check(self, problem: &Problem) -> Result<Verified, Rejection> {
        self.check_until(Some(problem), &|| false)
    }

    fn stated_problem(&self) -> Result<Problem, Rejection> {
        let mut alphabet = Alphabet::default();
        for name in &self.symbols {
            require!(name.len() <= MAX_NAME_BYTES, "the name of a symbol has over {MAX_NAME_BYTES} bytes");
            alphabet.intern(name);
        }
        require!(alphabet.len() == self.symbols.len(), "two symbols have the same name");
        let problem = Problem { alphabet: Arc::new(alphabet), rules: self.rules.clone(), mode: self.mode };
        require_known_symbols(&problem)?;
        Ok(problem)
    }

    /// Checks that the certificate settles the problem that it states itself.
    pub fn check_own_problem(self) -> Result<Verified, Rejection> {
        self.check_until(None, &|| false)
    }

    /// Checks it against `problem`, or else against its own, and asks now and then whether it is `interrupted`.
    pub fn check_until(self, problem: Option<&Problem>, interrupted: &dyn Fn() -> bool) -> Result<Verified, Rejection> {
        if let Some(problem) = problem {
            let (own, asked) = (self.mode, problem.mode);
            require!(own == asked, "the certificate is for {own} mode, not for {asked} mode");
            require!(self.stated_problem()?.has_same_rules(problem), "the certificate is for other rules");
        }
        require!(self.version >= least_version(&self.proof), "the proof has a rule that its format version lacks");
        let verified = Verified::new(&self.stated_problem()?, self.proof, &mut Meter::new(Meter::LIMIT, interrupted))?;
        require!(self.answer == verified.answer().to_string(), "the stated answer is not the one that is proved");
        require!(
            self.unchecked == verified.external_prover().is_some(),
            "the field `unchecked` does not match the proof"
        );
        Ok(verified)
    }
}
