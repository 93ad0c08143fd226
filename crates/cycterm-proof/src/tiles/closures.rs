//! The tiles of closures, for strings (after Geser, Hofbauer and Waldmann, 2019). Each word
//! stands between end markers, `◁…◁ w ▷…▷`, and the set is the least one whose paths include a
//! language that is closed under rewriting.
//!
//! **Forward closures**, for plain termination. If any word starts an infinite derivation, then
//! so does one in the least set that holds all right sides and is closed under rewriting and
//! under replacing a non-empty proper prefix of a left side, at the end of a word, by the right
//! side (Dershowitz, 1981).
//!
//! **Overlap closures**, for relative termination too. Mark every gap of the first word of a bad
//! derivation, and let a step erase the marks strictly inside its redex. From some step on no
//! mark is erased, and one of the *pieces* between marks has infinitely many strict steps. At
//! first each piece is a letter. A step either rewrites within a piece, or its left side starts
//! with a suffix of one piece `u l₁` and ends with a prefix of another `l₂ v`, and leaves `u r v`.

use cycterm_core::{Problem, Rule, Symbol};
use foldhash::HashSet;

use super::set::State;
use super::{Scope, TileSet, Tiling};
use crate::{Meter, Rejection};

struct Completion<'a, 'm> {
    tiles: TileSet,
    meter: &'a mut Meter<'m>,
    /// The state `◁…◁`.
    start: State,
    /// The word `▷…▷`.
    end: Vec<Symbol>,
    /// The pairs of states that were joined in this round.
    joined: HashSet<(State, State)>,
}

pub(super) fn tiles(problem: &Problem, scope: Scope, empty: TileSet, meter: &mut Meter) -> Result<TileSet, Rejection> {
    let [left, right] = Tiling::markers(&problem.alphabet).map(|marker| vec![marker; empty.width() - 1]);
    let mut completion =
        Completion { start: empty.pack(&left), end: right, tiles: empty, meter, joined: HashSet::default() };
    if scope == Scope::ForwardClosures {
        problem.rules.iter().try_for_each(|rule| completion.add_ending(completion.start, &rule.rhs))?;
    } else {
        problem.letters().into_iter().try_for_each(|letter| completion.add_ending(completion.start, &[letter]))?;
    }
    loop {
        let before = completion.tiles.len();
        completion.joined.clear();
        completion.meter.spend(4 * problem.rules.len())?;
        for rule in &problem.rules {
            completion.rewrite_inside(rule)?;
            completion.rewrite_at_end(rule, scope)?;
        }
        if completion.tiles.len() == before {
            return Ok(completion.tiles);
        }
    }
}

impl Completion<'_, '_> {
    fn add_path(&mut self, mut state: State, word: &[Symbol]) -> Result<State, Rejection> {
        let before = self.tiles.len();
        for &letter in word {
            let code = self.tiles.append(state, letter);
            self.tiles.insert(code);
            state = self.tiles.ends(code).1;
        }
        self.meter.spend(word.len())?;
        self.meter.store(3 * (self.tiles.len() - before))?;
        Ok(state)
    }

    fn add_ending(&mut self, state: State, word: &[Symbol]) -> Result<(), Rejection> {
        self.add_path(state, &[word, &self.end].concat()).map(drop)
    }

    /// Lets all that can follow `old` follow `new`. The two meet within the width of a tile.
    fn join(&mut self, new: State, old: State) -> Result<(), Rejection> {
        if new != old && self.joined.insert((new, old)) {
            self.meter.store(1)?;
            for letter in self.tiles.letters_after(old).to_vec() {
                let further = self.add_path(new, &[letter])?;
                self.join(further, self.tiles.ends(self.tiles.append(old, letter)).1)?;
            }
        }
        Ok(())
    }

    fn rewrite_inside(&mut self, rule: &Rule) -> Result<(), Rejection> {
        for state in self.tiles.starts(rule, self.meter)? {
            let is_past_end = self.tiles.suffix(state, 1) == u64::from(self.end[0].0);
            if let (false, Some((_, old))) = (is_past_end, self.tiles.path(state, &rule.lhs)) {
                let new = self.add_path(state, &rule.rhs)?;
                self.join(new, old)?;
            }
        }
        Ok(())
    }

    /// The steps whose left side starts in a word and reaches beyond its end.
    fn rewrite_at_end(&mut self, rule: &Rule, scope: Scope) -> Result<(), Rejection> {
        let lhs = &rule.lhs;
        if lhs.len() < 2 {
            return Ok(());
        }
        // Where in the left side a second word can start, and its state at the end of the redex.
        let mut second_words = Vec::new();
        if scope == Scope::OverlapClosures {
            self.meter.spend(lhs.len() * lhs.len() / 2)?;
            second_words.extend((1..lhs.len()).filter_map(|at| Some((at, self.tiles.path(self.start, &lhs[at..])?.1))));
        }
        for state in self.tiles.sources(lhs[0]).to_vec() {
            self.meter.spend(2 * lhs.len())?;
            let Some(length) = self.shortest_ending(state, &lhs[..lhs.len() - 1]) else { continue };
            if scope == Scope::ForwardClosures {
                self.add_ending(state, &rule.rhs)?;
            }
            for &(_, old) in second_words.iter().filter(|(at, _)| *at >= length) {
                let new = self.add_path(state, &rule.rhs)?;
                self.join(new, old)?;
            }
        }
        Ok(())
    }

    /// The length of the shortest non-empty prefix of `word` that can end a word from `state`.
    fn shortest_ending(&self, mut state: State, word: &[Symbol]) -> Option<usize> {
        for (at, &letter) in word.iter().enumerate() {
            state = self.tiles.step(state, letter)?.1;
            if self.tiles.step(state, self.end[0]).is_some() {
                return Some(at + 1);
            }
        }
        None
    }
}
