//! The flags that have Coq confirm proofs.

use std::time::Duration;

use clap::Args;

use super::seconds;

/// A batch must end, so there each proof has a limit.
const LIMIT_IN_BATCH: Duration = Duration::from_secs(300);

#[derive(Args, Clone)]
pub struct Confirming {
    /// Have Coq confirm the proof; this needs Coq or Rocq
    #[arg(long)]
    pub coq: bool,
    /// The time that Coq has for one proof [default: none for `check`, 300 in a batch]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "coq")]
    pub coq_timeout: Option<Duration>,
}

impl Confirming {
    /// The time that Coq has for each proof of a batch, if it is to see them.
    pub fn limit_in_batch(&self) -> Option<Duration> {
        self.coq.then(|| self.coq_timeout.unwrap_or(LIMIT_IN_BATCH))
    }

    /// The flags that say the same as those of a batch.
    pub fn flags(&self) -> Vec<String> {
        let flags = |limit: Duration| vec!["--coq".to_owned(), format!("--coq-timeout={}", limit.as_secs_f64())];
        self.limit_in_batch().map(flags).unwrap_or_default()
    }
}
