//! A program against the interface of commit c0e9e07. It names every public item of that release,
//! matches its closed enums without a wildcard and takes its closed structs apart, so it stops
//! compiling if one of them changes. It must not be adapted to a later interface.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use cycterm_core::{
    Alphabet, Cycle, Format, MAX_FILE_BYTES, MAX_NAME_BYTES, MAX_RULES, MAX_SIDE, Mode, Problem, ReadError, Reading,
    Rule, Symbol, TooLarge, Transformation, Transformed, Typing, Word, Written, decode, find_factor, least_rotation,
    mirrored, read, rewrite_cycle, rewrite_string, write,
};
use cycterm_proof::steps::labelling::Model;
use cycterm_proof::steps::match_bounds::{Edge, MatchAutomaton};
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure, Rows};
use cycterm_proof::steps::path_order::Precedence;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
#[allow(unused_imports)]
use cycterm_proof::steps::{circulation, dependency_graph, dependency_pairs, tiling};
use cycterm_proof::tiles::{Case, Margins, Scope, TileSet, Tiling};
use cycterm_proof::witness::{
    CycleAutomaton, Derivation, Direction, Head, Morphism, Rewrite, Rules, Transport, Witness,
};
use cycterm_proof::{
    Answer, Certificate, CertificateError, Goal, Growth, Meter, Proof, Reduction, Refutation, Rejection, Stage, Step,
    Verified, check, check_with,
};
use cycterm_search::{Attempt, Backend, Control, Encoding, Options, Outcome, Report, Stop, Strategy, prove};
use num_bigint::{BigInt, BigUint};

/// Compiles only if each pattern covers its whole type.
macro_rules! closed {
    ($($kind:ty: $pattern:pat,)*) => { $(let _ = |value: $kind| { let ($pattern) = value; };)* };
}

/// Compiles only if each item has its type.
macro_rules! typed {
    ($($item:expr => $kind:ty,)*) => { $(let _: $kind = $item;)* };
}

/// Compiles only if each field has its type, and the struct has no other.
macro_rules! fields {
    ($($kind:ident { $($field:ident: $own:ty),* })*) => { $(let _ = |$($field: $own),*| $kind { $($field),* };)* };
}

