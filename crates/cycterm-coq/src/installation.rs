//! Finding Coq, and telling one installation from another.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use crate::CoqError;
use crate::job::Ending;

/// The names of the compiler, each with the arguments that it needs first. Rocq 9 may lack `coqc`.
const COMPILERS: [(&str, &[&str]); 2] = [("rocq", &["compile"]), ("coqc", &[])];
/// Coq would load files from the folders in these variables, and no foreign one should count.
const SEARCH_PATHS: [&str; 2] = ["COQPATH", "ROCQPATH"];
/// Where the compiled standard library is, below Coq's folder. Rocq 9 has it in two parts.
const STANDARD_LIBRARY: [&str; 2] = ["theories", "user-contrib/Stdlib"];

/// A program that compiles Coq files.
#[derive(Clone, Debug)]
pub(crate) struct Compiler {
    pub program: PathBuf,
    pub arguments: &'static [&'static str],
}

impl Compiler {
    /// The first one on the `PATH`.
    pub fn find() -> Result<Compiler, CoqError> {
        Compiler::among(env::split_paths(&env::var_os("PATH").unwrap_or_default()))
            .ok_or_else(|| CoqError::Unusable("there is neither `rocq` nor `coqc` on the PATH".to_owned()))
    }

    /// The first one in `folders`. Its path is absolute, since each job runs in a folder of its own.
    pub fn among(folders: impl IntoIterator<Item = PathBuf>) -> Option<Compiler> {
        folders.into_iter().find_map(|folder| {
            COMPILERS.into_iter().find_map(|(name, arguments)| {
                let program = std::path::absolute(folder.join(name).with_extension(env::consts::EXE_EXTENSION)).ok()?;
                is_program(&program).then_some(Compiler { program, arguments })
            })
        })
    }

    /// The command to which a file and its options are added.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.arguments).stdin(Stdio::null());
        for variable in SEARCH_PATHS {
            command.env_remove(variable);
        }
        command
    }

    /// That it does not work, for this reason.
    pub fn unusable(&self, cause: impl std::fmt::Display) -> CoqError {
        CoqError::Unusable(format!("{} {cause}", self.program.display()))
    }

    /// Its version, and a text that changes whenever the files that it has compiled may no longer load.
    pub fn version_and_identity(&self) -> Result<(String, String), CoqError> {
        let [versions, folder] = ["-print-version", "-where"].map(|question| self.ask(question));
        let [versions, folder] = [versions, folder].map(|child| self.reply(child?));
        // The second version is that of OCaml.
        let (versions, folder) = (versions?, folder?);
        let version = versions.split_whitespace().next().filter(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let version = version.ok_or_else(|| self.unusable("does not tell its version"))?;

        // A compiled file fits only the very build of each file that it has loaded.
        let mut stamps = vec![format!("{versions} {} {folder}", env::consts::ARCH)];
        for part in STANDARD_LIBRARY {
            stamp_compiled_files(&Path::new(folder.trim()).join(part), &mut stamps);
        }
        stamps.sort();
        Ok((version.to_owned(), stamps.join("\n")))
    }

    fn ask(&self, question: &str) -> Result<Child, CoqError> {
        let child = self.command().arg(question).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        child.map_err(|error| self.unusable(format_args!("could not be started: {error}")))
    }

    fn reply(&self, child: Child) -> Result<String, CoqError> {
        let output = child.wait_with_output()?;
        if !output.status.success() {
            let ending = Ending::new(output.status, &output.stderr);
            return Err(self.unusable(format_args!("fails when asked about itself: {}", ending.complaint())));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |file: &fs::Metadata| std::os::unix::fs::MetadataExt::mode(file) & 0o111 != 0;
    #[cfg(not(unix))]
    let may_run = |_: &fs::Metadata| true;
    fs::metadata(path).is_ok_and(|file| file.is_file() && may_run(&file))
}

/// Adds the path, size and time of each compiled file below `folder`. What cannot be read is not there for Coq either.
fn stamp_compiled_files(folder: &Path, stamps: &mut Vec<String>) {
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        match path.extension() {
            None => stamp_compiled_files(&path, stamps),
            Some(extension) if extension == "vo" => {
                let stamp = fs::metadata(&path).map(|file| (file.len(), file.modified().ok()));
                stamps.push(format!("{path:?} {:?}", stamp.ok()));
            }
            Some(_) => {}
        }
    }
}
