//! Strongly connected components.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// For each node a number, which two nodes share exactly if each can be reached from the other.
pub fn component_numbers<N, E>(graph: &DiGraph<N, E>) -> Vec<u32> {
    let mut numbers = vec![0; graph.node_count()];
    for (number, members) in (0..).zip(kosaraju_scc(graph)) {
        members.into_iter().for_each(|node| numbers[node.index()] = number);
    }
    numbers
}
