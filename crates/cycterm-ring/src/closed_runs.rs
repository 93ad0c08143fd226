//! Livelocks on rings that are too many to visit, by SAT.
//!
//! The formula describes a run in *sweeps*: each position in turn may make a move or stay. Sweeps
//! go round the ring in alternate directions, so a wave that travels either way needs few of them.
//! The last ring is the first. Only that one is required to be illegitimate: if another is not, the
//! run has an escape, which is as good.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Count, Fault, Protocol, Sizes, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use cycterm_search::toolkit::sat::{Candidate, FALSE, Formula, Lit, TRUE, first_satisfiable};

use crate::argument::anchors;

/// Each size is tried with these numbers of sweeps.
const SWEEPS: [usize; 4] = [4, 10, 24, 60];
/// How many sizes are tried with some number of sweeps before the next number starts.
const LEAD: usize = 4;
const MAX_SIZE: usize = 100;
/// The most choices of a move that one formula may offer.
const MAX_CHOICES: usize = 400_000;
/// How much less time a formula gets than the one before it.
const DECAY: f64 = 1.15;

/// For each state, whether the process has it.
type Cell = Vec<Lit>;

struct Shape<'a> {
    protocol: &'a Protocol,
    size: usize,
    sweeps: usize,
}

struct Decoder {
    first: Vec<Cell>,
    /// In the order of the run: a position, and for each move whether it is made there.
    turns: Vec<(usize, Vec<Lit>)>,
}

/// A fault at one of the sizes that are still `open`.
pub fn find(protocol: &Protocol, sizes: Sizes, open: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Run, Stop> {
    let sizes: Vec<usize> = sizes.iter().take_while(|&size| size <= MAX_SIZE).collect();
    let diagonal =
        |rank: usize| (0..SWEEPS.len()).filter_map(move |level| Some((rank.checked_sub(LEAD * level)?, level)));
    let shapes = (0..sizes.len() + LEAD * SWEEPS.len())
        .flat_map(diagonal)
        .filter_map(|(index, level)| Some(Shape { protocol, size: *sizes.get(index)?, sweeps: SWEEPS[level] }))
        .filter(|shape| open(shape.size) && shape.size * shape.sweeps * protocol.moves().len() <= MAX_CHOICES);
    let (formula, Decoder { first, turns }) = first_satisfiable(shapes, DECAY, budget)?;
    let chosen = |literals: &[Lit]| literals.iter().position(|&lit| formula.value(lit));
    let ring = first.iter().filter_map(|cell| chosen(cell)).map(|state| state as State).collect();
    let moves = turns.iter().filter_map(|(position, moves)| Some((*position, chosen(moves)?))).collect();
    let run = Run::new(Fault::Livelock, ring, moves);
    let last_legitimate = run.rings(protocol).zip(&run.moves).filter(|(ring, _)| protocol.is_legitimate(ring)).last();
    Ok(last_legitimate.map(|(ring, &step)| Run::new(Fault::Escape, ring, vec![step])).unwrap_or(run))
}

/// A process, which has just one state.
fn cell(formula: &mut Formula, states: usize) -> Cell {
    let (cell, mut earlier) = (formula.fresh_many(states), FALSE);
    for &lit in &cell {
        formula.clause(&[!earlier, !lit]);
        earlier = formula.or(&[earlier, lit]);
    }
    formula.clause(&[earlier]);
    cell
}

/// A literal that tells whether a count holds of a ring.
fn holds(count: &Count, ring: &[Cell], formula: &mut Formula) -> Result<Lit, Stop> {
    let longest = ring.len() * count.width();
    let highest = (count.most.map_or(count.least, |most| most.saturating_add(1)) as usize).min(longest + 1);
    let mut at_least = vec![FALSE; highest + 1];
    at_least[0] = TRUE;
    // At one position, at most one factor of each length occurs.
    for (position, length) in (0..ring.len()).flat_map(|position| (1..=count.width()).map(move |n| (position, n))) {
        formula.pause()?;
        let spelled = |factor: &Vec<State>| {
            let states = (position..).zip(factor).map(|(at, &state)| ring[at % ring.len()][state as usize]);
            formula.and(&states.collect::<Vec<_>>())
        };
        let factors: Vec<Lit> = count.factors.iter().filter(|factor| factor.len() == length).map(spelled).collect();
        let occurs = formula.or(&factors);
        for number in (1..=highest).rev() {
            let reached = formula.and(&[at_least[number - 1], occurs]);
            at_least[number] = formula.or(&[at_least[number], reached]);
        }
    }
    let reaches = |number: usize| at_least.get(number).copied().unwrap_or(FALSE);
    Ok(formula.and(&[reaches(count.least as usize), count.most.map_or(TRUE, |most| !reaches(most as usize + 1))]))
}

impl Shape<'_> {
    /// Lets one move be made at a position. `changing` has the offsets at which some move changes a state.
    fn turn(&self, ring: &mut [Cell], position: usize, changing: &[usize], formula: &mut Formula) -> Vec<Lit> {
        let (moves, at) = (self.protocol.moves(), |offset: usize| (position + offset) % self.size);
        let made = formula.fresh_many(moves.len());
        for (a, &is_made) in moves.iter().zip(&made) {
            (0..)
                .zip(&a.lhs)
                .for_each(|(offset, &state)| formula.clause(&[!is_made, ring[at(offset)][state as usize]]));
        }
        for &offset in changing {
            let (next, stays) = (cell(formula, self.protocol.states().len()), formula.fresh());
            let mut reasons = vec![stays];
            for (a, &is_made) in moves.iter().zip(&made) {
                if a.lhs.get(offset) == a.rhs.get(offset) {
                    formula.clause(&[!is_made, stays]);
                } else {
                    formula.clause(&[!is_made, next[a.rhs[offset] as usize]]);
                    reasons.push(is_made);
                }
            }
            formula.clause(&reasons);
            for (&old, &new) in ring[at(offset)].iter().zip(&next) {
                formula.clause(&[!stays, !old, new]);
                formula.clause(&[!stays, old, !new]);
            }
            ring[at(offset)] = next;
        }
        made
    }
}

