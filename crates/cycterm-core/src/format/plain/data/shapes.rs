//! Finds the rules in a value: a list of pairs, a dictionary, a record, or a flat list of sides.

use std::ops::Range;

use super::syntax::{self, CLOSE, Group, OPEN, field, parts, quoted};
use crate::format::collector::require_room;
use crate::format::scanner::has_arrow;
use crate::format::span::Span;
use crate::format::{Fault, ReadOptions, arrows, cite};

/// The names of the two sides in an object or a table.
pub(super) const SIDE_NAMES: [[&str; 2]; 3] = [["lhs", "rhs"], ["left", "right"], ["from", "to"]];
const RULE_FIELDS: [&str; 3] = ["equations", "rules", "relations"];
/// Fields that do not change the question.
const OTHER_FIELDS: [&str; 8] =
    ["alphabet", "generators", "letters", "name", "order", "ordering", "comment", "description"];

/// One rule, as a value gives it.
pub(super) enum Entry<'a> {
    /// Two sides that have no direction.
    Pair(Span<'a>, Span<'a>),
    /// A key and its value, or sides that are named.
    Mapping(Span<'a>, Span<'a>),
    /// A rule and the place of its arrow.
    Arrow(Span<'a>, Range<usize>),
}

/// The rules of a value.
#[derive(Default)]
pub(super) struct Shape<'a> {
    pub entries: Vec<Entry<'a>>,
    pub warnings: Vec<Fault>,
    /// Whether the text can be nothing but a value, though it has arrows or equations.
    pub is_certain: bool,
    pub is_kbmag: bool,
    /// Where a KBMAG record declares inverses.
    pub inverses: Option<usize>,
}

impl<'a> Shape<'a> {
    /// Reads a text that has one value, or one rule on each line.
    pub fn read(&mut self, text: Span<'a>, options: &ReadOptions) -> Result<(), Fault> {
        let has_arrow = text.text.split(CLOSE).any(|it| arrows::find(it.split(OPEN).next().unwrap_or(it)).is_some());
        let lines = parts(text, b"\n,;");
        let mut first = lines.clone().take(2);
        let (Some(only), None) = (first.next(), first.next()) else {
            return lines.into_iter().try_for_each(|line| self.line(line, has_arrow));
        };
        let Some(mut group) = Group::named(only) else { return self.line(only, has_arrow) };
        let is_call = !only.text.starts_with(['(', '[', '{']);
        if let Some(inner) = Group::of(group.inside).filter(|_| is_call) {
            group = inner;
        }
        if has_arrow {
            self.is_certain = is_call && group.inside.text.starts_with(OPEN);
            return group.items().try_for_each(|item| self.entry(item, true));
        }
        let group = self.record(group)?.unwrap_or(group);
        self.list(group, options)
    }

    fn line(&mut self, line: Span<'a>, has_arrow: bool) -> Result<(), Fault> {
        if line.text.starts_with('[') && line.after(1).trim().text.starts_with('(') && line.text.ends_with(")]") {
            return Err(Fault::new(line.at, "there are several lists; put all rules in one"));
        }
        self.entry(line, has_arrow)
    }

