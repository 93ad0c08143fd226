//! Tests that run the real binary.

#[cfg(unix)]
mod backend;
mod batch;
#[cfg(unix)]
mod coq;
mod distribution;
mod maybe;
mod prove;
mod reading;
mod render;
mod report;
mod repository;
#[cfg(target_os = "linux")]
mod resources;
mod ring;
mod serve;
#[cfg(unix)]
mod submit;
#[cfg(unix)]
mod tutorial;

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

const CYCTERM: &str = env!("CARGO_BIN_EXE_cycterm");
/// A terminating system, on which a search for non-termination goes on for long and in vain.
const OPEN: &str = "aabb -> bbbaaa";
const IN_VAIN: &str = "--strategy=automata";
/// Collatz's function on numbers in mixed base 2 and 3, which nothing settles.
const COLLATZ: &str = "ad -> d, bd -> gd, ae -> ea, af -> eb, ag -> fa, be -> fb, bf -> ga, bg -> gb, \
                       ce -> cb, cf -> caa, cg -> cab";

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn first_line(&self) -> &str {
        self.stdout.lines().next().unwrap_or_default()
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(cause), "expected {cause:?} in {:?}", self.stderr);
    }
}

/// A scratch folder in which commands run.
struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(CYCTERM);
        command.args(arguments).current_dir(self.0.path()).env("TMPDIR", self.0.path());
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        finish(&mut self.command(arguments))
    }
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The lines of a text, with one space between words.
fn table(stdout: &str) -> Vec<String> {
    stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Compiles a file. Without pdflatex, scripts/test.sh says that this was left out.
fn pdflatex(folder: &Folder, file: &str) {
    let arguments = ["-halt-on-error", "-interaction=nonstopmode", file];
    match Command::new("pdflatex").args(arguments).current_dir(folder.path("")).output() {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
        output => {
            let output = output.unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
        }
    }
}

fn run(arguments: &[&str]) -> Run {
    Folder::new(&[]).run(arguments)
}

fn example(name: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name).to_string_lossy().into_owned()
}

#[cfg(unix)]
fn signal(name: &str, process: &str) {
    assert!(Command::new("sh").args(["-c", "kill -s \"$0\" \"$1\"", name, process]).status().unwrap().success());
}

/// Waits for something that another process is about to do.
#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let happened = (0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        condition()
    });
    assert!(happened, "waited in vain for a minute");
}
