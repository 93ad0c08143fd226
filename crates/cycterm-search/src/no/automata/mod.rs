//! Searches with SAT for a regular set of cycles, each of which rewrites to another in the set.
//!
//! Where the rules keep the number of some letters, such as walls or heads, the marked edges are
//! simply the edges with those letters. That makes a far smaller formula than searching for marks.

mod encode;

use cycterm_core::{Problem, Rule, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::CycleAutomaton;

use super::lemmas::refutation;
use super::matcher::Matcher;
use crate::solvers::sat::first_satisfiable;
use crate::technique::{Budget, Finding, Stop, Task, Technique};
use encode::Attempt;

const STATES: [usize; 14] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 17, 20];
/// Each number of states gets this many times less time than the one before.
const DECAY: f64 = 1.2;
/// Sets of letters whose number is kept are looked for in alphabets up to this size.
const FEW_LETTERS: usize = 10;
const FEW_RULES: usize = 20;

pub struct Automata;

impl Automata {
    /// Whether the problem looks like one of heads and walls, where this search does best.
    pub fn is_promising(problem: &Problem) -> bool {
        problem.rules.len() <= FEW_RULES
            && conserved_letters(&problem.letters(), &problem.rules.iter().collect::<Vec<_>>()).is_some()
    }
}

impl Technique for Automata {
    fn name(&self) -> String {
        "automata".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["automaton"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let usable = |index: &usize| problem.rules[*index].strict && !problem.rules[*index].lhs.is_empty();
        let indices: Vec<usize> = (0..problem.rules.len()).filter(usable).collect();
        let rules: Vec<&Rule> = indices.iter().map(|&index| &problem.rules[index]).collect();
        let matcher = Matcher::new(rules.iter().map(|rule| &rule.lhs[..]), problem.alphabet.len(), budget)?;
        let letters = problem.letters();
        let marked = conserved_letters(&letters, &rules);
        let attempts = STATES.map(|states| Attempt {
            letters: &letters,
            marked: marked.as_deref(),
            rules: &rules,
            matcher: &matcher,
            states,
        });
        let (formula, solution) = first_satisfiable(attempts, DECAY, budget)?;
        let automaton =
            CycleAutomaton { edges: solution.edges(&formula), rules: indices, start: solution.start(&formula) };
        Ok(refutation(problem, Witness::Automaton(automaton)).into())
    }
}

/// The set of letters with the fewest occurrences, among those whose number no rule changes.
fn conserved_letters(letters: &[Symbol], rules: &[&Rule]) -> Option<Word> {
    let subsets = if letters.len() <= FEW_LETTERS { 1_u32 << letters.len() } else { 0 };
    let sets = (1..subsets)
        .map(|subset| (0..letters.len()).filter(|i| subset >> i & 1 == 1).map(|i| letters[i]).collect::<Word>());
    let count = |side: &Word, set: &Word| side.iter().filter(|a| set.contains(a)).count();
    let conserved = sets.filter(|set| {
        rules.iter().all(|rule| count(&rule.lhs, set) == count(&rule.rhs, set) && count(&rule.lhs, set) <= 1)
    });
    conserved.min_by_key(|set| rules.iter().map(|rule| count(&rule.lhs, set)).sum::<usize>())
}
