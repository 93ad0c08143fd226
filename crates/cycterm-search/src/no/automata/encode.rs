//! The conditions of [`CycleAutomaton`](cycterm_proof::witness::CycleAutomaton) as a formula.

use cycterm_core::{Rule, Symbol, Word};
use rustc_hash::FxHashMap;

use crate::no::matcher::Matcher;
use crate::solvers::sat::{Bound, Candidate, FALSE, Formula, Lit};
use crate::technique::Stop;

/// By first and last state: whether there is a path without a mark, and one with one mark.
type Paths = Vec<Vec<[Lit; 2]>>;

pub struct Attempt<'a> {
    pub letters: &'a [Symbol],
    /// The letters whose edges are the marked ones, or `None` to search for the marks.
    pub marked: Option<&'a [Symbol]>,
    pub rules: &'a [&'a Rule],
    pub matcher: &'a Matcher,
    pub states: usize,
}

pub struct Solution {
    edges: Vec<(Symbol, Paths)>,
    /// For each length from 1 and each state: whether a path from state 0 of that length, marked
    /// at its first edge only, ends there.
    walks: Vec<Vec<Lit>>,
    longest: usize,
}

impl Solution {
    pub fn edges(&self, formula: &Formula) -> Vec<(u32, Symbol, u32, bool)> {
        let mut edges = Vec::new();
        for (letter, paths) in &self.edges {
            for (from, row) in (0..).zip(paths) {
                for (to, edge) in (0..).zip(row) {
                    edges.extend(
                        [false, true]
                            .into_iter()
                            .filter(|&marked| formula.value(edge[usize::from(marked)]))
                            .map(|marked| (from, *letter, to, marked)),
                    );
                }
            }
        }
        edges.sort_unstable();
        edges
    }

    /// A closed walk that is long enough, traced from its end.
    pub fn start(&self, formula: &Formula) -> Word {
        let length = (self.longest.max(1)..=self.walks.len())
            .find(|&length| formula.value(self.walks[length - 1][0]))
            .unwrap_or(0);
        let (edges, mut state, mut word) = (self.edges(formula), 0, Word::new());
        for before in (0..length).rev() {
            let arrives =
                |from: u32| if before == 0 { from == 0 } else { formula.value(self.walks[before - 1][from as usize]) };
            if let Some(&(from, letter, ..)) =
                edges.iter().find(|&&(from, _, to, marked)| to == state && marked == (before == 0) && arrives(from))
            {
                word.insert(0, letter);
                state = from;
            }
        }
        word
    }
}

impl Candidate for Attempt<'_> {
    type Decoder = Solution;

    fn encode(&self, formula: &mut Formula) -> Result<Solution, Stop> {
        let mut edges = Vec::new();
        for &letter in self.letters {
            let is_possible = [false, true].map(|marked| self.marked.is_none_or(|set| set.contains(&letter) == marked));
            edges.push((
                letter,
                self.table(|_, _| is_possible.map(|possible| if possible { formula.fresh() } else { FALSE })),
            ));
            formula.pause()?;
        }
        // Breaks symmetry: the states can be numbered by their distance from state 0.
        for state in 1..self.states {
            formula.clause(
                &edges.iter().flat_map(|(_, paths)| &paths[..state]).flat_map(|row| row[state]).collect::<Vec<_>>(),
            );
        }
        let longest = self.rules.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0);
        let any_letter = self.table(|from, to| {
            [0, 1].map(|marks| formula.or(&edges.iter().map(|(_, paths)| paths[from][to][marks]).collect::<Vec<_>>()))
        });
        let walks = self.require_long_cycle(&any_letter, longest, formula)?;
        let exits = self.exits(&edges, &any_letter, longest, formula)?;
        self.forbid_cycles_without_exit(&edges, &exits, formula)?;
        Ok(Solution { edges, walks, longest })
    }
}

