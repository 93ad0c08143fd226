//! The least loss of weight of each rule over all its contexts, as an expression in the weights.
//!
//! Pad a rule on the left, in all ways, until both sides are at most one letter shorter than a
//! tile. Then no tile meets both the left and the right context, and the loss is a sum of three
//! parts that can be minimised apart: left, inside and right. The part of a context is found one
//! letter at a time, from the two states that the sides start or end in. It is zero once those are
//! equal, and it is shared by all rules. A context counts only if it makes tiles on both sides.

use std::collections::hash_map::Entry;

use cycterm_core::{Problem, Rule, Symbol, Word};
use foldhash::HashMap;
use num_bigint::BigInt;

use super::TileSet;
use super::set::State;
use crate::{Meter, Rejection};

/// A sum of weights and of other minima.
#[derive(Clone, Debug)]
pub struct Case {
    /// The tiles whose weights are added.
    pub lost: Vec<usize>,
    /// The tiles whose weights are subtracted.
    pub gained: Vec<usize>,
    /// The earlier minima that are added.
    pub parts: Vec<usize>,
}

/// The margins of all rules.
#[derive(Clone, Debug, Default)]
pub struct Margins {
    /// Each is the minimum of its cases, of which it has at least one.
    pub minima: Vec<Vec<Case>>,
    /// For each rule the minimum that is its margin, or `None` if it has no context.
    pub rules: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy)]
enum Part {
    Impossible,
    Zero,
    Minimum(usize),
}

struct Builder<'a, 'm> {
    tiles: &'a TileSet,
    meter: &'a mut Meter<'m>,
    minima: Vec<Vec<Case>>,
    known: HashMap<(Side, State, State), Part>,
}

impl Margins {
    /// The margins of the rules of `problem` within `tiles`.
    pub fn new(problem: &Problem, tiles: &TileSet, meter: &mut Meter) -> Result<Margins, Rejection> {
        let mut builder = Builder { tiles, meter, minima: Vec::new(), known: HashMap::default() };
        let mut paddings = HashMap::from_iter([(0, vec![Word::new()])]);
        let mut rules = Vec::new();
        for rule in &problem.rules {
            let missing = (tiles.width() - 1).saturating_sub(rule.lhs.len().min(rule.rhs.len()));
            let mut cases = Vec::new();
            if let Entry::Vacant(place) = paddings.entry(missing) {
                builder.meter.spend(4 * tiles.len())?;
                builder.meter.store(place.insert(tiles.state_suffixes(missing)).len())?;
            }
            for padding in &paddings[&missing] {
                cases.extend(builder.padded(rule, padding)?);
            }
            rules.push(builder.minimum(cases));
        }
        Ok(Margins { minima: builder.minima, rules })
    }

    /// The margin of each rule under these weights, or `None` if the rule has no context.
    pub fn evaluate(&self, weights: &[BigInt]) -> Vec<Option<BigInt>> {
        let mut values: Vec<BigInt> = Vec::with_capacity(self.minima.len());
        for cases in &self.minima {
            let sum = |indices: &[usize], table: &[BigInt]| indices.iter().map(|&i| &table[i]).sum::<BigInt>();
            let value = |case: &Case| sum(&case.lost, weights) + sum(&case.parts, &values) - sum(&case.gained, weights);
            values.push(cases.iter().map(value).min().unwrap_or_default());
        }
        self.rules.iter().map(|minimum| minimum.map(|index| values[index].clone())).collect()
    }
}

impl Builder<'_, '_> {
    fn minimum(&mut self, cases: Vec<Case>) -> Option<usize> {
        if cases.is_empty() {
            return None;
        }
        self.minima.push(cases);
        Some(self.minima.len() - 1)
    }

    fn padded(&mut self, rule: &Rule, padding: &[Symbol]) -> Result<Option<Case>, Rejection> {
        self.meter.spend(6 + 2 * padding.len() + rule.lhs.len() + rule.rhs.len())?;
        let tiles = self.tiles;
        let walk = |side: &[Symbol]| {
            let word = [padding, side].concat();
            let (first, rest) = word.split_at(tiles.width() - 1);
            tiles.path(tiles.pack(first), rest).map(|(passed, last)| (tiles.pack(first), passed, last))
        };
        let Some((l_first, lost, l_last)) = walk(&rule.lhs) else { return Ok(None) };
        let Some((r_first, gained, r_last)) = walk(&rule.rhs) else { return Ok(None) };
        self.meter.store(3 + (lost.len() + gained.len()) / 4)?;
        let parts = [self.context(Side::Left, l_first, r_first)?, self.context(Side::Right, l_last, r_last)?];
        Ok(case(lost, gained, &parts))
    }

    fn context(&mut self, side: Side, before: State, after: State) -> Result<Part, Rejection> {
        if before == after {
            return Ok(Part::Zero);
        }
        if let Some(&part) = self.known.get(&(side, before, after)) {
            return Ok(part);
        }
        let moves = match side {
            Side::Left => self.tiles.common_predecessors(before, after, self.meter)?,
            Side::Right => self.tiles.common_successors(before, after, self.meter)?,
        };
        self.meter.store(1 + 3 * moves.len())?;
        let mut cases = Vec::new();
        for [(lost, before), (gained, after)] in moves {
            cases.extend(case(vec![lost], vec![gained], &[self.context(side, before, after)?]));
        }
        let part = self.minimum(cases).map_or(Part::Impossible, Part::Minimum);
        self.known.insert((side, before, after), part);
        Ok(part)
    }
}

fn case(lost: Vec<usize>, gained: Vec<usize>, contexts: &[Part]) -> Option<Case> {
    let mut parts = Vec::new();
    for part in contexts {
        match part {
            Part::Impossible => return None,
            Part::Zero => {}
            Part::Minimum(index) => parts.push(*index),
        }
    }
    Some(Case { lost, gained, parts })
}
