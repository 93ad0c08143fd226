//! A protocol: its states, its moves, and the counts that say which rings are admissible and legitimate.

use crate::index::Index;
use crate::parts::all_hold;
use crate::rules::closure::leaving_move;
use crate::{Count, Move, ProtocolError, Question, Scheduler, Sizes, Source, State};

/// The largest size of a ring that a protocol or a question may name.
pub const MAX_SIZE: usize = 1000;
pub(crate) const MAX_STATES: usize = 1000;
/// The most counts of either kind.
pub(crate) const MAX_COUNTS: usize = 100;
/// The most moves and factors together.
pub(crate) const MAX_ENTRIES: usize = 500_000;

/// A protocol whose moves keep every ring admissible, and whose moves and factors fit its least ring.
///
/// Its first few sizes may be *special*, with tables of their own: a text can use the size, or look at
/// more processes than a small ring has. Methods that get a ring use the tables [for its size](Protocol::at).
/// The others tell of the *general* tables, which hold at all later sizes.
#[derive(Clone, Debug)]
pub struct Protocol {
    pub(crate) states: Vec<String>,
    /// Those of the general tables.
    pub(crate) sizes: Sizes,
    pub(crate) moves: Vec<Move>,
    pub(crate) admissible: Vec<Count>,
    pub(crate) legitimate: Vec<Count>,
    pub(crate) source: Option<Source>,
    pub(crate) index: Index,
    pub(crate) question: Question,
    pub(crate) special: Vec<Protocol>,
}

impl Protocol {
    /// Indexes the tables. The caller has yet to see that the moves keep rings admissible.
    pub(crate) fn new(
        states: Vec<String>,
        sizes: Sizes,
        moves: Vec<Move>,
        admissible: Vec<Count>,
        legitimate: Vec<Count>,
    ) -> Result<Protocol, ProtocolError> {
        let index = Index::new(states.len(), &moves, &admissible, &legitimate)?;
        let (question, special) = (Question::default(), Vec::new());
        Ok(Protocol { states, sizes, moves, admissible, legitimate, source: None, index, question, special })
    }

    /// Adds protocols of one size each. Those sizes must lead up to the general ones in equal steps.
    pub(crate) fn with_special(self, special: Vec<Protocol>) -> Protocol {
        let question = self.question;
        Protocol { special, ..self }.with_question(question)
    }

    /// The protocol with a question that may make no sense for it.
    pub(crate) fn with_question(mut self, question: Question) -> Protocol {
        self.special.iter_mut().for_each(|part| part.question = question);
        Protocol { question, ..self }
    }

    /// The same protocol with another question, unless its moves have no meaning there.
    pub fn asking(self, question: Question) -> Result<Protocol, ProtocolError> {
        let protocol = self.with_question(question);
        protocol.special.iter().chain([&protocol]).try_for_each(Protocol::suits_question)?;
        Ok(protocol)
    }

    fn suits_question(&self) -> Result<(), ProtocolError> {
        let scheduler = self.question.scheduler;
        for (number, a) in self.moves.iter().enumerate().filter(|_| self.question.needs_movers()) {
            let name = || match &self.source {
                Some(source) => format!("the command in line {}", source.commands[source.origins[number]].line),
                None => format!("moves[{number}]"),
            };
            let Some(mover) = a.mover else {
                return Err(ProtocolError::new(format!(
                    "{} does not change just one process, and this question depends on who moves: give the \
                     offset of that process in the field `mover`",
                    name()
                )));
            };
            if scheduler != Scheduler::Central && (0..a.lhs.len()).any(|at| at != mover && a.lhs[at] != a.rhs[at]) {
                return Err(ProtocolError::new(format!(
                    "{} writes to a neighbour, which needs the central scheduler: under the {scheduler} one, two \
                     processes could write to the same one at once",
                    name()
                )));
            }
        }
        // Single moves were looked at when the tables were read.
        match if scheduler == Scheduler::Central { None } else { leaving_move(self)? } {
            Some((_, how)) => Err(ProtocolError::new(format!("a step of the {scheduler} scheduler {how}"))),
            None => Ok(()),
        }
    }

    /// What is asked about it.
    pub fn question(&self) -> Question {
        self.question
    }

    /// The tables of the special sizes, in ascending order.
    pub fn special(&self) -> &[Protocol] {
        &self.special
    }

    /// The tables that hold at an allowed size.
    pub fn at(&self, size: usize) -> &Protocol {
        self.special.iter().find(|part| part.sizes.from == size).unwrap_or(self)
    }

    /// The allowed sizes that are not special.
    pub fn general_sizes(&self) -> Sizes {
        self.sizes
    }

    /// The names of the states of a process.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The allowed sizes.
    pub fn sizes(&self) -> Sizes {
        let (Some(first), Some(last)) = (self.special.first(), self.special.last()) else { return self.sizes };
        Sizes::new(first.sizes.from, self.sizes.from - last.sizes.from, self.sizes.last())
    }

