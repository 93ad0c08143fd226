//! One size, decided by visiting every ring.
//!
//! The rings of each [pattern](super::patterns) are numbered, with a digit for each process. Escapes
//! and deadlocks are seen at a single ring. The rings are finitely many, so a livelock is a cycle of
//! illegitimate ones, and a depth-first search meets one if there is one. If there is none, the
//! longest way from a ring to a legitimate one is one move more than that of its worst successor.

use std::ops::ControlFlow;

use cycterm_proof::{Meter, Rejection};

use super::patterns::Patterns;
use super::run::Run;
use crate::parts::all_hold;
use crate::{Fault, Protocol, State};

/// The most rings of one pattern. Each takes four bytes.
const MAX_RINGS: usize = 1 << 27;
/// The most successors that wait on the path of the search.
const MAX_PENDING: usize = 1 << 24;

/// The marks of rings. A larger one is `DONE` plus the most moves to a legitimate ring.
const UNSEEN: u32 = 0;
const ON_PATH: u32 = 1;
const DONE: u32 = 2;

/// What the rings of one size do. If the survey ended at its first fault, the numbers are too low.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// The size.
    pub size: usize,
    /// The number of admissible rings, up to rotation.
    pub rings: u64,
    /// How many of them are legitimate.
    pub legitimate: u64,
    /// A run for each fault that was met, in the order of [`Fault`].
    pub faults: Vec<Run>,
    /// The most moves that a run can take to its first legitimate ring, if every run reaches one.
    pub most_moves: Option<u32>,
}

/// The bytes that a survey of this size needs for its marks.
pub fn memory(protocol: &Protocol, size: usize, meter: &mut Meter) -> Result<usize, Rejection> {
    let (patterns, mut largest) = (Patterns::new(protocol, meter)?, 0);
    patterns.for_each(size, meter, &mut |pattern, _, _| {
        largest = largest.max(patterns.rings(pattern));
        Ok(largest <= MAX_RINGS)
    })?;
    Ok(largest.saturating_mul(size_of::<u32>()))
}

/// Surveys an allowed size. Unless it is to be `complete`, it ends at the first fault.
pub(crate) fn survey(protocol: &Protocol, size: usize, complete: bool, meter: &mut Meter) -> Result<Survey, Rejection> {
    let patterns = Patterns::new(protocol, meter)?;
    let mut digits = vec![0; protocol.states.len()];
    for (digit, &state) in patterns.kinds.iter().flat_map(|states| (0..).zip(states)) {
        digits[state as usize] = digit;
    }
    let mut survey = Survey { size, rings: 0, legitimate: 0, faults: Vec::new(), most_moves: Some(0) };
    let width = protocol.width();
    patterns.for_each(size, meter, &mut |pattern, period, meter| {
        let rings = Some(patterns.rings(pattern)).filter(|&rings| rings <= MAX_RINGS).ok_or(Rejection::TooMuchWork)?;
        let choices: Vec<&[State]> = pattern.iter().map(|&kind| &patterns.kinds[kind][..]).collect();
        let strides = (0..size + width).map(|i| patterns.rings(&pattern[..i % size]) as u32).collect();
        let (ring, counts) = (vec![0; size + width - 1], [&protocol.admissible, &protocol.legitimate]);
        let occurrences = counts.map(|counts| vec![0; counts.len()]);
        let space = Space { protocol, choices, strides, digits: &digits, period, ring, occurrences };
        let (marks, path, pending) = (vec![UNSEEN; rings], Vec::new(), Vec::new());
        Ok(Walk { space, marks, path, pending, survey: &mut survey }.visit_all(complete, meter)?.is_continue())
    })?;
    survey.faults.sort_by_key(|run| run.fault);
    survey.most_moves = survey.most_moves.filter(|_| complete || survey.faults.is_empty());
    Ok(survey)
}

/// The rings of one pattern.
struct Space<'a> {
    protocol: &'a Protocol,
    choices: Vec<&'a [State]>,
    /// What a digit is worth at each position, and again at the first few.
    strides: Vec<u32>,
    digits: &'a [u32],
    period: usize,
    /// The ring last looked at, with its first few states again at the end.
    ring: Vec<State>,
    occurrences: [Vec<u32>; 2],
}

