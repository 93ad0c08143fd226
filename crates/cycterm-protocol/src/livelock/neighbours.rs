//! Labels that take in their left neighbour.
//!
//! The new label of a position is the pair of its old label and that of the position to its left,
//! where the last position is to the left of the first. That depends on the word alone. A new node
//! is an old one with the labels of an edge that leads to it. A lap is closed, so its last edge
//! leads to its first node, and it becomes a lap with the new labels.

use cycterm_proof::{Meter, Rejection};

use super::{Graph, Label};
use crate::Numbering;

pub(super) fn apply(graph: &Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
    let (outgoing, mut pairs) = (graph.outgoing(), Numbering::default());
    let successors = |&(node, before, after): &(u32, u32, u32), found: &mut Vec<_>, _: &mut Meter| {
        found.extend(outgoing[node as usize].iter().map(|edge| {
            ((edge.to, edge.before, edge.after), pairs.number((before, edge.before)), pairs.number((after, edge.after)))
        }));
        Ok(())
    };
    let starts = graph.edges.iter().map(|edge| (edge.to, edge.before, edge.after));
    let wider = Graph::explore(starts, |node| graph.is_cut[node.0 as usize], successors, meter)?;
    let label = |&(left, own): &(u32, u32)| {
        let (left, own) = (&graph.labels[left as usize], &graph.labels[own as usize]);
        Label { window: [&left.window[..1], &own.window].concat(), notes: [&left.notes[..], &own.notes].concat() }
    };
    wider.labelled(pairs.items.iter().map(label), meter)
}
