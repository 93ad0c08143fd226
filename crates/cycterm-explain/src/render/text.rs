//! Plain text.

use unicode_width::UnicodeWidthStr;

use crate::document::{AutomatonView, Block, DerivationView, Document, Part, RingView, RuleView, StepView};

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// The document as plain text, without its title.
pub fn text(document: &Document) -> String {
    let blocks: Vec<String> = document
        .blocks
        .iter()
        .map(lines)
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.iter().map(|line| printable(line)).collect())
        .collect();
    blocks.join("\n")
}

/// A stored certificate may have any names, and none of them may steer the terminal.
fn printable(line: &str) -> String {
    line.trim_end().replace(char::is_control, "?") + "\n"
}

fn lines(block: &Block) -> Vec<String> {
    let inner = match block {
        Block::Heading(text) => return vec![text.clone(), "-".repeat(text.width())],
        Block::Paragraph(text) => return wrapped(text.split(' '), " "),
        Block::Line(text) => return vec![text.clone()],
        Block::Table { header, rows } => return table(header, rows),
        Block::Plot(_) | Block::Links { .. } => return Vec::new(),
        Block::Rules(rules) => rules.iter().map(rule).collect(),
        Block::Summary(summary) => {
            let (rules, rest) = summary.shown(false);
            rules.iter().map(rule).chain(rest).collect()
        }
        Block::Matrices(matrices) => side_by_side(matrices.iter().map(|(letter, rows)| matrix(letter, rows))),
        Block::Words { rows, .. } => {
            let cells: Vec<String> = rows.iter().map(|(names, value)| format!("{}: {value}", word(names))).collect();
            columns(&cells)
        }
        Block::Automaton(automaton) => edges(automaton),
        Block::Derivation(derivation) => steps(derivation),
        Block::Run(rings) => run(rings),
        Block::Items { items, .. } => columns(items),
    };
    inner.iter().map(|line| format!("{INDENT}{line}")).collect()
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn aligned_right(text: &str, width: usize) -> String {
    format!("{}{text}", " ".repeat(width.saturating_sub(text.width())))
}

fn wrapped(pieces: impl Iterator<Item = impl AsRef<str>>, gap: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let piece = piece.as_ref();
        match lines.last_mut() {
            Some(line) if line.width() + gap.len() + piece.width() <= WIDTH => line.extend([gap, piece]),
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}

fn columns(cells: &[String]) -> Vec<String> {
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0).min(WIDTH);
    wrapped(cells.iter().map(|cell| padded(cell, width)), INDENT)
}

pub fn word(names: &[String]) -> String {
    if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
}

fn rule(rule: &RuleView) -> String {
    format!("{} {} {}", word(&rule.lhs), if rule.strict { "->" } else { "->=" }, word(&rule.rhs))
}

fn table(header: &[String], rows: &[Vec<String>]) -> Vec<String> {
    let all = || std::iter::once(header).chain(rows.iter().map(Vec::as_slice));
    let layout: Vec<(usize, bool)> = (0..header.len())
        .map(|i| (all().map(|row| row[i].width()).max().unwrap_or(0), Block::is_numeric(rows, i)))
        .collect();
    let cell = |(text, &(width, is_number)): (&String, &(usize, bool))| {
        if is_number { aligned_right(text, width) } else { padded(text, width) }
    };
    all().map(|row| row.iter().zip(&layout).map(cell).collect::<Vec<_>>().join("  ")).collect()
}

fn matrix(letter: &str, rows: &[Vec<String>]) -> Vec<String> {
    let width = rows.iter().flatten().map(|entry| entry.width()).max().unwrap_or(0);
    let label = format!("{letter} = ");
    let line = |(index, row): (usize, &Vec<String>)| {
        let entries: Vec<String> = row.iter().map(|entry| aligned_right(entry, width)).collect();
        format!(
            "{}[ {} ]",
            padded(if index == (rows.len() - 1) / 2 { &label } else { "" }, label.width()),
            entries.join(" ")
        )
    };
    rows.iter().enumerate().map(line).collect()
}

/// Puts boxes of equal height next to each other, in as many rows as it takes.
fn side_by_side(boxes: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    for next in boxes {
        match rows.last_mut() {
            Some(row) if row[0].width() + INDENT.len() + next[0].width() <= WIDTH => {
                row.iter_mut().zip(&next).for_each(|(line, part)| line.extend([INDENT, part]));
            }
            _ => rows.push(next),
        }
    }
    rows.join(&String::new())
}

pub fn edges(automaton: &AutomatonView) -> Vec<String> {
    let label = |letter: &str, note: &str| if note.is_empty() { letter.to_owned() } else { format!("{letter}:{note}") };
    let cells: Vec<String> = automaton
        .edges
        .iter()
        .map(|edge| format!("{} -{}-> {}", edge.from, label(&edge.letter, &edge.note), edge.to))
        .collect();
    let mut lines = vec![format!("from -letter:{}-> to", automaton.note)];
    lines.extend(columns(&cells));
    if !automaton.accepting.is_empty() {
        lines.extend(wrapped(
            std::iter::once("accepting:".to_owned()).chain(automaton.accepting.iter().map(u32::to_string)),
            " ",
        ));
    }
    lines
}

/// A word with its redex between `‹` and `›`. One that wraps round is closed before it is opened.
fn marked(names: &[String], step: Option<&StepView>) -> String {
    let Some(step) = step else { return word(names) };
    let mut parts = names.to_vec();
    match step.rule.lhs.len() {
        0 => parts.insert(step.at, "‹›".to_owned()),
        length => {
            parts[step.at % names.len()].insert(0, '‹');
            parts[(step.at + length - 1) % names.len()].push('›');
        }
    }
    parts.join(" ")
}

fn steps(derivation: &DerivationView) -> Vec<String> {
    let enclosed = |text: String| if derivation.is_cyclic { format!("[{text}]") } else { text };
    let words: Vec<String> =
        derivation.words.iter().map(|(names, step)| enclosed(marked(names, step.as_ref()))).collect();
    let width = words.iter().map(|word| word.width()).max().unwrap_or(0).min(WIDTH);
    let line = |(index, (word, (_, step))): (usize, (&String, &(_, Option<StepView>)))| {
        let reason = step.as_ref().map(|step| {
            step.lemma.map_or_else(|| format!("by {}", rule(&step.rule)), |number| format!("by lemma {number}"))
        });
        format!("{} {}   {}", if index == 0 { "  " } else { "->" }, padded(word, width), reason.unwrap_or_default())
    };
    words.iter().zip(&derivation.words).enumerate().map(line).collect()
}

/// The rings of a run, with each process in its own column.
fn run(rings: &[RingView]) -> Vec<String> {
    let width = rings.iter().flat_map(|ring| &ring.states).map(|state| state.width()).max().unwrap_or(0);
    let cell = |state: &str, part| match part {
        Part::Waits => padded(&format!(" {state}"), width + 2),
        Part::CanMove => padded(&format!(" {state}*"), width + 2),
        Part::Moves => padded(&format!("‹{state}›"), width + 2),
    };
    let lines = rings.iter().map(|ring| format!("[{}]   {}", ring.shown(cell).join(" "), ring.reason));
    lines.chain((rings.len() > 1).then(|| "‹ › moves next, * can move".to_owned())).collect()
}
