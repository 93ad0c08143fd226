//! Labels that take in the state of an automaton.
//!
//! A deterministic automaton reads the labels of a word from one end. The new label of a position
//! is its old one, the state in which the automaton meets it, and whether it is the last to be met.
//! Whatever the automaton is, that depends on the word alone. Running it on both words of a lap
//! turns that into a lap with the new labels. To read from the right, the edges are reversed for
//! the while, which reverses every lap.

use cycterm_proof::{Meter, Rejection};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{Edge, Graph, Label};
use crate::Numbering;

/// A deterministic automaton on labels that starts in state 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Observer {
    /// Whether it reads from the last process to the first.
    pub backwards: bool,
    /// A state, a label and the next state. On any other label the state stays.
    pub transitions: Vec<(u32, u32, u32)>,
}

impl Observer {
    /// An observer of these parts.
    pub fn new(backwards: bool, transitions: Vec<(u32, u32, u32)>) -> Observer {
        Observer { backwards, transitions }
    }

    pub(super) fn apply(&self, graph: &Graph, meter: &mut Meter) -> Result<Graph, Rejection> {
        meter.store(self.transitions.len())?;
        let mut next = HashMap::default();
        for &(state, label, target) in &self.transitions {
            require!((label as usize) < graph.labels.len(), "the automaton reads an unknown label");
            require!(next.insert((state, label), target).is_none(), "the automaton is not deterministic");
        }
        let read = |state: u32, label: u32| next.get(&(state, label)).copied().unwrap_or(state);
        let mut triples = Numbering::default();
        let step = |(before, after): (u32, u32), edge: &Edge, is_last: bool, _: &mut Meter| {
            let labels = (triples.number((edge.before, before, is_last)), triples.number((edge.after, after, is_last)));
            Ok(Some(((read(before, edge.before), read(after, edge.after)), labels.0, labels.1)))
        };
        let observed = graph.clone().reversed_if(self.backwards).with_memory(|_| (0, 0), step, meter)?;
        let label = |&(old, state, is_last): &(u32, u32, bool)| {
            let Label { window, notes } = &graph.labels[old as usize];
            Label { window: window.clone(), notes: [&notes[..], &[(state, is_last)]].concat() }
        };
        observed.reversed_if(self.backwards).labelled(triples.items.iter().map(label), meter)
    }
}
