//! The plan as tables. A row gives the kind of goal, the name under which users choose it, its
//! share of the time, and the technique; the comment above it gives the reason. Among rows with
//! equal shares, the earlier starts first. [`row`](super::row) defines the kinds and shares.

use std::time::Duration;

use cycterm_core::Transformation;
use cycterm_proof::language::Step;
use cycterm_proof::steps::matrices::Domain;
use cycterm_proof::tiles::Scope::{All, ForwardClosures, OverlapClosures, Recurrent};

use super::row::Kind::*;
use super::row::Share::*;
use super::row::{Either, Row, Table};
use crate::either::{BackEnd, Mirrored, Transformed};
use crate::no::{
    Automata, BlockTransport, ClosureLoops, ExactLoops, LazyLoops, Morphisms, Patterns, Pivots, Runs, WithoutWeakLoops,
};
use crate::options::Strategy as S;
use crate::yes::{Branch, Decomposition, Labelling, MatchBounds, Matrices, PathOrder, TileWeighting, Tiled};

/// The widest tiles that are ever tried. Size limits end the search earlier on most problems.
const WIDEST: usize = 31;
/// The first time limit for a race on a tiled problem that would not end by itself.
const PATIENCE: Option<Duration> = Some(Duration::from_millis(50));

/// The race on the user's problem.
pub static OUTERMOST: Table = Table { sections: &[WEIGHTS, REFUTERS, CYCLES, STRINGS, HANDED_ON], is_outermost: true };
/// Both answers, for a transformed problem.
static STRING_PROVER: Table = inner(&[WEIGHTS, REFUTERS, STRINGS]);
/// YES alone.
static TERMINATION: Table = inner(&[WEIGHTS, CYCLES, STRINGS]);

const fn inner(sections: &'static [&'static [Row]]) -> Table {
    Table { sections, is_outermost: false }
}

#[rustfmt::skip]
static WEIGHTS: &[Row] = &[
    // One LP removes all rules that it can, and nothing else scales to large systems.
    Row(&[Not(&Circulating), Not(&Typed)], Some(S::Tiling), Growing(8), &TileWeighting { scope: All, widths: 1..=WIDEST }),
    // Few tiles recur, so wide ones are within reach.
    Row(&[Circulating], Some(S::Tiling), Growing(16), &TileWeighting { scope: Recurrent, widths: 1..=WIDEST }),
    // In a typed system most longer tiles are ill typed, so only letters are weighed here.
    Row(&[Typed], Some(S::Tiling), Growing(8), &TileWeighting { scope: All, widths: 1..=1 }),
];

#[rustfmt::skip]
static REFUTERS: &[Row] = &[
    // Finds the short cycles that return to themselves.
    Row(&[Cycle], Some(S::Loop), Fixed(4), &ExactLoops),
    // Finds most loops and heads.
    Row(&[Cycle], Some(S::Loop), Fixed(6), &ClosureLoops),
    // Finds derivations that grow too fast for a loop.
    Row(&[Cycle], Some(S::Transport), Fixed(6), &BlockTransport),
    // Heads that bounce between walls have no other witness.
    Row(&[Cycle, Conserving], Some(S::Automata), Fixed(30), &Automata),
    Row(&[Cycle, Not(&Conserving)], Some(S::Automata), Fixed(6), &Automata),
    // An automaton cannot tell strict steps from weak ones.
    Row(&[Cycle, Relative], Some(S::Automata), Fixed(2), &WithoutWeakLoops { weak: &TERMINATION, then: &AUTOMATA }),
    // Settles nothing in the TPDB that transport does not.
    Row(&[Cycle], Some(S::Morphism), OnRequest, &Morphisms),
    // Finds the short string loops, and those that need an empty left side.
    Row(&[Typed], Some(S::Loop), Fixed(8), &ClosureLoops),
    Row(&[Strings, Not(&Typed)], Some(S::Loop), Fixed(2), &ClosureLoops),
    // Most loops that are too long for closures have a pivot, and show it within milliseconds.
    Row(&[Strings], Some(S::Transport), Fixed(2), &Mirrored(Pivots)),
    Row(&[Strings], Some(S::Transport), Fixed(2), &Pivots),
    // Reaches the other long loops, above all where letters can be erased or renamed.
    Row(&[Strings, Not(&Typed)], Some(S::Loop), Fixed(2), &LazyLoops),
    Row(&[Strings, Not(&Typed)], Some(S::Loop), Fixed(2), &Mirrored(LazyLoops)),
    // For rules that work like a machine. These succeed at once or not at all.
    Row(&[], Some(S::Loop), Fixed(1), &Runs),
    Row(&[Strings], Some(S::Loop), Fixed(1), &Mirrored(Runs)),
    // The only witness for string derivations that grow and never loop.
    Row(&[], Some(S::Patterns), Fixed(1), &Patterns),
    // The loops of a transformed system return to the very same word; others seldom do.
    Row(&[Typed], Some(S::Loop), Growing(8), &ExactLoops),
    Row(&[Strings, Not(&Typed)], Some(S::Loop), Fixed(2), &ExactLoops),
];

