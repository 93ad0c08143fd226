//! Signs that a question is empty, or is not the one that was meant.
//!
//! A protocol without admissible rings stabilises, and so does one whose rings are all legitimate.
//! Such slips are sought in the tables, whatever text they come from: each check asks whether some
//! admissible ring of a size in question has a certain property.

use std::collections::BTreeSet;
use std::fmt;

use cycterm_proof::Meter;

use crate::rules::rings::least;
use crate::{Count, Goal, Move, Protocol, Sizes, Source, State, language};

/// The work for one search, and for all together: about one second, and about three.
const SEARCH_LIMIT: u64 = Meter::LIMIT / 10;
const TOTAL_LIMIT: u64 = 3 * SEARCH_LIMIT;
/// How many of the first sizes are tried one by one.
const SIZES_TRIED: usize = 12;
const MAX_WARNINGS: usize = 10;

/// A reason to doubt that an answer is to the question that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The line of the text, counted from 1, if the warning is about one.
    pub line: Option<usize>,
    /// What is doubtful.
    pub cause: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

/// The warnings that belong under any answer about a protocol at these of its sizes.
pub fn warnings(protocol: &Protocol, sizes: Sizes) -> Vec<Warning> {
    let scope = if sizes.step == 0 { format!(" at size {sizes}") } else { String::new() };
    let mut inspection = Inspection { protocol, sizes, scope, work: TOTAL_LIMIT, warnings: Vec::new() };
    inspection.inspect();
    let slips = protocol.source().map(|source| language::slips(source, sizes)).unwrap_or_default();
    let mut all = inspection.warnings;
    all.extend(slips.into_iter().map(|((line, _), cause)| Warning { line: Some(line), cause }));
    all.sort_by_key(|warning| warning.line);
    all.dedup();
    if all.len() > MAX_WARNINGS + 1 {
        let more = all.split_off(MAX_WARNINGS).len();
        all.push(Warning { line: None, cause: format!("there are {more} more warnings") });
    }
    all
}

/// What is wanted of a ring: it starts with one of some words, all of some counts hold, and not all of others.
#[derive(Default)]
struct Wanted<'a> {
    starts: Option<Vec<&'a [State]>>,
    hold: Vec<Count>,
    fail: Option<&'a [Count]>,
}

fn admissible(tables: &Protocol) -> Wanted<'_> {
    Wanted { hold: tables.admissible.clone(), ..Wanted::default() }
}

fn illegitimate(tables: &Protocol) -> Wanted<'_> {
    Wanted { fail: Some(&tables.legitimate), ..admissible(tables) }
}

fn legitimate(tables: &Protocol) -> Wanted<'_> {
    Wanted { hold: [&tables.admissible[..], &tables.legitimate].concat(), ..Wanted::default() }
}

/// An admissible ring that allows one of the chosen moves.
fn allowing(tables: &Protocol, is_chosen: impl Fn(usize, &Move) -> bool) -> Wanted<'_> {
    let chosen = tables.moves.iter().enumerate().filter(|&(number, a)| is_chosen(number, a));
    Wanted { starts: Some(chosen.map(|(_, a)| &a.lhs[..]).collect()), ..admissible(tables) }
}

/// Whether a count can only hold of every ring by a slip. That some process is always enabled, for
/// example, is a theorem about a token ring, and may well be stated beside `at most one enabled`.
fn is_local(count: &Count, sizes: Sizes) -> bool {
    let is_beyond = |most: u32| sizes.is_finite() && sizes.iter().all(|size| size <= most as usize);
    count.least == 0 && count.most.is_none_or(|most| most == 0 || is_beyond(most))
}

struct Inspection<'a> {
    protocol: &'a Protocol,
    sizes: Sizes,
    /// The end of a sentence that holds only of the sizes in question.
    scope: String,
    work: u64,
    warnings: Vec<Warning>,
}

impl<'a> Inspection<'a> {
    fn warn(&mut self, line: Option<usize>, cause: String) {
        self.warnings.push(Warning { line, cause });
    }

