//! The certificate: a protocol, a question and its proof as versioned JSON.

use cycterm_proof::{CertificateError, Rejection};
use serde::{Deserialize, Serialize};

use crate::tables::Tables;
use crate::{Checker, Defines, Proof, Protocol, ProtocolError, Question, Verified, language};

const KIND: &str = "ring-protocol";
/// Version 2 adds questions, movers, finite and special sizes, and the rules that came with them.
const LATEST_VERSION: u64 = 2;

/// A stored proof with the protocol that it is about. Nothing in it is believed until
/// [`Certificate::check`] has accepted it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    kind: String,
    version: u64,
    answer: String,
    /// After NO, whether all smaller sizes in question are shown to have no fault.
    least: Option<bool>,
    /// The one size in question, if not all are.
    size: Option<usize>,
    tables: Box<Tables>,
    commands: Option<Commands>,
    proof: Proof,
}

/// The text that the tables were made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Commands {
    text: String,
    defines: Defines,
}

#[derive(Deserialize)]
struct Header {
    kind: String,
    version: u64,
}

fn without_mark(json: &[u8]) -> &[u8] {
    json.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(json)
}

/// Whether some JSON is meant as a certificate about a protocol, and not about rewrite rules.
pub fn is_certificate(json: &[u8]) -> bool {
    serde_json::from_slice::<Header>(without_mark(json)).is_ok_and(|header| header.kind == KIND)
}

fn is_least(verified: &Verified) -> Option<bool> {
    verified.proof().failure.as_ref().map(|_| verified.first_open_size().is_none())
}

/// Whether a certificate of version 1 can hold these parts.
fn fit_version_1(tables: &Tables, proof: &Proof) -> bool {
    let is_plain = proof.failure.as_ref().is_none_or(|run| run.together.is_empty());
    tables.fit_version_1() && is_plain && proof.argument.as_ref().is_none_or(|argument| argument.simpler.is_none())
}

/// The protocol as a certificate of version 1 has it: without the sizes that are below its widest window.
fn without_special(protocol: Protocol) -> Protocol {
    protocol.with_special(Vec::new())
}

impl From<&Verified> for Certificate {
    fn from(verified: &Verified) -> Certificate {
        let (protocol, sizes) = (verified.protocol(), verified.sizes());
        let tables = Tables::from(protocol);
        Certificate {
            kind: KIND.to_owned(),
            version: if fit_version_1(&tables, verified.proof()) { 1 } else { LATEST_VERSION },
            answer: verified.answer().to_string(),
            least: is_least(verified),
            size: (sizes.step == 0).then_some(sizes.from),
            tables: tables.into(),
            commands: (protocol.source())
                .map(|source| Commands { text: source.text.clone(), defines: source.defines.clone() }),
            proof: verified.proof().clone(),
        }
    }
}

impl Certificate {
    /// Reads a certificate.
    pub fn from_json(json: &[u8]) -> Result<Certificate, CertificateError> {
        let json = without_mark(json);
        match serde_json::from_slice::<Header>(json).map_err(CertificateError::Malformed)?.version {
            1..=LATEST_VERSION => serde_json::from_slice(json).map_err(CertificateError::Malformed),
            other => Err(CertificateError::UnknownVersion(other)),
        }
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate has no map with keys other than strings")
    }

    /// The one size in question, if not all are.
    pub fn size(&self) -> Option<usize> {
        self.size
    }

    /// The question that it answers.
    pub fn question(&self) -> Question {
        self.tables.question()
    }

    /// Checks that the certificate is about `protocol` and its question, and right. The order of the
    /// tables does not matter. The [sizes](Verified::sizes) that it covers may be fewer than the protocol's.
    pub fn check(self, protocol: &Protocol) -> Result<Verified, Rejection> {
        self.check_until(Some(protocol), &|| false)
    }

    fn require_about(&self, protocol: &Protocol) -> Result<(), Rejection> {
        let (own, asked) = (self.question(), protocol.question);
        require!(own.goal == asked.goal, "the certificate is for another question: its goal is {}", own.goal);
        require!(
            own == asked,
            "the certificate is for another question: it was made with --scheduler {} --fairness {}",
            own.scheduler,
            own.fairness
        );
        let tables = self.tables.clone().sorted();
        let is_same = Tables::from(protocol).sorted() == tables
            || (self.version == 1 && Tables::from(&without_special(protocol.clone())).sorted() == tables);
        let defines = self.commands.iter().flat_map(|commands| &commands.defines);
        let flags: String = defines.map(|(name, value)| format!(" -D {}={value}", name.escape_debug())).collect();
        require!(
            is_same,
            "the certificate is for another protocol{}{flags}",
            if flags.is_empty() { "" } else { "; it was made with" }
        );
        Ok(())
    }

    /// Checks that the certificate is right about the protocol that it states itself.
    pub fn check_own_protocol(self) -> Result<Verified, Rejection> {
        self.check_until(None, &|| false)
    }

    /// Checks it against `protocol`, or else against its own, and asks now and then whether it is `interrupted`.
    pub fn check_until(
        self,
        protocol: Option<&Protocol>,
        interrupted: &dyn Fn() -> bool,
    ) -> Result<Verified, Rejection> {
        protocol.map(|protocol| self.require_about(protocol)).transpose()?;
        let invalid = |error: ProtocolError| Rejection::Invalid(format!("in the certificate's protocol: {error}"));
        require!(self.kind == KIND, "the certificate is not about a protocol");
        require!(
            self.version > 1 || fit_version_1(&self.tables, &self.proof),
            "the certificate has more than its version allows"
        );
        let protocol = match &self.commands {
            Some(Commands { text, defines }) => {
                let protocol = language::compile(text, defines).map_err(invalid)?;
                let protocol = if self.version == 1 { without_special(protocol) } else { protocol };
                let protocol = protocol.with_question(self.question());
                require!(Tables::from(&protocol) == *self.tables, "the tables are not those of the commands");
                protocol
            }
            None => self.tables.protocol().map_err(invalid)?,
        };
        let verified = Checker::new(protocol, self.size).map_err(invalid)?.check(self.proof, interrupted)?;
        require!(self.answer == verified.answer().to_string(), "the stated answer is not the one that is proved");
        require!(self.least == is_least(&verified), "the field `least` does not match the proof");
        Ok(verified)
    }
}
