//! The rings of one [pattern](super::patterns), numbered with a digit for each process, and the steps between them.

use std::collections::VecDeque;

use cycterm_proof::{Meter, Rejection};
use foldhash::HashMap;

use super::patterns::Patterns;
use super::run::Run;
use crate::parts::all_hold;
use crate::{Fairness, Fault, Protocol, Scheduler, State};

/// The most successors that are listed at a time.
pub(super) const MAX_PENDING: usize = 1 << 24;

pub(super) struct Space<'a> {
    pub protocol: &'a Protocol,
    choices: Vec<&'a [State]>,
    /// What a digit is worth at each position, and again at the first few.
    strides: Vec<u32>,
    digits: &'a [u32],
    period: usize,
    /// The ring last looked at, with its first few states again at the end.
    ring: Vec<State>,
    occurrences: [Vec<u32>; 2],
    /// For each move of that ring, the process that makes it and the ring that it leads to by itself.
    pub enabled: Vec<(usize, u32)>,
}

impl<'a> Space<'a> {
    /// `digits` has the place of each state in its kind, and `period` is the least one of the pattern.
    pub fn new(
        protocol: &'a Protocol,
        patterns: &'a Patterns,
        digits: &'a [u32],
        pattern: &[usize],
        period: usize,
    ) -> Self {
        let (size, width) = (pattern.len(), protocol.width());
        Space {
            protocol,
            choices: pattern.iter().map(|&kind| &patterns.kinds[kind][..]).collect(),
            strides: (0..size + width).map(|i| patterns.rings(&pattern[..i % size]) as u32).collect(),
            digits,
            period,
            ring: vec![0; size + width - 1],
            occurrences: [&protocol.admissible, &protocol.legitimate].map(|counts| vec![0; counts.len()]),
            enabled: Vec::new(),
        }
    }

    pub fn decode(&mut self, mut number: u32) -> &[State] {
        for (state, choices) in self.ring.iter_mut().zip(&self.choices) {
            *state = choices[(number % choices.len() as u32) as usize];
            number /= choices.len() as u32;
        }
        let (ring, again) = self.ring.split_at_mut(self.choices.len());
        again.iter_mut().zip(&*ring).for_each(|(copy, state)| *copy = *state);
        ring
    }

    /// Whether a ring is legitimate, or nothing if it is not admissible. Finds its moves.
    pub fn look_at(&mut self, number: u32, meter: &mut Meter) -> Result<Option<bool>, Rejection> {
        let size = self.decode(number).len();
        self.enabled.clear();
        self.occurrences.iter_mut().flatten().for_each(|occurrences| *occurrences = 0);
        let mut work = size * (1 + self.ring.len() - size);
        for position in 0..size {
            for entry in self.protocol.index.matches(self.ring[position..].iter().copied()) {
                entry.admissible.iter().for_each(|&count| self.occurrences[0][count] += 1);
                entry.legitimate.iter().for_each(|&count| self.occurrences[1][count] += 1);
                work += (entry.admissible.len() + entry.legitimate.len()) / 4;
                for a in entry.moves.iter().map(|&a| &self.protocol.moves[a as usize]) {
                    let changes = a.lhs.iter().zip(&a.rhs).zip(&self.strides[position..]);
                    let next = changes.fold(number, |number, ((&old, &new), stride)| {
                        number - self.digits[old as usize] * stride + self.digits[new as usize] * stride
                    });
                    let mover = position + a.mover.unwrap_or(0);
                    self.enabled.push((if mover < size { mover } else { mover - size }, next));
                }
            }
        }
        meter.spend(work + self.enabled.len() + (self.occurrences[0].len() + self.occurrences[1].len()) / 4)?;
        let is_admissible = all_hold(&self.protocol.admissible, &self.occurrences[0]);
        Ok(is_admissible.then(|| all_hold(&self.protocol.legitimate, &self.occurrences[1])))
    }

    /// Adds the successors of the ring last looked at, which has this number, to a list.
    pub fn list(&mut self, number: u32, successors: &mut Vec<u32>, meter: &mut Meter) -> Result<(), Rejection> {
        let (scheduler, first) = (self.protocol.question.scheduler, successors.len());
        if scheduler == Scheduler::Central || self.enabled.is_empty() {
            successors.extend(self.enabled.iter().map(|&(_, next)| next));
            return Ok(());
        }
        self.enabled.sort_unstable();
        self.enabled.dedup();
        // Each process changes its own digit, so the changes add up. Under the distributed scheduler,
        // the first entry stays the ring itself.
        successors.push(number);
        let may_wait = scheduler == Scheduler::Distributed;
        for own in self.enabled.chunk_by(|a, b| a.0 == b.0) {
            let known = successors.len();
            if known + (known - first) * own.len() > MAX_PENDING {
                return Err(Rejection::TooMuchWork);
            }
            for &(_, next) in own.iter().filter(|own| !may_wait || own.1 != number) {
                let start = successors.len();
                successors.extend_from_within(first..known);
                successors[start..].iter_mut().for_each(|ring| *ring = *ring + next - number);
            }
            successors.drain(first..if may_wait { first } else { known });
        }
        if may_wait && self.enabled.iter().all(|own| own.1 != number) {
            successors.swap_remove(first);
        }
        meter.spend(successors.len() - first)
    }

