//! Stored proofs of either kind.

use cycterm_core::ReadOptions;
use cycterm_search::Control;

use crate::{Error, Outcome, Rules, ring, rules};

/// A stored proof. Nothing in it is believed until a check has accepted it.
#[derive(Clone, Debug)]
pub struct Certificate {
    kind: Kind,
    trusts_external_prover: bool,
}

#[derive(Clone, Debug)]
enum Kind {
    Rules(Box<cycterm_proof::Certificate>),
    Ring(Box<cycterm_protocol::Certificate>),
}

const ABOUT_RING: &str = "the certificate is about a ring protocol, not about rules";
const ABOUT_RULES: &str = "the certificate is about rules, not about a ring protocol";

impl Certificate {
    /// Reads a certificate of any released version. The answer may stand before it, as the command prints it.
    pub fn read(json: impl AsRef<[u8]>) -> Result<Certificate, Error> {
        let json = json.as_ref();
        let json = [&b"YES"[..], b"NO"].iter().find_map(|answer| json.strip_prefix(*answer)).unwrap_or(json);
        let kind = if cycterm_protocol::is_certificate(json) {
            Kind::Ring(cycterm_protocol::Certificate::from_json(json)?.into())
        } else {
            Kind::Rules(cycterm_proof::Certificate::from_json(json)?.into())
        };
        Ok(Certificate { kind, trusts_external_prover: false })
    }

    /// Lets a check accept a step that rests on the word of an external prover, which anyone can forge.
    /// See [`Outcome::external_prover`].
    #[must_use]
    pub fn trusting_external_prover(self) -> Certificate {
        Certificate { trusts_external_prover: true, ..self }
    }

    /// Whether it is for [`ring::check`], and not for [`check`](crate::check).
    pub fn is_about_ring(&self) -> bool {
        matches!(self.kind, Kind::Ring(_))
    }

    /// The one size that a certificate about a protocol is for, if it is not for all.
    pub fn ring_size(&self) -> Option<usize> {
        let Kind::Ring(certificate) = &self.kind else { return None };
        certificate.size()
    }

    /// Rejects the certificate if `text` plainly holds the other kind of question.
    #[doc(hidden)]
    pub fn require_kind_of(&self, text: &[u8], options: &ReadOptions) -> Result<(), Error> {
        match self.kind {
            Kind::Ring(_) if Rules::are_in(text) => Err(Error::invalid(ABOUT_RING)),
            Kind::Rules(_) if rules::is_refused_as_protocol(text, options) => Err(Error::invalid(ABOUT_RULES)),
            _ => Ok(()),
        }
    }

    /// Checks it against the rules or the protocol that it states itself, which the proof then shows.
    pub fn check_alone(self, control: &Control) -> Result<Outcome, Error> {
        match self.kind {
            Kind::Rules(_) => self.check_rules(None, control),
            Kind::Ring(certificate) => ring::check_stored(None, *certificate, control),
        }
    }

    pub(crate) fn check_rules(self, rules: Option<&Rules>, control: &Control) -> Result<Outcome, Error> {
        let Kind::Rules(certificate) = self.kind else { return Err(Error::invalid(ABOUT_RING)) };
        let outcome = rules::check_stored(rules, *certificate, control)?;
        match outcome.external_prover().filter(|_| !self.trusts_external_prover) {
            Some(command) => {
                Err(Error::invalid(format!("the proof rests on the word of the external prover {command:?}")))
            }
            None => Ok(outcome),
        }
    }

    pub(crate) fn about_ring(self) -> Result<cycterm_protocol::Certificate, Error> {
        let Kind::Ring(certificate) = self.kind else { return Err(Error::invalid(ABOUT_RULES)) };
        Ok(*certificate)
    }
}
