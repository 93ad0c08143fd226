//! The language of guarded commands, and the tables that a text in it stands for.
//!
//! A state is a role with a value for each variable. A command gives a move, and a condition gives
//! a factor, for each window of neighbouring states on which it holds. The windows of one condition
//! are equally wide, so it has as many occurrences on a ring as there are processes that meet it.
//! Certificates rely on the order in which states and moves are listed.

mod declarations;
mod evaluate;
mod expressions;
mod scope;
mod syntax;
mod tokens;
mod windows;

use foldhash::HashMap;

use crate::error::cite;
use crate::rules::closure::leaving_move;
use crate::{Command, Count, Defines, Move, Protocol, ProtocolError, Sizes, Source, State};
use evaluate::{Process, View};
use syntax::{Constraint, Form, Program, union};
use tokens::Parsed;
use windows::{Windows, combinations};

const MAX_TEXT_BYTES: usize = 1 << 20;

/// The tables that certificates of version 1 have for a text.
pub(crate) fn compile_released(text: &str, defines: &Defines) -> Parsed<Protocol> {
    compile(text, defines)
}

/// The protocol with tables for this size, or else for all its sizes.
pub(crate) fn tabulated(protocol: Protocol, _size: Option<usize>) -> Parsed<Protocol> {
    Ok(protocol)
}

pub(crate) fn compile(text: &str, defines: &Defines) -> Parsed<Protocol> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(ProtocolError::new(format!("the text is larger than {} MiB", MAX_TEXT_BYTES >> 20)));
    }
    let program = &declarations::parse(text, defines)?;
    let mut windows = Windows::new(program)?;
    let (mut admissible, mut about_admissible) = role_counts(&windows).into_iter().unzip::<_, _, Vec<_>, Vec<_>>();
    for constraint in program.admissible.iter().filter(|constraint| !constraint.is_about_states()) {
        let count = count(constraint, &mut windows)?;
        windows.forbidden.extend(count.factors.iter().filter(|_| count.most == Some(0)).cloned());
        admissible.push(count);
        about_admissible.push(constraint.text.clone());
    }
    let (moves, origins) = moves(&mut windows)?;
    let legitimate =
        program.legitimate.iter().map(|constraint| count(constraint, &mut windows)).collect::<Parsed<_>>()?;

    let names = windows.processes.iter().map(|process| windows.name(process)).collect();
    let mut protocol = Protocol::new(names, Sizes::new(3, 1, None), moves, admissible, legitimate)?;
    protocol.sizes = sizes(program, protocol.width().max(windows.widest))?;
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
        reach: command.reach().0 as usize,
    };
    protocol.source = Some(Source {
        text: text.to_owned(),
        defines: defines.clone(),
        variables: program.variables.iter().map(|variable| variable.name.clone()).collect(),
        states: windows.processes.iter().map(state).collect(),
        commands: program.commands.iter().map(command).collect(),
        origins,
        admissible: about_admissible,
        legitimate: program.legitimate.iter().map(|constraint| constraint.text.clone()).collect(),
    });
    Ok(protocol)
}

/// A ring has room for every role and for the widest window.
fn sizes(program: &Program, width: usize) -> Parsed<Sizes> {
    let least = width.max(program.roles.len());
    match program.sizes {
        None => Ok(Sizes::new(least.max(3), 1, None)),
        Some((sizes, _)) if sizes.from >= least => Ok(sizes),
        Some((_, place)) => {
            let reason = if least == width { "a command or a condition looks at" } else { "the roles need" };
            Err(ProtocolError::at(place, format!("the least size is too small: {reason} {least} processes")))
        }
    }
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
    let reach = condition.reach(0, union(program.commands.iter().map(syntax::Command::reach)));
    let of_commands: usize = program.commands.iter().map(|command| command.cost(program)).sum();
    let cost = condition.size + condition.occurrences(&|form| matches!(form, Form::Enabled)) * of_commands;
    let factor = |_: &Windows, view: &View, window: &[State]| {
        Ok(Vec::from_iter((view.value(condition, reach.0, 0)? != 0).then(|| window.to_vec())))
    };
    let factors = windows.tabulate(reach, cost, condition.place, factor)?;
    Ok(Count { factors, least: constraint.least, most: constraint.most })
}

/// The moves, and the command of each.
fn moves(windows: &mut Windows) -> Parsed<(Vec<Move>, Vec<usize>)> {
    let numbers: HashMap<Process, State> = windows.processes.iter().cloned().zip(0..).collect();
    let (program, mut moves, mut origins) = (windows.program, Vec::new(), Vec::new());
    for (number, command) in program.commands.iter().enumerate() {
        let reach = command.reach();
        let of_window = |windows: &Windows, view: &View, lhs: &[State]| {
            let Some(choices) = view.choices(command, reach.0)? else { return Ok(Vec::new()) };
            for (assignment, values) in command.assignments.iter().zip(&choices) {
                let variable = &program.variables[assignment.variable];
                if let Some(&value) = values.iter().find(|value| !variable.values.contains(value)) {
                    let (value, name) = (program.show(variable.of_type, value), cite(&variable.name));
                    return Err(ProtocolError::at(assignment.place, format!("{value} is out of the range of {name}")));
                }
            }
            let one_move = |values: Vec<i64>| {
                let (mut process, mut rhs) = (view.window[reach.0 as usize].clone(), lhs.to_vec());
                command.assignments.iter().zip(values).for_each(|(x, value)| process.values[x.variable] = value);
                rhs[reach.0 as usize] = *numbers.get(&process).ok_or_else(|| {
                    let cause =
                        format!("this command leaves the admissible rings: it gives {}", windows.name(&process));
                    ProtocolError::at(command.place, cause)
                })?;
                Ok(Move { lhs: lhs.to_vec(), rhs, mover: Some(reach.0 as usize) })
            };
            combinations(&choices.iter().map(Vec::as_slice).collect::<Vec<_>>()).map(one_move).collect()
        };
        moves.extend(windows.tabulate(reach, command.cost(program), command.place, of_window)?);
        origins.resize(moves.len(), number);
    }
    Ok((moves, origins))
}
