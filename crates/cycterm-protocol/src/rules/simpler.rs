//! Smaller tables for the same protocol, so that a proof does not depend on how that is written.
//!
//! The two sets of tables have the same admissible rings, and the same legitimate ones among them, if
//! no [ring](super::rings) meets the counts of one and breaks those of the other. Each given move must
//! *extend* a simpler one: be that move with some unchanged states round it. And wherever the simpler
//! one is enabled on an admissible ring, one of those that extend it must be. Then the same processes
//! can make the same changes, so every question has the same answer.
//!
//! For the goal *eventually always*, fewer rings may be legitimate. A run that stays among those
//! stays among the given ones.

use cycterm_proof::{Meter, Rejection};
use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::rings::least;
use crate::protocol::MAX_COUNTS;
use crate::{Count, Goal, Move, Protocol, Sizes, State};

/// Tables over the states of a protocol.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Simpler {
    /// The moves.
    pub moves: Vec<Move>,
    /// The counts of admissibility.
    pub admissible: Vec<Count>,
    /// The counts of legitimacy.
    pub legitimate: Vec<Count>,
}

impl From<&Protocol> for Simpler {
    fn from(protocol: &Protocol) -> Simpler {
        let Protocol { moves, admissible, legitimate, .. } = protocol;
        Simpler { moves: moves.clone(), admissible: admissible.clone(), legitimate: legitimate.clone() }
    }
}

impl Simpler {
    /// The protocol with these tables, if it is the same as `given` at these sizes.
    pub fn check(&self, given: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Protocol, Rejection> {
        let states = given.states.len();
        let factors = self.admissible.iter().chain(&self.legitimate).flat_map(|count| &count.factors);
        for word in factors.chain(self.moves.iter().flat_map(|a| [&a.lhs, &a.rhs])) {
            meter.store(1 + word.len() / 4)?;
            let fits = (1..=sizes.from).contains(&word.len()) && word.iter().all(|&state| (state as usize) < states);
            require!(fits, "a word of the simpler tables is empty or too long, or has an unknown state");
        }
        require!(
            self.admissible.len().max(self.legitimate.len()) <= MAX_COUNTS,
            "the simpler tables have too many counts"
        );
        let mut implies = |context: &[Count], known: &[Count], wanted: &[Count]| {
            let hold = [context, known].concat();
            for count in wanted.iter().filter(|count| !known.contains(count)) {
                if !count.follows_from(&hold, states, sizes, meter)? {
                    return Ok(false);
                }
            }
            Ok::<_, Rejection>(true)
        };
        require!(
            implies(&[], &self.admissible, &given.admissible)? && implies(&[], &given.admissible, &self.admissible)?,
            "the simpler tables have other admissible rings"
        );
        require!(
            implies(&self.admissible, &self.legitimate, &given.legitimate)?
                && (given.question.goal == Goal::EventuallyAlways
                    || implies(&self.admissible, &given.legitimate, &self.legitimate)?),
            "the simpler tables have other legitimate rings"
        );
        let gaps = self.gaps(given, sizes, meter)?;
        let gaps: Vec<&[State]> = gaps.iter().map(Vec::as_slice).collect();
        let ring = least(states, sizes, Some(&gaps), &self.admissible, None, meter)?;
        require!(ring.is_none(), "a simpler move is enabled where no given one is");
        let Simpler { moves, admissible, legitimate } = self.clone();
        let simpler = Protocol::new(given.states.clone(), sizes, moves, admissible, legitimate);
        Ok(Protocol { question: given.question, ..simpler.map_err(|_| Rejection::TooMuchWork)? })
    }

    /// For each simpler move, the given ones that extend it, each after the number of states that it adds on the left.
    pub(crate) fn extensions(
        &self,
        given: &Protocol,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<(usize, usize)>>, Rejection> {
        if self.moves == given.moves {
            return Ok((0..self.moves.len()).map(|a| vec![(0, a)]).collect());
        }
        require!(given.moves.iter().all(|a| a.mover.is_some()), "it is not known who makes each move");
        let numbers: HashMap<_, usize> =
            self.moves.iter().map(|b| (&b.lhs[..], &b.rhs[..], b.mover)).zip(0..).collect();
        let mut extensions = vec![Vec::new(); self.moves.len()];
        for (number, Move { lhs, rhs, mover }) in given.moves.iter().enumerate() {
            meter.spend(lhs.len().pow(3))?;
            let starts =
                (0..lhs.len()).take_while(|&start| lhs[..start] == rhs[..start] && mover.is_none_or(|at| start <= at));
            let is_end = |end: usize| lhs[end..] == rhs[end..] && mover.is_none_or(|at| at < end);
            let mut is_extension = false;
            for (start, end) in starts.flat_map(|start| (start + 1..=lhs.len()).map(move |end| (start, end))) {
                let part = (&lhs[start..end], &rhs[start..end], mover.map(|at| at - start));
                if let Some(&b) = numbers.get(&part).filter(|_| is_end(end)) {
                    extensions[b].push((start, number));
                    is_extension = true;
                }
            }
            require!(is_extension, "move {number} extends no simpler move");
        }
        Ok(extensions)
    }

    /// The words round the left side of a simpler move in which no move that extends it is enabled.
    fn gaps(&self, given: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Vec<Vec<State>>, Rejection> {
        let (states, mut gaps) = (given.states.len(), Vec::new());
        for (b, extensions) in self.moves.iter().zip(self.extensions(given, meter)?) {
            require!(!extensions.is_empty(), "no given move extends one of the simpler ones");
            let sides: HashSet<_> = extensions.iter().map(|&(start, a)| (start, &given.moves[a].lhs[..])).collect();
            let shapes: HashSet<_> = sides.iter().map(|(start, lhs)| (*start, lhs.len())).collect();
            let (left, right) = shapes.iter().fold((0, 0), |(left, right), &(start, length)| {
                (start.max(left), (length - start - b.lhs.len()).max(right))
            });
            let mut word = [&vec![0; left][..], &b.lhs, &vec![0; right]].concat();
            require!(
                word.len() <= sizes.from,
                "the moves that extend a simpler one do not fit the least size together"
            );
            for mut number in 0..states.checked_pow((left + right) as u32).ok_or(Rejection::TooMuchWork)? {
                meter.store(1 + word.len() * shapes.len() / 8)?;
                for at in (0..left).chain(left + b.lhs.len()..word.len()) {
                    (word[at], number) = ((number % states) as State, number / states);
                }
                if !shapes.iter().any(|&(start, length)| sides.contains(&(start, &word[left - start..][..length]))) {
                    gaps.push(word.clone());
                }
            }
        }
        Ok(gaps)
    }
}

impl Count {
    /// Whether it holds on all rings of these sizes on which the `known` counts do.
    pub fn follows_from(
        &self,
        known: &[Count],
        states: usize,
        sizes: Sizes,
        meter: &mut Meter,
    ) -> Result<bool, Rejection> {
        let ring = if (self.least, self.most) == (0, Some(0)) {
            least(states, sizes, Some(&Vec::from_iter(self.factors.iter().map(Vec::as_slice))), known, None, meter)
        } else {
            least(states, sizes, None, known, Some(std::slice::from_ref(self)), meter)
        };
        Ok(ring?.is_none())
    }
}
