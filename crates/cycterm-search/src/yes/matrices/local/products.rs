//! The matrices of all words of a grammar, kept up to date while single entries change.

use std::marker::PhantomData;

use cycterm_core::Symbol;

use super::block::{Block, Numbers, WIDTH, multiply};
use crate::yes::matrices::layout::{Entry, Layout};
use crate::yes::matrices::subwords::Grammar;

/// An entry of a letter's matrix.
#[derive(Clone, Copy)]
pub struct Place {
    pub letter: usize,
    pub row: usize,
    pub column: usize,
}

pub struct Products<'a, N> {
    grammar: &'a Grammar,
    dimension: usize,
    /// Two blocks for each word, so that a change can be taken back. The last word is the empty one.
    blocks: Vec<Block>,
    /// The block in use for each word.
    current: Vec<usize>,
    /// How many rows of each word matter.
    rows: Vec<usize>,
    /// For each letter, the longer words that have it, shortest first.
    users: Vec<Vec<usize>>,
    numbers: PhantomData<N>,
}

impl<'a, N: Numbers> Products<'a, N> {
    /// The sparsest matrices that the layout allows.
    pub fn new(grammar: &'a Grammar, layout: &Layout) -> Self {
        let (dimension, empty) = (layout.dimension, grammar.letters + grammar.pairs.len());
        let mut products = Products {
            grammar,
            dimension,
            blocks: vec![[[N::ZERO; WIDTH]; WIDTH]; 2 * (empty + 1)],
            current: (0..=empty).map(|word| 2 * word).collect(),
            rows: vec![dimension; empty + 1],
            users: vec![Vec::new(); grammar.letters],
            numbers: PhantomData,
        };
        for letter in 0..grammar.letters {
            let symbol = Symbol(letter as u32);
            for at in (0..dimension).filter(|&at| at == 0 || layout.entry(symbol, at, at) == Entry::One) {
                products.blocks[2 * letter][at][at] = N::ONE;
            }
            products.rows[letter] = if layout.is_initial(symbol) { 1 } else { dimension };
        }
        for (word, &(left, right)) in (grammar.letters..).zip(&grammar.pairs) {
            products.rows[word] = products.rows[left];
            for (letter, users) in products.users.iter_mut().enumerate() {
                if [left, right].iter().any(|part| *part == letter || users.binary_search(part).is_ok()) {
                    users.push(word);
                }
            }
            products.compute(word);
        }
        (0..dimension).for_each(|at| products.blocks[2 * empty][at][at] = N::ONE);
        products
    }

    /// The number of a side of a rule as a word.
    pub fn word(&self, side: Option<usize>) -> usize {
        side.unwrap_or(self.current.len() - 1)
    }

    pub fn of(&self, word: usize) -> &Block {
        &self.blocks[self.current[word]]
    }

    pub fn rows(&self, word: usize) -> usize {
        self.rows[word]
    }

    pub fn at(&self, place: Place) -> i16 {
        self.of(place.letter)[place.row][place.column]
    }

    pub fn change(&mut self, place: Place, value: i16) {
        self.blocks[2 * place.letter][place.row][place.column] = value;
        for index in 0..self.users[place.letter].len() {
            let word = self.users[place.letter][index];
            self.current[word] ^= 1;
            self.compute(word);
        }
    }

    /// Takes back the last change, before which the entry had `value`.
    pub fn take_back(&mut self, place: Place, value: i16) {
        self.blocks[2 * place.letter][place.row][place.column] = value;
        self.users[place.letter].iter().for_each(|&word| self.current[word] ^= 1);
    }

    fn compute(&mut self, word: usize) {
        let (left, right) = self.grammar.pairs[word - self.grammar.letters];
        let (earlier, later) = self.blocks.split_at_mut(self.current[word]);
        let (x, y) = (&earlier[self.current[left]], &earlier[self.current[right]]);
        multiply::<N>(&x[..self.rows[word]], &y[..self.dimension], &mut later[0]);
    }
}
