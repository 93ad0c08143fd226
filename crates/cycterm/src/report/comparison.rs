//! What runs say together: counts, gains and losses, and conflicts.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use cycterm_core::Mode;
use cycterm_explain::document::Series;

use super::known::conflict;
use super::runs::Run;
use crate::results::{Answer, Row, Verdict, family_names, folder};

pub struct Comparison {
    pub runs: Vec<Run>,
    /// The problems of all runs.
    pub problems: BTreeSet<String>,
    pub conflicts: Vec<String>,
    pub within: Option<Duration>,
    /// What runs are compared about: cycles, unless all are about strings.
    pub mode: Mode,
    /// The problems that have a conflict.
    pub contested: BTreeSet<String>,
}

/// The number of each answer, and of the settled ones that rest on an external prover.
#[derive(Default)]
pub struct Counts {
    pub answers: [usize; 4],
    pub unchecked: usize,
    /// How many Coq has confirmed.
    pub confirmed: usize,
}

impl Counts {
    pub fn problems(&self) -> usize {
        self.answers.iter().sum()
    }
}

/// What an answer rests on, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    Coq,
    Checker,
    ExternalProver,
}

impl Ground {
    fn of(row: &Row) -> Ground {
        match row.verdict() {
            Some(Verdict::Confirmed) => Ground::Coq,
            _ if row.stats.unchecked => Ground::ExternalProver,
            _ => Ground::Checker,
        }
    }
}

impl FromIterator<(Answer, Ground)> for Counts {
    fn from_iter<I: IntoIterator<Item = (Answer, Ground)>>(answers: I) -> Counts {
        let mut counts = Counts::default();
        for (answer, ground) in answers {
            counts.answers[answer as usize] += 1;
            counts.unchecked += usize::from(ground == Ground::ExternalProver && answer.is_settled());
            counts.confirmed += usize::from(ground == Ground::Coq && answer.is_settled());
        }
        counts
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Gained,
    Lost,
}

impl Change {
    pub fn name(self) -> &'static str {
        if self == Change::Gained { "gained" } else { "lost" }
    }
}

impl Comparison {
    pub fn new(runs: Vec<Run>, within: Option<Duration>) -> Comparison {
        let mut claims: BTreeMap<&str, Vec<(&Run, &Row)>> = BTreeMap::new();
        for run in &runs {
            let earlier = run.superseded.iter().map(|row| (&row.problem, row));
            for (problem, row) in earlier.chain(run.rows.iter().map(|(problem, (row, _))| (problem, row))) {
                claims.entry(problem).or_default().push((run, row));
            }
        }
        let (mut conflicts, mut contested) = (Vec::new(), BTreeSet::new());
        for (&problem, claims) in &claims {
            // Answers about a protocol under two schedulers may well differ.
            let is_conflict = |one: &Row, other: &Row| {
                one.stats.question.unwrap_or_default() == other.stats.question.unwrap_or_default()
                    && conflict((one.mode, one.stats.answer), (other.mode, other.stats.answer))
            };
            let show = |(run, row): (&Run, &Row)| format!("{} in {}", answer_text(row.stats.answer, row), run.name);
            for (index, &later) in claims.iter().enumerate() {
                if let Some(&earlier) = claims[..index].iter().find(|earlier| is_conflict(earlier.1, later.1)) {
                    conflicts.push(format!("CONFLICT for {problem}: {}, but {}", show(earlier), show(later)));
                    contested.insert(problem.to_owned());
                }
            }
        }
        let problems = claims.into_keys().map(str::to_owned).collect();
        let mode = if runs.iter().any(|run| run.mode == Mode::Cycle) { Mode::Cycle } else { Mode::String };
        Comparison { runs, problems, conflicts, within, mode, contested }
    }

    /// The answer of a row, if it came in time.
    pub fn answer(&self, row: &Row) -> Answer {
        let is_late = self.within.is_some_and(|limit| row.seconds > limit.as_secs_f64());
        if is_late && row.stats.answer.is_settled() { Answer::Maybe } else { row.stats.answer }
    }

    /// What that says in the mode of the comparison. A YES for strings says nothing about cycles.
    fn implied(&self, row: &Row) -> Answer {
        match self.answer(row) {
            Answer::Yes if row.mode != self.mode => Answer::Maybe,
            answer => answer,
        }
    }

    /// The rows that count, of all runs.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.runs.iter().flat_map(|run| run.rows.values().map(|(row, _)| row))
    }

    /// Whether Coq was asked about any answer. Only then do the tables speak of it.
    pub fn has_coq(&self) -> bool {
        self.rows().any(|row| row.coq.is_some())
    }

    fn rows_of<'a>(&'a self, problem: &'a str) -> impl Iterator<Item = &'a Row> {
        self.runs.iter().filter_map(move |run| Some(&run.rows.get(problem)?.0))
    }

    pub fn counts<'a>(&self, run: &Run, problems: impl IntoIterator<Item = &'a String>) -> Counts {
        let rows = problems.into_iter().filter_map(|problem| run.rows.get(problem));
        rows.map(|(row, _)| (self.answer(row), Ground::of(row))).collect()
    }

    /// The best answer of any run for each problem. One with a conflict counts as ERROR.
    pub fn counts_of_any<'a>(&self, problems: impl IntoIterator<Item = &'a String>) -> Counts {
        let best = |problem: &String| {
            let best = self.rows_of(problem).map(|row| (self.implied(row), Ground::of(row))).min();
            best.filter(|_| !self.contested.contains(problem)).unwrap_or((Answer::Error, Ground::Checker))
        };
        problems.into_iter().map(best).collect()
    }

    /// How many problems no other run settles.
    pub fn only_in(&self, run: &Run) -> usize {
        let solvers = |problem| self.rows_of(problem).filter(|row| self.implied(row).is_settled()).count();
        run.rows.iter().filter(|(problem, (row, _))| self.implied(row).is_settled() && solvers(problem) == 1).count()
    }

    /// How a run differs from the first on a problem, if both have it.
    pub fn change(&self, run: &Run, problem: &str) -> Option<Change> {
        let settles = |run: &Run| Some(self.implied(&run.rows.get(problem)?.0).is_settled());
        match (settles(self.runs.first()?)?, settles(run)?) {
            (false, true) => Some(Change::Gained),
            (true, false) => Some(Change::Lost),
            _ => None,
        }
    }

    /// The problems of each family.
    pub fn families(&self) -> BTreeMap<&str, Vec<&String>> {
        let names = family_names(self.problems.iter().map(|problem| folder(problem)));
        let mut families: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for problem in &self.problems {
            families.entry(names[folder(problem)]).or_default().push(problem);
        }
        families
    }

    pub fn series(&self) -> Vec<Series> {
        let series = |run: &Run| {
            let solved = run.rows.values().filter(|(row, _)| self.answer(row).is_settled());
            let mut seconds: Vec<f64> = solved.map(|(row, _)| row.seconds).collect();
            seconds.sort_by(f64::total_cmp);
            let caveat = if self.counts(run, &self.problems).unchecked > 0 { " (with unchecked answers)" } else { "" };
            Series::new(format!("{}{caveat}", run.name), seconds)
        };
        self.runs.iter().map(series).collect()
    }
}

/// An answer of a row, marked if it rests on an external prover.
pub fn answer_text(answer: Answer, row: &Row) -> String {
    format!("{answer}{}", if answer.is_settled() && row.stats.unchecked { " (unchecked)" } else { "" })
}
