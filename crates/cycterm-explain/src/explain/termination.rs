//! The steps of a termination proof.

use std::collections::{BTreeSet, HashSet};

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::Step;
use cycterm_proof::steps::created_pairs::pairs;
use cycterm_proof::steps::generalisation::Cut;
use cycterm_proof::steps::labelling::Model;
use cycterm_proof::steps::match_bounds::MatchAutomaton;
use cycterm_proof::steps::tile_weights::TileWeights;
use cycterm_proof::tiles::{Scope, Tiling};
use cycterm_proof::{Goal, Meter, Stage};

use super::{UNEXPLAINED, count, interpretations, orders};
use crate::document::{AutomatonView, Block, Document, EdgeView, names};
use crate::listing::LONG;

/// Explains the steps under headings that start with `label`.
pub fn explain(steps: &[Step], stages: &[Stage], label: &str, document: &mut Document) {
    // For each open goal, the case that it is, if it is one of several.
    let mut cases: Vec<Option<String>> = vec![None];
    for (number, (step, stage)) in (1..).zip(steps.iter().zip(stages)) {
        document.heading(format!("{label} {number}: {}", title(step, &stage.goal.problem)));
        if let Some(case) = cases.pop().flatten() {
            document.say(format!("This starts {case}: {}.", claim(&stage.goal)));
        }
        explain_step(step, stage, document);
        let open: Vec<_> = (1..).zip(&stage.subgoals).filter(|(_, goal)| goal.problem.has_strict_rule()).collect();
        let case = |index: usize| {
            (stage.subgoals.len() > 1).then(|| format!("case {index} of {} {number}", label.to_lowercase()))
        };
        cases.extend(open.iter().rev().map(|(index, _)| case(*index)));
        if open.is_empty() && !matches!(step, Step::External(_)) {
            document.say(if cases.is_empty() {
                "No strict rule remains."
            } else {
                "No strict rule remains in this case."
            });
        }
    }
    if steps.is_empty() {
        document.say("There is no strict rule, so there is nothing to prove.");
    }
}

fn claim(goal: &Goal) -> String {
    let objects =
        if goal.circulating { "circulating derivations".to_owned() } else { format!("{}s", goal.problem.mode) };
    format!("{} on {objects}", count(goal.problem.rules.len(), "rule"))
}

fn title(step: &Step, problem: &Problem) -> String {
    match step {
        Step::Matrices(interpretation) => {
            format!("{:?} matrices of dimension {}", interpretation.domain, interpretation.dimension).to_lowercase()
        }
        Step::TileWeights(weights) if weights.weights.is_empty() => "rules that cannot recur".to_owned(),
        Step::TileWeights(weights) if weights.tiling.width == 1 => "weights of letters".to_owned(),
        Step::TileWeights(weights) => format!("weights of tiles of width {}", weights.tiling.width),
        Step::MatchBounds(_) => "match bounds".to_owned(),
        Step::CappedMatchBounds(_) => "match bounds with a ceiling".to_owned(),
        Step::PathOrder(_) => "path order".to_owned(),
        Step::Order(order) => orders::title(order, problem),
        Step::Tiling(tiling) => format!("tiling of width {}", tiling.width),
        Step::Labelling(model) => format!("labelling with {}", count(model.size, "value")),
        Step::SignedMatrices(own) => format!("arctic matrices of dimension {}, below zero", own.dimension),
        Step::Generalisation(_) => "more general rules".to_owned(),
        Step::Mirror => "mirroring".to_owned(),
        Step::Circulation => "strings and circulating derivations".to_owned(),
        Step::DependencyPairs => "dependency pairs".to_owned(),
        Step::DependencyGraph => "dependency graph".to_owned(),
        Step::Transform(transformation) => format!("the transformation {transformation}"),
        Step::External(_) => "external prover (unchecked)".to_owned(),
        _ => step.name().replace('-', " "),
    }
}

