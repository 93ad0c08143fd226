//! Runs the rules like a machine on random input, and watches for a loop.
//!
//! The machine always rewrites the leftmost redex, and gets more input when it has none. Where the
//! rules leave few choices, this reaches loops that are hundreds of steps from any short word. The
//! input is made of ends of right sides, since a loop soon reads nothing else.
//!
//! The word is saved after 1, 2, 4, … steps (Brent, 1980). There is a loop if the part of it that
//! the machine has touched since stands round the machine's place again.

use cycterm_core::{Problem, Rule, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::{Derivation, Rewrite};

use super::lemmas::refutation;
use super::matcher::{Matcher, ROOT};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// How many runs there are with each limit on the steps that follow one piece of input.
const ROUNDS: [(usize, usize); 3] = [(1_000, 500), (3_000, 2_000), (300, 20_000)];
const PIECES_IN_A_RUN: usize = 30;
const LONGEST_WORD: usize = 20_000;
/// A step takes less time than a look at the clock.
const CHECK_EVERY: usize = 64;
const SEED: u64 = 1;

pub struct Runs;

impl Technique for Runs {
    fn name(&self) -> String {
        "loops in random runs".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mut machine = Machine::new(&goal.problem, budget)?;
        for (runs, steps) in ROUNDS {
            for _ in 0..runs {
                if let Some(derivation) = machine.run(steps, budget)? {
                    return Ok(refutation(&goal.problem, Witness::StringLoop(derivation)).into());
                }
            }
        }
        Err(Stop::Exhausted)
    }
}

/// A word, cut at the machine's place.
#[derive(Clone, Default)]
struct Tape {
    /// The letters that have been read, each with the matcher's state after it.
    read: Vec<(Symbol, usize)>,
    /// The other letters, last first.
    unread: Word,
}

impl Tape {
    fn state(&self) -> usize {
        self.read.last().map_or(ROOT, |&(_, state)| state)
    }
}

/// An earlier tape, and what has happened since.
#[derive(Default)]
struct Saved {
    tape: Tape,
    /// How many letters have stayed untouched at the left end, and at the right end.
    untouched: [usize; 2],
    steps: Vec<Rewrite>,
    strict: bool,
}

impl Saved {
    fn save(&mut self, tape: &Tape) {
        self.tape.read.clone_from(&tape.read);
        self.tape.unread.clone_from(&tape.unread);
        self.steps.clear();
        (self.untouched, self.strict) = ([tape.read.len(), tape.unread.len()], false);
    }

    /// The steps since, if they are a loop that ends in `tape`.
    fn loop_to(&self, tape: &Tape) -> Option<Derivation> {
        let [left, right] = self.untouched;
        let (read, unread) = (&self.tape.read[left..], &self.tape.unread[right..]);
        let is_back = self.strict
            && tape.read.len() >= self.tape.read.len()
            && tape.unread.len() >= self.tape.unread.len()
            && read.iter().rev().zip(tape.read.iter().rev()).all(|(a, b)| a.0 == b.0)
            && tape.unread.ends_with(unread);
        is_back.then(|| Derivation {
            start: read.iter().map(|&(letter, _)| letter).chain(unread.iter().rev().copied()).collect(),
            steps: self.steps.iter().map(|step| Rewrite { at: step.at - left, ..*step }).collect(),
        })
    }
}

struct Machine<'a> {
    /// The rules with a left side, and their indices in the problem.
    rules: Vec<(usize, &'a Rule)>,
    matcher: Matcher,
    /// For each letter, the ends of right sides that start with it.
    pieces: Vec<Vec<&'a [Symbol]>>,
    rng: fastrand::Rng,
    tape: Tape,
    saved: Saved,
}

impl<'a> Machine<'a> {
    fn new(problem: &'a Problem, budget: &Budget) -> Result<Self, Stop> {
        let rules: Vec<_> = problem.rules.iter().enumerate().filter(|(_, rule)| !rule.lhs.is_empty()).collect();
        let matcher = Matcher::new(rules.iter().map(|(_, rule)| &rule.lhs[..]), problem.alphabet.len(), budget)?;
        let mut pieces = vec![Vec::new(); problem.alphabet.len()];
        for (_, Rule { rhs, .. }) in &rules {
            (0..rhs.len()).for_each(|at| pieces[rhs[at].index()].push(&rhs[at..]));
        }
        let (tape, saved) = Default::default();
        Ok(Machine { rules, matcher, pieces, rng: fastrand::Rng::with_seed(SEED), tape, saved })
    }

    fn run(&mut self, steps: usize, budget: &Budget) -> Result<Option<Derivation>, Stop> {
        let mut piece = &self.rng.choice(&self.rules).ok_or(Stop::Exhausted)?.1.lhs[..];
        // Of several rules that match at one place, a run always takes the same.
        let preference = self.rng.usize(..);
        self.tape.read.clear();
        self.tape.unread.clear();
        for _ in 0..PIECES_IN_A_RUN {
            budget.check()?;
            self.tape.unread.extend(piece.iter().rev());
            if let Some(derivation) = self.digest(preference, steps, budget)? {
                return Ok(Some(derivation));
            }
            match self.next_piece() {
                Some(next) if self.tape.unread.is_empty() => piece = next,
                _ => break,
            }
        }
        Ok(None)
    }

    /// Input that continues a left side which has begun.
    fn next_piece(&mut self) -> Option<&'a [Symbol]> {
        let begun = || self.matcher.overlaps(self.tape.state());
        let count = begun().count();
        let (rule, read) = begun().nth(self.rng.usize(..count.max(1)))?;
        let rest = &self.rules[rule].1.lhs[read..];
        let piece = self.rng.choice(&self.pieces[rest[0].index()]).copied();
        piece.filter(|piece| piece.starts_with(rest) || self.rng.bool()).or(Some(rest))
    }

    /// Reads on until the input is used up, or `limit` steps are taken, or there is a loop.
    fn digest(&mut self, preference: usize, limit: usize, budget: &Budget) -> Result<Option<Derivation>, Stop> {
        let Machine { rules, matcher, tape, saved, .. } = self;
        let mut taken = 0;
        while taken < limit
            && tape.read.len() + tape.unread.len() < LONGEST_WORD
            && let Some(letter) = tape.unread.pop()
        {
            let state = matcher.step(tape.state(), letter);
            tape.read.push((letter, state));
            let matches = matcher.matches(state);
            if matches.is_empty() {
                continue;
            }
            let (index, rule) = rules[matches[(preference >> (state % u32::BITS as usize)) % matches.len()]];
            let at = tape.read.len() - rule.lhs.len();
            saved.untouched = [saved.untouched[0].min(at), saved.untouched[1].min(tape.unread.len())];
            saved.steps.push(Rewrite { rule: index, at });
            saved.strict |= rule.strict;
            tape.read.truncate(at);
            tape.unread.extend(rule.rhs.iter().rev());
            if taken > 0
                && let Some(derivation) = saved.loop_to(tape)
            {
                return Ok(Some(derivation));
            }
            taken += 1;
            if taken.is_power_of_two() {
                saved.save(tape);
            }
            if taken.is_multiple_of(CHECK_EVERY) {
                budget.check()?;
            }
        }
        Ok(None)
    }
}
