//! What has been found about a protocol, in each of its forms.

use cycterm_coq::{Script, Unsupported};
use cycterm_explain::document::Document;
use cycterm_explain::protocol;
use cycterm_protocol::{Certificate, Fault, Sizes, Verified};
use cycterm_ring::Outcome::{Open, Settled};
use serde_json::json;

use crate::outcome::Finding;
use crate::{Answer, Error, Outcome};

#[derive(Debug)]
pub struct AboutRing {
    pub outcome: cycterm_ring::Outcome,
    /// The sizes in question.
    pub sizes: Sizes,
}

impl AboutRing {
    fn verified(&self) -> Option<&Verified> {
        let Settled(verified) = &self.outcome else { return None };
        Some(verified)
    }

    fn fault(&self) -> Option<(usize, Fault)> {
        self.verified()?.proof().failure.as_ref().map(|run| (run.size(), run.fault))
    }
}

impl Finding for AboutRing {
    fn answer(&self) -> Answer {
        self.verified().map_or(Answer::Maybe, |verified| verified.answer().into())
    }

    fn claim(&self) -> String {
        let Some(verified) = self.verified() else { return Answer::Maybe.to_string() };
        match self.fault() {
            Some((size, fault)) => {
                let doubt = if verified.first_open_size().is_some() { " (perhaps not the least size)" } else { "" };
                format!("NO, fails at size {size}: {fault}{doubt}")
            }
            None if self.sizes.step == 0 => format!("YES at size {} only", self.sizes),
            None => "YES at every allowed size".to_owned(),
        }
    }

    /// The theorem names the size of a fault, but not its kind.
    fn coq_claim(&self) -> String {
        self.fault().map_or_else(|| self.claim(), |(size, _)| format!("NO, fails at size {size}"))
    }

    fn headline(&self) -> Vec<String> {
        self.verified().map(protocol::headline).unwrap_or_default()
    }

    fn document(&self) -> Result<Document, Error> {
        Ok(match &self.outcome {
            Settled(verified) => protocol::proof(verified),
            Open { only_livelock, clean_up_to, attempts } => {
                let attempts = attempts.iter().map(|(technique, stop)| (technique.clone(), stop.to_string()));
                protocol::open(self.sizes, *only_livelock, *clean_up_to, attempts)
            }
        })
    }

    fn json(&self) -> String {
        match &self.outcome {
            Settled(verified) => Certificate::from(&**verified).to_json(),
            Open { only_livelock, clean_up_to, attempts } => {
                let tried =
                    attempts.iter().map(|(technique, stop)| json!({"technique": technique, "stop": stop.to_string()}));
                let tried: Vec<_> = tried.collect();
                json!({"answer": "MAYBE", "no_escape_or_deadlock": only_livelock, "no_fault_up_to": clean_up_to, "tried": tried}).to_string()
            }
        }
    }

    fn coq_script(&self) -> Option<Result<Script, Unsupported>> {
        self.verified().map(Script::for_protocol)
    }
}

impl Outcome {
    /// After YES or NO about a protocol, the proof as data.
    pub fn ring_verified(&self) -> Option<&Verified> {
        self.finding::<AboutRing>()?.verified()
    }

    /// After NO about a protocol, the size of the ring that fails, and how it fails.
    pub fn ring_fault(&self) -> Option<(usize, Fault)> {
        self.finding::<AboutRing>()?.fault()
    }
}
