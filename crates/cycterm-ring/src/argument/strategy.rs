//! Choices of moves that lead to a legitimate ring in every run that is tried.
//!
//! A choice depends on the *situation* of a process: the states that its moves read, and perhaps whether
//! it is the last of the word. The first guess is the move that most often brings a random ring closer
//! to the bounds of legitimacy. Each run that closes rules out the choices that it used together, and a
//! local search changes a few so that none of those sets is used again.

use std::cmp::Ordering;

use cycterm_protocol::livelock::{Choices, Graph};
use cycterm_protocol::{Move, Numbering, Protocol, Scheduler, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::cuts::Cut;
use crate::samples::{admissible_ring, distance};
use crate::simplify::classes;

/// Sample rings have the first sizes in question, and there are equally many of each.
const SIZES: usize = 8;
const SAMPLES: usize = 150;
/// The most steps of a run, for each process.
const PATIENCE: usize = 100;
/// The most closed runs that one search learns from, and the most changes after each.
const MAX_LESSONS: usize = 1500;
const MAX_CHANGES: usize = 300;

/// A window, and whether its process is the last.
type Situation = (Vec<State>, bool);
/// The number of a situation, and of one of its options.
type Choice = (usize, usize);

/// What a situation is made of.
#[derive(Clone, Copy)]
pub struct Sight {
    /// How many processes its window has to the left of its own, and to the right.
    pub reach: (usize, usize),
    pub knows_last: bool,
}

impl Sight {
    /// The sight of the moves, and `more` on both sides.
    pub fn new(cut: &Cut, more: (usize, usize), knows_last: bool) -> Sight {
        let (mut left, mut right) = cut.protocol.reach();
        // A write to a neighbour can look like a move of that neighbour, unless the process beyond is seen too.
        let changes = |a: &Move| {
            Vec::from_iter(
                (0..a.lhs.len()).filter(|&at| a.lhs[at] != a.rhs[at]).map(|at| at.cmp(&a.mover.unwrap_or(0))),
            )
        };
        let sides: Vec<Ordering> = cut.protocol.moves().iter().flat_map(changes).collect();
        right += usize::from(sides.contains(&Ordering::Greater) && left + right + 1 < cut.sizes.from);
        left += usize::from(sides.contains(&Ordering::Less) && left + right + 1 < cut.sizes.from);
        Sight { reach: (left + more.0, right + more.1), knows_last }
    }
}

pub struct Strategy {
    pub sight: Sight,
    /// For each situation that was met, an offset in its window and a move that starts there, or no choice.
    moves: FxHashMap<Situation, Option<(usize, usize)>>,
}

impl Strategy {
    /// The choices for a graph whose windows are those of situations, and whose only note marks the last.
    pub fn choices(&self, graph: &Graph, protocol: &Protocol) -> Choices {
        let chosen = (0..).zip(graph.labels()).filter_map(|(number, label)| {
            let known = |is_last: bool| self.moves.get(&(label.window.clone(), is_last)).copied();
            let any = || {
                protocol
                    .moves_at(&label.window, self.sight.reach.0)
                    .min_by_key(|&(_, a)| protocol.moves()[a].lhs == protocol.moves()[a].rhs)
            };
            let (offset, a) = known(label.notes.iter().any(|note| note.1)).or(known(false)).unwrap_or_else(any)?;
            Some((number, offset, a))
        });
        Choices::new(chosen.collect())
    }
}

/// Admissible rings of the first sizes, the smaller first. Each starts with a state of the anchor, if there is one.
pub fn samples(cut: &Cut, rng: &mut Rng, budget: &Budget) -> Result<Vec<Vec<State>>, Stop> {
    let mut rings = Vec::new();
    for size in cut.sizes.iter().take(SIZES) {
        for _ in 0..(SAMPLES * SIZES * SIZES / size.max(SIZES).pow(2)).max(2) {
            let Some(mut ring) = admissible_ring(cut.protocol, size, rng, budget)? else { break };
            let first = ring.iter().position(|state| cut.anchor.contains(state)).unwrap_or(0);
            ring.rotate_left(first);
            rings.push(ring);
        }
    }
    Ok(rings)
}

pub struct Learner<'a> {
    protocol: &'a Protocol,
    sight: Sight,
    /// Whether later moves come first among the options, and so win ties.
    is_reversed: bool,
    /// For each move, whether legitimacy is blind to it. Such moves come last among the options.
    is_idle: Vec<bool>,
    situations: Numbering<Situation>,
    /// For each situation, its options. Under the central scheduler, the last is to choose nothing.
    options: Vec<Vec<Option<(usize, usize)>>>,
    chosen: Vec<usize>,
    /// Sets of choices with which some run closes, and for each situation the sets that it is in.
    lessons: Vec<Vec<Choice>>,
    lessons_of: Vec<Vec<usize>>,
    rng: &'a mut Rng,
}

