//! HTML: one self-contained file, or the fragment that the web page shows.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::escape::markup as escape;
use super::svg;
use crate::document::{AutomatonView, Block, DerivationView, Document, Link, Part, RingView, RuleView, StepView};

/// The style sheet that a [`fragment`] needs.
pub const STYLE: &str = include_str!("../../assets/proof.css");
/// The script that steps through the derivations of a [`fragment`].
pub const SCRIPT: &str = include_str!("../../assets/stepper.js");

/// A list with more items than this starts out folded.
const FOLD_AT: usize = crate::listing::LONG;
/// A derivation with more words than this is listed but not drawn.
const DRAWN_WORDS: usize = 200;

/// A whole page.
pub fn html(document: &Document) -> String {
    let title = escape(&document.title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{STYLE}</style>\n<script>\n{SCRIPT}</script>\n</head>\n<body>\n<main class=\"proof\">\n<h1>{title}</h1>\n{}</main>\n</body>\n</html>\n",
        fragment(document)
    )
}

/// The blocks alone, to be put into a page.
pub fn fragment(document: &Document) -> String {
    document.blocks.iter().map(|block| render(block) + "\n").collect()
}

fn render(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("<h2>{}</h2>", escape(text)),
        Block::Paragraph(text) | Block::Line(text) => format!("<p>{}</p>", escape(text)),
        Block::Rules(rules) => folded(rules.len(), "rules", list("rules", rules.iter().map(rule))),
        Block::Summary(summary) => {
            let (rules, rest) = summary.shown(true);
            let rest = rest.map(|text| format!("<p>{}</p>", escape(&text))).unwrap_or_default();
            folded(rules.len(), "rules", list("rules", rules.iter().map(rule))) + &rest
        }
        Block::Matrices(matrices) => folded(
            matrices.len(),
            "matrices",
            list("matrices", matrices.iter().map(|(letter, rows)| matrix(letter, rows))),
        ),
        Block::Words { rows, noun } => {
            let item = |(names, value): &(Vec<String>, String)| {
                format!("{} <span class=\"value\">{}</span>", word(names, None), escape(value))
            };
            folded(rows.len(), noun, list("pairs", rows.iter().map(item)))
        }
        Block::Table { header, rows } => table(header, rows),
        Block::Links { header, rows } => links(header, rows),
        Block::Automaton(automaton) => edges(automaton),
        Block::Derivation(derivation) => steps(derivation),
        Block::Run(rings) => run(rings),
        Block::Items { noun, items } => folded(items.len(), noun, list("pairs", items.iter().map(|item| escape(item)))),
        Block::Plot(series) => format!("<figure class=\"scroll\">{}</figure>", svg::cactus(series)),
    }
}

fn list(class: &str, items: impl Iterator<Item = String>) -> String {
    format!("<ul class=\"{class}\">{}</ul>", items.map(|item| format!("<li>{item}</li>")).collect::<String>())
}

fn folded(count: usize, noun: &str, content: String) -> String {
    if count > FOLD_AT { format!("<details><summary>{count} {noun}</summary>{content}</details>") } else { content }
}

/// A word, with the redex of `step` marked.
fn word(names: &[String], step: Option<&StepView>) -> String {
    let mut symbols: Vec<String> = names.iter().map(|name| escape(name)).collect();
    if let Some(step) = step {
        let covers = |index: usize| index < names.len() && step.covers(index, names.len());
        for index in (0..names.len()).filter(|&index| covers(index)) {
            let open = if index == 0 || !covers(index - 1) { "<mark>" } else { "" };
            symbols[index] = format!("{open}{}{}", symbols[index], if covers(index + 1) { "" } else { "</mark>" });
        }
        if step.rule.lhs.is_empty() {
            symbols.insert(step.at, "<mark>ε</mark>".to_owned());
        }
    }
    format!("<span class=\"word\">{}</span>", if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") })
}

fn rule(rule: &RuleView) -> String {
    format!("{} →{} {}", word(&rule.lhs, None), if rule.strict { "" } else { "<sub>=</sub>" }, word(&rule.rhs, None))
}

fn matrix(letter: &str, rows: &[Vec<String>]) -> String {
    let row = |row: &Vec<String>| {
        format!("<tr>{}</tr>", row.iter().map(|entry| format!("<td>{}</td>", escape(entry))).collect::<String>())
    };
    format!(
        "<span class=\"word\">{}</span> = <table class=\"matrix\">{}</table>",
        escape(letter),
        rows.iter().map(row).collect::<String>()
    )
}

fn table(header: &[String], rows: &[Vec<String>]) -> String {
    let classes: Vec<_> =
        (0..header.len()).map(|i| if Block::is_numeric(rows, i) { " class=\"number\"" } else { "" }).collect();
    let line = |tag: &str, row: &[String]| {
        let cells = row.iter().zip(&classes).map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", escape(cell)));
        format!("<tr>{}</tr>", cells.collect::<String>())
    };
    let body: String = rows.iter().map(|row| line("td", row)).collect();
    format!(
        "<div class=\"scroll\"><table class=\"data\"><thead>{}</thead><tbody>{body}</tbody></table></div>",
        line("th", header)
    )
}

/// This table is long, so the whole page scrolls sideways for it.
fn links(header: &[String], rows: &[Vec<Link>]) -> String {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let cell = |(text, target): &Link| match target {
        Some(path) => format!("<td><a href=\"{}\">{}</a></td>", utf8_percent_encode(path, UNSAFE), escape(text)),
        None => format!("<td>{}</td>", escape(text)),
    };
    let header: String = header.iter().map(|name| format!("<th>{}</th>", escape(name))).collect();
    let line = |row: &Vec<Link>| format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>());
    let body: String = rows.iter().map(line).collect();
    format!("<table class=\"data links\"><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>")
}

