//! The proofs that a report links to. Each kept certificate is checked again and gets a page.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cycterm_core::Mode;
use cycterm_explain::document::{Block, Document};
use cycterm_explain::render;
use cycterm_lib::Control;

use crate::input;
use crate::output::{note, write_whole};
use crate::results::{Answer, Row, sha256};

const FAULTS_SHOWN: usize = 5;

pub struct Pages {
    /// The folder of the report.
    parent: PathBuf,
    /// The name of the folder of the pages, inside that.
    folder: String,
    written: usize,
    faults: Vec<String>,
}

impl Pages {
    pub fn beside(report: &Path) -> Pages {
        let parent = report.parent().unwrap_or(Path::new("")).to_owned();
        let folder = format!("{}-proofs", report.file_stem().unwrap_or_default().to_string_lossy());
        Pages { parent, folder, written: 0, faults: Vec::new() }
    }

    /// Writes the proof of a row of the file `results`, and gives its path from the report.
    pub fn write(&mut self, row: &Row, results: &Path) -> Result<Option<String>> {
        let Some(certificate) = &row.certificate else { return Ok(None) };
        let document = match proof(row, &locate(certificate, results)) {
            Ok(document) => document,
            Err(error) => {
                self.faults.push(format!("warning: no proof of {} is linked: {error:#}", row.problem));
                return Ok(None);
            }
        };
        let folder = self.parent.join(&self.folder);
        std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        self.written += 1;
        let page = format!("{}/{}.html", self.folder, self.written);
        write_whole(&self.parent.join(&page), &render::html::html(&document))?;
        Ok(Some(page))
    }

    pub fn warn_of_missing(&self) {
        self.faults.iter().take(FAULTS_SHOWN).for_each(note);
        if self.faults.len() > FAULTS_SHOWN {
            note(format_args!("warning: nor are {} more", self.faults.len() - FAULTS_SHOWN));
        }
    }
}

/// A row names its certificate from where the batch ran. That is taken to be the nearest folder
/// round its results from which the name leads to a file, or else the current one.
fn locate(certificate: &str, results: &Path) -> PathBuf {
    let results = std::path::absolute(results).unwrap_or_default();
    let mut candidates = results.ancestors().skip(1).map(|folder| folder.join(certificate));
    candidates.find(|path| path.is_file()).unwrap_or_else(|| certificate.into())
}

fn proof(row: &Row, path: &Path) -> Result<Document> {
    let name = path.display();
    ensure!(path.is_file(), "there is no file {name}");
    let is_own = row.certificate_sha256.as_ref().is_none_or(|stored| sha256(path).is_ok_and(|found| found == *stored));
    ensure!(is_own, "{name} has been replaced; give each run its own --certificates");
    let outcome =
        input::certificate(path)?.check_alone(&Control::default()).with_context(|| format!("{name} is INVALID"))?;
    let mode = outcome.verified().map_or(Mode::Cycle, |verified| verified.problem().mode);
    ensure!((Answer::of(&outcome), mode) == (row.stats.answer, row.mode), "{name} proves something else");
    let mut document = outcome.document()?;
    let source = format!("Problem: {}. Certificate: {}.", row.problem, row.certificate.as_deref().unwrap_or_default());
    document.blocks.insert(0, Block::Line(source));
    Ok(document)
}