impl<'a> Learner<'a> {
    pub fn new(protocol: &'a Protocol, sight: Sight, is_reversed: bool, rng: &'a mut Rng) -> Self {
        let classes = classes(protocol.states().len(), protocol.legitimate());
        let is_idle =
            |a: &Move| a.lhs.iter().zip(&a.rhs).all(|(&old, &new)| classes[old as usize] == classes[new as usize]);
        let is_idle = protocol.moves().iter().map(is_idle).collect();
        let (situations, (options, chosen, lessons, lessons_of)) = (Numbering::default(), Default::default());
        Learner { protocol, sight, is_reversed, is_idle, situations, options, chosen, lessons, lessons_of, rng }
    }

    fn is_central(&self) -> bool {
        self.protocol.question().scheduler == Scheduler::Central
    }

    fn situation(&mut self, ring: &[State], process: usize) -> usize {
        let (size, (left, right)) = (ring.len(), self.sight.reach);
        let window = (0..=left + right).map(|offset| ring[(process + 2 * size - left + offset) % size]).collect();
        self.number(window, self.sight.knows_last && process + 1 == size)
    }

    /// The number of a situation. The last process starts with the choice of the others.
    fn number(&mut self, window: Vec<State>, is_last: bool) -> usize {
        let first_choice = is_last.then(|| self.number(window.clone(), false)).map_or(0, |twin| self.chosen[twin]);
        let (number, left) = (self.situations.number((window, is_last)) as usize, self.sight.reach.0);
        if number == self.options.len() {
            let is_central = self.is_central();
            let is_useful =
                |&(_, a): &(usize, usize)| !is_central || self.protocol.moves()[a].lhs != self.protocol.moves()[a].rhs;
            let moves = self.protocol.moves_at(&self.situations.items[number].0, left).filter(is_useful);
            let mut options: Vec<_> = moves.map(Some).collect();
            if self.is_reversed {
                options.reverse();
            }
            options.sort_by_key(|option| option.is_some_and(|(_, a)| self.is_idle[a]));
            options.extend((is_central || options.is_empty()).then_some(None));
            self.options.push(options);
            self.chosen.push(first_choice);
            self.lessons_of.push(Vec::new());
        }
        number
    }

    /// The move of an option on a ring.
    fn placed(&self, size: usize, process: usize, (situation, option): Choice) -> Option<(usize, usize)> {
        self.options[situation][option]
            .map(|(offset, a)| ((process + 2 * size - self.sight.reach.0 + offset) % size, a))
    }

    /// Makes the first guess. With `holds_back`, a move is chosen only if it helps on average.
    pub fn guess(&mut self, samples: &[Vec<State>], holds_back: bool, budget: &Budget) -> Result<(), Stop> {
        let protocol = self.protocol;
        let miss = |ring: &[State]| distance(protocol.legitimate(), protocol.occurrences(ring).1) as i64;
        let knows_last = std::mem::take(&mut self.sight.knows_last);
        let mut harm = FxHashMap::<Choice, i64>::default();
        for (ring, before) in samples.iter().map(|ring| (ring, miss(ring))) {
            for process in 0..ring.len() {
                budget.check()?;
                let situation = self.situation(ring, process);
                for choice in (0..self.options[situation].len()).map(|option| (situation, option)) {
                    if let Some(placed) = self.placed(ring.len(), process, choice) {
                        *harm.entry(choice).or_default() += miss(&protocol.apply(ring, placed)) - before;
                    }
                }
            }
        }
        self.sight.knows_last = knows_last;
        let idle = if holds_back { 0 } else { i64::MAX };
        for (situation, options) in self.options.iter().enumerate() {
            let best = (0..options.len()).min_by_key(|&option| harm.get(&(situation, option)).copied().unwrap_or(idle));
            self.chosen[situation] = best.unwrap_or(0);
        }
        Ok(())
    }

