//! What has been found about rules, in each of its forms.

use cycterm_coq::{Script, Unsupported};
use cycterm_core::Problem;
use cycterm_explain::document::{Block, Document};
use cycterm_explain::{Listing, explain};
use cycterm_proof::{Certificate, Verified};
use cycterm_search::Outcome::{Open, Settled};
use serde_json::json;

use super::maybe;
use crate::outcome::Finding;
use crate::{Answer, Error, Outcome};

/// How a problem was read.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

impl Remarks {
    fn labelled(&self) -> [impl Iterator<Item = String>; 2] {
        [("Warning", &self.warnings), ("Note", &self.notes)]
            .map(|(label, texts)| texts.iter().map(move |text| format!("{label}: {text}")))
    }
}

#[derive(Clone, Debug)]
pub struct AboutRules {
    pub outcome: cycterm_search::Outcome,
    pub remarks: Remarks,
    /// What to try after MAYBE.
    pub advice: Vec<String>,
    pub listing: Listing,
}

impl Finding for AboutRules {
    fn answer(&self) -> Answer {
        match &self.outcome {
            Settled(verified) => verified.answer().into(),
            Open { .. } => Answer::Maybe,
        }
    }

    fn claim(&self) -> String {
        let mode = match &self.outcome {
            Settled(verified) => verified.problem().mode,
            Open { remaining, .. } => remaining.mode,
        };
        format!("{} in {mode} mode", self.answer())
    }

    fn document(&self) -> Result<Document, Error> {
        let mut document = match &self.outcome {
            Settled(verified) => explain::proof_with(verified, self.listing)?,
            Open { remaining, attempts } => maybe::document(remaining, attempts, &self.advice, self.listing),
        };
        let [warnings, notes] = self.remarks.labelled();
        document.blocks.splice(..0, warnings.map(Block::Line).chain(notes.map(Block::Paragraph)));
        Ok(document)
    }

    fn json(&self) -> String {
        let Remarks { warnings, notes } = &self.remarks;
        match &self.outcome {
            Settled(verified) => Certificate::from(verified).with_remarks(warnings.clone(), notes.clone()).to_json(),
            Open { remaining, attempts } => {
                let rules: Vec<_> = remaining.rules.iter().map(|rule| remaining.show_rule(rule)).collect();
                let tried: Vec<_> = attempts
                    .iter()
                    .map(|attempt| json!({"technique": attempt.technique, "stop": attempt.stop.to_string()}))
                    .collect();
                let mut reply = json!({"answer": "MAYBE", "mode": remaining.mode, "remaining": rules, "tried": tried});
                for (field, texts) in [("warnings", warnings), ("notes", notes), ("advice", &self.advice)] {
                    if !texts.is_empty() {
                        reply[field] = json!(texts);
                    }
                }
                reply.to_string()
            }
        }
    }

    fn coq_script(&self) -> Option<Result<Script, Unsupported>> {
        let Settled(verified) = &self.outcome else { return None };
        Some(Script::new(verified).map(|script| script.with_remarks(self.remarks.labelled().into_iter().flatten())))
    }
}

impl Outcome {
    /// The same outcome, written with every rule. Otherwise a long list of rules is summarised.
    #[must_use]
    pub fn with_all_rules(&self) -> Outcome {
        let Some(about) = self.finding::<AboutRules>() else { return self.clone() };
        let mut whole = Outcome::new(AboutRules { listing: Listing::Whole, ..about.clone() });
        (whole.warnings, whole.techniques) = (self.warnings.clone(), self.techniques.clone());
        whole.check_time = self.check_time;
        whole
    }

    /// After YES or NO about rules, the proof as data.
    pub fn verified(&self) -> Option<&Verified> {
        let Settled(verified) = &self.finding::<AboutRules>()?.outcome else { return None };
        Some(verified)
    }

    /// After MAYBE about rules, those that could not be removed. They have the same answer as all.
    pub fn remaining(&self) -> Option<&Problem> {
        let Open { remaining, .. } = &self.finding::<AboutRules>()?.outcome else { return None };
        Some(remaining)
    }

    /// The command of an external prover on whose word the answer rests. Such an answer is not checked.
    pub fn external_prover(&self) -> Option<&str> {
        self.verified()?.external_prover()
    }
}
