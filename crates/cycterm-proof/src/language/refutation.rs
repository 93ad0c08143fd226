//! Proofs of non-termination.

use cycterm_core::{Mode, Problem, Rule, Transformation};
use serde::{Deserialize, Serialize};

use super::table::proof_rules;
use super::termination::check_steps;
use super::{Claim, Step};
use crate::goal::require_mode;
use crate::meter::require;
use crate::steps::transform;
use crate::witness::{CycleAutomaton, Derivation, Head, Morphism, Pattern, Pivot, Rules, Transport, loops};
use crate::{Meter, Rejection};

/// A proof of non-termination.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Refutation {
    /// The way from the problem to the one that the witness is about.
    pub reductions: Vec<Reduction>,
    /// String derivations. Each serves those after it, and the witness, as a further rule.
    pub lemmas: Vec<Derivation>,
    /// The reason why some derivation has infinitely many strict steps.
    pub witness: Witness,
}

impl Refutation {
    /// A refutation with no reduction.
    pub fn new(lemmas: Vec<Derivation>, witness: Witness) -> Refutation {
        Refutation { reductions: Vec::new(), lemmas, witness }
    }

    /// The refutation of the problem that `reduction` turns into the one that this refutes.
    pub fn after(mut self, reduction: Reduction) -> Refutation {
        self.reductions.insert(0, reduction);
        self
    }

    /// The names of the proof rules that it rests on.
    pub fn rules_used(&self) -> Vec<&'static str> {
        let mut names = vec![self.witness.name()];
        for reduction in &self.reductions {
            names.push(reduction.name());
            match reduction {
                Reduction::Transform(transformation) => names.push(transform::name(*transformation)),
                Reduction::WeakRulesTerminate(steps) => names.extend(steps.iter().flat_map(Step::rules_used)),
                _ => {}
            }
        }
        names
    }
}

proof_rules! {
    /// A finite description of a derivation with infinitely many strict steps.
    enum Witness: fn confirm(rules: &Rules, meter) -> () {
        /// A string derivation `u →⁺ x u y`.
        StringLoop(derivation: Derivation) as "string-loop" => loops::check_string_loop(derivation, rules, meter)?,
        /// A cycle derivation `[u] →⁺ [u]`.
        CycleLoop(derivation: Derivation) as "cycle-loop" => loops::check_cycle_loop(derivation, on_cycles(rules)?, meter)?,
        /// A head that runs round the cycle.
        Head(head: Head) as "head" => head.check(on_cycles(rules)?, meter)?,
        /// Heads that run round a cycle of blocks.
        Transport(transport: Transport) as "transport" => transport.check(on_cycles(rules)?, meter)?,
        /// A cycle derivation `[w] →⁺ [φ(w)]` that φ maps to the next.
        Morphism(morphism: Morphism) as "morphism" => morphism.check(on_cycles(rules)?, meter)?,
        /// A regular set of cycles, each of which rewrites to another.
        Automaton(automaton: CycleAutomaton) as "automaton" => automaton.check(on_cycles(rules)?, meter)?,
        /// A string loop in which pivots cross a product of blocks that is too long to write down.
        Pivot(pivot: Pivot) as "pivot" => pivot.check(rules, meter)?,
        /// Words `u xⁿ v`, each of which rewrites to a word that contains another.
        Pattern(pattern: Pattern) as "pattern" => pattern.check(rules, meter)?,
        /// The word of an external prover. The checker cannot confirm this.
        External(_claim: Claim) as "external" => (),
    }
}

impl Witness {
    pub(super) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        self.confirm(rules, meter)
    }
}

fn on_cycles<'a, 'p>(rules: &'a Rules<'p>) -> Result<&'a Rules<'p>, Rejection> {
    require_mode(rules.problem(), Mode::Cycle, "this kind of witness").map(|()| rules)
}

proof_rules! {
    /// A change of problem such that non-termination of the new one implies that of the old one.
    enum Reduction: fn reduced(problem: &Problem, meter) -> Problem {
        /// Keeps the rules with these indices, in ascending order. Their derivations are the old ones.
        Restrict(kept: Vec<usize>) as "restrict" => restricted(problem, kept)?,
        /// Reverses all sides.
        Mirror as "mirror" => problem.mirrored(),
        /// Changes the mode by a transformation, each of which is complete.
        Transform(how: Transformation) as "transform" => transform::transformed(*how, problem, meter)?,
        /// Makes all rules strict, given a proof that the weak rules alone terminate. Every infinite
        /// derivation then has infinitely many steps with the strict ones.
        WeakRulesTerminate(steps: Vec<Step>) as "weak-rules-terminate" => without_weak_loops(problem, steps, meter)?,
    }
}

impl Reduction {
    /// The new problem.
    pub fn apply(&self, problem: &Problem, meter: &mut Meter) -> Result<Problem, Rejection> {
        meter.copy(problem, 1)?;
        self.reduced(problem, meter)
    }
}

fn restricted(problem: &Problem, kept: &[usize]) -> Result<Problem, Rejection> {
    require!(kept.is_sorted_by(|a, b| a < b), "the kept rules are not in ascending order");
    require!(kept.iter().all(|&i| i < problem.rules.len()), "a kept rule does not exist");
    Ok(problem.with_rules(kept.iter().map(|&i| problem.rules[i].clone()).collect()))
}

fn without_weak_loops(problem: &Problem, steps: &[Step], meter: &mut Meter) -> Result<Problem, Rejection> {
    require!(!steps.iter().any(|step| matches!(step, Step::External(_))), "the proof for the weak rules is unchecked");
    check_steps(&problem.weak_rules_alone(), steps, meter)?;
    Ok(problem.with_rules(problem.rules.iter().map(|rule| Rule { strict: true, ..rule.clone() }).collect()))
}
