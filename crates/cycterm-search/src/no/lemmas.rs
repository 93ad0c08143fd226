//! Keeps a witness small when its derivations are long: two steps that often follow each other at
//! the same distance become a lemma, and lemmas pair up in turn. A derivation that repeats itself
//! so shrinks to logarithmic size.

use std::collections::BTreeMap;

use cycterm_core::{Problem, Rule, rewrite_string};
use cycterm_proof::language::{Refutation, Witness};
use cycterm_proof::witness::{Derivation, Rewrite};

/// Up to this many steps are easier to read as they are.
const SHORT: usize = 40;
/// A lemma has two steps of its own, so it pays from this many uses.
const FREQUENT: usize = 3;

/// Two rules, and how far the second redex starts after the first.
type Pair = (usize, usize, isize);

/// The refutation with this witness, with lemmas for its string derivations where they pay.
pub fn refutation(problem: &Problem, mut witness: Witness) -> Refutation {
    let derivations = match &mut witness {
        Witness::StringLoop(derivation) => std::slice::from_mut(derivation),
        Witness::Head(head) => std::slice::from_mut(&mut head.derivation),
        Witness::Transport(transport) => &mut transport.crossings[..],
        Witness::Pivot(pivot) => &mut pivot.crossings[..],
        _ => &mut [],
    };
    let (mut rules, mut lemmas) = (problem.rules.clone(), Vec::new());
    while derivations.iter().map(|derivation| derivation.steps.len()).sum::<usize>() > SHORT {
        let Some(pair) = most_frequent(derivations, &rules) else { break };
        let Some((lemma, rule)) = compose(pair, &rules) else { break };
        derivations.iter_mut().for_each(|derivation| replace(&mut derivation.steps, pair, rules.len()));
        lemmas.push(lemma);
        rules.push(rule);
    }
    Refutation::new(lemmas, witness)
}

fn pair_of(first: Rewrite, second: Rewrite) -> Pair {
    (first.rule, second.rule, second.at as isize - first.at as isize)
}

/// Only steps that touch can be joined, since nothing is known about the letters between others.
fn most_frequent(derivations: &[Derivation], rules: &[Rule]) -> Option<Pair> {
    let mut counts: BTreeMap<Pair, usize> = BTreeMap::new();
    for steps in derivations.iter().flat_map(|derivation| derivation.steps.windows(2)) {
        let pair @ (first, second, distance) = pair_of(steps[0], steps[1]);
        if (-(rules[second].lhs.len() as isize)..=rules[first].rhs.len() as isize).contains(&distance) {
            *counts.entry(pair).or_default() += 1;
        }
    }
    counts.into_iter().filter(|&(_, count)| count >= FREQUENT).max_by_key(|&(_, count)| count).map(|(pair, _)| pair)
}

fn compose((first, second, distance): Pair, rules: &[Rule]) -> Option<(Derivation, Rule)> {
    let (one, two) = (&rules[first], &rules[second]);
    let left = &two.lhs[..(-distance).max(0) as usize];
    let right = two.lhs.get((one.rhs.len() as isize - distance) as usize..).unwrap_or_default();
    let start = [left, &one.lhs, right].concat();
    let steps = vec![Rewrite { rule: first, at: left.len() }, Rewrite { rule: second, at: distance.max(0) as usize }];
    let end = rewrite_string(&rewrite_string(&start, one, steps[0].at)?, two, steps[1].at)?;
    Some((Derivation { start: start.clone(), steps }, Rule { lhs: start, rhs: end, strict: one.strict || two.strict }))
}

fn replace(steps: &mut Vec<Rewrite>, pair: Pair, lemma: usize) {
    let mut old = std::mem::take(steps).into_iter().peekable();
    while let Some(first) = old.next() {
        let second = old.next_if(|&second| pair_of(first, second) == pair);
        steps.push(second.map_or(first, |second| Rewrite { rule: lemma, at: first.at.min(second.at) }));
    }
}

#[cfg(test)]
mod tests {
    use cycterm_core::Symbol;
    use cycterm_proof::language::Proof;
    use cycterm_proof::witness::{Direction, Head};
    use cycterm_proof::{Meter, Verified};

    use super::*;

    #[test]
    fn a_head_that_takes_ten_thousand_steps_needs_few_lemmas() {
        let problem: Problem = "ab -> bba".parse().unwrap();
        let (a, b) = (Symbol(0), Symbol(1));
        let steps = (0..10_000).map(|i| Rewrite { rule: 0, at: 2 * i }).collect();
        let derivation = Derivation { start: [vec![a], vec![b; 10_000]].concat(), steps };
        let head = Head { direction: Direction::Right, head: vec![a], block: vec![b], derivation };
        let refutation = refutation(&problem, Witness::Head(head));
        let Witness::Head(head) = &refutation.witness else { panic!("the kind of witness has changed") };
        assert!(refutation.lemmas.len() <= 14 && head.derivation.steps.len() <= SHORT);
        Verified::new(&problem, Proof::NonTermination(refutation), &mut Meter::default()).unwrap();
    }
}
