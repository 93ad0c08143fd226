//! Finds a word that rewrites to itself, for string rules that keep the length.
//!
//! Only the last words of forward closures are visited, one length after another. They are far
//! fewer than all words, and than the closures themselves. A loop is also one of the mirrored and
//! of the inverted rules, whose closures differ, so four searches take turns.

use std::collections::BTreeMap;

use cycterm_core::{Mode, Problem, Symbol, Word};
use cycterm_proof::language::Witness;
use rustc_hash::FxHashMap;

use super::lemmas::refutation;
use super::stepper::Stepper;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// A search ends at this many words of one length, or when this many longer ones are waiting.
const MAX_WORDS: usize = 3_500_000;
const BYTES_A_WORD: usize = 32;
/// How many words are looked at to retrace a loop.
const RETRACED: usize = 500_000;
/// Each rule is tried at each place, which is too slow for more rules.
const MAX_RULES: usize = 40;
/// The number of a word whose strongly connected component is complete.
const DONE: u32 = u32::MAX;

/// Whether a search mirrors the rules, and whether it inverts them.
const VIEWS: [(bool, bool); 4] = [(false, false), (true, false), (false, true), (true, true)];

/// A word in the bits of a number, with its last letter lowest.
type Packed = u64;

pub struct SameLengthLoops;

impl Technique for SameLengthLoops {
    fn name(&self) -> String {
        "loops of one length".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let mut searches: Vec<Search> = VIEWS
            .into_iter()
            .map(|(is_mirrored, is_inverted)| Search::new(problem, is_mirrored, is_inverted))
            .collect();
        let mut last_stop = Stop::Exhausted;
        while let Some(turn) = (0..searches.len()).min_by_key(|&index| searches[index].visited) {
            let held: usize = searches.iter().map(Search::waiting).sum();
            budget.reserve(size_of::<Packed>() * 2 * held + BYTES_A_WORD * searches[turn].visited.min(MAX_WORDS))?;
            match searches[turn].next_length(budget) {
                Ok(None) => {}
                Ok(Some(word)) => {
                    let stepper = Stepper::new(problem, Mode::String, budget)?;
                    let derivation = stepper.connect(&word, &word, true, RETRACED, budget)?.ok_or(Stop::Size)?;
                    return Ok(refutation(problem, Witness::StringLoop(derivation)).into());
                }
                Err(stop @ (Stop::Size | Stop::Exhausted)) => {
                    searches.swap_remove(turn);
                    last_stop = stop;
                }
                Err(stop) => return Err(stop),
            }
        }
        Err(last_stop)
    }
}

impl SameLengthLoops {
    /// Whether the search is made for this problem.
    pub fn fits(problem: &Problem) -> bool {
        problem.rules.len() <= MAX_RULES
            && problem.rules.iter().all(|rule| rule.lhs.len() == rule.rhs.len() && !rule.lhs.is_empty())
            && problem.longest_lhs() * bits_a_letter(problem) < Packed::BITS as usize
    }
}

fn bits_a_letter(problem: &Problem) -> usize {
    problem.alphabet.len().next_power_of_two().ilog2().max(1) as usize
}

struct PackedRule {
    lhs: Packed,
    rhs: Packed,
    /// The length of a side, in bits like all lengths here.
    length: usize,
    strict: bool,
}

struct Search {
    rules: Vec<PackedRule>,
    bits: usize,
    is_mirrored: bool,
    /// The words that are still to be visited, by length.
    pending: BTreeMap<usize, Vec<Packed>>,
    visited: usize,
}

enum Move {
    /// Follow a step to this word. The flag says whether the step is strict.
    Enter(Packed, bool),
    /// All steps from the word with this number have been followed.
    Leave(u32),
}

fn last(word: Packed, length: usize) -> Packed {
    word & ((1 << length) - 1)
}

impl Search {
    fn new(problem: &Problem, is_mirrored: bool, is_inverted: bool) -> Search {
        let bits = bits_a_letter(problem);
        let pack = |side: &Word| {
            let append = |word: Packed, letter: &Symbol| word << bits | Packed::from(letter.0);
            if is_mirrored { side.iter().rev().fold(0, append) } else { side.iter().fold(0, append) }
        };
        let mut search = Search { rules: Vec::new(), bits, is_mirrored, pending: BTreeMap::new(), visited: 0 };
        for rule in &problem.rules {
            let [lhs, rhs] = if is_inverted { [&rule.rhs, &rule.lhs] } else { [&rule.lhs, &rule.rhs] }.map(pack);
            let length = bits * rule.lhs.len();
            search.rules.push(PackedRule { lhs, rhs, length, strict: rule.strict });
            search.pending.entry(length).or_default().push(rhs);
        }
        search
    }

