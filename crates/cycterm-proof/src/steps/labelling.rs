//! Labelling by a finite model (Zantema, 1995).
//!
//! Each letter acts as a function on a finite set of values, and a word acts from right to left.
//! In a model both sides of each rule act alike. Label each letter with the value on its right.
//! A step then changes no label outside its redex, so it is a step of a labelled rule.
//!
//! A string may start from any value. A cycle needs a value that it maps to itself, and some
//! power of each cycle has one. The labelled cycle is then a closed path in the graph of the
//! action, so a labelled rule is dropped if no path leads from its left end back to its right.

use std::collections::BTreeMap;
use std::sync::Arc;

use cycterm_core::{Alphabet, Mode, Problem, Rule, Symbol, Word};
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use serde::{Deserialize, Serialize};

use crate::meter::{cite, require};
use crate::{Meter, Rejection};

const MAX_VALUES: usize = 64;

/// An action of the letters on the values `0..size`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Model {
    /// The number of values.
    pub size: usize,
    /// Each letter of the rules, in ascending order, with the image of each value.
    pub action: Vec<(Symbol, Vec<usize>)>,
}

impl Model {
    pub(crate) fn labelled(&self, problem: &Problem, meter: &mut Meter) -> Result<Problem, Rejection> {
        require!((1..=MAX_VALUES).contains(&self.size), "a model must have from 1 to {MAX_VALUES} values");
        require!(
            self.action.iter().map(|(a, _)| *a).eq(problem.letters()),
            "the model is not for the letters of the rules"
        );
        let is_function =
            |images: &Vec<usize>| images.len() == self.size && images.iter().all(|&value| value < self.size);
        require!(self.action.iter().all(|(_, images)| is_function(images)), "a letter does not act on the values");
        let names: usize = problem.alphabet.names().iter().map(String::len).sum();
        meter.copy(problem, self.size)?;
        meter.store(self.size * (names + self.size * self.size))?;

        let mut alphabet = Alphabet::default();
        let mut graph = DiGraph::<(), ()>::from_edges((0..self.size as u32).map(|value| (value, value)));
        // For each letter and value on its right: the labelled letter and the value on its left.
        let mut table = BTreeMap::new();
        for (letter, images) in &self.action {
            for (value, &image) in images.iter().enumerate() {
                table.insert(
                    (*letter, value),
                    (alphabet.fresh(&format!("{}_{value}", problem.alphabet.name(*letter))), image),
                );
                graph.update_edge(NodeIndex::new(value), NodeIndex::new(image), ());
            }
        }
        let label = |word: &[Symbol], mut value: usize| {
            let mut labelled = Word::from(word);
            for letter in labelled.iter_mut().rev() {
                (*letter, value) = table[&(*letter, value)];
            }
            (labelled, value)
        };
        let mut leads = BTreeMap::new();
        let mut rules = Vec::new();
        for rule in &problem.rules {
            for value in 0..self.size {
                let ((lhs, left), (rhs, other)) = (label(&rule.lhs, value), label(&rule.rhs, value));
                require!(left == other, "the sides of {} act differently", cite(problem, rule));
                let closes = || has_path_connecting(&graph, NodeIndex::new(left), NodeIndex::new(value), None);
                if problem.mode == Mode::String || *leads.entry((left, value)).or_insert_with(closes) {
                    rules.push(Rule { lhs, rhs, strict: rule.strict });
                }
            }
        }
        Ok(Problem { alphabet: Arc::new(alphabet), rules, mode: problem.mode })
    }
}
