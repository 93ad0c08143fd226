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
    Automata, BlockTransport, ClosureLoops, ExactLoops, LazyLoops, Morphisms, Patterns, Pivots, Runs, SameLengthLoops,
    ShortLoops, WithoutWeakLoops,
};
use crate::options::Strategy as S;
use crate::yes::{
    BelowZero, Branch, Capped, CreatedPairs, Decomposition, DropEnds, DropIdle, Labelling, LetterWeights, LocalSearch,
    MatchBounds, Matrices, OrderApart, PathOrder, PatientLabelling, QuasiPeriodic, Refinement, Relaxed, Reworded,
    Rewording, Shortening, Shortlex, TileWeighting, Tiled, WeightedOrder, Wreath,
};

/// The widest tiles that are ever tried. Size limits end the search earlier on most problems.
const WIDEST: usize = 31;
/// The first time limit for a race on a tiled problem that would not end by itself.
const PATIENCE: Option<Duration> = Some(Duration::from_millis(50));

/// The race on the user's problem.
pub static OUTERMOST: Table = Table {
    sections: &[
        GLANCE,
        OPENING,
        WEIGHTS,
        REFUTERS,
        CYCLES,
        STRINGS,
        PLAIN_STRINGS,
        RELATIVE_STRINGS,
        REWORDINGS,
        HANDED_ON,
    ],
    is_outermost: true,
};
/// Both answers, for a transformed problem.
static STRING_PROVER: Table = inner(&[OPENING, WEIGHTS, REFUTERS, STRINGS, PLAIN_STRINGS, RELATIVE_STRINGS]);
/// YES alone.
static TERMINATION: Table = inner(&[OPENING, WEIGHTS, CYCLES, STRINGS, PLAIN_STRINGS, RELATIVE_STRINGS, REWORDINGS]);
/// A problem whose rules have all been made strict. A loop ends the attempt early.
static REWORDED: Table = inner(&[OPENING, WEIGHTS, LOOPS, STRINGS, PLAIN_STRINGS]);
/// An inverted problem.
static INVERTED: Table = inner(&[OPENING, WEIGHTS, STRINGS, PLAIN_STRINGS, RELATIVE_STRINGS]);

const fn inner(sections: &'static [&'static [Row]]) -> Table {
    Table { sections, is_outermost: false }
}

/// Takes less time than starting a thread.
static GLANCE: &[Row] = &[Row(&[Small], Some(S::Loop), Opening, &ShortLoops { bytes_per_symbol: 60 })];

#[rustfmt::skip]
static OPENING: &[Row] = &[
    // Weights come before orders, since they also bound the number of steps.
    Row(&[Not(&Circulating)], Some(S::Tiling), Opening, &Shortening),
    Row(&[Strings, Small], Some(S::Tiling), Opening, &Relaxed(TileWeighting { scope: All, widths: 1..=1 })),
    // The orders of completion tools, the easiest to read first. Each settles the whole goal or nothing.
    Row(&[Strings], Some(S::Order), Opening, &Shortlex),
    Row(&[Strings], Some(S::PathOrder), Opening, &Wreath),
    Row(&[Strings], Some(S::Order), Opening, &WeightedOrder),
    // These leave fewer rules for the race.
    Row(&[Strings, ManyRules], Some(S::Order), Opening, &OrderApart),
    Row(&[ManyRules, Not(&Circulating)], Some(S::Tiling), Opening, &LetterWeights),
];

#[rustfmt::skip]
static WEIGHTS: &[Row] = &[
    // Settles most large systems in a millisecond. On small ones the LP's weights are easier to read.
    Row(&[Not(&Small), Not(&Circulating), Not(&Typed)], Some(S::Tiling), First(1000, &Growing(2)), &Relaxed(TileWeighting { scope: All, widths: 1..=WIDEST })),
    // One LP removes all rules that it can, where the relaxation is all or nothing.
    Row(&[Not(&Circulating), Not(&Typed)], Some(S::Tiling), First(2000, &Growing(8)), &TileWeighting { scope: All, widths: 1..=WIDEST }),
    // Few tiles recur, so wide ones are within reach.
    Row(&[Circulating], Some(S::Tiling), Growing(16), &TileWeighting { scope: Recurrent, widths: 1..=WIDEST }),
    // In a typed system most longer tiles are ill typed, so only letters are weighed here.
    Row(&[Typed], Some(S::Tiling), Growing(8), &TileWeighting { scope: All, widths: 1..=1 }),
];

