//! An argument in the making: its steps so far, and the graph that they leave.

use std::rc::Rc;

use cycterm_protocol::livelock::{Argument, Fact, Graph, Step};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;

use super::cuts::Cut;
use super::quotient::Quotient;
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
        Ok(Draft { cut, graph: Rc::new(graph), steps: Vec::new() })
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
        let steps = self.steps.iter().map(|step| Step::clone(step));
        (self.edges() == 0).then(|| Argument::new(self.cut.mirrored, self.cut.anchor.clone(), steps.collect()))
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

    /// Takes weights with these ratios until there are no more. `held` is the memory that the caller holds.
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
            break;
        }
        Ok(())
    }
}
