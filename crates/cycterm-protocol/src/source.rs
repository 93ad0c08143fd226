//! What is kept of the guarded commands, so that runs and proofs can be shown in their terms.

use std::collections::BTreeMap;

/// Values for constants, in place of those that the text gives them.
pub type Defines = BTreeMap<String, i64>;

/// The text of a protocol, and how its tables relate to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The text.
    pub text: String,
    /// The constants that were overridden.
    pub defines: Defines,
    /// All constants with their values, in the order of the text.
    pub constants: Vec<(String, i64)>,
    /// Whether the processes form a line. The tables keep it as a ring in which nothing looks across the ends.
    pub is_line: bool,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// For each state, its role, which is empty if all processes are alike, and the values of the variables.
    pub states: Vec<(String, Vec<String>)>,
    /// The guarded commands.
    pub commands: Vec<Command>,
    /// For each move, the command that it comes from.
    pub origins: Vec<usize>,
    /// For each count of admissibility, what it says.
    pub admissible: Vec<String>,
    /// For each count of legitimacy, what it says.
    pub legitimate: Vec<String>,
}

/// A guarded command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Command {
    /// The line on which it starts.
    pub line: usize,
    /// Its text, on one line.
    pub text: String,
    /// How many processes to the left it looks.
    pub reach: usize,
}