impl Candidate for Shape<'_> {
    type Decoder = Decoder;

    fn encode(&self, formula: &mut Formula) -> Result<Decoder, Stop> {
        let Shape { protocol, size, sweeps } = *self;
        let first: Vec<Cell> = (0..size).map(|_| cell(formula, protocol.states().len())).collect();
        for count in protocol.admissible() {
            let is_met = holds(count, &first, formula)?;
            formula.clause(&[is_met]);
        }
        let broken = protocol.legitimate().iter().map(|count| Ok(!holds(count, &first, formula)?));
        let broken: Vec<Lit> = broken.collect::<Result<_, Stop>>()?;
        formula.clause(&broken);

        let changes = |&offset: &usize| protocol.moves().iter().any(|a| a.lhs.get(offset) != a.rhs.get(offset));
        let changing: Vec<usize> = (0..protocol.width()).filter(changes).collect();
        let (mut ring, mut turns) = (first.clone(), Vec::new());
        for (sweep, index) in (0..sweeps).flat_map(|sweep| (0..size).map(move |index| (sweep, index))) {
            formula.pause()?;
            let position = if sweep % 2 == 0 { index } else { size - 1 - index };
            turns.push((position, self.turn(&mut ring, position, &changing, formula)));
        }
        // A closed run can be started at any move. It can be turned so that this is at the first
        // position, or, which says more, so that a process with a special role is.
        let special = anchors(protocol).into_iter().next();
        let opening = &turns[..if special.is_some() { size } else { 1 }];
        formula.clause(&opening.iter().flat_map(|turn| turn.1.clone()).collect::<Vec<_>>());
        if let Some(states) = special {
            formula.clause(&states.iter().map(|&state| first[0][state as usize]).collect::<Vec<_>>());
        }
        first.iter().flatten().zip(ring.iter().flatten()).for_each(|(&was, &is)| formula.clause(&[!was, is]));
        Ok(Decoder { first, turns })
    }
}

#[cfg(test)]
mod tests {
    use cycterm_protocol::{Checker, Defines, Proof, read};

    use super::*;

    #[test]
    fn a_livelock_is_found_at_its_least_size_and_not_below() {
        let text = "var x: 0..2 \n roles first, other* \n first: if x = left.x then x := (x + 1) mod 3
                    other: if x != left.x then x := left.x \n legitimate: exactly one enabled";
        let protocol = read(text.as_bytes(), &Defines::new()).unwrap();
        let mut options = cycterm_search::Options::default();
        options.timeout *= 10;
        let at = |wanted| find(&protocol, protocol.sizes(), &|size| size == wanted, &Budget::root(&options));
        assert_eq!(at(3).unwrap_err(), Stop::Exhausted);
        let proof = Proof::new(Some(at(5).unwrap()), 0, None);
        assert!(Checker::new(protocol, None).unwrap().check(proof, &|| false).is_ok());
    }
}
