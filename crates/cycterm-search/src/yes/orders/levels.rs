//! Finds the levels of a wreath product, from the highest down.
//!
//! A level settles each pair of words that differ in its letters, and cuts each other pair down to
//! its first two pieces that differ. A letter is *blocked* if, as a level of its own, it makes some pair
//! increase. It is *safe* if it settles all pairs that it occurs in; to take it then loses nothing. In a
//! polycyclic presentation some letter is always safe. Otherwise the search guesses, and backtracks.
//!
//! Counts for each letter are kept up to date, so a level costs only as much as the pairs that it is in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cycterm_core::{Problem, Symbol};

use super::level::{Level, first_difference, level};
use crate::technique::{Budget, Stop};
use crate::yes::letter_weights::{Pair, weight_of, widest};

/// The search gives up after this much work for each symbol of the problem, which counts as no
/// smaller than the second number. A unit is a look at one letter.
const WORK_PER_SYMBOL: usize = 100;
const LEAST_SIZE: usize = 200;

/// How many letters a level may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    OneLetter,
    Any,
}

struct Search<'a> {
    /// What is left to compare of each pair. The two words differ in their first and last letters.
    open: Vec<Option<Pair<'a>>>,
    /// For each letter, the pairs that had it at first.
    pairs_with: Vec<Vec<usize>>,
    /// For each letter, how many open pairs block it, and how many it would leave open.
    blocks: Vec<isize>,
    risks: Vec<isize>,
    is_placed: Vec<bool>,
    /// Letters that may have become safe.
    freed: BinaryHeap<Reverse<Symbol>>,
    /// The highest first.
    levels: Vec<Level>,
    /// The earlier values of `open`.
    trail: Vec<(usize, Pair<'a>)>,
    /// Tables over the letters that are empty between uses.
    surplus: Vec<Option<isize>>,
    weights: Vec<u64>,
    work: usize,
}

/// A point at which the search has guessed.
struct Guess {
    levels: usize,
    trail: usize,
    untried: Vec<Level>,
}

/// Levels, from the lowest up, in which all pairs decrease when read from the left.
pub fn levels(pairs: &[Pair], problem: &Problem, width: Width, budget: &Budget) -> Result<Option<Vec<Level>>, Stop> {
    let (letters, most_work) = (problem.letters(), WORK_PER_SYMBOL * problem.size().max(LEAST_SIZE));
    let Some(mut search) = Search::new(pairs, &letters, problem.alphabet.len()) else { return Ok(None) };
    let mut guesses: Vec<Guess> = Vec::new();
    // A level of several letters takes a linear program to find, and no order has more of them than this.
    let mut wide_levels = if width == Width::Any { letters.len() / 2 } else { 0 };
    while search.work <= most_work {
        while let Some(Reverse(a)) = search.freed.pop() {
            budget.check()?;
            if !search.is_placed[a.index()] && search.blocks[a.index()] == 0 && search.risks[a.index()] == 0 {
                search.place(vec![(a, 1)]);
            }
        }
        search.work += letters.len();
        let left: Vec<Symbol> = letters.iter().copied().filter(|a| !search.is_placed[a.index()]).collect();
        if left.is_empty() {
            return Ok(Some(search.levels.into_iter().rev().collect()));
        }
        let mut untried: Vec<Level> =
            left.iter().rev().filter(|a| search.blocks[a.index()] == 0).map(|&a| vec![(a, 1)]).collect();
        if wide_levels > 0 {
            wide_levels -= 1;
            untried.extend(search.wide_levels(&left, budget)?);
        }
        guesses.push(Guess { levels: search.levels.len(), trail: search.trail.len(), untried });
        loop {
            budget.check()?;
            let Some(guess) = guesses.last_mut() else { return Ok(None) };
            search.go_back_to(guess);
            match guess.untried.pop() {
                Some(level) => {
                    if search.place(level) {
                        break;
                    }
                }
                None => drop(guesses.pop()),
            }
        }
    }
    Ok(None)
}

