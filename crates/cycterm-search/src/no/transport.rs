//! Searches closures for block transport.
//!
//! A closure `b h →⁺ h w` says that the head `h` can cross the block `b`, leaving `w`. For each
//! head, the greatest set of blocks such that each leaves a product of such blocks is found by
//! striking out those that do not. What a head leaves may be out of step with the blocks, so the
//! head is also tried with a prefix `z` of `w` attached: `b hz →⁺ hz w'`, where `z w' = w z`.
//!
//! A head with a period `b` also crosses that block without a step, as `b h = h b'`.
//!
//! Dually, for a set of letters as the blocks, the greatest set of heads is found.

use std::hash::BuildHasher;

use cycterm_core::{Problem, Symbol, Word, mirrored};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::{Derivation, Direction, Transport};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::closures::{Closures, Order};
use super::lemmas::refutation;
use super::store::Id;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

const CLOSURE_LIMITS: [usize; 6] = [300, 2_000, 10_000, 50_000, 250_000, 1_200_000];
const LONGEST_FILLER: usize = 4;
/// Sets of letters are tried as blocks for alphabets and enumerations up to these sizes.
const FEW_LETTERS: usize = 6;
const FEW_CLOSURES: usize = 3_000;
/// The sides at which closures are extended, with the costs of [`Order`].
const ORDERS: [([bool; 2], [usize; 2]); 3] = [([true, true], [1, 1]), ([true, false], [3, 1]), ([false, true], [3, 1])];
/// The bytes that a closure may take on average, alone and with all that is derived from it.
const CLOSURE_BYTES: usize = 100;
const CLAIMED_BYTES: usize = 250;
/// The most readings: this many for each closure, and some to spare.
const READINGS_PER_CLOSURE: usize = 8;
const SPARE_READINGS: usize = 1_000;
const READINGS_PER_HEAD: usize = 100_000;
/// How many strict crossings are tried as the start of a small witness.
const STARTS: usize = 30;

pub struct BlockTransport;

impl Technique for BlockTransport {
    fn name(&self) -> String {
        "block transport".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["transport"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        for limit in CLOSURE_LIMITS {
            for (sides, costs) in ORDERS {
                let mut closures = Closures::new(&goal.problem, Order { sides, backwards: false, costs }, budget)?;
                let base = closures.bytes();
                budget.reserve(base + CLAIMED_BYTES * limit)?;
                while closures.len() < limit && closures.bytes() < base + CLOSURE_BYTES * limit && closures.expand() {
                    budget.check()?;
                }
                for (direction, is_extended) in [Direction::Left, Direction::Right].into_iter().zip(sides) {
                    let view = View { closures: &closures, direction };
                    if is_extended && let Some(transport) = view.search(&goal.problem, budget)? {
                        return Ok(refutation(&goal.problem, Witness::Transport(transport)).into());
                    }
                }
            }
        }
        Err(Stop::Size)
    }
}

/// The closures, mirrored if need be so that heads move left.
struct View<'a> {
    closures: &'a Closures,
    direction: Direction,
}

/// A way to read a closure as a crossing: the lengths of `h` and of `z`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reading {
    head_hash: u64,
    id: Id,
    head: u16,
    filler: u8,
}

struct Crossing {
    /// Its closure, or `None` if it needs no step.
    id: Option<Id>,
    strict: bool,
    block: Word,
    head: Word,
    filler: usize,
    behind: Word,
}