    /// The field of a record that holds its rules.
    fn record(&mut self, group: Group<'a>) -> Result<Option<Group<'a>>, Fault> {
        const MOST_FIELDS: usize = 100;
        let fields = group.items().take(MOST_FIELDS + 1).map(field).collect::<Option<Vec<_>>>().unwrap_or_default();
        let fields: Vec<_> = fields.into_iter().map(|(key, value)| (quoted(key).unwrap_or(key), value)).collect();
        let find = |names: &[&str]| fields.iter().find(|(key, _)| names.contains(&key.text));
        let Some(&(key, value)) = find(&RULE_FIELDS) else { return Ok(None) };
        if fields.len() > MOST_FIELDS {
            return Err(Fault::new(group.inside.at, format!("a record may have at most {MOST_FIELDS} fields")));
        }
        self.is_certain = true;
        let rules = Group::of(value).ok_or_else(|| Fault::new(value.at, "the rules must be a list or a dictionary"))?;
        self.is_kbmag = find(&["isRWS", "generatorOrder"]).is_some();
        let has_inverses = |(_, value): &&(Span, Span)| value.text.contains(char::is_alphanumeric);
        self.inverses = find(&["inverses"]).filter(has_inverses).map(|(key, _)| key.at);
        let is_known = |other: &Span| self.is_kbmag || OTHER_FIELDS.contains(&other.text);
        let may_matter =
            |(other, value): &&(Span, Span)| !is_known(other) || has_arrow(other.text) || has_arrow(value.text);
        if let Some((other, _)) = fields.iter().filter(|(other, _)| other.at != key.at).find(may_matter) {
            let cause =
                format!("the field {} is not read; remove it if it is no part of the problem", cite(other.text));
            self.warnings.push(Fault::new(other.at, cause));
        }
        Ok(Some(rules))
    }

    /// Reads a list of rules, or a list of sides of which each two are a rule.
    fn list(&mut self, list: Group<'a>, options: &ReadOptions) -> Result<(), Fault> {
        if let Some(entry) = named_sides(list)? {
            return self.push(entry, list.inside.at);
        }
        let Some(first) = list.items().next() else { return Ok(()) };
        let is_flat = match Group::named(first) {
            None if field(first).is_some() => false,
            None => {
                if quoted(first).is_none() && options.signs.is_none() {
                    self.doubt_flat(first.at, "if they are relators, write each as `r -> ε`");
                }
                true
            }
            Some(word) if (list.bracket, word.bracket) == ('(', '[') && list.items().take(3).count() == 2 => {
                !word.inside.text.contains(['[', '('])
            }
            Some(word) => self.lists_words(list, word, options)?,
        };
        if !is_flat {
            return list.items().try_for_each(|item| self.entry(item, false));
        }
        let mut items = list.items();
        while let Some(lhs) = items.next() {
            let cause = "this word has no partner: each two words of a list are the sides of a rule";
            self.push(Entry::Pair(lhs, items.next().ok_or_else(|| Fault::new(lhs.at, cause))?), lhs.at)?;
        }
        Ok(())
    }

    /// Whether a list of lists of numbers has words, and not pairs of single symbols.
    fn lists_words(&mut self, list: Group<'a>, first: Group<'a>, options: &ReadOptions) -> Result<bool, Fault> {
        let (mut count, mut are_pairs) = (0, true);
        for item in list.items() {
            let Some(word) = Group::of(item).filter(|word| has_numbers(*word)) else { return Ok(false) };
            require_room(count / 2, item.at)?;
            are_pairs &= word.items().take(3).count() == 2;
            count += 1;
        }
        if are_pairs && (count % 2 == 1 || first.bracket != list.bracket) {
            return Ok(false);
        }
        if are_pairs && options.signs.is_none() {
            self.doubt_flat(first.inside.at, "if each is a rule, write it as `0 -> 1`");
        }
        Ok(true)
    }

    fn doubt_flat(&mut self, at: usize, other: &str) {
        let reading = "each two words of this list are read as the sides of a rule";
        self.warnings.push(Fault::new(at, format!("{reading}; {other}, or use `--signs notation` to confirm")));
    }

    fn entry(&mut self, text: Span<'a>, has_arrow: bool) -> Result<(), Fault> {
        let no_rule = || match text.text.contains("...") || text.text.contains(['…', '⋮']) {
            true => Fault::new(text.at, "the program has left out some rules here; print them all"),
            false => Fault::new(text.at, "this is not a rule: it should be a pair of words, like `('ab', 'ba')`"),
        };
        let leading = Group::leading(text);
        let is_joint = |rest: &Span| !rest.text.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '^');
        if has_arrow {
            let arrow = arrows::find(text.text).ok_or_else(|| arrows::missing(text))?;
            if !self.is_certain && !leading.is_some_and(|(_, rest)| is_joint(&rest) && rest.at <= text.at + arrow.start)
            {
                return Err(no_rule());
            }
            let rhs = text.text[arrow.end..].trim_start_matches(|c| !"([{".contains(c));
            self.is_certain |= [leading.map(|it| it.0), Group::of(text.part(rhs))].into_iter().flatten().any(is_list);
            return self.push(Entry::Arrow(text, arrow), text.at);
        }
        if let Some((key, value)) = field(text) {
            if text.text[key.text.len()..].trim_start().starts_with(':') {
                return self.push(Entry::Mapping(key, value), text.at);
            }
            let lists = Group::of(key).zip(Group::of(value)).ok_or_else(no_rule)?;
            self.is_certain |= is_list(lists.0) || is_list(lists.1);
            return self.push(Entry::Pair(key, value), text.at);
        }
        let group = Group::named(text).ok_or_else(no_rule)?;
        if let Some(entry) = named_sides(group)? {
            self.is_certain = true;
            return self.push(entry, text.at);
        }
        let mut items = group.items();
        match (items.next(), items.next(), items.next()) {
            (Some(lhs), Some(rhs), None) if field(lhs).is_none() => self.push(Entry::Pair(lhs, rhs), text.at),
            _ => Err(no_rule()),
        }
    }

    fn push(&mut self, entry: Entry<'a>, at: usize) -> Result<(), Fault> {
        require_room(self.entries.len(), at)?;
        self.entries.push(entry);
        Ok(())
    }
}

pub(super) fn has_numbers(word: Group) -> bool {
    word.inside.text.bytes().all(|c| c.is_ascii_digit() || c.is_ascii_whitespace() || b",-".contains(&c))
}

/// Whether brackets hold a list of symbols, and cannot be those around a word.
fn is_list(group: Group) -> bool {
    let has_separator = syntax::find(group.inside.text, |byte| byte == b',').is_some();
    has_separator || (group.bracket == '[' && has_numbers(group) && group.inside.text.contains(' '))
}

/// The rule of `{"lhs": ..., "rhs": ...}`.
fn named_sides(group: Group<'_>) -> Result<Option<Entry<'_>>, Fault> {
    const MOST_FIELDS: usize = 10;
    let Some(fields) = group.items().take(MOST_FIELDS).map(field).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let name = |key| quoted(key).unwrap_or(key).text;
    let value = |wanted: &str| fields.iter().find(|(key, _)| name(*key).eq_ignore_ascii_case(wanted));
    let Some((lhs, rhs)) = SIDE_NAMES.iter().find_map(|[lhs, rhs]| value(lhs).zip(value(rhs))) else { return Ok(None) };
    match fields.iter().find(|(key, _)| key.at != lhs.0.at && key.at != rhs.0.at) {
        Some((key, _)) => Err(Fault::new(key.at, format!("the field {} of this rule is not known", cite(name(*key))))),
        None => Ok(Some(Entry::Mapping(lhs.1, rhs.1))),
    }
}
