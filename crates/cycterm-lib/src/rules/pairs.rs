//! Rules that a program gives as pairs of words, so that no notation is involved.

use std::sync::Arc;

use cycterm_core::{Alphabet, MAX_NAME_BYTES, MAX_RULES, MAX_SIDE, Mode, Problem, Rule, Word};

use super::Rules;
use crate::Error;

impl Rules {
    /// The rules with these left and right sides. Symbols are the same if they print the same.
    ///
    /// ```
    /// use cycterm_lib::{Mode, Rules};
    ///
    /// let rules = Rules::from_pairs([(vec![3, 12], vec![4])], [(vec![4], vec![])], Mode::String)?;
    /// let problem = rules.problem();
    /// assert_eq!(problem.show_rule(&problem.rules[1]), "4 ->= ε");
    /// # Ok::<(), cycterm_lib::Error>(())
    /// ```
    pub fn from_pairs<Side: IntoIterator<Item: ToString>>(
        strict: impl IntoIterator<Item = (Side, Side)>,
        weak: impl IntoIterator<Item = (Side, Side)>,
        mode: Mode,
    ) -> Result<Rules, Error> {
        let (mut alphabet, mut rules) = (Alphabet::default(), Vec::new());
        let (strict, weak) = ((1..).zip(strict).map(|rule| (rule, true)), (1..).zip(weak).map(|rule| (rule, false)));
        for ((number, (lhs, rhs)), strict) in strict.chain(weak) {
            if rules.len() == MAX_RULES {
                return Err(Error::Pairs(format!("a problem may have at most {MAX_RULES} rules")));
            }
            let place = |cause| Error::Pairs(format!("{}rule {number}: {cause}", if strict { "" } else { "weak " }));
            let (lhs, rhs) = (word(lhs, &mut alphabet).map_err(place)?, word(rhs, &mut alphabet).map_err(place)?);
            rules.push(Rule { lhs, rhs, strict });
        }
        if rules.is_empty() {
            return Err(Error::Pairs("there is no rule".to_owned()));
        }
        Ok(Problem { alphabet: Arc::new(alphabet), rules, mode }.into())
    }

    /// Adds a doubt about the input, which then stands at the head of each proof.
    #[doc(hidden)]
    pub fn warn(&mut self, warning: String) {
        self.remarks.warnings.push(warning);
    }
}

fn word(side: impl IntoIterator<Item: ToString>, alphabet: &mut Alphabet) -> Result<Word, String> {
    let mut word = Word::new();
    for name in side.into_iter().map(|symbol| symbol.to_string()) {
        if word.len() == MAX_SIDE {
            return Err(format!("a side may have at most {MAX_SIDE} symbols"));
        }
        if name.is_empty() || name.len() > MAX_NAME_BYTES || name.contains(char::is_control) {
            return Err(format!("the name of a symbol needs 1 to {MAX_NAME_BYTES} bytes, and no control character"));
        }
        word.push(alphabet.intern(&name));
    }
    Ok(word)
}
