//! Random fairness: it is enough that some choices lead to a legitimate ring.
//!
//! Suppose that a size has no deadlock, and a ring from which no legitimate one can be reached. That
//! ring leads to a strongly connected set of illegitimate rings which no step leaves. All steps in that set
//! lie on closed runs, so the graph has them.
//!
//! Some labels are given a move that their window allows. A step *obeys* if the first position that
//! has such a label makes its move, under the central scheduler, or if all of them do, under the others.
//! Labels depend on the word alone, so each ring of the set has a step that obeys, and that stays in
//! the set. Hence there is a closed run of such steps, and the argument goes on with that one. Its rings
//! have other steps too, so the choice cannot be made twice.
//!
//! An edge obeys if its window after the step shows the effect of the move. A single move also leaves
//! the rest of the window as it was, unless the window is so wide that it holds a process twice.

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use super::{Edge, Graph};
use crate::{Protocol, Scheduler, Sizes};

/// The moves that some labels make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Choices {
    /// A label, the offset in its window at which a left side starts, and the number of that move.
    pub moves: Vec<(u32, usize, usize)>,
}

impl Choices {
    /// Choices of these moves.
    pub fn new(moves: Vec<(u32, usize, usize)>) -> Choices {
        Choices { moves }
    }

    pub(super) fn apply(
        &self,
        graph: &Graph,
        protocol: &Protocol,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let is_central = protocol.question.scheduler == Scheduler::Central;
        let (mut chosen, mut centre) = (vec![None; graph.labels.len()], None);
        meter.spend((self.moves.len() + graph.edges.len()) * graph.width())?;
        for &(label, offset, number) in &self.moves {
            let rest = graph.labels.get(label as usize).and_then(|label| label.window.get(offset..));
            let Some((_, a)) = rest.zip(protocol.moves.get(number)).filter(|(rest, a)| rest.starts_with(&a.lhs)) else {
                return Err(Rejection::Invalid("a chosen move is not enabled in its label".to_owned()));
            };
            require!(chosen[label as usize].replace((offset, number)).is_none(), "a label has two choices");
            let own = offset + a.mover.unwrap_or(0);
            require!(is_central || *centre.get_or_insert(own) == own, "two labels may choose for the same process");
        }
        let is_exact = is_central && graph.width() <= sizes.from;
        let obeys = |edge: &Edge| {
            let [before, after] = [edge.before, edge.after].map(|label| &graph.labels[label as usize].window);
            let (offset, a) = chosen[edge.before as usize]?;
            let end = offset + protocol.moves[a].lhs.len();
            let keeps_rest = before[..offset] == after[..offset] && before[end..] == after[end..];
            Some(protocol.shows(after, (offset, a)) && (keeps_rest || !is_exact))
        };
        if !is_central {
            return graph.keeping(|edge| obeys(edge) != Some(false), meter);
        }
        let step = |is_met: bool, edge: &Edge, _, _: &mut Meter| {
            let next = if is_met { Some(true) } else { obeys(edge).map_or(Some(false), |obeys| obeys.then_some(true)) };
            Ok(next.map(|is_met| (is_met, edge.before, edge.after)))
        };
        graph.with_memory(|_| false, step, meter)?.labelled(graph.labels.iter().cloned(), meter)
    }
}
