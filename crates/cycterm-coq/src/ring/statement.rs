//! The tables of a protocol and the question about them, as the theorem states them.

use std::fmt;

use cycterm_protocol::{Count, Fairness, Goal, Move, Protocol, Question, Scheduler, State};

use crate::Unsupported;
use crate::data::list;
use crate::statement::{comment, definition, identifier};

/// A question, which displays as a term.
pub(super) struct Asked {
    term: String,
    /// The claims about the default question have short names.
    is_default: bool,
}

impl Asked {
    pub fn new(question: Question) -> Result<Asked, Unsupported> {
        let goal = match question.goal {
            Goal::Stabilise => "Stabilise",
            Goal::EventuallyAlways => "EventuallyAlways",
            _ => return Err(Unsupported("this goal")),
        };
        let fairness = match question.fairness {
            Fairness::None => "Unfair",
            Fairness::Weak => "Weak",
            Fairness::Random => "Random",
            _ => return Err(Unsupported("this fairness")),
        };
        let term = format!("(Question {goal} {} {fairness})", scheduler(question.scheduler)?);
        Ok(Asked { term, is_default: question == Question::default() })
    }

    pub fn holds(&self, protocol: &str) -> String {
        format!("{} {protocol}", self.claim("stabilises", "holds"))
    }

    pub fn holds_at(&self, protocol: &str, size: usize) -> String {
        format!("{} {protocol} {size}", self.claim("stabilises_at", "holds_at"))
    }

    pub fn fails(&self, size: usize) -> String {
        format!("{} protocol {size}", self.claim("fails_at", "fails"))
    }

    fn claim(&self, short: &str, general: &str) -> String {
        if self.is_default { format!("Stabilisation.{short}") } else { format!("Stabilisation.{general} {self}") }
    }
}

impl fmt::Display for Asked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.term)
    }
}

pub(super) fn scheduler(scheduler: Scheduler) -> Result<&'static str, Unsupported> {
    match scheduler {
        Scheduler::Central => Ok("Central"),
        Scheduler::Distributed => Ok("Distributed"),
        Scheduler::Synchronous => Ok("Synchronous"),
        _ => Err(Unsupported("this scheduler")),
    }
}

/// The name of the module with the tables of a special size.
pub(super) fn module(special: &Protocol) -> String {
    format!("Size{}", special.general_sizes().from)
}

/// A [`module`] for each special size, and then the general tables.
pub(super) fn protocols(special: &[Protocol], general: &Protocol) -> String {
    let own = |part: &Protocol| format!("Module {name}.\n{}End {name}.\n\n", tables(part), name = module(part));
    format!(
        "(* The module Stabilisation says what this means. A move has its two sides and the place of the process that
   makes it. A count has its factors and its two bounds. *)
Import Stabilisation.

{}{}",
        String::from_iter(special.iter().map(own)),
        tables(general)
    )
}

/// A definition for each state, then `protocol`, and last the constants with which its text was read.
fn tables(protocol: &Protocol) -> String {
    let names = (1..).zip(protocol.states());
    let definitions: String = names.clone().map(|(number, name)| definition(name, number)).collect();
    let states: Vec<String> = names.map(|(number, name)| identifier(name, number)).collect();
    let word = |word: &[State]| list(word.iter().map(|&state| states[usize::from(state)].clone()).collect(), "; ");
    // No question that depends on who moves can be asked of tables that do not tell.
    let one_move = |a: &Move| format!("({}, {}, {})", word(&a.lhs), word(&a.rhs), a.mover.unwrap_or(0));
    let count = |count: &Count| {
        let factors = list(count.factors.iter().map(|factor| word(factor)).collect(), "; ");
        let most = count.most.map_or("None".to_owned(), |most| format!("(Some {most}%N)"));
        format!("Count {factors} {}%N {most}", count.least)
    };
    let lines = |items: Vec<String>| list(items, ";\n     ");
    let sizes = protocol.general_sizes();
    let constants = protocol.source().into_iter().flat_map(|source| &source.constants);
    let constants =
        String::from_iter(constants.map(|(name, value)| comment(&format!("The tables are for {name} = {value}."))));
    format!(
        "{definitions}
Definition protocol := {{|
  states := {};
  first_size := {};
  size_step := {};
  last_size := {};
  moves :=\n    {};
  admissible :=\n    {};
  legitimate :=\n    {} |}}.
{constants}",
        list(states.clone(), "; "),
        sizes.from,
        sizes.step,
        sizes.to.map_or("None".to_owned(), |last| format!("Some {last}")),
        lines(protocol.moves().iter().map(one_move).collect()),
        lines(protocol.admissible().iter().map(count).collect()),
        lines(protocol.legitimate().iter().map(count).collect()),
    )
}
