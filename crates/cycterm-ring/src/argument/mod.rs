//! The search for an argument that there is no livelock at any size.
//!
//! Weights only ever shrink the graph of moves, so they are taken whenever there are any. When there
//! are none, the graph must be *refined*, which makes it larger. Which refinements help is not known
//! beforehand, so all sets of them are tried, on all ways to cut the ring, the smallest graph first.

mod cone;
mod cuts;
mod draft;
mod observers;
mod plans;
mod quotient;
mod strategy;
mod weights;

use std::collections::BTreeMap;

use cycterm_protocol::livelock::{Argument, Fact, Step};
use cycterm_protocol::{Count, Protocol, Sizes};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use rustc_hash::FxHashSet;

pub use cuts::anchors;
use draft::Draft;
use observers::{Mark, Memory};
pub use plans::{for_a_strategy, for_all_runs};
use weights::Ratio;

/// 1 counts things. The others let the processes at one end outweigh those at the other.
const RATIOS: [Ratio; 3] = [(1, 1), (1, 2), (2, 1)];
const MORE_RATIOS: [Ratio; 7] = [(1, 1), (1, 2), (2, 1), (1, 8), (8, 1), (3, 4), (4, 3)];
/// The most tokens that are told apart to match a bound of legitimacy.
const MAX_BOUND: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Refinement {
    Widen,
    Split,
    Know(Fact),
    /// The flag tells whether the automaton reads backwards.
    Observe(Memory, bool),
    MoreRatios,
}

/// The refinements for a protocol. Each has a factor by which its graphs count as larger than they are.
fn refinements(protocol: &Protocol, sizes: Sizes) -> Vec<(Refinement, f64)> {
    let bound = |count: &Count| count.most.map_or(count.least, |most| most.saturating_add(1));
    let bound = protocol.legitimate().iter().map(bound).fold(1, u32::max).min(MAX_BOUND);
    let mut all = vec![(Refinement::Widen, 1.0); protocol.width() + 2];
    all.extend([(Refinement::Know(Fact::Illegitimate), 0.5), (Refinement::Split, 1.0), (Refinement::MoreRatios, 4.0)]);
    all.push((Refinement::Know(Fact::Size), if sizes.step > 1 { 0.5 } else { 3.0 }));
    let memories = [
        (Memory::Number(Mark::Counted, bound), 1.0),
        (Memory::Head, 1.5),
        (Memory::Number(Mark::Any, protocol.width() as u32), 2.0),
        (Memory::Number(Mark::Enabled, 1), 2.0),
        (Memory::Number(Mark::Counted, bound + 2), 3.0),
        (Memory::Latest(Mark::Counted), 3.0),
        (Memory::First(Mark::Counted), 3.0),
        (Memory::Seen, 3.0),
        (Memory::Parity(Mark::Counted), 4.0),
        (Memory::Parity(Mark::Any), 4.0),
    ];
    all.extend(
        memories.iter().flat_map(|&(memory, cost)| [false, true].map(|way| (Refinement::Observe(memory, way), cost))),
    );
    all.truncate(u64::BITS as usize);
    all
}

/// A draft that waits for its turn.
struct Task<'a> {
    draft: Draft<'a>,
    /// The number of its cut, and its refinements as a set of bits.
    key: (usize, u64),
    /// The product of their factors.
    factor: f64,
    /// The last of them, if that has yet to be made.
    due: Option<Refinement>,
}

struct Agenda<'a> {
    refinements: Vec<(Refinement, f64)>,
    /// By the size that they count as, and then by age.
    tasks: BTreeMap<(u64, usize), Task<'a>>,
    added: usize,
    started: FxHashSet<(usize, u64)>,
    held: usize,
}

