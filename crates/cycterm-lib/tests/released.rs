//! A program against what commit c41a8ec added to the interface of the first release, which
//! `cycterm-search/tests/released.rs` holds. It stops compiling if a name, a type or a closed enum
//! changes, and must not be adapted to a later interface.

#![allow(clippy::type_complexity, reason = "the types are the point")]

use std::path::{Path, PathBuf};

use cycterm_coq::{Coq, CoqError, Library, PROOF_RULES, Script, Unsupported};
use cycterm_core::{
    Alphabet, Format, LookAlikes, Mode, Parsed, Problem, ReadError, ReadOptions, Signs, Spelling, Symbol, read_with,
};
use cycterm_explain::document::{AutomatonView, Block, Document, Link, Names, RingView, Series, StepView, names};
use cycterm_explain::render::{html, latex, svg, text};
use cycterm_explain::{explain, protocol as explain_ring};
#[allow(unused_imports)]
use cycterm_proof::steps::{created_pairs, generalisation, idle_rules, inversion, padding, signed_matrices};
#[allow(unused_imports)]
use cycterm_proof::witness::{Family, Pattern, Pivot};
use cycterm_proof::{Answer, CertificateError, Goal, Meter, Rejection, VERSION_1_RULES, language};
use cycterm_protocol::livelock::{Argument, Edge, Fact, Graph, Label, Observer, Side, Stage, Step, Weights};
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::rules::survey::{self, Survey};
use cycterm_protocol::{
    Certificate, Checker, Command, Count, Defines, Fault, MAX_SIZE, Move, Proof, Protocol, ProtocolError, Sizes,
    Source, State, Verified,
};
use cycterm_search::{Allocator, Attempt, Options, Stop, Strategy, Vocabulary, set_allocator};

/// Compiles only if each item has its type.
macro_rules! typed {
    ($($item:expr => $kind:ty,)*) => { $(let _: $kind = $item;)* };
}

/// Compiles only if each struct has these fields.
macro_rules! fields {
    ($($kind:ty { $($field:ident: $of:ty),* })*) => { $($(let _ = |value: $kind| -> $of { value.$field };)*)* };
}

/// Compiles only if each function returns its type for such arguments.
macro_rules! calls {
    ($(|$($name:ident: $of:ty),*| $call:expr => $kind:ty,)*) => { $(let _ = |$($name: $of),*| { let _: $kind = $call; };)* };
}

type Interrupted<'a> = &'a dyn Fn() -> bool;

