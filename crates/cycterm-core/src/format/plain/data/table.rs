//! A table with the columns `lhs` and `rhs`, as KnuthBendix.jl, Markdown and spreadsheets have it.

use super::shapes::SIDE_NAMES;
use crate::format::Fault;
use crate::format::arrows::Sides;
use crate::format::collector::require_room;
use crate::format::plain::punctuation::unquoted;
use crate::format::plain::style::Source;
use crate::format::span::Span;

/// The titles of a column that only numbers the rules.
const NUMBERS: [&str; 5] = ["", "rule", "#", "no", "no."];
const LONGEST_HEADER: usize = 2000;

fn is_border(line: &Span) -> bool {
    let is_drawn = |c: char| matches!(c, '─'..='╿') || "-|:+ ".contains(c);
    line.text.chars().all(is_drawn) && (line.text.contains("---") || line.text.contains("──"))
}

fn cells(line: Span<'_>, separator: char) -> impl Iterator<Item = Span<'_>> {
    line.text.split(separator).map(move |cell| line.part(cell).trim()).map(|cell| unquoted(cell).unwrap_or(cell))
}

/// The rules of `text`, if it is such a table.
pub(in crate::format::plain) fn read(text: Span<'_>) -> Result<Option<(Vec<Sides<'_>>, Source)>, Fault> {
    // A tab at the end of a line closes an empty cell.
    let lines = text.text.split('\n').map(|line| text.part(line.trim_matches(' ')));
    let mut lines = lines.filter(|line| !line.text.trim().is_empty() && !is_border(line));
    let Some(header) = lines.next().filter(|line| line.text.len() < LONGEST_HEADER) else { return Ok(None) };
    let Some(separator) = "│|\t;,".chars().find(|&c| header.text.contains(c)) else { return Ok(None) };
    let titles: Vec<String> = cells(header, separator).map(|title| title.text.to_lowercase()).collect();
    let column = |name: &str| titles.iter().position(|title| title == name);
    let Some((left, right)) = SIDE_NAMES.iter().find_map(|[lhs, rhs]| column(lhs).zip(column(rhs))) else {
        return Ok(None);
    };
    if titles.iter().filter(|title| !NUMBERS.contains(&title.as_str())).count() > 2 {
        return Err(Fault::new(header.at, "this table has other columns than the two sides and a number"));
    }
    let mut rules = Vec::new();
    for line in lines {
        require_room(rules.len(), line.at)?;
        let row: Vec<Span> = cells(line, separator).take(titles.len() + 1).collect();
        if line.text.contains(['⋮', '⋯', '…']) {
            return Err(Fault::new(line.at, "the program has left out a part of this table; print it all"));
        }
        if row.len() != titles.len() {
            return Err(Fault::new(line.at, "this row has another number of cells than the header of its table"));
        }
        let is_number = |cell: &Span| cell.text.chars().all(|c| c.is_ascii_digit() || "rR.()".contains(c));
        let mut others = row.iter().enumerate().filter(|&(index, _)| index != left && index != right);
        if let Some((_, cell)) = others.find(|(_, cell)| !is_number(cell)) {
            return Err(Fault::new(cell.at, "this cell is neither a side nor the number of a rule"));
        }
        if !row[left].text.is_empty() || !row[right].text.is_empty() {
            rules.push(Sides::strict(row[left], row[right]));
        }
    }
    Ok(Some((rules, if separator == '│' { Source::Values } else { Source::Typed })))
}