#[allow(dead_code, unused_parens, clippy::type_complexity)]
fn the_interface() {
    closed! {
        Format: Format::Ari | Format::Xml | Format::Srs | Format::Trs | Format::Plain,
        Mode: Mode::Cycle | Mode::String,
        Transformation: Transformation::Split | Transformation::Shift | Transformation::Rotate | Transformation::Phi,
        Answer: Answer::Yes | Answer::No,
        Proof: Proof::Termination(_) | Proof::NonTermination(_),
        Step: Step::Matrices(Interpretation { .. }) | Step::TileWeights(TileWeights { .. })
            | Step::MatchBounds(MatchAutomaton { .. }) | Step::PathOrder(Precedence(_)) | Step::Tiling(Tiling { .. })
            | Step::Labelling(Model { .. }) | Step::Mirror | Step::Circulation | Step::DependencyPairs
            | Step::DependencyGraph | Step::Transform(_) | Step::External { command: _ },
        Reduction: Reduction::Restrict(_) | Reduction::Mirror | Reduction::Transform(_) | Reduction::WeakRulesTerminate(_),
        Witness: Witness::StringLoop(Derivation { .. }) | Witness::CycleLoop(Derivation { .. }) | Witness::Head(Head { .. })
            | Witness::Transport(Transport { .. }) | Witness::Morphism(Morphism { .. })
            | Witness::Automaton(CycleAutomaton { .. }) | Witness::External { command: _ },
        Domain: Domain::Natural | Domain::Tropical | Domain::Arctic,
        Measure: Measure::Trace | Measure::Corner,
        Scope: Scope::All | Scope::Recurrent | Scope::ForwardClosures | Scope::OverlapClosures,
        Direction: Direction::Left | Direction::Right,
        Rejection: Rejection::Invalid(_) | Rejection::TooMuchWork | Rejection::Interrupted,
        CertificateError: CertificateError::Malformed(_) | CertificateError::UnknownVersion(_),
        Encoding: Encoding::Unary | Encoding::Binary,
        Outcome: Outcome::Settled(_) | Outcome::Open { remaining: _, attempts: _ },
    }
    fields! {
        ReadError { line: usize, column: usize, cause: String }
        Reading { problem: Problem, warnings: Vec<ReadError> }
        Written { text: String, renamed: Vec<(String, String)> }
        Rule { lhs: Word, rhs: Word, strict: bool }
        Problem { alphabet: Arc<Alphabet>, rules: Vec<Rule>, mode: Mode }
        Stage { goal: Goal, subgoals: Vec<Goal> }
        Goal { problem: Problem, circulating: bool }
        Refutation { reductions: Vec<Reduction>, lemmas: Vec<Derivation>, witness: Witness }
        Model { size: usize, action: Vec<(Symbol, Vec<usize>)> }
        MatchAutomaton { edges: Vec<Edge>, accepting: Option<Vec<u32>> }
        Interpretation { domain: Domain, measure: Measure, dimension: usize, matrices: Vec<(Symbol, Rows)> }
        TileWeights { tiling: Tiling, weights: Vec<(Word, Weight)> }
        Case { lost: Vec<usize>, gained: Vec<usize>, parts: Vec<usize> }
        Margins { minima: Vec<Vec<Case>>, rules: Vec<Option<usize>> }
        Tiling { width: usize, scope: Scope }
        CycleAutomaton { edges: Vec<(u32, Symbol, u32, bool)>, rules: Vec<usize>, start: Word }
        Rewrite { rule: usize, at: usize }
        Derivation { start: Word, steps: Vec<Rewrite> }
        Head { direction: Direction, head: Word, block: Word, derivation: Derivation }
        Morphism { images: Vec<(Symbol, Word)>, simulations: Vec<(usize, Derivation)>, derivation: Derivation }
        Transport { direction: Direction, heads: Vec<Word>, blocks: Vec<Word>, crossings: Vec<Derivation> }
        Attempt { technique: String, stop: Stop }
    }
    typed! {
        [MAX_FILE_BYTES, MAX_NAME_BYTES, MAX_RULES, MAX_SIDE] => [usize; 4],
        Format::ALL => [Format; 5],
        decode => fn(&[u8]) -> Result<String, ReadError>,
        read => fn(&[u8]) -> Result<Reading, ReadError>,
        write => fn(&Problem, Format) -> Written,
        |rule| rule.symbols().collect() => fn(&Rule) -> Word,
        Rule::arrow => fn(&Rule) -> &'static str,
        Problem::in_mode => fn(Problem, Mode) -> Problem,
        Problem::with_rules => fn(&Problem, Vec<Rule>) -> Problem,
        Problem::letters => fn(&Problem) -> Word,
        [Problem::size, Problem::longest_lhs] => [fn(&Problem) -> usize; 2],
        [Problem::has_strict_rule, Problem::is_relative, Problem::has_empty_lhs] => [fn(&Problem) -> bool; 3],
        [Problem::mirrored, Problem::weak_rules_alone] => [fn(&Problem) -> Problem; 2],
        Problem::has_same_rules => fn(&Problem, &Problem) -> bool,
        Problem::show_rule => fn(&Problem, &Rule) -> String,
        Cycle::new => fn(&[Symbol]) -> Cycle,
        Cycle::word => fn(&Cycle) -> &[Symbol],
        Cycle::reached_from => fn(&Cycle, &[Symbol], &Rule) -> Option<(usize, Word)>,
        least_rotation => fn(&[Symbol]) -> usize,
        find_factor => fn(&[Symbol], &[Symbol]) -> Option<usize>,
        [rewrite_string, rewrite_cycle] => [fn(&[Symbol], &Rule, usize) -> Option<Word>; 2],
        |whole| (whole.problem, whole.origins) => fn(Transformed) -> (Problem, Vec<Option<usize>>),
        Transformed::decode => fn(&Transformed, &[Symbol]) -> Word,
        Transformation::source_mode => fn(Transformation) -> Mode,
        Transformation::apply => fn(Transformation, &Problem, bool) -> Result<Transformed, TooLarge>,
        Transformation::size_bound => fn(Transformation, &Problem) -> u128,
        Typing::infer => fn(&Problem) -> Typing,
        [Typing::target, Typing::source] => [fn(&Typing, Symbol) -> usize; 2],
        [Typing::is_initial, Typing::is_final] => [fn(&Typing, Symbol) -> bool; 2],
        Typing::is_well_typed => fn(&Typing, &[Symbol]) -> bool,
        |number| Symbol(number).index() => fn(u32) -> usize,
        mirrored => fn(&[Symbol]) -> Word,
        [Alphabet::intern, Alphabet::fresh] => [fn(&mut Alphabet, &str) -> Symbol; 2],
        Alphabet::get => fn(&Alphabet, &str) -> Option<Symbol>,
        Alphabet::name => fn(&Alphabet, Symbol) -> &str,
        Alphabet::names => fn(&Alphabet) -> &[String],
        Alphabet::len => fn(&Alphabet) -> usize,
        Alphabet::is_empty => fn(&Alphabet) -> bool,
        Alphabet::show => fn(&Alphabet, &[Symbol]) -> String,
        |name| name.parse::<Format>().map(|own| own.to_string()) => fn(&str) -> Result<String, String>,
        |name| name.parse::<Mode>().map(|own| own.to_string()) => fn(&str) -> Result<String, String>,
        |name| name.parse::<Transformation>().map(|own| own.to_string()) => fn(&str) -> Result<String, String>,
        |name| name.parse::<Strategy>().map(|own| own.to_string()) => fn(&str) -> Result<String, String>,
        [Growth::Linear, Growth::Exponential] => [Growth; 2],
        Verified::bound => fn(&Verified) -> Option<Growth>,
        Verified::problem => fn(&Verified) -> &Problem,
        Verified::proof => fn(&Verified) -> &Proof,
        Verified::answer => fn(&Verified) -> Answer,
        Verified::stages => fn(&Verified) -> &[Stage],
        Verified::external_prover => fn(&Verified) -> Option<&str>,
        Certificate::check_own_problem => fn(Certificate) -> Result<Verified, Rejection>,
        check_with => fn(&Problem, Proof, &mut Meter) -> Result<Verified, Rejection>,
        |problem| Goal::from(problem).is_plain_string() => fn(Problem) -> bool,
        Meter::new(Meter::LIMIT, &|| false) => Meter,
        Proof::answer => fn(&Proof) -> Answer,
        Step::apply => fn(&Step, &Goal, &mut Meter) -> Result<Vec<Goal>, Rejection>,
        Reduction::apply => fn(&Reduction, &Problem, &mut Meter) -> Result<Problem, Rejection>,
        Reduction::WeakRulesTerminate => fn(Vec<Step>) -> Reduction,
        Precedence => fn(Vec<(Symbol, u32)>) -> Precedence,
        Weight => fn(BigUint) -> Weight,
        |digits| Weight::try_from(digits).map(String::from) => fn(String) -> Result<String, String>,
        Margins::new => fn(&Problem, &TileSet, &mut Meter) -> Result<Margins, Rejection>,
        Margins::evaluate => fn(&Margins, &[BigInt]) -> Vec<Option<BigInt>>,
        Tiling::name => fn(&Alphabet, &[Symbol], &str) -> String,
        TileSet::new => fn(&Goal, Tiling, &mut Meter) -> Result<TileSet, Rejection>,
        |tiles| (tiles.len(), tiles.is_empty(), tiles.tile(0)) => fn(&TileSet) -> (usize, bool, Word),
        |problem, lemmas| Rules::new(problem, lemmas, &mut Meter::default()).map(|rules| rules.problem().size())
            => fn(&Problem, &[Derivation]) -> Result<usize, Rejection>,
        |rules, index| rules.get(index).cloned() => fn(&Rules, usize) -> Result<Rule, Rejection>,
        |rules, own, meter| rules.replay(own, Mode::Cycle, meter) => fn(&Rules, &Derivation, &mut Meter) -> Result<Rule, Rejection>,
        Backend::new => fn(&str, Format) -> Result<Backend, String>,
        |o| (o.timeout, o.jobs, o.memory, o.strategies) => fn(Options) -> (Duration, NonZeroUsize, usize, Vec<Strategy>),
        |o| (o.backend, o.encoding, o.control) => fn(Options) -> (Option<Backend>, Option<Encoding>, Control),
        Control::cancel => fn(&Control),
        |control| (control.is_cancelled(), control.rules_left()) => fn(&Control) -> (bool, usize),
        |r| (r.outcome, r.techniques, r.check_time, r.warnings) => fn(Report) -> (Outcome, Vec<String>, Duration, Vec<String>),
        [Stop::Exhausted, Stop::Time, Stop::Size, Stop::Failed(String::new())] => [Stop; 4],
        |own| (own.name(), own.applies_to(Mode::Cycle)) => fn(Strategy) -> (&'static str, bool),
    }
}

#[test]
fn the_strategies_keep_their_places() {
    use Strategy::*;
    #[rustfmt::skip]
    let released = [
        Tiling, Matrix, Natural, Tropical, Arctic, MatchBounds, PathOrder, Labelling, Circulation, DependencyPairs, Loop,
        Transport, Morphism, Automata, Split, Shift, Rotate,
    ];
    assert!(Strategy::all().take(released.len()).eq(released));
}

#[test]
fn the_default_search_gives_proofs_that_the_closed_types_hold_whole() {
    for (rules, mode, answer) in [
        ("aaa -> ababa", Mode::Cycle, Answer::Yes),
        ("ab -> ba", Mode::Cycle, Answer::No),
        ("aab -> baa, b ->= c", Mode::String, Answer::Yes),
        ("aabb -> bbbaaa", Mode::String, Answer::Yes),
        ("ab -> bbaa", Mode::String, Answer::No),
    ] {
        let problem = rules.parse::<Problem>().unwrap().in_mode(mode);
        let Outcome::Settled(proved) = prove(&problem, &Options::default()).outcome else { panic!("MAYBE: {rules}") };
        let again = check(&problem, proved.proof().clone()).unwrap();
        assert_eq!((again.answer(), again.external_prover()), (answer, None), "{rules}");
        let json = Certificate::from(&proved).to_json();
        assert!(json.starts_with(r#"{"version":1,"#), "{json}");
        assert_eq!(Certificate::from_json(json.as_bytes()).unwrap().check(&problem).unwrap().answer(), answer);
    }
}
