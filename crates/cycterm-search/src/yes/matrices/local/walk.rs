//! One walk from the sparsest matrices towards an interpretation that removes a chosen rule.
//!
//! Each entry of each rule is a constraint with a weight, and the cost is the weight of those that
//! fail. A move changes one entry of one letter, and is kept if the cost does not grow by much.
//! Whenever the walk stalls, the failing constraints gain weight (Morris's breakout method, 1993),
//! which is what lets it leave the trivial interpretation behind.

use std::ops::RangeInclusive;

use cycterm_core::{Problem, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::matrices::Domain;
use fastrand::Rng;

use super::block::{Block, Numbers, WIDTH};
use super::products::{Place, Products};
use crate::technique::{Budget, Stop};
use crate::yes::matrices::layout::{Entry, Layout};
use crate::yes::matrices::subwords::Grammar;

/// The least and the greatest weight of a constraint, and what it gains at a time.
const WEIGHTS: RangeInclusive<i16> = 4..=150;
const GAIN: i16 = 2;
/// Weights grow after this many moves without progress.
const STALL: usize = 100;
/// After this many gains, all weights lose an eighth of what they have gained.
const MEMORY: usize = 50;
const FORGETTING: i16 = 8;
/// The mean rise in cost that a move may bring.
const TEMPERATURE: f32 = 1.3;
/// The chance that a move is aimed at a failing constraint.
const FOCUS: f32 = 0.5;
/// The chance that an unaimed move goes ahead if it would fill an empty entry.
const FILLING: f32 = 0.15;

/// What a walk looks for.
pub struct Course<'a> {
    pub problem: &'a Problem,
    pub grammar: &'a Grammar,
    pub layout: Layout,
    /// The entries besides the semiring's zero. A tropical entry is held as the arctic one of the
    /// other sign, which swaps the sides of each rule.
    pub values: RangeInclusive<i16>,
    /// The rule to remove.
    pub target: usize,
}

/// The constraints of one rule.
struct Demand<'a> {
    /// The side that must be greater and the other, as words of the grammar and as letters.
    words: [usize; 2],
    sides: [&'a [Symbol]; 2],
    /// By how much each entry must be greater.
    gaps: Block,
    weights: Block,
}

pub struct Walk<'a, N> {
    course: &'a Course<'a>,
    products: Products<'a, N>,
    demands: Vec<Demand<'a>>,
    unknowns: Vec<Place>,
    /// The rule, row and column of each failing constraint; empty if that is out of date.
    failing: Vec<(usize, usize, usize)>,
    rng: Rng,
}

impl<'a, N: Numbers> Walk<'a, N> {
    pub fn new(course: &'a Course<'a>, rng: Rng) -> Self {
        let Course { problem, grammar, layout, target, .. } = course;
        let products = Products::new(grammar, layout);
        let mut demands = Vec::new();
        for (rule, sides) in problem.rules.iter().zip(&grammar.sides) {
            let (mut words, mut sides) = (sides.map(|side| products.word(side)), [&rule.lhs[..], &rule.rhs[..]]);
            if layout.domain == Domain::Tropical {
                words.reverse();
                sides.reverse();
            }
            demands.push(Demand { words, sides, gaps: Block::default(), weights: [[*WEIGHTS.start(); WIDTH]; WIDTH] });
        }
        match layout.decisive_column() {
            Some(column) => demands[*target].gaps[0][column] = 1,
            None => demands[*target].gaps = [[1; WIDTH]; WIDTH],
        }
        let d = layout.dimension;
        let places =
            |letter: Symbol| (0..d * d).map(move |i| Place { letter: letter.index(), row: i / d, column: i % d });
        let unknowns = problem.letters().into_iter().flat_map(places).filter(|&place| course.is_open(place)).collect();
        Walk { course, products, demands, unknowns, failing: Vec::new(), rng }
    }

