//! Derivations, word by word with their redexes.

use cycterm_core::{Cycle, Mode, Problem, Transformed, Word, rewrite_cycle, rewrite_string};
use cycterm_proof::witness::{Derivation, Rewrite, Rules};
use cycterm_proof::{Meter, Rejection};

use super::Result;
use crate::document::{Block, DerivationView, RuleView, StepView, names};

/// A derivation is cut off after this many letters in all, and one with lemmas is not unfolded
/// beyond this many steps.
const MAX_LETTERS: usize = 2_000_000;
const MAX_UNFOLDED: usize = 5_000;

pub fn view(derivation: &Derivation, rules: &Rules, mode: Mode) -> Result<Block> {
    let problem = rules.problem();
    let rewrite = if mode == Mode::Cycle { rewrite_cycle } else { rewrite_string };
    let (mut word, mut words, mut letters) = (derivation.start.clone(), Vec::new(), 0);
    for step in &derivation.steps {
        letters += word.len();
        if letters > MAX_LETTERS {
            return Ok(Block::Paragraph(format!(
                "(The {} steps are too long to show. They are in the certificate.)",
                derivation.steps.len()
            )));
        }
        let rule = rules.get(step.rule)?;
        let lemma = (step.rule + 1).checked_sub(problem.rules.len()).filter(|&number| number > 0);
        words.push((
            names(&problem.alphabet, &word),
            Some(StepView { at: step.at, rule: RuleView::new(&problem.alphabet, rule), lemma }),
        ));
        word = rewrite(&word, rule, step.at)
            .ok_or_else(|| Rejection::Invalid("a checked step does not apply".to_owned()))?;
    }
    words.push((names(&problem.alphabet, &word), None));
    Ok(Block::Derivation(DerivationView { is_cyclic: mode == Mode::Cycle, words }))
}

/// The steps with each lemma replaced by its own steps, unless that takes too many.
fn unfolded(steps: &[Rewrite], lemmas: &[Derivation], rules: usize) -> Option<Vec<Rewrite>> {
    let (mut pending, mut flat): (Vec<Rewrite>, _) = (steps.iter().rev().copied().collect(), Vec::new());
    for _ in 0..2 * MAX_UNFOLDED {
        let Some(step) = pending.pop() else { return Some(flat) };
        match step.rule.checked_sub(rules) {
            Some(lemma) if pending.len() > MAX_UNFOLDED || lemma >= lemmas.len() => return None,
            Some(lemma) => pending
                .extend(lemmas[lemma].steps.iter().rev().map(|inner| Rewrite { at: step.at + inner.at, ..*inner })),
            None => flat.push(step),
        }
    }
    None
}

/// The cycle derivation of `source` that a derivation of a part of its transformation stands for.
pub fn decoded(
    derivation: &Derivation,
    lemmas: &[Derivation],
    part: &Problem,
    transformed: &Transformed,
    source: &Problem,
) -> Option<Block> {
    let mut word = derivation.start.clone();
    let mut cycle: Word = transformed.decode(&word);
    let mut result = Derivation { start: cycle.clone(), steps: Vec::new() };
    for step in unfolded(&derivation.steps, lemmas, part.rules.len())? {
        let rule = &part.rules[step.rule];
        word = rewrite_string(&word, rule, step.at).filter(|word| word.len() < 300)?;
        let next = Cycle::new(&transformed.decode(&word));
        match transformed.origins[transformed.problem.rules.iter().position(|other| other == rule)?] {
            Some(origin) => {
                let (at, reached) = next.reached_from(&cycle, &source.rules[origin])?;
                result.steps.push(Rewrite { rule: origin, at });
                cycle = reached;
            }
            None if next == Cycle::new(&cycle) => {}
            None => return None,
        }
    }
    view(&result, &Rules::new(source, &[], &mut Meter::default()).ok()?, Mode::Cycle).ok()
}
