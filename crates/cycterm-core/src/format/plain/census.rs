//! How a text uses its signs and names, counted once. The choice of a reading and the search for
//! another rest on these counts alone.

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use super::punctuation::sides;
use super::tokens::{Syntax, Token, power};
use crate::format::arrows::Sides;
use crate::format::collector::{MAX_DECLARATIONS, require_symbols, side_too_long};
use crate::format::names::{EMPTY_WORD, is_long, is_mark};
use crate::format::span::Span;
use crate::format::{Fault, MAX_NOTATION, MAX_SIDE};

/// Whether a character is neither part of a name nor a space or a parenthesis.
pub(super) fn is_sign(c: char) -> bool {
    !(c.is_alphanumeric() || c.is_whitespace() || matches!(c, '(' | ')' | '_') || is_mark(c))
}

/// Where a sign stands. Each flag holds of all its places, unless it says otherwise.
#[derive(Clone, Copy)]
pub(super) struct Sign {
    pub sign: char,
    pub at: usize,
    pub is_infix: bool,
    pub follows_letter: bool,
    pub precedes_letter: bool,
    pub is_at_edge: bool,
    /// Whether it stands twice in a row somewhere.
    pub is_doubled: bool,
    /// Whether it touches both its neighbours somewhere.
    pub is_glued: bool,
    /// How many spaces touch it.
    pub spaces: usize,
}

/// The signs of all sides, but for those of powers.
#[derive(Default)]
pub(super) struct Signs {
    /// In the order of their first places.
    pub all: Vec<Sign>,
    pub has_power: bool,
    /// The number of spaces within sides.
    pub spaces: usize,
    /// Where the count has stopped, since there are too many signs, or spaces, parentheses and powers.
    pub excess: Option<usize>,
}

pub(super) fn too_much_notation(at: usize) -> Fault {
    Fault::new(
        at,
        format!("a problem may have at most {MAX_NOTATION} spaces, parentheses and powers, and as many other signs"),
    )
}

impl Signs {
    pub fn of(rules: &[Sides], is_literal: bool) -> Signs {
        let (mut signs, mut indices) = (Signs::default(), FxHashMap::default());
        let (mut notation, mut count) = (0, 0);
        for side in sides(rules) {
            let mut at = 0;
            while let Some(skipped) = side.text.as_bytes()[at..].iter().position(|it| !it.is_ascii_alphanumeric()) {
                at += skipped;
                let (before, rest) = side.text.split_at(at);
                let Some(c) = rest.chars().next() else { break };
                notation += usize::from(c.is_whitespace() || matches!(c, '(' | ')' | '^'));
                if notation.max(count) > MAX_NOTATION {
                    return Signs { excess: Some(side.at + at), ..signs };
                }
                at += if c.is_whitespace() {
                    signs.spaces += 1;
                    rest.len() - rest.trim_start().len()
                } else if let Some((length, _)) = power(rest).filter(|_| at > 0 && !is_literal) {
                    signs.has_power = true;
                    length
                } else if is_sign(c) {
                    count += 1;
                    let index = *indices.entry(c).or_insert(signs.all.len());
                    let after = rest.trim_start_matches(c);
                    let is_doubled = rest.len() - after.len() > c.len_utf8();
                    signs.note(index, Sign::between(before, c, after, is_doubled, side.at + at));
                    rest.len() - after.len()
                } else {
                    c.len_utf8()
                };
            }
        }
        signs
    }

    fn note(&mut self, index: usize, new: Sign) {
        let Some(old) = self.all.get_mut(index) else { return self.all.push(new) };
        old.is_infix &= new.is_infix;
        old.follows_letter &= new.follows_letter;
        old.precedes_letter &= new.precedes_letter;
        old.is_at_edge &= new.is_at_edge;
        old.is_doubled |= new.is_doubled;
        old.is_glued |= new.is_glued;
        old.spaces += new.spaces;
    }

    /// Whether `sign` stands between two factors wherever it occurs, and no space does so alone.
    pub fn joins_all(&self, sign: &Sign) -> bool {
        sign.is_infix && sign.spaces == self.spaces
    }
}

