//! What a campaign does with one system, and what it counts.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroUsize;
use std::time::Duration;

use cycterm_core::{Mode, Problem, Transformation};
use cycterm_proof::Answer;
use cycterm_reference::System;
use cycterm_search::{Options, Outcome, Strategy, Vocabulary, prove};

/// A technique that cannot settle a system uses all its time, so this sets the pace.
const ALONE: Duration = Duration::from_millis(3);
pub const TOGETHER: Duration = Duration::from_millis(100);
/// For the first systems of each answer, so that a loaded machine meets both answers too.
const AMPLE: Duration = Duration::from_secs(60);
/// One system in this many also gets the runs that are slow, or that can only agree.
const THOROUGH_EVERY: usize = 40;

const REFUTERS: [Strategy; 5] =
    [Strategy::Loop, Strategy::Patterns, Strategy::Transport, Strategy::Morphism, Strategy::Automata];
const TWO_SIDED: [Strategy; 3] = [Strategy::Split, Strategy::Shift, Strategy::Rotate];

pub fn answer(problem: &Problem, strategy: Option<Strategy>, timeout: Duration) -> Option<Answer> {
    let mut options = Options::default();
    options.timeout = timeout;
    options.vocabulary = Vocabulary::All;
    options.jobs = NonZeroUsize::MIN;
    options.strategies = strategy.into_iter().collect();
    let report = prove(problem, &options);
    assert!(report.warnings.is_empty(), "{:?} on {problem:?}", report.warnings);
    match report.outcome {
        Outcome::Settled(verified) => Some(verified.answer()),
        Outcome::Open { .. } => None,
    }
}

/// The problem of a system. Its alphabet may start with a letter that is in no rule.
fn problem(system: &System, mode: Mode, has_unused_letter: bool) -> Problem {
    let first = if has_unused_letter { "U -> U\n" } else { "" };
    let mut problem: Problem = format!("{first}{}", system.text()).parse().unwrap();
    problem.rules.drain(..usize::from(has_unused_letter));
    problem.in_mode(mode)
}

fn can_give(strategy: Strategy, answer: Answer) -> bool {
    TWO_SIDED.contains(&strategy) || REFUTERS.contains(&strategy) == (answer == Answer::No)
}

/// For each source of answers, how often it said YES, NO and MAYBE.
#[derive(Default)]
pub struct Tally(BTreeMap<String, [usize; 3]>);

impl Tally {
    /// Panics if the system gets answers that cannot all be right.
    pub fn try_system(&mut self, system: &System, index: usize) {
        let [cycle, string] = [Mode::Cycle, Mode::String].map(|mode| self.agreed(system, mode, index));
        let text = system.text();
        assert!((cycle, string) != (Some(Answer::Yes), Some(Answer::No)), "cycle YES and string NO on\n{text}");
    }

    pub fn has_both_answers(&self) -> bool {
        let [yes, no, _] = self.0["cycle: all techniques"];
        yes > 0 && no > 0
    }

    /// The one answer that the system gets, if any.
    fn agreed(&mut self, system: &System, mode: Mode, index: usize) -> Option<Answer> {
        let mut known = None;
        let counts = self.0.get(&format!("{mode}: all techniques")).copied().unwrap_or_default();
        let mut record = |source: &str, found: Option<Answer>| {
            self.0.entry(format!("{mode}: {source}")).or_default()[found.map_or(2, |answer| answer as usize)] += 1;
            known = known.or(found);
            assert!(found.is_none_or(|_| found == known), "{source} in {mode} mode on\n{}", system.text());
            known
        };
        let (original, is_thorough) = (problem(system, mode, index % 3 == 1), index.is_multiple_of(THOROUGH_EVERY));
        record("the reference's loops", system.is_refuted(mode == Mode::Cycle).then_some(Answer::No));
        let expected = record("the reference's weights", system.loses_weight().then_some(Answer::Yes));
        let is_first = expected.is_some_and(|answer| counts[answer as usize] == 0);
        record("all techniques", answer(&original, None, if is_first { AMPLE } else { TOGETHER }));
        let mut known = record("disguised", answer(&problem(&system.disguised(), mode, false), None, TOGETHER));

        for strategy in Strategy::all().filter(|&strategy| strategy.applies_to(mode) && strategy != Strategy::Matrix) {
            let could_disagree =
                [Answer::Yes, Answer::No].into_iter().any(|a| Some(a) != known && can_give(strategy, a));
            if could_disagree {
                known = record(&format!("{strategy} alone"), answer(&original, Some(strategy), ALONE));
            } else if is_thorough {
                // This shows how often the short time limit is enough.
                known = record(&format!("{strategy} alone, agreeing"), answer(&original, Some(strategy), ALONE));
            }
        }
        let transformations =
            [Transformation::Split, Transformation::Shift, Transformation::Rotate, Transformation::Phi];
        for transformation in transformations.into_iter().filter(|t| is_thorough && t.source_mode() == mode) {
            for relative in [true, false].into_iter().filter(|&relative| relative || !original.is_relative()) {
                let transformed = transformation.apply(&original, relative).unwrap().problem;
                let form = if relative { "relative" } else { "plain" };
                known = record(&format!("{form} {transformation}(R)"), answer(&transformed, None, TOGETHER));
            }
        }
        known
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:50}{:>8}{:>8}{:>8}", "", "YES", "NO", "MAYBE")?;
        self.0.iter().try_for_each(|(source, [yes, no, maybe])| writeln!(f, "{source:50}{yes:8}{no:8}{maybe:8}"))
    }
}