#[rustfmt::skip]
static REFUTERS: &[Row] = &[
    // The other searches for loops drown in many rules.
    Row(&[ManyRules], Some(S::Loop), Opening, &ShortLoops { bytes_per_symbol: 20 }),
    Row(&[ManyRules], Some(S::Loop), Early(4), &ShortLoops { bytes_per_symbol: 1000 }),
    // Finds the short cycles that return to themselves.
    Row(&[Cycle], Some(S::Loop), Early(4), &ExactLoops),
    // Finds most loops and heads.
    Row(&[Cycle], Some(S::Loop), First(2000, &Fixed(4)), &ClosureLoops),
    // Finds derivations that grow too fast for a loop.
    Row(&[Cycle], Some(S::Transport), First(2000, &Fixed(4)), &BlockTransport),
    // Heads that bounce between walls have no other witness.
    Row(&[Cycle, Conserving], Some(S::Automata), Fixed(30), &Automata),
    Row(&[Cycle, Not(&Conserving)], Some(S::Automata), Fixed(4), &Automata),
    // An automaton cannot tell strict steps from weak ones.
    Row(&[Cycle, Relative], Some(S::Automata), Fixed(2), &WithoutWeakLoops { weak: &TERMINATION, then: &AUTOMATA }),
    // Settles nothing in the TPDB that transport does not.
    Row(&[Cycle], Some(S::Morphism), OnRequest, &Morphisms),
    // Finds the short string loops, and those that need an empty left side.
    Row(&[Typed], Some(S::Loop), Fixed(8), &ClosureLoops),
    Row(&[Strings, Not(&Typed)], Some(S::Loop), First(1000, &Fixed(2)), &ClosureLoops),
    // Most loops that are too long for closures have a pivot, and show it within milliseconds.
    Row(&[Strings], Some(S::Transport), Early(3), &Mirrored(Pivots)),
    Row(&[Strings], Some(S::Transport), Early(3), &Pivots),
    // Reaches the other long loops, above all where letters can be erased or renamed.
    Row(&[Strings, Not(&Typed), Not(&SameLength)], Some(S::Loop), Fixed(2), &LazyLoops),
    Row(&[Strings, Not(&Typed), Not(&SameLength)], Some(S::Loop), Fixed(2), &Mirrored(LazyLoops)),
    // Where it applies it is by far the quickest, and its reach grows with its time.
    Row(&[Strings, SameLength], Some(S::Loop), Fixed(14), &SameLengthLoops),
    // For rules that work like a machine. These succeed at once or not at all.
    Row(&[], Some(S::Loop), Early(2), &Runs),
    Row(&[Strings], Some(S::Loop), Early(2), &Mirrored(Runs)),
    // The only witness for string derivations that grow and never loop.
    Row(&[], Some(S::Patterns), Fixed(2), &Patterns),
    // The loops of a transformed system return to the very same word; others seldom do.
    Row(&[Typed], Some(S::Loop), Growing(8), &ExactLoops),
    Row(&[Strings, Not(&Typed), Not(&SameLength)], Some(S::Loop), Fixed(1), &ExactLoops),
];

