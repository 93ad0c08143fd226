//! The tables of a protocol as JSON, with states by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::error::cite;
use crate::parts::evident_mover;
use crate::protocol::{MAX_COUNTS, MAX_ENTRIES, MAX_STATES};
use crate::{Count, Fairness, Goal, MAX_SIZE, Move, Protocol, ProtocolError, Question, Scheduler, Sizes, State};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tables {
    #[serde(default, skip_serializing)]
    about: Option<String>,
    #[serde(default, skip_serializing)]
    source: Option<String>,
    states: Vec<String>,
    sizes: Sizes,
    moves: Vec<NamedMove>,
    #[serde(default)]
    admissible: Vec<NamedCount>,
    legitimate: Vec<NamedCount>,
    #[serde(default, skip_serializing_if = "is_default")]
    scheduler: Scheduler,
    #[serde(default, skip_serializing_if = "is_default")]
    fairness: Fairness,
    #[serde(default, skip_serializing_if = "is_default")]
    goal: Goal,
    /// The tables of the sizes below `sizes`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    special: Vec<Tables>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct NamedMove {
    lhs: Vec<String>,
    rhs: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mover: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct NamedCount {
    factors: Vec<Vec<String>>,
    least: u32,
    most: Option<u32>,
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(ProtocolError::new(format!($($message)+)));
        }
    };
}

impl From<&Protocol> for Tables {
    fn from(protocol: &Protocol) -> Tables {
        let names = |word: &Vec<State>| word.iter().map(|&state| protocol.states[state as usize].clone()).collect();
        let count = |count: &Count| NamedCount {
            factors: count.factors.iter().map(names).collect(),
            least: count.least,
            most: count.most,
        };
        let Question { scheduler, fairness, goal } = protocol.question;
        // A text tells its movers again when it is read.
        let has_movers = protocol.question.needs_movers() || protocol.source.is_none();
        let named = |Move { lhs, rhs, mover }: &Move| {
            let mover = mover.filter(|_| has_movers && *mover != evident_mover(lhs, rhs));
            NamedMove { lhs: names(lhs), rhs: names(rhs), mover }
        };
        let Sizes { from, step, .. } = protocol.sizes;
        Tables {
            scheduler,
            fairness,
            goal,
            special: protocol.special.iter().map(Tables::from).collect(),
            about: None,
            source: None,
            states: protocol.states.clone(),
            sizes: Sizes { from, step: step.max(1), to: protocol.sizes.last() },
            moves: protocol.moves.iter().map(named).collect(),
            admissible: protocol.admissible.iter().map(count).collect(),
            legitimate: protocol.legitimate.iter().map(count).collect(),
        }
    }
}

impl Tables {
    pub fn question(&self) -> Question {
        Question::new(self.scheduler, self.fairness, self.goal)
    }

    /// Whether certificates of version 1 can hold them.
    pub fn fit_version_1(&self) -> bool {
        let is_plain = is_default(&self.question()) && self.special.is_empty() && self.sizes.to.is_none();
        is_plain && self.moves.iter().all(|a| a.mover.is_none())
    }

    /// The tables with every list in order, so that equal ones are of the same protocol.
    pub fn sorted(mut self) -> Tables {
        self.states.sort();
        self.special = self.special.into_iter().map(Tables::sorted).collect();
        if !self.question().needs_movers() {
            self.moves.iter_mut().for_each(|a| a.mover = None);
        }
        self.moves.sort();
        self.moves.dedup();
        for counts in [&mut self.admissible, &mut self.legitimate] {
            counts.iter_mut().for_each(|count| count.factors.sort());
            counts.sort();
        }
        self
    }

    pub fn protocol(&self) -> Result<Protocol, ProtocolError> {
        let (general, mut special) = (self.general()?, Vec::new());
        let step = self.special.last().map_or(1, |last| general.sizes.from.saturating_sub(last.sizes.from));
        for (number, tables) in self.special.iter().enumerate() {
            let part = tables.general().map_err(|error| ProtocolError::new(format!("special[{number}]: {error}")))?;
            let distance = step * (self.special.len() - number);
            let is_next = part.sizes.step == 0 && part.sizes.from + distance == general.sizes.from;
            let is_in_step = step > 0 && [0, step].contains(&general.sizes.step);
            ensure!(
                is_next && is_in_step,
                "special[{number}] must have one size, which leads up to `sizes` in equal steps"
            );
            let is_plain = tables.special.is_empty() && tables.question() == self.question();
            ensure!(is_plain, "special[{number}] must have the same question, and no special sizes of its own");
            special.push(part);
        }
        Ok(general.with_special(special).with_question(self.question()))
    }

