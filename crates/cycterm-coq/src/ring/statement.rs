//! The tables of a protocol, as the theorem states them.

use cycterm_protocol::{Count, Protocol, Sizes, State};

use crate::data::list;
use crate::statement::{definition, identifier};

/// A definition for each state, and then `protocol`, with the `sizes` in question.
pub(super) fn protocol(protocol: &Protocol, sizes: Sizes) -> String {
    let names = (1..).zip(protocol.states());
    let definitions: String = names.clone().map(|(number, name)| definition(name, number)).collect();
    let states: Vec<String> = names.map(|(number, name)| identifier(name, number)).collect();
    let word = |word: &[State]| list(word.iter().map(|&state| states[usize::from(state)].clone()).collect(), "; ");
    let moves = protocol.moves().iter().map(|a| format!("({}, {})", word(&a.lhs), word(&a.rhs)));
    let count = |count: &Count| {
        let factors = list(count.factors.iter().map(|factor| word(factor)).collect(), "; ");
        let most = count.most.map_or("None".to_owned(), |most| format!("(Some {most}%N)"));
        format!("Stabilisation.Count {factors} {}%N {most}", count.least)
    };
    let lines = |items: Vec<String>| list(items, ";\n     ");
    format!(
        "{definitions}
(* The module Stabilisation says what this means. A count has its factors and its two bounds. *)
Definition protocol := {{|
  Stabilisation.states := {};
  Stabilisation.first_size := {};
  Stabilisation.size_step := {};
  Stabilisation.moves :=\n    {};
  Stabilisation.admissible :=\n    {};
  Stabilisation.legitimate :=\n    {} |}}.
",
        list(states.clone(), "; "),
        sizes.from,
        sizes.step,
        lines(moves.collect()),
        lines(protocol.admissible().iter().map(count).collect()),
        lines(protocol.legitimate().iter().map(count).collect()),
    )
}
