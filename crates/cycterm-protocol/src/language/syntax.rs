//! A protocol as it is written, with its names resolved and its types checked.

use std::fmt;
use std::rc::Rc;

use super::tokens::Place;
use crate::Sizes;

/// Every value is held as a number: a truth value as 0 or 1, and a name as its index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Number,
    Truth,
    Name,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Type::Number => "a number",
            Type::Truth => "a truth value",
            Type::Name => "a named value",
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Min,
    Max,
    Equal,
    Differ,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// An expression about one process. `not`, `and`, `or` and `implies` are cases of `If`.
pub(super) enum Form {
    Value(i64),
    Variable(usize),
    HasRole(usize),
    Enabled,
    /// The value that `any` is trying.
    Chosen,
    /// An expression about the process this far to the right.
    Of(isize, Expression),
    Binary(Operator, Expression, Expression),
    If(Expression, Expression, Expression),
}

#[derive(Clone)]
pub(super) struct Expression {
    pub form: Rc<Form>,
    pub of_type: Type,
    pub place: Place,
    /// The number of its parts, with all definitions written out.
    pub size: usize,
    pub depth: usize,
}

impl Form {
    pub fn parts(&self) -> Vec<&Expression> {
        match self {
            Form::Of(_, x) => vec![x],
            Form::Binary(_, x, y) => vec![x, y],
            Form::If(x, y, z) => vec![x, y, z],
            _ => Vec::new(),
        }
    }
}

/// How many processes to the left and to the right something looks.
pub(super) type Reach = (isize, isize);

pub(super) fn union(reaches: impl IntoIterator<Item = Reach>) -> Reach {
    reaches.into_iter().fold((0, 0), |(left, right), reach| (left.max(reach.0), right.max(reach.1)))
}

impl Expression {
    pub fn mentions(&self, is_wanted: &dyn Fn(&Form) -> bool) -> bool {
        self.occurrences(is_wanted) > 0
    }

    pub fn occurrences(&self, is_wanted: &dyn Fn(&Form) -> bool) -> usize {
        self.form.parts().iter().map(|part| part.occurrences(is_wanted)).sum::<usize>()
            + usize::from(is_wanted(&self.form))
    }

    /// Its reach if it is about the process at `offset`, given that of the commands.
    pub fn reach(&self, offset: isize, commands: Reach) -> Reach {
        match &*self.form {
            Form::Variable(_) | Form::HasRole(_) => union([(-offset, offset)]),
            Form::Enabled => union([(commands.0 - offset, commands.1 + offset)]),
            Form::Of(shift, x) => x.reach(offset + shift, commands),
            form => union(form.parts().iter().map(|part| part.reach(offset, commands))),
        }
    }
}

pub(super) enum Values {
    Listed(Vec<Expression>),
    /// Both ends belong to it.
    Range(Expression, Expression),
}

pub(super) struct Variable {
    pub name: String,
    pub of_type: Type,
    pub values: Vec<i64>,
    pub place: Place,
}

/// Gives a variable any of the values that meet the condition.
pub(super) struct Assignment {
    pub variable: usize,
    pub values: Values,
    pub condition: Option<Expression>,
    pub place: Place,
}

pub(super) struct Command {
    /// If there are none, it is for every process.
    pub roles: Vec<usize>,
    pub guard: Expression,
    pub assignments: Vec<Assignment>,
    pub place: Place,
    pub text: String,
}

impl Command {
    pub fn expressions(&self) -> Vec<&Expression> {
        let mut all = vec![&self.guard];
        for assignment in &self.assignments {
            match &assignment.values {
                Values::Listed(values) => all.extend(values),
                Values::Range(low, high) => all.extend([low, high]),
            }
            all.extend(&assignment.condition);
        }
        all
    }

    pub fn reach(&self) -> Reach {
        union(self.expressions().iter().map(|expression| expression.reach(0, (0, 0))))
    }
}

/// Between `least` and `most` processes meet the condition.
pub(super) struct Constraint {
    pub condition: Expression,
    pub least: u32,
    pub most: Option<u32>,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Program {
    pub variables: Vec<Variable>,
    /// The named values.
    pub names: Vec<String>,
    /// In their order round the ring. If all processes are alike, there is one, and its name is empty.
    pub roles: Vec<String>,
    /// The role that any number of processes have.
    pub repeated: usize,
    pub sizes: Option<(Sizes, Place)>,
    pub commands: Vec<Command>,
    pub admissible: Vec<Constraint>,
    pub legitimate: Vec<Constraint>,
}

impl Program {
    pub fn show(&self, of_type: Type, value: i64) -> String {
        match of_type {
            Type::Number => value.to_string(),
            Type::Truth => (value != 0).to_string(),
            Type::Name => self.names[value as usize].clone(),
        }
    }
}
