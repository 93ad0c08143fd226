//! The description of an external prover.

use std::path::Path;

use cycterm_core::Format;

/// A command that reads a string problem from a file and prints YES, NO or MAYBE first.
#[derive(Clone, Debug)]
pub struct Backend {
    pub(crate) command: String,
    pub(crate) words: Vec<String>,
    pub(crate) format: Format,
}

impl Backend {
    /// Splits `command` into words as a shell would, though no shell runs it. Each `{}` stands for
    /// the problem's file, which is written in `format`.
    pub fn new(command: &str, format: Format) -> Result<Backend, String> {
        let words = shlex::split(command).ok_or("the back-end command has an unclosed quotation")?;
        if !words.iter().skip(1).any(|word| word.contains("{}")) {
            return Err("the back-end command needs a program and `{}` for the problem's file".to_owned());
        }
        Ok(Backend { command: command.to_owned(), words, format })
    }

    /// A warning if the program is plainly not there, since a race may end before it is started.
    pub(crate) fn missing(&self) -> Option<String> {
        let program = Path::new(&self.words[0]);
        let is_on_path = || {
            std::env::var_os("PATH")
                .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(program).exists()))
        };
        let exists = if program.components().count() > 1 { program.exists() } else { is_on_path() };
        (cfg!(unix) && !exists).then(|| format!("the back end's program `{}` was not found", program.display()))
    }
}
