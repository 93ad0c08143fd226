//! Searches with SAT for a regular set of cycles, each of which rewrites to another in the set.
//! The formula follows the conditions of [`CycleAutomaton`], for more and more states.

use cycterm_core::{Problem, Rule, Symbol, Word};
use cycterm_proof::Goal;
use cycterm_proof::witness::{CycleAutomaton, Witness};
use rustc_hash::FxHashMap;

use super::lemmas::refutation;
use super::matcher::{Matcher, ROOT};
use crate::budget::{Budget, Stop};
use crate::sat::{Bound, Candidate, FALSE, Formula, Lit, TRUE, first_satisfiable};
use crate::technique::{Finding, Technique};

const STATES: [usize; 13] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 17, 20];
/// A path without an exit may have fewer than this many marked edges.
const MARKS: usize = 4;

pub struct Automata;

impl Technique for Automata {
    fn name(&self) -> String {
        "automata".to_owned()
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let usable = |index: &usize| problem.rules[*index].strict && !problem.rules[*index].lhs.is_empty();
        let indices: Vec<usize> = (0..problem.rules.len()).filter(usable).collect();
        let rules: Vec<&Rule> = indices.iter().map(|&index| &problem.rules[index]).collect();
        let matcher = Matcher::new(rules.iter().map(|rule| &rule.lhs[..]), problem.alphabet.len(), budget)?;
        let attempts = STATES.map(|states| Attempt { problem, rules: &rules, matcher: &matcher, states });
        let (formula, letters) = first_satisfiable(attempts, 1.4, budget)?;
        let mut edges = Vec::new();
        for (letter, paths) in letters {
            for (from, row) in (0..).zip(&paths) {
                let present = (0..).zip(row).filter(|(_, path)| formula.value(path.any));
                edges.extend(present.map(|(to, path)| (from, letter, to, formula.value(path.marked))));
            }
        }
        edges.sort_unstable();
        Ok(refutation(problem, Witness::Automaton(CycleAutomaton { edges, rules: indices })).into())
    }
}

/// Whether there is a path between two states, and whether there is a marked one.
#[derive(Clone, Copy)]
struct Path {
    any: Lit,
    marked: Lit,
}

/// The paths for one word, by their first and last state.
type Paths = Vec<Vec<Path>>;

struct Attempt<'a> {
    problem: &'a Problem,
    rules: &'a [&'a Rule],
    matcher: &'a Matcher,
    states: usize,
}

impl Candidate for Attempt<'_> {
    type Decoder = Vec<(Symbol, Paths)>;

    fn encode(&self, formula: &mut Formula) -> Result<Self::Decoder, Stop> {
        let mut letters = Vec::new();
        for letter in self.problem.letters() {
            letters.push((
                letter,
                self.table(|_, _| {
                    let (any, marked) = (formula.fresh(), formula.fresh());
                    formula.clause(&[!marked, any]);
                    Path { any, marked }
                }),
            ));
            formula.pause()?;
        }
        // State 0 has a marked edge and each other state leads to a lower one, so a marked closed
        // path exists. Any useful automaton can be numbered like that.
        formula.clause(&letters.iter().flat_map(|(_, paths)| &paths[0]).map(|path| path.marked).collect::<Vec<_>>());
        for state in 1..self.states {
            formula.clause(
                &letters.iter().flat_map(|(_, paths)| &paths[state][..state]).map(|path| path.any).collect::<Vec<_>>(),
            );
        }
        let exits = self.exits(&letters, formula)?;
        self.forbid_marked_paths_without_exit(&letters, &exits, formula)?;
        Ok(letters)
    }
}

