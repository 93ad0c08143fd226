//! The first graph, in which the label of a position is the state of its process.
//!
//! A move lies inside the word or across the cut. For the first case a lap copies some states, reads
//! both sides of a move, and copies the rest. For the second, its cut node holds the part of the
//! move that lies before the cut: the lap finishes that move, copies some states, and reads that
//! part. No move is longer than a ring, so the two parts do not overlap. Where several
//! processes move at once, a lap is a path in [their graph](crate::together), and its cut node holds the context.
//!
//! An *anchor* is a set of states that no move enters or leaves, and of which each admissible ring
//! has one. A process that has such a state has one all through a run, so every closed run can be
//! cut before such a process. Then only laps are needed that start with a state of the anchor.

use std::collections::BTreeMap;

use cycterm_proof::{Meter, Rejection};

use super::{Graph, Label, trim};
use crate::together::Together;
use crate::{Protocol, Scheduler, State};

/// The pairs of sides that start with some pair of words.
#[derive(Default)]
struct Prefix {
    next: BTreeMap<(State, State), usize>,
    is_move: bool,
}

/// How far a lap is. The number is that of the prefix of a move that has just been read, 0 for none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Cut(usize),
    /// The move lies inside the word, and is not finished.
    Before(usize),
    After,
    /// The move lies across the cut, and is being finished.
    Finishing(usize),
    /// The move lies across the cut, and has been finished.
    Beginning(usize),
}

fn prefixes(protocol: &Protocol, meter: &mut Meter) -> Result<Vec<Prefix>, Rejection> {
    let mut prefixes = vec![Prefix::default()];
    for a in &protocol.moves {
        meter.store(4 * a.lhs.len())?;
        let mut current = 0;
        for pair in a.lhs.iter().copied().zip(a.rhs.iter().copied()) {
            let fresh = prefixes.len();
            current = *prefixes[current].next.entry(pair).or_insert(fresh);
            prefixes.resize_with(fresh.max(current + 1), Prefix::default);
        }
        prefixes[current].is_move = true;
    }
    Ok(prefixes)
}

/// For each state, whether a word may start with it.
fn first_states(protocol: &Protocol, anchor: &[State]) -> Result<Vec<bool>, Rejection> {
    let mut is_first = vec![anchor.is_empty(); protocol.states.len()];
    for &state in anchor {
        require!((state as usize) < is_first.len(), "the anchor has an unknown state");
        is_first[state as usize] = true;
    }
    let has = |state: &State| is_first[*state as usize];
    require!(
        protocol.moves.iter().all(|a| a.lhs.iter().map(has).eq(a.rhs.iter().map(has))),
        "a move enters or leaves the anchor"
    );
    let mut needed = protocol.admissible.iter().filter(|count| count.least > 0);
    require!(
        anchor.is_empty() || needed.any(|count| count.factors.iter().all(|factor| factor.iter().any(has))),
        "no count says that every ring has a state of the anchor"
    );
    Ok(is_first)
}

impl Graph {
    /// The graph with a lap for every step of the protocol's scheduler, on every ring that starts with a state of the anchor.
    pub fn of_moves(protocol: &Protocol, anchor: &[State], meter: &mut Meter) -> Result<Graph, Rejection> {
        let is_first = first_states(protocol, anchor)?;
        let graph = match protocol.question.scheduler {
            Scheduler::Central => Graph::of_single_moves(protocol, &is_first, meter)?,
            Scheduler::Distributed | Scheduler::Synchronous => Graph::of_joint_moves(protocol, &is_first, meter)?,
        };
        let labels = (0..protocol.states.len() as State).map(|state| Label { window: vec![state], notes: Vec::new() });
        trim::trim(graph.labelled(labels, meter)?, meter)
    }

    fn of_joint_moves(protocol: &Protocol, is_first: &[bool], meter: &mut Meter) -> Result<Graph, Rejection> {
        let Together { turns, .. } = Together::new(protocol, meter)?;
        // A node is a context and whether some process has moved, which a cut node does not say.
        let successors = |&(context, has_moved): &(u32, Option<bool>), found: &mut Vec<_>, _: &mut Meter| {
            for turn in
                turns[context as usize].iter().filter(|turn| has_moved.is_some() || is_first[turn.states[0] as usize])
            {
                let ([before, after], has_moved) = (turn.states.map(u32::from), has_moved == Some(true) || turn.moves);
                found.push(((turn.context, Some(has_moved)), before, after));
                found.extend(has_moved.then_some(((turn.context, None), before, after)));
            }
            Ok(())
        };
        Graph::explore(
            (0..turns.len() as u32).map(|context| (context, None)),
            |node| node.1.is_none(),
            successors,
            meter,
        )
    }

    fn of_single_moves(protocol: &Protocol, is_first: &[bool], meter: &mut Meter) -> Result<Graph, Rejection> {
        use Node::{After, Before, Beginning, Cut, Finishing};
        let prefixes = prefixes(protocol, meter)?;
        let states = 0..protocol.states.len() as State;
        let successors = |&node: &Node, found: &mut Vec<_>, _: &mut Meter| {
            let mut add = |targets: &[Node], (before, after): (State, State)| {
                if is_first[before as usize] || !matches!(node, Cut(_)) {
                    found.extend(targets.iter().map(|&target| (target, u32::from(before), u32::from(after))));
                }
            };
            let (copying, prefix): (&[Node], _) = match node {
                Cut(0) | Before(0) => (&[Before(0)], Some(0)),
                After => (&[After, Cut(0)], None),
                Beginning(0) => (&[Beginning(0)], Some(0)),
                Cut(prefix) | Before(prefix) | Finishing(prefix) | Beginning(prefix) => (&[], Some(prefix)),
            };
            states.clone().for_each(|state| add(copying, (state, state)));
            for (&pair, &next) in prefix.iter().flat_map(|&prefix| &prefixes[prefix].next) {
                let (going_on, finished): (&[Node], &[Node]) = match node {
                    Cut(0) | Before(_) => (&[Before(next)], &[After, Cut(0)]),
                    Cut(_) | Finishing(_) => (&[Finishing(next)], &[Beginning(0)]),
                    Beginning(_) | After => (&[Beginning(next), Cut(next)], &[]),
                };
                add(if prefixes[next].next.is_empty() { &[] } else { going_on }, pair);
                add(if prefixes[next].is_move { finished } else { &[] }, pair);
            }
            Ok(())
        };
        Graph::explore([Cut(0), Beginning(0)], |node| matches!(node, Cut(_)), successors, meter)
    }
}
