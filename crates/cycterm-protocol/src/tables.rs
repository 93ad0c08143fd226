//! The tables of a protocol as JSON, with states by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::error::cite;
use crate::protocol::{MAX_COUNTS, MAX_ENTRIES, MAX_STATES};
use crate::{Count, MAX_SIZE, Move, Protocol, ProtocolError, Sizes, State};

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
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct NamedMove {
    lhs: Vec<String>,
    rhs: Vec<String>,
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
        Tables {
            about: None,
            source: None,
            states: protocol.states.clone(),
            sizes: protocol.sizes,
            moves: protocol.moves.iter().map(|a| NamedMove { lhs: names(&a.lhs), rhs: names(&a.rhs) }).collect(),
            admissible: protocol.admissible.iter().map(count).collect(),
            legitimate: protocol.legitimate.iter().map(count).collect(),
        }
    }
}

impl Tables {
    /// The tables with every list in order, so that equal ones are of the same protocol.
    pub fn sorted(mut self) -> Tables {
        self.states.sort();
        self.moves.sort();
        self.moves.dedup();
        for counts in [&mut self.admissible, &mut self.legitimate] {
            counts.iter_mut().for_each(|count| count.factors.sort());
            counts.sort();
        }
        self
    }

    pub fn protocol(&self) -> Result<Protocol, ProtocolError> {
        let Sizes { from, step } = self.sizes;
        ensure!((1..=MAX_SIZE).contains(&from), "sizes.from must lie between 1 and {MAX_SIZE}");
        ensure!((1..=MAX_SIZE).contains(&step), "sizes.step must lie between 1 and {MAX_SIZE}");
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
        for (number, NamedMove { lhs, rhs }) in self.moves.iter().enumerate() {
            ensure!(lhs.len() == rhs.len(), "moves[{number}]: the sides differ in length");
            let lhs = word(lhs, &|| format!("moves[{number}].lhs"))?;
            moves.push(Move { lhs, rhs: word(rhs, &|| format!("moves[{number}].rhs"))? });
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
        let protocol = Protocol::new(self.states.clone(), self.sizes, moves, admissible, legitimate)?;
        match crate::rules::closure::leaving_move(&protocol)? {
            Some((a, how)) => Err(ProtocolError::new(format!("moves[{a}] {how}"))),
            None => Ok(protocol),
        }
    }
}
