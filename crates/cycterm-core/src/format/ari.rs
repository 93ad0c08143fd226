//! The ARI format: `(format TRS) (fun a 1) (rule (a (a x)) (a x))`.

use std::collections::HashMap;

use super::collector::{Term, not_unary, other_question, require_few, require_room, unsupported};
use super::scanner::{Scanner, has_arrow, holds_rule, unclosed};
use super::{Collector, Fault, cite};
use crate::Word;

pub(super) fn recognises(text: &str) -> bool {
    let mut lexer = Lexer(Scanner::new(text));
    let mut ignored = Collector::default();
    let keywords = ["format", "fun", "rule", "meta-info", "sort"];
    matches!(lexer.next(&mut ignored), Ok((_, Token::Open)))
        && matches!(lexer.next(&mut ignored), Ok((_, Token::Name(name))) if keywords.iter().any(|k| name.eq_ignore_ascii_case(k)))
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Name(&'a str),
    End,
}

#[derive(Clone)]
struct Lexer<'a>(Scanner<'a>);

impl<'a> Lexer<'a> {
    fn next(&mut self, out: &mut Collector) -> Result<(usize, Token<'a>), Fault> {
        let input = &mut self.0;
        input.skip_space();
        while input.peek() == Some(';') {
            out.comment(input.at, input.take_while(|c| c != '\n'));
            input.skip_space();
        }
        let at = input.at;
        let token = match input.next() {
            None => Token::End,
            Some('(') => Token::Open,
            Some(')') => Token::Close,
            Some(quote @ ('|' | '"')) => {
                let name = input.take_while(|c| c != quote);
                if !input.eat(quote) {
                    return Err(Fault::new(at, format!("this `{quote}` is never closed")));
                }
                Token::Name(if quote == '|' { name } else { input.since(at) })
            }
            Some(_) => {
                input.take_while(|c| !c.is_whitespace() && !"();".contains(c));
                Token::Name(input.since(at))
            }
        };
        Ok((at, token))
    }

    fn name(&mut self, what: &str, out: &mut Collector) -> Result<(usize, &'a str), Fault> {
        match self.next(out)? {
            (at, Token::Name(name)) => Ok((at, name)),
            (at, _) => Err(Fault::new(at, format!("expected {what}"))),
        }
    }

    /// Takes the `)` for the `(` at `open`, and refuses an attribute in its place by name.
    fn close(&mut self, open: usize, out: &mut Collector) -> Result<(), Fault> {
        match self.next(out)? {
            (_, Token::Close) => Ok(()),
            (_, Token::End) => Err(unclosed(open)),
            (at, Token::Name(name)) if name.eq_ignore_ascii_case(":theory") => {
                Err(unsupported(at, "equational theories"))
            }
            (at, Token::Name(":replacement-map" | ":strategy")) => Err(unsupported(at, "rewriting strategies")),
            (at, Token::Name(":problem")) => Err(other_question(at, self.name("a question", out)?.1)),
            (at, Token::Name(":number")) => Err(other_question(at, "a property of several systems")),
            (at, Token::Name(name)) => Err(Fault::new(at, format!("expected `)`, found {}", cite(name)))),
            (at, Token::Open) => Err(Fault::new(at, "expected `)`, found `(`")),
        }
    }

