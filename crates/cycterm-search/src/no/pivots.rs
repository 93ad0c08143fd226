//! Searches for a pivot that moves left across blocks and makes them yield more pivots.
//!
//! Short words are tried as the pivot. A word is a possible block if a small search takes the
//! pivot across it. What a crossing leaves is cut into possible blocks, whose crossings are looked
//! at in turn. A block is struck out if no crossing of it leaves a word that can be cut so.

use std::rc::Rc;

use cycterm_core::{Problem, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::{Derivation, Pivot};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lemmas::refutation;
use super::store::{Id, Store};
use super::units::{Shortcut, Shortcuts, Wanted};
use crate::technique::{Budget, Finding, STEP_WORK, Stop, Task, Technique};

/// The limits of one pass over the pivots.
#[derive(Clone, Copy)]
struct Effort {
    /// How many words are tried as pivots, besides the factors of sides and short powers.
    pivots: usize,
    /// How many words are looked at to cross one block.
    words: usize,
    longest_block: usize,
}

const EFFORTS: [Effort; 4] = [
    Effort { pivots: 0, words: 10, longest_block: 4 },
    Effort { pivots: 40, words: 30, longest_block: 8 },
    Effort { pivots: 400, words: 100, longest_block: 12 },
    Effort { pivots: 1_500, words: 400, longest_block: 16 },
];
const LONGEST_PIVOT: usize = 16;
const LONGEST_WORD: usize = 300;
const MAX_BLOCKS: usize = 30;
/// How many crossings of a block are kept.
const CROSSINGS: usize = 4;
/// How many words are tested as blocks for one pivot.
const MAX_TESTS: usize = 1_000;
const MAX_ROUNDS: usize = 150;
/// Larger problems have too many factors.
const MAX_SIZE: usize = 400;

pub struct Pivots;

impl Technique for Pivots {
    fn name(&self) -> String {
        "pivots".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["pivot"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        if problem.size() > MAX_SIZE {
            return Err(Stop::Size);
        }
        let shortcuts = Shortcuts::new(problem)?;
        let letters = problem.alphabet.len();
        let seeds = factors(problem.rules.iter().flat_map(|rule| [&rule.lhs, &rule.rhs]));
        for effort in EFFORTS {
            for pivot in candidates(problem, effort.pivots) {
                let wanted = shortcuts.units.wanted(&pivot);
                let known = FxHashMap::default();
                let mut search = Search { shortcuts: &shortcuts, letters, pivot, wanted, effort, known, budget };
                if let Some(witness) = search.run(&seeds)? {
                    return Ok(refutation(problem, Witness::Pivot(witness)).into());
                }
            }
        }
        Err(Stop::Exhausted)
    }
}

/// The factors that are short enough for a pivot, shortest first.
fn factors<'a>(words: impl Iterator<Item = &'a Word>) -> Vec<&'a [Symbol]> {
    let mut factors: Vec<_> = words.flat_map(|word| (1..=LONGEST_PIVOT).flat_map(|n| word.windows(n))).collect();
    factors.sort_unstable_by_key(|&factor| (factor.len(), factor));
    factors.dedup();
    factors
}

/// The factors of left sides, and with `more` also those of right sides and that many short words.
fn candidates(problem: &Problem, more: usize) -> Vec<Word> {
    let letters = problem.letters();
    let mut short: Vec<Word> = vec![Word::new()];
    for shorter in 0..more.div_ceil(letters.len().max(1)) {
        let longer: Vec<Word> = letters.iter().map(|&a| [&short[shorter][..], &[a]].concat()).collect();
        short.extend(longer);
    }
    let sides = problem.rules.iter().flat_map(|rule| [Some(&rule.lhs), (more > 0).then_some(&rule.rhs)]).flatten();
    let powers = letters.iter().flat_map(|&a| (2..=problem.longest_lhs()).map(move |n| vec![a; n]));
    let mut seen = FxHashSet::default();
    let all = factors(sides).into_iter().map(<[_]>::to_vec).chain(powers).chain(short);
    all.filter(|word| (1..=LONGEST_PIVOT).contains(&word.len()) && seen.insert(word.clone())).collect()
}

/// A way for the pivot to cross a block.
struct Crossing {
    steps: Vec<Shortcut>,
    strict: bool,
    /// How many letters of the last word become the pivot.
    front: usize,
    behind: Word,
}

/// A block with its chosen crossing, and the indices of the blocks that this leaves.
struct Block {
    word: Word,
    crossing: Rc<Crossing>,
    image: Vec<usize>,
}

/// Blocks whose crossings leave products of them, and the pivot as such a product.
type Closed = (Vec<Block>, Vec<usize>);

struct Search<'a> {
    shortcuts: &'a Shortcuts<'a>,
    letters: usize,
    pivot: Word,
    wanted: Wanted,
    effort: Effort,
    /// The crossings of each tested word that have not been struck out, best last.
    known: FxHashMap<Word, Vec<Rc<Crossing>>>,
    budget: &'a Budget,
}

