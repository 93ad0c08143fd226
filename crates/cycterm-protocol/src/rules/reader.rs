//! The automaton that reads a ring as a word and tallies some counts, built as far as it is used.
//!
//! As in the algorithm of Aho and Corasick, it keeps the longest end of the word that can still grow
//! into a factor, and tallies each occurrence at its last state. It also keeps the *head* of the word,
//! one state fewer than the longest factor has. An occurrence across the end of the ring ends in the head.

use cycterm_proof::{Meter, Rejection};

use crate::index::Index;
use crate::tally::Tally;
use crate::{Count, Numbering, State};

const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Reading {
    last: Vec<State>,
    hold: Tally,
    fail: Tally,
}

/// The numbers of the head of a word and of its reading.
pub(super) type Progress = (u32, u32);

/// Accepts the rings on which all counts of one list hold, and not all of another.
pub(super) struct Reader<'a> {
    states: usize,
    hold: &'a [Count],
    fail: Option<&'a [Count]>,
    /// It files `hold` under admissibility, and `fail` under legitimacy.
    index: Index,
    width: usize,
    heads: Numbering<Vec<State>>,
    readings: Numbering<Reading>,
    /// For each reading and state, the next reading.
    next: Vec<u32>,
}

impl<'a> Reader<'a> {
    /// The progress on the empty word.
    pub const START: Progress = (0, 0);

    pub fn new(
        states: usize,
        hold: &'a [Count],
        fail: Option<&'a [Count]>,
        meter: &mut Meter,
    ) -> Result<Self, Rejection> {
        let others = fail.unwrap_or_default();
        meter.spend(hold.iter().chain(others).flat_map(|count| &count.factors).map(|x| 10 * x.len()).sum())?;
        let index = Index::new(states, &[], hold, others).map_err(|_| Rejection::TooMuchWork)?;
        let width = hold.iter().chain(others).map(Count::width).fold(1, usize::max);
        let (mut heads, mut readings) = (Numbering::default(), Numbering::default());
        heads.number(Vec::new());
        readings.number(Reading { last: Vec::new(), hold: Tally::new(hold), fail: Tally::new(others) });
        Ok(Reader { states, hold, fail, index, width, heads, readings, next: vec![UNKNOWN; states] })
    }

    /// Reads one more state, and tallies the occurrences that end with it and are longer than `known`.
    fn extend(&self, reading: &mut Reading, state: State, known: usize) {
        reading.last.push(state);
        let mut kept = reading.last.len();
        for start in (0..reading.last.len().saturating_sub(known)).rev() {
            let Some(entry) = self.index.find(&reading.last[start..]) else { continue };
            entry.admissible.iter().for_each(|&count| reading.hold.add(self.hold, count));
            entry.legitimate.iter().for_each(|&count| reading.fail.add(self.fail.unwrap_or_default(), count));
            kept = if entry.is_extended() { start } else { kept };
        }
        reading.last.drain(..kept);
    }

    fn cost(&self) -> usize {
        10 + self.width * self.width + self.hold.len() + self.fail.unwrap_or_default().len()
    }

    /// The progress after one more state, unless no ring that starts so is accepted.
    pub fn read(
        &mut self,
        (head, at): Progress,
        state: State,
        meter: &mut Meter,
    ) -> Result<Option<Progress>, Rejection> {
        let slot = at as usize * self.states + state as usize;
        if self.next[slot] == UNKNOWN {
            meter.spend(self.cost())?;
            let mut reading = self.readings.items[at as usize].clone();
            self.extend(&mut reading, state, 0);
            if reading.hold.is_over() {
                reading.last.clear();
            }
            self.next[slot] = self.readings.number(reading);
            let slots = self.readings.items.len() * self.states;
            if slots > self.next.len() {
                meter.store(4 + (self.cost() - self.width * (self.width - 1) + self.states) / 8)?;
                self.next.resize(slots, UNKNOWN);
            }
        }
        let (next, first) = (self.next[slot], &self.heads.items[head as usize]);
        if self.readings.items[next as usize].hold.is_over() {
            return Ok(None);
        }
        if first.len() + 1 == self.width {
            return Ok(Some((head, next)));
        }
        meter.store(1 + first.len() / 8)?;
        Ok(Some((self.heads.number([&first[..], &[state]].concat()), next)))
    }

    /// Whether a ring is accepted that is no shorter than any factor.
    pub fn accepts(&self, (head, at): Progress, meter: &mut Meter) -> Result<bool, Rejection> {
        let mut reading = self.readings.items[at as usize].clone();
        for (known, &state) in (1..).zip(&self.heads.items[head as usize]) {
            if reading.last.is_empty() {
                break;
            }
            meter.spend(self.cost())?;
            self.extend(&mut reading, state, known);
        }
        Ok(reading.hold.holds(self.hold) && self.fail.is_none_or(|counts| !reading.fail.holds(counts)))
    }
}