    /// Whether a ring of these sizes is as wanted, unless that is too much work to find out.
    fn exists(&mut self, sizes: Sizes, wanted: impl Fn(&'a Protocol) -> Wanted<'a>) -> Option<bool> {
        let special = self.protocol.special().iter().map(|tables| (tables, tables.sizes()));
        let general = sizes.iter().find(|&size| size >= self.protocol.general_sizes().from);
        let general = general.map(|from| (self.protocol, Sizes::new(from, sizes.step, sizes.last())));
        let mut outcome = Some(false);
        for (tables, sizes) in special.filter(|part| sizes.contains(part.1.from)).chain(general) {
            let (Wanted { starts, hold, fail }, limit) = (wanted(tables), self.work.min(SEARCH_LIMIT));
            let meter = &mut Meter::new(limit, &|| false);
            let found = (meter.spend(tables.moves.len() + hold.iter().map(|x| 10 * x.factors.len()).sum::<usize>()))
                .and_then(|()| least(tables.states.len(), sizes, starts.as_deref(), &hold, fail, meter));
            self.work -= if found.is_ok() { limit - meter.remaining() } else { limit };
            match found {
                Ok(Some(_)) => return Some(true),
                Ok(None) => {}
                Err(_) => outcome = None,
            }
        }
        outcome
    }

    fn lacks(&mut self, wanted: impl Fn(&'a Protocol) -> Wanted<'a>) -> bool {
        self.work > 0 && self.exists(self.sizes, wanted) == Some(false)
    }

    fn inspect(&mut self) {
        let scope = self.scope.clone();
        let good = match self.protocol.question().goal {
            Goal::EventuallyAlways => "meets the conditions after `eventually always`",
            _ => "is legitimate",
        };
        if self.lacks(admissible) {
            return self.warn(None, format!("no ring is admissible{scope}, so the answer is about nothing"));
        }
        let has_illegitimate = self.exists(self.sizes, illegitimate);
        match has_illegitimate {
            Some(true) => {}
            Some(false) => self.warn(None, format!("every ring {good}{scope}, so there is nothing to prove")),
            None => self.warn(None, format!("the tables are too large to rule out that every ring {good}")),
        }
        match self.protocol.source() {
            Some(source) => self.commands(source),
            None => self.moves(),
        }
        self.conditions(has_illegitimate == Some(true));
        self.empty_sizes();
        if self.lacks(legitimate) {
            self.warn(None, format!("no ring {good}{scope}"));
        }
    }

    fn commands(&mut self, source: &Source) {
        let is_of = |tables: &Protocol, a: usize, command| tables.source().is_some_and(|x| x.origins[a] == command);
        for (number, command) in source.commands.iter().enumerate() {
            if self.lacks(|tables| allowing(tables, |a, sides| is_of(tables, a, number) && sides.lhs != sides.rhs)) {
                let is_dead = self.lacks(|tables| allowing(tables, |a, _| is_of(tables, a, number)));
                let what = if is_dead { "is never enabled" } else { "never changes anything" };
                self.warn(Some(command.line), format!("`{}` {what}{}", command.text, self.scope));
            }
        }
    }

    /// Tables list each case of a command by itself, so a move need not occur at each size, and a choice may be to stay.
    fn moves(&mut self) {
        let (protocol, moves) = (self.protocol, &self.protocol.moves);
        if self.lacks(|tables| allowing(tables, |_, a| a.lhs != a.rhs)) {
            return self.warn(None, format!("no ring has a move that changes anything{}", self.scope));
        }
        let changing: BTreeSet<&Vec<State>> = moves.iter().filter(|a| a.lhs != a.rhs).map(|a| &a.lhs).collect();
        let idle: Vec<usize> = (0..moves.len()).filter(|&a| !changing.contains(&moves[a].lhs)).collect();
        let work = self.work;
        let is_dead = |&a: &usize| {
            let wanted = |tables| Wanted { starts: Some(vec![&moves[a].lhs]), ..admissible(tables) };
            !protocol.admissible.is_empty() && self.work > 0 && self.exists(protocol.sizes(), wanted) == Some(false)
        };
        let dead: Vec<usize> = (0..moves.len()).filter(is_dead).collect();
        // Very many moves must not use up what the other checks need.
        self.work = self.work.max(work / 2);
        for (numbers, what) in [(dead, "is never enabled"), (idle, "changes nothing")] {
            let Some(&first) = numbers.first() else { continue };
            let others = if numbers.len() > 1 { format!(", like {} more", numbers.len() - 1) } else { String::new() };
            self.warn(None, format!("moves[{first}], from {}, {what}{others}", protocol.show(&moves[first].lhs)));
        }
    }

    fn conditions(&mut self, has_illegitimate: bool) {
        let (protocol, sizes, scope) = (self.protocol, self.sizes, self.scope.clone());
        let source = protocol.source();
        for number in (0..protocol.admissible.len()).filter(|&number| is_local(&protocol.admissible[number], sizes)) {
            let breaking = |tables: &'a Protocol| {
                let (earlier, own) = tables.admissible[..=number].split_at(number);
                Wanted { starts: None, hold: earlier.to_vec(), fail: Some(own) }
            };
            if self.lacks(breaking) {
                let name = source.map_or(format!("admissible[{number}]"), |x| format!("`{}`", x.admissible[number]));
                self.warn(None, format!("the condition {name} rules out no ring{scope}"));
            }
        }
        for number in (0..protocol.legitimate.len()).filter(|&number| is_local(&protocol.legitimate[number], sizes)) {
            let breaking = |tables: &'a Protocol| match &tables.legitimate[number] {
                Count { factors, most: Some(0), .. } => {
                    Wanted { starts: Some(factors.iter().map(Vec::as_slice).collect()), ..admissible(tables) }
                }
                count => Wanted { fail: Some(std::slice::from_ref(count)), ..admissible(tables) },
            };
            if has_illegitimate && self.lacks(breaking) {
                let name = source.map_or(format!("legitimate[{number}]"), |x| format!("`{}`", x.legitimate[number]));
                self.warn(None, format!("the condition {name} holds of every ring{scope}"));
            }
        }
    }

    /// It is natural that the least rings have no room for what is asked of them, but not that later sizes have none.
    fn empty_sizes(&mut self) {
        let tried: Vec<usize> = self.sizes.iter().take(SIZES_TRIED).collect();
        let is_empty = |size: usize| (size, self.exists(Sizes::new(size, 1, Some(size)), admissible) == Some(false));
        let tried: Vec<(usize, bool)> = tried.into_iter().map(is_empty).collect();
        if tried.iter().skip_while(|size| size.1).any(|size| size.1) {
            let empty: Vec<String> = tried.iter().filter(|size| size.1).map(|size| size.0.to_string()).collect();
            let list = empty[..empty.len().min(3)].join(", ") + if empty.len() > 3 { ", ..." } else { "" };
            self.warn(None, format!("no ring of size {list} is admissible, so the answer says nothing there"));
        }
    }
}
