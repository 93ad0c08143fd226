//! The one question about graphs that several proof rules ask.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// For each edge, in the order of insertion, whether it lies on a closed path.
pub(crate) fn on_closed_paths<E>(graph: &DiGraph<(), E>) -> Vec<bool> {
    let mut component = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(graph).into_iter().enumerate() {
        members.into_iter().for_each(|node| component[node.index()] = number);
    }
    graph.raw_edges().iter().map(|edge| component[edge.source().index()] == component[edge.target().index()]).collect()
}
