//! Why Coq has not confirmed an answer.

/// A proof has a step that the Coq library lacks.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the Coq library lacks the proof rule `{0}`")]
pub struct Unsupported(pub(crate) &'static str);

/// Why a run of Coq has not confirmed a proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CoqError {
    /// There is no `coqc`, or it does not work.
    #[error(
        "no usable `coqc`: {0}\nInstall Coq 8.16, on Debian with `apt-get install coq`, or see https://rocq-prover.org/install"
    )]
    Unusable(String),
    /// Coq has found the proof wrong.
    #[error("Coq rejects the proof: {0}")]
    Rejected(String),
    /// Coq has not come to a verdict, say for lack of memory.
    #[error("Coq did not finish: {0}")]
    Unfinished(String),
    /// The caller has ended the run.
    #[error("Coq was stopped")]
    Stopped,
    /// The files for Coq could not be written.
    #[error("the files for Coq could not be written: {0}")]
    Files(#[from] std::io::Error),
}
