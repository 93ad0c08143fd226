//! Random protocols, and random changes to a given one.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Count, Tables, Word};

/// All words of a length over the states.
fn windows(states: usize, length: usize) -> Vec<Word> {
    let digits = |number: usize| (0..length).map(|place| number / states.pow(place as u32) % states).collect();
    (0..states.pow(length as u32)).map(digits).collect()
}

fn count(factors: impl IntoIterator<Item = Word>, least: usize, most: Option<usize>) -> Count {
    Count { factors: factors.into_iter().collect(), least, most }
}

/// A protocol with no leader, one leader or two ends, in which a process has two to four values and
/// sees one neighbour or both. In some, a move changes two processes.
pub fn random_protocol(rng: &mut Rng) -> Tables {
    let (roles, width) = ([1, 1, 2, 2, 3][rng.usize(..5)], rng.usize(2..=3));
    let values = rng.usize(2..=if width == 2 { 4 } else { 3 });
    // The special roles come first, and the last is that of all other processes.
    let (states, role) = (roles * values, |state: usize| state / values);
    let of_role = |wanted: usize| (wanted * values..(wanted + 1) * values).map(|state| vec![state]);
    let mut admissible: Vec<Count> = (0..roles - 1).map(|special| count(of_role(special), 1, Some(1))).collect();
    if roles == 3 {
        admissible.push(count(
            windows(states, 2).into_iter().filter(|x| (role(x[0]), role(x[1])) == (0, 1)),
            1,
            Some(1),
        ));
    }
    let (density, is_joint, mut moves) = (0.1 + 0.6 * rng.f64(), rng.usize(..6) == 0, BTreeSet::new());
    // A process acts on its own role and on values, whatever the roles of its neighbours.
    for (own, seen) in (0..roles).flat_map(|own| windows(values, width).into_iter().map(move |seen| (own, seen))) {
        let mut after = seen.clone();
        after[1] = (seen[1] + rng.usize(1..values)) % values;
        after[0] = if is_joint { rng.usize(..values) } else { seen[0] };
        let is_move = rng.f64() < density;
        for cast in windows(roles, width).into_iter().filter(|cast| is_move && cast[1] == own) {
            let word = |own: &Word| cast.iter().zip(own).map(|(role, value)| role * values + value).collect::<Word>();
            moves.insert((word(&seen), word(&after), 1));
        }
    }
    let enabled: Vec<Word> = moves.iter().map(|a| a.0.clone()).collect();
    let (length, share) = (rng.usize(1..=width), rng.f64());
    let others: Vec<Word> = windows(states, length).into_iter().filter(|_| rng.f64() < share).collect();
    let legitimate = match rng.usize(..9) {
        0..=2 => vec![count(enabled, 0, Some(0))],
        3 | 4 => vec![count(enabled, 1, Some(1))],
        5 | 6 => vec![count(enabled, 0, Some(rng.usize(1..=2)))],
        7 => vec![count(others, rng.usize(..=1), rng.choice([None, Some(1), Some(2)]).flatten())],
        _ => vec![count(enabled, 0, Some(1)), count(others, 0, Some(0))],
    };
    let (from, step) = [(3, 1), (3, 1), (3, 1), (3, 1), (3, 2), (4, 2), (4, 1)][rng.usize(..7)];
    Tables { states, from, step, to: None, question: Default::default(), moves, admissible, legitimate }
}

