//! The graph whose laps spell moves.

use std::hash::Hash;

use cycterm_proof::{Meter, Rejection};
use foldhash::HashSet;

use crate::{Move, Numbering, Protocol, Scheduler, State};

/// What is known of one position of a ring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// The states of the process and of some beside it, in their order on the ring. All labels of
    /// a graph have equally many.
    pub window: Vec<State>,
    /// What observers have noted: their state, and whether they read nothing after the position.
    pub notes: Vec<(u32, bool)>,
}

/// One position of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Edge {
    /// The node on its left.
    pub from: u32,
    /// The node on its right.
    pub to: u32,
    /// The label of the position before the move.
    pub before: u32,
    /// The label of the position after the move.
    pub after: u32,
}

/// A graph with the [invariant](super).
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) is_cut: Vec<bool>,
    /// In the order of the nodes that they leave.
    pub(super) edges: Vec<Edge>,
    pub(super) labels: Vec<Label>,
}

/// Where the next edge leads, and with which labels.
pub(super) type Successor<N> = (N, u32, u32);

impl Graph {
    /// For each node, whether it is a cut node.
    pub fn is_cut(&self) -> &[bool] {
        &self.is_cut
    }

    /// The edges, in the order of the nodes that they leave.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The labels.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The number of states in the window of a label.
    pub fn width(&self) -> usize {
        self.labels.first().map_or(0, |label| label.window.len())
    }

    /// The edges that leave each node.
    pub fn outgoing(&self) -> Vec<&[Edge]> {
        let mut outgoing = vec![&self.edges[..0]; self.is_cut.len()];
        self.edges.chunk_by(|a, b| a.from == b.from).for_each(|edges| outgoing[edges[0].from as usize] = edges);
        outgoing
    }

    /// The graph, with each edge the other way round if that is `wanted`.
    pub(super) fn reversed_if(mut self, wanted: bool) -> Graph {
        if wanted {
            self.edges.iter_mut().for_each(|edge| std::mem::swap(&mut edge.from, &mut edge.to));
            self.edges.sort_unstable();
        }
        self
    }

    /// The graph of all that can be reached from some nodes. It has no labels yet.
    pub(super) fn explore<N: Clone + Eq + Hash>(
        starts: impl IntoIterator<Item = N>,
        is_cut: impl Fn(&N) -> bool,
        mut successors: impl FnMut(&N, &mut Vec<Successor<N>>, &mut Meter) -> Result<(), Rejection>,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let (mut nodes, mut edges, mut found) = (Numbering::default(), Vec::new(), Vec::new());
        starts.into_iter().for_each(|node| _ = nodes.number(node));
        let mut from = 0;
        while let Some(node) = nodes.items.get(from as usize) {
            successors(node, &mut found, meter)?;
            meter.store(1 + found.len())?;
            edges.extend(found.drain(..).map(|(to, before, after)| Edge { from, to: nodes.number(to), before, after }));
            from += 1;
        }
        Ok(Graph { is_cut: nodes.items.iter().map(is_cut).collect(), edges, labels: Vec::new() })
    }

    /// The product with a memory that starts anew at each cut node. `step` is told whether an edge
    /// ends a lap, and gives the memory after it and its new labels, or drops it.
    pub(super) fn with_memory<M: Copy + Eq + Hash>(
        &self,
        start: impl Fn(u32) -> M,
        mut step: impl FnMut(M, &Edge, bool, &mut Meter) -> Result<Option<Successor<M>>, Rejection>,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let outgoing = self.outgoing();
        let cuts = (0..self.is_cut.len() as u32).filter(|&node| self.is_cut[node as usize]);
        let successors = |&(node, memory): &(u32, M), found: &mut Vec<_>, meter: &mut Meter| {
            meter.spend(outgoing[node as usize].len())?;
            for edge in outgoing[node as usize] {
                let is_last = self.is_cut[edge.to as usize];
                if let Some((memory, before, after)) = step(memory, edge, is_last, meter)? {
                    found.push(((edge.to, if is_last { start(edge.to) } else { memory }), before, after));
                }
            }
            Ok(())
        };
        Graph::explore(cuts.map(|node| (node, start(node))), |node| self.is_cut[node.0 as usize], successors, meter)
    }

    /// The graph with just some of its edges.
    pub(super) fn keeping(&self, is_kept: impl Fn(&Edge) -> bool, meter: &mut Meter) -> Result<Graph, Rejection> {
        meter.spend(self.edges.len())?;
        let edges = self.edges.iter().copied().filter(is_kept).collect();
        Graph { is_cut: self.is_cut.clone(), edges, labels: Vec::new() }.labelled(self.labels.iter().cloned(), meter)
    }

    /// Gives a new graph its labels.
    pub(super) fn labelled(
        mut self,
        labels: impl Iterator<Item = Label>,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        for label in labels {
            meter.store(3 + (label.window.len() + label.notes.len()) / 4)?;
            self.labels.push(label);
        }
        Ok(self)
    }

    /// The moves whose ends show in the windows of some edge. No other is part of a closed run.
    pub(super) fn moves(&self, protocol: &Protocol, meter: &mut Meter) -> Result<Vec<usize>, Rejection> {
        let width = self.width().min(protocol.width());
        meter.spend((self.edges.len() * width + protocol.moves.len()).saturating_mul(width))?;
        meter.store(protocol.moves.len() / 4)?;
        fn end(word: &[State], length: usize) -> &[State] {
            &word[word.len().saturating_sub(length)..]
        }
        let pairs: HashSet<(u32, u32)> = self.edges.iter().map(|edge| (edge.before, edge.after)).collect();
        let window = |label: u32, length| end(&self.labels[label as usize].window, length);
        // If several processes move at once, only the new state of its mover tells of a move.
        let is_central = protocol.question.scheduler == Scheduler::Central;
        let later = |length: usize| if is_central { length } else { 1 };
        let ends: HashSet<_> =
            pairs.iter().flat_map(|&(x, y)| (1..=width).map(move |k| (window(x, k), window(y, later(k))))).collect();
        let shows = |&a: &usize| {
            let Move { lhs, rhs, mover } = &protocol.moves[a];
            let length = mover.filter(|_| !is_central).map_or(lhs.len(), |mover| mover + 1);
            ends.contains(&(end(&lhs[..length], width), end(&rhs[..length], later(width))))
        };
        Ok((0..protocol.moves.len()).filter(shows).collect())
    }
}