    /// The interpretation, if one turns up within so many moves.
    pub fn run(mut self, moves: usize, budget: &Budget) -> Result<Option<Step>, Stop> {
        let (mut cost, mut stalled, mut gains) = (self.cost(i32::MAX), 0, 0);
        for _ in 0..moves {
            if cost == 0 {
                return Ok(Some(self.thinned_out().step()));
            }
            stalled += 1;
            if stalled > STALL {
                budget.check()?;
                (stalled, gains) = (0, gains + 1);
                self.reweigh(gains % MEMORY == 0);
                cost = self.cost(i32::MAX);
            }
            let proposal = if self.rng.f32() < FOCUS { self.aimed_move() } else { self.any_move() };
            let Some((place, value)) = proposal.filter(|&(place, value)| self.is_allowed(place, value)) else {
                continue;
            };
            let limit = cost + (-TEMPERATURE * (1.0 - self.rng.f32()).ln()) as i32;
            if let Some(after) = self.attempt(place, value, limit) {
                stalled /= if after < cost { 2 } else { 1 };
                cost = after;
            }
        }
        Ok(None)
    }

    /// Makes a move if the cost after it is within `limit`, and gives that cost.
    fn attempt(&mut self, place: Place, value: i16, limit: i32) -> Option<i32> {
        let before = self.products.at(place);
        self.products.change(place, value);
        let cost = self.cost(limit);
        if cost > limit {
            self.products.take_back(place, before);
            return None;
        }
        self.failing.clear();
        Some(cost)
    }

    /// The cost, or some number above `limit`.
    fn cost(&self, limit: i32) -> i32 {
        let mut cost = 0;
        for Demand { words, gaps, weights, .. } in &self.demands {
            let [x, y] = words.map(|word| self.products.of(word));
            let mut sums = [0i16; WIDTH];
            for row in 0..self.products.rows(words[0]).min(WIDTH) {
                for column in 0..WIDTH {
                    let fails = N::falls_short(x[row][column], y[row][column], gaps[row][column]);
                    sums[column] = sums[column].wrapping_add(if fails { weights[row][column] } else { 0 });
                }
            }
            cost += i32::from(sums.into_iter().fold(0, i16::wrapping_add));
            if cost > limit {
                break;
            }
        }
        cost
    }

    fn list_failing(&mut self) {
        if !self.failing.is_empty() {
            return;
        }
        for (rule, Demand { words, gaps, .. }) in self.demands.iter().enumerate() {
            let [x, y] = words.map(|word| self.products.of(word));
            for row in 0..self.products.rows(words[0]) {
                let fails: [bool; WIDTH] =
                    std::array::from_fn(|at| N::falls_short(x[row][at], y[row][at], gaps[row][at]));
                if fails != [false; WIDTH] {
                    self.failing.extend((0..WIDTH).filter(|&column| fails[column]).map(|column| (rule, row, column)));
                }
            }
        }
    }

    fn reweigh(&mut self, forget: bool) {
        self.list_failing();
        for &(rule, row, column) in &self.failing {
            let weight = &mut self.demands[rule].weights[row][column];
            *weight = (*weight + GAIN).min(*WEIGHTS.end());
        }
        if forget {
            let weights = self.demands.iter_mut().flat_map(|demand| demand.weights.as_flattened_mut());
            weights.for_each(|weight| *weight -= (*weight - WEIGHTS.start() + FORGETTING - 1) / FORGETTING);
        }
    }

    /// Read the matrices as an automaton. This raises an edge that a path for the greater side of
    /// a failing constraint has or lacks, or lowers one on a path for the other side.
    fn aimed_move(&mut self) -> Option<(Place, i16)> {
        self.list_failing();
        let (rule, from, to) = self.failing[self.rng.usize(..self.failing.len())];
        let raise = self.rng.bool();
        let side = self.demands[rule].sides[usize::from(!raise)];
        let at = self.rng.choice(0..side.len())?;
        let edges = |letter: &Symbol, state: usize| {
            let row = self.products.of(letter.index())[state];
            (0..WIDTH).fold(0, |set, next| set | u32::from(row[next] != N::ZERO) << next)
        };
        let states = || 0..self.course.layout.dimension;
        let sources = side[..at].iter().fold(1 << from, |set: u32, letter| {
            states().filter(|state| set >> state & 1 == 1).fold(0, |next, state| next | edges(letter, state))
        });
        let targets = side[at + 1..].iter().rfold(1 << to, |set: u32, letter| {
            states().fold(0, |earlier, state| earlier | u32::from(edges(letter, state) & set != 0) << state)
        });
        let place = Place { letter: side[at].index(), row: self.member(sources), column: self.member(targets) };
        let value = match (self.products.at(place), raise) {
            _ if !self.course.is_open(place) => return None,
            (old, true) if old == N::ZERO => self.first_value(),
            (old, true) => old + 1,
            (old, false) if old == N::ZERO => return None,
            (_, false) if self.rng.bool() => N::ZERO,
            (old, false) => self.below(old),
        };
        Some((place, value))
    }

