//! The grammar of guarded commands.

use super::expressions::{and, binary, not, or};
use super::scope::{Parser, expression, is_name, typed};
use super::syntax::{Assignment, Command, Expression, Form, Operator, Values};
use super::tokens::{Parsed, Place, Token};
use crate::ProtocolError;
use crate::error::cite;

/// A label, and where the layout of the text would put further commands under it.
pub(super) struct Label {
    text: String,
    /// The line on which the latest statement under it ends.
    line: usize,
    /// The least column of a statement that starts under it on a later line.
    column: usize,
}

impl Label {
    fn seems_to_cover(&self, (line, column): Place) -> bool {
        line == self.line || column >= self.column
    }
}

impl Parser<'_> {
    /// Whether a command comes next: `if`, a label, or a guard with an arrow after it.
    pub fn is_at_command(&self) -> bool {
        let first = self.tokens.peek();
        let mut rest = (0..).map(|skipped| self.tokens.ahead(skipped)).take_while(|token| !token.text.is_empty());
        let mut open_choices = 0;
        let ends_guard = |token: &Token| {
            open_choices += i32::from(token.text == "?") - i32::from(token.text == ":");
            open_choices < 0 || token.text == ":=" || token.is_arrow()
        };
        first.text == "if"
            || (is_name(first) && matches!(self.tokens.ahead(1).text, ":" | ","))
            || rest.find(ends_guard).is_some_and(|token| token.is_arrow())
    }

    /// The roles before a command, as a condition.
    fn label(&mut self) -> Parsed<Option<Expression>> {
        if !matches!(self.tokens.ahead(1).text, ":" | ",") {
            return Ok(None);
        }
        let roles = self.list(|parser| match (parser.tokens.peek(), parser.known_name("a role")?) {
            (_, role) if matches!(*role.form, Form::HasRole(_) | Form::IsEnd(_)) => Ok(role),
            (token, _) => Err(token.unexpected("a role")),
        })?;
        self.tokens.expect(":")?;
        roles[1..].iter().cloned().try_fold(roles[0].clone(), or).map(Some)
    }

    /// Keeps the latest label in mind for as long as statements, such as the one just read, stand under it.
    pub fn follow_layout(&mut self, start: Place) {
        self.label.take_if(|label| label.line < start.0 && !label.seems_to_cover(start));
        if let (Some(label), Some(last)) = (&mut self.label, self.tokens.taken(0).last()) {
            label.line = last.place.0;
        }
    }

    /// Each branch after `else` is a command of its own, for the processes that meet no earlier guard.
    pub fn command(&mut self) -> Parsed<()> {
        let (mut start, mut place) = (self.tokens.position, self.tokens.peek().place);
        let mut remaining = self.label()?;
        if remaining.is_some() {
            let next = self.tokens.peek().place;
            // A label on a line of its own looks like a heading, even if nothing is indented.
            let column = if next.0 > place.0 { next.1.min(place.1 + 1) } else { place.1 + 1 };
            self.label = Some(Label { text: self.tokens.since(start), line: place.0, column });
        } else if let Some(label) = self.label.as_ref().filter(|label| label.seems_to_cover(place)) {
            let cause = format!(
                "{} covers only one command, so this one is for all processes; repeat the label, or, if all are \
                 meant, put this command before the labelled ones",
                cite(&label.text)
            );
            self.program.slips.push((place, cause));
        }
        let mut has_guard = true;
        if !self.tokens.accept("if") && !self.is_at_command() {
            return Err(self.tokens.peek().unexpected("`if`"));
        }
        loop {
            let own = has_guard.then(|| self.condition()).transpose()?;
            if has_guard {
                self.tokens.expect("then")?;
            }
            let mut assigned = Vec::new();
            let assignments = self.list(|parser| parser.assignment(&mut assigned))?;
            let goes_on = has_guard && self.tokens.peek().text == "else";
            if !goes_on {
                self.tokens.accept("fi");
            }
            let within = |condition: Expression| match remaining.clone() {
                Some(remaining) => and(remaining, condition),
                None => Ok(condition),
            };
            let guard = own.clone().map(within).or(remaining.clone().map(Ok)).expect("`else` follows a guard")?;
            let command = Command { guard, assignments, place, text: self.tokens.since(start) };
            if let Some(x) = command.expressions().iter().find(|x| x.mentions(&|form| matches!(form, Form::Enabled))) {
                return Err(ProtocolError::at(x.place, "a command cannot use `enabled`, which the commands define"));
            }
            self.program.commands.push(command);
            let Some(own) = own.filter(|_| goes_on) else { return Ok(()) };
            remaining = Some(within(not(own)?)?);
            (start, place) = (self.tokens.position, self.tokens.take().place);
            has_guard = self.tokens.accept("if");
        }
    }

    fn assignment(&mut self, assigned: &mut Vec<(isize, usize)>) -> Parsed<Assignment> {
        let (start, name) = (self.tokens.position, self.tokens.peek());
        if !is_name(name) {
            return Err(name.unexpected("a variable"));
        }
        let (mut target, mut offset) = (self.operand()?, 0);
        while let Form::Of(side, inner) = &*target.form.clone() {
            (target, offset) = (inner.clone(), offset + side);
        }
        let written = cite(&self.tokens.since(start));
        let Form::Variable(variable) = *target.form else {
            return Err(name.error(format!("expected a variable, but found {written}")));
        };
        if assigned.contains(&(offset, variable)) {
            return Err(name.error(format!("{written} is assigned twice")));
        }
        assigned.push((offset, variable));
        self.tokens.expect(":=")?;
        let place = self.tokens.peek().place;
        if !self.tokens.accept("any") {
            let mut value = typed(self.expression()?, target.of_type)?;
            if let Some(modulus) = self.modulus()? {
                value = binary(Operator::Modulo, value, modulus)?;
            }
            return Ok(Assignment { offset, variable, values: Values::Listed(vec![value]), condition: None, place });
        }
        let chosen =
            (self.tokens.peek().is_word() && self.tokens.ahead(1).text == "in").then(|| self.new_name()).transpose()?;
        self.tokens.position += usize::from(chosen.is_some());
        let (values, of_type) = self.values(Self::expression)?;
        let meaning = typed(expression(Form::Chosen, of_type, place)?, target.of_type)?;
        let mut condition = None;
        if let Some(chosen) = chosen {
            self.tokens.expect("where")?;
            self.declare(chosen, meaning);
            self.chosen = Some(variable);
            condition = Some(self.condition()?);
            self.chosen = None;
            self.names.remove(chosen.text);
        }
        Ok(Assignment { offset, variable, values, condition, place })
    }
}
