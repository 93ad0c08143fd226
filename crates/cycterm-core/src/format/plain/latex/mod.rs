//! Turns LaTeX into the text that it would print. A wide gap (`&`, `\quad`, the edge of a
//! formula) becomes a tab, and an unknown command is refused.

mod commands;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Pass};
use crate::format::scanner::{Scanner, has_arrow};
use crate::format::{Fault, MAX_NOTATION, cite};
use commands::{Command, lookup};

const MAX_DEPTH: usize = 100;

/// The known commands of several letters, with their places.
fn known_commands(text: &str) -> impl Iterator<Item = (Range<usize>, Command)> {
    text.match_indices('\\').filter_map(|(at, _)| {
        let name = commands::name(&text[at + 1..]);
        Some((at..at + 1 + name.len(), (name.len() > 1).then(|| lookup(name))??))
    })
}

pub(super) fn find_arrow(text: &str) -> Option<Range<usize>> {
    let is_arrow = |command: &Command| matches!(command, Command::Arrow(_) | Command::LabelledArrow);
    known_commands(text).find(|(_, command)| is_arrow(command)).map(|(place, _)| place)
}

/// Whether a text is LaTeX. In `\alpha b -> b \alpha`, a command is just the name of a symbol.
pub(super) fn recognises(text: &str) -> bool {
    let is_name = |(place, command): (Range<usize>, Command)| {
        matches!(command, Command::Symbol(sign) if sign.starts_with(char::is_alphabetic))
            && !text[..place.start].ends_with(|c: char| !c.is_whitespace())
            && !text[place.end..].starts_with(|c: char| c.is_alphanumeric() || "\\^".contains(c))
    };
    let is_spaced = |rule: &str| rule.split_whitespace().filter(|chunk| !has_arrow(chunk)).nth(2).is_some();
    let is_formula = text.trim_start().starts_with('$') && (text.contains("^{") || text.contains("_{"));
    let is_display = ["\\[", "\\(", "\\{"].iter().any(|opening| text.trim_start().starts_with(opening));
    (is_formula && text.trim_end().trim_end_matches('.').ends_with('$'))
        || is_display
        || (known_commands(text).next().is_some()
            && !(known_commands(text).all(is_name) && text.split(['\n', ',', ';']).any(is_spaced)))
}

pub(super) fn translate(draft: &mut Draft) -> Result<(), Fault> {
    let mut commands = draft.text.bytes().enumerate().filter(|(_, byte)| b"\\^_{".contains(byte));
    if let Some((at, _)) = commands.nth(MAX_NOTATION) {
        return Err(Fault::new(at, format!("LaTeX may have at most {MAX_NOTATION} commands, scripts and groups")));
    }
    let input = Scanner::new(&draft.text);
    let mut reader =
        Reader { input, out: Pass::default(), fonts: FxHashMap::default(), open_formula: None, doubt: None };
    while reader.input.peek().is_some() {
        reader.token(Style::default())?;
    }
    if let Some(at) = reader.open_formula {
        return Err(Fault::new(at, "this `$` is never closed; in LaTeX the symbol is written `\\$`"));
    }
    let Reader { out, doubt, .. } = reader;
    draft.apply(out, doubt);
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Style<'a> {
    font: &'a str,
    accent: Option<char>,
    is_script: bool,
    depth: usize,
}

struct Reader<'a> {
    input: Scanner<'a>,
    out: Pass,
    /// The font in which each letter first stands.
    fonts: FxHashMap<char, &'a str>,
    open_formula: Option<usize>,
    doubt: Option<Fault>,
}

impl<'a> Reader<'a> {
    /// Translates one character, command or group.
    fn token(&mut self, style: Style<'a>) -> Result<(), Fault> {
        let at = self.input.at;
        if style.depth > MAX_DEPTH {
            return Err(Fault::new(at, format!("LaTeX may nest at most {MAX_DEPTH} deep")));
        }
        let style = Style { depth: style.depth + 1, ..style };
        match self.input.next() {
            None => return Err(Fault::new(at, "the input ends where LaTeX needs an argument or a `}`")),
            Some('}') => return Err(Fault::new(at, "this `}` closes nothing")),
            Some('{') => self.group(at, style)?,
            Some('\\') => self.command(at, style)?,
            Some(sign @ ('^' | '_')) => self.script(sign, at, style)?,
            Some('$') => {
                self.open_formula = self.open_formula.xor(Some(at));
                self.out.put(at, "\t");
            }
            Some('&') => self.out.put(at, "\t"),
            Some(',') if style.is_script => self.out.put(at, "_"),
            Some('~' | ' ' | '\t') if style.is_script => {}
            Some('~' | ' ' | '\t') => self.out.put(at, " "),
            Some(_) => self.letter(self.input.since(at), at, style),
        }
        Ok(())
    }

    fn argument(&mut self, style: Style<'a>) -> Result<(), Fault> {
        self.input.skip_space();
        self.token(style)
    }

    fn group(&mut self, open: usize, style: Style<'a>) -> Result<(), Fault> {
        let start = self.out.text().len();
        while !self.input.eat('}') {
            self.token(style)?;
        }
        let is_word = |text: &str| text.chars().nth(1).is_some() && text.chars().all(|c| c.is_ascii_alphabetic());
        if !style.is_script && self.input.peek() == Some('^') && self.out.text().get(start..).is_some_and(is_word) {
            let cause = "braces do not print, so the power is read as that of the last symbol; \
                         use parentheses for the power of a word";
            self.doubt.get_or_insert(Fault::new(open, cause));
        }
        Ok(())
    }

