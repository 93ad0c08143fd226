//! Escapes and deadlocks, decided for all sizes at once.
//!
//! No count changes when a ring is turned, so a move may be taken to start at the first process. The
//! rings before and after it are then `lhs u` and `rhs u`. Whether either is admissible or
//! legitimate, or has a move, depends only on what the [`Reader`] holds after the word and after its
//! first few states. Whether the size is allowed depends on a bounded counter. Two words `u` that
//! agree in all that agree after any further states too, so only the first of them is followed. The
//! search goes by length, so it ends, and what it finds first is of the least size.
//!
//! A deadlock is the case of one ring, with `lhs` and `rhs` empty. The same search shows that no
//! move leaves the admissible rings.

use cycterm_proof::{Meter, Rejection};
use foldhash::HashSet;

use super::reader::{Reader, Reading};
use super::run::Run;
use crate::{Fault, Protocol, ProtocolError, Sizes, State};

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Leaving,
    Escape,
    Deadlock,
}

/// The readings of the first few states of a word, and of all.
type Progress = (u32, u32);

/// A pair of words, as one more state after an earlier pair, or as the sides of a move.
#[derive(Clone, Copy)]
enum Origin {
    Extension(u32, State),
    Sides(usize),
}

struct Search<'a> {
    protocol: &'a Protocol,
    wanted: Wanted,
    reader: Reader<'a>,
}

impl Search<'_> {
    fn read(&mut self, (head, all): Progress, state: State, meter: &mut Meter) -> Result<Progress, Rejection> {
        let next = self.reader.read(all, state, meter)?;
        Ok((if self.reader.reading(head).last.len() + 1 < self.reader.width { next } else { head }, next))
    }

    /// Whether no word that starts like this can be the ring before the move.
    fn is_hopeless(&self, before: &Reading) -> bool {
        before.admissible.is_over() || before.can_move || (self.wanted == Wanted::Escape && before.legitimate.is_over())
    }

    fn is_found(&mut self, [before, after]: [Progress; 2], meter: &mut Meter) -> Result<bool, Rejection> {
        let before = self.reader.close(before.1, before.0, meter)?;
        let after = self.reader.close(after.1, after.0, meter)?;
        let (before, after) = (self.reader.reading(before), self.reader.reading(after));
        let is_admissible = |reading: &Reading| reading.admissible.holds(&self.protocol.admissible);
        let is_legitimate = |reading: &Reading| reading.legitimate.holds(self.reader.legitimate);
        Ok(is_admissible(before)
            && match self.wanted {
                Wanted::Leaving => !is_admissible(after),
                Wanted::Escape => is_legitimate(before) && !is_legitimate(after),
                Wanted::Deadlock => !is_legitimate(before) && !before.can_move,
            })
    }
}

/// The least ring with what is wanted, and the move at its start.
fn find(
    protocol: &Protocol,
    sizes: Sizes,
    wanted: Wanted,
    meter: &mut Meter,
) -> Result<Option<(Vec<State>, usize)>, Rejection> {
    let reader = Reader::new(protocol, wanted != Wanted::Leaving, wanted == Wanted::Deadlock);
    let mut search = Search { protocol, wanted, reader };
    let sides: Vec<[&[State]; 2]> = match wanted {
        Wanted::Deadlock => vec![[&[], &[]]],
        _ => protocol.moves.iter().map(|a| [&a.lhs[..], &a.rhs]).collect(),
    };
    let (mut origins, mut seen) = (Vec::new(), HashSet::default());
    let mut layer: Vec<(u32, [Progress; 2])> = Vec::new();
    let (longest, mut counter) = (protocol.width(), 0);
    for length in 0.. {
        let shorter = std::mem::take(&mut layer);
        let mut offer = |search: &Search, pair: [Progress; 2], origin: Origin, meter: &mut Meter| {
            if !search.is_hopeless(search.reader.reading(pair[0].1)) && seen.insert((pair, counter as u32)) {
                layer.push((origins.len() as u32, pair));
                origins.push(origin);
                meter.store(2)?;
            }
            meter.spend(3)
        };
        for (number, [before, after]) in shorter {
            for state in 0..protocol.states.len() as State {
                let pair = [search.read(before, state, meter)?, search.read(after, state, meter)?];
                offer(&search, pair, Origin::Extension(number, state), meter)?;
            }
        }
        if length <= longest {
            meter.spend(sides.len())?;
            for (a, sides) in sides.iter().enumerate().filter(|(_, sides)| sides[0].len() == length) {
                let start = (Reader::START, Reader::START);
                let mut read = |side: &[State]| side.iter().try_fold(start, |at, &state| search.read(at, state, meter));
                let pair = [read(sides[0])?, read(sides[1])?];
                offer(&search, pair, Origin::Sides(a), meter)?;
            }
        }
        for &(mut number, pair) in layer.iter().filter(|_| counter == sizes.from) {
            meter.spend(search.reader.width)?;
            if search.is_found(pair, meter)? {
                let mut rest = Vec::new();
                loop {
                    match origins[number as usize] {
                        Origin::Extension(earlier, state) => (number, ()) = (earlier, rest.push(state)),
                        Origin::Sides(a) => {
                            return Ok(Some((sides[a][0].iter().chain(rest.iter().rev()).copied().collect(), a)));
                        }
                    }
                }
            }
        }
        match sizes.advance(counter) {
            Some(next) if length < longest || !layer.is_empty() => counter = next,
            _ => break,
        }
    }
    Ok(None)
}

/// An escape or a deadlock at the least of the sizes that has one.
pub(crate) fn escape_or_deadlock(
    protocol: &Protocol,
    sizes: Sizes,
    meter: &mut Meter,
) -> Result<Option<Run>, Rejection> {
    let escape = find(protocol, sizes, Wanted::Escape, meter)?;
    let escape = escape.map(|(ring, a)| Run::new(Fault::Escape, ring, vec![(0, a)]));
    let deadlock = find(protocol, sizes, Wanted::Deadlock, meter)?;
    let deadlock = deadlock.map(|(ring, _)| Run::new(Fault::Deadlock, ring, Vec::new()));
    Ok(escape.into_iter().chain(deadlock).min_by_key(Run::size))
}

/// A move that leaves the admissible rings, and the end of a sentence that says how.
pub(crate) fn leaving_move(protocol: &Protocol) -> Result<Option<(usize, String)>, ProtocolError> {
    if protocol.admissible.is_empty() {
        return Ok(None);
    }
    let found = find(protocol, protocol.sizes, Wanted::Leaving, &mut Meter::default()).map_err(|_| {
        ProtocolError::new("the tables are too large to confirm that every move keeps a ring admissible")
    })?;
    Ok(found.map(|(ring, a)| {
        let (before, after) = (protocol.show(&ring), protocol.show(&protocol.apply(&ring, (0, a))));
        (a, format!("leaves the admissible rings: it turns {before} into {after}"))
    }))
}
