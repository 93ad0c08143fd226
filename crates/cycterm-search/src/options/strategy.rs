//! The names by which users choose techniques.

use std::fmt;
use std::str::FromStr;

use cycterm_core::Mode;

/// A family of techniques.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Tile weights, and removal of single tiled rules.
    Tiling,
    /// Matrix interpretations over all three semirings.
    Matrix,
    /// Natural matrix interpretations.
    Natural,
    /// Tropical matrix interpretations.
    Tropical,
    /// Arctic matrix interpretations.
    Arctic,
    /// Match bounds.
    MatchBounds,
    /// The recursive path order.
    PathOrder,
    /// Labelling by a finite model, then tile weights.
    Labelling,
    /// String termination and circulating derivations apart, each by all techniques.
    Circulation,
    /// Dependency pairs, then all techniques.
    DependencyPairs,
    /// Cycle loops, string loops and travelling heads.
    Loop,
    /// Block transport on cycles, and pivots on strings.
    Transport,
    /// Morphisms that map a derivation to its continuation.
    Morphism,
    /// Regular sets of cycles.
    Automata,
    /// The string prover on split(R).
    Split,
    /// The string prover on shift(R).
    Shift,
    /// The string prover on rotate(R).
    Rotate,
    /// Words with a power that grows for ever.
    Patterns,
    /// Dropping common ends, making weak rules strict, inversion and padding, then other techniques.
    Rewording,
    /// Shortlex, weighted and wreath product orders, and the recursive path order.
    Order,
}

const NAMES: [(Strategy, &str); 20] = [
    (Strategy::Tiling, "tiling"),
    (Strategy::Matrix, "matrix"),
    (Strategy::Natural, "natural"),
    (Strategy::Tropical, "tropical"),
    (Strategy::Arctic, "arctic"),
    (Strategy::MatchBounds, "match-bounds"),
    (Strategy::PathOrder, "path-order"),
    (Strategy::Labelling, "labelling"),
    (Strategy::Circulation, "circulation"),
    (Strategy::DependencyPairs, "dependency-pairs"),
    (Strategy::Loop, "loop"),
    (Strategy::Transport, "transport"),
    (Strategy::Morphism, "morphism"),
    (Strategy::Automata, "automata"),
    (Strategy::Split, "split"),
    (Strategy::Shift, "shift"),
    (Strategy::Rotate, "rotate"),
    (Strategy::Patterns, "patterns"),
    (Strategy::Rewording, "rewording"),
    (Strategy::Order, "order"),
];

impl Strategy {
    /// Every strategy.
    pub fn all() -> impl Iterator<Item = Strategy> {
        NAMES.into_iter().map(|(strategy, _)| strategy)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether it can be used on problems of this mode.
    pub fn applies_to(self, mode: Mode) -> bool {
        use Strategy::*;
        match self {
            Tiling | Matrix | Natural | Tropical | Arctic | MatchBounds | Labelling | Loop | Transport | Patterns
            | Rewording => true,
            PathOrder | Order | DependencyPairs => mode == Mode::String,
            Circulation | Morphism | Automata | Split | Shift | Rotate => mode == Mode::Cycle,
        }
    }

    /// Whether choosing `self` chooses `other`.
    pub(crate) fn includes(self, other: Strategy) -> bool {
        self == other
            || (self, other) == (Strategy::Order, Strategy::PathOrder)
            || (self == Strategy::Matrix && matches!(other, Strategy::Natural | Strategy::Tropical | Strategy::Arctic))
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Strategy {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Strategy::all().find(|strategy| strategy.name() == name.trim());
        known.ok_or_else(|| format!("the strategies are {}", NAMES.map(|(_, name)| name).join(", ")))
    }
}
