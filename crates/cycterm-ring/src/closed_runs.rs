//! Livelocks on rings that are too many to visit, by SAT.
//!
//! The formula describes a run in *sweeps*: each position in turn may make a move or stay. Sweeps
//! go round the ring in alternate directions, so a wave that travels either way needs few of them.
//! Where several processes move at once, a sweep is a single step.
//! The last ring is the first. Only that one is required to be illegitimate: if another is not, the
//! run has an escape, which is as good.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Count, Fairness, Fault, Goal, Move, Protocol, Scheduler, Sizes, State};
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
    /// Whether the moves of a sweep are made at once.
    is_joint: bool,
}

/// A position, and for each move whether it is made there.
type Turn = (usize, Vec<Lit>);

struct Decoder {
    first: Vec<Cell>,
    /// The turns of each step.
    steps: Vec<Vec<Turn>>,
}

/// A fault at one of the sizes that are still `open`.
pub fn find(protocol: &Protocol, sizes: Sizes, open: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Run, Stop> {
    let sizes: Vec<usize> = sizes.iter().take_while(|&size| size <= MAX_SIZE).collect();
    let diagonal =
        |rank: usize| (0..SWEEPS.len()).filter_map(move |level| Some((rank.checked_sub(LEAD * level)?, level)));
    let ways: &[bool] = match protocol.question().scheduler {
        Scheduler::Central => &[false],
        Scheduler::Synchronous => &[true],
        _ => &[true, false],
    };
    let shapes = (0..sizes.len() + LEAD * SWEEPS.len())
        .flat_map(diagonal)
        .filter_map(|(index, level)| Some((*sizes.get(index)?, SWEEPS[level])))
        .flat_map(|(size, sweeps)| {
            ways.iter().map(move |&is_joint| Shape { protocol: protocol.at(size), size, sweeps, is_joint })
        })
        .filter(|shape| open(shape.size) && shape.size * shape.sweeps * shape.protocol.moves().len() <= MAX_CHOICES);
    let (formula, Decoder { first, steps }) = first_satisfiable(shapes, DECAY, budget)?;
    let chosen = |literals: &[Lit]| literals.iter().position(|&lit| formula.value(lit));
    let ring = first.iter().filter_map(|cell| chosen(cell)).map(|state| state as State).collect();
    let made = |turns: &Vec<Turn>| {
        let all = turns.iter().flat_map(|(position, moves)| {
            (0..moves.len()).filter(|&a| formula.value(moves[a])).map(|a| (*position, a))
        });
        // A process may be told to make several moves, which then agree.
        let mut step: Vec<(usize, usize)> = all.take(if turns.len() == 1 { 1 } else { usize::MAX }).collect();
        step.sort_by_key(|&placed| protocol.mover(first.len(), placed));
        step.dedup_by_key(|placed| protocol.mover(first.len(), *placed));
        step
    };
    let run = Run::of_steps(Fault::Livelock, ring, steps.iter().map(made).filter(|step| !step.is_empty()).collect());
    let is_escape =
        |(ring, _): &(Vec<State>, _)| protocol.question().goal == Goal::Stabilise && protocol.is_legitimate(ring);
    let escape = run.rings(protocol).zip(run.steps()).filter(is_escape).last();
    Ok(escape.map(|(ring, step)| Run::of_steps(Fault::Escape, ring, vec![step.to_vec()])).unwrap_or(run))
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

    /// The moves of a process, each after the position at which it starts.
    fn moves_of(&self, process: usize) -> impl Iterator<Item = (usize, usize)> {
        let position = move |a: &Move| (process + self.size - a.mover.unwrap_or(0)) % self.size;
        self.protocol.moves().iter().map(position).zip(0..)
    }

    /// A literal that tells whether the left side of a move starts at a position.
    fn fits(&self, ring: &[Cell], (position, a): (usize, usize), formula: &mut Formula) -> Lit {
        let states = (position..).zip(&self.protocol.moves()[a].lhs);
        formula.and(&Vec::from_iter(states.map(|(at, &state)| ring[at % self.size][state as usize])))
    }

    /// Lets the processes move at once, or all of them stay.
    fn joint_step(&self, ring: &mut Vec<Cell>, formula: &mut Formula) -> Result<Vec<Turn>, Stop> {
        let (moves, is_taken) = (self.protocol.moves(), formula.fresh());
        let turns: Vec<Turn> = (0..self.size).map(|position| (position, formula.fresh_many(moves.len()))).collect();
        let mut next = Vec::new();
        for process in 0..self.size {
            formula.pause()?;
            let own = cell(formula, self.protocol.states().len());
            let has_moved =
                formula.or(&Vec::from_iter(self.moves_of(process).map(|(position, a)| turns[position].1[a])));
            formula.clause(&[!has_moved, is_taken]);
            for (position, a) in self.moves_of(process) {
                let (fits, is_made) = (self.fits(ring, (position, a), formula), turns[position].1[a]);
                formula.clause(&[!is_made, fits]);
                formula.clause(&[!is_made, own[moves[a].rhs[moves[a].mover.unwrap_or(0)] as usize]]);
                if self.protocol.question().scheduler == Scheduler::Synchronous {
                    formula.clause(&[!is_taken, !fits, has_moved]);
                }
            }
            ring[process].iter().zip(&own).for_each(|(&old, &new)| formula.clause(&[has_moved, !old, new]));
            next.push(own);
        }
        *ring = next;
        Ok(turns)
    }

    /// Demands that each process moves in some step, or is disabled in one of some rings.
    fn be_fair(&self, rings: &[Vec<Cell>], steps: &[Vec<Turn>], formula: &mut Formula) -> Result<(), Stop> {
        let mut reasons = vec![Vec::new(); self.size];
        for (position, made) in steps.iter().flatten() {
            formula.pause()?;
            // Only the first of the moves that are made at a position is decoded.
            let mut earlier = FALSE;
            for (a, &is_made) in made.iter().enumerate() {
                reasons[self.protocol.mover(self.size, (*position, a))].push(is_made);
                if !self.is_joint {
                    formula.clause(&[!earlier, !is_made]);
                    earlier = formula.or(&[earlier, is_made]);
                }
            }
        }
        for (process, mut reasons) in reasons.into_iter().enumerate() {
            for ring in rings {
                formula.pause()?;
                let fitting: Vec<Lit> = self.moves_of(process).map(|placed| self.fits(ring, placed, formula)).collect();
                reasons.push(!formula.or(&fitting));
            }
            formula.clause(&reasons);
        }
        Ok(())
    }
}

impl Candidate for Shape<'_> {
    type Decoder = Decoder;

    fn encode(&self, formula: &mut Formula) -> Result<Decoder, Stop> {
        let Shape { protocol, size, sweeps, is_joint } = *self;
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
        let (mut ring, mut rings, mut steps) = (first.clone(), Vec::new(), Vec::new());
        for sweep in 0..sweeps {
            rings.push(ring.clone());
            if is_joint {
                steps.push(self.joint_step(&mut ring, formula)?);
                continue;
            }
            for position in (0..size).map(|index| if sweep % 2 == 0 { index } else { size - 1 - index }) {
                formula.pause()?;
                steps.push(vec![(position, self.turn(&mut ring, position, &changing, formula))]);
            }
        }
        if protocol.question().fairness == Fairness::Weak {
            self.be_fair(&rings, &steps, formula)?;
        }
        // A closed run can be started at any move. It can be turned so that this is at the first
        // position, or, which says more, so that a process with a special role is.
        let special = anchors(protocol).into_iter().next();
        let opening = steps.iter().flatten().take(if special.is_some() { size } else { 1 });
        formula.clause(&opening.flat_map(|turn| turn.1.clone()).collect::<Vec<_>>());
        if let Some(states) = special {
            formula.clause(&states.iter().map(|&state| first[0][state as usize]).collect::<Vec<_>>());
        }
        first.iter().flatten().zip(ring.iter().flatten()).for_each(|(&was, &is)| formula.clause(&[!was, is]));
        Ok(Decoder { first, steps })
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
