//! Why Coq has not confirmed an answer.

/// A proof has a step that the Coq library lacks.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the Coq library lacks the proof rule `{0}`")]
pub struct Unsupported(pub(crate) &'static str);

/// Why a run of Coq has not confirmed a proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CoqError {
    /// There is no Coq, or it does not work.
    #[error(
        "no usable Coq: {0}\nInstall Coq or Rocq with its standard library, on Debian with \
         `apt-get install coq libcoq-stdlib`, or see https://rocq-prover.org/install"
    )]
    Unusable(String),
    /// Coq has found the proof wrong.
    #[error("Coq rejects the proof: {0}")]
    Rejected(String),
    /// Coq has not come to a verdict, say for lack of memory.
    #[error("Coq did not finish: {0}")]
    Unfinished(String),
    /// Coq accepts the proof, but from more than the stated axioms. No proof adds one, so the fault is in the library.
    #[error("Coq's proof assumes more than the stated axioms: {0}")]
    Assumes(String),
    /// The caller has ended the run.
    #[error("Coq was stopped")]
    Stopped,
    /// The files for Coq could not be written.
    #[error("the files for Coq could not be written: {0}")]
    Files(#[from] std::io::Error),
}
