//! A morphism. In Coq it simulates every rule, so the others are dropped first.

use std::collections::BTreeMap;

use cycterm_proof::witness::{Derivation, Morphism};

use super::{CHECKED, Terms, plain, select};
use crate::term::Term;

pub(super) fn terms(morphism: &Morphism) -> Terms {
    let simulations: BTreeMap<_, _> = morphism.simulations.iter().map(|(rule, steps)| (*rule, steps)).collect();
    let kept: Vec<usize> = simulations.keys().copied().collect();
    let renumbered = |derivation: &Derivation| {
        let mut derivation = derivation.clone();
        derivation.steps.iter_mut().for_each(|step| step.rule = kept.binary_search(&step.rule).expect(CHECKED));
        derivation
    };
    let simulations: Vec<_> = simulations.into_values().map(renumbered).collect();
    let arguments = [
        Term::of(&morphism.images),
        Term::of(&simulations.iter().map(plain).collect::<Vec<_>>()),
        Term::of(&plain(&renumbered(&morphism.derivation))),
    ];
    (vec![select(&kept)], Term::call("Morphisms.morphism", arguments))
}
