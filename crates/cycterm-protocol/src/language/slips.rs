//! Slips that only the text shows: a comparison that is constant, or something that is read in another way than meant.
//!
//! A comparison is tried on all values of the variables and roles that it reads.

use std::collections::BTreeSet;

use super::declarations::parse;
use super::evaluate::{Process, View};
use super::syntax::{Expression, Form, Program, Test};
use super::tokens::Place;
use super::windows::combinations;
use super::{comments, program};
use crate::{Sizes, Source};

/// The most parts of expressions that are evaluated for one comparison at one size, and for all together.
const MAX_WORK: usize = 20_000_000;
const MAX_TOTAL: usize = 200_000_000;

/// Whether a condition can be false, and whether it can be true.
type Outcomes = [bool; 2];

/// A variable of the process at an offset, or its role.
type Input = (isize, Option<usize>);

fn collect_inputs(expression: &Expression, at: isize, program: &Program, inputs: &mut BTreeSet<Input>) {
    match &*expression.form {
        Form::Variable(variable) => inputs.extend([(at, Some(*variable))]),
        Form::HasRole(_) => inputs.extend([(at, None)]),
        Form::IsEnd(side) => inputs.extend([(at + program.end(*side).0, None)]),
        Form::Enabled => {
            let parts = program.commands.iter().flat_map(|command| command.expressions());
            parts.for_each(|part| collect_inputs(part, at, program, inputs));
        }
        Form::Of(side, x) => {
            inputs.extend(program.is_line.then(|| (at + program.end(*side).0, None)));
            collect_inputs(x, at + side, program, inputs);
        }
        form => form.parts().iter().for_each(|part| collect_inputs(part, at, program, inputs)),
    }
}

/// The outcomes of a condition, unless they are too much work to find. It stops once it has those that are `wanted`.
fn outcomes(
    (condition, chosen): (&Expression, Option<usize>),
    program: &Program,
    wanted: Outcomes,
    work: &mut usize,
) -> Option<Outcomes> {
    *work = work.checked_sub(condition.size)?;
    let of_commands = || program.commands.iter().map(|command| command.cost(program)).sum::<usize>();
    let enabled = condition.occurrences(&|form| matches!(form, Form::Enabled));
    let (left, right) = condition.reach(0, program);
    let cost = condition.size + (left + right + 1) as usize + if enabled > 0 { enabled * of_commands() } else { 0 };
    *work = work.checked_sub(cost)?;
    let mut inputs = BTreeSet::new();
    collect_inputs(condition, left, program, &mut inputs);
    let roles: Vec<i64> = (0..program.roles.len() as i64).collect();
    let domain = |variable: Option<usize>| variable.map_or(&roles[..], |variable| &program.variables[variable].values);
    let tried = chosen.map_or(&[0][..], |variable| &program.variables[variable].values);
    let domains: Vec<&[i64]> = inputs.iter().map(|input| domain(input.1)).chain([tried]).collect();
    let blank = Process { role: 0, values: vec![0; program.variables.len()] };
    let (mut processes, mut found) = (vec![blank; (left + right + 1) as usize], [false; 2]);
    for (number, values) in combinations(&domains).enumerate() {
        *work = work.checked_sub(cost).filter(|_| number * cost <= MAX_WORK)?;
        for (&(at, variable), &value) in inputs.iter().zip(&values) {
            match variable {
                Some(variable) => processes[at as usize].values[variable] = value,
                None => processes[at as usize].role = value as usize,
            }
        }
        let view = View { program, window: &processes.iter().collect::<Vec<_>>() };
        if let Ok(value) = view.value(condition, left, values[inputs.len()]) {
            found[usize::from(value != 0)] = true;
        }
        if (0..2).all(|outcome| found[outcome] || !wanted[outcome]) {
            break;
        }
    }
    Some(found)
}

/// Each slip with its place, for a question about the sizes that are `asked`.
pub(crate) fn slips(source: &Source, asked: Sizes) -> Vec<(Place, String)> {
    let (text, defines, work) = (&source.text, &source.defines, &mut { MAX_TOTAL });
    let Ok((first, sizes)) = program(text, defines) else { return Vec::new() };
    let (mut seen, mut misread) = (vec![[false; 2]; first.tests.len()], vec![false; first.tests.len()]);
    for size in sizes.iter().take(if first.size_used.is_some() { usize::MAX } else { 1 }) {
        let Ok(program) = parse(text, defines, size) else { continue };
        for ((test, seen), misread) in program.tests.iter().zip(&mut seen).zip(&mut misread) {
            let wanted = seen.map(|is_seen| !is_seen);
            let found = outcomes((&test.condition, test.chosen), &program, wanted, work).unwrap_or([true; 2]);
            *seen = [seen[0] || found[0], seen[1] || found[1]];
            let differs = |condition| outcomes((condition, test.chosen), &program, [false, true], work);
            *misread |= test.differs_from_congruence.as_ref().and_then(differs).is_some_and(|found| found[1]);
        }
    }
    let mut slips = comments::doubtful(text, defines, sizes.from);
    slips.extend(first.slips.iter().cloned());
    for &(place, value) in &first.counts_by_declared_n {
        if asked.last() != Some(asked.from) || usize::try_from(value) != Ok(asked.from) {
            let advice = "for the size, leave `N` undeclared, and for a fixed number, choose another name";
            slips.push((place, format!("`N` is declared, so in this count it is {value} at every size; {advice}")));
        }
    }
    for (number, Test { condition, has_later_modulus, parts, is_switch, text, .. }) in first.tests.iter().enumerate() {
        let is_constant = |found: &Outcomes| found[0] != found[1];
        if misread[number] && *has_later_modulus {
            let advice = "give each congruence its own, and put plain equations after them";
            slips.push((
                condition.place,
                format!("the modulus of a later equation does not apply to `{text}`; {advice}"),
            ));
        } else if misread[number] {
            let advice = "for a congruence write `a ≡ b (mod c)` or `a = b (mod c)`, and otherwise `a = (b mod c)`";
            slips.push((condition.place, format!("in `{text}`, `mod` applies only to one side; {advice}")));
        } else if is_constant(&seen[number]) && !is_switch && !seen[number - parts..number].iter().any(is_constant) {
            let how = if seen[number][1] { "always" } else { "never" };
            slips.push((condition.place, format!("`{text}` is {how} true, whatever values the variables have")));
        }
    }
    slips.sort();
    slips
}