    /// The next step of a run. The choices that it depends on are added to `used`.
    fn step(&mut self, ring: &[State], used: &mut Vec<Choice>) -> Vec<(usize, usize)> {
        let mut step = Vec::new();
        for process in 0..ring.len() {
            let situation = self.situation(ring, process);
            let choice = (situation, self.chosen[situation]);
            used.extend((self.options[situation].len() > 1).then_some(choice));
            step.extend(self.placed(ring.len(), process, choice));
            if self.is_central() && !step.is_empty() {
                break;
            }
        }
        if step.is_empty() {
            // The scheduler is free, and likes a move that changes nothing best.
            let enabled = self.protocol.enabled(ring);
            let idle = enabled.iter().copied().find(|&placed| self.protocol.apply(ring, placed) == ring);
            step.extend(idle.or(self.rng.choice(enabled)));
        }
        step
    }

    /// The choices of a closed run from a ring, if the run closes.
    fn lesson(&mut self, first: &[State], budget: &Budget) -> Result<Option<Vec<Choice>>, Stop> {
        let (mut ring, mut used, mut met) = (first.to_vec(), Vec::new(), FxHashMap::default());
        for _ in 0..PATIENCE * first.len() {
            budget.check()?;
            if self.protocol.is_legitimate(&ring) {
                break;
            }
            if let Some(start) = met.insert(ring.clone(), used.len()) {
                used.drain(..start);
                used.sort_unstable();
                used.dedup();
                return Ok(Some(used));
            }
            let step = self.step(&ring, &mut used);
            if step.is_empty() {
                break;
            }
            ring = self.protocol.after(&ring, &step);
        }
        Ok(None)
    }

    /// The lessons that would be ignored if a choice were made.
    fn ignored(&self, (situation, option): Choice) -> impl Iterator<Item = usize> {
        let is_made = move |&(other, own): &Choice| own == if other == situation { option } else { self.chosen[other] };
        self.lessons_of[situation].iter().copied().filter(move |&lesson| self.lessons[lesson].iter().all(is_made))
    }

    /// Changes choices until no lesson is ignored, as WalkSAT does. Tells whether that succeeded.
    fn learn(&mut self, lesson: Vec<Choice>) -> bool {
        lesson.iter().for_each(|&(situation, _)| self.lessons_of[situation].push(self.lessons.len()));
        let mut ignored = vec![self.lessons.len()];
        self.lessons.push(lesson);
        for _ in 0..MAX_CHANGES {
            let Some(&lesson) = self.rng.choice(&ignored) else { return true };
            let others = |&(situation, own): &Choice| {
                (0..self.options[situation].len())
                    .filter(move |&option| option != own)
                    .map(move |option| (situation, option))
            };
            let mut changes: Vec<Choice> = self.lessons[lesson].iter().flat_map(others).collect();
            self.rng.shuffle(&mut changes);
            let Some(&best) = changes.iter().min_by_key(|&&change| self.ignored(change).count()) else { return false };
            let is_random = self.ignored(best).next().is_some() && self.rng.u8(..4) == 0;
            let change = if is_random { changes[0] } else { best };
            ignored.retain(|&lesson| self.lessons[lesson].iter().all(|choice| choice.0 != change.0));
            ignored.extend(self.ignored(change));
            self.chosen[change.0] = change.1;
        }
        false
    }

    /// A strategy under which no run from a sample closes.
    pub fn strategy(mut self, samples: &[Vec<State>], budget: &Budget) -> Result<Option<Strategy>, Stop> {
        // A ring that has failed once is likely to fail again, so it is tried first.
        let mut order: Vec<&Vec<State>> = samples.iter().collect();
        let mut passed = 0;
        while let Some(ring) = order.get(passed) {
            passed += 1;
            if let Some(lesson) = self.lesson(ring, budget)? {
                if self.lessons.len() == MAX_LESSONS || !self.learn(lesson) {
                    return Ok(None);
                }
                order[..std::mem::take(&mut passed)].rotate_right(1);
            }
        }
        let chosen = self.options.iter().zip(&self.chosen).map(|(options, &option)| options[option]);
        Ok(Some(Strategy { sight: self.sight, moves: self.situations.items.into_iter().zip(chosen).collect() }))
    }
}