impl Attempt<'_> {
    fn table(&self, mut entry: impl FnMut(usize, usize) -> Path) -> Paths {
        (0..self.states).map(|from| (0..self.states).map(|to| entry(from, to)).collect()).collect()
    }

    fn empty_word(&self) -> Paths {
        self.table(|from, to| Path { any: (from == to).into(), marked: FALSE })
    }

    fn product(&self, first: &Paths, second: &Paths, bound: Bound, formula: &mut Formula) -> Paths {
        self.table(|from, to| {
            let halves = (0..self.states).map(|middle| (first[from][middle], second[middle][to]));
            if bound == Bound::Upper {
                let any = formula.implied_by(halves.clone().map(|(x, y)| vec![x.any, y.any]).collect());
                let marked = formula
                    .implied_by(halves.flat_map(|(x, y)| [vec![x.marked, y.any], vec![x.any, y.marked]]).collect());
                return Path { any, marked };
            }
            let any: Vec<Lit> = halves.clone().map(|(x, y)| formula.implying(vec![vec![x.any], vec![y.any]])).collect();
            let marked = halves
                .zip(&any)
                .map(|((x, y), &both)| formula.implying(vec![vec![both], vec![x.marked, y.marked]]))
                .collect();
            Path { any: formula.implying(vec![any]), marked: formula.implying(vec![marked]) }
        })
    }

    /// For each rule and state, a literal that implies that the rule is an exit there.
    fn exits(&self, letters: &[(Symbol, Paths)], formula: &mut Formula) -> Result<Vec<Vec<Lit>>, Stop> {
        let mut known: FxHashMap<(Word, Bound), Paths> = FxHashMap::default();
        let mut paths_of = |word: &[Symbol], bound: Bound, formula: &mut Formula| {
            let mut paths = self.empty_word();
            for (at, letter) in word.iter().enumerate() {
                let own = &letters[letters.partition_point(|(other, _)| other < letter)].1;
                let extended = || if at == 0 { own.clone() } else { self.product(&paths, own, bound, formula) };
                paths = known.entry((word[..=at].to_vec(), bound)).or_insert_with(extended).clone();
                formula.pause()?;
            }
            Ok::<_, Stop>(paths)
        };
        let any_letter = self.table(|from, to| Path {
            any: formula.implied_by(letters.iter().map(|(_, paths)| vec![paths[from][to].any]).collect()),
            marked: FALSE,
        });
        let mut by_length = vec![self.empty_word()];
        let longest = self.rules.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0);

        let mut exits = Vec::new();
        for rule in self.rules {
            let (lhs, rhs) = (paths_of(&rule.lhs, Bound::Upper, formula)?, paths_of(&rule.rhs, Bound::Lower, formula)?);
            let too_short = longest - rule.lhs.len()..longest.saturating_sub(rule.rhs.len());
            while !too_short.is_empty() && by_length.len() < too_short.end {
                by_length.push(self.product(&by_length[by_length.len() - 1], &any_letter, Bound::Upper, formula));
                formula.pause()?;
            }
            let own = formula.fresh_many(self.states);
            for (from, to) in (0..self.states).flat_map(|from| (0..self.states).map(move |to| (from, to))) {
                formula.clause(&[!own[to], !lhs[from][to].any, rhs[from][to].any]);
                formula.clause(&[!own[to], !lhs[from][to].marked, rhs[from][to].marked]);
                too_short
                    .clone()
                    .for_each(|rest| formula.clause(&[!own[to], !lhs[from][to].any, !by_length[rest][to][from].any]));
            }
            exits.push(own);
        }
        Ok(exits)
    }

    fn forbid_marked_paths_without_exit(
        &self,
        letters: &[(Symbol, Paths)],
        exits: &[Vec<Lit>],
        formula: &mut Formula,
    ) -> Result<(), Stop> {
        // For each prefix and state: whether it is an exit, and for each count, whether a path
        // without exits and with at least that many marks arrives there.
        let (mut is_exit, mut arrives) = (Vec::new(), Vec::new());
        for prefix in 0..self.matcher.states() {
            let ways = |state: usize| self.matcher.matches(prefix).iter().map(|&rule| exits[rule][state]).collect();
            is_exit.push((0..self.states).map(|state| formula.implying(vec![ways(state)])).collect::<Vec<_>>());
            let mut counts = || {
                [vec![if prefix == ROOT { TRUE } else { formula.fresh() }], formula.fresh_many(MARKS - 1), vec![FALSE]]
                    .concat()
            };
            arrives.push((0..self.states).map(|_| counts()).collect::<Vec<_>>());
            formula.pause()?;
        }
        for prefix in 0..self.matcher.states() {
            for (letter, paths) in letters {
                let next = self.matcher.step(prefix, *letter);
                for (from, row) in paths.iter().enumerate() {
                    for (to, edge) in row.iter().enumerate() {
                        for marks in 0..MARKS {
                            let before = arrives[prefix][from][marks];
                            formula.clause(&[!before, !edge.any, is_exit[next][to], arrives[next][to][marks]]);
                            formula.clause(&[!before, !edge.marked, is_exit[next][to], arrives[next][to][marks + 1]]);
                        }
                    }
                }
                formula.pause()?;
            }
        }
        Ok(())
    }
}
