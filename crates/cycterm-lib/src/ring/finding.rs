//! What has been found about a protocol, in each of its forms.

use cycterm_coq::{Script, Unsupported};
use cycterm_explain::document::{Block, Document};
use cycterm_explain::protocol;
use cycterm_protocol::{Certificate, Fault, Protocol, Question, Sizes, Verified, Warning, warnings};
use cycterm_ring::Outcome::{Open, Settled};
use serde_json::json;

use crate::outcome::Finding;
use crate::{Answer, Error, Outcome};

#[derive(Debug)]
pub struct AboutRing {
    outcome: cycterm_ring::Outcome,
    asked: Question,
    /// The sizes that the answer is about.
    sizes: Sizes,
    /// Those that the protocol allows.
    allowed: Sizes,
    doubts: Vec<Warning>,
}

impl AboutRing {
    /// The outcome of a search at these sizes.
    pub fn new(outcome: cycterm_ring::Outcome, protocol: &Protocol, sizes: Sizes) -> AboutRing {
        let (asked, allowed) = (protocol.question(), protocol.sizes());
        match outcome {
            Settled(verified) => AboutRing::settled(verified, allowed),
            Open { .. } => AboutRing { outcome, asked, sizes, allowed, doubts: warnings(protocol, sizes) },
        }
    }

    pub fn settled(verified: Box<Verified>, allowed: Sizes) -> AboutRing {
        let (asked, sizes, doubts) = (verified.protocol().question(), verified.sizes(), verified.warnings().to_vec());
        AboutRing { outcome: Settled(verified), asked, sizes, allowed, doubts }
    }

    /// The end of a claim, which names any question but the default.
    fn assumptions(&self) -> String {
        if self.asked == Question::default() { String::new() } else { format!(" ({})", self.asked) }
    }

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
        // A certificate of version 1 leaves out the sizes below the widest window.
        let is_partial = self.sizes.step > 0 && self.sizes != self.allowed;
        let claim = match self.fault() {
            Some((size, fault)) => {
                let is_least = verified.first_open_size().is_none() && !is_partial;
                format!(
                    "NO, fails at size {size}: {fault}{}",
                    if is_least { "" } else { " (perhaps not the least size)" }
                )
            }
            None if self.sizes.step == 0 => format!("YES at size {} only", self.sizes),
            None if is_partial => format!("YES only at the sizes {}", self.sizes),
            None => "YES at every allowed size".to_owned(),
        };
        claim + &self.assumptions()
    }

    /// The theorem names the size of a fault, but not its kind.
    fn coq_claim(&self) -> String {
        self.fault().map_or_else(|| self.claim(), |(size, _)| format!("NO, fails at size {size}{}", self.assumptions()))
    }

    fn headline(&self) -> Vec<String> {
        self.verified().map_or_else(|| self.doubts.iter().map(protocol::warning).collect(), protocol::headline)
    }

    fn document(&self) -> Result<Document, Error> {
        Ok(match &self.outcome {
            Settled(verified) => protocol::proof(verified),
            Open { only_livelock, clean_up_to, attempts } => {
                let attempts = attempts.iter().map(|(technique, stop)| (technique.clone(), stop.to_string()));
                let mut document = protocol::open_about(self.asked, self.sizes, *only_livelock, *clean_up_to, attempts);
                document.blocks.splice(1..1, self.headline().into_iter().map(Block::Line));
                document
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
                let Question { scheduler, fairness, goal, .. } = self.asked;
                let warnings: Vec<String> = self.doubts.iter().map(Warning::to_string).collect();
                json!({
                    "answer": "MAYBE", "scheduler": scheduler, "fairness": fairness, "goal": goal, "warnings": warnings,
                    "no_escape_or_deadlock": only_livelock, "no_fault_up_to": clean_up_to, "tried": tried,
                })
                .to_string()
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

    /// The scheduler, fairness and goal of an answer about a protocol.
    pub fn ring_question(&self) -> Option<Question> {
        Some(self.finding::<AboutRing>()?.asked)
    }

    /// The reasons to doubt that the question about a protocol is the one that was meant, such as that every
    /// ring is legitimate. The proof starts with them, but the certificate and the file for Coq lack them.
    pub fn ring_warnings(&self) -> Vec<String> {
        self.finding::<AboutRing>().iter().flat_map(|about| &about.doubts).map(Warning::to_string).collect()
    }

    /// After NO about a protocol, the size of the ring that fails, and how it fails.
    pub fn ring_fault(&self) -> Option<(usize, Fault)> {
        self.finding::<AboutRing>()?.fault()
    }
}
