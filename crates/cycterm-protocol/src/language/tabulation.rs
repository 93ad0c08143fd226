//! The tables that a text stands for.
//!
//! A state is a role with a value for each variable. A command gives a move, and a condition gives
//! a factor, for each window of neighbouring states on which it holds. The windows of one condition
//! are equally wide, so it has as many occurrences on a ring as there are processes that meet it.
//! Certificates rely on the order in which states and moves are listed.

use foldhash::HashMap;

use super::evaluate::{Process, View};
use super::syntax::{self, Constraint, Form, Program};
use super::tokens::Parsed;
use super::windows::{Spent, Windows, combinations};
use crate::error::cite;
use crate::protocol::MAX_ENTRIES;
use crate::rules::closure::leaving_move;
use crate::{Command, Count, Defines, Move, Protocol, ProtocolError, Sizes, Source, State};

/// The least size that has room for every role, and at which nothing looks at a process from two sides.
pub(super) fn roomy_size(program: &Program) -> usize {
    let conditions = program.admissible.iter().chain(&program.legitimate).map(|x| x.condition.reach(0, program));
    let reaches = conditions.chain(program.commands.iter().map(|command| command.reach(program)));
    reaches.map(|(left, right)| (left + right + 1) as usize).fold(program.roles.len(), usize::max)
}

/// The tables for one size, or for several that are all [roomy](roomy_size).
pub(super) fn tabulate(
    (text, defines): (&str, &Defines),
    program: &Program,
    sizes: Sizes,
    spent: &mut Spent,
) -> Parsed<Protocol> {
    let mut windows = Windows::new(program, (sizes.from < roomy_size(program)).then_some(sizes.from), spent)?;
    let (mut admissible, mut about_admissible) = role_counts(&windows).into_iter().unzip::<_, _, Vec<_>, Vec<_>>();
    for constraint in program.admissible.iter().filter(|constraint| !constraint.is_about_states(program)) {
        let count = count(constraint, &mut windows)?;
        windows.admit_only(&count);
        admissible.push(count);
        about_admissible.push(constraint.text.clone());
    }
    let (moves, origins) = moves(&mut windows)?;
    let legitimate =
        program.legitimate.iter().map(|constraint| count(constraint, &mut windows)).collect::<Parsed<_>>()?;

    let names = windows.processes.iter().map(|process| windows.name(process)).collect();
    let mut protocol = Protocol::new(names, sizes, moves, admissible, legitimate)?;
    if let Some((a, how)) = leaving_move(&protocol)? {
        return Err(ProtocolError::at(program.commands[origins[a]].place, format!("this command {how}")));
    }
    let state = |process: &Process| {
        let values = program.variables.iter().zip(&process.values);
        (program.roles[process.role].clone(), values.map(|(x, &value)| program.show(x.of_type, value)).collect())
    };
    let command = |command: &syntax::Command| Command {
        line: command.place.0,
        text: command.text.clone(),
        reach: command.reach(program).0 as usize,
    };
    protocol.source = Some(Source {
        text: text.to_owned(),
        defines: defines.clone(),
        constants: program.constants.clone(),
        is_line: program.is_line,
        variables: program.variables.iter().map(|variable| variable.name.clone()).collect(),
        states: windows.processes.iter().map(state).collect(),
        commands: program.commands.iter().map(command).collect(),
        origins,
        admissible: about_admissible,
        legitimate: program.legitimate.iter().map(|constraint| constraint.text.clone()).collect(),
    });
    Ok(protocol)
}

/// The counts which say that each role but the repeated one is there once, and in its place.
fn role_counts(windows: &Windows) -> Vec<(Count, String)> {
    let Program { roles, repeated, .. } = windows.program;
    let states = |role: usize| (0..).zip(&windows.processes).filter(move |(_, x)| x.role == role).map(|x| x.0);
    let once = |factors: Vec<Vec<State>>, text: String| (Count { factors, least: 1, most: Some(1) }, text);
    let mut counts = Vec::new();
    for role in (0..roles.len()).filter(|role| role != repeated) {
        counts.push(once(states(role).map(|state| vec![state]).collect(), format!("exactly one {}", roles[role])));
        let next = (role + 1) % roles.len();
        if next != *repeated {
            let pairs = states(role).flat_map(|left| states(next).map(move |right| vec![left, right])).collect();
            counts.push(once(pairs, format!("exactly one {} and right.{}", roles[role], roles[next])));
        }
    }
    counts
}

fn count(constraint: &Constraint, windows: &mut Windows) -> Parsed<Count> {
    let (program, condition) = (windows.program, &constraint.condition);
    let of_commands: usize = program.commands.iter().map(|command| command.cost(program)).sum();
    let cost = condition.size + condition.occurrences(&|form| matches!(form, Form::Enabled)) * of_commands;
    let factor = |_: &Windows, view: &View, at: isize, window: &[State]| {
        Ok(Vec::from_iter((view.value(condition, at, 0)? != 0).then(|| window.to_vec())))
    };
    let factors = windows.tabulate(condition.reach(0, program), cost, condition.place, factor)?;
    Ok(Count { factors, least: constraint.least, most: constraint.most })
}

/// The moves, and the command of each.
fn moves(windows: &mut Windows) -> Parsed<(Vec<Move>, Vec<usize>)> {
    let numbers: HashMap<Process, State> = windows.processes.iter().cloned().zip(0..).collect();
    let (program, mut moves, mut origins) = (windows.program, Vec::new(), Vec::new());
    for (number, command) in program.commands.iter().enumerate() {
        let of_window = |windows: &Windows, view: &View, at: isize, lhs: &[State]| {
            let Some(choices) = view.choices(command, at)? else { return Ok(Vec::new()) };
            let one_move = |values: Vec<i64>| {
                let mut rhs = lhs.to_vec();
                for (position, process) in view.changes(command, at, &values)? {
                    rhs[position] = *numbers.get(&process).ok_or_else(|| {
                        let cause =
                            format!("this command leaves the admissible rings: it gives {}", windows.name(&process));
                        ProtocolError::at(command.place, cause)
                    })?;
                }
                Ok(Move { lhs: lhs.to_vec(), rhs, mover: Some(at as usize) })
            };
            for (assignment, values) in command.assignments.iter().zip(&choices) {
                let variable = &program.variables[assignment.variable];
                if let Some(&value) = values.iter().find(|value| !variable.values.contains(value)) {
                    let (value, name) = (program.show(variable.of_type, value), cite(&variable.name));
                    return Err(ProtocolError::at(assignment.place, format!("{value} is out of the range of {name}")));
                }
            }
            let choices: Vec<&[i64]> = choices.iter().map(Vec::as_slice).collect();
            combinations(&choices).take(MAX_ENTRIES + 1).map(one_move).collect()
        };
        moves.extend(windows.tabulate(command.reach(program), command.cost(program), command.place, of_window)?);
        origins.resize(moves.len(), number);
    }
    Ok((moves, origins))
}
