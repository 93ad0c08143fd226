//! Writes the answer about a ring protocol as a [`Document`], in the protocol's own variables and commands.

mod argument;
mod question;
mod run;

use cycterm_protocol::rules::survey::Survey;
use cycterm_protocol::{Count, Goal, Protocol, Question, Sizes, State, Verified, Warning};

use crate::document::{Block, Document, Names, RuleView};

/// The answer's proof. After NO it starts with the size and the kind of the fault.
pub fn proof(verified: &Verified) -> Document {
    let (protocol, proof, sizes) = (verified.protocol(), verified.proof(), verified.sizes());
    let asked = protocol.question();
    let mut document = Document::titled(verified.answer().to_string());
    document.blocks.extend(headline(verified).into_iter().map(Block::Line));
    match &proof.failure {
        Some(failure) => {
            run::explain(failure, protocol.at(failure.size()), &mut document);
            match verified.first_open_size() {
                Some(open) => document.say(format!(
                    "This may not be the least size that fails: the smaller sizes from {open} on could not all be searched."
                )),
                None if failure.size() > sizes.from => document.say("No smaller size fails."),
                None => {}
            }
        }
        None => {
            document.say(question::claim(asked, sizes));
            verified.behaviour().into_iter().for_each(|seen| document.say(question::behaviour(seen, protocol)));
        }
    }
    if sizes.step == 0 && verified.surveys().is_empty() && proof.failure.is_none() && asked.goal == Goal::Stabilise {
        document.say("The rings could not all be visited, so the most moves to a legitimate ring are not known.");
    }
    document.say(question::assumptions(asked));
    describe(protocol, &mut document);
    if !verified.surveys().is_empty() {
        document.heading("All rings of a size");
        document.say(
            "The checker visited every admissible ring of these sizes. Rings are counted up to rotation, and the \
             moves are the most steps that a run, fair or not, can take to its first legitimate ring.",
        );
        let header = ["size", "rings", "legitimate", "faults", "moves"];
        document.push(Block::table(&header, verified.surveys().iter().map(row).collect()));
    }
    if let Some(argument) = &proof.argument {
        argument::tables(argument, verified, &mut document);
        let has_escapes = asked.goal == Goal::Stabilise || argument.needs_closure();
        document.heading(if has_escapes { "Escapes and deadlocks" } else { "Deadlocks" });
        let wanted = if has_escapes { "an escape or a deadlock" } else { "a deadlock" };
        let found = if proof.failure.is_some() { "none on a smaller ring" } else { "none" };
        document.say(format!(
            "A finite automaton that reads a ring can tell whether it is admissible, legitimate and able to move. \
             The checker searched all its states for {wanted}, and found {found}."
        ));
        argument::explain(argument, verified, &mut document);
    }
    document
}

/// The [account of a MAYBE](open_about) to the default question.
pub fn open(
    sizes: Sizes,
    only_livelock: bool,
    clean_up_to: Option<usize>,
    attempts: impl IntoIterator<Item = (String, String)>,
) -> Document {
    open_about(Question::default(), sizes, only_livelock, clean_up_to, attempts)
}

/// The account of a MAYBE: whether escapes and deadlocks are ruled out, the size up to which there
/// is no fault, and each technique that was tried with why it ended.
pub fn open_about(
    asked: Question,
    sizes: Sizes,
    only_livelock: bool,
    clean_up_to: Option<usize>,
    attempts: impl IntoIterator<Item = (String, String)>,
) -> Document {
    let mut document = Document::titled("MAYBE");
    let at = if sizes.step == 0 { format!("size {}", sizes.from) } else { "any size".to_owned() };
    let decidable = question::decidable(asked);
    document.push(Block::Line(match (only_livelock, clean_up_to) {
        (true, Some(size)) => format!("No {decidable} at {at}, and no livelock up to size {size}."),
        (true, None) => format!("No {decidable} at {at}. Whether there is a livelock is open."),
        (false, Some(size)) => format!("No {} or livelock up to size {size}.", decidable.replace(" or", ",")),
        (false, None) => "No size is settled.".to_owned(),
    }));
    let rows = attempts.into_iter().map(|(technique, stop)| vec![technique, stop]).collect();
    document.push(Block::table(&["tried", "result"], rows));
    document.say(question::assumptions(asked));
    document
}

/// The lines that follow the answer: the fault, for a single size the most moves to a legitimate ring, and
/// the warnings.
pub fn headline(verified: &Verified) -> Vec<String> {
    let fault = verified.proof().failure.as_ref().map(|run| format!("Fails at size {}: {}", run.size(), run.fault));
    let moves = verified.surveys().first().filter(|_| verified.sizes().step == 0).and_then(|survey| survey.most_moves);
    let moves = moves.map(|moves| format!("Most moves to a legitimate ring: {moves}"));
    fault.into_iter().chain(moves).chain(verified.warnings().iter().map(warning)).collect()
}

/// The line for a warning.
pub fn warning(warning: &Warning) -> String {
    format!("Warning: {warning}.")
}

fn row(survey: &Survey) -> Vec<String> {
    let faults: Vec<String> = survey.faults.iter().map(|run| run.fault.to_string()).collect();
    let faults = if faults.is_empty() { "none".to_owned() } else { faults.join(", ") };
    let moves = survey.most_moves.map_or_else(|| "-".to_owned(), |moves| moves.to_string());
    vec![survey.size.to_string(), survey.rings.to_string(), survey.legitimate.to_string(), faults, moves]
}

fn names(protocol: &Protocol, word: &[State]) -> Names {
    word.iter().map(|&state| protocol.states()[state as usize].clone()).collect()
}

fn rule(protocol: &Protocol, number: usize) -> RuleView {
    let a = &protocol.moves()[number];
    RuleView { lhs: names(protocol, &a.lhs), rhs: names(protocol, &a.rhs), strict: true }
}

fn bounds(count: &Count) -> String {
    match (count.least, count.most) {
        (least, Some(most)) if least == most => format!("exactly {least}"),
        (0, Some(most)) => format!("at most {most}"),
        (least, Some(most)) => format!("between {least} and {most}"),
        (least, None) => format!("at least {least}"),
    }
}

/// The question as it was read.
fn describe(protocol: &Protocol, document: &mut Document) {
    document.heading("The protocol");
    if let Some(source) = protocol.source() {
        let defines: Vec<String> = source.defines.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if !defines.is_empty() {
            document.say(format!("These constants replace those of the text: {}.", defines.join(", ")));
        }
        let lines = (1..).zip(source.text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let rows = lines.map(|(number, line): (usize, _)| vec![number.to_string(), line.replace('\t', " ")]);
        return document.push(Block::table(&["line", "text"], rows.collect()));
    }
    for part in protocol.special() {
        document.say(format!("At size {}, it has tables of its own.", part.sizes()));
        tables(part, document);
    }
    if !protocol.special().is_empty() {
        document.say(format!("The remaining sizes are {}.", protocol.general_sizes()));
    }
    tables(protocol, document);
}

fn tables(protocol: &Protocol, document: &mut Document) {
    document.say("Its moves are:");
    document.push(Block::Rules((0..protocol.moves().len()).map(|number| rule(protocol, number)).collect()));
    for (quality, counts) in [("An admissible", protocol.admissible()), ("A legitimate", protocol.legitimate())] {
        for (number, count) in (1..).zip(counts) {
            document.say(format!("{quality} ring has {} of these factors (count {number}):", bounds(count)));
            let factors: Vec<String> = count.factors.iter().map(|factor| names(protocol, factor).join(" ")).collect();
            document.push(Block::Items { noun: "factors", items: factors });
        }
    }
}