impl Tables {
    /// The protocol with a move dropped, redirected or added. If legitimacy counted the processes that can move, it still does.
    pub fn mutant(&self, rng: &mut Rng) -> Tables {
        let mut mutant = self.clone();
        let Some((lhs, rhs, mover)) = rng.choice(&self.moves).cloned() else { return mutant };
        // A state that some move links with this one has the same role.
        let mut akin = |state: usize| {
            let changes = self.moves.iter().flat_map(|a| a.0.iter().zip(&a.1)).filter(|(x, y)| x != y);
            let linked = changes.filter(|&(&x, &y)| x == state || y == state).map(|(x, y)| x + y - state);
            rng.choice(linked.collect::<BTreeSet<_>>()).unwrap_or(state)
        };
        let others: Word = lhs.iter().map(|&state| akin(state)).collect();
        let (mut new_lhs, mut new_rhs, at) = (lhs.clone(), rhs.clone(), rng.usize(..lhs.len()));
        new_rhs[at] = others[at];
        if lhs[at] == rhs[at] {
            new_lhs[at] = others[at];
        }
        let (drops, adds) = [(true, false), (true, true), (false, true)][rng.usize(..3)];
        mutant.moves.retain(|a| !drops || (&a.0, &a.1) != (&lhs, &rhs));
        mutant.moves.extend(adds.then_some((new_lhs, new_rhs, mover)));
        let enabled = |tables: &Tables| tables.moves.iter().map(|a| a.0.clone()).collect::<BTreeSet<_>>();
        let (before, after) = (enabled(self), enabled(&mutant));
        mutant
            .legitimate
            .iter_mut()
            .filter(|count| count.factors == before)
            .for_each(|count| count.factors = after.clone());
        mutant
    }

    /// The protocol in which some processes that can move may also stay as they are, or take another state of their role.
    pub fn with_more_choices(&self, rng: &mut Rng) -> Tables {
        let (mut more, idle, other) = (self.clone(), rng.f64() - 0.3, rng.f64() - 0.3);
        let changes: BTreeSet<(usize, usize)> = self.moves.iter().map(|a| (a.0[a.2], a.1[a.2])).collect();
        for (lhs, rhs, mover) in &self.moves {
            let akin = changes.iter().filter(|change| change.0 == rhs[*mover] || change.1 == lhs[*mover]);
            let mut new_rhs = rhs.clone();
            new_rhs[*mover] = rng.choice(Word::from_iter(akin.flat_map(|&(x, y)| [x, y]))).unwrap_or(rhs[*mover]);
            more.moves.extend((rng.f64() < other).then(|| (lhs.clone(), new_rhs, *mover)));
            more.moves.extend((rng.f64() < idle).then(|| (lhs.clone(), lhs.clone(), *mover)));
        }
        more
    }

    /// The same protocol, in which the moves or the legitimate factors that have room look at one more process.
    pub fn padded(&self, rng: &mut Rng) -> Tables {
        let longer = |word: &Word| -> Vec<Word> {
            let all = (0..self.states).map(|state| [&word[..], &[state]].concat());
            if word.len() < self.from { all.collect() } else { vec![word.clone()] }
        };
        let is_even = |own: &Count| own.factors.iter().map(Vec::len).collect::<BTreeSet<_>>().len() == 1;
        let mut padded = self.clone();
        if rng.bool() {
            let moves = |a: &(Word, Word, usize)| {
                Vec::from_iter(longer(&a.0).into_iter().zip(longer(&a.1)).map(|(x, y)| (x, y, a.2)))
            };
            padded.moves = self.moves.iter().flat_map(moves).collect();
        }
        for own in self.legitimate.iter().filter(|own| is_even(own)) {
            padded.legitimate.push(count(own.factors.iter().flat_map(longer), own.least, own.most));
            padded
                .legitimate
                .retain(|other| other != own || other.factors.iter().any(|x| x.len() == self.from) || rng.bool());
        }
        padded
    }

    /// The protocol with its states in another order, and perhaps from right to left.
    pub fn disguised(&self, rng: &mut Rng) -> Tables {
        let (mut names, is_mirrored) = ((0..self.states).collect::<Word>(), rng.bool());
        rng.shuffle(&mut names);
        let word = |word: &Word| -> Word {
            let renamed = word.iter().map(|&state| names[state]);
            if is_mirrored { renamed.rev().collect() } else { renamed.collect() }
        };
        let counts =
            |all: &[Count]| all.iter().map(|own| count(own.factors.iter().map(word), own.least, own.most)).collect();
        let moves = self
            .moves
            .iter()
            .map(|a| (word(&a.0), word(&a.1), if is_mirrored { a.0.len() - 1 - a.2 } else { a.2 }))
            .collect();
        Tables { moves, admissible: counts(&self.admissible), legitimate: counts(&self.legitimate), ..*self }
    }
}
