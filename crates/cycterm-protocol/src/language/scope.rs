//! The state of the parser: the text that is left, and the names that have been declared.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::evaluate::View;
use super::syntax::{Expression, Form, Program, Type};
use super::tokens::{Parsed, Place, Token, Tokens};
use crate::ProtocolError;
use crate::error::cite;

const RESERVED: &str = "const var let roles sizes admissible legitimate if then else fi not and or implies mod div \
                        any in where bool true false enabled";
const MAX_PARTS: usize = 10_000;
const MAX_DEPTH: usize = 300;

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a>,
    /// What each name stands for.
    pub names: BTreeMap<&'a str, Expression>,
    pub program: Program,
    /// How many expressions are open.
    pub nesting: usize,
}

pub(super) fn expression(form: Form, of_type: Type, place: Place) -> Parsed<Expression> {
    let size = 1 + form.parts().iter().map(|part| part.size).sum::<usize>();
    let depth = 1 + form.parts().iter().map(|part| part.depth).max().unwrap_or(0);
    if size > MAX_PARTS || depth > MAX_DEPTH {
        let cause = format!("an expression may have at most {MAX_PARTS} parts, on at most {MAX_DEPTH} levels");
        return Err(ProtocolError::at(place, cause));
    }
    Ok(Expression { form: Rc::new(form), of_type, place, size, depth })
}

pub(super) fn value(value: i64, of_type: Type, place: Place) -> Expression {
    Expression { form: Rc::new(Form::Value(value)), of_type, place, size: 1, depth: 1 }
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

impl<'a> Parser<'a> {
    /// Takes a name that has not been declared yet.
    pub fn new_name(&mut self) -> Parsed<Token<'a>> {
        let token = self.tokens.take();
        if !is_name(token) {
            return Err(token.unexpected(if token.is_word() { "a name that is not reserved" } else { "a name" }));
        }
        match self.names.get(token.text) {
            Some(known) => {
                Err(token.error(format!("{} is declared already, on line {}", cite(token.text), known.place.0)))
            }
            None => Ok(token),
        }
    }

    pub fn declare(&mut self, name: Token<'a>, meaning: Expression) {
        self.names.insert(name.text, Expression { place: name.place, ..meaning });
    }

    /// Takes a declared name, and gives what it stands for.
    pub fn known_name(&mut self, wanted: &str) -> Parsed<Expression> {
        let token = self.tokens.take();
        match self.names.get(token.text) {
            Some(meaning) => Ok(Expression { place: token.place, ..meaning.clone() }),
            None if is_name(token) => Err(token.error(format!("unknown name {}", cite(token.text)))),
            None => Err(token.unexpected(wanted)),
        }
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
        if expression.mentions(&|form| matches!(form, Form::Variable(_) | Form::HasRole(_) | Form::Enabled)) {
            return Err(ProtocolError::at(expression.place, "expected a constant, but this depends on a process"));
        }
        View { program: &self.program, window: &[] }.value(expression, 0, 0)
    }
}
