//! What people use as letters, as names of symbols, and as names of the empty word.

use crate::format::names::{is_long, is_mark, is_pronounceable, is_word};

/// What people write for the empty word, and also use for symbols. The case of the words is free.
const EMPTY_LETTERS: &str = "01𝟎𝟏𝟙eEI∈єƐǫℇ𝛆𝛜εϵЄ€ιλ𝜆Λ∅Øø□◻⊥";
const EMPTY_NAMES: [&str; 21] = [
    "eps",
    "epsilon",
    "lambda",
    "empty",
    "emptyword",
    "empty_word",
    "id",
    "idword",
    "ident",
    "identity",
    "nil",
    "null",
    "none",
    "nothing",
    "one",
    "unit",
    "void",
    "blank",
    "neutral",
    "zero",
    "nop",
];
/// The chemical elements that would pass as a capital and a usual letter.
const ELEMENTS: &str = "Ac Ag Ba Be Bh Ca Cd Ce Cf Db Dy Fe Ga Gd Ge He Hf Hg La Mc Md Mg Na Nb Nd Ne Nh Og Pa Pb Pd \
                        Ra Rb Re Rf Rg Rh Sb Sc Se Sg Ta Tb Tc Te Th Xe Yb";

pub(super) fn may_be_empty(name: &str) -> bool {
    match name.chars().nth(1) {
        None => !name.is_empty() && EMPTY_LETTERS.contains(name),
        Some('_') => name.starts_with(['1', 'e']) && name[2..].trim_start_matches('{').starts_with(char::is_uppercase),
        Some(_) => name.len() < 12 && EMPTY_NAMES.iter().any(|empty| name.eq_ignore_ascii_case(empty)),
    }
}

/// Whether a name is letters followed by a number, like `q0`.
pub(super) fn is_indexed(name: &str) -> bool {
    let name = name.trim_end_matches(is_mark);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != name && !stem.is_empty() && stem.chars().all(char::is_alphabetic)
}

/// Whether a name is a number as one writes it, with no `0` in front.
pub(super) fn is_number(name: &str) -> bool {
    name.bytes().all(|c| c.is_ascii_digit()) && (name == "0" || name.starts_with(|c| c != '0'))
}

/// Whether a factor is the name of a generator, and not several letters.
pub(super) fn is_generator(name: &str) -> bool {
    let is_glued = || is_long(name) && name.chars().all(char::is_alphabetic) && are_letters(name.chars());
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_{}".contains(c) || is_mark(c))
        && (is_word(name) || !is_glued())
}

/// The Latin letters among some characters, in either case, as bits from `a` upwards.
fn latin(characters: impl Iterator<Item = char>) -> u32 {
    characters.filter(char::is_ascii_alphabetic).fold(0, |set, c| set | 1 << (c.to_ascii_lowercase() as u8 - b'a'))
}

/// Whether the Latin letters among some characters are those that people use first.
pub(super) fn are_usual_letters(characters: impl Iterator<Item = char> + Clone) -> bool {
    let is_within = |alphabet: &str| latin(characters.clone()) & !latin(alphabet.chars()) == 0;
    is_within("abcdefghxyz") || (is_within("acgtu") && !characters.clone().any(char::is_lowercase))
}

/// Whether they are usual, or come from stretches of the alphabet, as the letters of a word do not.
pub(super) fn are_letters(characters: impl Iterator<Item = char> + Clone) -> bool {
    let set = latin(characters.clone());
    set & !(set << 1 | set >> 1 | latin("xyz".chars())) == 0 || are_usual_letters(characters)
}

/// Whether a name is made of syllables, in parts as in `waitAck` or `not_ready`.
pub(super) fn is_spoken(name: &str) -> bool {
    const LONGEST: usize = 60;
    let is_vowel = |c: char| "aeiouyäöüéè".contains(c.to_ascii_lowercase());
    let is_cluster = |run: &str| run.len() < 3 || (run.len() == 3 && run.contains(|c| "lmnrstLMNRST".contains(c)));
    let has_syllables = |part: &str| {
        let onset = part[..part.find(is_vowel).unwrap_or(0)].to_ascii_lowercase();
        let may_start = match onset.as_bytes() {
            [] | [_] | [b's', ..] | b"kn" | b"thr" | b"chr" => true,
            [first, second] => b"bcdfgkptw".contains(first) && b"hlrw".contains(second),
            _ => false,
        };
        is_pronounceable(part)
            && may_start
            && part.split(is_vowel).all(is_cluster)
            && part.split(|c| !is_vowel(c)).all(|vowels| vowels.chars().count() <= 2 || vowels == "ueue")
    };
    let has_parts = |text: &str| {
        let mut rest = text;
        while let Some(cut) =
            rest.as_bytes().windows(2).position(|it| it[0].is_ascii_lowercase() && it[1].is_ascii_uppercase())
        {
            if cut < 2 || !has_syllables(&rest[..=cut]) {
                return false;
            }
            rest = &rest[cut + 1..];
        }
        has_syllables(rest)
    };
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.len() <= LONGEST && stem.split(['_', '-']).all(has_parts)
}

/// Whether a name is spoken, and has a letter that people seldom use as a symbol.
pub(super) fn is_spoken_word(name: &str) -> bool {
    let is_long_enough = name.len() >= 3 || name.contains(['i', 'o', 'u']);
    is_long_enough && !are_usual_letters(name.chars()) && is_spoken(name)
}

/// Whether names are made of capitalised ones, like `Co` or `NaCl`, and not of letters, like `Ab`.
pub(super) fn are_capitalised<'a>(names: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_element = |pair: &[u8]| {
        !pair[1].is_ascii_lowercase() || ELEMENTS.split_whitespace().any(|element| element.as_bytes() == pair)
    };
    let small = || names.clone().flat_map(str::chars).filter(char::is_ascii_lowercase);
    names.clone().all(|name| !name.starts_with(char::is_lowercase))
        && small().next().is_some()
        && (!are_usual_letters(small()) || names.clone().all(|name| name.as_bytes().windows(2).all(is_element)))
}
