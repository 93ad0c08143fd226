//! The shape of a proof.

use std::fmt;

use cycterm_core::{Problem, Rule, Transformation};
use serde::{Deserialize, Serialize};

use crate::checker::check_termination;
use crate::goal::require_mode;
use crate::meter::require;
use crate::steps::labelling::Model;
use crate::steps::match_bounds::MatchAutomaton;
use crate::steps::matrices::Interpretation;
use crate::steps::path_order::Precedence;
use crate::steps::tile_weights::TileWeights;
use crate::steps::{circulation, dependency_graph, dependency_pairs, tiling};
use crate::tiles::Tiling;
use crate::witness::{Derivation, Witness};
use crate::{Goal, Meter, Rejection};

/// Whether a problem terminates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Every derivation has only finitely many strict steps.
    Yes,
    /// Some derivation has infinitely many.
    No,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Answer::Yes { "YES" } else { "NO" })
    }
}

/// A proof of either answer.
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

/// A step of a termination proof: the goal holds if all its subgoals do.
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

impl Step {
    /// The subgoals that the step leaves of `goal`. Those without a strict rule hold trivially
    /// and are left out.
    pub fn apply(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<Goal>, Rejection> {
        let mut subgoals = self.subgoals(goal, meter)?;
        subgoals.retain(|subgoal| subgoal.problem.has_strict_rule());
        Ok(subgoals)
    }

    pub(crate) fn subgoals(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<Goal>, Rejection> {
        meter.copy(&goal.problem, 1)?;
        Ok(match self {
            Step::Matrices(interpretation) => vec![goal.without(&interpretation.decreasing(&goal.problem, meter)?)?],
            Step::TileWeights(weights) => vec![goal.without(&weights.decreasing(goal, meter)?)?],
            Step::MatchBounds(automaton) => vec![goal.without(&automaton.decreasing(goal, meter)?)?],
            Step::PathOrder(precedence) => vec![goal.without(&precedence.decreasing(&goal.problem, meter)?)?],
            Step::Tiling(choice) => vec![goal.about(tiling::tiled(goal, *choice, meter)?)],
            Step::Labelling(model) => vec![goal.about(model.labelled(&goal.problem, meter)?)],
            Step::Mirror => vec![goal.about(goal.problem.mirrored())],
            Step::Circulation => circulation::cases(goal)?,
            Step::DependencyPairs => vec![dependency_pairs::pairs(goal, meter)?.into()],
            Step::DependencyGraph => {
                dependency_graph::components(&goal.problem, meter)?.into_iter().map(Goal::from).collect()
            }
            Step::Transform(transformation) => vec![transform(*transformation, &goal.problem, meter)?.into()],
            Step::External { .. } => Vec::new(),
        })
    }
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

impl Reduction {
    /// The new problem.
    pub fn apply(&self, problem: &Problem, meter: &mut Meter) -> Result<Problem, Rejection> {
        meter.copy(problem, 1)?;
        match self {
            Reduction::Restrict(kept) => {
                require!(kept.is_sorted_by(|a, b| a < b), "the kept rules are not in ascending order");
                require!(kept.iter().all(|&i| i < problem.rules.len()), "a kept rule does not exist");
                Ok(problem.with_rules(kept.iter().map(|&i| problem.rules[i].clone()).collect()))
            }
            Reduction::Mirror => Ok(problem.mirrored()),
            Reduction::Transform(transformation) => transform(*transformation, problem, meter),
            Reduction::WeakRulesTerminate(steps) => {
                require!(
                    !steps.iter().any(|step| matches!(step, Step::External { .. })),
                    "the proof for the weak rules is unchecked"
                );
                check_termination(&problem.weak_rules_alone(), steps, meter)?;
                Ok(problem.with_rules(problem.rules.iter().map(|rule| Rule { strict: true, ..rule.clone() }).collect()))
            }
        }
    }
}

fn transform(transformation: Transformation, problem: &Problem, meter: &mut Meter) -> Result<Problem, Rejection> {
    require_mode(problem, transformation.source_mode(), &transformation.to_string())?;
    meter.store(usize::try_from(transformation.size_bound(problem)).unwrap_or(usize::MAX))?;
    meter.store(problem.alphabet.names().iter().map(String::len).sum())?;
    Ok(transformation.apply(problem, false).map_err(|_| Rejection::TooMuchWork)?.problem)
}
