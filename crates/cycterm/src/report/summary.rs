//! The table by family that ends a batch.

use std::collections::BTreeMap;

use cycterm_explain::document::{Block, Document};

use super::comparison::answer_text;
use super::confirmations::Confirmations;
use super::known::{Known, conflict};
use crate::output::note;
use crate::results::{Answer, Row, family_names, folder};

const ERRORS_SHOWN: usize = 20;

/// What is counted over the rows of one file.
#[derive(Default)]
pub struct Summary {
    /// The number of each answer in each folder.
    families: BTreeMap<String, [usize; 4]>,
    solving_times: Vec<f64>,
    longest_run: f64,
    longest_check: f64,
    peak_memory_kib: u64,
    unchecked: usize,
    errors: Vec<String>,
    /// How many rows the table of known answers covers, if there is one.
    compared: Option<usize>,
    conflicts: Vec<String>,
    confirmations: Confirmations,
}

impl Summary {
    pub fn add(&mut self, row: &Row, known: Option<&Known>) {
        let answer = row.stats.answer;
        self.families.entry(folder(&row.problem).to_owned()).or_default()[answer as usize] += 1;
        self.solving_times.extend(answer.is_settled().then_some(row.seconds));
        if answer.is_settled() {
            self.confirmations.add(row);
        }
        self.longest_run = self.longest_run.max(row.seconds);
        self.longest_check = self.longest_check.max(row.stats.check_seconds);
        self.peak_memory_kib = self.peak_memory_kib.max(row.stats.peak_memory_kib.unwrap_or(0));
        self.unchecked += usize::from(row.stats.unchecked);
        if self.errors.len() < ERRORS_SHOWN && !row.stats.messages.is_empty() {
            let kind = if answer == Answer::Error { "ERROR" } else { "Warning" };
            self.errors.push(format!("{kind} for {}: {}", row.problem, row.stats.messages.join("; ")));
        }
        let Some(known) = known else { return };
        let answers = known.answers(row);
        *self.compared.get_or_insert(0) += usize::from(answers.is_some());
        for (mode, other) in answers.into_iter().flatten().filter(|&other| conflict((row.mode, answer), other)) {
            self.conflicts.push(format!(
                "CONFLICT for {}: {} in {} mode, but known as {other} in {mode} mode",
                row.problem,
                answer_text(answer, row),
                row.mode
            ));
        }
    }

    pub fn has_conflicts(&self) -> bool {
        !self.conflicts.is_empty()
    }

    pub fn has_rejections(&self) -> bool {
        self.confirmations.has_rejections()
    }

    pub fn document(&mut self) -> Document {
        let total = std::array::from_fn(|answer| self.families.values().map(|counts| counts[answer]).sum());
        let line = |name: &str, counts: &[usize; 4]| {
            [name.to_owned(), counts.iter().sum::<usize>().to_string()]
                .into_iter()
                .chain(counts.map(|n| n.to_string()))
                .collect()
        };
        let names = family_names(self.families.keys().map(String::as_str));
        let named: BTreeMap<_, _> =
            self.families.iter().map(|(folder, counts)| (names[folder.as_str()], counts)).collect();
        let rows = named.iter().map(|(family, counts)| line(family, counts)).chain([line("total", &total)]).collect();
        let mut document = Document::default();
        document.push(Block::table(&["family", "problems", "YES", "NO", "MAYBE", "ERROR"], rows));

        self.solving_times.sort_by(f64::total_cmp);
        if let Some(median) = self.solving_times.get(self.solving_times.len() / 2) {
            let within_a_second = self.solving_times.partition_point(|&seconds| seconds <= 1.0);
            document.say(format!(
                "Median time of a solved problem: {:.1} ms. Solved within 1 s: {within_a_second}.",
                1e3 * median
            ));
        }
        document.say(format!(
            "Longest run: {:.2} s. Longest check: {:.2} s. Peak memory: {} MiB.",
            self.longest_run,
            self.longest_check,
            self.peak_memory_kib / 1024
        ));
        if self.unchecked > 0 {
            document.say(format!("Unchecked answers, taken on the word of an external prover: {}.", self.unchecked));
        }
        if !self.confirmations.is_empty() {
            Confirmations::describe(&[("total", &self.confirmations)], ERRORS_SHOWN, &mut document);
        }
        if self.compared == Some(0) {
            note("warning: the table of known answers names none of these problems, so nothing is compared");
        }
        if let Some(compared) = self.compared {
            document.say(format!(
                "Problems in the table of known answers: {compared}. Conflicts: {}.",
                self.conflicts.len()
            ));
        }
        self.errors.iter().chain(&self.conflicts).for_each(|line| document.push(Block::Line(line.clone())));
        document
    }
}
