//! Labels that take in a neighbour.
//!
//! The new label of a position is the pair of its old label and that of the position to its left,
//! where the last position is to the left of the first. That depends on the word alone. A new node
//! is an old one with the labels of an edge that leads to it. A lap is closed, so its last edge
//! leads to its first node, and it becomes a lap with the new labels. For the right neighbour, the
//! edges are reversed for the while, which reverses every lap.

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use super::{Graph, Label};
use crate::Numbering;

/// Where a neighbour is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// At the position before.
    Left,
    /// At the position after.
    Right,
}

pub(super) fn apply(side: Side, graph: &Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
    let graph = graph.clone().reversed_if(side == Side::Right);
    let (outgoing, mut pairs) = (graph.outgoing(), Numbering::default());
    let successors = |&(node, before, after): &(u32, u32, u32), found: &mut Vec<_>, _: &mut Meter| {
        found.extend(outgoing[node as usize].iter().map(|edge| {
            ((edge.to, edge.before, edge.after), pairs.number((before, edge.before)), pairs.number((after, edge.after)))
        }));
        Ok(())
    };
    let starts = graph.edges.iter().map(|edge| (edge.to, edge.before, edge.after));
    let wider = Graph::explore(starts, |node| graph.is_cut[node.0 as usize], successors, meter)?;
    let label = |&(neighbour, own): &(u32, u32)| {
        let (left, right) = if side == Side::Left { (neighbour, own) } else { (own, neighbour) };
        let (left, right) = (&graph.labels[left as usize], &graph.labels[right as usize]);
        Label { window: [&left.window[..1], &right.window].concat(), notes: [&left.notes[..], &right.notes].concat() }
    };
    wider.reversed_if(side == Side::Right).labelled(pairs.items.iter().map(label), meter)
}
