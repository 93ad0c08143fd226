//! The WST formats: `(RULES a a -> a)` for strings, and `(VAR x) (RULES a(a(x)) -> a(x))`.

use std::collections::HashSet;

use super::collector::{Term, not_unary, require_few, unsupported};
use super::scanner::{Scanner, has_arrow, holds_rule, resembles_arrow, unclosed};
use super::{Collector, Fault, cite, plain};
use crate::Word;

pub(super) const DELIMITERS: [char; 3] = ['(', ')', ','];

pub(super) fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('(')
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
            "CONDITIONTYPE" => return Err(unsupported(open, "conditions")),
            _ if holds_rule(input.since(open)) || resembles_arrow(content) => {
                let cause = format!("the section {} holds a rule, but rules belong in a RULES section", cite(keyword));
                return Err(Fault::new(open, cause));
            }
            _ => {}
        }
    }
    if sections.is_empty() {
        return Err(Fault::new(0, "there is no RULES section"));
    }
    let has_terms = !variables.is_empty() || sections.iter().any(|section| section.has_terms);
    for Section { mut body, .. } in sections {
        if has_terms {
            term_rules(&mut body, &variables, out)?;
        } else {
            string_rules(&mut body, out)?;
        }
    }
    out.doubt_symbols(!has_terms);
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

fn arrow(input: &mut Scanner) -> Result<bool, Fault> {
    input.skip_space();
    input.arrow()?.ok_or_else(|| input.expected("`->` or `->=`"))
}

fn string_rules(input: &mut Scanner, out: &mut Collector) -> Result<(), Fault> {
    while rule_follows(input) {
        let (at, lhs) = (input.at, word(input, out)?);
        let strict = arrow(input)?;
        let rhs = word(input, out)?;
        if !matches!(input.peek(), Some(',' | ')')) {
            return Err(Fault::new(input.at, "a second arrow in one rule: a comma is missing before its left side"));
        }
        out.rule(lhs, rhs, strict, at)?;
    }
    Ok(())
}

fn word(input: &mut Scanner, out: &mut Collector) -> Result<Word, Fault> {
    let mut word = Word::new();
    loop {
        input.skip_space();
        let (at, name) = (input.at, input.name(&DELIMITERS));
        if name.is_empty() {
            return Ok(word);
        }
        if plain::EMPTY_WORD.contains(&name) && !out.knows(name) {
            out.warn(at, "in this format `ε` is a symbol; write nothing for the empty word");
        }
        if name == "==" && out.knows("|") {
            return Err(unsupported(at, "conditions"));
        }
        out.push(&mut word, name, at)?;
    }
}

fn term_rules(input: &mut Scanner, variables: &HashSet<&str>, out: &mut Collector) -> Result<(), Fault> {
    while rule_follows(input) {
        let lhs = term(input, variables, out)?;
        let strict = arrow(input)?;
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