impl Space<'_> {
    fn decode(&mut self, mut number: u32) -> &[State] {
        for (state, choices) in self.ring.iter_mut().zip(&self.choices) {
            *state = choices[(number % choices.len() as u32) as usize];
            number /= choices.len() as u32;
        }
        let (ring, again) = self.ring.split_at_mut(self.choices.len());
        again.iter_mut().zip(&*ring).for_each(|(copy, state)| *copy = *state);
        ring
    }

    /// Whether a ring is legitimate, or nothing if it is not admissible. Lists its successors.
    fn expand(&mut self, number: u32, successors: &mut Vec<u32>, meter: &mut Meter) -> Result<Option<bool>, Rejection> {
        let (size, listed) = (self.decode(number).len(), successors.len());
        self.occurrences.iter_mut().flatten().for_each(|occurrences| *occurrences = 0);
        let mut work = size * (1 + self.ring.len() - size);
        for position in 0..size {
            for entry in self.protocol.index.matches(self.ring[position..].iter().copied()) {
                entry.admissible.iter().for_each(|&count| self.occurrences[0][count] += 1);
                entry.legitimate.iter().for_each(|&count| self.occurrences[1][count] += 1);
                work += (entry.admissible.len() + entry.legitimate.len()) / 4;
                for a in entry.moves.iter().map(|&a| &self.protocol.moves[a as usize]) {
                    let changes = a.lhs.iter().zip(&a.rhs).zip(&self.strides[position..]);
                    successors.push(changes.fold(number, |number, ((&old, &new), stride)| {
                        number - self.digits[old as usize] * stride + self.digits[new as usize] * stride
                    }));
                }
            }
        }
        meter.spend(work + successors.len() - listed + (self.occurrences[0].len() + self.occurrences[1].len()) / 4)?;
        let is_admissible = all_hold(&self.protocol.admissible, &self.occurrences[0]);
        Ok(is_admissible.then(|| all_hold(&self.protocol.legitimate, &self.occurrences[1])))
    }

    /// Whether the ring last looked at is the least of its rotations that have this pattern.
    fn is_least_rotation(&self) -> bool {
        let ring = &self.ring[..self.choices.len()];
        (1..ring.len() / self.period)
            .map(|turns| ring.split_at(turns * self.period))
            .all(|(x, y)| ring.iter().le(y.iter().chain(x)))
    }

    /// The run through rings of which each is a successor of the one before.
    fn run(&mut self, fault: Fault, numbers: &[u32]) -> Run {
        let protocol = self.protocol;
        let step = |pair: &[u32]| {
            let (ring, next) = (self.decode(pair[0]).to_vec(), self.decode(pair[1]));
            let found = protocol.enabled(&ring).into_iter().find(|&a| protocol.apply(&ring, a) == next);
            found.expect("a successor comes from a move")
        };
        let moves = numbers.windows(2).map(step).collect();
        Run::new(fault, self.decode(numbers[0]).to_vec(), moves)
    }
}

/// An illegitimate ring on the path of the search.
struct Frame {
    number: u32,
    /// Where its successors start among the pending ones.
    first: u32,
    /// The largest mark of its successors so far.
    worst: u32,
}

struct Walk<'a> {
    space: Space<'a>,
    marks: Vec<u32>,
    path: Vec<Frame>,
    pending: Vec<u32>,
    survey: &'a mut Survey,
}

impl Walk<'_> {
    fn has(&self, fault: Fault) -> bool {
        self.survey.faults.iter().any(|run| run.fault == fault)
    }

    fn report(&mut self, fault: Fault, numbers: &[u32]) {
        if !self.has(fault) {
            self.survey.faults.push(self.space.run(fault, numbers));
        }
        self.survey.most_moves = self.survey.most_moves.filter(|_| fault == Fault::Escape);
    }

    /// Looks at a ring for the first time.
    fn enter(&mut self, number: u32, meter: &mut Meter) -> Result<(), Rejection> {
        let first = self.pending.len();
        let status = self.space.expand(number, &mut self.pending, meter)?;
        if let Some(is_legitimate) = status.filter(|_| self.space.is_least_rotation()) {
            self.survey.rings += 1;
            self.survey.legitimate += u64::from(is_legitimate);
        }
        self.marks[number as usize] = DONE;
        match status {
            Some(false) if self.pending.len() > MAX_PENDING || self.path.len() > MAX_PENDING => {
                return Err(Rejection::TooMuchWork);
            }
            Some(false) if self.pending.len() > first => {
                self.marks[number as usize] = ON_PATH;
                self.path.push(Frame { number, first: first as u32, worst: DONE });
                return Ok(());
            }
            Some(false) => self.report(Fault::Deadlock, &[number]),
            Some(true) if !self.has(Fault::Escape) => {
                for index in first..self.pending.len() {
                    let (next, listed) = (self.pending[index], self.pending.len());
                    if self.space.expand(next, &mut self.pending, meter)? == Some(false) {
                        self.report(Fault::Escape, &[number, next]);
                    }
                    self.pending.truncate(listed);
                }
            }
            _ => {}
        }
        self.pending.truncate(first);
        Ok(())
    }

    fn visit_all(mut self, complete: bool, meter: &mut Meter) -> Result<ControlFlow<()>, Rejection> {
        let mut start = 0;
        while complete || self.survey.faults.is_empty() {
            let Some(frame) = self.path.last_mut() else {
                let Some(skipped) = self.marks[start..].iter().position(|&mark| mark == UNSEEN) else {
                    return Ok(ControlFlow::Continue(()));
                };
                start += skipped;
                self.enter(start as u32, meter)?;
                continue;
            };
            let Some(&next) = self.pending[frame.first as usize..].last() else {
                self.marks[frame.number as usize] = frame.worst + 1;
                self.survey.most_moves = self.survey.most_moves.map(|most| most.max(frame.worst + 1 - DONE));
                self.path.pop();
                continue;
            };
            match self.marks[next as usize] {
                UNSEEN => {
                    self.enter(next, meter)?;
                    continue;
                }
                ON_PATH if self.survey.faults.iter().any(|run| run.fault == Fault::Livelock) => {}
                ON_PATH => {
                    let cycle = self.path.iter().map(|frame| frame.number).skip_while(|&number| number != next);
                    self.report(Fault::Livelock, &cycle.chain([next]).collect::<Vec<_>>());
                }
                mark => frame.worst = frame.worst.max(mark),
            }
            self.pending.pop();
        }
        Ok(ControlFlow::Break(()))
    }
}
