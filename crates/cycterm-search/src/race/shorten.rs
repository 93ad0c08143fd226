//! Makes a proof shorter where that is cheap. Each change is kept only if the checker accepts it.

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::{Proof, Reduction, Refutation, Step, Witness};
use cycterm_proof::steps::matrices::{Domain, Interpretation};
use cycterm_proof::steps::tile_weights::TileWeights;
use cycterm_proof::witness::Derivation;
use cycterm_proof::{Answer, Goal, Meter, Verified};

use crate::no::{Stepper, short_loop};
use crate::options::{Options, Strategy};
use crate::technique::{Budget, STEP_WORK, Stop};

/// A step with more numbers than this is not read number by number anyway.
const FEW_NUMBERS: usize = 150;
/// How many words the search for a shorter loop looks at.
const WORDS: usize = 500;
/// On larger problems each try takes as long as finding the proof did.
const SMALL_PROBLEM: usize = 300;
/// The lengths of the runs of steps that a proof is tried without, in this order.
const RUNS: [usize; 3] = [2, 1, 3];
/// Matrix entries and weights below these are tried in place of larger ones.
const SMALL_ENTRY: u64 = 4;
const SMALL_WEIGHT: u8 = 3;

/// Replaces a proof by the best that is found before the budget ends.
pub fn shorten(best: &mut Verified, budget: &Budget) {
    // The checker takes an external prover's word for any goal, so it would not notice if that
    // word were moved to a problem that the prover never saw.
    if best.external_prover().is_some() || (best.answer() == Answer::Yes && best.problem().size() > SMALL_PROBLEM) {
        return;
    }
    if let Some(simpler) = as_short_loop(best, &budget.search().options) {
        *best = simpler;
    }
    // Running out of time just ends the polishing.
    let _ = match best.full_proof().clone() {
        Proof::Termination(_) => drop_steps(best, budget).and_then(|()| shrink_numbers(best, budget)),
        Proof::NonTermination(refutation) => shorten_refutation(best, refutation, budget),
        _ => Ok(()),
    };
}

/// A short loop or head in place of a refutation that takes more explaining. The search is bounded
/// by size and not by time, so that the proof does not depend on which technique was quickest.
fn as_short_loop(best: &Verified, options: &Options) -> Option<Verified> {
    let Proof::NonTermination(Refutation { witness, reductions, .. }) = best.full_proof() else { return None };
    let is_simple = matches!(witness, Witness::StringLoop(_) | Witness::CycleLoop(_) | Witness::Head(_))
        && reductions.iter().all(|reduction| matches!(reduction, Reduction::Restrict(_)));
    let is_wanted = options.strategies.is_empty() || options.strategies.contains(&Strategy::Loop);
    if is_simple || !is_wanted || best.problem().size() > SMALL_PROBLEM {
        return None;
    }
    let proof = Proof::NonTermination(short_loop(best.problem(), &Budget::root(&Options::default())).ok()?);
    let is_allowed = options.vocabulary.has_all(&proof.rules_used());
    Verified::new(best.problem(), proof, &mut Meter::default()).ok().filter(|_| is_allowed)
}

/// Replaces `best` if the checker accepts `proof`, and tells whether it did.
fn offer(best: &mut Verified, proof: Proof, budget: &Budget) -> Result<bool, Stop> {
    budget.check()?;
    let checked = budget.metered(Meter::LIMIT, |meter| Verified::new(best.problem(), proof, meter));
    Ok(checked.map(|verified| *best = verified).is_ok())
}

fn steps_of(verified: &Verified) -> Vec<Step> {
    match verified.full_proof() {
        Proof::Termination(steps) => steps.clone(),
        _ => Vec::new(),
    }
}

/// Tries the proof without each run of up to three steps, such as one between two mirrorings.
fn drop_steps(best: &mut Verified, budget: &Budget) -> Result<(), Stop> {
    for length in RUNS {
        let mut steps = steps_of(best);
        let mut at = 0;
        while at + length <= steps.len() && length < steps.len() {
            let shorter = [&steps[..at], &steps[at + length..]].concat();
            if offer(best, Proof::Termination(shorter.clone()), budget)? {
                steps = shorter;
            } else {
                at += 1;
            }
        }
    }
    Ok(())
}

