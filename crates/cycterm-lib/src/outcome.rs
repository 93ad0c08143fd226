//! What a search or a check gives, be it about rules or about a ring protocol.

use std::any::Any;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use cycterm_coq::{Script, Unsupported};
use cycterm_explain::document::Document;
use cycterm_explain::render::{html, latex, text};

use crate::{Error, Format};

/// The answer to a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The rules terminate, or the protocol stabilises.
    Yes,
    /// They do not.
    No,
    /// No proof was found either way.
    Maybe,
}

impl From<cycterm_proof::Answer> for Answer {
    fn from(answer: cycterm_proof::Answer) -> Answer {
        if answer == cycterm_proof::Answer::Yes { Answer::Yes } else { Answer::No }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["YES", "NO", "MAYBE"][*self as usize])
    }
}

/// What has been found about one kind of question. The methods are those of [`Outcome`].
pub(crate) trait Finding: Any + fmt::Debug + Send + Sync {
    fn answer(&self) -> Answer;
    fn claim(&self) -> String;
    fn coq_claim(&self) -> String {
        self.claim()
    }
    fn headline(&self) -> Vec<String> {
        Vec::new()
    }
    fn document(&self) -> Result<Document, Error>;
    /// The certificate, or the account of a MAYBE.
    fn json(&self) -> String;
    fn coq_script(&self) -> Option<Result<Script, Unsupported>>;
}

/// An answer with its proof, which the checker has accepted, or the account of a MAYBE.
/// Nothing is written until it is asked for.
#[derive(Clone, Debug)]
pub struct Outcome {
    finding: Arc<dyn Finding>,
    pub(crate) warnings: Vec<String>,
    pub(crate) techniques: Vec<String>,
    pub(crate) check_time: Duration,
}

impl Outcome {
    pub(crate) fn new(finding: impl Finding) -> Outcome {
        Outcome { finding: Arc::new(finding), warnings: Vec::new(), techniques: Vec::new(), check_time: Duration::ZERO }
    }

    pub(crate) fn finding<T: Finding>(&self) -> Option<&T> {
        (&*self.finding as &dyn Any).downcast_ref()
    }

    /// YES, NO or MAYBE.
    pub fn answer(&self) -> Answer {
        self.finding.answer()
    }

    /// The answer with what it covers, such as `YES in cycle mode` or `NO, fails at size 5: livelock`.
    pub fn claim(&self) -> String {
        self.finding.claim()
    }

    /// As much of the [claim](Outcome::claim) as the theorem in Coq states.
    #[doc(hidden)]
    pub fn coq_claim(&self) -> String {
        self.finding.coq_claim()
    }

    /// The lines that belong to the answer even where its proof is not shown.
    #[doc(hidden)]
    pub fn headline(&self) -> Vec<String> {
        self.finding.headline()
    }

    /// The proof as JSON, for [`Certificate::read`](crate::Certificate::read). MAYBE has none.
    pub fn certificate(&self) -> Option<String> {
        (self.answer() != Answer::Maybe).then(|| self.finding.json())
    }

    /// The proof, or after MAYBE what remains, what was tried and what to try next.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let script = || Ok::<_, Error>(self.coq_script().ok_or(Error::NoProof)??);
        Ok(match format {
            Format::Text => text(&self.document()?),
            Format::Json => self.finding.json() + "\n",
            Format::Html => html::html(&self.document()?),
            Format::HtmlFragment => embedded(&self.document()?),
            Format::Latex => latex(&self.document()?),
            Format::Coq => script()?.self_contained(),
            Format::CoqStatement => script()?.statement(),
        })
    }

    /// What [`Outcome::render`] writes for people, before it has a format.
    pub fn document(&self) -> Result<Document, Error> {
        self.finding.document()
    }

    /// The proof for [`Coq::confirm`](crate::coq::Coq::confirm). MAYBE has none.
    pub fn coq_script(&self) -> Option<Result<Script, Unsupported>> {
        self.finding.coq_script()
    }

    /// Techniques and external provers that broke on the way. Doubts about the input are in
    /// [`Rules::warnings`](crate::Rules::warnings) or [`Outcome::ring_warnings`], and at the head of the proof.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The names of the techniques that the search got the answer from.
    pub fn techniques(&self) -> &[String] {
        &self.techniques
    }

    /// How long the checker took at the end of the search.
    pub fn check_time(&self) -> Duration {
        self.check_time
    }
}

/// The style sheet is nested in the element's own class, and the buttons that need a script are hidden.
fn embedded(document: &Document) -> String {
    let style = html::STYLE.replace(":root", "&").replace("\nbody {", "\n& {");
    format!(
        "<div class=\"cycterm\">\n<style>\n.cycterm {{\n{style}.controls {{ display: none; }}\n\
         .proof {{ padding: 0.5em 1em; }}\n}}\n</style>\n<div class=\"proof\">\n<p><strong>{}</strong></p>\n{}</div>\n</div>\n",
        document.title.replace('&', "&amp;").replace('<', "&lt;"),
        html::fragment(document)
    )
}
