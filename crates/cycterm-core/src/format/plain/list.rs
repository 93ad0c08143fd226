//! Cuts a text into rules, and takes off their bullets, numbers and labels.

use crate::format::arrows::{self, Bars, Finder, Sides};
use crate::format::collector::{Collector, require_room};
use crate::format::names::{is_word, names_kind};
use crate::format::span::Span;
use crate::format::{Fault, cite};

/// The private ones are those of Word.
const BULLETS: &str = "-*+>|•◦‣⁃▪■▸►●○·∙–—−\u{F0B7}\u{F0A7}";

/// The rules of a text, which line ends, commas, semicolons or wide gaps separate.
pub(super) fn rules<'a>(text: Span<'a>, out: &mut Collector) -> Result<Vec<Sides<'a>>, Fault> {
    let bars = Bars::of(text.text);
    let mut rules = Vec::new();
    for mut rest in text.split(|c| matches!(c, '\n' | ',' | ';')) {
        let finder = Finder::of(rest.text);
        if rest.text == "." && rest.range().end == text.trim().range().end {
            break;
        }
        loop {
            require_room(rules.len(), rest.at)?;
            let arrow = finder.find(rest.text).ok_or_else(|| arrows::missing(rest))?;
            let tail = rest.after(arrow.end);
            let Some(second) = finder.find(tail.text) else {
                rules.push(arrows::split(rest, arrow, bars, out)?);
                break;
            };
            let cause = "a second arrow in one rule: a comma or a line end is missing";
            let between = tail.before(second.start);
            let (end, start) =
                gap(between).or_else(|| next_item(between)).ok_or(Fault::new(tail.at + second.start, cause))?;
            rules.push(arrows::split(rest.before(end - rest.at), arrow, bars, out)?);
            rest = rest.after(start - rest.at);
        }
    }
    if let [_, .., last] = &mut rules[..]
        && text.text[..last.at - text.at].trim_end_matches([' ', '\t']).ends_with(',')
        && text.text.matches("and").count() == 1
        && last.lhs.chunks().next().is_some_and(|chunk| chunk.text == "and" && chunk.text != last.lhs.text)
        && !out.options.is_literal()
    {
        last.lhs = last.lhs.after("and".len()).trim();
    }
    Ok(rules)
}

/// Where one rule ends and the next starts, if the text between two arrows has just one wide gap.
fn gap(between: Span) -> Option<(usize, usize)> {
    let has_marks = between.text.starts_with(['=', '^', '_', '|']);
    let mut chunks = between.chunks().skip(usize::from(has_marks)).filter(|chunk| chunk.text != "and");
    let mut end = chunks.next()?.range().end;
    let mut gaps = chunks.filter_map(|chunk| {
        let start = std::mem::replace(&mut end, chunk.range().end);
        let space = &between.text[start - between.at..chunk.at - between.at];
        let is_shaft = chunk.text.chars().all(|c| "-−=|".contains(c)) && chunk.range().end == between.range().end;
        ((space.contains('\t') || space.len() >= 3) && !is_shaft).then_some((start, chunk.at))
    });
    gaps.next().filter(|_| gaps.next().is_none())
}

/// The same, if the text between two arrows has the number of the next rule: `(2)` or `2.`.
fn next_item(between: Span) -> Option<(usize, usize)> {
    let is_item = |chunk: &Span| {
        let number = chunk.text.trim_start_matches('(').strip_suffix([')', '.']);
        number.is_some_and(|number| number.parse::<u32>().is_ok()) && chunk.at > between.at
    };
    let start = between.chunks().find(is_item)?.at;
    Some((between.at + between.text[..start - between.at].trim_end().len(), start))
}

/// Takes off the markers of a list, and tells whether there were any. A sign that a right side
/// has too is a symbol.
pub(super) fn remove_markers(rules: &mut [Sides], out: &mut Collector) -> Result<bool, Fault> {
    let mut found = remove_bullets(rules, out);
    let is_symbol = |sign: char| {
        rules.iter().any(|rule| rule.rhs.text.trim_end_matches('.').contains(sign)) && !out.options.prefers_notation()
    };
    let symbols: Vec<char> = ['.', ':', ']', '=', '-'].into_iter().filter(|&sign| is_symbol(sign)).collect();
    found |= remove_count(rules, &symbols);
    for rule in rules.iter_mut() {
        // A numbered rule may have a name too.
        for _ in 0..2 {
            if let Some((_, rest)) = label(rule.lhs).filter(|(sign, _)| !symbols.contains(sign)) {
                (rule.lhs, found) = (rest, true);
            }
        }
        if let Some((rest, tag)) = rule.rhs.text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('))
            && rest.ends_with(char::is_whitespace)
            && (is_number(tag) || is_word(tag))
        {
            if names_kind(tag) {
                let advice = "write `->=` for a weak rule, and `|->` or `->|` for a rule at one end";
                return Err(Fault::new(rule.rhs.at + rest.len(), format!("{} is not read; {advice}", cite(tag))));
            }
            rule.rhs = rule.rhs.part(rest).trim();
        }
    }
    Ok(found | remove_line_numbers(rules, out))
}

/// Takes off numbers that count all the rules from 1, however they are spaced: `1.ab`, `(1)ab`,
/// `1 - ab` and `①ab`. The signs in `symbols` end no number.
fn remove_count<'a>(rules: &mut [Sides<'a>], symbols: &[char]) -> bool {
    let signs: Vec<char> = ['.', ':', ')', '-'].into_iter().filter(|sign| !symbols.contains(sign)).collect();
    let is_list = rules.len() > 1;
    let after_number = |(rule, number): (&Sides<'a>, u32)| {
        let circled = ('①'..='⑳').nth(number as usize - 1).filter(|&sign| !rule.rhs.text.contains(sign));
        let typed = || {
            let rest = rule.lhs.strip_prefix("(").unwrap_or(rule.lhs).strip_prefix(&number.to_string())?;
            rest.text.strip_prefix(&signs[..]).filter(|_| is_list && label(rule.lhs).is_none())
        };
        let rest = circled.and_then(|sign| rule.lhs.text.strip_prefix(sign)).or_else(typed)?.trim();
        let is_word = |c: char| c.is_alphabetic() || "\"(".contains(c);
        rest.starts_with(is_word).then(|| rule.lhs.part(rest))
    };
    let Some(rests) = rules.iter().zip(1..).map(after_number).collect::<Option<Vec<_>>>() else { return false };
    rules.iter_mut().zip(rests).for_each(|(rule, rest)| rule.lhs = rest);
    true
}

