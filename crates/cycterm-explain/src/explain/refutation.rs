//! Proofs of non-termination.

use cycterm_core::{Mode, Problem, Transformation, Word};
use cycterm_proof::language::{Proof, Reduction, Refutation, Witness};
use cycterm_proof::witness::{CycleAutomaton, Direction, Head, Morphism, Rules, Transport};
use cycterm_proof::{Meter, Rejection, Stage, Verified};

use super::derivations::{decoded, view};
use super::growth::{explain_pattern, explain_pivot};
use super::{Result, UNEXPLAINED, count, termination};
use crate::document::{AutomatonView, Block, Document, EdgeView, names};

pub fn explain(refutation: &Refutation, verified: &Verified, document: &mut Document) -> Result<()> {
    for (reduction, stage) in refutation.reductions.iter().zip(verified.stages()) {
        explain_reduction(reduction, stage, document)?;
    }
    let problem = verified.stages().last().map_or(verified.problem(), |stage| &stage.subgoals[0].problem);
    let rules = Rules::new(problem, &refutation.lemmas, &mut Meter::default())?;
    for (number, lemma) in (1..).zip(&refutation.lemmas) {
        document.say(format!("Lemma {number} is this string derivation, which is then used as one step:"));
        document.push(view(lemma, &rules, Mode::String)?);
    }
    let strict = if problem.is_relative() { " It has a strict step." } else { "" };
    match &refutation.witness {
        Witness::CycleLoop(derivation) => {
            document.heading("A loop");
            document.say(format!(
                "This derivation ends in the cycle that it starts from, so it can be repeated for ever.{strict}"
            ));
            document.push(view(derivation, &rules, Mode::Cycle)?);
        }
        Witness::StringLoop(derivation) => {
            document.heading("A string loop");
            document.say(format!(
                "The last word of this string derivation contains the first, so it can be repeated for ever.{strict}"
            ));
            document.push(view(derivation, &rules, Mode::String)?);
            let transformations = refutation.reductions.iter().zip(verified.stages());
            for (reduction, stage) in transformations {
                if let Reduction::Transform(
                    transformation @ (Transformation::Split | Transformation::Shift | Transformation::Rotate),
                ) = reduction
                {
                    let source = &stage.goal.problem;
                    let block = decoded(
                        derivation,
                        &refutation.lemmas,
                        problem,
                        &transformation.apply(source, false).map_err(|_| Rejection::TooMuchWork)?,
                        source,
                    );
                    document.say(match block {
                        Some(_) => "On cycles, with the original rules, this loop stands for:",
                        None => "The cycle derivation that this loop stands for is left out: it is too long, or the loop is not on a whole cycle.",
                    });
                    document.blocks.extend(block);
                }
            }
        }
        Witness::Head(head) => explain_head(head, &rules, document)?,
        Witness::Transport(transport) => explain_transport(transport, &rules, document)?,
        Witness::Morphism(morphism) => explain_morphism(morphism, &rules, document)?,
        Witness::Automaton(automaton) => explain_automaton(automaton, &rules, document)?,
        Witness::Pivot(pivot) => explain_pivot(pivot, &rules, document)?,
        Witness::Pattern(pattern) => explain_pattern(pattern, &rules, document)?,
        Witness::External(claim) => {
            document.heading("External prover (unchecked)");
            document.say(format!("The external prover `{}` answered NO. This has not been checked.", claim.command));
        }
        _ => document.say(UNEXPLAINED),
    }
    Ok(())
}

fn explain_reduction(reduction: &Reduction, stage: &Stage, document: &mut Document) -> Result<()> {
    match reduction {
        Reduction::Restrict(_) => document.say("These of the rules are enough:"),
        Reduction::Mirror => document.say("Reading all words backwards does not change termination, and gives:"),
        Reduction::Transform(transformation) => document.say(format!(
            "The transformation {transformation} is complete (Sabel and Zantema, 2017), so it suffices that its result does \
             not terminate on {}s:",
            stage.subgoals[0].problem.mode
        )),
        Reduction::WeakRulesTerminate(steps) => {
            document.say("First, the weak rules alone terminate.");
            let weak = Verified::new(&stage.goal.problem.weak_rules_alone(), Proof::Termination(steps.clone()), &mut Meter::default())?;
            termination::explain(steps, weak.stages(), "Weak rules, step", document);
            document.say("So every infinite derivation has infinitely many strict steps, and all rules can count as strict:");
        }
        _ => document.say(UNEXPLAINED),
    }
    let reduced = &stage.subgoals[0].problem;
    document.list(reduced, &reduced.rules);
    Ok(())
}

