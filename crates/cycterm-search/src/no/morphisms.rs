//! Tries short morphisms: first whether they map every rule to a derivation, then whether some
//! short cycle rewrites to its image.

use cycterm_core::{Mode, Problem, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::Morphism;

use super::lemmas::refutation;
use super::stepper::Stepper;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// By how many letters the images together may be longer than the alphabet.
const MAX_GROWTH: usize = 8;
/// How many words are looked at for one derivation.
const WORDS: usize = 400;
/// How many letters are added to a left side to make a first cycle.
const MAX_FILLER: usize = 3;
const MOST_LETTERS: usize = 12;

pub struct Morphisms;

struct Search<'a> {
    problem: &'a Problem,
    letters: Vec<Symbol>,
    strings: Stepper<'a>,
    cycles: Stepper<'a>,
    budget: &'a Budget,
}

impl Technique for Morphisms {
    fn name(&self) -> String {
        "morphisms".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["morphism"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let (strings, cycles) =
            (Stepper::new(problem, Mode::String, budget)?, Stepper::new(problem, Mode::Cycle, budget)?);
        let search = Search { problem, letters: problem.letters(), strings, cycles, budget };
        if search.letters.len() > MOST_LETTERS {
            return Err(Stop::Size);
        }
        for growth in 1..=MAX_GROWTH {
            if let Some(morphism) = search.extend(&mut Vec::new(), growth)? {
                return Ok(refutation(problem, Witness::Morphism(morphism)).into());
            }
        }
        Err(Stop::Exhausted)
    }
}

impl Search<'_> {
    fn words(&self, length: usize) -> impl Iterator<Item = Word> {
        let base = self.letters.len();
        (0..base.pow(length as u32))
            .map(move |code| (0..length).map(|i| self.letters[code / base.pow(i as u32) % base]).collect())
    }

    /// Tries all images for the remaining letters that are `growth` letters longer than those.
    fn extend(&self, images: &mut Vec<(Symbol, Word)>, growth: usize) -> Result<Option<Morphism>, Stop> {
        let Some(&letter) = self.letters.get(images.len()) else { return self.complete(images) };
        let least = if images.len() + 1 == self.letters.len() { growth } else { 0 };
        for own in least..=growth {
            for image in self.words(1 + own) {
                images.push((letter, image));
                if let Some(morphism) = self.extend(images, growth - own)? {
                    return Ok(Some(morphism));
                }
                images.pop();
            }
        }
        Ok(None)
    }

    fn complete(&self, images: &[(Symbol, Word)]) -> Result<Option<Morphism>, Stop> {
        let image = |word: &[Symbol]| -> Word {
            word.iter().flat_map(|a| images[self.letters.partition_point(|b| b < a)].1.clone()).collect()
        };
        let mut simulations = Vec::new();
        for (index, rule) in self.problem.rules.iter().enumerate() {
            let Some(simulation) =
                self.strings.connect(&image(&rule.lhs), &image(&rule.rhs), rule.strict, WORDS, self.budget)?
            else {
                return Ok(None);
            };
            simulations.push((index, simulation));
        }
        for filler in (0..=MAX_FILLER).flat_map(|length| self.words(length)) {
            for rule in &self.problem.rules {
                let start = [&rule.lhs[..], &filler].concat();
                if let Some(derivation) = self.cycles.connect(&start, &image(&start), true, WORDS, self.budget)? {
                    return Ok(Some(Morphism { images: images.to_vec(), simulations, derivation }));
                }
            }
        }
        Ok(None)
    }
}
