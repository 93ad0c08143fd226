//! Proofs in ASCII. The symbols are renamed first, so that no name looks like another, or like a sign
//! of the proof once that is in ASCII too.

use cycterm_core::{Alphabet, Problem};
use cycterm_explain::document::{Block, Document};
use cycterm_explain::render;

/// What the reader is told if a symbol has been renamed.
pub const KEY: &str = "Note: In the name of a symbol, braces hold the name or the code of one character. Quotation \
                       marks round a name only set it apart from the signs of the proof.";

/// The signs of proofs, and what is written for them.
const SIGNS: [(char, &str); 12] = [
    ('ε', "eps"),
    ('φ', "phi"),
    ('∞', "inf"),
    ('‹', "<"),
    ('›', ">"),
    ('◁', "{start}"),
    ('▷', "{end}"),
    ('·', "."),
    ('…', "..."),
    ('−', "-"),
    ('→', "->"),
    ('ⁿ', "^n"),
];

/// The names of the characters from `α` to `ω`.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
                     sigma tau upsilon phi chi psi omega";

fn in_braces(c: char) -> String {
    let greek = |first| GREEK.split(' ').nth((c as usize).checked_sub(first as usize)?);
    match (greek('α'), greek('Α')) {
        (Some(name), _) => format!("{{{name}}}"),
        (_, Some(name)) => format!("{{{}{}}}", name[..1].to_uppercase(), &name[1..]),
        _ => format!("{{U+{:04X}}}", u32::from(c)),
    }
}

/// Text that may quote the user's input, with each character outside ASCII in braces.
pub fn spelled_out(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii() { c.to_string() } else { in_braces(c) }).collect()
}

/// Different names stay different, since braces and quotation marks never stand for themselves.
fn name(given: &str) -> String {
    let is_kept = |c: char| c.is_ascii_graphic() && !"{}\"".contains(c);
    let name: String = given.chars().map(|c| if is_kept(c) { c.to_string() } else { in_braces(c) }).collect();
    let is_like_a_sign = name.contains(['<', '>', '.']) || ["eps", "phi", "inf"].contains(&name.as_str());
    if is_like_a_sign { format!("\"{name}\"") } else { name }
}

/// The same problem, with names that are fit for [`text`].
pub fn renamed(problem: &Problem) -> Problem {
    let mut alphabet = Alphabet::default();
    for given in problem.alphabet.names() {
        alphabet.fresh(&name(given));
    }
    Problem { alphabet: alphabet.into(), ..problem.clone() }
}

fn with_ascii_signs(text: &str) -> String {
    let sign = |c| SIGNS.iter().find(|(sign, _)| *sign == c).map_or_else(|| in_braces(c), |(_, own)| (*own).to_owned());
    text.chars().map(|c| if c.is_ascii() { c.to_string() } else { sign(c) }).collect()
}

/// A document about a [`renamed`] problem, as plain text.
pub fn text(mut document: Document) -> String {
    // What is aligned or wrapped needs its final width before it is laid out.
    let convert = |text: &mut String| *text = with_ascii_signs(text);
    for block in &mut document.blocks {
        match block {
            Block::Heading(text) | Block::Paragraph(text) => convert(text),
            Block::Matrices(matrices) => matrices
                .iter_mut()
                .flat_map(|(letter, rows)| rows.iter_mut().flatten().chain([letter]))
                .for_each(convert),
            Block::Words { rows, .. } => {
                rows.iter_mut().flat_map(|(word, value)| word.iter_mut().chain([value])).for_each(convert)
            }
            _ => {}
        }
    }
    with_ascii_signs(&render::text(&document))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_becomes_another_or_a_sign() {
        let given = ["a_0'", "α", "Ω", "{alpha}", "ε", "eps", "\"eps\"", "a.b", "a·b", "<", "◁", "é", "a b"];
        let expected = r#"a_0' {alpha} {Omega} {U+007B}alpha{U+007D} {epsilon} "eps" {U+0022}eps{U+0022} "a.b" a{U+00B7}b "<" {U+25C1} {U+00E9} a{U+0020}b"#;
        assert_eq!(given.map(name).join(" "), expected);
    }

    #[test]
    fn matrices_stay_aligned() {
        let mut document = Document::default();
        let rows = [["0", "−∞"], ["1", "2"]].map(|row| row.map(str::to_owned).to_vec()).to_vec();
        document.push(Block::Matrices(vec![("◁·a".to_owned(), rows)]));
        assert_eq!(text(document), "    {start}.a = [    0 -inf ]\n                [    1    2 ]\n");
    }
}
