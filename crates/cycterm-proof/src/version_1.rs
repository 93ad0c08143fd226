//! The closed types of certificate format 1, and their bridge to the [`language`].
//!
//! Programs match on these enums without a wildcard, so no variant can be added. Each converts to
//! its open twin without loss. In the other direction, what format 1 cannot say becomes an
//! `External` claim: checking such a proof gives an answer that is marked as unchecked.

use cycterm_core::{Problem, Transformation};
use serde::{Deserialize, Serialize};

use crate::language::{self, Claim};
use crate::steps::labelling::Model;
use crate::steps::match_bounds::MatchAutomaton;
use crate::steps::matrices::Interpretation;
use crate::steps::path_order::Precedence;
use crate::steps::tile_weights::TileWeights;
use crate::tiles::Tiling;
use crate::witness::{CycleAutomaton, Derivation, Head, Morphism, Transport};
use crate::{Answer, Goal, Meter, Rejection};

/// The names of the proof rules that certificate format 1 has.
#[rustfmt::skip]
pub const VERSION_1_RULES: &[&str] = &[
    "matrices", "tile-weights", "match-bounds", "path-order", "tiling", "labelling", "mirror", "circulation",
    "dependency-pairs", "dependency-graph", "transform", "external",
    "recurrent", "forward-closures", "overlap-closures", "split", "shift", "rotate", "phi",
    "restrict", "weak-rules-terminate", "string-loop", "cycle-loop", "head", "transport", "morphism", "automaton",
];

/// A proof of either answer, with the rules of format 1. [`language::Proof`] has all rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Proof {
    /// Each step replaces the first open goal by its subgoals, until none is left.
    Termination(Vec<Step>),
    /// An infinite derivation.
    NonTermination(Refutation),
}

impl Proof {
    /// The answer that the proof claims.
    pub fn answer(&self) -> Answer {
        match self {
            Proof::Termination(_) => Answer::Yes,
            Proof::NonTermination(_) => Answer::No,
        }
    }
}

/// A step of a termination proof: the goal holds if all its subgoals do. [`language::Step`] has more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Step {
    /// Removes rules by a matrix interpretation.
    Matrices(Interpretation),
    /// Removes rules by weights of factors.
    TileWeights(TileWeights),
    /// Removes rules by an automaton with heights.
    MatchBounds(MatchAutomaton),
    /// Removes rules by a recursive path order.
    PathOrder(Precedence),
    /// Replaces each rule by its instances over tiles.
    Tiling(Tiling),
    /// Labels the letters with their values in a finite model.
    Labelling(Model),
    /// Reverses all sides. Reversing every word turns derivations into derivations.
    Mirror,
    /// Splits a cycle goal into the string goal and the goal about circulating derivations.
    Circulation,
    /// Replaces a plain string goal by its dependency pairs, relative to its rules.
    DependencyPairs,
    /// Splits a string goal along the components of its dependency graph.
    DependencyGraph,
    /// Changes the mode by a transformation, each of which is sound.
    Transform(Transformation),
    /// Takes the goal on the word of an external prover. The checker cannot confirm this.
    External {
        /// The command that answered YES.
        command: String,
    },
}

/// A proof of non-termination.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Refutation {
    /// The way from the problem to the one that the witness is about.
    pub reductions: Vec<Reduction>,
    /// String derivations. Each serves those after it, and the witness, as a further rule.
    pub lemmas: Vec<Derivation>,
    /// The reason why some derivation has infinitely many strict steps.
    pub witness: Witness,
}

/// A change of problem such that non-termination of the new one implies that of the old one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reduction {
    /// Keeps the rules with these indices, in ascending order. Their derivations are the old ones.
    Restrict(Vec<usize>),
    /// Reverses all sides.
    Mirror,
    /// Changes the mode by a transformation, each of which is complete.
    Transform(Transformation),
    /// Makes all rules strict, given a proof that the weak rules alone terminate. Every infinite
    /// derivation then has infinitely many steps with the strict ones.
    WeakRulesTerminate(Vec<Step>),
}

