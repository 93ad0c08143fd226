//! Tells which strategy a technique that was tried belongs to.

use super::heat::Attempt;
use crate::options::Strategy;
use crate::plan::OUTERMOST;

/// The name of each technique that a strategy chooses, with that strategy.
fn chosen() -> impl Iterator<Item = (String, Strategy)> {
    OUTERMOST.sections.iter().copied().flatten().filter_map(|row| Some((row.3.name(), row.1?)))
}

impl Attempt {
    /// The strategy that chooses this technique. An external prover has none.
    pub fn strategy(&self) -> Option<Strategy> {
        chosen().find(|(name, _)| *name == self.technique).map(|(_, strategy)| strategy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::technique::Stop;

    #[test]
    fn no_two_strategies_have_a_technique_of_the_same_name() {
        for (technique, strategy) in chosen() {
            let attempt = Attempt { technique, stop: Stop::Time };
            assert_eq!(attempt.strategy(), Some(strategy), "{}", attempt.technique);
        }
    }
}
