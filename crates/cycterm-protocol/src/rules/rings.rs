//! The least ring, or pair of rings, with some counts: decided for all sizes at once.
//!
//! A finite graph spells pairs of words, and a [`Reader`] follows each word. Whether the size is
//! allowed depends on a bounded counter. Two paths that agree in all that agree after any further
//! edges too, so only the first of them is followed. The search goes by length, so it ends, and what
//! it finds first is of the least size.

use cycterm_proof::{Meter, Rejection};
use foldhash::{HashMap, HashSet};

use super::reader::{Progress, Reader};
use crate::{Count, Sizes, State};

/// A graph whose paths spell pairs of words.
pub(crate) struct Spelling {
    /// For each node, where its edges lead, and their states in the two words.
    pub edges: Vec<Vec<(u32, [State; 2])>>,
    /// The first and last nodes of the paths that count.
    pub ends: Vec<(u32, u32)>,
}

impl Spelling {
    /// The pairs of words that start with one of some pairs, and are the same after it.
    pub fn starting_with<'a>(
        states: usize,
        starts: impl Iterator<Item = [&'a [State]; 2]>,
        meter: &mut Meter,
    ) -> Result<Spelling, Rejection> {
        const REST: u32 = 0;
        const ROOT: u32 = 1;
        let mut edges = vec![(0..states as State).map(|state| (REST, [state; 2])).collect(), Vec::new()];
        let (mut prefixes, mut ends) = (HashMap::default(), vec![(ROOT, REST)]);
        for [first, second] in starts {
            meter.store(first.len())?;
            let mut node = ROOT;
            for (at, pair) in (1..).zip(first.iter().zip(second).map(|(&x, &y)| [x, y])) {
                node = *prefixes.entry((node, pair, at == first.len())).or_insert_with(|| {
                    let next = if at == first.len() { REST } else { (edges.len() as u32, edges.push(Vec::new())).0 };
                    edges[node as usize].push((next, pair));
                    next
                });
            }
            ends.extend(first.is_empty().then_some((REST, REST)));
        }
        Ok(Spelling { edges, ends })
    }

    /// The least pair of rings, of one of the sizes, that the two readers accept.
    pub(super) fn least(
        &self,
        sizes: Sizes,
        mut readers: [Reader; 2],
        meter: &mut Meter,
    ) -> Result<Option<[Vec<State>; 2]>, Rejection> {
        const NONE: u32 = u32::MAX;
        // A path is the number of its last entry in `origins`, its node, its goal, and the progress on both words.
        let start = |&(first, last): &(u32, u32)| (NONE, first, last, [Reader::START; 2]);
        let mut layer: Vec<(u32, u32, u32, [Progress; 2])> = self.ends.iter().map(start).collect();
        let (mut origins, mut seen, mut counter) = (Vec::new(), HashSet::default(), 0);
        for _ in 0..sizes.to.unwrap_or(usize::MAX) {
            let Some(next) = sizes.advance(counter).filter(|_| !layer.is_empty()) else { break };
            counter = next;
            for (origin, node, goal, [first, second]) in std::mem::take(&mut layer) {
                meter.spend(3 * self.edges[node as usize].len())?;
                for &(node, pair) in &self.edges[node as usize] {
                    let Some(first) = readers[0].read(first, pair[0], meter)? else { continue };
                    let Some(second) = readers[1].read(second, pair[1], meter)? else { continue };
                    if !seen.insert((node, goal, first, second, counter as u32)) {
                        continue;
                    }
                    meter.store(2)?;
                    layer.push((origins.len() as u32, node, goal, [first, second]));
                    origins.push((origin, pair));
                    let is_whole = counter == sizes.from && node == goal;
                    if is_whole && readers[0].accepts(first, meter)? && readers[1].accepts(second, meter)? {
                        let earlier = |&(origin, _): &(u32, _)| origins.get(origin as usize).copied();
                        let path: Vec<_> = std::iter::successors(Some((origin, pair)), earlier).collect();
                        return Ok(Some([0, 1].map(|word| path.iter().rev().map(|(_, pair)| pair[word]).collect())));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// The least ring of one of the sizes on which all counts of `hold` hold, and not all of `fail`, and
/// which has one of the words `starts`. No factor may be longer than the least size.
pub fn least(
    states: usize,
    sizes: Sizes,
    starts: Option<&[&[State]]>,
    hold: &[Count],
    fail: Option<&[Count]>,
    meter: &mut Meter,
) -> Result<Option<Vec<State>>, Rejection> {
    // No count changes when a ring is turned, so the word may be taken to come first.
    let spelling = Spelling::starting_with(states, starts.unwrap_or(&[&[]]).iter().map(|&word| [word; 2]), meter)?;
    let readers = [Reader::new(states, hold, fail, meter)?, Reader::new(states, &[], None, meter)?];
    Ok(spelling.least(sizes, readers, meter)?.map(|[ring, _]| ring))
}