#[rustfmt::skip]
static CYCLES: &[Row] = &[
    // Quick where it works.
    Row(&[Cycle], Some(S::MatchBounds), Fixed(4), &MatchBounds { forward_closures: false }),
    // On all cycles, this and labelling prove nothing in the TPDB that others do not prove sooner.
    Row(&[Circulating], Some(S::Tiling), Fixed(3), &Tiled { scope: Recurrent, then: &LETTERS, patience: None }),
    Row(&[Cycle, Not(&Circulating)], Some(S::Tiling), OnRequest, &Tiled { scope: All, then: &LETTERS, patience: None }),
    Row(&[Circulating], Some(S::Labelling), Fixed(1), &Labelling { then: &NARROW_TILES }),
    Row(&[Cycle, Not(&Circulating)], Some(S::Labelling), OnRequest, &Labelling { then: &NARROW_TILES }),
    // Brings all string techniques to cycles, which share this among them.
    Row(&[Cycle, Not(&Circulating)], Some(S::Circulation), Fixed(20), &Branch { step: Step::Circulation, then: &TERMINATION }),
    // The paper's method. Each semiring proves something that the others do not.
    Row(&[Cycle], Some(S::Natural), Fixed(2), &Matrices { domain: Domain::Natural }),
    Row(&[Cycle], Some(S::Arctic), Fixed(2), &Matrices { domain: Domain::Arctic }),
    Row(&[Cycle], Some(S::Tropical), Fixed(2), &Matrices { domain: Domain::Tropical }),
    // Over tiles, a small dimension does the work of a large one.
    Row(&[Cycle, Not(&Circulating)], Some(S::Tiling), Fixed(2), &Tiled { scope: All, then: &ON_TILES, patience: PATIENCE }),
    Row(&[Circulating], Some(S::Tiling), Fixed(2), &Tiled { scope: Recurrent, then: &ON_TILES, patience: PATIENCE }),
];

#[rustfmt::skip]
static STRINGS: &[Row] = &[
    // Needs no search, and leaves smaller goals.
    Row(&[Anchored], Some(S::DependencyPairs), Fixed(8), &Decomposition),
    // The tiles of closures are well typed, and few.
    Row(&[Typed], Some(S::Tiling), Growing(8), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    Row(&[Strings, Not(&Typed)], Some(S::Tiling), Fixed(4), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    // One small formula, and the only technique here for derivations longer than exponential.
    Row(&[Strings], Some(S::PathOrder), Fixed(4), &PathOrder),
    Row(&[Strings], Some(S::PathOrder), Fixed(4), &Mirrored(PathOrder)),
    // Forward closures are fewer still, and differ with the direction of reading.
    Row(&[Plain], Some(S::MatchBounds), Fixed(3), &MatchBounds { forward_closures: true }),
    Row(&[Plain], Some(S::MatchBounds), Fixed(3), &Mirrored(MatchBounds { forward_closures: true })),
    Row(&[Plain], Some(S::Tiling), Fixed(2), &TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST }),
    Row(&[Plain], Some(S::Tiling), Fixed(2), &Mirrored(TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST })),
    Row(&[Plain], Some(S::Tiling), Fixed(1), &Tiled { scope: ForwardClosures, then: &LETTERS, patience: None }),
    Row(&[Plain], Some(S::Tiling), Fixed(1), &Mirrored(Tiled { scope: ForwardClosures, then: &LETTERS, patience: None })),
    // The strongest method for small plain systems.
    Row(&[Plain], Some(S::DependencyPairs), Fixed(12), &Branch { step: Step::DependencyPairs, then: &PAIRS }),
    Row(&[Plain], Some(S::DependencyPairs), Fixed(12), &Mirrored(Branch { step: Step::DependencyPairs, then: &PAIRS })),
    Row(&[Plain], Some(S::Natural), Fixed(4), &Matrices { domain: Domain::Natural }),
    Row(&[Plain], Some(S::Arctic), Fixed(2), &Matrices { domain: Domain::Arctic }),
    // Tropical matrices add nothing on plain strings.
    Row(&[Plain], Some(S::Tropical), OnRequest, &Matrices { domain: Domain::Tropical }),
    // With weak rules there are no pairs and no forward closures, so matrices get their time.
    Row(&[Strings, Not(&Plain)], Some(S::MatchBounds), Fixed(2), &MatchBounds { forward_closures: false }),
    Row(&[Strings, Not(&Plain)], Some(S::Tiling), Fixed(3), &Tiled { scope: OverlapClosures, then: &LETTERS, patience: None }),
    Row(&[Strings, Not(&Plain)], Some(S::Natural), Fixed(8), &Matrices { domain: Domain::Natural }),
    Row(&[Strings, Not(&Plain)], Some(S::Arctic), Fixed(4), &Matrices { domain: Domain::Arctic }),
    Row(&[Strings, Not(&Plain)], Some(S::Tropical), Fixed(1), &Matrices { domain: Domain::Tropical }),
    // Slow, but each reaches some problems that nothing else does.
    Row(&[Strings], Some(S::Tiling), Fixed(2), &Tiled { scope: OverlapClosures, then: &ON_TILES, patience: PATIENCE }),
    Row(&[Strings], Some(S::Labelling), Fixed(1), &Labelling { then: &NARROW_TILES }),
];

