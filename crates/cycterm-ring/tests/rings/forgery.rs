//! Arguments against livelocks, turned on protocols that have one.

use std::collections::HashSet;

use cycterm_proof::Meter;
use cycterm_protocol::livelock::{Fact, Graph, Observer, Side, Step};
use fastrand::Rng;

use super::*;

const MAX_EDGES: usize = 5000;

/// Every step keeps a lap for each move of a closed run, so no steps can empty the graph.
#[test]
fn no_refinement_loses_a_livelock() {
    let (originals, mut met, mut tried) = (campaign::originals(), HashSet::new(), 0);
    for seed in (1..400).step_by(2) {
        let ((tables, protocol), rng) = (campaign::draw(seed, &originals, &mut met), &mut Rng::with_seed(seed));
        if !tables.truth(tables.from, MAX_EDGES).is_some_and(|truth| truth.faults.contains(&"livelock")) {
            continue;
        }
        // With one size in question, only the few livelocks of that size keep the graph from being empty.
        let sizes = Checker::new(protocol.clone(), Some(tables.from)).unwrap().sizes();
        let (meter, anchor) = (&mut Meter::default(), rng.choice(protocol.kinds()).unwrap());
        let mut graph =
            Graph::of_moves(&protocol, &anchor, meter).or_else(|_| Graph::of_moves(&protocol, &[], meter)).unwrap();
        for _ in 0..10 {
            assert!(!graph.edges().is_empty(), "seed {seed}");
            let labels = 0..graph.labels().len() as u32;
            let transitions = labels.map(|label| (rng.u32(..2), label, rng.u32(..2))).collect();
            let facts = [Fact::Size, Fact::Illegitimate, Fact::Admissible(rng.usize(..3))].map(Step::Know);
            let others = [
                Step::Neighbours(Side::Left),
                Step::Neighbours(Side::Right),
                Step::Split,
                Step::Observe(Observer::new(rng.bool(), transitions)),
            ];
            let step = rng.choice([&facts[..], &others].concat()).filter(|_| graph.edges().len() <= MAX_EDGES);
            graph = step.and_then(|step| step.apply(&graph, &protocol, sizes, meter).ok()).unwrap_or(graph);
        }
        tried += 1;
    }
    assert!(tried >= 40, "{tried}");
}