impl Attempt<'_> {
    fn table(&self, mut entry: impl FnMut(usize, usize) -> [Lit; 2]) -> Paths {
        (0..self.states).map(|from| (0..self.states).map(|to| entry(from, to)).collect()).collect()
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.states).flat_map(|from| (0..self.states).map(move |to| (from, to)))
    }

    fn empty_word(&self) -> Paths {
        self.table(|from, to| [(from == to).into(), FALSE])
    }

    fn product(&self, first: &Paths, second: &Paths, bound: Bound, formula: &mut Formula) -> Paths {
        self.table(|from, to| {
            [0, 1].map(|marks| {
                let halves = |middle: usize| {
                    (0..=marks).map(move |early| vec![first[from][middle][early], second[middle][to][marks - early]])
                };
                some_of((0..self.states).flat_map(halves).collect(), bound, formula)
            })
        })
    }

    fn require_long_cycle(
        &self,
        any_letter: &Paths,
        longest: usize,
        formula: &mut Formula,
    ) -> Result<Vec<Vec<Lit>>, Stop> {
        let mut walks: Vec<Vec<Lit>> = vec![any_letter[0].iter().map(|edge| edge[1]).collect()];
        while walks.len() < longest + self.states {
            let last = &walks[walks.len() - 1];
            let ways = |to: usize| (0..self.states).map(|from| vec![last[from], any_letter[from][to][0]]).collect();
            walks.push((0..self.states).map(|to| some_of(ways(to), Bound::Lower, formula)).collect());
            formula.pause()?;
        }
        formula.clause(&walks[longest.max(1) - 1..].iter().map(|ends| ends[0]).collect::<Vec<_>>());
        Ok(walks)
    }

    /// For each rule and state, a literal that implies that the rule is an exit there.
    fn exits(
        &self,
        edges: &[(Symbol, Paths)],
        any_letter: &Paths,
        longest: usize,
        formula: &mut Formula,
    ) -> Result<Vec<Vec<Lit>>, Stop> {
        let mut known: FxHashMap<(usize, Symbol, Bound), usize> = FxHashMap::default();
        let mut prefixes = vec![self.empty_word()];
        let mut paths_of = |word: &[Symbol], bound: Bound, formula: &mut Formula| {
            let mut prefix = 0;
            for &letter in word {
                let own = &edges[self.letters.partition_point(|&other| other < letter)].1;
                prefix = *known.entry((prefix, letter, bound)).or_insert_with(|| {
                    prefixes.push(self.product(&prefixes[prefix], own, bound, formula));
                    prefixes.len() - 1
                });
                formula.pause()?;
            }
            Ok::<_, Stop>(prefixes[prefix].clone())
        };
        let mut by_length = vec![self.empty_word()];
        let mut exits = Vec::new();
        for rule in self.rules {
            let (lhs, rhs) = (paths_of(&rule.lhs, Bound::Upper, formula)?, paths_of(&rule.rhs, Bound::Lower, formula)?);
            let too_short = longest - rule.lhs.len()..longest.saturating_sub(rule.rhs.len());
            while !too_short.is_empty() && by_length.len() < too_short.end {
                by_length.push(self.product(&by_length[by_length.len() - 1], any_letter, Bound::Upper, formula));
                formula.pause()?;
            }
            let own = formula.fresh_many(self.states);
            for ((from, to), marks) in self.pairs().flat_map(|pair| [(pair, 0), (pair, 1)]) {
                let redex = lhs[from][to][marks];
                formula.clause(&[!own[to], !redex, rhs[from][to][marks]]);
                too_short
                    .clone()
                    .for_each(|rest| formula.clause(&[!own[to], !redex, !by_length[rest][to][from][1 - marks]]));
            }
            exits.push(own);
        }
        Ok(exits)
    }

    fn forbid_cycles_without_exit(
        &self,
        edges: &[(Symbol, Paths)],
        exits: &[Vec<Lit>],
        formula: &mut Formula,
    ) -> Result<(), Stop> {
        let prefixes = self.matcher.states();
        let mut is_exit: Vec<Vec<Lit>> = Vec::new();
        for prefix in 0..prefixes {
            let ways = |state: usize| self.matcher.matches(prefix).iter().map(|&rule| exits[rule][state]).collect();
            is_exit.push((0..self.states).map(|state| formula.implying(vec![ways(state)])).collect());
        }
        let may_be_marked = edges.iter().filter(|(_, paths)| paths[0][0][1] != FALSE);
        let mut after_mark: Vec<usize> = may_be_marked
            .flat_map(|(letter, _)| (0..prefixes).map(|prefix| self.matcher.step(prefix, *letter)))
            .collect();
        after_mark.sort_unstable();
        after_mark.dedup();
        // From each place just after a mark, no path without exits may lead back to it.
        for (first_prefix, first_state) in
            after_mark.into_iter().flat_map(|prefix| (0..self.states).map(move |state| (prefix, state)))
        {
            let mut reached = vec![Vec::new(); prefixes];
            reached[first_prefix] = formula.fresh_many(self.states);
            formula.clause(&[is_exit[first_prefix][first_state], reached[first_prefix][first_state]]);
            let mut pending = vec![first_prefix];
            while let Some(prefix) = pending.pop() {
                for (letter, paths) in edges {
                    let next = self.matcher.step(prefix, *letter);
                    if next == first_prefix && paths[0][0][1] != FALSE {
                        (0..self.states).for_each(|from| {
                            formula.clause(&[
                                !reached[prefix][from],
                                !paths[from][first_state][1],
                                is_exit[next][first_state],
                            ])
                        });
                        formula.pause()?;
                    }
                    if paths[0][0][0] == FALSE {
                        continue;
                    }
                    if reached[next].is_empty() {
                        reached[next] = formula.fresh_many(self.states);
                        pending.push(next);
                    }
                    self.pairs().for_each(|(from, to)| {
                        formula.clause(&[
                            !reached[prefix][from],
                            !paths[from][to][0],
                            is_exit[next][to],
                            reached[next][to],
                        ])
                    });
                    formula.pause()?;
                }
            }
        }
        Ok(())
    }
}

/// A bound on whether one of the conjunctions holds.
fn some_of(conjunctions: Vec<Vec<Lit>>, bound: Bound, formula: &mut Formula) -> Lit {
    if bound == Bound::Upper {
        return formula.implied_by(conjunctions);
    }
    let ways = conjunctions
        .into_iter()
        .map(|both| formula.implying(both.into_iter().map(|lit| vec![lit]).collect()))
        .collect();
    formula.implying(vec![ways])
}