impl Search<'_> {
    fn run(&mut self, seeds: &[&[Symbol]]) -> Result<Option<Pivot>, Stop> {
        let mut tried = FxHashSet::default();
        let longest = self.effort.longest_block;
        for seed in seeds.iter().take_while(|seed| seed.len() <= longest) {
            if tried.contains(*seed) || self.cut(seed)?.is_none_or(|pieces| pieces.len() > 1) {
                continue;
            }
            let Some((blocks, pivot)) = self.close(seed)? else { continue };
            for first in (0..blocks.len()).filter(|&first| blocks[first].crossing.strict) {
                if tried.insert(blocks[first].word.clone())
                    && let Some(witness) = self.witness(&blocks, &pivot, first)?
                {
                    return Ok(Some(witness));
                }
            }
        }
        Ok(None)
    }

    /// A closed set of blocks that has `seed`.
    fn close(&mut self, seed: &[Symbol]) -> Result<Option<Closed>, Stop> {
        'again: loop {
            let Some(pivot) = self.cut(&self.pivot.clone())? else { return Ok(None) };
            if !self.crossing(seed)?.is_some_and(|crossing| crossing.strict) {
                return Ok(None);
            }
            let (mut words, mut blocks) = (vec![seed.to_vec()], Vec::new());
            let pivot = indices(pivot, &mut words);
            while let Some(word) = words.get(blocks.len()).cloned() {
                let Some(crossing) = self.crossing(&word)? else { continue 'again };
                match self.cut(&crossing.behind)? {
                    Some(_) if words.len() > MAX_BLOCKS => return Ok(None),
                    Some(pieces) => blocks.push(Block { word, crossing, image: indices(pieces, &mut words) }),
                    None => drop(self.known.get_mut(&word).and_then(Vec::pop)),
                }
            }
            return Ok(Some((blocks, pivot)));
        }
    }

    /// Cuts a word into possible blocks, each as short as the rest allows, from the right.
    fn cut(&mut self, word: &[Symbol]) -> Result<Option<Vec<Word>>, Stop> {
        // The cuts so far. The last is moved left until its piece is a possible block.
        let (mut cuts, mut is_dead_end) = (vec![word.len()], vec![false; word.len() + 1]);
        let mut length = 1;
        while let Some(&end) = cuts.last() {
            if end == 0 {
                return Ok(Some(cuts.windows(2).rev().map(|cut| word[cut[1]..cut[0]].to_vec()).collect()));
            } else if length > end.min(self.effort.longest_block) {
                is_dead_end[end] = true;
                cuts.pop();
                length = cuts.last().map_or(0, |before| before - end + 1);
            } else if !is_dead_end[end - length] && self.crossing(&word[end - length..end])?.is_some() {
                cuts.push(end - length);
                length = 1;
            } else {
                length += 1;
            }
        }
        Ok(None)
    }

    /// The best crossing of a block that is left.
    fn crossing(&mut self, block: &[Symbol]) -> Result<Option<Rc<Crossing>>, Stop> {
        if !self.known.contains_key(block) && self.known.len() < MAX_TESTS {
            self.budget.check()?;
            self.known.insert(block.to_vec(), self.crossings(block));
        }
        Ok(self.known.get(block).and_then(|crossings| crossings.last().cloned()))
    }

    /// Searches breadth first from the block and the pivot. Those that leave more are better.
    fn crossings(&self, block: &[Symbol]) -> Vec<Rc<Crossing>> {
        let (mut store, mut origins) = (Store::new(self.letters), vec![(0, Shortcut::default())]);
        store.insert(&[block, &self.pivot]);
        let (mut crossings, mut word, mut id) = (Vec::new(), Word::new(), 0);
        while id < store.len() && crossings.len() < CROSSINGS {
            store.read(id as Id, &mut word);
            if let Some(front) = self.wanted.prefix_of(&word) {
                let way = std::iter::successors(Some(id), |&id| Some(origins[id].0)).take_while(|&id| id > 0);
                let mut steps: Vec<Shortcut> = way.map(|id| origins[id].1).collect();
                steps.reverse();
                let strict = steps.iter().any(|step| self.shortcuts.rules[step.rule as usize].1.strict);
                crossings.push(Rc::new(Crossing { steps, strict, front, behind: word[front..].to_vec() }));
            }
            if store.len() < self.effort.words && word.len() < LONGEST_WORD {
                for (index, (_, rule, lhs)) in self.shortcuts.rules.iter().enumerate() {
                    let add = |[from, to]: [usize; 2]| {
                        if store.insert(&[&word[..from], &rule.rhs, &word[to..]]).1 {
                            origins.push((id, Shortcut::new(index, [from, to])));
                        }
                    };
                    lhs.scan(&word, add, |_, _| {});
                }
            }
            id += 1;
        }
        crossings.reverse();
        crossings
    }

    /// The witness whose loop starts with the block `first`, if that yields enough pivots.
    fn witness(&self, blocks: &[Block], pivot: &[usize], first: usize) -> Result<Option<Pivot>, Stop> {
        // Only the blocks that are needed, in the order in which they turn up.
        let mut order = vec![first];
        let pivot = indices(pivot.to_vec(), &mut order);
        let (mut words, mut images, mut crossings) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(&next) = order.get(words.len()) {
            let Block { word, crossing, image } = &blocks[next];
            words.push(word.clone());
            images.push(indices(image.clone(), &mut order));
            crossings.push(self.derivation(word, crossing)?);
        }
        self.budget
            .metered(STEP_WORK, |meter| Pivot::with_fewest_rounds(words, pivot, images, crossings, MAX_ROUNDS, meter))
    }

    fn derivation(&self, block: &[Symbol], crossing: &Crossing) -> Result<Derivation, Stop> {
        let start = [block, &self.pivot].concat();
        let (mut word, mut steps) = (start.clone(), Vec::new());
        crossing.steps.iter().try_for_each(|&step| self.shortcuts.take(step, &mut word, &mut steps))?;
        self.shortcuts.units.convert(&mut word, [0, crossing.front], &self.pivot, &mut steps)?;
        Ok(Derivation { start, steps })
    }
}

/// The place of each item in `list`, which gains those that are new.
fn indices<T: PartialEq>(items: Vec<T>, list: &mut Vec<T>) -> Vec<usize> {
    let index = |item| {
        list.iter().position(|known| *known == item).unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
    };
    items.into_iter().map(index).collect()
}
