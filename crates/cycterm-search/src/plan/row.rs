//! What the columns of the [plan's table](super::table) mean.

use std::time::Duration;

use cycterm_core::Mode;

use crate::no::{Automata, SameLengthLoops};
use crate::options::{Options, Strategy};
use crate::technique::{Entrant, Plan, Task, Technique, Weight};

/// A problem is small if it has fewer symbols than this.
const SMALL: usize = 100;
const MANY_RULES: usize = 200;
const MANY_LETTERS: usize = 8;
/// A share that grows with the problem gains its own amount again for each this many symbols...
const SYMBOLS_PER_SHARE: usize = 64;
/// ...up to this size.
const LARGE: usize = 1500;
/// Its head start goes on growing, at this slower rate, since even one pass over the rules takes longer.
const SYMBOLS_PER_HEAD_START: usize = 512;
/// On a small problem, an early share is down to a half once its technique has run for this long.
const FADING: Duration = Duration::from_millis(50);

/// Something that a goal, or the search that it is part of, can be.
#[derive(Clone, Copy)]
pub enum Kind {
    Cycle,
    /// A cycle goal about circulating derivations only.
    Circulating,
    Strings,
    /// A string goal with no weak rule and no empty left side.
    Plain,
    /// It has a weak rule.
    Relative,
    /// A string goal in which some letter can only start a word, as in a transformed system.
    Typed,
    /// Every strict rule starts with such a letter, as dependency pairs do.
    Anchored,
    /// Some rule has an empty side.
    WithEmptySide,
    /// Every rule keeps the length.
    LengthPreserving,
    Small,
    /// It has so many rules that little is affordable but what takes linear time.
    ManyRules,
    /// It has many letters, as the rules of a machine with states do.
    ManyLetters,
    /// The rules keep the number of some letters, such as heads or walls.
    Conserving,
    /// It has few rules, and they all keep the length.
    SameLength,
    /// The user has named an external prover.
    WithBackEnd,
    /// The user has chosen strategies.
    Chosen,
    /// The user has chosen split, shift or rotate.
    TransformationChosen,
    Not(&'static Kind),
}

impl Kind {
    fn holds(self, task: &Task, options: &Options) -> bool {
        let (goal, problem) = (&task.goal, &task.goal.problem);
        match self {
            Kind::Cycle => problem.mode == Mode::Cycle,
            Kind::Circulating => goal.circulating,
            Kind::Strings => problem.mode == Mode::String,
            Kind::Plain => goal.is_plain_string(),
            Kind::Relative => problem.is_relative(),
            Kind::Typed => problem.mode == Mode::String && task.has_initial_letter(),
            Kind::Anchored => problem.mode == Mode::String && task.is_anchored(),
            Kind::WithEmptySide => problem.rules.iter().any(|rule| rule.lhs.is_empty() || rule.rhs.is_empty()),
            Kind::LengthPreserving => problem.rules.iter().all(|rule| rule.lhs.len() == rule.rhs.len()),
            Kind::Small => problem.size() < SMALL,
            Kind::ManyRules => problem.rules.len() >= MANY_RULES,
            Kind::ManyLetters => problem.letters().len() >= MANY_LETTERS,
            Kind::Conserving => Automata::is_promising(problem),
            Kind::SameLength => SameLengthLoops::fits(problem),
            Kind::WithBackEnd => options.backend.is_some(),
            Kind::Chosen => !options.strategies.is_empty(),
            Kind::TransformationChosen => [Strategy::Split, Strategy::Shift, Strategy::Rotate]
                .iter()
                .any(|transformation| options.strategies.contains(transformation)),
            Kind::Not(kind) => !kind.holds(task, options),
        }
    }
}

/// A technique's part of the time, in proportion to those of the others in its race.
#[derive(Clone, Copy)]
pub enum Share {
    /// It runs alone before the race, in the order of the rows: for a technique that takes about
    /// linear time. So it cannot starve however large the goal is, and an easy goal costs no thread.
    Opening,
    Fixed(u64),
    /// This at first, and ever less once it has run for a while: for a technique that nearly always
    /// succeeds soon or never.
    Early(u64),
    /// At least this, and more on larger problems, where little else has a chance. It fades as an
    /// early one does, but the later the larger the problem is.
    Growing(u64),
    /// That share, after a head start of so many microseconds: for the few techniques that settle most
    /// problems at once. They take their head starts in the order of the rows, and until then no other
    /// thread is started. The head start of a growing share grows too.
    First(u64, &'static Share),
    /// It runs only if the user chooses its strategy.
    OnRequest,
}

impl Share {
    /// The claim on time for a problem with so many symbols.
    fn weight(self, size: usize) -> Weight {
        let growth = 1 + (size.min(LARGE) / SYMBOLS_PER_SHARE) as u32;
        let fading = |share: u64| Weight { fades_after: Some(FADING * growth.pow(2)), ..share.into() };
        match self {
            Share::Fixed(share) => share.into(),
            Share::Early(share) => fading(share),
            Share::Growing(least) => fading(least * u64::from(growth)),
            Share::First(microseconds, &then) => {
                let huge = u32::try_from(size / SYMBOLS_PER_HEAD_START).unwrap_or(u32::MAX);
                let factor = if matches!(then, Share::Growing(_)) { growth.max(huge) } else { 1 };
                Weight { head_start: Duration::from_micros(microseconds) * factor, ..then.weight(size) }
            }
            Share::Opening | Share::OnRequest => 1.into(),
        }
    }
}

/// All that the goal must be, the strategy that chooses the row (`None`: whatever is chosen), the
/// share, and the technique.
pub struct Row(pub &'static [Kind], pub Option<Strategy>, pub Share, pub &'static dyn Technique);

/// The rows of one race.
pub struct Table {
    pub sections: &'static [&'static [Row]],
    /// Whether `--strategy` chooses among them. Inner races use all their rows.
    pub is_outermost: bool,
}

impl Table {
    /// The rows of the opening, or the others, that run on `task`.
    fn rows(&self, in_opening: bool, task: &Task, options: &Options) -> impl Iterator<Item = &'static Row> {
        let chosen = if self.is_outermost { &options.strategies[..] } else { &[] };
        self.sections.iter().copied().flatten().filter(move |&&Row(kinds, strategy, share, technique)| {
            let is_chosen = strategy.is_none_or(|own| chosen.iter().any(|chosen| chosen.includes(own)));
            matches!(share, Share::Opening) == in_opening
                && (is_chosen || (chosen.is_empty() && !matches!(share, Share::OnRequest)))
                && kinds.iter().all(|kind| kind.holds(task, options))
                && options.vocabulary.has_all(&technique.needs())
        })
    }
}

impl Plan for Table {
    fn openers(&self, task: &Task, options: &Options) -> Vec<&'static dyn Technique> {
        self.rows(true, task, options).map(|row| row.3).collect()
    }

    fn entrants(&self, task: &Task, options: &Options) -> Vec<Entrant> {
        let size = task.goal.problem.size();
        self.rows(false, task, options).map(|row| (row.2.weight(size), row.3)).collect()
    }
}

/// One of two tables.
pub struct Either {
    pub if_goal_is: Kind,
    pub then: &'static Table,
    pub otherwise: &'static Table,
}

impl Either {
    fn table(&self, task: &Task, options: &Options) -> &Table {
        if self.if_goal_is.holds(task, options) { self.then } else { self.otherwise }
    }
}

impl Plan for Either {
    fn openers(&self, task: &Task, options: &Options) -> Vec<&'static dyn Technique> {
        self.table(task, options).openers(task, options)
    }

    fn entrants(&self, task: &Task, options: &Options) -> Vec<Entrant> {
        self.table(task, options).entrants(task, options)
    }
}
