//! What expressions and commands come to on some neighbouring processes.

use super::syntax::{Assignment, Command, Expression, Form, Operator, Program, Values};
use super::tokens::{Parsed, Place};
use crate::ProtocolError;
use crate::protocol::MAX_STATES;

/// The state of a process.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Process {
    pub role: usize,
    pub values: Vec<i64>,
}

const NO_LEFT: &str = "the first process of a line has no left neighbour; set it apart, as in `first or ...`";
const NO_RIGHT: &str = "the last process of a line has no right neighbour; set it apart, as in `last or ...`";

/// Processes that cover the reach of what is evaluated, or else are a whole ring.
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
    fn position(&self, at: isize) -> usize {
        let length = self.window.len() as isize;
        (if (0..length).contains(&at) { at } else { at.rem_euclid(length) }) as usize
    }

    fn process(&self, at: isize) -> &Process {
        self.window[self.position(at)]
    }

    fn is_end(&self, at: isize, side: isize) -> bool {
        let (offset, role) = self.program.end(side);
        self.process(at + offset).role == role
    }

    /// The neighbour of a process on one side.
    fn neighbour(&self, at: isize, side: isize, place: Place) -> Parsed<isize> {
        if self.program.is_line && !self.window.is_empty() && self.is_end(at, side) {
            return Err(ProtocolError::at(place, if side < 0 { NO_LEFT } else { NO_RIGHT }));
        }
        Ok(at + side)
    }

    /// The value of an expression about the process `at`, while `any` tries the value `chosen`.
    pub fn value(&self, expression: &Expression, at: isize, chosen: i64) -> Parsed<i64> {
        let value = |x| self.value(x, at, chosen);
        Ok(match &*expression.form {
            Form::Value(value) => *value,
            Form::Variable(variable) => self.process(at).values[*variable],
            Form::HasRole(role) => (self.process(at).role == *role).into(),
            Form::IsEnd(side) => self.is_end(at, *side).into(),
            Form::Chosen => chosen,
            Form::Of(side, x) => self.value(x, self.neighbour(at, *side, expression.place)?, chosen)?,
            Form::If(condition, x, y) => match value(condition) {
                Ok(holds) => value(if holds != 0 { x } else { y })?,
                // A missing neighbour does no harm where it does not matter, as in `x <= right.x or last`.
                Err(error) if [NO_LEFT, NO_RIGHT].contains(&error.cause.as_str()) => match (value(x), value(y)) {
                    (Ok(x), Ok(y)) if x == y => x,
                    _ => return Err(error),
                },
                Err(error) => return Err(error),
            },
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
        if self.value(&command.guard, at, 0)? == 0 {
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

    /// The processes that a command writes to, with their positions, after it has assigned these values.
    pub fn changes(&self, command: &Command, at: isize, values: &[i64]) -> Parsed<Vec<(usize, Process)>> {
        let (mut changed, mut written) = (Vec::<(usize, Process)>::new(), Vec::new());
        for (&Assignment { offset, variable, place, .. }, &value) in command.assignments.iter().zip(values) {
            let target = (0..offset.abs()).try_fold(at, |at, _| self.neighbour(at, offset.signum(), place))?;
            let position = self.position(target);
            let index = changed.iter().position(|known| known.0 == position).unwrap_or_else(|| {
                changed.push((position, self.window[position].clone()));
                changed.len() - 1
            });
            let old = std::mem::replace(&mut changed[index].1.values[variable], value);
            if old != value && written.contains(&(position, variable)) {
                let cause = "on so small a ring, two assignments give one variable different values";
                return Err(ProtocolError::at(place, cause));
            }
            written.push((position, variable));
        }
        Ok(changed)
    }
}

impl Command {
    /// A bound on the parts of expressions that one evaluation visits.
    pub(super) fn cost(&self, program: &Program) -> usize {
        let constant =
            |x: &Expression| (!x.varies).then(|| View { program, window: &[] }.value(x, 0, 0).ok()).flatten();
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
