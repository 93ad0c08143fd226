//! One size of a protocol, decided by the definitions.

use std::collections::{BTreeSet, HashMap};

use super::{Fairness, Scheduler, Tables, Word, rotations};

/// What the admissible rings of one size do. They are counted up to rotation.
#[derive(Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Truth {
    pub size: usize,
    pub rings: usize,
    pub legitimate: usize,
    /// How many of the legitimate rings have a move that changes them.
    pub moving: usize,
    /// Those of `escape`, `deadlock` and `livelock` that occur, in this order.
    pub faults: Vec<&'static str>,
    /// The most steps to the first legitimate ring, if that is the goal and every run reaches one.
    pub most_moves: Option<usize>,
}

/// A step between rings that are given by their numbers.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
    /// A bit for each process that is enabled and does not move.
    waiting: u64,
}

/// The rings from which the steps lead to one of the targets.
fn reaching(mut targets: Vec<bool>, steps: &[Step]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); targets.len()];
    steps.iter().for_each(|step| sources[step.to].push(step.from));
    let mut pending: Vec<usize> = (0..targets.len()).filter(|&ring| targets[ring]).collect();
    while let Some(ring) = pending.pop() {
        pending.extend(sources[ring].iter().filter(|&&source| !std::mem::replace(&mut targets[source], true)));
    }
    targets
}

fn not(set: &[bool]) -> Vec<bool> {
    set.iter().map(|is_member| !is_member).collect()
}

/// Whether some endless run takes steps of each of some sorts again and again. A step is dropped if some
/// sort cannot follow it, as in the algorithm of Emerson and Lei.
fn has_run(rings: usize, mut steps: Vec<Step>, sorts: usize, is_of: impl Fn(&Step, usize) -> bool) -> bool {
    loop {
        let before = steps.len();
        for sort in 0..sorts {
            let mut starts = vec![false; rings];
            steps.iter().filter(|step| is_of(step, sort)).for_each(|step| starts[step.from] = true);
            let can_follow = reaching(starts, &steps);
            steps.retain(|step| can_follow[step.to]);
        }
        if steps.len() == before {
            return before > 0;
        }
    }
}

impl Tables {
    /// For each move that a ring allows, who makes it and the ring after it.
    fn moves_on(&self, ring: &[usize]) -> Vec<(usize, Word)> {
        let (mut found, size) = (Vec::new(), ring.len());
        for (start, word) in rotations(ring).enumerate() {
            for end in 1..=size.min(self.from) {
                let lhs = &word[..end];
                for (_, rhs, mover) in self.moves.range((lhs.to_vec(), Word::new(), 0)..).take_while(|a| a.0 == lhs) {
                    let mut next = [rhs, &word[end..]].concat();
                    next.rotate_right(start);
                    found.push(((start + mover) % size, next));
                }
            }
        }
        found
    }

    /// For each step from a ring, the ring after it and a bit for each process that waits in it.
    fn steps(&self, ring: &[usize]) -> BTreeSet<(Word, u64)> {
        let moves = self.moves_on(ring);
        let enabled = moves.iter().fold(0, |all, (process, _)| all | 1 << process);
        if self.question.scheduler == Scheduler::Central {
            return moves.into_iter().map(|(process, next)| (next, enabled & !(1 << process))).collect();
        }
        let mut steps = BTreeSet::from([(ring.to_vec(), enabled)]);
        for (process, alone) in moves {
            for (mut next, waiting) in steps.clone().into_iter().filter(|step| step.1 >> process & 1 == 1) {
                next[process] = alone[process];
                steps.insert((next, waiting & !(1 << process)));
            }
        }
        steps.retain(|step| step.1 != enabled && (step.1 == 0 || self.question.scheduler == Scheduler::Distributed));
        steps
    }

    /// The truth about one size, unless more than `limit` words must be tried or steps be taken, or a step
    /// leaves the admissible rings.
    pub fn truth(&self, size: usize, limit: usize) -> Option<Truth> {
        let (least, question) = (self.rings(size, limit)?, self.question);
        let is_legitimate = |ring: &Word| self.legitimate.iter().all(|count| count.holds(ring));
        // Weak fairness follows each process, so rings cannot be turned there.
        let (is_weak, mut rings, mut numbers) = (question.fairness == Fairness::Weak, Vec::new(), HashMap::new());
        for ring in &least {
            for (turns, word) in rotations(ring).enumerate() {
                numbers.entry(word).or_insert_with_key(|word| {
                    rings.extend((is_weak || turns == 0).then(|| word.clone()));
                    rings.len() - 1
                });
            }
        }
        let mut steps = Vec::new();
        for (from, ring) in rings.iter().enumerate() {
            for (next, waiting) in self.steps(ring) {
                steps.push(Step { from, to: *numbers.get(&next)?, waiting });
            }
            if steps.len() > limit * 10 {
                return None;
            }
        }
        let is_good: Vec<bool> = rings.iter().map(is_legitimate).collect();
        let mut is_dead = not(&is_good);
        steps.iter().for_each(|step| is_dead[step.from] = false);
        let deadlock = is_dead.contains(&true);
        let escape = !question.eventually && steps.iter().any(|step| is_good[step.from] && !is_good[step.to]);

        let goal = if question.eventually { not(&reaching(not(&is_good), &steps)) } else { is_good.clone() };
        let is_hopeful = reaching(goal.clone(), &steps);
        steps.retain(|step| !goal[step.from] && !goal[step.to]);
        let counted =
            steps.iter().copied().filter(|step| question.fairness != Fairness::Random || !is_hopeful[step.from]);
        // Sort 0 is a step from an illegitimate ring. The others are those in which some process does not wait.
        let is_of = |step: &Step, sort: usize| {
            sort.checked_sub(1).map_or(!is_good[step.from], |process| step.waiting >> process & 1 == 0)
        };
        let livelock = has_run(rings.len(), counted.collect(), if is_weak { size + 1 } else { 1 }, is_of);

        // Each round keeps the rings from which one more step can be taken before the goal.
        let (mut is_left, mut rounds) = (not(&goal), 0);
        while is_left.contains(&true) {
            let mut next = vec![false; rings.len()];
            steps.iter().filter(|step| is_left[step.to]).for_each(|step| next[step.from] = true);
            if next == is_left {
                break;
            }
            (is_left, rounds) = (next, rounds + 1);
        }
        let faults = [(escape, "escape"), (deadlock, "deadlock"), (livelock, "livelock")];
        let legitimate: Vec<&Word> = least.iter().filter(|ring| is_legitimate(ring)).collect();
        Some(Truth {
            size,
            rings: least.len(),
            legitimate: legitimate.len(),
            moving: legitimate.iter().filter(|ring| self.moves_on(ring).iter().any(|a| a.1 != ***ring)).count(),
            faults: faults.iter().filter(|fault| fault.0).map(|fault| fault.1).collect(),
            most_moves: (!question.eventually && !deadlock && !is_left.contains(&true)).then_some(rounds),
        })
    }

    /// The truth about the sizes in turn, while [`Tables::truth`] can tell it.
    pub fn truths(&self, limit: usize) -> impl Iterator<Item = Truth> {
        (self.from..=self.to.unwrap_or(u64::BITS as usize))
            .step_by(self.step)
            .map_while(move |size| self.truth(size, limit))
    }
}
