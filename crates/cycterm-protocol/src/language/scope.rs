//! The state of the parser: the text that is left, and the names that have been declared.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::commands::Label;
use super::evaluate::View;
use super::expressions::Equation;
use super::syntax::{Expression, Form, Program, Type};
use super::tokens::{Parsed, Place, Token, Tokens};
use crate::ProtocolError;
use crate::error::cite;

const RESERVED: &str = "const var let roles sizes admissible legitimate if then else fi not and or implies mod div \
                        any where bool true false enabled";
const MAX_PARTS: usize = 10_000;
const MAX_DEPTH: usize = 300;

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a>,
    /// What each name stands for.
    pub names: BTreeMap<&'a str, Expression>,
    pub program: Program,
    /// How many expressions are open.
    pub nesting: usize,
    /// What `N` stands for.
    pub size: usize,
    /// The names that have been used in their standard meaning, which a declaration would replace.
    pub borrowed: BTreeMap<&'a str, Place>,
    /// The variable for which `any` is trying values.
    pub chosen: Option<usize>,
    /// The declared names that have been used.
    pub mentioned: BTreeSet<&'a str>,
    /// A declared `N`, and the constants and definitions that depend on it.
    pub from_declared_n: BTreeSet<&'a str>,
    /// The label that the next command may seem to stand under.
    pub label: Option<Label>,
    /// The equations of the open formula that have arithmetic and no modulus.
    pub bare_equations: Vec<Equation>,
}

pub(super) fn expression(form: Form, of_type: Type, place: Place) -> Parsed<Expression> {
    let size = 1 + form.parts().iter().map(|part| part.size).sum::<usize>();
    let depth = 1 + form.parts().iter().map(|part| part.depth).max().unwrap_or(0);
    if size > MAX_PARTS || depth > MAX_DEPTH {
        let cause = format!("an expression may have at most {MAX_PARTS} parts, on at most {MAX_DEPTH} levels");
        return Err(ProtocolError::at(place, cause));
    }
    let varies = match &form {
        Form::Variable(_) | Form::HasRole(_) | Form::IsEnd(_) | Form::Enabled | Form::Chosen => true,
        form => form.parts().iter().any(|part| part.varies),
    };
    Ok(Expression { form: Rc::new(form), of_type, place, size, depth, varies })
}

pub(super) fn value(value: i64, of_type: Type, place: Place) -> Expression {
    Expression { form: Rc::new(Form::Value(value)), of_type, place, size: 1, depth: 1, varies: false }
}

pub(super) fn typed(expression: Expression, wanted: Type) -> Parsed<Expression> {
    if expression.of_type != wanted {
        return Err(ProtocolError::at(
            expression.place,
            format!("expected {wanted}, but this is {}", expression.of_type),
        ));
    }
    Ok(expression)
}

pub(super) fn is_name(token: Token) -> bool {
    token.is_word() && !RESERVED.split(' ').any(|word| word == token.text)
}

/// What a designer may have meant by a name that is not declared.
fn advice(name: &str) -> &'static str {
    match name {
        "n" => "; the size is `N`",
        "first" | "last" => "; a line has it after the statement `line`, and on a ring it can be one of the `roles`",
        "i" | "id" => "; a process has no number, but `roles leader, other*` sets one apart",
        "all" | "no" | "some" | "exactly" => {
            "; a line counts once, and all lines must hold: for `all x or all not x`, write `all x = left.x`"
        }
        "random" => "; write a choice such as `any bool` or `any 0..2`, and the statement `fairness random`",
        _ => "",
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, size: usize) -> Parsed<Self> {
        let program = Program { roles: vec![String::new()], ..Program::default() };
        let (names, borrowed, mentioned, from_declared_n, label, bare_equations) = Default::default();
        Ok(Parser {
            tokens: Tokens::new(text)?,
            names,
            program,
            nesting: 0,
            size,
            borrowed,
            chosen: None,
            mentioned,
            from_declared_n,
            label,
            bare_equations,
        })
    }

    /// Takes a name that has not been declared yet.
    pub fn new_name(&mut self) -> Parsed<Token<'a>> {
        let token = self.tokens.take();
        if !is_name(token) {
            return Err(token.unexpected(if token.is_word() { "a name that is not reserved" } else { "a name" }));
        }
        self.ensure_new(token).map(|()| token)
    }

    pub fn ensure_new(&self, token: Token) -> Parsed<()> {
        let name = cite(token.text);
        match (self.names.get(token.text), self.borrowed.get(token.text)) {
            (Some(known), _) => Err(token.error(format!("{name} is declared already, on line {}", known.place.0))),
            (_, Some(used)) => Err(token.error(format!("{name} must be declared before its use on line {}", used.0))),
            _ => Ok(()),
        }
    }

    pub fn declare(&mut self, name: Token<'a>, meaning: Expression) {
        self.names.insert(name.text, Expression { place: name.place, ..meaning });
    }

    /// Whether the tokens from an earlier position up to here are about a declared `N`.
    pub fn uses_declared_n(&self, start: usize) -> bool {
        self.tokens.taken(start).iter().any(|token| self.from_declared_n.contains(token.text))
    }

    /// Takes a declared name or a standard one, and gives what it stands for.
    pub fn known_name(&mut self, wanted: &str) -> Parsed<Expression> {
        let token @ Token { text, place, .. } = self.tokens.take();
        if let Some(meaning) = self.names.get(text) {
            self.mentioned.insert(text);
            return Ok(Expression { place, ..meaning.clone() });
        }
        let meaning = match text {
            "N" => {
                self.program.size_used.get_or_insert(place);
                value(self.size as i64, Type::Number, place)
            }
            "first" | "last" if self.program.is_line => {
                expression(Form::IsEnd(if text == "first" { -1 } else { 1 }), Type::Truth, place)?
            }
            "TRUE" | "True" | "FALSE" | "False" => value(text.starts_with('T').into(), Type::Truth, place),
            _ if is_name(token) => return Err(token.error(format!("unknown name {}{}", cite(text), advice(text)))),
            _ => return Err(token.unexpected(wanted)),
        };
        self.borrowed.entry(text).or_insert(place);
        Ok(meaning)
    }

    /// Takes the next token if it is this word, which is not reserved, and the text has not declared it.
    pub fn accept_word(&mut self, word: &str) -> bool {
        !self.names.contains_key(word) && self.tokens.accept(word)
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The value of an expression that must be the same for all processes.
    pub fn constant(&self, expression: &Expression) -> Parsed<i64> {
        if expression.varies {
            return Err(ProtocolError::at(expression.place, "expected a constant, but this depends on a process"));
        }
        View { program: &self.program, window: &[] }.value(expression, 0, 0)
    }
}
