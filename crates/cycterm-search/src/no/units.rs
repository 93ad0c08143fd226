//! Matching that applies unit rules on demand. A *unit rule* turns one letter into another, or
//! erases it. Such a step can always wait until another step needs it, and a search that lets it
//! wait meets one word where it would otherwise meet exponentially many.

use cycterm_core::{Problem, Rule, Symbol, Word};
use cycterm_proof::witness::Rewrite;

use super::stepper::untraceable;
use crate::technique::Stop;

/// Positions in a wanted word. Bit `i` says that its first `i` letters have been matched.
type Positions = u128;
/// The longest word that can be wanted.
pub const LONGEST_WANTED: usize = Positions::BITS as usize - 1;
const MAX_LETTERS: usize = 64;

fn is_unit(rule: &Rule) -> bool {
    rule.lhs.len() == 1 && rule.rhs.len() <= 1
}

/// For each letter: all that it can become (`None` is the empty word), with the rules that do it.
pub struct Units(Vec<Vec<(Option<Symbol>, Vec<usize>)>>);

/// A word that is looked for.
#[derive(Default)]
pub struct Wanted {
    length: usize,
    /// For each letter, the positions that it can match, and those at which it can be erased.
    masks: Vec<[Positions; 2]>,
}

impl Units {
    pub fn new(problem: &Problem) -> Result<Units, Stop> {
        if problem.alphabet.len() > MAX_LETTERS || problem.longest_lhs() > LONGEST_WANTED {
            return Err(Stop::Size);
        }
        let fates = |letter: usize| {
            let (mut fates, mut next) = (vec![(Some(Symbol(letter as u32)), Vec::new())], 0);
            while let Some((from, way)) = fates.get(next).cloned() {
                for (index, rule) in problem.rules.iter().enumerate() {
                    let to = rule.rhs.first().copied();
                    if is_unit(rule) && from == Some(rule.lhs[0]) && fates.iter().all(|fate| fate.0 != to) {
                        fates.push((to, [&way[..], &[index]].concat()));
                    }
                }
                next += 1;
            }
            fates
        };
        Ok(Units((0..problem.alphabet.len()).map(fates).collect()))
    }

    /// Prepares the search for a word of at most [`LONGEST_WANTED`] letters.
    pub fn wanted(&self, word: &[Symbol]) -> Wanted {
        let mut wanted = Wanted::default();
        self.want(word, &mut wanted);
        wanted
    }

    /// Like [`Units::wanted`], in the memory of an earlier result.
    pub fn want(&self, word: &[Symbol], wanted: &mut Wanted) {
        wanted.length = word.len();
        wanted.masks.clear();
        wanted.masks.resize(2 * self.0.len(), [0; 2]);
        let (masks, places) = wanted.masks.split_at_mut(self.0.len());
        word.iter().enumerate().for_each(|(at, letter)| places[letter.index()][0] |= 1 << at);
        for (mask, fates) in masks.iter_mut().zip(&self.0) {
            for (fate, _) in fates {
                match fate {
                    Some(letter) => mask[0] |= places[letter.index()][0],
                    None => mask[1] = Positions::MAX,
                }
            }
        }
    }

    /// Rewrites `word[from..to]` to `result` by unit rules, and adds the steps to `steps`.
    pub fn convert(
        &self,
        word: &mut Word,
        [from, to]: [usize; 2],
        result: &[Symbol],
        steps: &mut Vec<Rewrite>,
    ) -> Result<(), Stop> {
        let wanted = self.wanted(result);
        let mut reached = vec![1];
        word[from..to].iter().for_each(|&letter| reached.push(wanted.step(reached[reached.len() - 1], letter)));
        let mut matched = result.len();
        // From the right, so that erasing a letter moves none that is still to come.
        for at in (from..to).rev() {
            let fits = |(fate, _): &&(Option<Symbol>, Vec<usize>)| {
                result[..matched]
                    .strip_suffix(fate.as_slice())
                    .is_some_and(|rest| reached[at - from] >> rest.len() & 1 == 1)
            };
            let (fate, way) = self.0[word[at].index()].iter().find(fits).ok_or_else(untraceable)?;
            steps.extend(way.iter().map(|&rule| Rewrite { rule, at }));
            matched -= fate.as_slice().len();
        }
        word.splice(from..to, result.iter().copied());
        Ok(())
    }
}