    /// Skips to the end of the group opened at `open`, which must not hide a further rule.
    fn skip_group(&mut self, open: usize, out: &mut Collector, may_name_rule: bool) -> Result<(), Fault> {
        let (mut depth, mut token) = (1_usize, Token::End);
        while depth > 0 {
            let (at, next) = self.next(out)?;
            let is_first = std::mem::replace(&mut token, next) == Token::Open;
            match (at, next) {
                (_, Token::Open) => depth += 1,
                (_, Token::Close) => depth -= 1,
                (at, Token::Name(name)) if !may_name_rule && is_first && name.eq_ignore_ascii_case("rule") => {
                    return Err(Fault::new(at, "a rule stands inside meta-info"));
                }
                (at, Token::Name(name)) if !may_name_rule => out.comment(at, name),
                (_, Token::Name(_)) => {}
                (_, Token::End) => return Err(unclosed(open)),
            }
        }
        Ok(())
    }
}

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    let mut lexer = Lexer(Scanner::new(text));
    let mut arities = HashMap::new();
    // Rules are read last, since a symbol may be declared after its use.
    let mut rules = Vec::new();
    loop {
        let open = match lexer.next(out)? {
            (_, Token::End) => break,
            (at, Token::Open) => at,
            (at, _) => return Err(Fault::new(at, "expected `(` to open a declaration or a rule")),
        };
        let (at, keyword) = lexer.name("`format`, `fun` or `rule`", out)?;
        match keyword.to_ascii_lowercase().as_str() {
            "format" => {
                format(&mut lexer, out)?;
                lexer.close(open, out)?;
            }
            "fun" => {
                let (_, name) = lexer.name("the name of a symbol", out)?;
                let (at, arity) = number(&mut lexer, "an arity", out)?;
                require_few(arities.len(), "declarations", open)?;
                if arities.insert(name, arity).is_some_and(|before| before != arity) {
                    return Err(Fault::new(at, format!("{} is declared with two arities", cite(name))));
                }
                lexer.close(open, out)?;
            }
            "rule" => {
                require_room(rules.len(), open)?;
                rules.push((open, lexer.clone()));
                lexer.skip_group(open, out, true)?;
            }
            "meta-info" => lexer.skip_group(open, out, false)?,
            "goal" | "problem" => return Err(other_question(at, lexer.name("a question", out)?.1)),
            question if question.ends_with('?') => return Err(other_question(at, keyword)),
            "strategy" | "startterm" => return Err(unsupported(at, "rewriting strategies")),
            "theory" => return Err(unsupported(at, "equational theories")),
            _ => return Err(Fault::new(at, format!("expected `format`, `fun` or `rule`, found {}", cite(keyword)))),
        }
    }
    rules.into_iter().try_for_each(|(open, mut lexer)| rule(&mut lexer, open, &arities, out))
}

fn number(lexer: &mut Lexer, what: &str, out: &mut Collector) -> Result<(usize, u64), Fault> {
    let (at, digits) = lexer.name(what, out)?;
    let number = digits.parse().map_err(|_| Fault::new(at, format!("expected {what}, found {}", cite(digits))))?;
    Ok((at, number))
}

fn format(lexer: &mut Lexer, out: &mut Collector) -> Result<(), Fault> {
    let (at, name) = lexer.name("the name of a format", out)?;
    match name.to_ascii_uppercase().as_str() {
        "TRS" => Ok(()),
        "CTRS" | "CSCTRS" | "LCTRS" => Err(unsupported(at, "conditions")),
        "ETRS" => Err(unsupported(at, "equational theories")),
        "CSTRS" => Err(unsupported(at, "rewriting strategies")),
        _ => Err(Fault::new(at, format!("the format {} is not supported, only TRS", cite(name)))),
    }
}

fn rule(lexer: &mut Lexer, open: usize, arities: &HashMap<&str, u64>, out: &mut Collector) -> Result<(), Fault> {
    let lhs = term(lexer, arities, out)?;
    let rhs = term(lexer, arities, out)?;
    let mut strict = true;
    match lexer.clone().next(out)? {
        (at, Token::Open) if holds_rule(lexer.0.rest().split(')').next().unwrap_or_default()) => {
            return Err(Fault::new(at, "a `)` is missing before this rule"));
        }
        (at, Token::Open) => return Err(unsupported(at, "conditions")),
        (_, Token::Name(name)) if name.eq_ignore_ascii_case(":cost") => {
            lexer.next(out)?;
            strict = number(lexer, "a cost", out)?.1 > 0;
        }
        _ => {}
    }
    lexer.close(open, out)?;
    out.term_rule(lhs, rhs, strict)
}

fn term(lexer: &mut Lexer, arities: &HashMap<&str, u64>, out: &mut Collector) -> Result<Term, Fault> {
    let mut word = Word::new();
    let mut heads = Vec::new();
    let (at, variable) = loop {
        match lexer.next(out)? {
            (_, Token::Open) => {
                let (at, name) = lexer.name("a symbol", out)?;
                match arities.get(name) {
                    Some(1) => out.push(&mut word, name, at)?,
                    Some(_) => return Err(not_unary(at, name)),
                    None => {
                        return Err(Fault::new(at, format!("{} has an argument but no `fun` declaration", cite(name))));
                    }
                }
                heads.push((at, name));
            }
            (at, Token::Name(name)) => match arities.get(name) {
                None if has_arrow(name) => {
                    return Err(Fault::new(at, "`(rule ...)` has no arrow; rules with arrows belong in `(RULES ...)`"));
                }
                None => break (at, name),
                Some(1) => return Err(Fault::new(at, format!("the symbol {} lacks its argument", cite(name)))),
                Some(_) => return Err(not_unary(at, name)),
            },
            (at, _) => return Err(Fault::new(at, "expected a term")),
        }
    };
    for (at, head) in heads.into_iter().rev() {
        if lexer.next(out)?.1 != Token::Close {
            return Err(not_unary(at, head));
        }
    }
    Ok(Term { word, variable: variable.to_owned(), at })
}
