//! What the columns of the [plan's table](super::table) mean.

use std::time::Duration;

use cycterm_core::Mode;

use crate::no::{Automata, SameLengthLoops};
use crate::options::{Options, Strategy};
use crate::technique::{Entrant, Plan, Task, Technique, Weight};

/// A problem is small if it has fewer symbols than this.
const SMALL: usize = 100;
/// A share that grows with the problem gains its own amount again for each this many symbols...
const SYMBOLS_PER_SHARE: usize = 64;
/// ...up to this size.
const LARGE: usize = 1500;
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
    Fixed(u64),
    /// This at first, and ever less once it has run for a while: for a technique that nearly always
    /// succeeds soon or never.
    Early(u64),
    /// At least this, and more on larger problems, where little else has a chance. It fades as an
    /// early one does, but the later the larger the problem is.
    Growing(u64),
    /// It runs only if the user chooses its strategy.
    OnRequest,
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

impl Plan for Table {
    fn entrants(&self, task: &Task, options: &Options) -> Vec<Entrant> {
        let chosen = if self.is_outermost { &options.strategies[..] } else { &[] };
        let entrant = |&Row(kinds, strategy, share, technique): &Row| {
            let is_chosen = strategy.is_none_or(|own| chosen.iter().any(|chosen| chosen.includes(own)));
            let growth = 1 + (task.goal.problem.size().min(LARGE) / SYMBOLS_PER_SHARE) as u32;
            let fades_after = matches!(share, Share::Early(_) | Share::Growing(_)).then_some(FADING * growth.pow(2));
            let share = match share {
                _ if !is_chosen && !chosen.is_empty() => return None,
                Share::OnRequest => is_chosen.then_some(1)?,
                Share::Fixed(share) | Share::Early(share) => share,
                Share::Growing(least) => least * u64::from(growth),
            };
            let fits = kinds.iter().all(|kind| kind.holds(task, options));
            (fits && options.vocabulary.has_all(&technique.needs()))
                .then_some((Weight { share, fades_after }, technique))
        };
        self.sections.iter().copied().flatten().filter_map(entrant).collect()
    }
}

/// One of two tables.
pub struct Either {
    pub if_goal_is: Kind,
    pub then: &'static Table,
    pub otherwise: &'static Table,
}

impl Plan for Either {
    fn entrants(&self, task: &Task, options: &Options) -> Vec<Entrant> {
        if self.if_goal_is.holds(task, options) { self.then } else { self.otherwise }.entrants(task, options)
    }
}