/// A finite description of a derivation with infinitely many strict steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Witness {
    /// A string derivation `u →⁺ x u y`.
    StringLoop(Derivation),
    /// A cycle derivation `[u] →⁺ [u]`.
    CycleLoop(Derivation),
    /// A head that runs round the cycle.
    Head(Head),
    /// Heads that run round a cycle of blocks.
    Transport(Transport),
    /// A cycle derivation `[w] →⁺ [φ(w)]` that φ maps to the next.
    Morphism(Morphism),
    /// A regular set of cycles, each of which rewrites to another.
    Automaton(CycleAutomaton),
    /// The word of an external prover. The checker cannot confirm this.
    External {
        /// The command that answered NO.
        command: String,
    },
}

impl Step {
    /// The subgoals that the step leaves of `goal`. Those without a strict rule hold trivially
    /// and are left out.
    pub fn apply(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<Goal>, Rejection> {
        language::Step::from(self.clone()).apply(goal, meter)
    }
}

impl Reduction {
    /// The new problem.
    pub fn apply(&self, problem: &Problem, meter: &mut Meter) -> Result<Problem, Rejection> {
        language::Reduction::from(self.clone()).apply(problem, meter)
    }
}

/// Writes both conversions of an enum. The variants in brackets are alike on both sides; the
/// others are spelt out, as a match arm to the open type and one back.
macro_rules! bridge {
    ($kind:ident [$($variant:ident $(($data:ident))?),*] $old:pat => $widened:expr, $new:pat => $narrowed:expr) => {
        impl From<$kind> for language::$kind {
            fn from(closed: $kind) -> Self {
                match closed {
                    $($kind::$variant $(($data))? => Self::$variant $(($data))?,)*
                    $old => $widened,
                }
            }
        }

        impl $kind {
            #[allow(unreachable_patterns)]
            fn narrowed(open: language::$kind) -> Option<Self> {
                Some(match open {
                    $(language::$kind::$variant $(($data))? => Self::$variant $(($data))?,)*
                    $new => $narrowed,
                    _ => return None,
                })
            }
        }
    };
}

bridge!(
    Step [Matrices(x), TileWeights(x), MatchBounds(x), PathOrder(x), Tiling(x), Labelling(x), Mirror, Circulation,
        DependencyPairs, DependencyGraph, Transform(x)]
    Step::External { command } => Self::External(Claim { command }),
    language::Step::External(Claim { command }) => Self::External { command }
);
bridge!(
    Witness [StringLoop(x), CycleLoop(x), Head(x), Transport(x), Morphism(x), Automaton(x)]
    Witness::External { command } => Self::External(Claim { command }),
    language::Witness::External(Claim { command }) => Self::External { command }
);
bridge!(
    Reduction [Restrict(x), Mirror, Transform(x)]
    Reduction::WeakRulesTerminate(steps) => Self::WeakRulesTerminate(widened(steps)),
    language::Reduction::WeakRulesTerminate(steps) => Self::WeakRulesTerminate(narrowed(steps)?)
);

fn widened<Closed, Open: From<Closed>>(items: Vec<Closed>) -> Vec<Open> {
    items.into_iter().map(Open::from).collect()
}

fn narrowed(steps: Vec<language::Step>) -> Option<Vec<Step>> {
    steps.into_iter().map(Step::narrowed).collect()
}

impl From<Proof> for language::Proof {
    fn from(proof: Proof) -> Self {
        match proof {
            Proof::Termination(steps) => Self::Termination(widened(steps)),
            Proof::NonTermination(Refutation { reductions, lemmas, witness }) => {
                Self::NonTermination(language::Refutation {
                    reductions: widened(reductions),
                    lemmas,
                    witness: witness.into(),
                })
            }
        }
    }
}

impl Proof {
    /// The same proof, or a claim of its answer if it has a rule that format 1 lacks.
    pub(crate) fn nearest_to(proof: language::Proof) -> Proof {
        let command = "cycterm, by proof rules that format 1 lacks".to_owned();
        match proof {
            language::Proof::Termination(steps) => {
                Proof::Termination(narrowed(steps).unwrap_or_else(|| vec![Step::External { command }]))
            }
            language::Proof::NonTermination(language::Refutation { reductions, lemmas, witness }) => {
                let reductions = reductions.into_iter().map(Reduction::narrowed).collect::<Option<_>>();
                Proof::NonTermination(match reductions.zip(Witness::narrowed(witness)) {
                    Some((reductions, witness)) => Refutation { reductions, lemmas, witness },
                    None => Refutation {
                        reductions: Vec::new(),
                        lemmas: Vec::new(),
                        witness: Witness::External { command },
                    },
                })
            }
        }
    }
}