#[test]
fn the_interface_for_rules() {
    struct Silent;
    impl Allocator for Silent {
        fn held_by_thread(&self) -> usize {
            0
        }
    }
    typed! {
        read_with => fn(&[u8], &ReadOptions) -> Result<Parsed, ReadError>,
        cycterm_core::decode => fn(&[u8]) -> Result<String, ReadError>,
        [Spelling::Letters, Spelling::Indexed, Spelling::Words] => [Spelling; 3],
        ([Signs::Symbols, Signs::Notation], [LookAlikes::Same, LookAlikes::Distinct]) => ([Signs; 2], [LookAlikes; 2]),
        (VERSION_1_RULES.to_vec(), PROOF_RULES) => (Vec<&str>, &[&str]),
        cycterm_proof::Verified::new => fn(&Problem, language::Proof, &mut Meter) -> Result<cycterm_proof::Verified, Rejection>,
        cycterm_proof::Verified::full_proof => fn(&cycterm_proof::Verified) -> &language::Proof,
        cycterm_proof::Certificate::with_remarks => fn(cycterm_proof::Certificate, Vec<String>, Vec<String>) -> cycterm_proof::Certificate,
        cycterm_proof::Certificate::warnings => fn(&cycterm_proof::Certificate) -> &[String],
        cycterm_proof::Certificate::notes => fn(&cycterm_proof::Certificate) -> &[String],
        language::Proof::Termination => fn(Vec<language::Step>) -> language::Proof,
        language::Proof::NonTermination => fn(language::Refutation) -> language::Proof,
        language::Proof::rules_used => fn(&language::Proof) -> Vec<&'static str>,
        language::Step::apply => fn(&language::Step, &Goal, &mut Meter) -> Result<Vec<Goal>, Rejection>,
        language::Reduction::apply => fn(&language::Reduction, &Problem, &mut Meter) -> Result<Problem, Rejection>,
        language::Refutation::after => fn(language::Refutation, language::Reduction) -> language::Refutation,
        language::Claim::new("") => language::Claim,
        [Vocabulary::Version1, Vocabulary::All, Vocabulary::Only(vec!["mirror"])] => [Vocabulary; 3],
        Attempt::strategy => fn(&Attempt) -> Option<Strategy>,
        set_allocator => fn(&'static dyn Allocator),
        &Silent => &dyn Allocator,
    }
    fields! {
        ReadOptions { mode: Mode, format: Option<Format>, symbols: Option<Spelling>, empty_word: Option<String> }
        ReadOptions { comment: Option<String>, signs: Option<Signs>, look_alikes: Option<LookAlikes> }
        Parsed { problem: Problem, warnings: Vec<ReadError>, notes: Vec<String> }
        language::Refutation { reductions: Vec<language::Reduction>, witness: language::Witness }
        Options { vocabulary: Vocabulary }
        cycterm_search::Report { lacked_memory: bool }
    }
    assert_eq!([Strategy::Patterns as usize, Strategy::Rewording as usize], [17, 18]);
    assert_eq!(Options::default().vocabulary, Vocabulary::Version1);
}

#[test]
fn the_interface_for_explaining_and_for_coq() {
    typed! {
        explain::proof => fn(&cycterm_proof::Verified) -> Result<Document, Rejection>,
        explain::open => fn(&Problem) -> Document,
        explain_ring::proof => fn(&Verified) -> Document,
        explain_ring::headline => fn(&Verified) -> Vec<String>,
        [text, latex, html::html, html::fragment] => [fn(&Document) -> String; 4],
        [html::STYLE, html::SCRIPT] => [&str; 2],
        svg::automaton => fn(&AutomatonView) -> Option<String>,
        svg::cactus => fn(&[Series]) -> String,
        svg::ring => fn(&[String], Option<&StepView>, bool) -> Option<String>,
        svg::processes => fn(&RingView) -> Option<String>,
        names => fn(&Alphabet, &[Symbol]) -> Names,
        Series::new => fn(String, Vec<f64>) -> Series,
        Block::table => fn(&[&str], Vec<Vec<String>>) -> Block,
        [Block::Heading, Block::Paragraph, Block::Line] => [fn(String) -> Block; 3],
        Script::new => fn(&cycterm_proof::Verified) -> Result<Script, Unsupported>,
        Script::for_protocol => fn(&Verified) -> Result<Script, Unsupported>,
        Script::self_contained => fn(&Script) -> String,
        Coq::find => fn() -> Result<Coq, CoqError>,
        Coq::with_cache => fn(Coq, PathBuf) -> Coq,
        Coq::version => fn(&Coq) -> &str,
        [CoqError::Unusable, CoqError::Rejected, CoqError::Unfinished] => [fn(String) -> CoqError; 3],
        [CoqError::Stopped, CoqError::Files(std::io::Error::other(""))] => [CoqError; 2],
    }
    calls! {
        |sizes: Sizes, tried: Vec<(String, String)>| explain_ring::open(sizes, true, Some(3), tried) => Document,
        |problem: &Problem| Block::rules(problem, &problem.rules) => Block,
        |rows: Vec<Vec<Link>>| Block::Links { header: Vec::new(), rows } => Block,
        |rows: Vec<(Names, String)>| Block::Words { noun: "", rows } => Block,
        |items: Vec<String>| Block::Items { noun: "", items } => Block,
        |script: Script, remarks: Vec<String>| script.with_remarks(remarks) => Script,
        |coq: Coq, script: &Script| coq.confirm(script, || false) => Result<(), CoqError>,
        |coq: Coq, script: &Script| coq.library_for(script, || false, |_: Option<&Path>| ()) => Result<Library, CoqError>,
        |library: Library, script: &Script| library.confirm(script, || false) => Result<(), CoqError>,
    }
    let mut document = Document::titled("title");
    document.heading("a heading");
    document.say("a sentence");
    document.push(Block::Line("a line".to_owned()));
    assert_eq!((document.title.as_str(), document.blocks.len()), ("title", 3));
}

#[test]
fn the_interface_for_rings() {
    typed! {
        cycterm_protocol::read => fn(&[u8], &Defines) -> Result<Protocol, ProtocolError>,
        [cycterm_protocol::is_protocol, cycterm_protocol::is_certificate] => [fn(&[u8]) -> bool; 2],
        Certificate::from_json => fn(&[u8]) -> Result<Certificate, CertificateError>,
        Certificate::check => fn(Certificate, &Protocol) -> Result<Verified, Rejection>,
        Certificate::check_own_protocol => fn(Certificate) -> Result<Verified, Rejection>,
        Checker::new => fn(Protocol, Option<usize>) -> Result<Checker, ProtocolError>,
        Checker::survey => fn(&Checker, usize, Interrupted) -> Result<Vec<Survey>, Rejection>,
        Checker::escape_or_deadlock => fn(&Checker, Interrupted) -> Result<Option<Run>, Rejection>,
        Checker::check => fn(&Checker, Proof, Interrupted) -> Result<Verified, Rejection>,
        Proof::new => fn(Option<Run>, usize, Option<Argument>) -> Proof,
        Run::new => fn(Fault, Vec<State>, Vec<(usize, usize)>) -> Run,
        Argument::new => fn(bool, Vec<State>, Vec<Step>) -> Argument,
        Step::apply => fn(&Step, &Graph, &Protocol, Sizes, &mut Meter) -> Result<Graph, Rejection>,
        Graph::of_moves => fn(&Protocol, &[State], &mut Meter) -> Result<Graph, Rejection>,
        survey::memory => fn(&Protocol, usize, &mut Meter) -> Result<usize, Rejection>,
        cycterm_ring::verify => fn(Checker, &Options) -> cycterm_ring::Report,
        [Fact::Admissible(0), Fact::Illegitimate, Fact::Size].map(Step::Know) => [Step; 3],
        [Step::Split, Step::Neighbours(Side::Left)] => [Step; 2],
        Step::Observe(Observer::new(false, vec![(0u32, 0u32, 0u32)])) => Step,
        Step::Weigh(Weights::new((1u16, 1u16), vec![0i64], vec![0i64])) => Step,
    }
    calls! {
        |it: &Checker| (it.protocol(), it.sizes()) => (&Protocol, Sizes),
        |it: &Verified| (it.protocol(), it.sizes(), it.proof(), it.answer()) => (&Protocol, Sizes, &Proof, Answer),
        |it: &Verified| (it.first_open_size(), it.surveys(), it.stages()) => (Option<usize>, &[Survey], &[Stage]),
        |it: &Protocol| (it.states(), it.sizes(), it.moves(), it.source()) => (&[String], Sizes, &[Move], Option<&Source>),
        |it: &Protocol| (it.admissible(), it.legitimate(), it.width(), it.kinds()) => (&[Count], &[Count], usize, Vec<Vec<State>>),
        |it: &Protocol, ring: &[u16]| (it.enabled(ring), it.movers(ring, (0, 0))) => (Vec<(usize, usize)>, Vec<usize>),
        |it: &Protocol, ring: &[u16]| (it.apply(ring, (0, 0)), it.occurrences(ring)) => (Vec<State>, (Vec<u32>, Vec<u32>)),
        |it: &Protocol, ring: &[u16]| (it.is_admissible(ring), it.is_legitimate(ring)) => (bool, bool),
        |it: &Protocol| it.mirrored() => Result<Protocol, ProtocolError>,
        |it: &Graph| (it.is_cut(), it.edges(), it.labels(), it.outgoing()) => (&[bool], &[Edge], &[Label], Vec<&[Edge]>),
        |it: Sizes, count: Count| (it.contains(3), it.iter().next(), count.width()) => (bool, Option<usize>, usize),
        |it: Run, protocol: &Protocol| (it.size(), it.rings(protocol).next()) => (usize, Option<Vec<State>>),
    }
    fields! {
        ProtocolError { place: Option<(usize, usize)>, cause: String }
        Move { lhs: Vec<State>, rhs: Vec<State> }
        Count { factors: Vec<Vec<State>>, least: u32, most: Option<u32> }
        Sizes { from: usize, step: usize }
        Proof { failure: Option<Run>, searched: usize, argument: Option<Argument> }
        Run { fault: Fault, ring: Vec<State>, moves: Vec<(usize, usize)> }
        Survey { size: usize, rings: u64, legitimate: u64, faults: Vec<Run>, most_moves: Option<u32> }
        Source { text: String, defines: Defines, variables: Vec<String>, states: Vec<(String, Vec<String>)> }
        Source { commands: Vec<Command>, origins: Vec<usize>, admissible: Vec<String>, legitimate: Vec<String> }
        Command { line: usize, text: String, reach: usize }
        Argument { mirrored: bool, anchor: Vec<State>, steps: Vec<Step> }
        Stage { labels: Vec<Label>, edges_before: usize, edges_after: usize, moves_left: Vec<usize> }
        Label { window: Vec<State>, notes: Vec<(u32, bool)> }
        Edge { from: u32, to: u32, before: u32, after: u32 }
        Observer { backwards: bool, transitions: Vec<(u32, u32, u32)> }
        Weights { ratio: (u16, u16), weights: Vec<i64>, potentials: Vec<i64> }
        cycterm_ring::Report { outcome: cycterm_ring::Outcome, techniques: Vec<String>, warnings: Vec<String> }
    }
    let _ = |(Side::Left | Side::Right): Side| ();
    let _ = |outcome| match outcome {
        cycterm_ring::Outcome::Settled(verified) => drop::<Box<Verified>>(verified),
        cycterm_ring::Outcome::Open { only_livelock, clean_up_to, attempts } => {
            drop::<(bool, Option<usize>, Vec<(String, Stop)>)>((only_livelock, clean_up_to, attempts));
        }
    };
    assert_eq!(
        [Fault::Escape, Fault::Deadlock, Fault::Livelock].map(|fault| fault.to_string()),
        ["escape", "deadlock", "livelock"]
    );
    assert_eq!(MAX_SIZE, 1000);
}

#[test]
fn a_program_proves_stores_explains_and_exports() {
    let mut options = Options::default();
    options.vocabulary = Vocabulary::All;
    let problem = "ab -> ba".parse().unwrap();
    let cycterm_search::Outcome::Settled(proved) = cycterm_search::prove(&problem, &options).outcome else { panic!() };
    assert!(text(&explain::proof(&proved).unwrap()).contains("do not terminate"));
    assert!(Script::new(&proved).unwrap().self_contained().contains("Theorem answer"));

    let copying = b"const K = 2   var x: 1..K   if x != left.x then x := left.x   legitimate: all x = left.x";
    let protocol = cycterm_protocol::read(copying, &Defines::from([("K".to_owned(), 4)])).unwrap();
    let report = cycterm_ring::verify(Checker::new(protocol.clone(), Some(4)).unwrap(), &options);
    let cycterm_ring::Outcome::Settled(verified) = report.outcome else { panic!() };
    assert_eq!(explain_ring::headline(&verified)[0], "Fails at size 4: livelock");
    let stored = Certificate::from(&*verified).to_json();
    assert_eq!(Certificate::from_json(stored.as_bytes()).unwrap().check(&protocol).unwrap().answer(), Answer::No);
}