impl Refinement {
    fn is_possible(self, draft: &Draft) -> bool {
        let is_wide = draft.cut.protocol.legitimate().iter().all(|count| count.width() <= draft.graph.width());
        match self {
            Refinement::Widen => true,
            Refinement::Know(Fact::Size) if draft.cut.sizes.step > 1 => true,
            Refinement::Know(Fact::Illegitimate) => is_wide && draft.cut.is_closed,
            _ => {
                (draft.knows(Fact::Illegitimate) || !draft.cut.is_closed)
                    && draft.graph.width() >= draft.cut.protocol.width()
            }
        }
    }

    fn make(self, draft: &mut Draft, budget: &Budget) -> Result<(), Stop> {
        match self {
            Refinement::Widen => draft
                .take(Step::Neighbours(draft.cut.side(draft.graph.width())), budget)
                .and_then(|()| draft.know_admissible(budget)),
            Refinement::Split => draft.take(Step::Split, budget),
            Refinement::Know(fact) => draft.take(Step::Know(fact), budget),
            Refinement::Observe(memory, backwards) => {
                draft.take(Step::Observe(memory.observer(backwards, &draft.graph, draft.cut.protocol, budget)?), budget)
            }
            Refinement::MoreRatios => Ok(()),
        }
    }
}

impl<'a> Agenda<'a> {
    fn add(&mut self, task: Task<'a>) {
        // A refinement is expected to double the graph.
        let edges = task.draft.edges() * if task.due.is_some() { 2 } else { 1 };
        self.added += 1;
        self.tasks.insert(((edges as f64 * task.factor) as u64, self.added), task);
    }

    fn work(
        &mut self,
        Task { mut draft, key, factor, due }: Task<'a>,
        budget: &Budget,
    ) -> Result<Option<Argument>, Stop> {
        if let Some(refinement) = due {
            if self.started.insert(key) {
                let shape = |draft: &Draft| (draft.edges(), draft.graph.labels().len());
                let before = shape(&draft);
                refinement.make(&mut draft, budget)?;
                // What tells nothing new would only repeat all that follows from the draft without it.
                let is_optional = matches!(refinement, Refinement::Observe(..) | Refinement::Split);
                if is_optional && shape(&draft) == before {
                    return Ok(None);
                }
                self.held += draft.bytes();
                budget.reserve(self.held)?;
                self.add(Task { draft, key, factor, due: None });
            }
            return Ok(None);
        }
        let has = |index: usize| key.1 >> index & 1 == 1;
        let has_more =
            (0..self.refinements.len()).any(|index| has(index) && self.refinements[index].0 == Refinement::MoreRatios);
        draft.weigh(if has_more { &MORE_RATIOS } else { &RATIOS }, self.held, budget)?;
        for (index, (refinement, own)) in self.refinements.clone().into_iter().enumerate() {
            let is_first = !(0..index).any(|earlier| !has(earlier) && self.refinements[earlier].0 == refinement);
            if !has(index) && is_first && refinement.is_possible(&draft) {
                let key = (key.0, key.1 | 1 << index);
                self.add(Task { draft: draft.clone(), key, factor: factor * own, due: Some(refinement) });
            }
        }
        Ok(draft.finished())
    }
}

/// An argument that starts as one of some drafts, which are about the same tables.
fn finish(drafts: Vec<Draft>, budget: &Budget) -> Result<Argument, Stop> {
    let Some(first) = drafts.first() else { return Err(Stop::Exhausted) };
    let refinements = refinements(first.cut.protocol, first.cut.sizes);
    let mut agenda = Agenda { refinements, tasks: BTreeMap::new(), added: 0, started: FxHashSet::default(), held: 0 };
    for (number, draft) in drafts.into_iter().enumerate() {
        agenda.add(Task { draft, key: (number, 0), factor: 1.0, due: None });
    }
    let mut ending = Stop::Exhausted;
    while let Some((_, task)) = agenda.tasks.pop_first() {
        budget.check()?;
        match agenda.work(task, budget) {
            Ok(Some(argument)) => return Ok(argument),
            Ok(None) => {}
            Err(Stop::Size) => ending = Stop::Size,
            Err(stop) => return Err(stop),
        }
    }
    Err(ending)
}