impl<'a> Search<'a> {
    fn new(pairs: &[Pair<'a>], letters: &[Symbol], symbols: usize) -> Option<Search<'a>> {
        let mut search = Search {
            open: vec![None; pairs.len()],
            pairs_with: vec![Vec::new(); symbols],
            blocks: vec![0; symbols],
            risks: vec![0; symbols],
            is_placed: vec![false; symbols],
            freed: letters.iter().copied().map(Reverse).collect(),
            levels: Vec::new(),
            trail: Vec::new(),
            surplus: vec![None; symbols],
            weights: vec![0; symbols],
            work: 0,
        };
        for (index, &pair) in pairs.iter().enumerate() {
            search.require(index, pair).then_some(())?;
            for a in search.open[index].into_iter().flat_map(|(u, v)| u.iter().chain(v)) {
                let own = &mut search.pairs_with[a.index()];
                own.extend((own.last() != Some(&index)).then_some(index));
            }
        }
        Some(search)
    }

    /// Asks that a pair decrease, and tells whether it can. Common ends do not matter for that.
    fn require(&mut self, index: usize, (mut u, mut v): Pair<'a>) -> bool {
        while !u.is_empty() && u.first() == v.first() {
            (u, v) = (&u[1..], &v[1..]);
        }
        while !u.is_empty() && u.last() == v.last() {
            (u, v) = (&u[..u.len() - 1], &v[..v.len() - 1]);
        }
        self.set(index, (!u.is_empty() && !v.is_empty()).then_some((u, v)));
        !u.is_empty()
    }

    fn set(&mut self, index: usize, pair: Option<Pair<'a>>) {
        let old = std::mem::replace(&mut self.open[index], pair);
        for (pair, sign) in [(old, -1), (pair, 1)] {
            pair.inspect(|&pair| self.count(pair, sign));
        }
    }

    /// Adds a pair to the counts of its letters, or takes it away.
    fn count(&mut self, (u, v): Pair, sign: isize) {
        self.work += u.len() + v.len();
        u.iter().for_each(|a| *self.surplus[a.index()].get_or_insert(0) += 1);
        v.iter().for_each(|a| *self.surplus[a.index()].get_or_insert(0) -= 1);
        for &a in u.iter().chain(v) {
            let counts = match self.surplus[a.index()].take() {
                Some(..0) => &mut self.blocks,
                Some(0) if a == u[0] => &mut self.blocks,
                Some(0) if a != v[0] => &mut self.risks,
                _ => continue,
            };
            counts[a.index()] += sign;
            self.freed.extend((counts[a.index()] == 0).then_some(Reverse(a)));
        }
    }

    /// Adds a level by whose letters no open pair increases. Tells whether all pairs can still decrease.
    fn place(&mut self, level: Level) -> bool {
        let mut touched = Vec::new();
        for &(a, weight) in &level {
            (self.is_placed[a.index()], self.weights[a.index()]) = (true, weight);
            touched.extend(&self.pairs_with[a.index()]);
        }
        touched.sort_unstable();
        touched.dedup();
        self.work += touched.len();
        let is_possible = touched.into_iter().all(|index: usize| {
            let Some(pair @ (u, v)) = self.open[index] else { return true };
            self.trail.push((index, pair));
            let weights = &self.weights;
            if weight_of(u, weights) > weight_of(v, weights) || first_difference(pair, weights).is_some() {
                self.set(index, None);
                return true;
            }
            let [first, second] = [u, v].map(|word| word.split(|a| weights[a.index()] > 0).next().unwrap_or(word));
            self.require(index, (first, second))
        });
        level.iter().for_each(|(a, _)| self.weights[a.index()] = 0);
        self.levels.push(level);
        is_possible
    }

    fn go_back_to(&mut self, guess: &Guess) {
        for (index, pair) in self.trail.split_off(guess.trail).into_iter().rev() {
            self.set(index, Some(pair));
        }
        self.levels.drain(guess.levels..).flatten().for_each(|(a, _)| self.is_placed[a.index()] = false);
        // No letter was safe when the guess was made.
        self.freed.clear();
    }

    /// Levels of several letters that can come next, the simplest last.
    fn wide_levels(&mut self, left: &[Symbol], budget: &Budget) -> Result<Vec<Level>, Stop> {
        let open: Vec<Pair> = self.open.iter().flatten().copied().collect();
        self.work += self.weights.len() + open.iter().map(|(u, v)| u.len() + v.len()).sum::<usize>();
        let mut ones = self.weights.clone();
        left.iter().for_each(|a| ones[a.index()] = 1);
        if let Some(shortlex) = level(&open, &ones) {
            return Ok(vec![shortlex]);
        }
        let Some(weights) = widest(&open, ones.len(), budget)? else { return Ok(Vec::new()) };
        let mut choices = vec![weights.clone(), weights.iter().map(|&weight| weight.min(1)).collect()];
        choices.dedup();
        Ok(choices.iter().filter_map(|weights| level(&open, weights)).collect())
    }
}