    /// The moves.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// A ring is admissible if all these hold.
    pub fn admissible(&self) -> &[Count] {
        &self.admissible
    }

    /// A ring is legitimate if all these hold.
    pub fn legitimate(&self) -> &[Count] {
        &self.legitimate
    }

    /// The guarded commands that the tables come from, if they do.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The length of the longest move or factor, and at least 1.
    pub fn width(&self) -> usize {
        let counts = self.admissible.iter().chain(&self.legitimate).map(Count::width);
        counts.chain(self.moves.iter().map(|a| a.lhs.len())).fold(1, usize::max)
    }

    /// The moves that a ring allows, each after the position at which its left side starts.
    pub fn enabled(&self, ring: &[State]) -> Vec<(usize, usize)> {
        let index = &self.at(ring.len()).index;
        let at = |position| index.matches(round(ring, position)).flat_map(|entry| &entry.moves);
        (0..ring.len()).flat_map(|position| at(position).map(move |&a| (position, a as usize))).collect()
    }

    /// The positions of the processes that make an [enabled](Protocol::enabled) move. If the
    /// tables name none, they are those that it changes, or all if it changes none.
    pub fn movers(&self, ring: &[State], (position, a): (usize, usize)) -> Vec<usize> {
        let Move { lhs, rhs, mover } = &self.at(ring.len()).moves[a];
        let moves = |&offset: &usize| mover.map_or(lhs[offset] != rhs[offset] || lhs == rhs, |mover| offset == mover);
        (0..lhs.len()).filter(moves).map(|offset| (position + offset) % ring.len()).collect()
    }

    /// The ring after one of its [enabled](Protocol::enabled) moves.
    pub fn apply(&self, ring: &[State], placed: (usize, usize)) -> Vec<State> {
        self.after(ring, &[placed])
    }

    /// How often the factors of each count of admissibility, and of legitimacy, occur round a ring.
    pub fn occurrences(&self, ring: &[State]) -> (Vec<u32>, Vec<u32>) {
        let tables = self.at(ring.len());
        let (mut admissible, mut legitimate) = (vec![0; tables.admissible.len()], vec![0; tables.legitimate.len()]);
        for entry in (0..ring.len()).flat_map(|position| tables.index.matches(round(ring, position))) {
            entry.admissible.iter().for_each(|&count| admissible[count] += 1);
            entry.legitimate.iter().for_each(|&count| legitimate[count] += 1);
        }
        (admissible, legitimate)
    }

    /// Whether a ring is admissible.
    pub fn is_admissible(&self, ring: &[State]) -> bool {
        all_hold(&self.at(ring.len()).admissible, &self.occurrences(ring).0)
    }

    /// Whether a ring is legitimate.
    pub fn is_legitimate(&self, ring: &[State]) -> bool {
        all_hold(&self.at(ring.len()).legitimate, &self.occurrences(ring).1)
    }

    /// The general tables from right to left. Their rings and runs are the mirror images of these.
    pub fn mirrored(&self) -> Result<Protocol, ProtocolError> {
        let mirror = |word: &Vec<State>| word.iter().rev().copied().collect();
        let count = |count: &Count| Count { factors: count.factors.iter().map(mirror).collect(), ..*count };
        let mover = |a: &Move| a.mover.map(|mover| a.lhs.len() - 1 - mover);
        let moves =
            self.moves.iter().map(|a| Move { lhs: mirror(&a.lhs), rhs: mirror(&a.rhs), mover: mover(a) }).collect();
        let [admissible, legitimate] = [&self.admissible, &self.legitimate].map(|all| all.iter().map(count).collect());
        Ok(Protocol::new(self.states.clone(), self.sizes, moves, admissible, legitimate)?.with_question(self.question))
    }

    /// The *kinds* of state: the least classes such that no move takes a process out of its class.
    pub fn kinds(&self) -> Vec<Vec<State>> {
        let mut classes = petgraph::unionfind::UnionFind::new(self.states.len());
        for (&before, &after) in self.moves.iter().flat_map(|a| a.lhs.iter().zip(&a.rhs)) {
            classes.union(before, after);
        }
        let mut states: Vec<State> = (0..self.states.len() as State).collect();
        states.sort_by_key(|&state| classes.find(state));
        let mut kinds: Vec<_> = states.chunk_by(|&a, &b| classes.equiv(a, b)).map(<[State]>::to_vec).collect();
        kinds.sort();
        kinds
    }

    pub(crate) fn show(&self, word: &[State]) -> String {
        const SHOWN: usize = 20;
        let names: Vec<&str> = word.iter().take(SHOWN).map(|&state| self.states[state as usize].as_str()).collect();
        format!("`{}{}`", names.join(" "), if word.len() > SHOWN { " …" } else { "" })
    }
}

/// The states once round a ring, from a position on.
fn round(ring: &[State], position: usize) -> impl Iterator<Item = State> {
    ring[position..].iter().chain(&ring[..position]).copied()
}
