//! Weak fairness: a process that can always move does so.
//!
//! Here the closed run is a fair one, and the process of a label is the one at a fixed place of its
//! window. An edge *serves* it if it is disabled before the step, or if the window after the step shows
//! the effect of one of its moves. The labels that one position has in the run lie in one component of
//! the graph that leads from `before` to `after` for each edge. Somewhere in the run its process is
//! disabled or moves, so an edge within that component serves it. Other components are dropped.
//!
//! Under random fairness, a livelock leads to a deadlock or to a strongly connected set of rings that no
//! step leaves. A run that takes all steps of that set is a fair livelock, so the rule holds there too.

use cycterm_proof::{Meter, Rejection};

use super::Graph;
use super::trim::components;
use crate::Protocol;

pub(super) fn apply(centre: usize, graph: &Graph, protocol: &Protocol, meter: &mut Meter) -> Result<Graph, Rejection> {
    require!(protocol.moves.iter().all(|a| a.mover.is_some()), "it is not known who makes each move");
    let (left, right) = protocol.reach();
    require!(
        left <= centre && centre.saturating_add(right) < graph.width(),
        "the labels do not hold all moves of the process"
    );
    let component = components(graph.labels.len(), graph.edges.iter().map(|edge| (edge.before, edge.after)));
    let mut is_served = vec![false; graph.labels.len()];
    for edge in &graph.edges {
        let own = component[edge.before as usize];
        if own == component[edge.after as usize] && !is_served[own as usize] {
            let [before, after] = [edge.before, edge.after].map(|label| &graph.labels[label as usize].window);
            let moves: Vec<_> = protocol.moves_at(before, centre).collect();
            meter.spend(before.len() * (before.len() + moves.len()))?;
            is_served[own as usize] = moves.is_empty() || moves.into_iter().any(|placed| protocol.shows(after, placed));
        }
    }
    graph.keeping(|edge| is_served[component[edge.before as usize] as usize], meter)
}