fn shrink_numbers(best: &mut Verified, budget: &Budget) -> Result<(), Stop> {
    let mut steps = steps_of(best);
    for index in 0..steps.len() {
        let (goal, original) = (&best.stages()[index].goal, &steps[index]);
        // One number can often shrink only after another has.
        let smaller = shrunk(&shrunk(original, goal, budget)?, goal, budget)?;
        if smaller != *original {
            steps[index] = smaller;
            offer(best, Proof::Termination(steps.clone()), budget)?;
        }
    }
    Ok(())
}

/// The step with each of its numbers made as simple as it can be while the step leaves the same.
fn shrunk(step: &Step, goal: &Goal, budget: &Budget) -> Result<Step, Stop> {
    let mut step = step.clone();
    let places = match &step {
        Step::Matrices(interpretation) => interpretation.matrices.len() * interpretation.dimension.pow(2),
        Step::TileWeights(weights) => weights.weights.len(),
        _ => 0,
    };
    if !(1..=FEW_NUMBERS).contains(&places) {
        return Ok(step);
    }
    let leaves = |step: &Step| budget.metered(STEP_WORK, |meter| step.apply(goal, meter));
    let wanted = leaves(&step)?;
    for place in (0..places).rev() {
        budget.check()?;
        let candidates = match &step {
            Step::Matrices(interpretation) => simpler_entries(interpretation, place),
            Step::TileWeights(weights) => simpler_weights(weights, place),
            _ => Vec::new(),
        };
        step =
            candidates.into_iter().find(|candidate| leaves(candidate).is_ok_and(|left| left == wanted)).unwrap_or(step);
    }
    Ok(step)
}

fn simpler_entries(interpretation: &Interpretation, place: usize) -> Vec<Step> {
    let d = interpretation.dimension;
    let (letter, row, column) = (place / (d * d), place / d % d, place % d);
    let Some(current) = interpretation.matrices[letter].1[row][column] else { return Vec::new() };
    let infinite = (interpretation.domain != Domain::Natural).then_some(None);
    let with = |entry| {
        let mut changed = interpretation.clone();
        changed.matrices[letter].1[row][column] = entry;
        Step::Matrices(changed)
    };
    infinite.into_iter().chain((0..current.min(SMALL_ENTRY)).map(Some)).map(with).collect()
}

fn simpler_weights(weights: &TileWeights, place: usize) -> Vec<Step> {
    let with = |weight: u8| {
        let mut changed = weights.clone();
        if weight == 0 {
            changed.weights.remove(place);
        } else {
            changed.weights[place].1.0 = weight.into();
        }
        Step::TileWeights(changed)
    };
    (0..SMALL_WEIGHT).filter(|&weight| weights.weights[place].1.0 > weight.into()).map(with).collect()
}

fn shorten_refutation(best: &mut Verified, mut refutation: Refutation, budget: &Budget) -> Result<(), Stop> {
    // A witness can name the rules of the whole problem directly.
    if let [Reduction::Restrict(kept)] = &refutation.reductions[..] {
        let (kept, all) = (kept.clone(), best.problem().rules.len());
        let renumber = |rule: &mut usize| *rule = kept.get(*rule).copied().unwrap_or_else(|| *rule - kept.len() + all);
        rule_numbers(&mut refutation).into_iter().for_each(renumber);
        refutation.reductions.clear();
        offer(best, Proof::NonTermination(refutation.clone()), budget)?;
    }
    if let (Witness::CycleLoop(derivation), []) = (&refutation.witness, &refutation.reductions[..])
        && let Some(shorter) = shorter_loop(best.problem(), derivation, budget)?
    {
        refutation.witness = Witness::CycleLoop(shorter);
        offer(best, Proof::NonTermination(refutation.clone()), budget)?;
    }
    if let Witness::Automaton(mut automaton) = refutation.witness.clone() {
        for index in (0..automaton.edges.len()).rev() {
            let edge = automaton.edges.remove(index);
            refutation.witness = Witness::Automaton(automaton.clone());
            if !offer(best, Proof::NonTermination(refutation.clone()), budget)? {
                automaton.edges.insert(index, edge);
            }
        }
    }
    Ok(())
}