fn explain_step(step: &Step, stage: &Stage, document: &mut Document) {
    let problem = &stage.goal.problem;
    match step {
        Step::Matrices(interpretation) => interpretations::matrices(interpretation, problem, document),
        Step::SignedMatrices(matrices) => interpretations::signed_matrices(matrices, problem, document),
        Step::Generalisation(cuts) => generalisation(cuts, problem, document),
        Step::Inversion => document.say(
            "Every rule keeps the length, so an infinite derivation runs in a loop. Read backwards, that is a loop of the \
             rules with their sides swapped, and so it suffices to treat those.",
        ),
        Step::IdleRules => document.say("A weak rule with equal sides changes nothing, and is dropped."),
        Step::Padding(_) => document.say(
            "A derivation can always be given a letter after each redex, so a rule may be replaced by its instances before \
             each letter.",
        ),
        Step::TileWeights(weights) => tile_weights(weights, problem, document),
        Step::CreatedPairs => created_pairs(problem, document),
        Step::MatchBounds(automaton) => match_bounds(automaton, false, problem, document),
        Step::CappedMatchBounds(automaton) => match_bounds(automaton, true, problem, document),
        Step::PathOrder(precedence) => orders::path_order(precedence, problem, document),
        Step::Order(order) => orders::order(order, problem, document),
        Step::Labelling(model) => labelling(model, problem, document),
        Step::Tiling(tiling) => document.say(format!(
            "{}Each word is replaced by the sequence of its factors of length {}, and each rule by its instances in all contexts.",
            scope(tiling.scope),
            tiling.width
        )),
        Step::Mirror => document.say("Reading all words backwards does not change termination."),
        Step::Circulation => document.say(
            "If from some point on no redex crosses some gap between two letters, then cutting the cycles there gives a \
             string derivation (case 1). Otherwise the derivation circulates: every gap is crossed sooner or later (case 2).",
        ),
        Step::DependencyPairs => document.say(
            "A non-terminating word whose proper suffixes all terminate is rewritten at its front, and then has such a suffix \
             again. So it suffices that the dependency pairs, whose first letters are marked with #, terminate relative \
             to the rules.",
        ),
        Step::DependencyGraph => document.say(
            "The rules that apply only at the front of a word can follow each other only along the dependency graph, so \
             each of its strongly connected components is treated alone, with the other rules.",
        ),
        Step::Transform(transformation) => {
            document.say(format!("The transformation {transformation} is sound (Sabel and Zantema, 2017), so it suffices to treat its result."));
        }
        Step::External(claim) => document.say(format!("The external prover `{}` answered YES. This has not been checked.", claim.command)),
        _ => document.say(UNEXPLAINED),
    }
    match (step, &stage.subgoals[..]) {
        (
            Step::Matrices(_)
            | Step::SignedMatrices(_)
            | Step::TileWeights(_)
            | Step::CreatedPairs
            | Step::MatchBounds(_)
            | Step::CappedMatchBounds(_)
            | Step::PathOrder(_)
            | Step::Order(_),
            [rest],
        ) => {
            if rest.problem.rules.is_empty() && problem.rules.len() > LONG {
                return document.conclude(&format!("all {} of them.", problem.rules.len()));
            }
            let kept: HashSet<_> = rest.problem.rules.iter().collect();
            document.list(problem, problem.rules.iter().filter(|rule| !kept.contains(rule)));
        }
        (Step::Circulation, _) => {}
        (_, [only]) => {
            document.say(format!("This leaves {}:", claim(only)));
            document.list(&only.problem, &only.problem.rules);
        }
        (_, several) => {
            for (index, goal) in (1..).zip(several) {
                document.say(format!("Case {index} has {}:", count(goal.problem.rules.len(), "rule")));
                document.list(&goal.problem, &goal.problem.rules);
            }
        }
    }
}

/// Why these tiles suffice, as a sentence with a space after it.
fn scope(scope: Scope) -> &'static str {
    match scope {
        Scope::All => "",
        Scope::Recurrent => {
            "A circulating derivation ends up with only those tiles that its steps both create and consume. "
        }
        Scope::ForwardClosures => {
            "It suffices to consider right sides of forward closures, between the end markers ◁ and ▷. "
        }
        Scope::OverlapClosures => {
            "It suffices to consider right sides of overlap closures, between the end markers ◁ and ▷. "
        }
    }
}

fn generalisation(cuts: &[Cut], problem: &Problem, document: &mut Document) {
    if cuts.iter().any(|cut| cut.prefix + cut.suffix > 0) {
        document.say("A rule keeps all its steps if letters that both sides start or end with are dropped.");
    }
    if cuts.iter().zip(&problem.rules).any(|(cut, rule)| cut.strict != rule.strict) {
        document.say("It does no harm to ask that weak rules, too, are applied only finitely often.");
    }
}