fn remove_bullets(rules: &mut [Sides], out: &mut Collector) -> bool {
    let Some(bullet) = rules[0].lhs.text.chars().next().filter(|c| BULLETS.contains(*c)) else { return false };
    let has_bullet = |rule: &Sides| {
        let is_apart = |rest: &str| rest.starts_with(char::is_whitespace) || (bullet == '•' && !rest.is_empty());
        rule.lhs.text.strip_prefix(bullet).is_some_and(is_apart)
    };
    // Between two letters, the sign may be that of a product or of a negative power.
    let is_symbol = |chunk: Span| chunk.text.starts_with(bullet) || chunk.text.ends_with(bullet);
    let is_sure = out.options.prefers_notation();
    if !rules.iter().all(has_bullet) || (!is_sure && rules.iter().any(|rule| rule.rhs.chunks().any(is_symbol))) {
        return false;
    }
    let is_spaced = |rule: &Sides| rule.lhs.chunks().chain(rule.rhs.chunks()).all(|it| it.text.chars().count() == 1);
    if !is_sure && rules.iter().all(is_spaced) && "*+>|■▸►".contains(bullet) {
        let advice = "use `--signs symbols` if it is a symbol, or `--signs notation` to confirm";
        out.warn(rules[0].at, format!("`{bullet}` is read as the bullet of a list; {advice}"));
    }
    rules.iter_mut().for_each(|rule| rule.lhs = rule.lhs.after(bullet.len_utf8()).trim());
    true
}

/// Whether text numbers something: `2`, `2.1`, `R2`, `2a` or `ii`.
fn is_number(text: &str) -> bool {
    let is_roman = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"].contains(&&*text.to_lowercase());
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "._{}'".contains(c));
    is_roman || (is_plain && letters <= 1 && text.contains(char::is_numeric))
}

/// The sign that ends the label of a left side, and what follows it.
fn label(lhs: Span<'_>) -> Option<(char, Span<'_>)> {
    let is_counter =
        |text: &str| is_number(text) || (text.chars().count() == 1 && text.starts_with(char::is_alphabetic));
    let is_name = |text: &str| {
        let mut words = text.split_whitespace();
        words.next().is_some_and(|word| word.chars().all(|c| c.is_alphanumeric() || "_-'.{}()[]".contains(c)))
            && (words.all(is_counter) || text.split(' ').any(|word| word.eq_ignore_ascii_case("rule")))
            && !names_kind(text)
    };
    let is_item =
        |text: &str| is_counter(["Rule ", "rule "].iter().find_map(|it| text.strip_prefix(it)).unwrap_or(text));
    lhs.text.char_indices().take(40).find_map(|(at, sign)| {
        let (head, rest) = (&lhs.text[..at], &lhs.text[at + sign.len_utf8()..]);
        let is_apart = rest.starts_with(char::is_whitespace);
        let is_label = match (sign, head.strip_prefix(['(', '['])) {
            (':', _) => is_name(head) && (is_apart || (is_number(head) && head.starts_with(['r', 'R']))),
            ('.', None) => is_apart && is_item(head),
            (')', None) => is_item(head),
            ('=', None) => is_apart && head.starts_with(['r', 'R', 'ρ']) && is_number(head.trim_end()),
            (')' | ']', Some(inside)) => {
                is_apart && (is_counter(inside) || (is_name(inside) && inside.split(' ').any(is_word)))
            }
            _ => false,
        };
        let rest = lhs.part(rest).trim();
        (is_label && !rest.text.is_empty() && !rest.text.starts_with(['^', '*', ':'])).then_some((sign, rest))
    })
}

/// Bare numbers that count the rules, and stand on no right side.
fn remove_line_numbers(rules: &mut [Sides], out: &mut Collector) -> bool {
    const PREFIXES: [char; 2] = ['r', 'R'];
    let first = usize::from(!rules[0].lhs.text.trim_start_matches(PREFIXES).starts_with('0'));
    let is_counted = |(index, rule): (usize, &Sides)| {
        let number = (index + first).to_string();
        rule.lhs
            .text
            .trim_start_matches(PREFIXES)
            .strip_prefix(&number)
            .is_some_and(|rest| rest.starts_with(char::is_whitespace))
            && !rule.rhs.text.contains(|c: char| c.is_ascii_digit())
    };
    if rules.len() < 2 || !rules.iter().enumerate().all(is_counted) {
        return false;
    }
    if !out.options.prefers_notation() {
        let advice = "use `--signs notation` if they number the rules, or `--signs symbols` to confirm";
        out.warn(rules[0].at, format!("the numbers that start the rules are read as symbols; {advice}"));
        return false;
    }
    for rule in rules {
        rule.lhs = rule.lhs.part(rule.lhs.text.trim_start_matches(|c: char| !c.is_whitespace())).trim();
    }
    true
}