impl Sign {
    fn between(before: &str, sign: char, after: &str, is_doubled: bool, at: usize) -> Sign {
        let (last, next) = (before.chars().next_back(), after.chars().next());
        let spaces = [last, next].into_iter().flatten().filter(|c| c.is_whitespace()).count();
        let is_at_edge = last.is_none() || next.is_none();
        Sign {
            sign,
            at,
            is_infix: !is_at_edge && last != Some('(') && next != Some(')'),
            follows_letter: !is_doubled && last.is_some_and(|c| c.is_alphabetic() || is_mark(c)),
            precedes_letter: !is_doubled && next.is_some_and(char::is_alphabetic),
            is_at_edge,
            is_doubled,
            is_glued: spaces == 0,
            spaces,
        }
    }
}

/// What stands between spaces, products, parentheses and powers: one symbol or several.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub at: usize,
    pub count: u32,
    /// Whether it is a whole side wherever it occurs.
    pub is_lone: bool,
    pub on_left: bool,
    pub on_right: bool,
    pub has_power: bool,
    pub is_long: bool,
}

/// The different names of all sides, but for those of the empty word.
#[derive(Default)]
pub(super) struct Names<'a> {
    /// In the order of their first places.
    pub all: Vec<Name<'a>>,
    indices: HashMap<&'a str, usize>,
    /// The number of places between two names.
    pub gaps: usize,
}

impl<'a> Names<'a> {
    /// Each name is at least one symbol, so this refuses most text that is too large in any reading.
    pub fn of(rules: &[Sides<'a>], syntax: Syntax, empty_word: Option<&str>) -> Result<Names<'a>, Fault> {
        let (mut names, mut total, mut tokens) = (Names::default(), 0, 0);
        for (side, is_left) in sides(rules).zip([true, false].into_iter().cycle()) {
            let (mut length, mut last) = (0, None);
            for token in syntax.tokens(side) {
                tokens += 1;
                if tokens - total - length > MAX_NOTATION {
                    return Err(too_much_notation(side.at));
                }
                match (token, last.take()) {
                    (Token::Name(name), _) if EMPTY_WORD.contains(&name.text) || Some(name.text) == empty_word => {}
                    (Token::Name(name), _) if length == MAX_SIDE => return Err(side_too_long(name.at)),
                    (Token::Name(name), _) => {
                        require_symbols(total + length, name.at)?;
                        length += 1;
                        last = names.note(name, name.text.len() == side.text.len(), is_left);
                    }
                    (Token::Power(..), Some(index)) => names.all[index].has_power = true,
                    _ => {}
                }
            }
            total += length;
            names.gaps += length.saturating_sub(1);
        }
        Ok(names)
    }

    fn note(&mut self, Span { at, text }: Span<'a>, is_lone: bool, is_left: bool) -> Option<usize> {
        let index = match self.indices.get(text) {
            Some(&index) => index,
            None if self.all.len() == MAX_DECLARATIONS => return None,
            None => {
                let (on_left, on_right, is_long) = (false, false, is_long(text));
                self.indices.insert(text, self.all.len());
                self.all.push(Name { text, at, count: 0, is_lone, on_left, on_right, has_power: false, is_long });
                self.all.len() - 1
            }
        };
        let name = &mut self.all[index];
        name.count += 1;
        name.is_lone &= is_lone;
        name.on_left |= is_left;
        name.on_right |= !is_left;
        Some(index)
    }

    pub fn get(&self, text: &str) -> Option<&Name<'a>> {
        self.indices.get(text).map(|&index| &self.all[index])
    }
}

/// For each character, the number of different names that have it.
pub(super) struct Holders(FxHashMap<char, (usize, usize)>);

impl Holders {
    pub fn of<'a>(names: impl Iterator<Item = &'a str>) -> Holders {
        let mut holders = FxHashMap::default();
        for (index, name) in names.enumerate() {
            for c in name.chars() {
                let (count, last) = holders.entry(c).or_insert((1, index));
                *count += usize::from(std::mem::replace(last, index) != index);
            }
        }
        Holders(holders)
    }

    pub fn count(&self, c: char) -> usize {
        self.0.get(&c).map_or(0, |&(count, _)| count)
    }

    pub fn characters(&self) -> impl Iterator<Item = char> + Clone {
        self.0.keys().copied()
    }
}