    fn general(&self) -> Result<Protocol, ProtocolError> {
        let Sizes { from, step, to } = self.sizes;
        ensure!((1..=MAX_SIZE).contains(&from), "sizes.from must lie between 1 and {MAX_SIZE}");
        ensure!((1..=MAX_SIZE).contains(&step), "sizes.step must lie between 1 and {MAX_SIZE}");
        ensure!(
            to.is_none_or(|to| (from..=MAX_SIZE).contains(&to)),
            "sizes.to must lie between sizes.from and {MAX_SIZE}"
        );
        ensure!((1..=MAX_STATES).contains(&self.states.len()), "there must be between 1 and {MAX_STATES} states");
        let factors: usize = self.admissible.iter().chain(&self.legitimate).map(|count| count.factors.len()).sum();
        ensure!(self.moves.len() + factors <= MAX_ENTRIES, "the tables have over {MAX_ENTRIES} moves and factors");
        let mut numbers = BTreeMap::new();
        for (number, name) in self.states.iter().enumerate() {
            ensure!(
                !name.trim().is_empty() && name.len() <= cycterm_core::MAX_NAME_BYTES,
                "states[{number}] must have between 1 and {} bytes, and not be blank",
                cycterm_core::MAX_NAME_BYTES
            );
            ensure!(!name.contains(char::is_control), "states[{number}]: {} has a control character", cite(name));
            ensure!(numbers.insert(name, number as State).is_none(), "states[{number}]: {} is there twice", cite(name));
        }
        let word = |names: &[String], place: &dyn Fn() -> String| {
            ensure!(!names.is_empty(), "{} is empty", place());
            ensure!(names.len() <= from, "{} is longer than the least size, {from}", place());
            let unknown = |name: &str| ProtocolError::new(format!("{}: {} is not a state", place(), cite(name)));
            names.iter().map(|name| numbers.get(name).copied().ok_or_else(|| unknown(name))).collect()
        };
        let mut moves = Vec::new();
        for (number, NamedMove { lhs, rhs, mover }) in self.moves.iter().enumerate() {
            ensure!(lhs.len() == rhs.len(), "moves[{number}]: the sides differ in length");
            ensure!(
                mover.is_none_or(|at| at < lhs.len()),
                "moves[{number}].mover must be an offset in the move, from 0 on"
            );
            let mover = mover.or(evident_mover(lhs, rhs));
            let lhs = word(lhs, &|| format!("moves[{number}].lhs"))?;
            moves.push(Move { lhs, rhs: word(rhs, &|| format!("moves[{number}].rhs"))?, mover });
        }
        let counts = |field: &str, named: &[NamedCount]| {
            ensure!(named.len() <= MAX_COUNTS, "{field} has over {MAX_COUNTS} counts");
            let mut counts = Vec::new();
            for (number, &NamedCount { ref factors, least, most }) in named.iter().enumerate() {
                ensure!(most.is_none_or(|most| least <= most), "{field}[{number}]: `least` is above `most`");
                let (mut seen, mut words) = (BTreeSet::new(), Vec::new());
                for (index, factor) in factors.iter().enumerate() {
                    let place = || format!("{field}[{number}].factors[{index}]");
                    if seen.insert(factor) {
                        words.push(word(factor, &place)?);
                    } else {
                        let is_harmless = most.map_or(least <= 1, |most| most == 0);
                        ensure!(is_harmless, "{} is there twice, which might count once or twice", place());
                    }
                }
                counts.push(Count { factors: words, least, most });
            }
            Ok(counts)
        };
        let (admissible, legitimate) =
            (counts("admissible", &self.admissible)?, counts("legitimate", &self.legitimate)?);
        let protocol = Protocol::new(self.states.clone(), Sizes::new(from, step, to), moves, admissible, legitimate)?;
        match crate::rules::closure::leaving_move(&protocol)? {
            Some((a, how)) => Err(ProtocolError::new(format!("moves[{a}] {how}"))),
            None => Ok(protocol),
        }
    }
}
