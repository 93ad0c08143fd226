//! Arguments against livelocks, turned on protocols that have one.

use std::collections::HashSet;

use cycterm_proof::Meter;
use cycterm_protocol::livelock::{Choices, Fact, Graph, Label, Observer, Side, Step};
use cycterm_protocol::{Fairness, Goal};
use fastrand::Rng;

use super::*;

const MAX_EDGES: usize = 5000;

/// Every step keeps a lap for each move of a closed run, so no steps can empty the graph.
#[test]
fn no_refinement_loses_a_livelock() {
    let (originals, mut met, mut tried) = (campaign::originals(), HashSet::new(), 0);
    for seed in (1..1400).step_by(2) {
        let ((tables, protocol), rng) = (campaign::draw(seed, &originals, &mut met), &mut Rng::with_seed(seed));
        let (question, faults) = (protocol.question(), tables.truth(tables.from, MAX_EDGES).map(|truth| truth.faults));
        let is_fit = |faults: Vec<_>| {
            faults.contains(&"livelock") && (question.fairness != Fairness::Random || !faults.contains(&"deadlock"))
        };
        if !faults.is_some_and(is_fit) {
            continue;
        }
        // With one size in question, only the few livelocks of that size keep the graph from being empty.
        let sizes = Checker::new(protocol.clone(), Some(tables.from)).unwrap().sizes();
        let (meter, anchor) = (&mut Meter::default(), rng.choice(protocol.kinds()).unwrap());
        let mut graph =
            Graph::of_moves(&protocol, &anchor, meter).or_else(|_| Graph::of_moves(&protocol, &[], meter)).unwrap();
        let is_closed = question.goal == Goal::Stabilise;
        // An argument chooses once, and then does without weak fairness.
        let mut may_choose = is_closed && question.fairness == Fairness::Random && rng.bool();
        let is_fair = question.fairness != Fairness::None && !may_choose;
        for _ in 0..10 {
            assert!(!graph.edges().is_empty(), "seed {seed}");
            let labels = 0..graph.labels().len() as u32;
            let transitions = labels.map(|label| (rng.u32(..2), label, rng.u32(..2))).collect();
            let mut facts = [Fact::Size, Fact::Admissible(rng.usize(..3))].map(Step::Know).to_vec();
            facts.push(if is_closed { Step::Know(Fact::Illegitimate) } else { Step::Legitimate });
            facts.extend((0..graph.width()).map(Step::Fair).filter(|_| is_fair));
            if may_choose && graph.width() >= protocol.width() {
                let centre = protocol.reach().0.min(graph.width() - 1);
                let choose = |(number, label): (u32, &Label)| {
                    let (offset, a) = rng.choice(Vec::from_iter(protocol.moves_at(&label.window, centre)))?;
                    Some((number, offset, a)).filter(|_| rng.u8(..8) > 0)
                };
                let choices = Choices::new((0..).zip(graph.labels()).filter_map(choose).collect());
                (graph, may_choose) = (Step::Choose(choices).apply(&graph, &protocol, sizes, meter).unwrap(), false);
                continue;
            }
            let others = [
                Step::Neighbours(Side::Left),
                Step::Neighbours(Side::Right),
                Step::Split,
                Step::Observe(Observer::new(rng.bool(), transitions)),
            ];
            let step = rng.choice([&facts[..], &others].concat()).filter(|_| graph.edges().len() <= MAX_EDGES);
            graph = step.and_then(|step| step.apply(&graph, &protocol, sizes, meter).ok()).unwrap_or(graph);
        }
        assert!(!graph.edges().is_empty(), "seed {seed}");
        tried += 1;
    }
    assert!(tried >= 100, "{tried}");
}
