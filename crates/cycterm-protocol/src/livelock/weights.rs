//! Weights of labels.
//!
//! For a ratio `λ > 0`, a word weighs the sum of `λⁱ · weight(its i-th label)`. Each node has a
//! potential, and the *slack* of an edge from `u` to `v` is
//!
//! ```text
//! weight(before) − weight(after) + λ · potential(v) − potential(u)
//! ```
//!
//! Along a lap of `n` edges from the cut node `c`, the sum of `λⁱ · slack` is the weight that the
//! move loses, plus `(λⁿ − 1) · potential(c)`. That last term vanishes if `λ = 1`, or if cut nodes have
//! potential 0. So if no slack is negative, no move of a closed run gains weight. The run comes
//! back to its first word, so none loses any, and none uses an edge with positive slack.
//!
//! Weights may be negative, since nothing here needs a well-founded order.

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use super::Graph;

/// Weights under which no move gains.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Weights {
    /// The numerator and denominator of `λ`.
    pub ratio: (u16, u16),
    /// The weight of each label.
    pub weights: Vec<i64>,
    /// The potential of each node.
    pub potentials: Vec<i64>,
}

impl Weights {
    /// Weights of these parts.
    pub fn new(ratio: (u16, u16), weights: Vec<i64>, potentials: Vec<i64>) -> Weights {
        Weights { ratio, weights, potentials }
    }

    pub(super) fn apply(&self, graph: &Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
        let (numerator, denominator) = (i128::from(self.ratio.0), i128::from(self.ratio.1));
        require!(numerator > 0 && denominator > 0, "the ratio is not positive");
        require!(self.weights.len() == graph.labels.len(), "there is not one weight for each label");
        require!(self.potentials.len() == graph.is_cut.len(), "there is not one potential for each node");
        require!(
            numerator == denominator || self.potentials.iter().zip(&graph.is_cut).all(|(&p, is_cut)| p == 0 || !is_cut),
            "a cut node has a potential"
        );
        meter.spend(graph.edges.len())?;
        let weight = |label: u32| i128::from(self.weights[label as usize]);
        let potential = |node: u32| i128::from(self.potentials[node as usize]);
        let mut edges = Vec::new();
        for edge in &graph.edges {
            // This is the slack times the denominator. It has at most 83 bits.
            let slack = denominator * (weight(edge.before) - weight(edge.after) - potential(edge.from))
                + numerator * potential(edge.to);
            require!(slack >= 0, "a move can gain weight");
            edges.extend((slack == 0).then_some(edge));
        }
        Graph { is_cut: graph.is_cut.clone(), edges, labels: Vec::new() }.labelled(graph.labels.iter().cloned(), meter)
    }
}
