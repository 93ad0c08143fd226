//! Runs the commands of the README and the tutorial in a shell, and compares their output with what is shown.

use std::path::Path;
use std::process::Command;

use crate::{CYCTERM, Folder, finish, table};

const README: &str = include_str!("../../../../README.md");
const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");
/// Stands for any number of lines.
const GAP: &str = "...";
/// On a loaded machine a slower technique of a strategy can win, and give another proof.
const TRIES: usize = 5;

/// Each command, with the output that is shown for it.
fn sessions(page: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
    blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|text| text.split_once('\n').unwrap_or((text, "")))
}

fn fits(shown: &[String], output: &[String]) -> bool {
    match shown.split_first() {
        None => output.is_empty(),
        Some((line, rest)) if line == GAP => (0..=output.len()).any(|skipped| fits(rest, &output[skipped..])),
        Some((line, rest)) => output.first() == Some(line) && fits(rest, &output[1..]),
    }
}

/// Gives the first line of each command's output.
fn run_as_shown(page: &'static str) -> Vec<String> {
    let folder = Folder::new(&[]);
    let path = format!("{}:{}", Path::new(CYCTERM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut first_lines = Vec::new();
    for (command, shown) in sessions(page) {
        let shown = table(shown);
        let mut output = String::new();
        let is_as_shown = (0..TRIES).any(|_| {
            let run = finish(Command::new("sh").args(["-c", command]).env("PATH", &path).current_dir(folder.path("")));
            output = run.stdout;
            assert_eq!((run.code, run.stderr.as_str(), table(&output).first()), (0, "", shown.first()), "{command}");
            fits(&shown, &table(&output))
        });
        assert!(is_as_shown, "{command}\n{output}");
        first_lines.extend(shown.into_iter().next());
    }
    first_lines
}

#[test]
fn the_readme_shows_a_true_answer_and_proof() {
    assert_eq!(run_as_shown(README), ["NO"]);
}

#[test]
fn the_commands_print_what_the_tutorial_shows() {
    let first_lines = run_as_shown(TUTORIAL);
    assert!(["YES", "NO", "MAYBE"].iter().all(|answer| first_lines.iter().any(|line| line == answer)));
}

#[test]
fn only_a_gap_passes_over_lines() {
    let fits = |shown, output| fits(&table(shown), &table(output));
    assert!(fits("a\n...\nd", "a\nb\nc\nd") && fits("a\n...", "a"));
    assert!(!fits("a\nd", "a\nb\nd") && !fits("a", "a\nb") && !fits("a\n...\nd", "a\nd\ne"));
}
