//! One size, decided by visiting every ring.
//!
//! Escapes and deadlocks are seen at a single ring. The rings are finitely many, so a livelock ends
//! in a strongly connected component with a cycle, and Tarjan's depth-first search finds those. To
//! stabilise, only the steps from illegitimate rings count. Such a component has a livelock if it has an
//! illegitimate ring, and if
//!
//! - under weak fairness, a run that takes all its steps is fair;
//! - under random fairness, the goal cannot be reached from it.
//!
//! If there is no cycle, the longest way from a ring to a legitimate one is one step more than that
//! of its worst successor.

use std::ops::ControlFlow;

use cycterm_proof::{Meter, Rejection};

use super::behaviour::Seen;
use super::patterns::Patterns;
use super::run::Run;
use super::space::{MAX_PENDING, Space};
use crate::{Fairness, Fault, Goal, Protocol};

/// The most rings of one pattern. Each takes four bytes.
const MAX_RINGS: usize = 1 << 27;

/// The mark of a ring that has been met is `OPEN` plus its place on the stack, or, once its component is
/// known, `DONE` plus some flags plus the most steps to a legitimate ring.
const UNSEEN: u32 = 0;
const OPEN: u32 = 1 << 31;
const DONE: u32 = 1 << 30;
/// The goal can be reached from it.
const HOPEFUL: u32 = 1 << 29;
/// An illegitimate ring can be reached from it.
const TAINTED: u32 = 1 << 28;
const NUMBER: u32 = TAINTED - 1;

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
    /// The most steps that a run can take to its first legitimate ring, if the goal is to stabilise
    /// and every run, fair or not, reaches one.
    pub most_moves: Option<u32>,
    pub(crate) seen: Seen,
}

/// The bytes that a survey of this size needs for its marks.
pub fn memory(protocol: &Protocol, size: usize, meter: &mut Meter) -> Result<usize, Rejection> {
    let (patterns, mut largest) = (Patterns::new(protocol.at(size), meter)?, 0);
    patterns.for_each(size, meter, &mut |pattern, _, _| {
        largest = largest.max(patterns.rings(pattern));
        Ok(largest <= MAX_RINGS)
    })?;
    Ok(largest.saturating_mul(size_of::<u32>()))
}

/// Surveys an allowed size. Unless it is to be `complete`, it ends at the first fault.
pub(crate) fn survey(protocol: &Protocol, size: usize, complete: bool, meter: &mut Meter) -> Result<Survey, Rejection> {
    let protocol = protocol.at(size);
    let patterns = Patterns::new(protocol, meter)?;
    let mut digits = vec![0; protocol.states.len()];
    for (digit, &state) in patterns.kinds.iter().flat_map(|states| (0..).zip(states)) {
        digits[state as usize] = digit;
    }
    let most_moves = (protocol.question.goal == Goal::Stabilise).then_some(0);
    let mut survey = Survey { size, rings: 0, legitimate: 0, faults: Vec::new(), most_moves, seen: Seen::default() };
    patterns.for_each(size, meter, &mut |pattern, period, meter| {
        let rings = Some(patterns.rings(pattern)).filter(|&rings| rings <= MAX_RINGS).ok_or(Rejection::TooMuchWork)?;
        let (space, marks) = (Space::new(protocol, &patterns, &digits, pattern, period), vec![UNSEEN; rings]);
        let walk = Walk { space, marks, path: Vec::new(), stack: Vec::new(), pending: Vec::new(), survey: &mut survey };
        Ok(walk.visit_all(complete, meter)?.is_continue())
    })?;
    survey.faults.sort_by_key(|run| run.fault);
    survey.most_moves = survey.most_moves.filter(|_| complete || survey.faults.is_empty());
    Ok(survey)
}

/// A ring on the path of the search.
struct Frame {
    /// Its place on the stack.
    place: u32,
    /// Where its successors start among the pending ones.
    first: u32,
    /// The lowest place on the stack that a step leads to, from it or from a later ring there.
    low: u32,
    /// The flags of its successors so far, and the largest of their numbers.
    worst: u32,
    /// An illegitimate ring of its component.
    illegitimate: Option<u32>,
}

impl Frame {
    fn meet(&mut self, mark: u32) {
        self.worst = (self.worst | mark) & (HOPEFUL | TAINTED) | (self.worst & NUMBER).max(mark & NUMBER);
    }
}

