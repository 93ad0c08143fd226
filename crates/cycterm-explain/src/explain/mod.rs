//! Writes a checked proof as a [`Document`]: what each step does, and why that is sound.

mod derivations;
mod growth;
mod interpretations;
mod orders;
mod refutation;
mod termination;

use cycterm_core::Problem;
use cycterm_proof::language::Proof;
use cycterm_proof::{Growth, Rejection, Verified};

use crate::Listing;
use crate::document::Document;
use crate::listing::LONG;

/// Showing a proof replays parts of it, which can take too much work.
type Result<T> = std::result::Result<T, Rejection>;

/// The problem, its answer and the proof.
pub fn proof(verified: &Verified) -> Result<Document> {
    proof_with(verified, Listing::Whole)
}

/// [`proof`] with a choice of how long lists of rules are shown. Those of the problem come last.
pub fn proof_with(verified: &Verified, listing: Listing) -> Result<Document> {
    let problem = verified.problem();
    let unchecked = if verified.external_prover().is_some() { " (unchecked)" } else { "" };
    let mut document = Document { title: format!("{}{unchecked}", verified.answer()), blocks: Vec::new(), listing };
    if let Some(command) = verified.external_prover() {
        document.say(format!("UNCHECKED: this answer rests on the word of the external prover `{command}`."));
    }
    let weak = if problem.is_relative() { " relative to the weak ones" } else { "" };
    let verb = if matches!(verified.full_proof(), Proof::Termination(_)) { "terminate" } else { "do not terminate" };
    let (claim, number) = (format!("{verb} on {}s{weak}", problem.mode), problem.rules.len());
    match (number > LONG, problem.is_relative()) {
        (false, false) => document.say(format!("These rules {claim}:")),
        (false, true) => document.say(format!("The strict rules {claim}:")),
        (true, false) => document.say(format!("The {number} rules {claim}. They are listed at the end.")),
        (true, true) => document.say(format!("The strict rules {claim}. All {number} are listed at the end.")),
    }
    if number <= LONG {
        document.list(problem, &problem.rules);
    }
    match verified.full_proof() {
        Proof::Termination(steps) => termination::explain(steps, verified.stages(), "Step", &mut document),
        Proof::NonTermination(refutation) => refutation::explain(refutation, verified, &mut document)?,
        _ => document.say(UNEXPLAINED),
    }
    if let Some(growth) = verified.bound() {
        let growth = if growth == Growth::Linear { "linear" } else { "exponential" };
        let steps = if problem.is_relative() { "strict steps" } else { "steps" };
        document.say(format!("The number of {steps} from a {} of n letters is at most {growth} in n.", problem.mode));
    }
    if number > LONG {
        document.heading("The rules");
        document.list(problem, &problem.rules);
    }
    Ok(document)
}

/// The start of the account of a MAYBE: the rules that remain.
pub fn open(remaining: &Problem) -> Document {
    open_with(remaining, Listing::Whole)
}

/// [`open`] with a choice of how a long list of rules is shown.
pub fn open_with(remaining: &Problem, listing: Listing) -> Document {
    let mut document = Document { title: "MAYBE".to_owned(), blocks: Vec::new(), listing };
    document.say(format!(
        "No proof was found either way. Termination on {}s is open for the rules that remain:",
        remaining.mode
    ));
    document.list(remaining, &remaining.rules);
    document
}

/// Stands for a proof rule of a later checker than this crate was written for.
pub(crate) const UNEXPLAINED: &str =
    "The checker has accepted this part. It is in the certificate, and has no explanation here.";

/// `1 rule`, `2 rules`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
