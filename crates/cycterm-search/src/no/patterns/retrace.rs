//! Turns the history of a closure into the moves of a witness.
//!
//! The search lengthens the first words, and puts `n + 1` or `c n` for `n`, as it goes. A witness
//! has the same `n` throughout. So what was `xⁿ` at some time is `(xᶜ)ⁿ xᵈ` in the witness, where
//! `c` and `d` come from all later changes, and a head must cross those `d` copies too.

use cycterm_core::{Rule, Word, rewrite_string};
use cycterm_proof::witness::{Derivation, Direction, Family, Move, Pattern, Rewrite};

use super::crossings::Crossing;
use super::power::Power;
use super::{Growth, Search};
use crate::no::stepper::untraceable;
use crate::no::store::Id;
use crate::technique::Stop;

/// How the last words of a closure lie in those of the witness.
#[derive(Clone, Copy)]
struct Embedding {
    /// The number of letters before them.
    offset: usize,
    /// The number `d`.
    copies: usize,
}

/// The witness so far.
struct Trace<'a> {
    rules: &'a [Rule],
    /// The words that the moves have led to.
    current: Power,
    moves: Vec<(Move, Derivation)>,
}

impl Search<'_> {
    /// The witness of a closure whose last words contain its first when their gap is at `gap`.
    pub(super) fn pattern(&self, id: Id, gap: usize) -> Result<Pattern, Stop> {
        let (mut history, mut next) = (Vec::new(), Some(id));
        let mut embedding = Embedding { offset: 0, copies: 0 };
        while let Some(id) = next {
            let (parent, growth) = self.origins[id as usize];
            let before = match (parent, growth) {
                (Some(parent), _) => self.get(parent, &mut Word::new()),
                (None, Growth::Cross { crossing, .. }) => self.seed(crossing),
                _ => return Err(untraceable()),
            };
            embedding.offset += self.grown(&before, growth).ok_or_else(untraceable)?.1;
            match growth {
                Growth::Unroll => embedding.copies += 1,
                Growth::Cross { crossing, .. } => {
                    embedding.copies *= before.target.factor_for(&self.crossings.all[crossing as usize]);
                }
                Growth::Step { .. } => {}
            }
            history.push((before.target, growth, embedding));
            next = parent;
        }

        let start = self.get(id, &mut Word::new()).source;
        let mut trace = Trace { rules: &self.problem.rules, current: start.clone(), moves: Vec::new() };
        for (target, growth, Embedding { offset, copies }) in history.into_iter().rev() {
            let spare = copies * target.block.len();
            match growth {
                Growth::Unroll => {}
                Growth::Step { rule, at } => {
                    let end = at as isize + self.problem.rules[rule as usize].lhs.len() as isize;
                    let is_left = self.is_left_of_power(&target, rule as usize, at as isize, end);
                    let at = offset.wrapping_add_signed(at as isize) + if is_left { 0 } else { spare };
                    trace.step(Rewrite { rule: rule as usize, at }, is_left)?;
                }
                Growth::Cross { crossing, gap } => {
                    trace.cross(&self.crossings.all[crossing as usize], offset + gap as usize, spare)?;
                }
            }
        }
        trace.slide(gap);
        Ok(Pattern::new(start.family(), trace.moves))
    }

    /// Whether the search took the step on `word[at..end]` with the gap to its right.
    fn is_left_of_power(&self, target: &Power, rule: usize, at: isize, end: isize) -> bool {
        let lhs = &self.problem.rules[rule].lhs;
        let beyond = (end - target.word.len() as isize).max(0) as usize;
        let (mut extended, from) = (target.clone(), at.max(0) as usize);
        extended.extend([&lhs[..(-at).max(0) as usize], &lhs[lhs.len() - beyond..]]);
        extended.gap_outside(from, from + lhs.len()).is_some_and(|gap| from < gap)
    }
}

impl Trace<'_> {
    /// Regroups the letters so that the power is at `gap`.
    fn slide(&mut self, gap: usize) {
        let Power { word, gap: old, block } = &self.current;
        if gap != *old {
            let (how, parts) = if gap < *old {
                (Move::Rightwards, [&word[gap..*old], block])
            } else {
                (Move::Leftwards, [block, &word[*old..gap]])
            };
            self.moves.push((how, Derivation { start: parts.concat(), steps: Vec::new() }));
            self.current.slide(gap);
        }
    }

    /// Takes a step to the left of the power, or to its right. Its redex may allow both.
    fn step(&mut self, Rewrite { rule: index, at }: Rewrite, is_left: bool) -> Result<(), Stop> {
        let rule = &self.rules[index];
        rewrite_string(&self.current.word, rule, at).ok_or_else(untraceable)?;
        self.slide(if is_left { self.current.gap.max(at + rule.lhs.len().max(1)) } else { self.current.gap.min(at) });
        let Family { left, right, .. } = self.current.family();
        let (how, start, skipped) = if is_left { (Move::InLeft, left, 0) } else { (Move::InRight, right, left.len()) };
        let step = Rewrite { rule: index, at: at - skipped };
        match self.moves.last_mut() {
            Some((last, derivation)) if *last == how => derivation.steps.push(step),
            _ => self.moves.push((how, Derivation { start, steps: vec![step] })),
        }
        self.current.rewrite(rule, at);
        Ok(())
    }

    /// Takes the head across a power at `gap`, and across the `spare` letters after that.
    fn cross(&mut self, crossing: &Crossing, gap: usize, spare: usize) -> Result<(), Stop> {
        let Crossing { direction, head, block, .. } = crossing;
        let across_spare = |trace: &mut Self, offset: usize| {
            let mut steps = crossing.repeated(spare / block.len()).into_iter();
            steps.try_for_each(|step| trace.step(Rewrite { at: offset + step.at, ..step }, false))
        };
        if *direction == Direction::Left {
            across_spare(self, gap)?;
        }
        self.slide(gap);
        let power = &self.current.block;
        let (how, parts) = match direction {
            Direction::Left => (Move::Leftwards, [&power[..], head]),
            Direction::Right => (Move::Rightwards, [&head[..], power]),
        };
        self.moves
            .push((how, Derivation { start: parts.concat(), steps: crossing.repeated(power.len() / block.len()) }));
        self.current.cross(crossing);
        if *direction == Direction::Right {
            across_spare(self, gap - head.len())?;
        }
        Ok(())
    }
}
