//! Trimming: the edges that no move of a closed run can use.
//!
//! A lap is a closed walk through a cut node, so its edges lie inside a strongly connected component
//! with a cut node. And in a closed run, the label of a fixed position comes back to what it was. So
//! in the graph on labels that leads from `before` to `after` for each edge, both labels of an edge
//! that the run uses lie in one component. Other edges are dropped until all pass both tests.

use cycterm_proof::{Meter, Rejection, component_numbers};
use petgraph::graph::DiGraph;

use super::{Edge, Graph};

/// For each node, the number of its strongly connected component.
pub(super) fn components(nodes: usize, edges: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(nodes, 0);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    component_numbers(&graph)
}

/// Keeps the items that are used, in their order, and gives the new number of each.
fn keep_used<T>(items: &mut Vec<T>, used: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut is_used = vec![false; items.len()];
    used.for_each(|item| is_used[item as usize] = true);
    let mut flags = is_used.iter();
    items.retain(|_| flags.next() == Some(&true));
    is_used.iter().scan(0, |next, &is_used| Some(std::mem::replace(next, *next + u32::from(is_used)))).collect()
}

pub(super) fn trim(graph: Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
    let Graph { mut is_cut, mut edges, mut labels } = graph;
    loop {
        meter.spend(4 * (edges.len() + is_cut.len() + labels.len()))?;
        let of_node = components(is_cut.len(), edges.iter().map(|edge| (edge.from, edge.to)));
        let mut has_cut = vec![false; is_cut.len()];
        of_node.iter().zip(&is_cut).for_each(|(&component, is_cut)| has_cut[component as usize] |= is_cut);
        let component = |node: u32| of_node[node as usize] as usize;
        edges.retain(|edge| component(edge.from) == component(edge.to) && has_cut[component(edge.from)]);

        let (count, changes) = (edges.len(), edges.iter().filter(|edge| edge.before != edge.after));
        let of_label = components(labels.len(), changes.map(|edge| (edge.before, edge.after)));
        edges.retain(|edge| of_label[edge.before as usize] == of_label[edge.after as usize]);
        if edges.len() == count {
            break;
        }
    }
    let nodes = keep_used(&mut is_cut, edges.iter().map(|edge| edge.from));
    let numbers = keep_used(&mut labels, edges.iter().flat_map(|edge| [edge.before, edge.after]));
    for Edge { from, to, before, after } in &mut edges {
        (*from, *to) = (nodes[*from as usize], nodes[*to as usize]);
        (*before, *after) = (numbers[*before as usize], numbers[*after as usize]);
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(Graph { is_cut, edges, labels })
}