    fn letter(&mut self, text: &str, at: usize, style: Style<'a>) {
        self.out.put(at, text);
        if let Some(accent) = style.accent.filter(|_| !text.trim().is_empty() && !style.is_script) {
            self.out.put(at, accent.encode_utf8(&mut [0; 4]));
        }
        if let Some(letter) = text.chars().next().filter(|c| c.is_alphabetic() && !style.is_script)
            && *self.fonts.entry(letter).or_insert(style.font) != style.font
        {
            let advice = "if two are meant, give one another name";
            self.doubt.get_or_insert_with(|| {
                Fault::new(at, format!("`{letter}` stands in two fonts, and is read as one symbol; {advice}"))
            });
        }
    }

    /// Writes a power or a subscript with braces, unless it is a bare number or a prime.
    fn script(&mut self, sign: char, at: usize, style: Style<'a>) -> Result<(), Fault> {
        self.out.trim_spaces();
        self.input.skip_space();
        let rest = self.input.rest();
        if sign == '^' && rest.trim_start_matches('{').starts_with("\\prime") {
            return self.token(style);
        }
        self.out.put(at, sign.encode_utf8(&mut [0; 4]));
        if !rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            self.out.put(at, "{");
            self.token(Style { is_script: true, ..style })?;
            self.out.put(self.input.at - 1, "}");
        }
        Ok(())
    }

    /// Takes an argument between `open` and `close`, if one stands here.
    fn raw(&mut self, open: char, close: char) -> Option<&'a str> {
        let mut ahead = self.input.clone();
        let (start, mut depth) = (ahead.at + 1, usize::from(ahead.eat(open)));
        while depth > 0 {
            let c = ahead.next().filter(|&c| c != '\n' && ahead.at - start < 200)?;
            depth = depth + usize::from(c == open) - usize::from(c == close);
        }
        let content = (ahead.at > start).then(|| ahead.since(start))?;
        self.input = ahead;
        content.strip_suffix(close)
    }

    fn command(&mut self, at: usize, style: Style<'a>) -> Result<(), Fault> {
        let name = commands::name(self.input.rest());
        self.input.at += name.len();
        let refusal = |what: &str| Fault::new(at, format!("the LaTeX command {} {what}", cite(&format!("\\{name}"))));
        let script = Style { is_script: true, ..style };
        match lookup(name).ok_or_else(|| refusal("is not known; write out what it stands for"))? {
            Command::Arrow(arrow) => {
                self.out.put(at, arrow);
                if self.input.rest().trim_start_matches(' ').starts_with('=') {
                    self.input.skip_space();
                }
            }
            Command::LabelledArrow => {
                self.input.skip_space();
                if self.input.rest().starts_with("{}") {
                    self.out.put(at, "→");
                } else {
                    self.out.put(at, "→_{");
                    self.token(script)?;
                    self.out.put(self.input.at - 1, "}");
                }
            }
            Command::Stack => {
                if self.raw('{', '}').map(str::trim) != Some("=") {
                    return Err(refusal("is read only with `=`, for a weak arrow"));
                }
                self.argument(script)?;
                self.out.put(at, "=");
            }
            Command::Symbol(sign) => self.letter(sign, at, style),
            Command::Layout(" ") if style.is_script => {}
            Command::Layout(text) => self.out.put(at, text),
            Command::Font => self.argument(Style { font: name, ..style })?,
            Command::Prose => {
                let before = self.input.clone();
                match self.raw('{', '}') {
                    Some(text) if text.trim() == "and" => self.out.put(at, " and "),
                    Some(text) if text.trim().contains(' ') || text.ends_with(' ') && text.trim().len() > 1 => {
                        return Err(refusal("holds prose; conditions and schemes of rules are not supported"));
                    }
                    _ => {
                        self.input = before;
                        self.argument(style)?;
                    }
                }
            }
            Command::Accent(_) if style.accent.is_some() => return Err(refusal("puts one accent on another")),
            Command::Accent(mark) => self.argument(Style { accent: Some(mark), ..style })?,
            Command::Aside | Command::End => {
                self.input.eat('*');
                self.raw('{', '}').ok_or_else(|| refusal("needs an argument in braces"))?;
                self.out.put(at, if name == "end" { "\n" } else { " " });
            }
            Command::Break => {
                self.raw('[', ']');
                self.out.put(at, "\n");
            }
            Command::Begin => {
                let environment = self.raw('{', '}').ok_or_else(|| refusal("needs an argument in braces"))?;
                self.raw('[', ']');
                if ["array", "tabular", "alignat", "alignedat"].contains(&environment.trim_end_matches('*')) {
                    self.raw('{', '}');
                }
                self.out.put(at, "\n");
            }
            // A brace that stands at one side of an array only is closed at its other side.
            Command::Left if self.input.eat('.') => self.out.put(at, "{"),
            Command::Right if self.input.eat('.') => self.out.put(at, "}"),
            Command::Left | Command::Right => {}
        }
        Ok(())
    }
}
