//! The steps of termination proofs.

use cycterm_core::Transformation;

use super::Claim;
use super::table::proof_rules;
use crate::steps::generalisation::{self, Cut};
use crate::steps::labelling::Model;
use crate::steps::match_bounds::MatchAutomaton;
use crate::steps::matrices::Interpretation;
use crate::steps::order::Order;
use crate::steps::path_order::Precedence;
use crate::steps::signed_matrices::SignedMatrices;
use crate::steps::tile_weights::TileWeights;
use crate::steps::{
    circulation, created_pairs, dependency_graph, dependency_pairs, idle_rules, inversion, padding, tiling, transform,
};
use crate::tiles::{Scope, Tiling};
use crate::{Goal, Meter, Rejection};

proof_rules! {
    /// A step of a termination proof: the goal holds if all its subgoals do.
    enum Step: fn leaves(goal: &Goal, meter) -> Vec<Goal> {
        /// Removes rules by a matrix interpretation.
        Matrices(matrices: Interpretation) as "matrices" => vec![goal.without(&matrices.decreasing(&goal.problem, meter)?)?],
        /// Removes rules by weights of factors.
        TileWeights(weights: TileWeights) as "tile-weights" => vec![goal.without(&weights.decreasing(goal, meter)?)?],
        /// Removes rules by an automaton with heights.
        MatchBounds(automaton: MatchAutomaton) as "match-bounds" => vec![goal.without(&automaton.decreasing(goal, meter)?)?],
        /// Removes rules by a recursive path order.
        PathOrder(order: Precedence) as "path-order" => vec![goal.without(&order.decreasing(&goal.problem, meter)?)?],
        /// Replaces each rule by its instances over tiles.
        Tiling(choice: Tiling) as "tiling" => vec![goal.about(tiling::tiled(goal, *choice, meter)?)],
        /// Labels the letters with their values in a finite model.
        Labelling(model: Model) as "labelling" => vec![goal.about(model.labelled(&goal.problem, meter)?)],
        /// Reverses all sides. Reversing every word turns derivations into derivations.
        Mirror as "mirror" => vec![goal.about(goal.problem.mirrored())],
        /// Splits a cycle goal into the string goal and the goal about circulating derivations.
        Circulation as "circulation" => circulation::cases(goal)?,
        /// Replaces a plain string goal by its dependency pairs, relative to its rules.
        DependencyPairs as "dependency-pairs" => vec![dependency_pairs::pairs(goal, meter)?.into()],
        /// Splits a string goal along the components of its dependency graph.
        DependencyGraph as "dependency-graph" => dependency_graph::components(&goal.problem, meter)?.into_iter().map(Goal::from).collect(),
        /// Changes the mode by a transformation, each of which is sound.
        Transform(how: Transformation) as "transform" => vec![transform::transformed(*how, &goal.problem, meter)?.into()],
        /// Removes rules by arctic matrices with entries below zero.
        SignedMatrices(matrices: SignedMatrices) as "signed-matrices" => vec![goal.without(&matrices.decreasing(&goal.problem, meter)?)?],
        /// Drops common ends of rules, and makes weak rules strict.
        Generalisation(cuts: Vec<Cut>) as "generalisation" => vec![generalisation::generalised(&goal.problem, cuts)?.into()],
        /// Swaps the sides of rules that keep the length.
        Inversion as "inversion" => vec![inversion::inverted(&goal.problem)?.into()],
        /// Replaces the rules with these indices by their instances before each letter.
        Padding(chosen: Vec<usize>) as "padding" => vec![goal.about(padding::padded(&goal.problem, chosen, meter)?)],
        /// Removes rules by an automaton whose greatest height is a ceiling.
        CappedMatchBounds(automaton: MatchAutomaton) as "capped-match-bounds" => vec![goal.without(&automaton.decreasing_below_top(goal, meter)?)?],
        /// Drops the weak rules whose sides are equal.
        IdleRules as "idle-rules" => vec![idle_rules::without_idle(&goal.problem)?.into()],
        /// Removes the rules that do not fit between the pairs of neighbours that steps create.
        CreatedPairs as "created-pairs" => vec![goal.without(&created_pairs::unfit(goal, meter)?)?],
        /// Removes rules by a shortlex, weighted or wreath product order.
        Order(order: Order) as "order" => vec![goal.without(&order.decreasing(&goal.problem, meter)?)?],
        /// Takes the goal on the word of an external prover. The checker cannot confirm this.
        External(_claim: Claim) as "external" => Vec::new(),
    }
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
        self.leaves(goal, meter)
    }

    /// The names of the proof rules that it rests on: its own, and that of a theorem about which
    /// words need to be considered, such as `forward-closures`, or of its transformation.
    pub fn rules_used(&self) -> Vec<&'static str> {
        let further = match self {
            Step::TileWeights(TileWeights { tiling, .. }) | Step::Tiling(tiling) => tiling.scope.rule(),
            Step::MatchBounds(automaton) | Step::CappedMatchBounds(automaton) if automaton.accepting.is_some() => {
                Scope::ForwardClosures.rule()
            }
            Step::Transform(transformation) => Some(transform::name(*transformation)),
            _ => None,
        };
        [self.name()].into_iter().chain(further).collect()
    }
}
