//! Type introduction (Sabel and Zantema, section 3.1).
//!
//! Each letter has a type on its left (its target) and one on its right (its source). A word is
//! well typed if neighbours agree. A well-typed system without empty left sides is (relatively)
//! string terminating if it is so on well-typed words, so a search may keep to those.

use petgraph::unionfind::UnionFind;

use crate::{Problem, Symbol};

/// The most general typing under which all rules of a problem are well typed.
#[derive(Clone, Debug)]
pub struct Typing {
    /// The target of letter `a` at `2a`, and its source at `2a + 1`.
    types: Vec<usize>,
    is_source: Vec<bool>,
    is_target: Vec<bool>,
}

impl Typing {
    /// Infers the typing. A rule with an empty left side applies in every gap, so with such a
    /// rule there is only one type.
    pub fn infer(problem: &Problem) -> Typing {
        let (left, right) = (|a: &Symbol| 2 * a.index(), |a: &Symbol| 2 * a.index() + 1);
        let slots = 2 * problem.alphabet.len();
        let mut classes = UnionFind::new(slots);
        for rule in &problem.rules {
            for pair in rule.lhs.windows(2).chain(rule.rhs.windows(2)) {
                classes.union(right(&pair[0]), left(&pair[1]));
            }
            if let (Some(first), Some(last)) = (rule.lhs.first(), rule.lhs.last()) {
                classes.union(left(first), rule.rhs.first().map_or(right(last), left));
                classes.union(right(last), rule.rhs.last().map_or(left(first), right));
            }
        }
        let types = if problem.has_empty_lhs() { vec![0; slots] } else { classes.into_labeling() };
        let (mut is_source, mut is_target) = (vec![false; slots], vec![false; slots]);
        for a in &problem.letters() {
            is_target[types[left(a)]] = true;
            is_source[types[right(a)]] = true;
        }
        Typing { types, is_source, is_target }
    }

    /// The type on the left of a letter.
    pub fn target(&self, a: Symbol) -> usize {
        self.types[2 * a.index()]
    }

    /// The type on the right of a letter.
    pub fn source(&self, a: Symbol) -> usize {
        self.types[2 * a.index() + 1]
    }

    /// Whether all neighbours in `word` agree on the type between them.
    pub fn is_well_typed(&self, word: &[Symbol]) -> bool {
        word.windows(2).all(|pair| self.source(pair[0]) == self.target(pair[1]))
    }

    /// Whether no letter of the rules can stand before `a` in a well-typed word.
    pub fn is_initial(&self, a: Symbol) -> bool {
        !self.is_source[self.target(a)]
    }

    /// Whether no letter of the rules can stand after `a` in a well-typed word.
    pub fn is_final(&self, a: Symbol) -> bool {
        !self.is_target[self.source(a)]
    }
}
