//! A morphism φ on words that maps rules to derivations, with a cycle derivation `[w] →⁺ [φ(w)]`.
//!
//! For each rule `l -> r` in some set, a string derivation `φ(l) →* φ(r)` uses only rules of the
//! set, and has a strict step if the rule is strict. So φ maps each cycle derivation with these
//! rules to another, keeping a strict step. From `[w] →⁺ [φ(w)]` follows `[φ(w)] →⁺ [φ²(w)]`, and
//! so on for ever.

use std::collections::{BTreeMap, BTreeSet};

use cycterm_core::{Cycle, Mode, Symbol, Word};
use serde::{Deserialize, Serialize};

use super::{Derivation, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

/// A morphism with its derivations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Morphism {
    /// Letters with their images. The other letters are their own images.
    pub images: Vec<(Symbol, Word)>,
    /// The index of each rule `l -> r` of the set, with the string derivation `φ(l) →* φ(r)`.
    pub simulations: Vec<(usize, Derivation)>,
    /// The cycle derivation `[w] →⁺ [φ(w)]`.
    pub derivation: Derivation,
}

impl Morphism {
    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        let images: BTreeMap<_, _> = self.images.iter().cloned().collect();
        require!(images.len() == self.images.len(), "a letter has two images");
        self.images.iter().try_for_each(|(letter, image)| rules.require_known(&[&[*letter], &image[..]].concat()))?;
        let image = |word: &[Symbol], meter: &mut Meter| {
            let mut image = Word::new();
            for letter in word {
                let part = images.get(letter).map_or(std::slice::from_ref(letter), Vec::as_slice);
                meter.store(1 + part.len() / 4)?;
                image.extend(part);
            }
            Ok::<_, Rejection>(image)
        };

        let simulated: BTreeSet<usize> = self.simulations.iter().map(|(rule, _)| *rule).collect();
        let derivations = self.simulations.iter().map(|(_, derivation)| derivation).chain([&self.derivation]);
        let mut steps = derivations.flat_map(|derivation| &derivation.steps);
        require!(steps.all(|step| simulated.contains(&step.rule)), "a rule is used that has no simulation");
        for (index, simulation) in &self.simulations {
            let (rule, whole) = (rules.get(*index)?, rules.replay(simulation, Mode::String, meter)?);
            let is_image = whole.lhs == image(&rule.lhs, meter)? && whole.rhs == image(&rule.rhs, meter)?;
            require!(is_image, "a simulation does not lead from the image of the left side to that of the right");
            require!(whole.strict || !rule.strict, "the simulation of a strict rule has no strict step");
        }
        let whole = rules.replay_strict(&self.derivation, Mode::Cycle, meter)?;
        require!(
            Cycle::new(&whole.rhs) == Cycle::new(&image(&whole.lhs, meter)?),
            "the last cycle is not the image of the first"
        );
        Ok(())
    }
}
