//! The certificate: a protocol, a question and its proof as versioned JSON.

use cycterm_proof::{CertificateError, Rejection};
use serde::{Deserialize, Serialize};

use crate::tables::Tables;
use crate::{Checker, Defines, Proof, Protocol, ProtocolError, Verified, language};

const KIND: &str = "ring-protocol";
const VERSION: u64 = 1;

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
    tables: Tables,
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

impl From<&Verified> for Certificate {
    fn from(verified: &Verified) -> Certificate {
        let (protocol, sizes) = (verified.protocol(), verified.sizes());
        Certificate {
            kind: KIND.to_owned(),
            version: VERSION,
            answer: verified.answer().to_string(),
            least: is_least(verified),
            size: (sizes.step == 0).then_some(sizes.from),
            tables: protocol.into(),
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
            VERSION => serde_json::from_slice(json).map_err(CertificateError::Malformed),
            other => Err(CertificateError::UnknownVersion(other)),
        }
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate has no map with keys other than strings")
    }

    /// Checks that the certificate is about `protocol`, and right. The order of the tables does not matter.
    pub fn check(self, protocol: &Protocol) -> Result<Verified, Rejection> {
        self.check_until(Some(protocol), &|| false)
    }

    fn require_about(&self, protocol: &Protocol) -> Result<(), Rejection> {
        let defines = self.commands.iter().flat_map(|commands| &commands.defines);
        let flags: String = defines.map(|(name, value)| format!(" -D {}={value}", name.escape_debug())).collect();
        require!(
            self.tables.clone().sorted() == Tables::from(protocol).sorted(),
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
        let protocol = match &self.commands {
            Some(Commands { text, defines }) => {
                let protocol = language::compile(text, defines).map_err(invalid)?;
                require!(Tables::from(&protocol) == self.tables, "the tables are not those of the commands");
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
