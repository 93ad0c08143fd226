//! The argument that there is no livelock at any size.
//!
//! Moves keep the size, so a livelock goes round a *closed run*: one that comes back to its first
//! ring, and has only admissible, illegitimate rings. Cut its rings open before a fixed process, so
//! that they are words. The argument keeps a [`Graph`], and a *labelling*, which gives each position
//! of each word a label that depends on that word alone. A *lap* is a walk from a cut node back to
//! the same node that meets no other cut node. The invariant is:
//!
//! > For each move of each closed run there is a lap whose edges carry, position by position, the
//! > labels of the words before and after the move.
//!
//! It holds at the start, and each [`Step`] keeps it. So if the graph ends up empty, there is no
//! closed run. Nodes and labels are numbered in the order in which they are met, and certificates
//! rely on that order.

mod facts;
mod graph;
mod neighbours;
mod observer;
mod split;
mod start;
mod trim;
mod weights;

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use crate::{Protocol, Sizes, State};
pub use facts::Fact;
pub use graph::{Edge, Graph, Label};
pub use neighbours::Side;
pub use observer::Observer;
pub use weights::Weights;

/// Steps that empty the graph of moves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Argument {
    /// Whether it is about the [mirror image](Protocol::mirrored), which has the same livelocks.
    pub mirrored: bool,
    /// The states that the first process can have. If there are none, rings are cut anywhere.
    pub anchor: Vec<State>,
    /// The steps.
    pub steps: Vec<Step>,
}

/// A change of the graph that keeps the invariant. After each, what lies on no lap is trimmed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Step {
    /// Each label takes in that of a neighbour.
    Neighbours(Side),
    /// Only laps remain of which a fact about closed runs holds.
    Know(Fact),
    /// Each cut node gets its own copy of the graph.
    Split,
    /// Each label takes in the state of an automaton.
    Observe(Observer),
    /// No move gains weight, and those that lose some are removed.
    Weigh(Weights),
}

/// What a step did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// The labels that the step spoke of, if it spoke of any.
    pub labels: Vec<Label>,
    /// How many edges it found.
    pub edges_before: usize,
    /// How many edges it left.
    pub edges_after: usize,
    /// The moves that may still be part of a closed run.
    pub moves_left: Vec<usize>,
}

impl Step {
    /// The graph after the step. The `sizes` are those of the closed runs in question.
    pub fn apply(
        &self,
        graph: &Graph,
        protocol: &Protocol,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let changed = match self {
            Step::Neighbours(side) => neighbours::apply(*side, graph, meter),
            Step::Know(fact) => fact.apply(graph, protocol, sizes, meter),
            Step::Split => split::apply(graph, meter),
            Step::Observe(observer) => observer.apply(graph, meter),
            Step::Weigh(weights) => weights.apply(graph, meter),
        };
        trim::trim(changed?, meter)
    }
}

impl Argument {
    /// An argument of these parts.
    pub fn new(mirrored: bool, anchor: Vec<State>, steps: Vec<Step>) -> Argument {
        Argument { mirrored, anchor, steps }
    }

    pub(crate) fn check(&self, protocol: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
        let mirror = self.mirrored.then(|| protocol.mirrored()).transpose().map_err(|_| Rejection::TooMuchWork)?;
        let protocol = mirror.as_ref().unwrap_or(protocol);
        let mut graph = Graph::of_moves(protocol, &self.anchor, meter)?;
        let mut stages = Vec::new();
        for (number, step) in (1..).zip(&self.steps) {
            require!(!graph.edges.is_empty(), "step {number}: nothing is left to show");
            let next = step.apply(&graph, protocol, sizes, meter).map_err(|rejection| match rejection {
                Rejection::Invalid(reason) => Rejection::Invalid(format!("step {number}: {reason}")),
                other => other,
            })?;
            let Graph { labels, edges, .. } = std::mem::replace(&mut graph, next);
            stages.push(Stage {
                labels: if matches!(step, Step::Observe(_) | Step::Weigh(_)) { labels } else { Vec::new() },
                edges_before: edges.len(),
                edges_after: graph.edges.len(),
                moves_left: graph.moves(protocol, meter)?,
            });
        }
        require!(graph.edges.is_empty(), "after the last step, some moves may still be part of a livelock");
        Ok(stages)
    }
}
