//! Large systems in the shapes that Knuth-Bendix completion gives, whose answers on strings are
//! known by construction. Letters are numbers.

use std::collections::BTreeSet;

use fastrand::Rng;

/// A word.
pub type Word = Vec<usize>;
/// Strict rules.
pub type Rules = Vec<(Word, Word)>;

const LONGEST: usize = 12;

fn word(letters: usize, length: usize, rng: &mut Rng) -> Word {
    (0..length).map(|_| rng.usize(..letters)).collect()
}

/// Different random rules, each from the greater word to the smaller by `key`. Like those of a
/// completion, many have sides that are anagrams, or nearly so.
fn oriented<Key: Ord>(count: usize, letters: usize, key: impl Fn(&Word) -> Key, rng: &mut Rng) -> Rules {
    let mut rules = BTreeSet::new();
    while rules.len() < count {
        let u = word(letters, rng.usize(3..=LONGEST), rng);
        let mut v = if rng.bool() { u.clone() } else { word(letters, u.len() - rng.usize(..2), rng) };
        rng.shuffle(&mut v);
        if key(&u) != key(&v) {
            rules.insert(if key(&u) > key(&v) { (u, v) } else { (v, u) });
        }
    }
    rules.into_iter().collect()
}

/// Rules that decrease in shortlex.
pub fn shortlex(count: usize, letters: usize, rng: &mut Rng) -> Rules {
    oriented(count, letters, |word| (word.len(), word.clone()), rng)
}

/// Rules that shorten the word.
pub fn shortening(count: usize, letters: usize, rng: &mut Rng) -> Rules {
    oriented(count, letters, Vec::len, rng)
}

/// Rules that decrease by random weights, and then in shortlex.
pub fn weighted(count: usize, letters: usize, rng: &mut Rng) -> Rules {
    let weights: Vec<usize> = (0..letters).map(|_| rng.usize(1..=9)).collect();
    oriented(count, letters, |word| (word.iter().map(|&a| weights[a]).sum::<usize>(), word.len(), word.clone()), rng)
}

/// Rules that decrease in the wreath product of shortlex orders on `width` letters each.
pub fn wreath(count: usize, levels: usize, width: usize, rng: &mut Rng) -> Rules {
    fn key(word: &[usize], levels: usize, width: usize) -> Vec<usize> {
        let Some(lower) = levels.checked_sub(1) else { return Vec::new() };
        let top: Word = word.iter().copied().filter(|a| a / width == lower).collect();
        let pieces = word.split(|a| a / width == lower).flat_map(|piece| key(piece, lower, width));
        [top.len()].into_iter().chain(top).chain(pieces).collect()
    }
    oriented(count, levels * width, |word| key(word, levels, width), rng)
}

/// A random presentation in polycyclic shape. The inverse of generator `i` is `generators + i`.
pub fn polycyclic(generators: usize, has_inverses: bool, rng: &mut Rng) -> Rules {
    let signs = if has_inverses { vec![0, generators] } else { vec![0] };
    let mut later = |i: usize| -> Word {
        let chosen: BTreeSet<usize> = (i + 1..generators).take(4).map(|_| rng.usize(i + 1..generators)).collect();
        chosen.into_iter().flat_map(|j| vec![j + signs[rng.usize(..signs.len())]; rng.usize(1..=2)]).collect()
    };
    let mut rules = Rules::new();
    for i in 0..generators {
        if has_inverses {
            rules.extend([vec![i, generators + i], vec![generators + i, i]].map(|lhs| (lhs, Word::new())));
        } else {
            rules.push((vec![i; 3], later(i)));
        }
        for early in signs.iter().map(|sign| i + sign) {
            for late in (i + 1..generators).flat_map(|j| signs.iter().map(move |sign| j + sign)) {
                rules.push((vec![late, early], [vec![early], later(i)].concat()));
            }
        }
    }
    rules
}

/// Three rules that loop. The second step needs a letter of context, and the third gives it back.
pub fn loop_of_three(letters: usize, rng: &mut Rng) -> Rules {
    let [u, v, w, context] = [6, 6, 7, 1].map(|length| word(letters, length, rng));
    vec![(u.clone(), v.clone()), ([v, context.clone()].concat(), w.clone()), (w, [u, context].concat())]
}

/// The rules as plain text, shuffled, with their letters renamed, and perhaps mirrored.
pub fn disguised(mut rules: Rules, rng: &mut Rng) -> String {
    let letters = rules.iter().flat_map(|(lhs, rhs)| lhs.iter().chain(rhs)).max().map_or(0, |last| last + 1);
    let (mut names, is_mirrored): (Vec<String>, _) = ((0..letters).map(|a| format!("x{a}")).collect(), rng.bool());
    rng.shuffle(&mut names);
    rng.shuffle(&mut rules);
    let side = |word: &Word| {
        let mut symbols: Vec<&str> = word.iter().map(|&a| names[a].as_str()).collect();
        if is_mirrored {
            symbols.reverse();
        }
        symbols.join(" ")
    };
    rules.iter().map(|(lhs, rhs)| format!("{} -> {}\n", side(lhs), side(rhs))).collect()
}
