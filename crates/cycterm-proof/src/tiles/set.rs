//! A set of tiles as a graph. A state is a word one letter shorter than a tile, and a tile is an
//! edge from its prefix to its suffix. Both are packed into a `u64`, the last letter lowest.

use cycterm_core::{Rule, Symbol, Word};
use foldhash::HashMap;

use crate::meter::require;
use crate::{Meter, Rejection};

pub(crate) type State = u64;
/// The index of a tile, and the state at its other end.
pub(crate) type Move = (usize, State);

/// Words of one length over the letters and end markers, each with an index.
#[derive(Clone, Debug, Default)]
pub struct TileSet {
    width: usize,
    bits: usize,
    codes: Vec<u64>,
    indices: HashMap<u64, usize>,
    after: HashMap<State, Vec<Symbol>>,
    before: HashMap<State, Vec<Symbol>>,
    /// The states that a letter can follow.
    sources: HashMap<Symbol, Vec<State>>,
}

impl TileSet {
    pub(super) fn empty(symbols: usize, width: usize) -> Result<TileSet, Rejection> {
        require!(width >= 1, "the width of a tile must be at least 1");
        let bits = symbols.next_power_of_two().trailing_zeros() as usize;
        if width.saturating_mul(bits) >= 64 {
            return Err(Rejection::TooMuchWork);
        }
        Ok(TileSet { width, bits, ..TileSet::default() })
    }

    /// The set of these codes, at a width no greater than one that [`TileSet::empty`] accepted.
    pub(super) fn of_codes(&self, width: usize, codes: impl IntoIterator<Item = u64>) -> TileSet {
        let mut set = TileSet { width, bits: self.bits, ..TileSet::default() };
        codes.into_iter().for_each(|code| set.insert(code));
        set
    }

    pub(super) fn of_letters(&self, letters: &[Symbol]) -> TileSet {
        self.of_codes(1, letters.iter().map(|a| u64::from(a.0)))
    }

    /// The words one letter longer whose two factors are both tiles.
    pub(super) fn widened(&self, meter: &mut Meter) -> Result<TileSet, Rejection> {
        let mut codes = Vec::new();
        for &code in &self.codes {
            let letters = self.letters_after(self.suffix(code, self.width - 1));
            meter.store(3 * letters.len())?;
            codes.extend(letters.iter().map(|&a| self.append(code, a)));
        }
        Ok(self.of_codes(self.width + 1, codes))
    }

    /// The same tiles, indexed in lexicographic order.
    pub(super) fn sorted(mut self, meter: &mut Meter) -> Result<TileSet, Rejection> {
        if self.codes.is_sorted() {
            return Ok(self);
        }
        meter.store(self.len())?;
        self.codes.sort_unstable();
        Ok(self.of_codes(self.width, self.codes.iter().copied()))
    }

    pub(super) fn insert(&mut self, code: u64) {
        if self.indices.contains_key(&code) {
            return;
        }
        self.indices.insert(code, self.codes.len());
        self.codes.push(code);
        let ((from, to), last) = (self.ends(code), Symbol(self.suffix(code, 1) as u32));
        self.after.entry(from).or_default().push(last);
        self.before.entry(to).or_default().push(Symbol((code >> (self.bits * (self.width - 1))) as u32));
        self.sources.entry(last).or_default().push(from);
    }

    /// The number of tiles.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether there is no tile.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// The tile with this index.
    pub fn tile(&self, index: usize) -> Word {
        self.unpack(self.codes[index], self.width)
    }

