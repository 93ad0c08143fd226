//! LaTeX: a whole document for pdflatex, whose body needs only amsmath and can be pasted.

use super::escape::latex as escape;
use crate::document::{AutomatonView, Block, DerivationView, Document, Part, RingView, RuleView, StepView};

/// TeX holds a paragraph in memory, so long lists are cut into paragraphs of this many items.
const ITEMS: usize = 200;
/// About as many characters as fit a line.
const CHARACTERS: usize = 88;

/// The document as a LaTeX file.
pub fn latex(document: &Document) -> String {
    let body: String = document.blocks.iter().map(|block| render(block) + "\n\n").collect();
    format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\usepackage[margin=25mm]{{geometry}}\n\\begin{{document}}\n\
         \\section*{{{}}}\n\n% From here to the matching comment, the text needs only amsmath.\n\n{body}\
         % The end of the text to paste.\n\\end{{document}}\n",
        escape(&document.title)
    )
}

fn render(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("\\subsection*{{{}}}", escape(text)),
        Block::Paragraph(text) | Block::Line(text) => format!("\\noindent {}", escape(text)),
        Block::Rules(rules) => lines(rules.iter().map(|own| format!("${}$", rule(own)))),
        Block::Summary(summary) => {
            let (rules, rest) = summary.shown(false);
            lines(rules.iter().map(|own| format!("${}$", rule(own))).chain(rest.as_deref().map(escape)))
        }
        Block::Matrices(matrices) => running(matrices.iter().map(|(letter, rows)| matrix(letter, rows))),
        Block::Words { rows, .. } => {
            running(rows.iter().map(|(names, value)| format!("${}$:~{}", word(names), escape(value))))
        }
        Block::Table { header, rows } => table(header, rows),
        Block::Automaton(automaton) => edges(automaton),
        Block::Derivation(derivation) => steps(derivation),
        Block::Run(rings) => run(rings),
        Block::Items { items, .. } => running(items.iter().map(|item| escape(item))),
        Block::Plot(_) | Block::Links { .. } => String::new(),
    }
}

/// A letter or digit with primes is set as mathematics, and any other name as text.
fn symbol(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    if stem.len() == 1 && stem.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        name.to_owned()
    } else {
        format!("\\text{{\\textit{{{}}}}}", escape(name))
    }
}

/// Symbols between which a line may break.
fn joined(symbols: impl Iterator<Item = String>) -> String {
    let symbols: Vec<String> = symbols.collect();
    let gap = if symbols.len() > 12 { "\\:\\allowbreak\n" } else { "\\:" };
    if symbols.is_empty() { "\\varepsilon".to_owned() } else { symbols.join(gap) }
}

fn word(names: &[String]) -> String {
    joined(names.iter().map(|name| symbol(name)))
}

fn rule(rule: &RuleView) -> String {
    format!("{} \\to{} {}", word(&rule.lhs), if rule.strict { "" } else { "_{=}" }, word(&rule.rhs))
}

/// An indented display with a paragraph for each line.
fn lines(lines: impl Iterator<Item = String>) -> String {
    let body: String = lines.map(|line| format!("\\hangindent=2em {line}\\par\n")).collect();
    if body.is_empty() {
        body
    } else {
        format!("\\begin{{quote}}\\raggedright\\parskip=0pt\\lineskiplimit=3pt\\lineskip=5pt\n{body}\\end{{quote}}")
    }
}

/// Items that fill the lines of a display.
fn running(items: impl Iterator<Item = String>) -> String {
    lines(items.collect::<Vec<_>>().chunks(ITEMS).map(|items| format!("\\hangindent=0pt {}", items.join(",\\quad\n"))))
}

