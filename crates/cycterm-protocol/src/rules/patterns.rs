//! The patterns of one size: which [kind](Protocol::kinds) of state stands at each position.
//!
//! No move changes the pattern of a ring, and turning a ring changes nothing that matters. So it is
//! enough to visit each pattern in its least rotation; they are generated as in the algorithm of
//! Fredricksen, Kessler and Maiorana. A pattern is skipped only if no ring with it is admissible.

use cycterm_proof::{Meter, Rejection};
use foldhash::HashMap;

use crate::{Protocol, State};

pub(super) struct Patterns<'a> {
    protocol: &'a Protocol,
    pub kinds: Vec<Vec<State>>,
    /// For each count of admissibility, how many of its factors have each pattern.
    factors: Vec<HashMap<Vec<usize>, usize>>,
    width: usize,
}

/// Gets a pattern and its least period, and tells whether to go on.
type Visit<'a> = dyn FnMut(&[usize], usize, &mut Meter) -> Result<bool, Rejection> + 'a;

impl<'a> Patterns<'a> {
    pub fn new(protocol: &'a Protocol, meter: &mut Meter) -> Result<Self, Rejection> {
        meter.spend(protocol.states.len() + protocol.moves.len() * protocol.width())?;
        let (kinds, mut kind_of) = (protocol.kinds(), vec![0; protocol.states.len()]);
        for (kind, states) in kinds.iter().enumerate() {
            states.iter().for_each(|&state| kind_of[state as usize] = kind);
        }
        let mut factors = vec![HashMap::default(); protocol.admissible.len()];
        for (count, numbers) in protocol.admissible.iter().zip(&mut factors) {
            meter.store(count.factors.len())?;
            for factor in &count.factors {
                *numbers.entry(factor.iter().map(|&state| kind_of[state as usize]).collect()).or_insert(0) += 1;
            }
        }
        let width = protocol.admissible.iter().map(|count| count.width()).fold(1, usize::max);
        Ok(Patterns { protocol, kinds, factors, width })
    }

    /// How many rings have a pattern, or `usize::MAX` if more do.
    pub fn rings(&self, pattern: &[usize]) -> usize {
        pattern.iter().fold(1, |product: usize, &kind| product.saturating_mul(self.kinds[kind].len()))
    }

    /// Whether the pattern of a ring tells if it is admissible. Then no step can change that.
    pub fn decide_admissibility(&self) -> bool {
        self.factors.iter().flatten().all(|(pattern, &factors)| factors == self.rings(pattern))
    }

    /// Whether a ring whose pattern starts like this can be admissible. If the pattern `is_whole`,
    /// factors across its end count too, and so do lower bounds.
    fn is_possible(&self, pattern: &[usize], is_whole: bool) -> bool {
        let word = [pattern, if is_whole { &pattern[..self.width - 1] } else { &[] }].concat();
        self.protocol.admissible.iter().zip(&self.factors).all(|(count, numbers)| {
            let (mut certain, mut possible) = (0, 0);
            for start in 0..pattern.len() {
                for part in (1..=self.width).filter_map(|length| word.get(start..start + length)) {
                    let factors = numbers.get(part).copied().unwrap_or(0);
                    certain += u32::from(factors == self.rings(part));
                    possible += u32::from(factors > 0);
                }
            }
            count.most.is_none_or(|most| certain <= most) && (!is_whole || possible >= count.least)
        })
    }

    pub fn for_each(&self, size: usize, meter: &mut Meter, visit: &mut Visit) -> Result<(), Rejection> {
        // Each entry is a prefix that is still to be tried: its length, its last kind and its period.
        let mut pending: Vec<_> = (0..self.kinds.len()).rev().map(|kind| (1, kind, 1)).collect();
        let mut pattern = Vec::new();
        while let Some((length, kind, period)) = pending.pop() {
            meter.spend(self.kinds.len() + length * (1 + self.width * self.width * self.factors.len()))?;
            pattern.truncate(length - 1);
            pattern.push(kind);
            if !self.is_possible(&pattern, length == size) {
                continue;
            }
            if length < size {
                let repeated = pattern[length - period];
                pending.extend((repeated + 1..self.kinds.len()).rev().map(|kind| (length + 1, kind, length + 1)));
                pending.push((length + 1, repeated, period));
            } else if size.is_multiple_of(period) && !visit(&pattern, period, meter)? {
                break;
            }
        }
        Ok(())
    }
}
