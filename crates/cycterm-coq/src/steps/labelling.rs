//! Labelling. Each value gets a rank that no letter raises, and that stays just within a strongly
//! connected component of the action.

use std::collections::BTreeSet;

use cycterm_core::Symbol;
use cycterm_proof::steps::labelling::Model;

use crate::term::Term;

pub(super) fn term(model: &Model) -> Term {
    let mut labels = (0..).map(Symbol);
    let mut row =
        |images: &[usize]| Vec::from_iter(images.iter().zip(&mut labels).map(|(&image, label)| (label, image)));
    let rows: Vec<_> = model.action.iter().map(|(letter, images)| (letter, row(images))).collect();
    Term::call("Labelling.labelling", [Term::of(&ranks(model)), Term::of(&rows)])
}

/// Two values are in one component if they reach the same values, and a step out of it reaches fewer.
fn ranks(model: &Model) -> Vec<usize> {
    let reached: Vec<_> = (0..model.size).map(|value| reached_from(value, model)).map(|set| (set.len(), set)).collect();
    reached.iter().map(|own| reached.iter().filter(|&other| other < own).count()).collect()
}

fn reached_from(start: usize, model: &Model) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([start]);
    let mut waiting = vec![start];
    while let Some(value) = waiting.pop() {
        waiting.extend(model.action.iter().map(|(_, images)| images[value]).filter(|&image| reached.insert(image)));
    }
    reached
}