    /// Whether the ring last looked at is the least of its rotations that have this pattern.
    pub fn is_least_rotation(&self) -> bool {
        let ring = &self.ring[..self.choices.len()];
        (1..ring.len() / self.period)
            .map(|turns| ring.split_at(turns * self.period))
            .all(|(x, y)| ring.iter().le(y.iter().chain(x)))
    }

    /// Those of some processes that wait in every step from the ring last looked at to a successor:
    /// they are enabled, and do not move.
    fn waiting(&self, next: u32, processes: &[usize]) -> impl Iterator<Item = usize> {
        let is_central = self.protocol.question.scheduler == Scheduler::Central;
        processes.iter().copied().filter(move |&process| {
            let digit = |ring: u32| ring / self.strides[process] % self.choices[process].len() as u32;
            let mut own = self.enabled.iter().filter(|own| own.0 == process).peekable();
            own.peek().is_some() && !own.any(|own| if is_central { own.1 == next } else { digit(own.1) == digit(next) })
        })
    }

    /// The run through rings of which each is a successor of the one before.
    pub fn run(&mut self, fault: Fault, numbers: &[u32]) -> Run {
        let steps = numbers.windows(2).map(|pair| self.step(pair[0], pair[1], &[])).collect();
        Run::of_steps(fault, self.decode(numbers[0]).to_vec(), steps)
    }

    fn step(&mut self, from: u32, to: u32, wanted: &[usize]) -> Vec<(usize, usize)> {
        let (protocol, ring) = (self.protocol, self.decode(from).to_vec());
        protocol.step_to(&ring, self.decode(to), |process| wanted.contains(&process))
    }

    /// A closed run from `first` through a strongly connected set of rings, which is weakly fair if the
    /// question asks for that. There is none only if some process waits in all steps within the set.
    pub fn closed_run(
        &mut self,
        first: u32,
        is_inside: &dyn Fn(u32) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Run>, Rejection> {
        let is_weak = self.protocol.question.fairness == Fairness::Weak;
        let mut waiting: Vec<usize> = (0..self.choices.len()).filter(|_| is_weak).collect();
        let (mut at, mut steps) = (first, Vec::new());
        while steps.is_empty() || at != first || !waiting.is_empty() {
            let is_wanted = |space: &Space, next: u32| {
                if waiting.is_empty() { next == first } else { space.waiting(next, &waiting).count() < waiting.len() }
            };
            let Some(way) = self.way(at, is_inside, &is_wanted, meter)? else { return Ok(None) };
            for pair in way.windows(2) {
                self.look_at(pair[0], meter)?;
                let step = self.step(pair[0], pair[1], &waiting);
                waiting.retain(|&process| {
                    self.enabled.iter().any(|own| own.0 == process)
                        && step.iter().all(|&placed| self.protocol.mover(self.choices.len(), placed) != process)
                });
                steps.push(step);
                at = pair[1];
            }
        }
        Ok(Some(Run::of_steps(Fault::Livelock, self.decode(first).to_vec(), steps)))
    }

    /// The rings of a shortest way inside a set whose last step is wanted.
    fn way(
        &mut self,
        from: u32,
        is_inside: &dyn Fn(u32) -> bool,
        is_wanted: &dyn Fn(&Space, u32) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Vec<u32>>, Rejection> {
        let (mut origins, mut queue, mut successors) = (HashMap::default(), VecDeque::from([from]), Vec::new());
        while let Some(number) = queue.pop_front() {
            self.look_at(number, meter)?;
            self.list(number, &mut successors, meter)?;
            meter.spend(10 + successors.len() * self.enabled.len())?;
            for next in successors.drain(..).filter(|&next| is_inside(next)) {
                if is_wanted(self, next) {
                    let mut way: Vec<u32> =
                        std::iter::successors(Some(number), |ring| origins.get(ring).copied()).collect();
                    way.reverse();
                    way.push(next);
                    return Ok(Some(way));
                }
                if next != from {
                    origins.entry(next).or_insert_with(|| (queue.push_back(next), number).1);
                }
            }
        }
        Ok(None)
    }
}