    fn waiting(&self) -> usize {
        self.pending.values().map(Vec::len).sum()
    }

    fn unpack(&self, word: Packed, length: usize) -> Word {
        let backwards = (0..length).step_by(self.bits).map(|shift| Symbol(last(word >> shift, self.bits) as u32));
        if self.is_mirrored { backwards.collect() } else { backwards.rev().collect() }
    }

    /// Visits the shortest pending words and all that they rewrite to, and gives one on a loop with
    /// a strict step. This is a depth-first search for components (Couvreur, 1999).
    fn next_length(&mut self, budget: &Budget) -> Result<Option<Word>, Stop> {
        let (length, starts) = self.pending.pop_first().ok_or(Stop::Exhausted)?;
        let mut numbers: FxHashMap<Packed, u32> = FxHashMap::default();
        // The words of the open components, and for each of those its first word's number, its
        // place among these words, and whether the step into it is strict.
        let (mut open, mut roots): (Vec<Packed>, Vec<(u32, usize, bool)>) = Default::default();
        let (mut moves, mut starts) = (Vec::new(), starts.into_iter());
        while let Some(next) = moves.pop().or_else(|| Some(Move::Enter(starts.next()?, false))) {
            match next {
                Move::Enter(word, mut strict) => match numbers.get(&word) {
                    Some(&DONE) => {}
                    Some(&number) => {
                        while let Some((.., entered_strictly)) = roots.pop_if(|root| root.0 > number) {
                            strict |= entered_strictly;
                        }
                        if strict {
                            return Ok(Some(self.unpack(word, length)));
                        }
                    }
                    None if numbers.len() >= MAX_WORDS => return Err(Stop::Size),
                    None => {
                        budget.check()?;
                        let number = numbers.len() as u32;
                        numbers.insert(word, number);
                        roots.push((number, open.len(), strict));
                        open.push(word);
                        moves.push(Move::Leave(number));
                        self.expand(word, length, &mut moves);
                    }
                },
                Move::Leave(number) => {
                    if let Some((_, first, _)) = roots.pop_if(|root| root.0 == number) {
                        numbers.extend(open.drain(first..).map(|word| (word, DONE)));
                    }
                }
            }
        }
        self.visited += numbers.len();
        if self.waiting() > MAX_WORDS { Err(Stop::Size) } else { Ok(None) }
    }

    /// Adds the steps inside a word to `moves`, and queues the results of those that overlap its end.
    fn expand(&mut self, word: Packed, length: usize, moves: &mut Vec<Move>) {
        for rule in &self.rules {
            for shift in (0..(length + 1).saturating_sub(rule.length)).step_by(self.bits) {
                if last(word >> shift, rule.length) == rule.lhs {
                    moves.push(Move::Enter(word ^ (rule.lhs ^ rule.rhs) << shift, rule.strict));
                }
            }
            for overlap in (self.bits..rule.length.min(length + 1)).step_by(self.bits) {
                let longer = length + rule.length - overlap;
                if last(word, overlap) == rule.lhs >> (rule.length - overlap) && longer < Packed::BITS as usize {
                    self.pending.entry(longer).or_default().push(word >> overlap << rule.length | rule.rhs);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    /// For each of the four searches, the length of the loop that it finds among short words.
    fn lengths(rules: &str) -> [Option<usize>; 4] {
        let (problem, budget) = (rules.parse::<Problem>().unwrap(), Budget::root(&Options::default()));
        let stepper = Stepper::new(&problem, Mode::String, &budget).unwrap();
        VIEWS.map(|(is_mirrored, is_inverted)| {
            let mut search = Search::new(&problem, is_mirrored, is_inverted);
            let word = (0..11).find_map(|_| search.next_length(&budget).ok()?)?;
            assert!(stepper.connect(&word, &word, true, RETRACED, &budget).unwrap().is_some());
            Some(word.len())
        })
    }

    #[test]
    fn each_search_finds_the_loops_with_a_strict_step_and_no_others() {
        assert_eq!(lengths("0000 -> 0111, 1101 -> 0110"), [Some(13); 4]);
        assert_eq!(lengths("a ->= b, b -> c, c ->= a"), [Some(1); 4]);
        assert_eq!(lengths("a ->= b, b ->= a, b -> c"), [None; 4]);
        assert_eq!(lengths("ab -> ba"), [None; 4]);
    }
}