impl Wanted {
    fn step(&self, positions: Positions, letter: Symbol) -> Positions {
        let [matching, erasing] = self.masks[letter.index()];
        (positions & matching) << 1 | positions & erasing
    }

    fn is_complete(&self, positions: Positions) -> bool {
        positions >> self.length & 1 == 1
    }

    /// The length of the shortest prefix of `word` that can become the wanted word.
    pub fn prefix_of(&self, word: &[Symbol]) -> Option<usize> {
        let mut positions = 1;
        for (at, &letter) in word.iter().enumerate() {
            if positions == 0 || self.is_complete(positions) {
                return (positions != 0).then_some(at);
            }
            positions = self.step(positions, letter);
        }
        self.is_complete(positions).then_some(word.len())
    }

    /// Calls `found` with the bounds of each factor that can become the wanted word, and has no
    /// shorter one inside it. Then calls `begun` with the start of the shortest suffix that can
    /// become a proper prefix of the wanted word, and that prefix's length, for each such length.
    pub fn scan(&self, word: &[Symbol], mut found: impl FnMut([usize; 2]), mut begun: impl FnMut(usize, usize)) {
        let (mut positions, mut earliest) = (1, 0);
        for (at, &letter) in word.iter().enumerate() {
            positions = self.step(positions, letter) | 1;
            if self.is_complete(positions) {
                positions &= !(1 << self.length);
                let start = self.start(&word[..=at], self.length);
                if start >= earliest {
                    found([start, at + 1]);
                    earliest = start + 1;
                }
            }
        }
        for length in (1..self.length).filter(|length| positions >> length & 1 == 1) {
            begun(self.start(word, length), length);
        }
    }

    /// The bounds of the first factor that can become the wanted word, which is not empty.
    pub fn find(&self, word: &[Symbol]) -> Option<[usize; 2]> {
        let mut positions = 1;
        let last = word.iter().position(|&letter| {
            positions = self.step(positions, letter) | 1;
            self.is_complete(positions)
        })?;
        Some([self.start(&word[..=last], self.length), last + 1])
    }

    /// Where the shortest suffix starts that can become the first `length` letters. There is one.
    fn start(&self, word: &[Symbol], length: usize) -> usize {
        let mut positions: Positions = 1 << length;
        let is_start = |letter: &Symbol| {
            let [matching, erasing] = self.masks[letter.index()];
            positions = positions >> 1 & matching | positions & erasing;
            positions & 1 == 1
        };
        word.iter().rposition(is_start).unwrap_or(0)
    }
}

/// The other rules of a problem, with their left sides ready to be looked for.
pub struct Shortcuts<'a> {
    pub units: Units,
    pub rules: Vec<(usize, &'a Rule, Wanted)>,
}

/// A step that rewrites `word[from..to]` by unit rules to a left side, and that by its rule.
#[derive(Clone, Copy, Default)]
pub struct Shortcut {
    /// The index into [`Shortcuts::rules`].
    pub rule: u32,
    pub from: u16,
    pub to: u16,
}

impl Shortcut {
    pub fn new(rule: usize, [from, to]: [usize; 2]) -> Shortcut {
        Shortcut { rule: rule as u32, from: from as u16, to: to as u16 }
    }
}

impl<'a> Shortcuts<'a> {
    /// Rules with an empty left side are left out.
    pub fn new(problem: &'a Problem) -> Result<Self, Stop> {
        let units = Units::new(problem)?;
        let others = problem.rules.iter().enumerate().filter(|(_, rule)| !is_unit(rule) && !rule.lhs.is_empty());
        let rules = others.map(|(index, rule)| (index, rule, units.wanted(&rule.lhs))).collect();
        Ok(Shortcuts { units, rules })
    }

    /// Takes the step on `word`, and adds all that it stands for to `steps`.
    pub fn take(&self, shortcut: Shortcut, word: &mut Word, steps: &mut Vec<Rewrite>) -> Result<(), Stop> {
        let ((index, rule, _), at) = (&self.rules[shortcut.rule as usize], usize::from(shortcut.from));
        self.units.convert(word, [at, shortcut.to.into()], &rule.lhs, steps)?;
        word.splice(at..at + rule.lhs.len(), rule.rhs.iter().copied());
        steps.push(Rewrite { rule: *index, at });
        Ok(())
    }
}
