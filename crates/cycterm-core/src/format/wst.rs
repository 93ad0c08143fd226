//! The WST formats: `(RULES a a -> a)` for strings, and `(VAR x) (RULES a(a(x)) -> a(x))`.

use std::collections::HashSet;

use super::arrows::{self, Bars};
use super::collector::{Kind, Term, not_unary, other_question, require_few, unsupported};
use super::names::{EMPTY_WORD, letters};
use super::scanner::{Scanner, has_arrow, has_section, holds_rule, resembles_arrow, unclosed};
use super::span::Span;
use super::{Collector, Fault, Format, Spelling, cite, doubts};
use crate::Word;

pub(super) const DELIMITERS: [char; 3] = ['(', ')', ','];

/// Plain rules may start with `(` too, as in `(1) ab -> ba` and `(ab)^2 -> b`.
pub(super) fn recognises(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix('(') else { return false };
    let keyword = rest.trim_start().split(|c: char| !c.is_alphabetic()).next().unwrap_or_default().to_uppercase();
    has_section(text) || keyword.starts_with("RUL") || ["COMMENT", "PROBLEM", "GOAL"].contains(&&*keyword)
}

/// A `RULES` section: a cursor after the keyword, and whether it nests parentheses.
struct Section<'a> {
    body: Scanner<'a>,
    has_terms: bool,
}

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    let mut input = Scanner::new(text);
    let mut variables = HashSet::new();
    let mut sections = Vec::new();
    let mut unknown = None;
    loop {
        input.skip_space();
        let open = input.at;
        if input.peek().is_none() {
            break;
        }
        if !input.eat('(') {
            return Err(input.expected("`(` to open a section"));
        }
        input.skip_space();
        let keyword = input.name(&DELIMITERS);
        let body = input.clone();
        if keyword.eq_ignore_ascii_case("RULES") {
            let has_terms = skip_rules(&mut input, open)?;
            require_few(sections.len(), "RULES sections", open)?;
            sections.push(Section { body, has_terms });
            continue;
        }
        input.skip_group(open)?;
        let content = input.since(body.at).strip_suffix(')').unwrap_or_default();
        match keyword.to_ascii_uppercase().as_str() {
            "VAR" if !has_arrow(content) => {
                for name in content.split(|c: char| c.is_whitespace() || c == ',').filter(|name| !name.is_empty()) {
                    require_few(variables.len(), "variables", open)?;
                    variables.insert(name);
                }
            }
            "COMMENT" => out.comment(open, content),
            "STRATEGY" if content.trim().eq_ignore_ascii_case("FULL") => {}
            "STRATEGY" | "STARTTERM" | "CONTEXTSENSITIVE" => return Err(unsupported(open, "rewriting strategies")),
            "THEORY" | "EQUATIONS" => return Err(unsupported(open, "equational theories")),
            "PROBLEM" | "GOAL" if content.trim().eq_ignore_ascii_case("TERMINATION") => {}
            "PROBLEM" | "GOAL" => return Err(other_question(open, content)),
            "CONDITION" | "CONDITIONS" | "CONDITIONTYPE" => return Err(unsupported(open, "conditions")),
            _ if holds_rule(input.since(open)) || resembles_arrow(content) => {
                let cause = format!("the section {} holds a rule, but rules belong in a RULES section", cite(keyword));
                return Err(Fault::new(open, cause));
            }
            // A signature adds no rule, and a symbol that is in no rule changes no answer.
            "SIG" => {}
            _ => _ = unknown.get_or_insert((open, keyword)),
        }
    }
    if let Some((at, keyword)) = unknown {
        let advice = "remove it, or make it a COMMENT, if it is no part of the problem";
        out.warn(at, format!("the section {} is not known, and is not read; {advice}", cite(keyword)));
    }
    if sections.is_empty() {
        return Err(Fault::new(0, "there is no RULES section"));
    }
    let shows_terms = !variables.is_empty() || sections.iter().any(|section| section.has_terms);
    if shows_terms && out.options.format == Some(Format::Srs) {
        return Err(Fault::new(0, "this is not the srs format: it has variables, or a `(` inside RULES"));
    }
    let has_terms = shows_terms || out.options.format == Some(Format::Trs);
    let bars = Bars::of(text);
    for Section { mut body, .. } in sections {
        if has_terms {
            term_rules(&mut body, &variables, out)?;
        } else {
            string_rules(&mut body, bars, out)?;
        }
    }
    if !has_terms {
        doubt_empty_word(out);
        doubts::missing_spaces(out, |_| None);
    }
    doubts::symbols(false, out);
    Ok(())
}

/// Skips a `RULES` section, in which quotation marks are ordinary, and tells if it nests.
fn skip_rules(input: &mut Scanner, open: usize) -> Result<bool, Fault> {
    let (mut depth, mut nests) = (1_usize, false);
    while depth > 0 {
        input.take_while(|c| c != '(' && c != ')');
        match input.next() {
            Some('(') => (depth, nests) = (depth + 1, true),
            Some(_) => depth -= 1,
            None => return Err(unclosed(open)),
        }
    }
    Ok(nests)
}

/// Skips separators, and tells whether a rule follows.
fn rule_follows(input: &mut Scanner) -> bool {
    input.take_while(|c| c.is_whitespace() || c == ',');
    input.peek() != Some(')')
}