#[rustfmt::skip]
static CYCLES: &[Row] = &[
    // Needs no search. It finds places to cut that no single letter marks, such as the end of a block.
    Row(&[Circulating], Some(S::Tiling), Early(4), &CreatedPairs),
    // Even two or three rules can need an automaton of a hundred thousand edges, so this share lasts.
    Row(&[Cycle, Not(&Circulating)], Some(S::MatchBounds), Fixed(6), &MatchBounds { forward_closures: false }),
    // Quick where they work.
    Row(&[Circulating], Some(S::MatchBounds), Early(4), &MatchBounds { forward_closures: false }),
    Row(&[Cycle], Some(S::MatchBounds), Early(1), &Capped(MatchBounds { forward_closures: false })),
    // On all cycles, this and labelling prove nothing in the TPDB that others do not prove sooner.
    Row(&[Circulating], Some(S::Tiling), Fixed(3), &Tiled { scope: Recurrent, then: &LETTERS, patience: None }),
    Row(&[Cycle, Not(&Circulating)], Some(S::Tiling), OnRequest, &Tiled { scope: All, then: &LETTERS, patience: None }),
    Row(&[Circulating], Some(S::Labelling), Fixed(1), &Labelling { then: &NARROW_TILES }),
    Row(&[Cycle, Not(&Circulating)], Some(S::Labelling), OnRequest, &Labelling { then: &NARROW_TILES }),
    // A model reads a word from right to left, and the other direction has other models.
    Row(&[Circulating, Small], Some(S::Labelling), Fixed(1), &Mirrored(Labelling { then: &NARROW_TILES })),
    // Slow, but reaches a few problems in which parity and matrices are both needed.
    Row(&[Circulating], Some(S::Labelling), Fixed(3), &PatientLabelling { then: &LABELLED }),
    // Brings all string techniques to cycles, which share this among them.
    Row(&[Cycle, Not(&Circulating)], Some(S::Circulation), Fixed(28), &Branch { step: Step::Circulation, then: &TERMINATION }),
    // The paper's method. Each semiring proves something that the others do not.
    Row(&[Cycle], Some(S::Natural), Fixed(2), &Matrices { domain: Domain::Natural }),
    Row(&[Cycle], Some(S::Arctic), Fixed(2), &Matrices { domain: Domain::Arctic }),
    Row(&[Cycle], Some(S::Tropical), Fixed(2), &Matrices { domain: Domain::Tropical }),
    Row(&[Cycle], Some(S::Arctic), Fixed(2), &BelowZero),
    // The same by local search, which reaches larger dimensions.
    Row(&[Cycle], Some(S::Natural), Fixed(2), &LocalSearch { domain: Domain::Natural }),
    Row(&[Cycle], Some(S::Arctic), Fixed(2), &LocalSearch { domain: Domain::Arctic }),
    Row(&[Cycle], Some(S::Tropical), Fixed(2), &LocalSearch { domain: Domain::Tropical }),
    // Reaches wider tiles than one tiling does.
    Row(&[Circulating], Some(S::Tiling), Fixed(3), &Refinement { scope: Recurrent }),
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
    Row(&[Strings, Not(&Typed)], Some(S::Tiling), Early(4), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    // One small formula, and one of few techniques for derivations longer than exponential.
    Row(&[Strings], Some(S::PathOrder), Early(5), &PathOrder),
    Row(&[Strings], Some(S::PathOrder), Early(5), &Mirrored(PathOrder)),
    // Finds the large sparse matrices that SAT is slow on.
    Row(&[Strings], Some(S::Natural), Fixed(6), &LocalSearch { domain: Domain::Natural }),
    // Over tiles, a small dimension does the work of a large one.
    Row(&[Strings], Some(S::Tiling), Fixed(2), &Tiled { scope: OverlapClosures, then: &ON_TILES, patience: PATIENCE }),
    // Labels that count, say, modulo 2 tell apart what no tile does.
    Row(&[Strings], Some(S::Labelling), Fixed(1), &Labelling { then: &NARROW_TILES }),
    Row(&[Strings, Small], Some(S::Labelling), Fixed(1), &Mirrored(Labelling { then: &QUICK })),
];

#[rustfmt::skip]
static PLAIN_STRINGS: &[Row] = &[
    // Forward closures are fewer than overlap closures, and differ with the direction of reading.
    Row(&[Plain], Some(S::MatchBounds), Early(4), &MatchBounds { forward_closures: true }),
    Row(&[Plain], Some(S::MatchBounds), Early(4), &Mirrored(MatchBounds { forward_closures: true })),
    Row(&[Plain], Some(S::Tiling), Early(2), &TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST }),
    Row(&[Plain], Some(S::Tiling), Early(2), &Mirrored(TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST })),
    Row(&[Plain], Some(S::Tiling), Early(2), &Refinement { scope: ForwardClosures }),
    Row(&[Plain], Some(S::Tiling), Early(2), &Mirrored(Refinement { scope: ForwardClosures })),
    Row(&[Plain, Small], Some(S::Tiling), Early(1), &Tiled { scope: ForwardClosures, then: &QUICK, patience: PATIENCE }),
    Row(&[Plain, Small], Some(S::Tiling), Early(1), &Mirrored(Tiled { scope: ForwardClosures, then: &QUICK, patience: PATIENCE })),
    // Removes rules that never apply inside a closure, for a reason such as parity.
    Row(&[Plain, Not(&ManyLetters)], Some(S::MatchBounds), Early(3), &Capped(MatchBounds { forward_closures: true })),
    Row(&[Plain, Not(&ManyLetters)], Some(S::MatchBounds), Early(3), &Mirrored(Capped(MatchBounds { forward_closures: true }))),
    // For a machine this is an analysis of its control flow, and the strongest method.
    Row(&[Plain, ManyLetters], Some(S::MatchBounds), Early(30), &Capped(MatchBounds { forward_closures: true })),
    Row(&[Plain, ManyLetters], Some(S::MatchBounds), Early(30), &Mirrored(Capped(MatchBounds { forward_closures: true }))),
    // The strongest method for small systems.
    Row(&[Plain], Some(S::DependencyPairs), Fixed(16), &Branch { step: Step::DependencyPairs, then: &PAIRS }),
    Row(&[Plain], Some(S::DependencyPairs), Fixed(16), &Mirrored(Branch { step: Step::DependencyPairs, then: &PAIRS })),
    // Removing a rule outright helps both directions at once, but pairs reach more.
    Row(&[Plain], Some(S::Natural), Fixed(3), &Matrices { domain: Domain::Natural }),
    Row(&[Plain], Some(S::Arctic), Early(2), &Matrices { domain: Domain::Arctic }),
    // Tropical matrices add nothing on plain strings.
    Row(&[Plain], Some(S::Tropical), OnRequest, &Matrices { domain: Domain::Tropical }),
];