/// A loop of the same cycle with fewer steps, found breadth first.
fn shorter_loop(problem: &Problem, derivation: &Derivation, budget: &Budget) -> Result<Option<Derivation>, Stop> {
    if derivation.steps.len() < 2 {
        return Ok(None);
    }
    let found = Stepper::new(problem, Mode::Cycle, budget)?.connect(
        &derivation.start,
        &derivation.start,
        true,
        WORDS,
        budget,
    )?;
    Ok(found.filter(|found| found.steps.len() < derivation.steps.len()))
}

/// Every place where a refutation names a rule or a lemma.
fn rule_numbers(refutation: &mut Refutation) -> Vec<&mut usize> {
    let (mut numbers, mut derivations): (Vec<&mut usize>, Vec<_>) =
        (Vec::new(), refutation.lemmas.iter_mut().collect());
    match &mut refutation.witness {
        Witness::StringLoop(derivation) | Witness::CycleLoop(derivation) => derivations.push(derivation),
        Witness::Head(head) => derivations.push(&mut head.derivation),
        Witness::Transport(transport) => derivations.extend(&mut transport.crossings),
        Witness::Morphism(morphism) => {
            derivations.push(&mut morphism.derivation);
            for (rule, simulation) in &mut morphism.simulations {
                numbers.push(rule);
                derivations.push(simulation);
            }
        }
        Witness::Pivot(pivot) => derivations.extend(&mut pivot.crossings),
        Witness::Pattern(pattern) => derivations.extend(pattern.moves.iter_mut().map(|(_, derivation)| derivation)),
        Witness::Automaton(automaton) => numbers.extend(&mut automaton.rules),
        // The checker then rejects the renumbered proof, and it keeps its restriction.
        _ => {}
    }
    numbers.extend(derivations.into_iter().flat_map(|derivation| &mut derivation.steps).map(|step| &mut step.rule));
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Outcome, prove};

    fn shortened(rules: &str, proof: &str) -> String {
        let mut verified =
            Verified::new(&rules.parse().unwrap(), serde_json::from_str(proof).unwrap(), &mut Meter::default())
                .unwrap();
        shorten(&mut verified, &Budget::root(&Options::default()));
        serde_json::to_string(verified.full_proof()).unwrap()
    }

    fn letter_weights(weights: &str) -> String {
        format!(r#"{{"tile-weights":{{"tiling":{{"width":1,"scope":"all"}},"weights":[{weights}]}}}}"#)
    }

    #[test]
    fn needless_steps_and_large_numbers_go() {
        let (first, second) = (letter_weights(r#"[[2],"1"]"#), letter_weights(r#"[[0],"90"],[[1],"40"],[[2],"30"]"#));
        let long = format!(r#"{{"termination":["mirror","mirror",{first},{second}]}}"#);
        let short = format!(r#"{{"termination":[{}]}}"#, letter_weights(r#"[[0],"1"],[[1],"1"],[[2],"1"]"#));
        assert_eq!(shortened("aa -> a, bc -> c, cc -> b", &long), short);

        let tropical = |entry| {
            format!(
                r#"{{"termination":[{{"matrices":{{"domain":"tropical","measure":"trace","dimension":2,"matrices":[[0,{entry}]]}}}}]}}"#
            )
        };
        assert_eq!(shortened("aa -> a", &tropical("[[9,9],[9,9]]")), tropical("[[1,null],[null,null]]"));
    }

    #[test]
    fn a_plain_loop_replaces_block_transport() {
        let rules = "aa -> bc, bb -> ac, cc -> ab";
        let options = Options { strategies: vec![Strategy::Transport], ..Options::default() };
        let Outcome::Settled(by_transport) = prove(&rules.parse().unwrap(), &options).outcome else { panic!("MAYBE") };
        let proof = serde_json::to_string(by_transport.full_proof()).unwrap();
        assert!(proof.contains("transport") && shortened(rules, &proof).contains("cycle-loop"));
    }

    #[test]
    fn loops_lose_their_detours_and_restrictions() {
        let looping = |reductions, steps| {
            format!(
                r#"{{"non-termination":{{"reductions":[{reductions}],"lemmas":[],"witness":{{"cycle-loop":{{"start":[1,2],"steps":[{steps}]}}}}}}}}"#
            )
        };
        let long = looping(r#"{"restrict":[1]}"#, r#"{"rule":0,"at":0},{"rule":0,"at":1}"#);
        assert_eq!(shortened("cc -> c, ab -> ba", &long), looping("", r#"{"rule":1,"at":0}"#));
    }
}
