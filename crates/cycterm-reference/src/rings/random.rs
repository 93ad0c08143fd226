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
            moves.insert((word(&seen), word(&after)));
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
    Tables { states, from, step, moves, admissible, legitimate }
}

impl Tables {
    /// The protocol with a move dropped, redirected or added. If legitimacy counted the processes that can move, it still does.
    pub fn mutant(&self, rng: &mut Rng) -> Tables {
        let mut mutant = self.clone();
        let Some((lhs, rhs)) = rng.choice(&self.moves).cloned() else { return mutant };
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
        mutant.moves.extend(adds.then_some((new_lhs, new_rhs)));
        let enabled = |tables: &Tables| tables.moves.iter().map(|a| a.0.clone()).collect::<BTreeSet<_>>();
        let (before, after) = (enabled(self), enabled(&mutant));
        mutant
            .legitimate
            .iter_mut()
            .filter(|count| count.factors == before)
            .for_each(|count| count.factors = after.clone());
        mutant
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
        let moves = self.moves.iter().map(|a| (word(&a.0), word(&a.1))).collect();
        Tables { moves, admissible: counts(&self.admissible), legitimate: counts(&self.legitimate), ..*self }
    }
}