    fn any_move(&mut self) -> Option<(Place, i16)> {
        let place = *self.rng.choice(&self.unknowns)?;
        let old = self.products.at(place);
        if old == N::ZERO {
            return (self.rng.f32() < FILLING).then(|| (place, self.first_value()));
        }
        Some((place, self.rng.choice([N::ZERO, old + 1, self.below(old)])?))
    }

    /// A state of the set, or any state if it is empty.
    fn member(&mut self, set: u32) -> usize {
        if set == 0 {
            return self.rng.usize(..self.course.layout.dimension);
        }
        (0..self.rng.u32(..set.count_ones())).fold(set, |rest, _| rest & (rest - 1)).trailing_zeros() as usize
    }

    fn first_value(&mut self) -> i16 {
        if self.course.layout.domain == Domain::Natural { N::ONE } else { self.rng.i16(self.course.values.clone()) }
    }

    fn below(&self, value: i16) -> i16 {
        if value > *self.course.values.start() { value - 1 } else { N::ZERO }
    }

    fn is_allowed(&self, place: Place, value: i16) -> bool {
        let least_corner =
            if self.course.layout.domain == Domain::Tropical { *self.course.values.start() } else { N::ONE };
        value <= *self.course.values.end() && ((place.row, place.column) != (0, 0) || value >= least_corner)
    }

    /// Empties the entries that the solution can do without, for the reader's sake.
    fn thinned_out(mut self) -> Self {
        for place in self.unknowns.clone() {
            if self.is_allowed(place, N::ZERO) {
                self.attempt(place, N::ZERO, 0);
            }
        }
        self
    }

    fn step(&self) -> Step {
        let layout = &self.course.layout;
        let entry = |&value: &i16| match layout.domain {
            Domain::Natural => Some(i64::from(value)),
            _ if value == N::ZERO => None,
            Domain::Arctic => Some(i64::from(value)),
            Domain::Tropical => Some(-i64::from(value)),
        };
        let states = self.states_in_use();
        let rows = |letter: Symbol| {
            let block = self.products.of(letter.index());
            (
                letter,
                states.iter().map(|&row| states.iter().map(|&column| entry(&block[row][column])).collect()).collect(),
            )
        };
        layout.step(self.course.problem.letters().into_iter().map(rows).collect())
    }

    /// The states but for those that no path between others passes. Without these, all other entries
    /// of all products stay as they are.
    fn states_in_use(&self) -> Vec<usize> {
        let letters = self.course.problem.letters();
        let has_edge = |from: usize, to: usize| {
            from != to && letters.iter().any(|a| self.products.of(a.index())[from][to] != N::ZERO)
        };
        let mut states: Vec<usize> = (0..self.course.layout.dimension).collect();
        let is_needed = |state: usize, states: &[usize]| {
            state == 0
                || Some(state) == self.course.layout.decisive_column()
                || (states.iter().any(|&from| has_edge(from, state)) && states.iter().any(|&to| has_edge(state, to)))
        };
        while let Some(index) = states.iter().position(|&state| !is_needed(state, &states)) {
            states.remove(index);
        }
        states
    }
}

impl Course<'_> {
    fn is_open(&self, place: Place) -> bool {
        self.layout.entry(Symbol(place.letter as u32), place.row, place.column) == Entry::Unknown
    }
}
