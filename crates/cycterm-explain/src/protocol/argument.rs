//! The argument that there is no livelock, step by step.

use std::collections::BTreeSet;

use cycterm_protocol::livelock::{Argument, Choices, Fact, Label, Observer, Side, Stage, Step, Weights};
use cycterm_protocol::{Count, Goal, Move, Protocol, Scheduler, Verified};

use super::{bounds, names, rule};
use crate::document::{Block, Document, RuleView};
use crate::explain::count;

/// A longer list of weights or transitions is left to the certificate.
const MAX_LISTED: usize = 400;

struct Writer<'a> {
    protocol: &'a Protocol,
    argument: &'a Argument,
    document: &'a mut Document,
}

/// The simpler tables that an argument is about, where they differ from the given ones.
pub(super) fn tables(argument: &Argument, verified: &Verified, document: &mut Document) {
    let (Some(simpler), (protocol, _)) = (&argument.simpler, verified.general()) else { return };
    document.heading("Simpler tables");
    document.say(format!(
        "The rest of the proof uses simpler tables. The checker confirmed that they have the same admissible rings, \
         the same moves on them, and {}.",
        if protocol.question().goal == Goal::Stabilise {
            "the same legitimate rings"
        } else {
            "no more legitimate rings"
        }
    ));
    let mut writer = Writer { protocol, argument, document };
    if simpler.moves != protocol.moves() {
        writer.document.say(format!(
            "They have {} in place of {}.",
            count(simpler.moves.len(), "move"),
            protocol.moves().len()
        ));
        let view = |a: &Move| RuleView { lhs: names(protocol, &a.lhs), rhs: names(protocol, &a.rhs), strict: true };
        if simpler.moves.len() <= MAX_LISTED {
            writer.document.push(Block::Rules(simpler.moves.iter().map(view).collect()));
        }
    }
    writer.counts("admissibility", protocol.admissible(), &simpler.admissible);
    writer.counts("legitimacy", protocol.legitimate(), &simpler.legitimate);
}

pub(super) fn explain(argument: &Argument, verified: &Verified, document: &mut Document) {
    let (protocol, _) = verified.general();
    document.heading("Livelocks");
    if let Some(scheduler) = argument.scheduler {
        document.say(format!(
            "By chance, the distributed scheduler can take any steps of the {scheduler} one. So it is enough to look at those."
        ));
    }
    let is_central = argument.scheduler.unwrap_or(protocol.question().scheduler) == Scheduler::Central;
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
         builds a graph whose paths spell the labels before and after one {}, on rings of all sizes. It drops \
         the edges that lie on no such path, and those that change a label in a way that no moves can undo. The \
         steps below leave no edge, so there is no such run.",
        if argument.mirrored { "left" } else { "right" },
        if is_central { "move" } else { "step of the scheduler, which is called a move here" }
    ));
    let mut writer = Writer { protocol, argument, document };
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
                let side = if self.argument.mirrored == (*side == Side::Left) { "right" } else { "left" };
                say(&format!("Each label takes in that of the {side} neighbour."));
            }
            Step::Know(Fact::Admissible(which)) => {
                let given = self.argument.simpler.as_ref().map_or(Some(*which), |simpler| {
                    self.protocol.admissible().iter().position(|count| *count == simpler.admissible[*which])
                });
                say(&match (given, self.protocol.source()) {
                    (Some(given), Some(source)) => format!("Only rings with `{}` matter.", source.admissible[given]),
                    (Some(given), None) => format!("Only rings that meet count {} of admissibility matter.", given + 1),
                    (None, _) => {
                        format!("Only rings that meet the simpler count {} of admissibility matter.", which + 1)
                    }
                });
            }
            Step::Know(Fact::Illegitimate) => say("Only moves between illegitimate rings matter."),
            Step::Know(Fact::Size) => say(&format!("Only the sizes in question matter: {}.", verified.general().1)),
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
            Step::Fair(_) => {
                say("A fair run keeps no process waiting for ever. So a set of labels is dropped if a position cannot \
                 leave it and come back, and its process is always enabled there and never moves.")
            }
            Step::Choose(choices) => {
                let scheduler = self.argument.scheduler.unwrap_or(self.protocol.question().scheduler);
                say(&format!(
                    "If no legitimate ring can be reached, then no way of choosing moves reaches one. So only one way \
                     matters: {} that has one of the labels below makes the move beside it.",
                    if scheduler == Scheduler::Central { "the first process" } else { "each process" }
                ));
                self.choices(choices, stage);
            }
            Step::Legitimate => {
                say("All moves that are left start from legitimate rings, so no closed run has another ring.")
            }
            _ => say(crate::explain::UNEXPLAINED),
        }
    }

    /// A label, with its states in their order on the ring.
    fn label(&self, label: &Label) -> String {
        let mut states = names(self.protocol, &label.window);
        if self.argument.mirrored {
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

    fn choices(&mut self, choices: &Choices, stage: &Stage) {
        let moves = self.argument.simpler.as_ref().map_or(self.protocol.moves(), |simpler| &simpler.moves);
        let line = |&(label, _, a): &(u32, usize, usize)| {
            let [lhs, rhs] = [&moves[a].lhs, &moves[a].rhs].map(|side| names(self.protocol, side).join(" "));
            format!("{}: {lhs} -> {rhs}", self.label(&stage.labels[label as usize]))
        };
        self.list("choices", "The choices are:", choices.moves.iter().map(line).collect());
    }

    /// How the simpler counts of one kind differ from the given ones.
    fn counts(&mut self, kind: &str, given: &[Count], simpler: &[Count]) {
        for (number, _) in (1..).zip(given).filter(|(_, count)| !simpler.contains(count)) {
            let source = self.protocol.source();
            let texts = source.map(|source| if kind == "legitimacy" { &source.legitimate } else { &source.admissible });
            self.document.say(match texts {
                Some(texts) => format!("They do without the condition `{}`.", texts[number - 1]),
                None => format!("They do without count {number} of {kind}."),
            });
        }
        for (number, count) in (1..).zip(simpler).filter(|(_, count)| !given.contains(count)) {
            self.document.say(format!("Their count {number} of {kind} asks for {} of some factors.", bounds(count)));
            let factors = count.factors.iter().map(|factor| names(self.protocol, factor).join(" ")).collect();
            self.list("factors", "Those are:", factors);
        }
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
