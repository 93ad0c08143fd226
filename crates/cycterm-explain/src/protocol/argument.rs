//! The argument that there is no livelock, step by step.

use std::collections::BTreeSet;

use cycterm_protocol::livelock::{Argument, Fact, Label, Observer, Side, Stage, Step, Weights};
use cycterm_protocol::{Protocol, Verified};

use super::{names, rule};
use crate::document::{Block, Document};
use crate::explain::count;

/// A longer list of weights or transitions is left to the certificate.
const MAX_LISTED: usize = 400;

struct Writer<'a> {
    protocol: &'a Protocol,
    mirrored: bool,
    document: &'a mut Document,
}

pub(super) fn explain(argument: &Argument, verified: &Verified, document: &mut Document) {
    let protocol = verified.protocol();
    document.heading("Livelocks");
    let start = match (&argument.anchor[..], protocol.source()) {
        ([], _) => "any fixed process".to_owned(),
        (anchor, Some(source)) if is_role(anchor, protocol) => {
            format!("the process {}", source.states[anchor[0] as usize].0)
        }
        (anchor, _) => format!("a process whose state stays among {}", names(protocol, anchor).join(", ")),
    };
    document.say(format!(
        "Moves keep the size, so a livelock comes back to a ring that it has been at. Read the rings of such a \
         closed run from {start} on, to the {}. Each process gets a label, which at first is its state. The checker \
         builds a graph whose paths spell the labels before and after one move, on rings of all sizes. It drops \
         the edges that lie on no such path, and those that change a label in a way that no moves can undo. The \
         steps below leave no edge, so there is no closed run.",
        if argument.mirrored { "left" } else { "right" }
    ));
    let mut writer = Writer { protocol, mirrored: argument.mirrored, document };
    let mut moves: Vec<usize> = (0..protocol.moves().len()).collect();
    for (number, (step, stage)) in (1..).zip(argument.steps.iter().zip(verified.stages())) {
        writer.step(number, step, stage, verified);
        writer.progress(&moves, stage);
        moves.retain(|a| stage.moves_left.binary_search(a).is_ok());
    }
}

/// Whether some states are just those of one role.
fn is_role(states: &[u16], protocol: &Protocol) -> bool {
    protocol.source().is_some_and(|source| {
        let role = &source.states[states[0] as usize].0;
        !role.is_empty() && (0..).zip(&source.states).all(|(state, own)| (own.0 == *role) == states.contains(&state))
    })
}

impl Writer<'_> {
    fn step(&mut self, number: usize, step: &Step, stage: &Stage, verified: &Verified) {
        let mut say = |text: &str| self.document.say(format!("Step {number}. {text}"));
        match step {
            Step::Neighbours(side) => {
                let side = if self.mirrored == (*side == Side::Left) { "right" } else { "left" };
                say(&format!("Each label takes in that of the {side} neighbour."));
            }
            Step::Know(Fact::Admissible(which)) => say(&match self.protocol.source() {
                Some(source) => format!("Only rings with `{}` matter.", source.admissible[*which]),
                None => format!("Only rings that meet count {} of admissibility matter.", which + 1),
            }),
            Step::Know(Fact::Illegitimate) => say("Only moves between illegitimate rings matter."),
            Step::Know(Fact::Size) => say(&format!("Only the sizes in question matter: {}.", verified.sizes())),
            Step::Split => {
                say("A path must end at the node where it began, so each such node gets its own copy of the graph.")
            }
            Step::Observe(observer) => {
                say(&format!(
                    "An automaton reads the labels from the {} process on, starting in state 0. Each label takes in \
                     the state in which the automaton meets it, written after @, with $ at the last one met.",
                    if observer.backwards { "last" } else { "first" }
                ));
                self.transitions(observer, stage);
            }
            Step::Weigh(weights) => {
                let sum = match weights.ratio {
                    (x, y) if x == y => "the sum of the weights of its labels".to_owned(),
                    (x, y) => format!(
                        "the sum of the weights of its labels, each multiplied by {x}/{y} once for every process before it"
                    ),
                };
                say(&format!(
                    "A ring weighs {sum}. No move gains weight, as the potentials in the certificate show. So no \
                     move of a closed run loses any."
                ));
                self.weights(weights, stage);
            }
            _ => say(crate::explain::UNEXPLAINED),
        }
    }

    /// A label, with its states in their order on the ring.
    fn label(&self, label: &Label) -> String {
        let mut states = names(self.protocol, &label.window);
        if self.mirrored {
            states.reverse();
        }
        let notes = label.notes.iter().map(|&(state, is_last)| format!("@{state}{}", if is_last { "$" } else { "" }));
        states.into_iter().chain(notes).collect::<Vec<_>>().join(" ")
    }

    fn list(&mut self, noun: &'static str, lead: &str, items: Vec<String>) {
        if items.len() > MAX_LISTED {
            self.document.say(format!("The {} {noun} are in the certificate.", items.len()));
        } else if !items.is_empty() {
            self.document.say(lead);
            self.document.push(Block::Items { noun, items });
        }
    }

    fn transitions(&mut self, observer: &Observer, stage: &Stage) {
        let line = |&(from, label, to): &(u32, u32, u32)| {
            format!("{from} to {to} on {}", self.label(&stage.labels[label as usize]))
        };
        self.list("transitions", "Its state changes only here:", observer.transitions.iter().map(line).collect());
    }

    fn weights(&mut self, weights: &Weights, stage: &Stage) {
        let weighed = stage.labels.iter().zip(&weights.weights).filter(|(_, weight)| **weight != 0);
        let items = weighed.map(|(label, weight)| format!("{}: {weight}", self.label(label))).collect();
        self.list("weights", "All weights but these are 0:", items);
    }

    /// What a step has ruled out, of the `moves` that were left before it.
    fn progress(&mut self, moves: &[usize], stage: &Stage) {
        let edges = format!("The graph had {}, and now has {}.", count(stage.edges_before, "edge"), stage.edges_after);
        let (left, gone): (Vec<usize>, Vec<usize>) =
            moves.iter().partition(|a| stage.moves_left.binary_search(a).is_ok());
        let Some(source) = self.protocol.source() else {
            if gone.is_empty() || left.is_empty() {
                return self.document.say(edges);
            }
            self.document.say(format!("{edges} No closed run has these moves:"));
            return self.document.push(Block::Rules(gone.iter().map(|&a| rule(self.protocol, a)).collect()));
        };
        let commands = |moves: &[usize]| moves.iter().map(|&a| source.origins[a]).collect::<BTreeSet<usize>>();
        let line = |&number: &usize| format!("line {}: {}", source.commands[number].line, source.commands[number].text);
        let items: Vec<String> = commands(&gone).difference(&commands(&left)).map(line).collect();
        self.document.say(if items.is_empty() { edges } else { format!("{edges} No closed run uses these commands:") });
        self.document.push(Block::Items { noun: "commands", items });
    }
}
