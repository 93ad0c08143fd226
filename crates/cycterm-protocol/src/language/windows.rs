//! The states of a process, and the sequences of them that can stand side by side on a ring.

use foldhash::HashSet;

use super::evaluate::{Process, View};
use super::syntax::{Constraint, Form, Program, Reach};
use super::tokens::{Parsed, Place};
use crate::protocol::{MAX_ENTRIES, MAX_STATES};
use crate::{Count, ProtocolError, State};

/// The most parts of expressions that are evaluated for all tables together.
const MAX_WORK: usize = 500_000_000;
/// The most moves and factors in the tables of all sizes together.
const MAX_TOTAL: usize = 4 * MAX_ENTRIES;
/// The most processes that a command or a condition may look at.
const MAX_WIDTH: isize = 16;

pub(super) struct Windows<'a> {
    pub program: &'a Program,
    pub processes: Vec<Process>,
    /// Factors that no admissible ring has.
    forbidden: HashSet<Vec<State>>,
    /// Equally wide factors, their width, and how often an admissible ring may have them.
    limited: Vec<(HashSet<Vec<State>>, usize, usize)>,
    /// The one size that the tables are for, if they are not for all that have room for every window.
    size: Option<usize>,
    spent: &'a mut Spent,
    entries: usize,
}

/// What the tables of all sizes have taken so far.
#[derive(Default)]
pub(super) struct Spent {
    work: usize,
    entries: usize,
}

impl Spent {
    /// Counts the work of reading a text once more.
    pub fn read(&mut self, text: &str) {
        self.work += 50 * text.len();
    }
}

impl Constraint {
    /// Whether it only rules out some states of a single process.
    pub(super) fn is_about_states(&self, program: &Program) -> bool {
        let is_wider = |form: &Form| matches!(form, Form::Of(..) | Form::Enabled);
        self.most == Some(0) && !self.condition.mentions(&is_wider) && self.condition.reach(0, program) == (0, 0)
    }
}

/// All ways to take one value from each list, with the last changing fastest.
pub(super) fn combinations<'a>(lists: &'a [&[i64]]) -> impl Iterator<Item = Vec<i64>> + 'a {
    let count = lists.iter().fold(1, |product: usize, list| product.saturating_mul(list.len()));
    (0..count).map(move |mut number| {
        let mut values = vec![0; lists.len()];
        for (value, list) in values.iter_mut().zip(lists).rev() {
            (*value, number) = (list[number % list.len()], number / list.len());
        }
        values
    })
}

impl<'a> Windows<'a> {
    pub fn new(program: &'a Program, size: Option<usize>, spent: &'a mut Spent) -> Parsed<Self> {
        let (processes, forbidden, limited) = Default::default();
        let mut windows = Windows { program, processes, forbidden, limited, size, spent, entries: 0 };
        let domains: Vec<&[i64]> = program.variables.iter().map(|variable| &variable.values[..]).collect();
        let limits: Vec<_> =
            program.admissible.iter().filter(|constraint| constraint.is_about_states(program)).collect();
        let cost = 20 * domains.len() + limits.iter().map(|constraint| constraint.condition.size).sum::<usize>();
        let last = program.variables[domains.len() - 1].place;
        for role in 0..program.roles.len() {
            for values in combinations(&domains) {
                windows.spend(cost, last)?;
                let process = Process { role, values };
                let view = View { program, window: &[&process] };
                let breaks = |found, limit: &&Constraint| Ok(found || view.value(&limit.condition, 0, 0)? != 0);
                if !limits.iter().try_fold(false, breaks).map_err(|error| windows.in_case(error, &view, 0))? {
                    windows.processes.push(process);
                }
                if windows.processes.len() > MAX_STATES {
                    return Err(ProtocolError::at(last, format!("the processes have over {MAX_STATES} states in all")));
                }
            }
            if windows.processes.last().is_none_or(|process| process.role != role) {
                return Err(ProtocolError::at(
                    limits[0].condition.place,
                    "some process is left with no admissible state",
                ));
            }
        }
        Ok(windows)
    }

    /// Takes note of the upper bound of a count that all admissible rings meet.
    pub fn admit_only(&mut self, count: &Count) {
        let factors = count.factors.iter().cloned();
        match (count.most, count.factors.first()) {
            (Some(0), _) => self.forbidden.extend(factors),
            (Some(most), Some(first)) => self.limited.push((factors.collect(), first.len(), most as usize)),
            _ => {}
        }
    }

    /// Whether a window by itself has more of some factors than an admissible ring may have.
    fn exceeds_a_bound(&self, window: &[State]) -> bool {
        let word = window.repeat(if Some(window.len()) == self.size { 2 } else { 1 });
        self.limited.iter().any(|(factors, width, most)| {
            word.windows(*width).take(window.len()).filter(|&factor| factors.contains(factor)).count() > *most
        })
    }

