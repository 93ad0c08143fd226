//! Why a call has no result.

use cycterm_coq::Unsupported;
use cycterm_core::ReadError;
use cycterm_proof::{CertificateError, Rejection};
use cycterm_protocol::ProtocolError;

/// Why a call has no result. MAYBE is a result, and no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a system of rules.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The text was given as rules, but is a ring protocol.
    #[error("this is a ring protocol, not a system of rules")]
    IsProtocol,
    /// The pairs of words are not a system of rules.
    #[error("{0}")]
    Pairs(String),
    /// The text is not a protocol, or the question does not fit it.
    #[error(transparent)]
    Protocol(#[from] ProtocolError),
    /// The options do not fit each other, or the problem.
    #[error("{0}")]
    Options(String),
    /// The text is not a certificate.
    #[error(transparent)]
    Certificate(#[from] CertificateError),
    /// The checker does not accept the certificate.
    #[error(transparent)]
    Rejected(Rejection),
    /// The proof has a step that the Coq library lacks. [`Options::certified`](crate::Options::certified) avoids that.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// A file for Coq was asked for after MAYBE.
    #[error("the answer is MAYBE, so there is no proof for Coq")]
    NoProof,
    /// The [`Control`](crate::Control) has ended the call.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn invalid(reason: impl Into<String>) -> Error {
        Error::Rejected(Rejection::Invalid(reason.into()))
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Error {
        if rejection == Rejection::Interrupted { Error::Interrupted } else { Error::Rejected(rejection) }
    }
}
