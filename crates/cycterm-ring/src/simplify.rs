//! Simpler tables for the same protocol. What can be proved should not depend on how it is written.
//!
//! Counts that follow from the others are dropped. The longest factors of a count, and the moves that
//! reach furthest, lose an outer state wherever that state makes no difference on admissible rings.

use std::collections::{BTreeMap, BTreeSet};

use cycterm_protocol::rules::rings::least;
use cycterm_protocol::rules::simpler::Simpler;
use cycterm_protocol::{Count, Move, Numbering, Protocol, Sizes, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::{Budget, STEP_WORK};
use rustc_hash::FxHashMap;

/// Simpler tables, as a proof states them and as a protocol.
pub struct Simplified {
    pub tables: Simpler,
    pub protocol: Protocol,
}

impl Simplified {
    pub fn new(tables: Simpler, given: &Protocol, sizes: Sizes, budget: &Budget) -> Result<Simplified, Stop> {
        Ok(Simplified { protocol: budget.metered(STEP_WORK, |meter| tables.check(given, sizes, meter))?, tables })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Left,
    Right,
}

impl End {
    /// The state at this end of a word, and the rest.
    fn split(self, word: &[State]) -> (State, &[State]) {
        if self == End::Left { (word[0], &word[1..]) } else { (word[word.len() - 1], &word[..word.len() - 1]) }
    }

    fn join(self, state: State, rest: &[State]) -> Vec<State> {
        if self == End::Left { [&[state], rest].concat() } else { [rest, &[state]].concat() }
    }
}

/// A class for each state. States of one class can take each other's place in every factor of some counts.
pub fn classes(states: usize, counts: &[Count]) -> Vec<u32> {
    let mut places = vec![BTreeSet::new(); states];
    for (number, factor) in counts.iter().enumerate().flat_map(|(n, count)| count.factors.iter().map(move |x| (n, x))) {
        for (at, &state) in factor.iter().enumerate() {
            places[state as usize].insert((number, &factor[..at], &factor[at + 1..]));
        }
    }
    let mut numbers = Numbering::default();
    places.into_iter().map(|own| numbers.number(own)).collect()
}

/// Tells which words occur in the rings that meet some counts.
struct Context<'a> {
    counts: &'a [Count],
    sizes: Sizes,
    budget: &'a Budget,
    classes: Vec<u32>,
    known: FxHashMap<Vec<u32>, bool>,
}

impl<'a> Context<'a> {
    fn new(states: usize, counts: &'a [Count], sizes: Sizes, budget: &'a Budget) -> Self {
        Context { counts, sizes, budget, classes: classes(states, counts), known: FxHashMap::default() }
    }

    fn occurs(&mut self, word: &[State]) -> Result<bool, Stop> {
        self.budget.check()?;
        let key: Vec<u32> = word.iter().map(|&state| self.classes[state as usize]).collect();
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let states = self.classes.len();
        let ring = self
            .budget
            .metered(STEP_WORK, |meter| least(states, self.sizes, Some(&[word]), self.counts, None, meter))?;
        Ok(*self.known.entry(key).or_insert(ring.is_some()))
    }

    /// Whether only these states are ever found at one end of a word.
    fn has_only(&mut self, states: &BTreeSet<State>, end: End, word: &[State]) -> Result<bool, Stop> {
        for other in (0..self.classes.len() as State).filter(|state| !states.contains(state)) {
            if self.occurs(&end.join(other, word))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The same count without one end of its longest factors.
    fn narrower_count(&mut self, count: &Count, end: End) -> Result<Option<Count>, Stop> {
        let (width, mut narrower, mut groups) = (count.width(), count.clone(), BTreeMap::<_, BTreeSet<State>>::new());
        if width <= 1 {
            return Ok(None);
        }
        narrower.factors.retain(|factor| factor.len() < width);
        for factor in count.factors.iter().filter(|factor| factor.len() == width) {
            if self.occurs(factor)? {
                let (state, rest) = end.split(factor);
                groups.entry(rest).or_default().insert(state);
            }
        }
        let shorter: BTreeSet<Vec<State>> = narrower.factors.iter().cloned().collect();
        for (rest, states) in groups {
            if shorter.contains(rest) || !self.has_only(&states, end, rest)? {
                return Ok(None);
            }
            narrower.factors.push(rest.to_vec());
        }
        Ok(Some(narrower))
    }

    /// The same moves without one end of those that reach furthest there.
    fn narrower_moves(&mut self, moves: &[Move], end: End) -> Result<Option<Vec<Move>>, Stop> {
        let reach = |a: &Move| a.mover.map(|mover| if end == End::Left { mover } else { a.lhs.len() - 1 - mover });
        let furthest = moves.iter().map(reach).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
        if furthest.unwrap_or(0) == 0 {
            return Ok(None);
        }
        let mut narrower: Vec<Move> = moves.iter().filter(|a| reach(a) != furthest).cloned().collect();
        let mut groups = BTreeMap::<_, (&Move, BTreeSet<State>)>::new();
        for a in moves.iter().filter(|a| reach(a) == furthest) {
            let ((before, lhs), (after, rhs)) = (end.split(&a.lhs), end.split(&a.rhs));
            if before != after {
                return Ok(None);
            }
            let mover = a.mover.map(|mover| mover - usize::from(end == End::Left));
            groups.entry((lhs, rhs, mover)).or_insert((a, BTreeSet::new())).1.insert(before);
        }
        for ((lhs, rhs, mover), (a, states)) in groups {
            if !self.has_only(&states, end, lhs)? {
                return Ok(None);
            }
            let mut b = a.clone();
            (b.lhs, b.rhs, b.mover) = (lhs.to_vec(), rhs.to_vec(), mover);
            narrower.push(b);
        }
        let mut met = BTreeSet::new();
        narrower.retain(|a| met.insert((a.lhs.clone(), a.rhs.clone(), a.mover)));
        Ok(Some(narrower))
    }

    fn narrow(&mut self, count: &mut Count) -> Result<(), Stop> {
        for end in [End::Left, End::Right] {
            while let Some(narrower) = self.narrower_count(count, end)? {
                *count = narrower;
            }
        }
        Ok(())
    }
}

/// Drops the counts wider than `spared` that follow from the others and the `context`, the widest first.
fn prune(
    counts: &mut Vec<Count>,
    spared: usize,
    context: &[Count],
    given: (usize, Sizes),
    budget: &Budget,
) -> Result<(), Stop> {
    let mut candidates: Vec<Count> = counts.iter().filter(|count| count.width() > spared).cloned().collect();
    candidates.sort_by_key(Count::width);
    for count in candidates.into_iter().rev() {
        let mut others = counts.clone();
        others.remove(counts.iter().rposition(|own| *own == count).expect("each candidate is dropped at most once"));
        let known = [context, &others].concat();
        match budget.metered(STEP_WORK, |meter| count.follows_from(&known, given.0, given.1, meter)) {
            Ok(true) => *counts = others,
            Ok(false) | Err(Stop::Size) => {}
            Err(stop) => return Err(stop),
        }
    }
    Ok(())
}

/// Simpler tables, if there are any.
pub fn simplify(protocol: &Protocol, sizes: Sizes, budget: &Budget) -> Result<Option<Simplified>, Stop> {
    let (states, given) = (protocol.states().len(), Simpler::from(protocol));
    let mut tables = given.clone();
    // Counts of one or two states say what roles there are, and arguments rely on them.
    prune(&mut tables.admissible, 2, &[], (states, sizes), budget)?;
    for number in 0..tables.admissible.len() {
        let others = [&tables.admissible[..number], &tables.admissible[number + 1..]].concat();
        if tables.admissible[number].width() > 2 {
            Context::new(states, &others, sizes, budget).narrow(&mut tables.admissible[number])?;
        }
    }
    let mut context = Context::new(states, &tables.admissible, sizes, budget);
    tables.legitimate.iter_mut().try_for_each(|count| context.narrow(count))?;
    for end in [End::Left, End::Right] {
        while let Some(narrower) = context.narrower_moves(&tables.moves, end)? {
            tables.moves = narrower;
        }
    }
    prune(&mut tables.legitimate, 0, &tables.admissible, (states, sizes), budget)?;
    // Moves that lose different ends can be compared only on a ring that has room for both.
    let (left, right) = protocol.reach();
    if left + right >= sizes.from && Simplified::new(tables.clone(), protocol, sizes, budget).is_err() {
        tables.moves.clone_from(&given.moves);
    }
    (tables != given).then(|| Simplified::new(tables, protocol, sizes, budget)).transpose()
}