fn arrow(input: &mut Scanner, orient: bool) -> Result<bool, Fault> {
    input.skip_space();
    if let Some(sign) = ["== ", "= "].iter().find(|sign| orient && input.rest().starts_with(**sign)) {
        input.at += sign.len();
        return Ok(true);
    }
    let at = input.at;
    let has_left_bar = input.rest().starts_with("|->");
    let strict = input.arrow()?;
    if has_left_bar || (strict.is_some() && input.clone().name(&DELIMITERS) == "|" && !input.rest().starts_with("|(")) {
        return Err(Fault::new(at, "rules for one end of a string are supported only in the plain and srs formats"));
    }
    strict.ok_or_else(|| match input.rest().starts_with("= ") || input.rest().starts_with("== ") {
        true => arrows::missing(Span { at, text: "=" }),
        false => input.expected("`->` or `->=`"),
    })
}

fn string_rules(input: &mut Scanner, bars: Bars, out: &mut Collector) -> Result<(), Fault> {
    while rule_follows(input) {
        let text = Span { at: input.at, text: input.take_while(|c| c != ',' && c != ')') }.trim();
        if let Some(sign) = arrows::find_equation(text.text).filter(|_| out.options.orient)
            && let (lhs, rhs) = (text.before(sign.start), text.after(sign.end))
            && [lhs, rhs].iter().all(|it| arrows::find(it.text).or(arrows::find_equation(it.text)).is_none())
        {
            let (lhs, rhs) = (word(lhs, out)?, word(rhs, out)?);
            out.rule(lhs, rhs, Kind::anywhere(true), text.at)?;
            continue;
        }
        let arrow = arrows::find(text.text).ok_or_else(|| arrows::missing(text))?;
        let finder = arrows::Finder::of(text.text);
        let rule = arrows::split(text, arrow, bars, out)?;
        if let Some(second) = finder.find(rule.rhs.text) {
            let cause = "a second arrow in one rule: a comma is missing before its left side";
            return Err(Fault::new(rule.rhs.at + second.start, cause));
        }
        let (lhs, rhs) = (word(rule.lhs, out)?, word(rule.rhs, out)?);
        out.rule(lhs, rhs, rule.kind, rule.at)?;
    }
    Ok(())
}

fn word(side: Span, out: &mut Collector) -> Result<Word, Fault> {
    let mut word = Word::new();
    let spelling = out.options.symbols.unwrap_or(Spelling::Words);
    let suffixes = spelling.suffixes();
    for name in side.chunks() {
        if name.text == "==" && out.knows("|") {
            return Err(unsupported(name.at, "conditions"));
        }
        let is_empty = |name: Span, out: &Collector| out.options.empty_word.as_deref() == Some(name.text);
        let is_whole = spelling == Spelling::Words || is_empty(name, out);
        for symbol in letters(name, suffixes).take_while(|_| !is_whole).chain(is_whole.then_some(name)) {
            if !is_empty(symbol, out) {
                out.push(&mut word, symbol.text, symbol.at)?;
            }
        }
    }
    Ok(word)
}

/// The format has no name for the empty word, but people write one.
fn doubt_empty_word(out: &mut Collector) {
    let is_in_longer_side = |name: &str| {
        let sides = out.rules().iter().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        sides.filter(|side| side.len() > 1).flatten().any(|&a| out.name(a) == name)
    };
    // Beside its neighbours in the alphabet, `1` or `e` is one letter among others.
    let is_alone = |name: &str| match name {
        "1" => !out.knows("0") && !out.knows("2"),
        "e" => !out.knows("d") && !out.knows("f"),
        _ => ["eps", "epsilon", "λ", "lambda"].contains(&name),
    };
    let is_doubtful = |name: &str| EMPTY_WORD.contains(&name) || (is_alone(name) && !is_in_longer_side(name));
    let found = out.symbols().find(|(_, name)| is_doubtful(name)).map(|(at, name)| (at, name.to_owned()));
    if let Some((at, name)) = found {
        doubts::empty_word(&name, true, at, out);
    }
}

fn term_rules(input: &mut Scanner, variables: &HashSet<&str>, out: &mut Collector) -> Result<(), Fault> {
    while rule_follows(input) {
        let lhs = term(input, variables, out)?;
        let strict = arrow(input, out.options.orient)?;
        let rhs = term(input, variables, out)?;
        out.term_rule(lhs, rhs, strict)?;
        input.skip_space();
        if input.clone().name(&DELIMITERS) == "|" {
            return Err(unsupported(input.at, "conditions"));
        }
    }
    Ok(())
}

fn term(input: &mut Scanner, variables: &HashSet<&str>, out: &mut Collector) -> Result<Term, Fault> {
    let mut word = Word::new();
    let mut heads = Vec::new();
    let (at, variable) = loop {
        input.skip_space();
        let (at, name) = (input.at, input.name(&DELIMITERS));
        if name.is_empty() {
            return Err(match heads.pop() {
                Some((at, head)) if input.peek() == Some(')') => not_unary(at, head),
                _ => input.expected("a term"),
            });
        }
        input.skip_space();
        match (input.eat('('), variables.contains(name)) {
            (false, true) => break (at, name),
            (true, false) => out.push(&mut word, name, at)?,
            (true, true) => return Err(Fault::new(at, format!("the variable {} has an argument", cite(name)))),
            (false, false) => {
                let cause = format!(
                    "{} is neither a unary symbol nor a variable declared in (VAR ...); rules are read as terms if there is a variable, or a `(` inside RULES",
                    cite(name)
                );
                return Err(Fault::new(at, cause));
            }
        }
        heads.push((at, name));
    };
    for (at, head) in heads.into_iter().rev() {
        input.skip_space();
        if !input.eat(')') {
            return Err(if input.peek() == Some(',') { not_unary(at, head) } else { input.expected("`)`") });
        }
    }
    Ok(Term { word, variable: variable.to_owned(), at })
}