struct Walk<'a> {
    space: Space<'a>,
    marks: Vec<u32>,
    path: Vec<Frame>,
    /// The rings whose components are not finished.
    stack: Vec<u32>,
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
        self.marks[number as usize] = DONE;
        let Some(is_legitimate) = self.space.look_at(number, meter)? else { return Ok(()) };
        if self.space.is_least_rotation() {
            self.survey.rings += 1;
            self.survey.legitimate += u64::from(is_legitimate);
        }
        if is_legitimate && self.space.enabled.iter().any(|own| own.1 != number) {
            self.survey.seen.moving = true;
        } else if is_legitimate && self.survey.seen.stuck.is_none() {
            self.survey.seen.stuck = Some(self.space.decode(number).to_vec());
        }
        let (first, place) = (self.pending.len(), self.stack.len() as u32);
        self.space.list(number, &mut self.pending, meter)?;
        if is_legitimate && self.space.protocol.question.goal == Goal::Stabilise {
            self.marks[number as usize] = DONE | HOPEFUL;
            for index in first..self.pending.len() {
                if !self.has(Fault::Escape) && self.space.look_at(self.pending[index], meter)? == Some(false) {
                    self.report(Fault::Escape, &[number, self.pending[index]]);
                }
            }
            self.pending.truncate(first);
            return Ok(());
        }
        if self.pending.len() > MAX_PENDING || self.stack.len() > MAX_PENDING {
            return Err(Rejection::TooMuchWork);
        }
        if !is_legitimate && self.pending.len() == first {
            self.report(Fault::Deadlock, &[number]);
        }
        self.marks[number as usize] = OPEN | place;
        self.stack.push(number);
        let (worst, illegitimate) = if is_legitimate { (0, None) } else { (TAINTED, Some(number)) };
        self.path.push(Frame { place, first: first as u32, low: u32::MAX, worst, illegitimate });
        Ok(())
    }

    /// Ends the visit of a ring that has no more successors.
    fn leave(&mut self, frame: Frame, meter: &mut Meter) -> Result<(), Rejection> {
        if let Some(parent) = self.path.last_mut().filter(|_| frame.low < frame.place) {
            parent.meet(frame.worst);
            (parent.low, parent.illegitimate) = (parent.low.min(frame.low), parent.illegitimate.or(frame.illegitimate));
            return Ok(());
        }
        let mark = DONE | (frame.worst + 1) | if frame.worst & TAINTED == 0 { HOPEFUL } else { 0 };
        self.survey.most_moves = self.survey.most_moves.map(|most| most.max(mark & NUMBER));
        let is_spared = self.space.protocol.question.fairness == Fairness::Random && mark & HOPEFUL != 0;
        if let Some(first) =
            frame.illegitimate.filter(|_| frame.low == frame.place && !is_spared && !self.has(Fault::Livelock))
        {
            let is_inside = |ring: u32| self.marks[ring as usize] >= OPEN | frame.place;
            self.survey.faults.extend(self.space.closed_run(first, &is_inside, meter)?);
        }
        self.stack.drain(frame.place as usize..).for_each(|ring| self.marks[ring as usize] = mark);
        self.path.last_mut().into_iter().for_each(|parent| parent.meet(mark));
        Ok(())
    }

    fn visit_all(mut self, complete: bool, meter: &mut Meter) -> Result<ControlFlow<()>, Rejection> {
        let question = self.space.protocol.question;
        // If every cycle is a livelock, components are not needed, and the stack is just the path.
        let (is_plain, mut start) = (question.fairness == Fairness::None && question.goal == Goal::Stabilise, 0);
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
                let frame = self.path.pop().expect("the path is not empty");
                self.leave(frame, meter)?;
                continue;
            };
            match self.marks[next as usize] {
                UNSEEN => {
                    self.enter(next, meter)?;
                    continue;
                }
                mark if mark < OPEN => frame.meet(mark),
                mark if !is_plain => (frame.low, self.survey.most_moves) = (frame.low.min(mark - OPEN), None),
                _ if self.survey.faults.iter().any(|run| run.fault == Fault::Livelock) => {}
                mark => self.report(Fault::Livelock, &[&self.stack[(mark - OPEN) as usize..], &[next]].concat()),
            }
            self.pending.pop();
        }
        Ok(ControlFlow::Break(()))
    }
}
