//! What the columns of the [plan's table](super::table) mean.

use cycterm_core::Mode;

use crate::no::Automata;
use crate::options::{Options, Strategy};
use crate::technique::{Entrant, Plan, Task, Technique};

/// A problem is small if it has fewer symbols than this.
const SMALL: usize = 100;
/// A share that grows with the problem gains its own amount again for each this many symbols...
const SYMBOLS_PER_SHARE: usize = 64;
/// ...up to this size.
const LARGE: usize = 1500;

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
    Small,
    /// The rules keep the number of some letters, such as heads or walls.
    Conserving,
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
            Kind::Small => problem.size() < SMALL,
            Kind::Conserving => Automata::is_promising(problem),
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
    /// At least this, and more on larger problems, where little else has a chance.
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
            let share = match share {
                _ if !is_chosen && !chosen.is_empty() => return None,
                Share::OnRequest => is_chosen.then_some(1)?,
                Share::Fixed(share) => share,
                Share::Growing(least) => {
                    least + least * task.goal.problem.size().min(LARGE) as u64 / SYMBOLS_PER_SHARE as u64
                }
            };
            let fits = kinds.iter().all(|kind| kind.holds(task, options));
            (fits && options.vocabulary.has_all(&technique.needs())).then_some((share, technique))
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
