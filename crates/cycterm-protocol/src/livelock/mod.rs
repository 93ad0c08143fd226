//! The argument that there is no livelock at any size.
//!
//! Moves keep the size, so a livelock goes round a *closed run*: one that comes back to its first
//! ring, and has only admissible, illegitimate rings. Cut its rings open before a fixed process, so
//! that they are words. The argument keeps a [`Graph`], and a *labelling*, which gives each position
//! of each word a label that depends on that word alone. A *lap* is a walk from a cut node back to
//! the same node that meets no other cut node. The invariant is:
//!
//! > For each move of each closed run there is a lap whose edges carry, position by position, the
//! > labels of the words before and after the move.
//!
//! It holds at the start, and each [`Step`] keeps it. So if the graph ends up empty, there is no
//! closed run. Nodes and labels are numbered in the order in which they are met, and certificates
//! rely on that order.
//!
//! A *move* here is a whole step of the scheduler, on which only the first graph depends. Under a
//! fairness, the invariant is about the closed runs that [`Step::Fair`] and [`Step::Choose`] describe.
//! For the goal *eventually always*, a closed run needs just one illegitimate ring. An argument that
//! [takes all to be so](Argument::needs_closure) also needs that there is no escape.

mod choice;
mod facts;
mod fair;
mod graph;
mod neighbours;
mod observer;
mod split;
mod start;
mod trim;
mod weights;

use std::collections::BTreeSet;

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use crate::rules::simpler::Simpler;
use crate::{Fairness, Goal, Protocol, Question, Scheduler, Sizes, State};
pub use choice::Choices;
pub use facts::Fact;
pub use graph::{Edge, Graph, Label};
pub use neighbours::Side;
pub use observer::Observer;
pub use weights::Weights;

/// Steps that empty the graph of moves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Argument {
    /// Whether it is about the [mirror image](Protocol::mirrored), which has the same livelocks.
    pub mirrored: bool,
    /// The states that the first process can have. If there are none, rings are cut anywhere.
    pub anchor: Vec<State>,
    /// The steps.
    pub steps: Vec<Step>,
    /// The tables that it is about, in place of the given ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub simpler: Option<Simpler>,
    /// The scheduler that it is about, in place of the distributed one under random fairness. That
    /// can take the steps of the others, so it can reach a legitimate ring wherever one of them can.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scheduler: Option<Scheduler>,
}

/// A change of the graph that keeps the invariant. After each, what lies on no lap is trimmed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Step {
    /// Each label takes in that of a neighbour.
    Neighbours(Side),
    /// Only laps remain of which a fact about closed runs holds.
    Know(Fact),
    /// Each cut node gets its own copy of the graph.
    Split,
    /// Each label takes in the state of an automaton.
    Observe(Observer),
    /// No move gains weight, and those that lose some are removed.
    Weigh(Weights),
    /// Labels are removed at which the process at this offset of the window would wait for ever.
    Fair(usize),
    /// Only laps remain that make some chosen moves.
    Choose(Choices),
    /// No lap starts from an illegitimate ring, so none is needed.
    Legitimate,
}

/// What a step did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// The labels that the step spoke of, if it spoke of any.
    pub labels: Vec<Label>,
    /// How many edges it found.
    pub edges_before: usize,
    /// How many edges it left.
    pub edges_after: usize,
    /// The given moves that may still be part of a closed run.
    pub moves_left: Vec<usize>,
}

impl Step {
    /// The graph after the step. The `sizes` are those of the closed runs in question.
    pub fn apply(
        &self,
        graph: &Graph,
        protocol: &Protocol,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<Graph, Rejection> {
        let changed = match self {
            Step::Neighbours(side) => neighbours::apply(*side, graph, meter),
            Step::Know(fact) => fact.apply(graph, protocol, sizes, meter),
            Step::Split => split::apply(graph, meter),
            Step::Observe(observer) => observer.apply(graph, meter),
            Step::Weigh(weights) => weights.apply(graph, meter),
            Step::Fair(centre) => fair::apply(*centre, graph, protocol, meter),
            Step::Choose(choices) => choices.apply(graph, protocol, sizes, meter),
            Step::Legitimate => facts::all_legitimate(graph, protocol, meter),
        };
        trim::trim(changed?, meter)
    }
}

impl Argument {
    /// An argument of these parts.
    pub fn new(mirrored: bool, anchor: Vec<State>, steps: Vec<Step>) -> Argument {
        Argument { mirrored, anchor, steps, simpler: None, scheduler: None }
    }

