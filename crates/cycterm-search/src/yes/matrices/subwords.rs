//! Shares common subwords, so that the product for each is encoded once. The most frequent pair
//! of neighbours gets a name, again and again (Re-Pair, by Larsson and Moffat).

use cycterm_core::Problem;
use rustc_hash::FxHashMap;

use crate::technique::{Budget, Stop};

/// A pair is nearly best if it occurs at least this often, in percent of the best.
const NEARLY_BEST: usize = 75;
/// One pass names at most one pair in this many.
const ONE_PAIR_IN: usize = 50;

/// All sides of all rules as products of two. Numbers below `letters` are symbols, and
/// `letters + i` is `pairs[i]`.
pub struct Grammar {
    pub letters: usize,
    pub pairs: Vec<(usize, usize)>,
    /// The left and right side of each rule, or `None` for the empty word.
    pub sides: Vec<[Option<usize>; 2]>,
}

impl Grammar {
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Grammar, Stop> {
        let sides = problem.rules.iter().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let mut words: Vec<Vec<usize>> = sides.map(|side| side.iter().map(|a| a.index()).collect()).collect();
        let mut grammar = Grammar { letters: problem.alphabet.len(), pairs: Vec::new(), sides: Vec::new() };
        let mut names = FxHashMap::default();
        loop {
            budget.check()?;
            let mut counts: FxHashMap<(usize, usize), usize> = FxHashMap::default();
            words
                .iter()
                .flat_map(|word| word.windows(2))
                .for_each(|pair| *counts.entry((pair[0], pair[1])).or_default() += 1);
            let most = counts.values().copied().max().unwrap_or(0);
            if most < 2 {
                break;
            }
            // Large systems take all nearly best pairs in one pass, to stay close to linear time.
            let mut chosen: Vec<_> = counts
                .iter()
                .filter(|&(_, &count)| count >= 2 && 100 * count >= NEARLY_BEST * most)
                .map(|(&pair, &count)| (most - count, pair))
                .collect();
            chosen.sort_unstable();
            chosen.truncate(1 + counts.len() / ONE_PAIR_IN);
            let chosen: FxHashMap<_, _> =
                chosen.into_iter().map(|(_, pair)| (pair, grammar.name(pair, &mut names))).collect();
            words.iter_mut().for_each(|word| *word = replaced(word, &chosen));
        }
        let roots: Vec<_> =
            words.iter().map(|word| word.iter().copied().reduce(|x, y| grammar.name((x, y), &mut names))).collect();
        grammar.sides = roots.chunks(2).map(|pair| [pair[0], pair[1]]).collect();
        Ok(grammar)
    }

    fn name(&mut self, pair: (usize, usize), names: &mut FxHashMap<(usize, usize), usize>) -> usize {
        *names.entry(pair).or_insert_with(|| {
            self.pairs.push(pair);
            self.letters + self.pairs.len() - 1
        })
    }
}

fn replaced(word: &[usize], names: &FxHashMap<(usize, usize), usize>) -> Vec<usize> {
    let (mut shorter, mut at) = (Vec::new(), 0);
    while at < word.len() {
        let name = word.get(at + 1).and_then(|&next| names.get(&(word[at], next)));
        shorter.push(*name.unwrap_or(&word[at]));
        at += if name.is_some() { 2 } else { 1 };
    }
    shorter
}