fn matrix(letter: &str, rows: &[Vec<String>]) -> String {
    let row = |row: &Vec<String>| row.iter().map(|entry| escape(entry)).collect::<Vec<_>>().join(" & ");
    let (columns, body) = ("c".repeat(rows.len()), rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n"));
    format!(
        "\\mbox{{${} = \\left(\\begin{{array}}{{@{{}}{columns}@{{}}}}{body}\\end{{array}}\\right)$}}",
        symbol(letter)
    )
}

fn table(header: &[String], rows: &[Vec<String>]) -> String {
    let longest = |i: usize| rows.iter().map(|row| &row[i]).chain([&header[i]]).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..header.len()).filter_map(longest).collect();
    // A wide table gets smaller type, and a very wide one breaks the lines of its widest column.
    let total = widths.iter().map(|width| width + 3).sum::<usize>();
    let size = if total > CHARACTERS { "\\scriptsize" } else { "" };
    let broken = (0..widths.len()).max_by_key(|&i| widths[i]).filter(|_| total > CHARACTERS * 4 / 3);
    let column = |i| {
        if broken == Some(i) {
            "p{0.4\\linewidth}"
        } else if Block::is_numeric(rows, i) {
            "r"
        } else {
            "l"
        }
    };
    let columns: String = (0..header.len()).map(column).collect();
    let cell = |(i, text): (usize, &String)| {
        if broken == Some(i) {
            format!("{{\\raggedright {}\\strut\\par}}", escape(text).replace('/', "/\\allowbreak{}"))
        } else {
            escape(text)
        }
    };
    let line = |row: &[String]| row.iter().enumerate().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let page = |rows: &[Vec<String>]| {
        let body: String = rows.iter().map(|row| line(row)).collect();
        format!(
            "\\begin{{center}}{size}\\begin{{tabular}}{{{columns}}}\n{}\\hline\n{body}\\end{{tabular}}\\end{{center}}\n",
            line(header)
        )
    };
    rows.chunks(if broken.is_some() { 20 } else { 40 }).map(page).collect()
}

fn edges(automaton: &AutomatonView) -> String {
    let mut items: Vec<String> = (automaton.edges.iter())
        .map(|edge| {
            format!(
                "${} \\xrightarrow{{{{{}}}_{{{}}}}} {}$",
                edge.from,
                symbol(&edge.letter),
                escape(&edge.note),
                edge.to
            )
        })
        .collect();
    items.extend(automaton.accepting.iter().map(|state| format!("{state}~accepts")));
    format!("{}\n\\noindent (The index of a letter is its {}.)", running(items.into_iter()), automaton.note)
}

/// A word with its redex underlined.
fn marked(names: &[String], step: Option<&StepView>) -> String {
    let underlined = |(index, name): (usize, &String)| {
        if step.is_some_and(|step| step.covers(index, names.len())) {
            format!("\\underline{{{}}}", symbol(name))
        } else {
            symbol(name)
        }
    };
    let mut symbols: Vec<String> = names.iter().enumerate().map(underlined).collect();
    if let Some(step) = step.filter(|step| step.rule.lhs.is_empty()) {
        symbols.insert(step.at, "\\underline{\\varepsilon}".to_owned());
    }
    joined(symbols.into_iter())
}

fn steps(derivation: &DerivationView) -> String {
    let (open, close) = if derivation.is_cyclic { ("[", "]") } else { ("", "") };
    lines(derivation.words.iter().enumerate().map(|(index, (names, step))| {
        let reason = step.as_ref().map(|step| {
            step.lemma.map_or_else(|| format!("${}$", rule(&step.rule)), |number| format!("lemma~{number}"))
        });
        let arrow = if index == 0 { "\\phantom{{}\\to{}}" } else { "{}\\to{}" };
        format!(
            "${arrow}{open}{}{close}${}",
            marked(names, step.as_ref()),
            reason.map(|reason| format!("\\qquad by {reason}")).unwrap_or_default()
        )
    }))
}

fn run(rings: &[RingView]) -> String {
    let cell = |state: &str, part| match part {
        Part::Waits => symbol(state),
        Part::CanMove => format!("{{{}}}^*", symbol(state)),
        Part::Moves => format!("\\underline{{{}}}", symbol(state)),
    };
    let line =
        |ring: &RingView| format!("$[{}]$\\qquad {}", ring.shown(cell).join("\\;\\allowbreak\n"), escape(&ring.reason));
    let legend =
        (rings.len() > 1).then(|| "(The underlined process moves next, and those with a star can move.)".to_owned());
    lines(rings.iter().map(line).chain(legend))
}
