//! The automata whose states are worth adding to the labels.

use std::collections::BTreeSet;

use cycterm_protocol::livelock::{Graph, Observer};
use cycterm_protocol::{Numbering, Protocol, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use rustc_hash::FxHashSet;

/// The most pairs of a node and a state of the automaton.
const MAX_PAIRS: usize = 1_000_000;

/// What makes a position worth noting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// A factor that legitimacy counts starts its window.
    Counted,
    /// The left side of a move does.
    Enabled,
    /// Any position is.
    Any,
}

/// What an automaton remembers of the positions that it has read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Memory {
    /// How many were marked, up to a bound.
    Number(Mark, u32),
    /// Whether that number is odd.
    Parity(Mark),
    /// The window of the first marked one.
    First(Mark),
    /// The window of the latest marked one.
    Latest(Mark),
    /// The states of the first few.
    Head,
    /// The set of their states.
    Seen,
}

/// For each label, whether its position is marked.
fn marks(mark: Mark, graph: &Graph, protocol: &Protocol) -> Vec<bool> {
    let words: FxHashSet<&[State]> = match mark {
        Mark::Counted => protocol.legitimate().iter().flat_map(|count| &count.factors).map(Vec::as_slice).collect(),
        Mark::Enabled => protocol.moves().iter().map(|a| a.lhs.as_slice()).collect(),
        Mark::Any => return vec![true; graph.labels().len()],
    };
    graph
        .labels()
        .iter()
        .map(|label| (1..=label.window.len()).any(|end| words.contains(&label.window[..end])))
        .collect()
}

impl Memory {
    /// What it holds after one more position. It starts empty.
    fn read(self, held: &[State], window: &[State], is_marked: bool) -> Vec<State> {
        let own = window[window.len() - 1];
        match self {
            Memory::Number(_, bound) if is_marked && held.len() < bound as usize => vec![0; held.len() + 1],
            Memory::Parity(_) if is_marked => vec![0; 1 - held.len()],
            Memory::First(_) if is_marked && held.is_empty() => window.to_vec(),
            Memory::Latest(_) if is_marked => window.to_vec(),
            Memory::Head if held.is_empty() || held.len() + 1 < window.len() => [held, &[own]].concat(),
            Memory::Seen => held.iter().copied().chain([own]).collect::<BTreeSet<_>>().into_iter().collect(),
            _ => held.to_vec(),
        }
    }

    /// The automaton, with just the transitions that the words of the graph use.
    pub fn observer(
        self,
        backwards: bool,
        graph: &Graph,
        protocol: &Protocol,
        budget: &Budget,
    ) -> Result<Observer, Stop> {
        let mark = match self {
            Memory::Number(mark, _) | Memory::Parity(mark) | Memory::First(mark) | Memory::Latest(mark) => mark,
            Memory::Head | Memory::Seen => Mark::Any,
        };
        let (is_marked, is_cut) = (marks(mark, graph, protocol), graph.is_cut());
        let mut leaving = vec![Vec::new(); is_cut.len()];
        for edge in graph.edges() {
            let (from, to) = if backwards { (edge.to, edge.from) } else { (edge.from, edge.to) };
            leaving[from as usize].push(([edge.before, edge.after], to));
        }
        let (mut states, mut next) = (Numbering::default(), rustc_hash::FxHashMap::default());
        let start = states.number(Vec::new());
        // The word before the move and the word after it are followed one at a time.
        for side in 0..2 {
            let mut pending: Vec<(u32, u32)> = (0..).zip(is_cut).filter(|x| *x.1).map(|x| (x.0, start)).collect();
            let mut seen = FxHashSet::default();
            while let Some((node, state)) = pending.pop() {
                budget.check()?;
                for &(labels, to) in &leaving[node as usize] {
                    let label = labels[side] as usize;
                    let target = *next.entry((state, labels[side])).or_insert_with(|| {
                        let held = &states.items[state as usize];
                        states.number(self.read(held, &graph.labels()[label].window, is_marked[label]))
                    });
                    if !is_cut[to as usize] && seen.insert((to, target)) {
                        pending.push((to, target));
                    }
                }
                if seen.len() + next.len() > MAX_PAIRS {
                    return Err(Stop::Size);
                }
            }
        }
        let changes = next.into_iter().map(|((state, label), target)| (state, label, target)).filter(|x| x.0 != x.2);
        Ok(Observer::new(backwards, changes.collect::<BTreeSet<_>>().into_iter().collect()))
    }
}
