//! A family of words that grows. Coq follows the moves itself.

use cycterm_proof::witness::{Family, Move, Pattern};

use super::plain;
use crate::Unsupported;
use crate::term::Term;

pub(super) fn term(pattern: &Pattern) -> Result<Term, Unsupported> {
    let kinds: Vec<Term> = pattern.moves.iter().map(|&(how, _)| kind(how)).collect::<Result<_, _>>()?;
    let derivations: Vec<_> = pattern.moves.iter().map(|(_, derivation)| plain(derivation)).collect();
    let Family { left, block, right } = &pattern.start;
    Ok(Term::call("Patterns.pattern", [Term::of(&(left, block, right)), Term::list(kinds), Term::of(&derivations)]))
}

fn kind(how: Move) -> Result<Term, Unsupported> {
    let name = match how {
        Move::InLeft => "Patterns.InLeft",
        Move::InRight => "Patterns.InRight",
        Move::Rightwards => "Patterns.Rightwards",
        Move::Leftwards => "Patterns.Leftwards",
        _ => return Err(Unsupported("this move of a pattern")),
    };
    Ok(Term::call(name, []))
}