    pub(crate) fn index_of(&self, tile: &[Symbol]) -> Option<usize> {
        let fits = tile.len() == self.width && tile.iter().all(|a| u64::from(a.0) >> self.bits == 0);
        fits.then(|| self.indices.get(&self.pack(tile)).copied()).flatten()
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn codes(&self) -> &[u64] {
        &self.codes
    }

    pub(super) fn append(&self, code: u64, letter: Symbol) -> u64 {
        code << self.bits | u64::from(letter.0)
    }

    pub(super) fn pack(&self, word: &[Symbol]) -> u64 {
        word.iter().fold(0, |code, &letter| self.append(code, letter))
    }

    fn unpack(&self, code: u64, length: usize) -> Word {
        (0..length).rev().map(|i| Symbol(self.suffix(code >> (i * self.bits), 1) as u32)).collect()
    }

    pub(super) fn suffix(&self, code: u64, length: usize) -> u64 {
        code & ((1 << (self.bits * length)) - 1)
    }

    /// The states that a tile leads from and to.
    pub(super) fn ends(&self, code: u64) -> (State, State) {
        (code >> self.bits, self.suffix(code, self.width - 1))
    }

    pub(super) fn letters_after(&self, state: State) -> &[Symbol] {
        self.after.get(&state).map_or(&[], Vec::as_slice)
    }

    /// The states that some letter can follow.
    pub(super) fn states(&self) -> impl Iterator<Item = State> {
        self.after.keys().copied()
    }

    /// The states at which a path for the left side may start, paying for a walk along both sides.
    pub(crate) fn starts(&self, rule: &Rule, meter: &mut Meter) -> Result<Vec<State>, Rejection> {
        let mut starts = match rule.lhs.first() {
            Some(first) => self.sources.get(first).cloned().unwrap_or_default(),
            None => self.states().collect(),
        };
        meter.spend(2 * starts.len())?;
        if let [first, second, ..] = rule.lhs[..] {
            starts.retain(|&state| self.step(state, first).and_then(|(_, state)| self.step(state, second)).is_some());
        }
        meter.spend(starts.len() * (4 + rule.lhs.len() + rule.rhs.len()))?;
        Ok(starts)
    }

    /// The states that `letter` can follow.
    pub(super) fn sources(&self, letter: Symbol) -> &[State] {
        self.sources.get(&letter).map_or(&[], Vec::as_slice)
    }

    pub(super) fn step(&self, state: State, letter: Symbol) -> Option<Move> {
        let code = self.append(state, letter);
        Some((*self.indices.get(&code)?, self.ends(code).1))
    }

    /// The tiles that `word` passes from `state`, and the state that it ends in.
    pub(crate) fn path(&self, mut state: State, word: &[Symbol]) -> Option<(Vec<usize>, State)> {
        let mut tiles = Vec::new();
        for &letter in word {
            let (tile, next) = self.step(state, letter)?;
            tiles.push(tile);
            state = next;
        }
        Some((tiles, state))
    }

    /// The two moves for each letter that can follow both states.
    pub(crate) fn common_successors(
        &self,
        one: State,
        other: State,
        meter: &mut Meter,
    ) -> Result<Vec<[Move; 2]>, Rejection> {
        let letters = self.letters_after(one);
        meter.spend(4 + 2 * letters.len())?;
        Ok(letters.iter().filter_map(|&a| Some([self.step(one, a)?, self.step(other, a)?])).collect())
    }

    /// The two backward moves for each letter that can stand before both states.
    pub(super) fn common_predecessors(
        &self,
        one: State,
        other: State,
        meter: &mut Meter,
    ) -> Result<Vec<[Move; 2]>, Rejection> {
        let back = |state: State, letter: Symbol| {
            let code = u64::from(letter.0) << (self.bits * (self.width - 1)) | state;
            Some((*self.indices.get(&code)?, self.ends(code).0))
        };
        let letters = self.before.get(&one).map_or(&[][..], Vec::as_slice);
        meter.spend(4 + 2 * letters.len())?;
        Ok(letters.iter().filter_map(|&a| Some([back(one, a)?, back(other, a)?])).collect())
    }

    /// The distinct suffixes of this length of the states, as words.
    pub(super) fn state_suffixes(&self, length: usize) -> Vec<Word> {
        let mut codes: Vec<u64> = self.states().map(|state| self.suffix(state, length)).collect();
        codes.sort_unstable();
        codes.dedup();
        codes.into_iter().map(|code| self.unpack(code, length)).collect()
    }
}
