//! Finds a word or cycle that rewrites to itself, by exploring the rewrite graph from short seeds,
//! short words first, and looking for a strict step within a strongly connected component.
//!
//! A seed is a left side followed by any letters. On strings it is kept well typed, and where the
//! typing has initial and final letters, as transformed systems do, it runs from one to the other.

use cycterm_core::{Mode, Problem, Symbol, Typing, Word};
use cycterm_proof::component_numbers;
use cycterm_proof::language::{Refutation, Witness};
use cycterm_proof::witness::Derivation;
use petgraph::algo::astar;
use petgraph::graph::{DiGraph, NodeIndex};

use super::lemmas::refutation;
use super::stepper::Stepper;
use super::store::{Buckets, Id, Store};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

const MAX_BYTES: usize = 100 << 20;
/// The size of the graph at which it is first searched for a loop. The size doubles from look to look.
const FIRST_LOOK: usize = 16;
/// The claim on memory is this many times what is held, to last until the next look.
const HEADROOM: usize = 3;
/// Estimates for an entry of the queue, a node and an edge.
const MOVE_BYTES: usize = 8;
const NODE_BYTES: usize = 8;
const EDGE_BYTES: usize = 20;
/// Seeds that can be extended by more letters than this multiply fast.
const FEW_FILLERS: usize = 3;

pub struct ExactLoops;

enum Move {
    /// Add this seed and queue its extensions.
    Sow(Id),
    Expand(Id),
}

struct Exploration<'a> {
    problem: &'a Problem,
    stepper: Stepper<'a>,
    typing: &'a Typing,
    letters: Vec<Symbol>,
    seeds: Store,
    words: Store,
    /// The nodes are the words, and each edge has its rule.
    graph: DiGraph<(), u32>,
    queue: Buckets<Move>,
}

impl Technique for ExactLoops {
    fn name(&self) -> String {
        "loops of short words".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, task @ Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mut exploration = Exploration::new(&goal.problem, task.typing(), budget)?;
        let mut next_look = FIRST_LOOK;
        loop {
            budget.check()?;
            let next = exploration.queue.pop();
            let size = exploration.graph.edge_count() + exploration.seeds.len();
            let is_last = next.is_none() || exploration.bytes() > MAX_BYTES;
            if size >= next_look || is_last {
                next_look = 2 * size;
                if let Some(derivation) = exploration.find_loop()? {
                    return Ok(exploration.refutation(derivation).into());
                }
                budget.reserve((HEADROOM * exploration.bytes()).min(MAX_BYTES + MAX_BYTES / 2))?;
            }
            match next {
                None => return Err(Stop::Exhausted),
                _ if is_last => return Err(Stop::Size),
                Some((cost, Move::Sow(seed))) => exploration.sow(seed, cost),
                Some((_, Move::Expand(id))) => exploration.expand(id),
            }
        }
    }
}

impl<'a> Exploration<'a> {
    fn new(problem: &'a Problem, typing: &'a Typing, budget: &Budget) -> Result<Self, Stop> {
        let is_head = |lhs: &Word| problem.mode == Mode::String && lhs.first().is_some_and(|&a| typing.is_initial(a));
        let has_heads = problem.rules.iter().any(|rule| is_head(&rule.lhs));
        let (mut seeds, mut queue) = (Store::new(problem.alphabet.len()), Buckets::new());
        for rule in problem.rules.iter().filter(|rule| if has_heads { is_head(&rule.lhs) } else { rule.strict }) {
            queue.push(rule.lhs.len(), Move::Sow(seeds.insert(&[&rule.lhs]).0));
        }
        let (stepper, words) = (Stepper::new(problem, problem.mode, budget)?, Store::new(problem.alphabet.len()));
        Ok(Exploration {
            problem,
            stepper,
            typing,
            letters: problem.letters(),
            seeds,
            words,
            graph: DiGraph::new(),
            queue,
        })
    }

    fn bytes(&self) -> usize {
        let queued = MOVE_BYTES * (self.words.len() + self.seeds.len());
        self.stepper.bytes()
            + self.seeds.bytes()
            + self.words.bytes()
            + queued
            + EDGE_BYTES * self.graph.edge_count()
            + NODE_BYTES * self.words.len()
    }

    fn sow(&mut self, seed: Id, cost: usize) {
        let seed = self.seeds.word(seed);
        let fits = |a: &Symbol| seed.last().is_none_or(|&last| self.typing.source(last) == self.typing.target(*a));
        let (ends, fillers): (Word, Word) = self
            .letters
            .iter()
            .copied()
            .filter(fits)
            .partition(|&a| self.problem.mode == Mode::String && self.typing.is_final(a));
        // Seeds cost more than words that are reached, the more so the faster they multiply.
        let step = 2 + usize::from(fillers.len() > FEW_FILLERS);
        for letter in fillers {
            if let (longer, true) = self.seeds.insert(&[&seed, &[letter]]) {
                self.queue.push(cost + step, Move::Sow(longer));
            }
        }
        let whole: Vec<Word> =
            if ends.is_empty() { vec![seed] } else { ends.iter().map(|&end| [&seed[..], &[end]].concat()).collect() };
        for mut word in whole {
            self.stepper.normalise(&mut word);
            add(&word, &mut self.words, &mut self.graph, &mut self.queue);
        }
    }

    fn expand(&mut self, id: Id) {
        self.stepper.successors(&self.words.word(id), |rule, next| {
            let target = add(next, &mut self.words, &mut self.graph, &mut self.queue);
            self.graph.add_edge(id.into(), target, rule as u32);
        });
    }

    fn find_loop(&self) -> Result<Option<Derivation>, Stop> {
        let component = component_numbers(&self.graph);
        let Some(edge) = self.graph.raw_edges().iter().find(|edge| {
            self.problem.rules[edge.weight as usize].strict
                && component[edge.source().index()] == component[edge.target().index()]
        }) else {
            return Ok(None);
        };
        let back = astar(&self.graph, edge.target(), |node| node == edge.source(), |_| 1, |_| 0)
            .map(|(_, nodes)| nodes)
            .unwrap_or_default();
        let rules =
            back.windows(2).filter_map(|pair| self.graph.find_edge(pair[0], pair[1])).map(|index| self.graph[index]);
        let word = |node: &NodeIndex| self.words.word(node.index() as Id);
        let path = [edge.weight].into_iter().chain(rules).map(|rule| rule as usize).zip(back.iter().map(word));
        self.stepper.derivation(&word(&edge.source()), path).map(Some)
    }

    fn refutation(&self, derivation: Derivation) -> Refutation {
        let witness = if self.problem.mode == Mode::Cycle { Witness::CycleLoop } else { Witness::StringLoop };
        refutation(self.problem, witness(derivation))
    }
}

fn add(word: &[Symbol], words: &mut Store, graph: &mut DiGraph<(), u32>, queue: &mut Buckets<Move>) -> NodeIndex {
    let (id, is_new) = words.insert(&[word]);
    if is_new {
        graph.add_node(());
        queue.push(word.len(), Move::Expand(id));
    }
    id.into()
}