/// With weak rules there are no pairs and no forward closures, so matrices get their time.
#[rustfmt::skip]
static RELATIVE_STRINGS: &[Row] = &[
    // Quick where they work.
    Row(&[Strings, Not(&Plain)], Some(S::MatchBounds), Early(2), &MatchBounds { forward_closures: false }),
    Row(&[Strings, Not(&Plain)], Some(S::MatchBounds), Early(1), &Capped(MatchBounds { forward_closures: false })),
    // For when parity and matrices are both needed.
    Row(&[Strings, Not(&Plain), Small], Some(S::Labelling), Fixed(2), &PatientLabelling { then: &LABELLED }),
    // Removes a rule context by context.
    Row(&[Strings, Not(&Plain)], Some(S::Tiling), Early(3), &Tiled { scope: OverlapClosures, then: &LETTERS, patience: None }),
    Row(&[Strings, Not(&Plain)], Some(S::Tiling), Fixed(3), &Refinement { scope: OverlapClosures }),
    // Each kind of matrix, and each search, removes some rule that the others do not.
    Row(&[Strings, Not(&Plain)], Some(S::Natural), Fixed(6), &Matrices { domain: Domain::Natural }),
    Row(&[Strings, Not(&Plain)], Some(S::Arctic), Fixed(4), &Matrices { domain: Domain::Arctic }),
    Row(&[Strings, Not(&Plain)], Some(S::Arctic), Fixed(3), &BelowZero),
    Row(&[Strings, Not(&Plain)], Some(S::Arctic), Fixed(5), &LocalSearch { domain: Domain::Arctic }),
    Row(&[Strings, Not(&Plain)], Some(S::Tropical), Fixed(1), &Matrices { domain: Domain::Tropical }),
    Row(&[Strings, Not(&Plain)], Some(S::Tropical), Fixed(2), &LocalSearch { domain: Domain::Tropical }),
];