fn tile_weights(weights: &TileWeights, problem: &Problem, document: &mut Document) {
    let Tiling { width, scope: tiles } = weights.tiling;
    if weights.weights.is_empty() {
        return document.say(format!(
            "{}At width {width}, these rules fit no context of such tiles, and are removed:",
            scope(tiles)
        ));
    }
    let factors = if width == 1 { "letters".to_owned() } else { format!("factors of length {width}") };
    document.say(format!(
        "{}A {} weighs the sum of its {factors}. Those not listed weigh 0:",
        scope(tiles),
        problem.mode
    ));
    let tile = |tile: &[_]| tile.iter().map(|&a| Tiling::name(&problem.alphabet, &[a], "")).collect();
    let rows = weights.weights.iter().map(|(word, weight)| (tile(word), weight.0.to_string())).collect();
    document.push(Block::Words { noun: "weights", rows });
    let context = if width == 1 { "" } else { " in any context" };
    document.say(format!("No rule gains weight{context}. These rules always lose weight, and are removed:"));
}

fn created_pairs(problem: &Problem, document: &mut Document) {
    document.say(
        "In the end, each gap of a circulating derivation goes back to the inside of a right side, and later steps have \
         only changed the letters beside it. So each letter can only be followed by those listed after it:",
    );
    let pairs = pairs(problem, &mut Meter::default()).unwrap_or_default();
    let row = |own: &[[_; 2]]| {
        let followers: Vec<_> = own.iter().map(|pair| problem.alphabet.name(pair[1])).collect();
        (names(&problem.alphabet, &own[0][..1]), followers.join(" "))
    };
    document.push(Block::Words { noun: "letters", rows: pairs.chunk_by(|a, b| a[0] == b[0]).map(row).collect() });
    document.say(
        "Of these pairs, only those recur that lie on a cycle of such pairs, and that steps both create and consume. \
         These rules fit no context of those, and are removed:",
    );
}

fn match_bounds(automaton: &MatchAutomaton, is_capped: bool, problem: &Problem, document: &mut Document) {
    let states: BTreeSet<u32> = automaton.edges.iter().flat_map(|edge| [edge.0, edge.3]).collect();
    let height = automaton.edges.iter().map(|edge| edge.2).max().unwrap_or(0);
    let covers = match (&automaton.accepting, problem.mode) {
        (Some(_), _) => {
            "From state 0 it accepts all right sides of forward closures, and it suffices to consider those"
        }
        (None, Mode::Cycle) => "Every cycle is a closed path in it",
        (None, Mode::String) => "Every string is a path in it",
    };
    document.say(format!("This automaton has {} and heights up to {height}. {covers}:", count(states.len(), "state")));
    let edge = |&(from, a, height, to): &(u32, _, u32, u32)| EdgeView {
        from,
        letter: problem.alphabet.name(a).to_owned(),
        note: height.to_string(),
        to,
    };
    let accepting = automaton.accepting.clone().unwrap_or_default();
    document.push(Block::Automaton(AutomatonView {
        edges: automaton.edges.iter().map(edge).collect(),
        note: "height",
        accepting,
    }));
    if is_capped {
        document.say(format!(
            "Height {height} is a ceiling: its edges are not counted. A rule with no path counts as better."
        ));
    }
    let erases = problem.rules.iter().any(|rule| rule.rhs.is_empty());
    document.say(format!(
        "One path is better than another if it has fewer edges of the lowest height at which they differ. Beside each \
         path for a left side runs one for the right side that is no worse{}. For these rules it is always better, and \
         they are removed:",
        if erases { " (for an empty right side, the first state has all edges of the last)" } else { "" }
    ));
}

fn labelling(model: &Model, problem: &Problem, document: &mut Document) {
    document.say(format!(
        "Each letter maps the value on its right to one on its left. These are its images of 0 to {}:",
        model.size - 1
    ));
    let images = |images: &[usize]| images.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    let rows = model.action.iter().map(|(a, own)| (names(&problem.alphabet, &[*a]), images(own))).collect();
    document.push(Block::Words { noun: "letters", rows });
    let fixed_point = if problem.mode == Mode::Cycle { " Some power of each cycle has such a labelling." } else { "" };
    document.say(format!(
        "Both sides of each rule act alike, so each letter can be labelled with the value on its right.{fixed_point}"
    ));
}
