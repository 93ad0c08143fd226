//! What expressions and commands come to on some neighbouring processes.

use super::syntax::{Command, Expression, Form, Operator, Program, Values};
use super::tokens::Parsed;
use crate::ProtocolError;
use crate::protocol::MAX_STATES;

/// The state of a process.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Process {
    pub role: usize,
    pub values: Vec<i64>,
}

/// Processes that cover the reach of what is evaluated.
pub(super) struct View<'a> {
    pub program: &'a Program,
    pub window: &'a [&'a Process],
}

fn calculate(operator: Operator, x: i64, y: i64) -> Result<i64, &'static str> {
    let result = match operator {
        Operator::Divide | Operator::Modulo if y <= 0 => return Err("the divisor is not positive"),
        Operator::Add => x.checked_add(y),
        Operator::Subtract => x.checked_sub(y),
        Operator::Multiply => x.checked_mul(y),
        Operator::Divide => x.checked_div_euclid(y),
        Operator::Modulo => x.checked_rem_euclid(y),
        Operator::Min => Some(x.min(y)),
        Operator::Max => Some(x.max(y)),
        Operator::Equal => Some((x == y).into()),
        Operator::Differ => Some((x != y).into()),
        Operator::Less => Some((x < y).into()),
        Operator::AtMost => Some((x <= y).into()),
        Operator::Greater => Some((x > y).into()),
        Operator::AtLeast => Some((x >= y).into()),
    };
    result.ok_or("the result does not fit in 64 bits")
}

impl View<'_> {
    /// The value of an expression about the process `at`, while `any` tries the value `chosen`.
    pub fn value(&self, expression: &Expression, at: isize, chosen: i64) -> Parsed<i64> {
        let value = |x| self.value(x, at, chosen);
        Ok(match &*expression.form {
            Form::Value(value) => *value,
            Form::Variable(variable) => self.window[at as usize].values[*variable],
            Form::HasRole(role) => (self.window[at as usize].role == *role).into(),
            Form::Chosen => chosen,
            Form::Of(shift, x) => self.value(x, at + shift, chosen)?,
            Form::If(condition, x, y) => value(if value(condition)? != 0 { x } else { y })?,
            Form::Binary(operator, x, y) => calculate(*operator, value(x)?, value(y)?)
                .map_err(|cause| ProtocolError::at(expression.place, cause))?,
            Form::Enabled => {
                let is_enabled = |found, command| Ok(found || self.choices(command, at)?.is_some());
                self.program.commands.iter().try_fold(false, is_enabled)?.into()
            }
        })
    }

    /// The values that each assignment can give, if the process `at` can execute the command.
    pub fn choices(&self, command: &Command, at: isize) -> Parsed<Option<Vec<Vec<i64>>>> {
        let is_meant = command.roles.is_empty() || command.roles.contains(&self.window[at as usize].role);
        if !is_meant || self.value(&command.guard, at, 0)? == 0 {
            return Ok(None);
        }
        let mut choices = Vec::new();
        for assignment in &command.assignments {
            let mut offered: Vec<i64> = match &assignment.values {
                Values::Listed(values) => values.iter().map(|x| self.value(x, at, 0)).collect::<Parsed<_>>()?,
                Values::Range(low, high) => {
                    (self.value(low, at, 0)?..=self.value(high, at, 0)?).take(MAX_STATES + 1).collect()
                }
            };
            if offered.len() > MAX_STATES {
                return Err(ProtocolError::at(
                    assignment.place,
                    format!("a choice may have at most {MAX_STATES} values"),
                ));
            }
            offered.sort_unstable();
            offered.dedup();
            let mut allowed = Vec::new();
            for value in offered {
                if assignment.condition.as_ref().map_or(Ok(1), |condition| self.value(condition, at, value))? != 0 {
                    allowed.push(value);
                }
            }
            if allowed.is_empty() {
                return Ok(None);
            }
            choices.push(allowed);
        }
        Ok(Some(choices))
    }
}

impl Command {
    /// A bound on the parts of expressions that one evaluation visits.
    pub(super) fn cost(&self, program: &Program) -> usize {
        let constant = |x: &Expression| {
            let varies = x.mentions(&|form| matches!(form, Form::Variable(_) | Form::HasRole(_)));
            (!varies).then(|| View { program, window: &[] }.value(x, 0, 0).ok()).flatten()
        };
        let choices = self.assignments.iter().map(|assignment| {
            let values = match &assignment.values {
                Values::Listed(values) => values.len(),
                Values::Range(low, high) => (constant(low).zip(constant(high)))
                    .map_or(MAX_STATES, |(low, high)| (low..=high).take(MAX_STATES).count()),
            };
            values * assignment.condition.as_ref().map_or(1, |condition| condition.size)
        });
        self.expressions().iter().map(|x| x.size).chain(choices).sum()
    }
}
