//! Searches closures `u xⁿ v →⁺ u' yⁿ v'` for one whose last words contain its first (after Oppelt,
//! 2008). Each starts with a head that crosses a power. It grows like an ordinary closure, and
//! also when another head crosses the power, or a copy of the block is taken out of it.

mod crossings;
mod power;
mod retrace;

use cycterm_core::{Problem, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::Pattern;

use super::lemmas::refutation;
use super::store::{Buckets, Id, Store};
use crate::technique::{Budget, Finding, Stop, Task, Technique};
use crossings::{Crossings, LONGEST_BLOCK};
use power::Power;

/// How many ordinary closures are searched for crossings, and how many closures with powers follow.
const ROUNDS: [(usize, usize); 5] = [(30, 2_000), (300, 10_000), (100, 400_000), (3_000, 400_000), (20_000, 1_000_000)];
/// What a letter costs in the first words and in the blocks, if one in the rest of the last words
/// costs 1. The first words can only grow, and a short block is crossed by more heads.
const LASTING_COST: usize = 4;
const BYTES_A_CLOSURE: usize = 90;
/// Each rule is tried at each place, which is too slow for larger problems.
const MAX_SIZE: usize = 400;

pub struct Patterns;

impl Technique for Patterns {
    fn name(&self) -> String {
        "growing patterns".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["pattern"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        if problem.size() > MAX_SIZE {
            return Err(Stop::Size);
        }
        for (closures, limit) in ROUNDS {
            let crossings = Crossings::new(problem, closures, budget)?;
            budget.reserve(BYTES_A_CLOSURE * limit)?;
            if let Some(pattern) = Search::new(problem, &crossings).run(limit, budget)? {
                return Ok(refutation(problem, Witness::Pattern(pattern)).into());
            }
        }
        Err(Stop::Size)
    }
}

/// How a closure comes from its parent. Places are those of the parent's last word.
#[derive(Clone, Copy)]
enum Growth {
    /// The redex starts before the word if `at` is negative.
    Step {
        rule: u32,
        at: i32,
    },
    Cross {
        crossing: u32,
        gap: u32,
    },
    Unroll,
}

#[derive(Clone, Default)]
struct Closure {
    source: Power,
    target: Power,
    /// Whether it has a strict step outside the power.
    strict: bool,
}

struct Search<'a> {
    problem: &'a Problem,
    crossings: &'a Crossings,
    store: Store,
    origins: Vec<(Option<Id>, Growth)>,
    queue: Buckets<Id>,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, crossings: &'a Crossings) -> Self {
        let store = Store::new(problem.alphabet.len() + 2);
        let mut search = Search { problem, crossings, store, origins: Vec::new(), queue: Buckets::new() };
        for crossing in 0..crossings.all.len() as u32 {
            let growth = Growth::Cross { crossing, gap: 0 };
            search.add(&search.seed(crossing), None, growth);
        }
        search
    }

    /// The closure of no steps on the powers of a crossing's block.
    fn seed(&self, crossing: u32) -> Closure {
        let power = Power { block: self.crossings.all[crossing as usize].block.clone(), ..Power::default() };
        Closure { source: power.clone(), target: power, strict: false }
    }

    fn run(&mut self, limit: usize, budget: &Budget) -> Result<Option<Pattern>, Stop> {
        let mut buffer = Word::new();
        while self.store.len() < limit
            && let Some((_, id)) = self.queue.pop()
        {
            budget.check()?;
            let closure = self.get(id, &mut buffer);
            if closure.strict
                && let Some(gap) = closure.target.place_containing(&closure.source)
            {
                return self.pattern(id, gap).map(Some);
            }
            for growth in self.growths(&closure.target) {
                self.add(&closure, Some(id), growth);
            }
        }
        Ok(None)
    }

    fn growths(&self, target: &Power) -> Vec<Growth> {
        let (mut growths, word) = (vec![Growth::Unroll], &target.word);
        for (index, rule) in self.problem.rules.iter().enumerate() {
            for at in 1 - rule.lhs.len() as isize..word.len() as isize {
                let (lhs, rest) = (&rule.lhs[(-at).max(0) as usize..], &word[at.max(0) as usize..]);
                if !rest.is_empty() && lhs.iter().zip(rest).all(|(a, b)| a == b) {
                    growths.push(Growth::Step { rule: index as u32, at: at as i32 });
                }
            }
            // A rule that keeps its left side can send out a new head, without touching the word.
            if !rule.lhs.is_empty() && rule.rhs.starts_with(&rule.lhs) {
                growths.push(Growth::Step { rule: index as u32, at: -(rule.lhs.len() as i32) });
            }
            if !rule.lhs.is_empty() && rule.rhs.ends_with(&rule.lhs) {
                growths.push(Growth::Step { rule: index as u32, at: word.len() as i32 });
            }
        }
        let ([first, last], mut moved) = (target.range(), target.clone());
        for gap in first..=last {
            moved.slide(gap);
            for &index in self.crossings.across(&moved.block) {
                if moved.lacks(&self.crossings.all[index]).is_some() {
                    growths.push(Growth::Cross { crossing: index as u32, gap: gap as u32 });
                }
            }
        }
        growths
    }

    /// The closure after `growth`, and the number of letters that it has gained on the left.
    fn grown(&self, closure: &Closure, growth: Growth) -> Option<(Closure, usize)> {
        let Closure { mut source, mut target, mut strict } = closure.clone();
        let added = match growth {
            Growth::Unroll => {
                source.unroll();
                target.unroll();
                [&[][..]; 2]
            }
            Growth::Step { rule, at } => {
                let rule = &self.problem.rules[rule as usize];
                let beyond = (at + rule.lhs.len() as i32 - target.word.len() as i32).max(0) as usize;
                let added = [&rule.lhs[..(-at).max(0) as usize], &rule.lhs[rule.lhs.len() - beyond..]];
                let at = at.max(0) as usize;
                target.extend(added);
                target.slide(target.gap_outside(at, at + rule.lhs.len())?);
                target.rewrite(rule, at);
                strict |= rule.strict;
                added
            }
            Growth::Cross { crossing, gap } => {
                let crossing = &self.crossings.all[crossing as usize];
                target.slide(gap as usize);
                let (added, factor) = (target.lacks(crossing)?, target.factor_for(crossing));
                source.scale(factor);
                target.scale(factor);
                target.extend(added);
                target.cross(crossing);
                added
            }
        };
        source.extend(added);
        [&mut source, &mut target].into_iter().for_each(|power| power.slide(power.range()[0]));
        let is_small = source.block.len().max(target.block.len()) <= LONGEST_BLOCK;
        is_small.then_some((Closure { source, target, strict }, added[0].len()))
    }

    fn add(&mut self, parent: &Closure, id: Option<Id>, growth: Growth) {
        let Some((Closure { source, target, strict }, _)) = self.grown(parent, growth) else { return };
        let separator = self.problem.alphabet.len() as u32;
        let (cut, end) = (&[Symbol(separator)][..], &[Symbol(separator + u32::from(strict))][..]);
        let [(u, v), (u2, v2)] = [&source, &target].map(|power| power.word.split_at(power.gap));
        let parts = [u, cut, &source.block, cut, v, cut, u2, cut, &target.block, cut, v2, end];
        if let (new, true) = self.store.insert(&parts) {
            self.origins.push((id, growth));
            self.queue.push(LASTING_COST * (source.size() + target.block.len()) + target.word.len(), new);
        }
    }

    fn get(&self, id: Id, buffer: &mut Word) -> Closure {
        self.store.read(id, buffer);
        let separator = self.problem.alphabet.len() as u32;
        let mut parts = buffer.split(|letter| letter.0 >= separator);
        let [source, target] = [(); 2].map(|()| {
            let [left, block, right] = [(); 3].map(|()| parts.next().unwrap_or_default());
            Power { word: [left, right].concat(), gap: left.len(), block: block.to_vec() }
        });
        Closure { source, target, strict: buffer.last() != Some(&Symbol(separator)) }
    }
}
