//! An argument in the making: its steps so far, and the graph that they leave.

use std::rc::Rc;

use cycterm_protocol::livelock::{Argument, Fact, Graph, Observer, Side, Step};
use cycterm_protocol::{Fairness, Scheduler};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;

use super::cuts::Cut;
use super::quotient::Quotient;
use super::strategy::Strategy;
use super::weights::{self, Ratio};

/// The checker's work on one step. It allows a graph of some hundred thousand edges.
const STEP_WORK: u64 = 40_000_000;
const BYTES_PER_EDGE: usize = 24;
const BYTES_PER_WEIGHED_EDGE: usize = 400;
const BYTES_PER_LABEL: usize = 150;

#[derive(Clone)]
pub struct Draft<'a> {
    pub cut: &'a Cut<'a>,
    pub graph: Rc<Graph>,
    steps: Vec<Rc<Step>>,
}

impl<'a> Draft<'a> {
    pub fn new(cut: &'a Cut<'a>, budget: &Budget) -> Result<Draft<'a>, Stop> {
        let graph = budget.metered(STEP_WORK, |meter| Graph::of_moves(cut.protocol, &cut.anchor, meter))?;
        let mut draft = Draft { cut, graph: Rc::new(graph), steps: Vec::new() };
        draft.know_admissible(budget)?;
        Ok(draft)
    }

    /// A draft about the runs of a strategy.
    pub fn following(strategy: &Strategy, cut: &'a Cut<'a>, budget: &Budget) -> Result<Draft<'a>, Stop> {
        let (mut draft, (left, right)) = (Draft::new(cut, budget)?, strategy.sight.reach);
        for side in [vec![Side::Right; right], vec![Side::Left; left]].concat() {
            draft.take(Step::Neighbours(side), budget)?;
            draft.know_admissible(budget)?;
        }
        if strategy.sight.knows_last {
            draft.take(Step::Observe(Observer::new(false, Vec::new())), budget)?;
        }
        draft.take(Step::Choose(strategy.choices(&draft.graph, cut.protocol)), budget)?;
        Ok(draft)
    }

    pub fn edges(&self) -> usize {
        self.graph.edges().len()
    }

    /// About how much memory the graph and its weights take.
    pub fn bytes(&self) -> usize {
        BYTES_PER_EDGE * self.edges() + BYTES_PER_LABEL * self.graph.labels().len()
    }

    /// The argument, if nothing is left to show.
    pub fn finished(&self) -> Option<Argument> {
        (self.edges() == 0).then(|| {
            let steps = self.steps.iter().map(|step| Step::clone(step)).collect();
            let mut argument = Argument::new(self.cut.mirrored, self.cut.anchor.clone(), steps);
            argument.scheduler = self.cut.scheduler;
            argument
        })
    }

    pub fn take(&mut self, step: Step, budget: &Budget) -> Result<(), Stop> {
        if self.edges() > 0 {
            let Cut { protocol, sizes, .. } = *self.cut;
            self.graph = Rc::new(budget.metered(STEP_WORK, |meter| step.apply(&self.graph, protocol, sizes, meter))?);
            self.steps.push(Rc::new(step));
        }
        Ok(())
    }

    pub fn knows(&self, fact: Fact) -> bool {
        self.steps.iter().any(|step| **step == Step::Know(fact))
    }

    /// Uses each count of admissibility that the windows have become wide enough for.
    pub fn know_admissible(&mut self, budget: &Budget) -> Result<(), Stop> {
        for (number, count) in self.cut.protocol.admissible().iter().enumerate() {
            if count.width() <= self.graph.width() && !self.knows(Fact::Admissible(number)) {
                self.take(Step::Know(Fact::Admissible(number)), budget)?;
            }
        }
        Ok(())
    }

    /// Takes a step if it applies and removes edges, and tells whether it did.
    fn try_step(&mut self, step: Step, budget: &Budget) -> Result<bool, Stop> {
        let mut next = self.clone();
        let is_gain = next.take(step, budget).is_ok() && next.edges() < self.edges();
        if is_gain {
            *self = next;
        }
        budget.status().map(|()| is_gain)
    }

    /// Removes what fairness or the goal rules out, and tells whether there was any.
    fn use_question(&mut self, budget: &Budget) -> Result<bool, Stop> {
        if !self.cut.is_closed && self.try_step(Step::Legitimate, budget)? {
            return Ok(true);
        }
        let (question, (left, right)) = (self.cut.protocol.question(), self.cut.protocol.reach());
        let is_fair = question.fairness != Fairness::None && question.scheduler != Scheduler::Synchronous;
        if is_fair && !self.steps.iter().any(|step| matches!(**step, Step::Choose(_))) {
            for centre in left..self.graph.width().saturating_sub(right) {
                if self.try_step(Step::Fair(centre), budget)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Takes weights with these ratios, and uses the question, until nothing more is removed. `held` is the memory that the caller holds.
    pub fn weigh(&mut self, ratios: &[Ratio], held: usize, budget: &Budget) -> Result<(), Stop> {
        budget.reserve(held + BYTES_PER_WEIGHED_EDGE * self.edges())?;
        'graphs: while self.edges() > 0 {
            let quotient = Quotient::new(&self.graph, budget)?;
            for &ratio in ratios {
                if let Some(weights) = weights::find(&self.graph, &quotient, ratio, budget)? {
                    self.take(Step::Weigh(weights), budget)?;
                    continue 'graphs;
                }
            }
            if !self.use_question(budget)? {
                break;
            }
        }
        Ok(())
    }
}