impl View<'_> {
    fn oriented(&self, word: &[Symbol]) -> Word {
        if self.direction == Direction::Left { word.to_vec() } else { mirrored(word) }
    }

    /// The source and target of a closure, and whether it is strict.
    fn words(&self, id: Id, buffer: &mut Word) -> ([Word; 2], bool) {
        let closure = self.closures.get(id, buffer);
        ([self.oriented(closure.source), self.oriented(closure.target)], closure.strict)
    }

    fn derivation(&self, id: Id, filler: &[Symbol]) -> Derivation {
        let filler = self.oriented(filler);
        if self.direction == Direction::Left {
            self.closures.derivation(id, &[], &filler)
        } else {
            self.closures.derivation(id, &filler, &[])
        }
    }

    fn search(&self, problem: &Problem, budget: &Budget) -> Result<Option<Transport>, Stop> {
        for group in self.readings(budget)?.chunk_by(|a, b| a.head_hash == b.head_hash) {
            if let Some(transport) = self.with_one_head(group, budget)? {
                return Ok(Some(transport));
            }
        }
        let letters = problem.letters();
        if letters.len() <= FEW_LETTERS && self.closures.len() <= FEW_CLOSURES {
            let mut buffer = Word::new();
            let all: Vec<_> = (0..self.closures.len() as Id)
                .map(|id| (id, self.words(id, &mut buffer)))
                .filter_map(|(id, (words, strict))| strict.then_some((id, words)))
                .collect();
            for subset in 1_u32..1 << letters.len() {
                budget.check()?;
                let blocks: Word =
                    letters.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|(_, &a)| a).collect();
                if let Some(transport) = self.with_letters_as_blocks(&blocks, &all) {
                    return Ok(Some(transport));
                }
            }
        }
        Ok(None)
    }

    fn readings(&self, budget: &Budget) -> Result<Vec<Reading>, Stop> {
        let (mut readings, mut buffer) = (Vec::new(), Word::new());
        for id in 0..self.closures.len() as Id {
            budget.check()?;
            let ([source, target], _) = self.words(id, &mut buffer);
            for head in 0..source.len().min(target.len()).min(usize::from(u16::MAX)) {
                if source[source.len() - head..].iter().zip(&target).all(|(a, b)| a == b)
                    && readings.len() < READINGS_PER_CLOSURE * self.closures.len() + SPARE_READINGS
                {
                    readings.extend((0..=LONGEST_FILLER.min(target.len() - head - 1)).map(|filler| {
                        let head_hash = FxBuildHasher.hash_one(&target[..head + filler]);
                        Reading { head_hash, id, head: head as u16, filler: filler as u8 }
                    }));
                }
            }
        }
        readings.sort_unstable();
        Ok(readings)
    }

    fn with_one_head(&self, group: &[Reading], budget: &Budget) -> Result<Option<Transport>, Stop> {
        let (mut crossings, mut buffer) = (Vec::new(), Word::new());
        // The readings are in the order of discovery, so the cheapest are kept.
        for reading in group.iter().take(READINGS_PER_HEAD) {
            budget.check()?;
            let ([mut block, mut head], strict) = self.words(reading.id, &mut buffer);
            let (length, filler) = (usize::from(reading.head), usize::from(reading.filler));
            block.truncate(block.len() - length);
            let behind = [&head[length + filler..], &head[length..length + filler]].concat();
            head.truncate(length + filler);
            crossings.push(Crossing { id: Some(reading.id), strict, block, head, filler, behind });
        }
        let head = crossings[0].head.clone();
        for period in (1..=head.len()).filter(|&period| head.starts_with(&head[period..])) {
            let (block, behind) = (head[..period].to_vec(), head[head.len() - period..].to_vec());
            crossings.push(Crossing { id: None, strict: false, block, head: head.clone(), filler: 0, behind });
        }
        let mut alive: Vec<&Crossing> = crossings.iter().filter(|crossing| crossing.head == head).collect();
        loop {
            let blocks = Blocks::new(&alive);
            let before = alive.len();
            alive.retain(|crossing| budget.check().is_ok() && blocks.factorise(crossing).is_some());
            budget.status()?;
            if !alive.iter().any(|crossing| crossing.strict) {
                return Ok(None);
            }
            if alive.len() == before {
                return Ok(Some(self.smallest_part(&alive, &blocks)));
            }
        }
    }

    /// The blocks that one of the first blocks leads to, for the choice that gives the fewest.
    fn smallest_part(&self, alive: &[&Crossing], blocks: &Blocks) -> Transport {
        let reachable = |first: &&Crossing| {
            let mut used = vec![blocks.crossings[&first.block[..]]];
            let mut index = 0;
            while let Some(crossing) = used.get(index) {
                for next in blocks.factorise(crossing).unwrap_or_default() {
                    if used.iter().all(|known| known.block != next.block) {
                        used.push(next);
                    }
                }
                index += 1;
            }
            used
        };
        let used = alive
            .iter()
            .filter(|crossing| crossing.strict)
            .take(STARTS)
            .map(reachable)
            .min_by_key(Vec::len)
            .unwrap_or_default();
        Transport {
            direction: self.direction,
            heads: vec![self.oriented(&alive[0].head)],
            blocks: used.iter().map(|crossing| self.oriented(&crossing.block)).collect(),
            crossings: used
                .iter()
                .map(|crossing| match crossing.id {
                    Some(id) => self.derivation(id, &crossing.head[crossing.head.len() - crossing.filler..]),
                    None => Derivation {
                        start: self.oriented(&[&crossing.block[..], &crossing.head].concat()),
                        steps: Vec::new(),
                    },
                })
                .collect(),
        }
    }

    fn with_letters_as_blocks(&self, blocks: &[Symbol], all: &[(Id, [Word; 2])]) -> Option<Transport> {
        let mut heads: FxHashSet<&[Symbol]> = all.iter().filter_map(|(_, [source, _])| source.get(1..)).collect();
        let crossings = loop {
            let mut crossings = FxHashMap::default();
            for (id, [source, target]) in all {
                let cuts = (0..target.len()).rev().take_while(|&cut| blocks.contains(&target[cut]));
                if let Some(next) = cuts.map(|cut| &target[..cut]).filter(|next| heads.contains(next)).last() {
                    crossings.entry(&source[..]).or_insert((*id, next));
                }
            }
            let before = heads.len();
            heads.retain(|head| blocks.iter().all(|&block| crossings.contains_key(&[&[block], *head].concat()[..])));
            if heads.len() == before {
                break crossings;
            }
        };
        let (mut used, mut derivations) = (vec![heads.into_iter().min_by_key(|head| (head.len(), *head))?], Vec::new());
        let mut index = 0;
        while let Some(&head) = used.get(index) {
            for &block in blocks {
                let (id, next) = crossings[&[&[block], head].concat()[..]];
                derivations.push(self.derivation(id, &[]));
                used.extend(Some(next).filter(|next| !used.contains(next)));
            }
            index += 1;
        }
        let (heads, blocks) =
            (used.iter().map(|head| self.oriented(head)).collect(), blocks.iter().map(|&a| vec![a]).collect());
        Some(Transport { direction: self.direction, heads, blocks, crossings: derivations })
    }
}