#[rustfmt::skip]
static REWORDINGS: &[Row] = &[
    // Needs no search. A goal would forget that it is about circulating derivations only.
    Row(&[Relative, Not(&Circulating)], Some(S::Rewording), Fixed(4), &DropIdle),
    // Without their common ends, the sides of a rule often overlap no more.
    Row(&[Strings], Some(S::Rewording), Early(8), &DropEnds { then: &WITHOUT_SAT }),
    // Brings dependency pairs and forward closures to relative problems.
    Row(&[Strings, Relative, Not(&Anchored)], Some(S::Rewording), Fixed(10), &Reworded { by: Rewording::AllStrict, then: &REWORDED }),
    // The inverse has other closures, and often fewer.
    Row(&[Strings, LengthPreserving], Some(S::Rewording), Fixed(24), &Branch { step: Step::Inversion, then: &INVERTED }),
    // An empty side must be the identity matrix, which leaves little room.
    Row(&[WithEmptySide, Not(&Plain)], Some(S::Rewording), Fixed(20), &Reworded { by: Rewording::PadEmptySides, then: &PADDED }),
];

/// Ends an attempt on a problem that may not terminate though the user's does.
static LOOPS: &[Row] = &[Row(&[], None, Early(8), &ClosureLoops)];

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
    // These two need next to no time.
    Row(&[Anchored], None, Fixed(20), &Decomposition),
    Row(&[], None, Fixed(10), &TileWeighting { scope: All, widths: 1..=1 }),
    // Weights of tiles, first for whole pairs and then context by context.
    Row(&[], None, Early(2), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    Row(&[], None, Early(2), &Tiled { scope: OverlapClosures, then: &LETTERS, patience: None }),
    // Arctic matrices remove most of the pairs that weights leave, and each search finds others.
    Row(&[], None, Fixed(7), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(5), &LocalSearch { domain: Domain::Arctic }),
    Row(&[Anchored], None, Fixed(5), &QuasiPeriodic),
    Row(&[], None, Fixed(2), &BelowZero),
    // Natural matrices count what arctic ones can only measure the depth of.
    Row(&[], None, Fixed(3), &LocalSearch { domain: Domain::Natural }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Natural }),
]]);

/// A more general problem. An interpretation for it is one for the original, so none is searched for.
#[rustfmt::skip]
static WITHOUT_SAT: Table = inner(&[LOOPS, &[
    // Nearly always one of these two settles it, with a tiny automaton.
    Row(&[Plain], None, Fixed(6), &MatchBounds { forward_closures: true }),
    Row(&[Plain], None, Fixed(6), &Mirrored(MatchBounds { forward_closures: true })),
    // Shorter rules have other closures, and so other tiles.
    Row(&[Plain], None, Fixed(2), &TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST }),
    Row(&[Plain], None, Fixed(2), &Mirrored(TileWeighting { scope: ForwardClosures, widths: 2..=WIDEST })),
    Row(&[Not(&Plain)], None, Fixed(2), &TileWeighting { scope: OverlapClosures, widths: 2..=WIDEST }),
    Row(&[], None, Fixed(2), &TileWeighting { scope: All, widths: 1..=1 }),
]]);

/// A problem whose empty sides have been padded.
#[rustfmt::skip]
static PADDED: Table = inner(&[&[
    // Clears away the instances that are easy.
    Row(&[], None, Fixed(4), &TileWeighting { scope: All, widths: 1..=2 }),
    // Padding is for the sake of negative entries.
    Row(&[], None, Fixed(8), &BelowZero),
    Row(&[], None, Fixed(6), &LocalSearch { domain: Domain::Arctic }),
    // These may remove instances of a rule that they cannot remove as a whole.
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Natural }),
    Row(&[], None, Fixed(1), &Matrices { domain: Domain::Tropical }),
    Row(&[], None, Fixed(1), &MatchBounds { forward_closures: false }),
]]);

