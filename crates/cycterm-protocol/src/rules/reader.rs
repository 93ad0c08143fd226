//! The automaton that reads a ring as a word, built as far as it is used.
//!
//! Let `k` be the length of the longest word that it looks for. It keeps the last `k - 1` states,
//! and whenever it has `k`, it tallies what starts at the first of them. So after a ring of at least
//! `k` processes, and then the first `k - 1` again, it has tallied each position once.

use cycterm_proof::{Meter, Rejection};

use crate::tally::Tally;
use crate::{Count, Numbering, Protocol, State};

const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Reading {
    pub last: Vec<State>,
    pub admissible: Tally,
    pub legitimate: Tally,
    pub can_move: bool,
}

pub(super) struct Reader<'a> {
    protocol: &'a Protocol,
    /// The counts of legitimacy, or none if they do not matter.
    pub legitimate: &'a [Count],
    watches_moves: bool,
    pub width: usize,
    readings: Numbering<Reading>,
    /// For each reading and state, the next reading.
    next: Vec<u32>,
}

impl<'a> Reader<'a> {
    /// The number of the reading of the empty word.
    pub const START: u32 = 0;

    pub fn new(protocol: &'a Protocol, watches_legitimacy: bool, watches_moves: bool) -> Self {
        let legitimate = if watches_legitimacy { &protocol.legitimate[..] } else { &[] };
        let width = protocol.admissible.iter().chain(legitimate).map(Count::width).fold(1, usize::max);
        let mut readings = Numbering::default();
        readings.number(Reading {
            last: Vec::new(),
            admissible: Tally::new(&protocol.admissible),
            legitimate: Tally::new(legitimate),
            can_move: false,
        });
        let width = if watches_moves { protocol.width() } else { width };
        Reader { protocol, legitimate, watches_moves, width, readings, next: vec![UNKNOWN; protocol.states.len()] }
    }

    pub fn reading(&self, number: u32) -> &Reading {
        &self.readings.items[number as usize]
    }

    pub fn read(&mut self, number: u32, state: State, meter: &mut Meter) -> Result<u32, Rejection> {
        let slot = number as usize * self.protocol.states.len() + state as usize;
        if self.next[slot] == UNKNOWN {
            let cost = 10 + self.width + self.protocol.admissible.len() + self.legitimate.len();
            meter.spend(cost)?;
            let mut reading = self.reading(number).clone();
            reading.last.push(state);
            if reading.last.len() == self.width {
                for entry in self.protocol.index.matches(reading.last.iter().copied()) {
                    entry.admissible.iter().for_each(|&count| reading.admissible.add(&self.protocol.admissible, count));
                    for &count in entry.legitimate.iter().filter(|_| !self.legitimate.is_empty()) {
                        reading.legitimate.add(self.legitimate, count);
                    }
                    reading.can_move |= self.watches_moves && !entry.moves.is_empty();
                }
                reading.last.remove(0);
            }
            self.next[slot] = self.readings.number(reading);
            let slots = self.readings.items.len() * self.protocol.states.len();
            if slots > self.next.len() {
                meter.store(cost + self.protocol.states.len() / 8)?;
                self.next.resize(slots, UNKNOWN);
            }
        }
        Ok(self.next[slot])
    }

    /// Reads the first states of the ring again, which are the last ones of the reading `head`.
    pub fn close(&mut self, mut number: u32, head: u32, meter: &mut Meter) -> Result<u32, Rejection> {
        for index in 0..self.width - 1 {
            number = self.read(number, self.reading(head).last[index], meter)?;
        }
        Ok(number)
    }
}