/// A set of blocks, each with its first strict crossing, or else its first.
struct Blocks<'a> {
    crossings: FxHashMap<&'a [Symbol], &'a Crossing>,
    lengths: Vec<usize>,
}

impl<'a> Blocks<'a> {
    fn new(alive: &[&'a Crossing]) -> Self {
        let by_rank = [false, true]
            .into_iter()
            .flat_map(|strict| alive.iter().rev().filter(move |crossing| crossing.strict == strict));
        let crossings: FxHashMap<_, _> = by_rank.map(|&crossing| (&crossing.block[..], crossing)).collect();
        let mut lengths: Vec<usize> = crossings.keys().map(|block| block.len()).collect();
        lengths.sort_unstable();
        lengths.dedup();
        Blocks { crossings, lengths }
    }

    /// The crossings of blocks whose product `crossing` leaves, with a strict one if it is strict.
    fn factorise(&self, crossing: &Crossing) -> Option<Vec<&'a Crossing>> {
        let word = &crossing.behind;
        // For each prefix: whether it can have a strict block, and its last block if so.
        let mut last: Vec<Option<(bool, &Crossing)>> = vec![None; word.len() + 1];
        for at in 0..word.len() {
            let Some(has_strict) = (if at == 0 { Some(false) } else { last[at].map(|entry| entry.0) }) else {
                continue;
            };
            for end in self.lengths.iter().map(|length| at + length).take_while(|&end| end <= word.len()) {
                let longer = self.crossings.get(&word[at..end]).map(|&next| (has_strict || next.strict, next));
                if longer.map(|entry| entry.0) >= last[end].map(|entry| entry.0) {
                    last[end] = longer;
                }
            }
        }
        last[word.len()].filter(|entry| entry.0 || !crossing.strict)?;
        let (mut factors, mut end) = (Vec::new(), word.len());
        while let Some((_, factor)) = last[end] {
            factors.push(factor);
            end -= factor.block.len();
        }
        Some(factors)
    }
}
