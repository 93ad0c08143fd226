//! Padding. Coq has the rules in another order, so it gets the chosen ones in place of their indices.

use std::collections::HashSet;

use cycterm_core::Rule;

use crate::term::Term;

pub(super) fn term(chosen: &[usize], rules: &[Rule]) -> Term {
    let others = (0..rules.len()).filter(|index| chosen.binary_search(index).is_err());
    let staying: HashSet<&Rule> = others.map(|index| &rules[index]).collect();
    let hints: Vec<_> = chosen.iter().map(|&index| (&rules[index], staying.contains(&rules[index]))).collect();
    Term::call("Padding.padding", [Term::of(&hints)])
}