/// A tiled problem, whose letters already know their neighbours.
#[rustfmt::skip]
static ON_TILES: Table = inner(&[&[
    // Leaves far fewer rules for the others.
    Row(&[], None, Fixed(20), &TileWeighting { scope: All, widths: 1..=1 }),
    // The problem is large, so only small automata and dimensions are within reach.
    Row(&[Plain], None, Fixed(1), &MatchBounds { forward_closures: true }),
    Row(&[Not(&Plain)], None, Fixed(1), &MatchBounds { forward_closures: false }),
    Row(&[], None, Early(1), &Capped(MatchBounds { forward_closures: false })),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Natural }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(1), &Matrices { domain: Domain::Tropical }),
    Row(&[], None, Fixed(1), &LocalSearch { domain: Domain::Natural }),
    Row(&[], None, Fixed(1), &LocalSearch { domain: Domain::Arctic }),
    // The instances of weak rules that are left may terminate.
    Row(&[Strings, Relative], None, Fixed(3), &Reworded { by: Rewording::AllStrict, then: &BY_PAIRS }),
]]);

/// A large problem whose rules have all been made strict.
#[rustfmt::skip]
static BY_PAIRS: Table = inner(&[LOOPS, &[
    Row(&[Plain], None, Fixed(4), &Branch { step: Step::DependencyPairs, then: &PAIRS }),
    Row(&[Plain], None, Fixed(4), &Mirrored(Branch { step: Step::DependencyPairs, then: &PAIRS })),
]]);

/// A labelled problem.
#[rustfmt::skip]
static LABELLED: Table = inner(&[WEIGHTS, &[
    // The labels rule out more tiles.
    Row(&[Circulating], None, Early(4), &CreatedPairs),
    Row(&[Circulating], None, Fixed(8), &Refinement { scope: Recurrent }),
    Row(&[Strings], None, Fixed(4), &Refinement { scope: OverlapClosures }),
    // Over labels, a small dimension does the work of a large one.
    Row(&[], None, Fixed(4), &Matrices { domain: Domain::Arctic }),
    Row(&[], None, Fixed(2), &Matrices { domain: Domain::Tropical }),
    Row(&[], None, Fixed(4), &LocalSearch { domain: Domain::Natural }),
    Row(&[], None, Early(2), &Capped(MatchBounds { forward_closures: false })),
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
    Row(&[Circulating], None, Fixed(1), &CreatedPairs),
]]);

/// What needs little search, for one of many labelled or tiled problems. This race ends by itself.
#[rustfmt::skip]
static QUICK: Table = inner(&[&[
    Row(&[], None, Fixed(20), &TileWeighting { scope: All, widths: 1..=1 }),
    Row(&[], None, Fixed(5), &PathOrder),
    Row(&[], None, Fixed(5), &Mirrored(PathOrder)),
    Row(&[Plain], None, Fixed(4), &Branch { step: Step::DependencyPairs, then: &QUICK_PAIRS }),
    Row(&[Plain], None, Fixed(4), &Mirrored(Branch { step: Step::DependencyPairs, then: &QUICK_PAIRS })),
]]);

#[rustfmt::skip]
static QUICK_PAIRS: Table = inner(&[&[
    Row(&[Anchored], None, Fixed(2), &Decomposition),
    Row(&[], None, Fixed(1), &TileWeighting { scope: All, widths: 1..=1 }),
]]);

static AUTOMATA: Table = inner(&[&[Row(&[], None, Fixed(1), &Automata)]]);

/// The string prover that the user has asked for: the external one if there is one.
static ASKED_PROVER: Either = Either { if_goal_is: WithBackEnd, then: &BACK_END, otherwise: &STRING_PROVER };
static BACK_END: Table = inner(&[&[Row(&[], None, Fixed(1), &BackEnd)]]);