    /// Whether it is only about closed runs all of whose rings are illegitimate.
    pub fn needs_closure(&self) -> bool {
        let needs = |step: &Step| matches!(step, Step::Know(Fact::Illegitimate) | Step::Choose(_));
        self.scheduler.is_some() || self.steps.iter().any(needs)
    }

    /// Whether the question allows all that the argument assumes.
    fn suits(&self, Question { scheduler, fairness, goal }: Question) -> Result<(), Rejection> {
        let number = |is_counted: fn(&Step) -> bool| self.steps.iter().filter(|step| is_counted(step)).count();
        let (fair, chosen) =
            (number(|step| matches!(step, Step::Fair(_))), number(|step| matches!(step, Step::Choose(_))));
        require!(fair == 0 || fairness != Fairness::None, "the argument needs fairness");
        require!(chosen == 0 || fairness == Fairness::Random, "moves can be chosen only under random fairness");
        require!(chosen == 0 || fair + chosen == 1, "moves can be chosen only once, and not beside weak fairness");
        require!(
            self.scheduler.is_none() || (scheduler, fairness) == (Scheduler::Distributed, Fairness::Random),
            "only the distributed scheduler under random fairness can be replaced"
        );
        require!(
            !self.steps.contains(&Step::Legitimate) || (goal == Goal::EventuallyAlways && !self.needs_closure()),
            "legitimate closed runs are left only for the goal eventually-always"
        );
        Ok(())
    }

    /// `protocol` has the simpler tables, if there are any.
    pub(crate) fn check(
        &self,
        given: &Protocol,
        protocol: &Protocol,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<Vec<Stage>, Rejection> {
        self.suits(protocol.question)?;
        let extensions = self.simpler.as_ref().map(|simpler| simpler.extensions(given, meter)).transpose()?;
        let as_given = |moves: Vec<usize>| match &extensions {
            Some(all) => BTreeSet::from_iter(moves.iter().flat_map(|&b| &all[b]).map(|a| a.1)).into_iter().collect(),
            None => moves,
        };
        let replaced =
            self.scheduler.map(|scheduler| protocol.clone().with_question(Question { scheduler, ..protocol.question }));
        let protocol = replaced.as_ref().unwrap_or(protocol);
        let mirror = self.mirrored.then(|| protocol.mirrored()).transpose().map_err(|_| Rejection::TooMuchWork)?;
        let protocol = mirror.as_ref().unwrap_or(protocol);
        let mut graph = Graph::of_moves(protocol, &self.anchor, meter)?;
        let mut stages = Vec::new();
        for (number, step) in (1..).zip(&self.steps) {
            require!(!graph.edges.is_empty(), "step {number}: nothing is left to show");
            let next = step.apply(&graph, protocol, sizes, meter).map_err(|rejection| match rejection {
                Rejection::Invalid(reason) => Rejection::Invalid(format!("step {number}: {reason}")),
                other => other,
            })?;
            let Graph { labels, edges, .. } = std::mem::replace(&mut graph, next);
            stages.push(Stage {
                labels: if matches!(step, Step::Observe(_) | Step::Weigh(_) | Step::Choose(_)) {
                    labels
                } else {
                    Vec::new()
                },
                edges_before: edges.len(),
                edges_after: graph.edges.len(),
                moves_left: as_given(graph.moves(protocol, meter)?),
            });
        }
        require!(graph.edges.is_empty(), "after the last step, some moves may still be part of a livelock");
        Ok(stages)
    }
}