/// A large automaton is one block of text, which a browser lays out far faster than a list.
fn edges(automaton: &AutomatonView) -> String {
    let listed = escape_lines(&super::text::edges(automaton));
    let listed = format!(
        "<details><summary>{} edges</summary><pre class=\"scroll\">{listed}</pre></details>",
        automaton.edges.len()
    );
    match svg::automaton(automaton) {
        Some(picture) => format!(
            "<figure>{picture}<figcaption>The index of a letter is its {}.</figcaption></figure>{listed}",
            automaton.note
        ),
        None => listed,
    }
}

fn escape_lines(lines: &[String]) -> String {
    lines.iter().map(|line| escape(line.trim_end()) + "\n").collect()
}

fn steps(derivation: &DerivationView) -> String {
    let (open, close) = if derivation.is_cyclic { ("[", "]") } else { ("", "") };
    let line = |(names, step): &(Vec<String>, Option<StepView>)| {
        let reason =
            step.as_ref().map(|step| step.lemma.map_or_else(|| rule(&step.rule), |number| format!("lemma {number}")));
        let reason = reason.map(|reason| format!(" <span class=\"reason\">by {reason}</span>")).unwrap_or_default();
        format!("<li>{open}{}{close}{reason}</li>", word(names, step.as_ref()))
    };
    let count = derivation.words.len();
    let listed = folded(count, "words", format!("<ol>{}</ol>", derivation.words.iter().map(line).collect::<String>()));
    let rings: Option<Vec<String>> = derivation
        .words
        .iter()
        .map(|(names, step)| svg::ring(names, step.as_ref(), derivation.is_cyclic).filter(|_| count <= DRAWN_WORDS))
        .collect();
    stepper(rings, &listed)
}

fn run(rings: &[RingView]) -> String {
    let cell = |state: &str, part| match part {
        Part::Waits => escape(state),
        Part::CanMove => format!("<u>{}</u>", escape(state)),
        Part::Moves => format!("<mark>{}</mark>", escape(state)),
    };
    let line = |ring: &RingView| {
        format!("<li>[{}] <span class=\"reason\">{}</span></li>", ring.shown(cell).join(" "), escape(&ring.reason))
    };
    let listed = folded(rings.len(), "rings", format!("<ol>{}</ol>", rings.iter().map(line).collect::<String>()));
    let picture = |ring: &RingView| {
        let picture = svg::processes(ring).filter(|_| rings.len() <= DRAWN_WORDS)?;
        Some(format!("<figure>{picture}<figcaption>{}</figcaption></figure>", escape(&ring.reason)))
    };
    let legend =
        "<p class=\"reason\">The filled process moves next, and those with a bold outline or underlined can move.</p>";
    stepper(rings.iter().map(picture).collect(), &listed) + if rings.len() > 1 { legend } else { "" }
}

/// A list of rings, beside their pictures if they have any, of which one is shown at a time.
fn stepper(rings: Option<Vec<String>>, listed: &str) -> String {
    let Some(rings) = rings else { return format!("<div class=\"derivation\">{listed}</div>") };
    let count = rings.len();
    let frames: String = rings
        .iter()
        .enumerate()
        .map(|(index, ring)| format!("<div class=\"frame\"{}>{ring}</div>", if index > 0 { " hidden" } else { "" }))
        .collect();
    format!(
        "<div class=\"derivation\"><div class=\"stepper\">{frames}<div class=\"controls\">\
         <button type=\"button\" data-move=\"-1\">Back</button><output>1 of {count}</output>\
         <button type=\"button\" data-move=\"1\">Next</button></div></div>{listed}</div>"
    )
}