#[rustfmt::skip]
static HANDED_ON: &[Row] = &[
    // Circulation does the same job without making the rules larger, so split gets little.
    Row(&[Cycle, Small, Not(&Chosen)], None, Fixed(1), &Transformed { by: Transformation::Split, then: &STRING_PROVER }),
    // The paper's transformations, for whoever wants to compare them.
    Row(&[Cycle], Some(S::Split), OnRequest, &Transformed { by: Transformation::Split, then: &ASKED_PROVER }),
    Row(&[Cycle], Some(S::Shift), OnRequest, &Transformed { by: Transformation::Shift, then: &ASKED_PROVER }),
    Row(&[Cycle], Some(S::Rotate), OnRequest, &Transformed { by: Transformation::Rotate, then: &ASKED_PROVER }),
    // The external prover gets the string problem, or split(R) if no transformation is chosen.
    Row(&[Strings, WithBackEnd], None, Fixed(1), &BackEnd),
    Row(&[Cycle, WithBackEnd, Not(&TransformationChosen)], None, Fixed(4), &Transformed { by: Transformation::Split, then: &ASKED_PROVER }),
];

/// Dependency pairs.
#[rustfmt::skip]
static PAIRS: Table = inner(&[&[
    Row(&[Anchored], None, Fixed(20), &Decomposition),
    Row(&[], None, Fixed(8), &TileWeighting { scope: All, widths: 1..=1 }),
    Row(&[], None, Fixed(2), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    Row(&[], None, Fixed(4), &Matrices { domain: Domain::Natural }),
    // Arctic matrices remove most of the pairs that weights leave.
    Row(&[], None, Fixed(8), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(1), &Tiled { scope: OverlapClosures, then: &ON_TILES, patience: PATIENCE }),
]]);

/// A tiled problem, whose letters already know their neighbours.
#[rustfmt::skip]
static ON_TILES: Table = inner(&[&[
    Row(&[], None, Fixed(20), &TileWeighting { scope: All, widths: 1..=1 }),
    Row(&[Plain], None, Fixed(1), &MatchBounds { forward_closures: true }),
    Row(&[Not(&Plain)], None, Fixed(1), &MatchBounds { forward_closures: false }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Natural }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(1), &Matrices { domain: Domain::Tropical }),
]]);

/// Weights of letters alone. This race ends by itself.
#[rustfmt::skip]
static LETTERS: Table = inner(&[&[
    Row(&[Not(&Circulating)], None, Fixed(1), &TileWeighting { scope: All, widths: 1..=1 }),
    Row(&[Circulating], None, Fixed(1), &TileWeighting { scope: Recurrent, widths: 1..=1 }),
]]);

/// Weights of narrow tiles, for a labelled problem. This race ends by itself.
#[rustfmt::skip]
static NARROW_TILES: Table = inner(&[&[
    Row(&[Not(&Circulating)], None, Fixed(1), &TileWeighting { scope: All, widths: 1..=3 }),
    Row(&[Circulating], None, Fixed(1), &TileWeighting { scope: Recurrent, widths: 1..=3 }),
]]);

static AUTOMATA: Table = inner(&[&[Row(&[], None, Fixed(1), &Automata)]]);

/// The string prover that the user has asked for: the external one if there is one.
static ASKED_PROVER: Either = Either { if_goal_is: WithBackEnd, then: &BACK_END, otherwise: &STRING_PROVER };
static BACK_END: Table = inner(&[&[Row(&[], None, Fixed(1), &BackEnd)]]);
