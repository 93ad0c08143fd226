//! The steps of a scheduler, on single rings.
//!
//! A step is a list of moves, each after the position at which its left side starts. Where there are
//! several, each changes only the process that makes it, so their order does not matter.

use crate::{Protocol, Scheduler, State};

/// A position, and the number of a move whose left side starts there.
type Placed = (usize, usize);

impl Protocol {
    /// The process that makes a move on a ring of this size. If the tables name none, it is the first.
    pub fn mover(&self, size: usize, (position, a): Placed) -> usize {
        (position + self.at(size).moves[a].mover.unwrap_or(0)) % size
    }

    /// For each process, the [enabled](Protocol::enabled) moves that it can make.
    pub fn options(&self, ring: &[State]) -> Vec<Vec<Placed>> {
        let mut options = vec![Vec::new(); ring.len()];
        self.enabled(ring).into_iter().for_each(|placed| options[self.mover(ring.len(), placed)].push(placed));
        options
    }

    /// The state that a move gives to the process that makes it.
    fn result(&self, size: usize, (_, a): Placed) -> State {
        let a = &self.at(size).moves[a];
        a.rhs[a.mover.unwrap_or(0)]
    }

    /// The steps that the scheduler of the [question](Protocol::question) can take from a ring.
    pub fn steps(&self, ring: &[State]) -> Box<dyn Iterator<Item = Vec<Placed>>> {
        if self.question.scheduler == Scheduler::Central {
            return Box::new(self.enabled(ring).into_iter().map(|placed| vec![placed]));
        }
        let may_wait = self.question.scheduler == Scheduler::Distributed;
        let choices = |mut own: Vec<Placed>| {
            own.sort_by_key(|&placed| self.result(ring.len(), placed));
            own.dedup_by_key(|placed| self.result(ring.len(), *placed));
            may_wait.then_some(None).into_iter().chain(own.into_iter().map(Some)).collect::<Vec<_>>()
        };
        let choices: Vec<_> = self.options(ring).into_iter().filter(|own| !own.is_empty()).map(choices).collect();
        let mut digits = Some(vec![0; choices.len()]);
        let all = std::iter::from_fn(move || {
            let now = digits.as_mut()?;
            let step: Vec<Placed> = now.iter().zip(&choices).filter_map(|(&digit, own)| own[digit]).collect();
            let mut places = now.iter_mut().zip(&choices);
            if places.all(|(digit, own)| (*digit = (*digit + 1) % own.len(), *digit == 0).1) {
                digits = None;
            }
            Some(step)
        });
        Box::new(all.filter(|step| !step.is_empty()))
    }

    /// The ring after one of its [steps](Protocol::steps).
    pub fn after(&self, ring: &[State], step: &[Placed]) -> Vec<State> {
        let mut next = ring.to_vec();
        for &(position, a) in step {
            let a = &self.at(ring.len()).moves[a];
            for (offset, (_, &state)) in a.lhs.iter().zip(&a.rhs).enumerate().filter(|(_, (old, new))| old != new) {
                next[(position + offset) % ring.len()] = state;
            }
        }
        next
    }

    /// A step from a ring to one of its successors. Its movers are as many as can be, and one is `wanted` if any can be.
    pub(crate) fn step_to(&self, ring: &[State], next: &[State], wanted: impl Fn(usize) -> bool) -> Vec<Placed> {
        if self.question.scheduler == Scheduler::Central {
            let leading = self.enabled(ring).into_iter().filter(|&placed| self.apply(ring, placed) == next);
            return Vec::from_iter(leading.min_by_key(|&placed| !wanted(self.mover(ring.len(), placed))));
        }
        let leading =
            |(own, &state): (Vec<Placed>, &State)| own.into_iter().find(|&a| self.result(ring.len(), a) == state);
        self.options(ring).into_iter().zip(next).filter_map(leading).collect()
    }

    /// The most processes that a move has to the left of the one that makes it, and to the right.
    pub fn reach(&self) -> (usize, usize) {
        self.moves.iter().fold((0, 0), |(left, right), a| {
            let mover = a.mover.unwrap_or(0);
            (left.max(mover), right.max(a.lhs.len() - 1 - mover))
        })
    }

    /// The moves that the process at `centre` of a window can make within it, each after its offset.
    pub fn moves_at<'a>(&'a self, window: &'a [State], centre: usize) -> impl Iterator<Item = Placed> + 'a {
        (0..=centre).flat_map(move |offset| {
            let moves = self.index.matches(window[offset..].iter().copied()).flat_map(|entry| &entry.moves);
            let is_own = move |&a: &usize| offset + self.moves[a].mover.unwrap_or(0) == centre;
            moves.map(|&a| a as usize).filter(is_own).map(move |a| (offset, a))
        })
    }

    /// Whether a window can be what a step leaves in which a move was made at this offset.
    pub(crate) fn shows(&self, after: &[State], (offset, a): Placed) -> bool {
        let a = &self.moves[a];
        match a.mover.filter(|_| self.question.scheduler != Scheduler::Central) {
            Some(mover) => after[offset + mover] == a.rhs[mover],
            None => after[offset..].starts_with(&a.rhs),
        }
    }
}
