//! What is true of every ring of a closed run.
//!
//! The rings before and after a move of a closed run are admissible, illegitimate and of a size in
//! question. A finite memory that runs along a lap can test each of these, and the laps that fail
//! are not needed. Each position is the start of just one window, so if windows are as wide as the
//! factors, tallying the factors with which they start counts each occurrence once.

use cycterm_proof::{Meter, Rejection};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{Edge, Graph};
use crate::index::Entry;
use crate::tally::Tally;
use crate::{Count, Numbering, Protocol, Sizes};

/// Something that holds of both rings of a move in a closed run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fact {
    /// The count of admissibility with this number holds.
    Admissible(usize),
    /// Some count of legitimacy fails.
    Illegitimate,
    /// The size is one of those in question.
    Size,
}

impl Fact {
    pub(super) fn apply(
        self,
        graph: &Graph,
        protocol: &Protocol,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let restricted = match self {
            Fact::Admissible(which) => {
                require!(which < protocol.admissible.len(), "there is no such count");
                let hits = |entry: &Entry| Vec::from_iter(entry.admissible.contains(&which).then_some(0));
                tallied(graph, protocol, &protocol.admissible[which..=which], hits, true, meter)
            }
            Fact::Illegitimate => {
                tallied(graph, protocol, &protocol.legitimate, |entry| entry.legitimate.clone(), false, meter)
            }
            Fact::Size => {
                let step = |counter, edge: &Edge, is_last: bool, _: &mut Meter| {
                    let next = sizes.advance(counter).filter(|&next| !is_last || next == sizes.from);
                    Ok(next.map(|next| (next, edge.before, edge.after)))
                };
                graph.with_memory(|_| 0, step, meter)
            }
        };
        restricted?.labelled(graph.labels.iter().cloned(), meter)
    }
}

type Tallied = Result<Option<u32>, Rejection>;

/// A function that tallies one more label. It gets and gives the number of a tally, which is 0 at the
/// start. It gives none if the counts cannot end up as wanted: all of them to `hold`, or not all.
fn tallier<'a>(
    graph: &'a Graph,
    protocol: &'a Protocol,
    counts: &'a [Count],
    hits: impl Fn(&Entry) -> Vec<usize> + 'a,
    hold: bool,
    meter: &mut Meter,
) -> Result<impl FnMut(u32, u32, bool, &mut Meter) -> Tallied + 'a, Rejection> {
    meter.spend(counts.iter().map(|count| count.factors.len()).sum())?;
    require!(counts.iter().all(|count| count.width() <= graph.width()), "the labels are narrower than a factor");
    let (mut tallies, mut known) = (Numbering::default(), HashMap::default());
    tallies.number(Tally::new(counts));
    Ok(move |number: u32, label: u32, is_last: bool, meter: &mut Meter| {
        let next = match known.get(&(number, label)) {
            Some(&next) => next,
            None => {
                meter.store(2 + (counts.len() + graph.width()) / 4)?;
                let mut tally = tallies.items[number as usize].clone();
                let entries = protocol.index.matches(graph.labels[label as usize].window.iter().copied());
                entries.flat_map(&hits).for_each(|count| tally.add(counts, count));
                *known.entry((number, label)).or_insert(tallies.number(tally))
            }
        };
        let tally = &tallies.items[next as usize];
        let fails = if is_last { tally.holds(counts) != hold } else { hold && tally.is_over() };
        Ok((!fails).then_some(next))
    })
}

/// Keeps the laps on both of whose rings the counts all `hold`, or on both of which they do not.
fn tallied(
    graph: &Graph,
    protocol: &Protocol,
    counts: &[Count],
    hits: impl Fn(&Entry) -> Vec<usize>,
    hold: bool,
    meter: &mut Meter,
) -> Result<Graph, Rejection> {
    let mut read = tallier(graph, protocol, counts, hits, hold, meter)?;
    let step = |(before, after), edge: &Edge, is_last: bool, meter: &mut Meter| {
        let next = read(before, edge.before, is_last, meter)?.zip(read(after, edge.after, is_last, meter)?);
        Ok(next.map(|next| (next, edge.before, edge.after)))
    };
    graph.with_memory(|_| (0, 0), step, meter)
}

/// The empty graph, if no lap starts from an illegitimate ring. A livelock of the goal *eventually
/// always* has a step from such a ring.
pub(super) fn all_legitimate(graph: &Graph, protocol: &Protocol, meter: &mut Meter) -> Result<Graph, Rejection> {
    let mut read = tallier(graph, protocol, &protocol.legitimate, |entry| entry.legitimate.clone(), false, meter)?;
    let step = |(cut, tally), edge: &Edge, is_last: bool, meter: &mut Meter| {
        let next = read(tally, edge.before, is_last, meter)?;
        require!(!is_last || edge.to != cut || next.is_none(), "a closed run may still have an illegitimate ring");
        Ok(next.filter(|_| !is_last).map(|tally| ((cut, tally), edge.before, edge.after)))
    };
    graph.with_memory(|cut| (cut, 0), step, meter)?;
    graph.keeping(|_| false, meter)
}
