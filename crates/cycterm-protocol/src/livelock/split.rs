//! A copy of the graph for each cut node.
//!
//! A lap ends at the node at which it starts, so it stays a lap if each node remembers that cut
//! node, and no edge leads to another. Afterwards every walk from a cut node to the next is a lap.

use cycterm_proof::{Meter, Rejection};

use super::Graph;

pub(super) fn apply(graph: &Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
    let split = graph.with_memory(
        |cut| cut,
        |cut, edge, is_last, _| Ok((!is_last || edge.to == cut).then_some((cut, edge.before, edge.after))),
        meter,
    )?;
    split.labelled(graph.labels.iter().cloned(), meter)
}