    fn spend(&mut self, work: usize, place: Place) -> Parsed<()> {
        self.spent.work = self.spent.work.saturating_add(work);
        let cause = || format!("making the tables would take over {MAX_WORK} steps");
        (self.spent.work <= MAX_WORK).then_some(()).ok_or_else(|| ProtocolError::at(place, cause()))
    }

    /// The name of a state: its role and its variables.
    pub fn name(&self, process: &Process) -> String {
        let values: Vec<String> = (self.program.variables.iter().zip(&process.values))
            .map(|(variable, &value)| format!("{}={}", variable.name, self.program.show(variable.of_type, value)))
            .collect();
        format!("{}({})", self.program.roles[process.role], values.join(","))
    }

    /// Adds to an error the states in which it occurs.
    fn in_case(&self, error: ProtocolError, view: &View, at: isize) -> ProtocolError {
        let names: Vec<String> = view.window.iter().map(|process| self.name(process)).collect();
        let around = if names.len() > 1 { format!(" in {}", names.join(" ")) } else { String::new() };
        ProtocolError { cause: format!("{}, for the process {}{around}", error.cause, names[at as usize]), ..error }
    }

    /// Whether a window whose shorter prefixes can occur can occur itself.
    fn is_possible(&self, window: &[State]) -> bool {
        let Some((&last, earlier)) = window.split_last() else { return true };
        let is_again = earlier.iter().any(|&state| self.role(state) == self.role(last));
        earlier.last().is_none_or(|&left| self.can_follow(left, last))
            && (self.role(last) == self.program.repeated || !is_again)
            && (0..window.len()).all(|start| !self.forbidden.contains(&window[start..]))
    }

    /// Whether a possible window can be a whole ring.
    fn closes(&self, ring: &[State]) -> bool {
        let twice = ring.repeat(2);
        let is_forbidden = |start: usize| (1..=ring.len()).any(|n| self.forbidden.contains(&twice[start..start + n]));
        self.can_follow(ring[ring.len() - 1], ring[0])
            && (0..self.program.roles.len())
                .all(|role| role == self.program.repeated || ring.iter().any(|&state| self.role(state) == role))
            && !(0..ring.len()).any(is_forbidden)
    }

    fn role(&self, state: State) -> usize {
        self.processes[state as usize].role
    }

    fn can_follow(&self, left: State, right: State) -> bool {
        let (roles, repeated) = (self.program.roles.len(), self.program.repeated);
        let (left, right) = (self.role(left), self.role(right));
        let next = (left + 1) % roles;
        if self.size == Some(roles - 1) {
            // The ring has no room for the repeated role.
            return left != repeated && right == if next == repeated { (next + 1) % roles } else { next };
        }
        right == next || (left == repeated && right == repeated)
    }

    /// Collects table entries from every window with this reach, given where in it the process stands.
    /// A window is cut short where it would be more than the whole ring. `cost` is the work for one window.
    pub fn tabulate<T>(
        &mut self,
        (left, right): Reach,
        cost: usize,
        place: Place,
        entries: impl Fn(&Self, &View, isize, &[State]) -> Parsed<Vec<T>>,
    ) -> Parsed<Vec<T>> {
        if left + right >= MAX_WIDTH {
            return Err(ProtocolError::at(place, format!("this looks at over {MAX_WIDTH} processes")));
        }
        let width = ((left + right + 1) as usize).min(self.size.unwrap_or(usize::MAX));
        let at = left.min(width as isize - 1);
        let (mut table, mut window) = (Vec::new(), vec![0]);
        while let Some(&last) = window.last() {
            self.spend(10 * window.len(), place)?;
            if last as usize == self.processes.len() {
                window.pop();
            } else if self.is_possible(&window) && (Some(window.len()) != self.size || self.closes(&window)) {
                if window.len() < width {
                    window.push(0);
                    continue;
                }
                self.spend(cost, place)?;
                let processes: Vec<&Process> = window.iter().map(|&state| &self.processes[state as usize]).collect();
                let view = View { program: self.program, window: &processes };
                match entries(self, &view, at, &window) {
                    Ok(found) => table.extend(found),
                    // Without an error such a window keeps its entries, since certificates rely on their numbers.
                    Err(_) if self.exceeds_a_bound(&window) => self.spend(10 * width * self.limited.len(), place)?,
                    Err(error) => return Err(self.in_case(error, &view, at)),
                }
                if self.entries + table.len() > MAX_ENTRIES {
                    let cause = format!("with this, the tables have over {MAX_ENTRIES} moves and factors");
                    return Err(ProtocolError::at(place, cause));
                }
            }
            window.last_mut().into_iter().for_each(|last| *last += 1);
        }
        self.entries += table.len();
        self.spent.entries += table.len();
        if self.spent.entries > MAX_TOTAL {
            let cause = format!("the tables of all sizes together have over {MAX_TOTAL} moves and factors");
            return Err(ProtocolError::at(place, cause));
        }
        Ok(table)
    }
}