fn words<'a>(problem: &Problem, rows: impl IntoIterator<Item = (&'a Word, &'a str)>) -> Block {
    let rows = rows.into_iter().map(|(word, role)| (names(&problem.alphabet, word), role.to_owned())).collect();
    Block::Words { noun: "words", rows }
}

fn side(direction: Direction) -> &'static str {
    if direction == Direction::Left { "left" } else { "right" }
}

fn explain_head(head: &Head, rules: &Rules, document: &mut Document) -> Result<()> {
    document.heading("A travelling head");
    document.push(words(rules.problem(), [(&head.head, "the head"), (&head.block, "the block")]));
    document.say(format!(
        "In this string derivation the head moves {} across copies of the block, and leaves at least as many behind. On a \
         cycle those lie ahead of it again, so it runs round for ever.",
        side(head.direction)
    ));
    document.push(view(&head.derivation, rules, Mode::String)?);
    Ok(())
}

fn explain_transport(transport: &Transport, rules: &Rules, document: &mut Document) -> Result<()> {
    document.heading("Block transport");
    let (heads, blocks) =
        (transport.heads.iter().map(|head| (head, "a head")), transport.blocks.iter().map(|block| (block, "a block")));
    document.push(words(rules.problem(), heads.chain(blocks)));
    document.say(format!(
        "Each head can move {} across each block, becoming a head again and leaving one or more blocks behind. So a cycle of \
         one head and some blocks always rewrites to another, and some block always takes a strict step. Here {} the {}:",
        side(transport.direction),
        if transport.crossings.len() == 1 { "is" } else { "are" },
        count(transport.crossings.len(), "string derivation")
    ));
    for crossing in &transport.crossings {
        document.push(view(crossing, rules, Mode::String)?);
    }
    Ok(())
}

fn explain_morphism(morphism: &Morphism, rules: &Rules, document: &mut Document) -> Result<()> {
    let alphabet = &rules.problem().alphabet;
    document.heading("A morphism");
    document.say("The morphism φ replaces each letter by a word:");
    let rows =
        morphism.images.iter().map(|(letter, image)| (names(alphabet, &[*letter]), alphabet.show(image))).collect();
    document.push(Block::Words { noun: "images", rows });
    document.say("It maps each rule that is used below to a string derivation:");
    for (_, simulation) in &morphism.simulations {
        document.push(view(simulation, rules, Mode::String)?);
    }
    document.say("This cycle rewrites to its image. Applying φ to the derivation continues it, and so on for ever.");
    document.push(view(&morphism.derivation, rules, Mode::Cycle)?);
    Ok(())
}

fn explain_automaton(automaton: &CycleAutomaton, rules: &Rules, document: &mut Document) -> Result<()> {
    let problem = rules.problem();
    let used = automaton.rules.iter().map(|&index| rules.get(index)).collect::<Result<Vec<_>>>()?;
    let longest = used.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0);
    document.heading("A regular set of cycles");
    document.say(format!(
        "Take the cycles of at least {} that are closed paths of this automaton with exactly one edge marked *:",
        count(longest, "letter")
    ));
    let edge = |&(from, a, to, marked): &(u32, _, u32, bool)| EdgeView {
        from,
        letter: problem.alphabet.name(a).to_owned(),
        note: "*".repeat(marked.into()),
        to,
    };
    document.push(Block::Automaton(AutomatonView {
        edges: automaton.edges.iter().map(edge).collect(),
        note: "mark",
        accepting: Vec::new(),
    }));
    document.push(words(problem, [(&automaton.start, "one such cycle")]));
    document.say(
        "Each has a redex of one of the following rules beside which runs a path for the right side with as many marks. So \
         each rewrites to another, for ever.",
    );
    document.list(problem, used);
    Ok(())
}
