//! A protocol as it is written, with its names resolved and its types checked.

use std::fmt;
use std::rc::Rc;

use super::tokens::Place;
use crate::{Fairness, Scheduler, Sizes};

/// The least size, unless the text gives its own.
pub(super) const LEAST_SIZE: usize = 3;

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
    /// Whether the process is the last of a line in this direction, which is 1 or -1.
    IsEnd(isize),
    Enabled,
    /// The value that `any` is trying.
    Chosen,
    /// An expression about the neighbour in this direction, which is 1 for the right and -1 for the left.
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
    /// Whether it depends on a process, or on the value that `any` is trying.
    pub varies: bool,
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

    /// Its reach if it is about the process at `offset`.
    pub fn reach(&self, offset: isize, program: &Program) -> Reach {
        let at = |offset: isize| (-offset, offset);
        match &*self.form {
            Form::Variable(_) | Form::HasRole(_) => union([at(offset)]),
            Form::IsEnd(side) => union([at(offset + program.end(*side).0)]),
            Form::Enabled => union([(program.reach.0 - offset, program.reach.1 + offset)]),
            Form::Of(side, x) if program.is_line => {
                union([at(offset), at(offset + side), x.reach(offset + side, program)])
            }
            Form::Of(side, x) => x.reach(offset + side, program),
            form => union(form.parts().iter().map(|part| part.reach(offset, program))),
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
    /// How far to the right the process is whose variable it is.
    pub offset: isize,
    pub variable: usize,
    pub values: Values,
    pub condition: Option<Expression>,
    pub place: Place,
}

pub(super) struct Command {
    /// It includes the roles that the command is for.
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

    pub fn reach(&self, program: &Program) -> Reach {
        let written = self.assignments.iter().map(|assignment| (-assignment.offset, assignment.offset));
        union(self.expressions().iter().map(|expression| expression.reach(0, program)).chain(written))
    }
}

/// Between `least` and `most` processes meet the condition.
pub(super) struct Constraint {
    pub condition: Expression,
    pub least: u32,
    pub most: Option<u32>,
    pub text: String,
}

/// A part of the text that the designer expects to be true at times and false at others.
pub(super) struct Test {
    pub condition: Expression,
    /// For an equation that looks like a congruence, whether it differs from that.
    pub differs_from_congruence: Option<Expression>,
    /// Whether it looks so because a later equation has a modulus, and not because it reads `a = b mod c`.
    pub has_later_modulus: bool,
    /// The variable for which `any` is trying values.
    pub chosen: Option<usize>,
    /// How many of the tests just before it are parts of it.
    pub parts: usize,
    /// Whether constants decide it on purpose, as in `K > 2`.
    pub is_switch: bool,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Program {
    pub constants: Vec<(String, i64)>,
    pub variables: Vec<Variable>,
    /// The named values.
    pub names: Vec<String>,
    /// In their order round the ring. If all processes are alike, there is one, and its name is empty.
    pub roles: Vec<String>,
    /// The role that any number of processes have.
    pub repeated: usize,
    pub sizes: Option<(Sizes, Place)>,
    /// Where `N` first stands for the size.
    pub size_used: Option<Place>,
    pub is_line: bool,
    pub scheduler: Option<Scheduler>,
    pub fairness: Option<Fairness>,
    pub commands: Vec<Command>,
    /// That of all commands together.
    pub reach: Reach,
    pub admissible: Vec<Constraint>,
    pub legitimate: Vec<Constraint>,
    /// Whether runs may leave the legitimate rings, as long as they stay in them in the end.
    pub is_eventual: bool,
    pub tests: Vec<Test>,
    /// The slips that are plain from reading alone.
    pub slips: Vec<(Place, String)>,
    /// The bounds of counts that depend on a declared `N`, each with the value of `N`.
    pub counts_by_declared_n: Vec<(Place, i64)>,
}

impl Program {
    /// The sizes that the text allows. Unless it names them, a ring has room for every role.
    pub fn allowed_sizes(&self) -> Sizes {
        self.sizes.map_or(Sizes::new(LEAST_SIZE.max(self.roles.len()), 1, None), |(sizes, _)| sizes)
    }

    /// What marks an end of a line, which is kept as a ring: how far from there a process has which role.
    pub fn end(&self, side: isize) -> (isize, usize) {
        let (own, opposite) = if side < 0 { (0, self.roles.len() - 1) } else { (self.roles.len() - 1, 0) };
        if own == self.repeated { (side, opposite) } else { (0, own) }
    }

    pub fn show(&self, of_type: Type, value: i64) -> String {
        match of_type {
            Type::Number => value.to_string(),
            Type::Truth => (value != 0).to_string(),
            Type::Name => self.names[value as usize].clone(),
        }
    }
}
