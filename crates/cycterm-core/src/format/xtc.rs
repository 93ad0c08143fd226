//! XTC, the XML format of the TPDB. Sides nest deeply, so the reader keeps its own stack.

use quick_xml::events::{BytesRef, Event};
use quick_xml::{Reader, escape};

use super::collector::{Term, not_unary, other_question, unsupported};
use super::{Collector, Fault, MAX_SIDE, cite};
use crate::Word;

/// Room for the longest side, which has two elements a symbol.
const MAX_DEPTH: usize = 2 * MAX_SIDE + 100;

pub(super) fn recognises(text: &str) -> bool {
    let start = text.trim_start().chars().take(60).collect::<String>().to_ascii_lowercase();
    let tag = start.strip_prefix('<').and_then(|rest| rest.split(|c: char| c.is_whitespace() || c == '>').next());
    ["<?xml", "<!--", "<!doctype"].iter().any(|opening| start.starts_with(opening))
        || matches!(tag.and_then(|tag| tag.rsplit(':').next()), Some("problem" | "trs"))
}

/// The elements that matter. The content of an `Other` is skipped, unless it is a rule.
#[derive(Clone, Copy, PartialEq)]
enum Element {
    Document,
    Problem,
    Trs,
    Rules,
    Relrules,
    Rule,
    Lhs,
    Rhs,
    Funapp,
    Name,
    Arg,
    Var,
    Strategy,
    Other,
}

struct Frame {
    element: Element,
    at: usize,
    children: usize,
}

struct State<'a> {
    out: &'a mut Collector,
    stack: Vec<Frame>,
    text: String,
    word: Word,
    /// The names of the symbols in `word`, for messages.
    heads: Vec<String>,
    sides: Vec<Term>,
    has_rules: bool,
}

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let stack = vec![Frame { element: Element::Document, at: 0, children: 0 }];
    let mut state = State {
        out,
        stack,
        text: String::new(),
        word: Word::new(),
        heads: Vec::new(),
        sides: Vec::new(),
        has_rules: false,
    };
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader
            .read_event()
            .map_err(|error| Fault::new(reader.error_position() as usize, format!("bad XML: {error}")))?;
        match event {
            // XML forbids this, but the reader would let a stray quotation mark swallow whole rules.
            Event::Start(tag) if tag.contains(&b'<') => {
                return Err(Fault::new(at, "bad XML: this tag holds a `<`; a `>` or a quotation mark may be missing"));
            }
            Event::Start(tag) => {
                if tag.local_name().as_ref().eq_ignore_ascii_case(b"problem")
                    && let Ok(Some(question)) = tag.try_get_attribute("type")
                    && !question.value.trim_ascii().eq_ignore_ascii_case(b"termination")
                {
                    return Err(other_question(at, &String::from_utf8_lossy(&question.value)));
                }
                state.out.comment(at, &String::from_utf8_lossy(&tag));
                state.open(&String::from_utf8_lossy(tag.local_name().as_ref()), at)?;
            }
            Event::Decl(text) => state.out.comment(at, &String::from_utf8_lossy(&text)),
            Event::End(_) => state.close()?,
            Event::Text(text) => state.text(&String::from_utf8_lossy(&text), at)?,
            Event::CData(text) => state.text(&String::from_utf8_lossy(&text), at)?,
            Event::GeneralRef(reference) => state.text(&entity(&reference, at)?, at)?,
            Event::Comment(text) => state.out.comment(at, &String::from_utf8_lossy(&text)),
            Event::PI(text) => state.out.comment(at, &String::from_utf8_lossy(&text)),
            Event::DocType(text) => state.out.comment(at, &String::from_utf8_lossy(&text)),
            Event::Eof => break,
            _ => {}
        }
    }
    match state.stack.as_slice() {
        [_, .., innermost] => Err(Fault::new(innermost.at, "this element is never closed")),
        _ if !state.has_rules => Err(Fault::new(0, "there is no <rules> element")),
        _ => Ok(()),
    }
}

fn entity(reference: &BytesRef, at: usize) -> Result<String, Fault> {
    let written = format!("&{};", String::from_utf8_lossy(reference));
    let text = escape::unescape(&written).map_err(|_| Fault::new(at, format!("unknown entity {}", cite(&written))))?;
    Ok(text.into_owned())
}

impl State<'_> {
    fn top(&mut self) -> &mut Frame {
        self.stack.last_mut().expect("the document's frame is never popped")
    }

    fn open(&mut self, tag: &str, at: usize) -> Result<(), Fault> {
        use Element::*;
        let Frame { element: parent, at: parent_at, children } = *self.top();
        // To the XML reader a no-break space is part of the name.
        let tag = tag.split_whitespace().next().unwrap_or_default();
        if parent == Other {
            self.out.comment(parent_at, &self.text);
        }
        let element = match (parent, children, tag.to_ascii_lowercase().as_str()) {
            (_, _, "conditions" | "conditiontype") => return Err(unsupported(at, "conditions")),
            (_, _, "theory") => return Err(unsupported(at, "equational theories")),
            (_, _, "replacementmap" | "constructor-based" | "automaton") => {
                return Err(unsupported(at, "rewriting strategies"));
            }
            (_, _, "lambda" | "application" | "higherordersignature") => {
                return Err(unsupported(at, "higher-order terms"));
            }
            (Document, 0, "problem") => Problem,
            (Document, 0, "trs") | (Problem, _, "trs") => Trs,
            (Problem | Trs, _, "strategy") => Strategy,
            (Trs, _, "rules") => Rules,
            (Trs | Rules, _, "relrules") => Relrules,
            (Rules | Relrules, _, "rule") => Rule,
            (Rule, 0, "lhs") => Lhs,
            (Rule, 1, "rhs") => Rhs,
            (Lhs | Rhs | Arg, 0, "funapp") => Funapp,
            (Lhs | Rhs | Arg, 0, "var") => Var,
            (Funapp, 0, "name") => Name,
            (Funapp, 1, "arg") => Arg,
            (Funapp, 2.., "arg") => return Err(not_unary(parent_at, self.heads.last().map_or("", String::as_str))),
            (Problem | Trs | Other, _, name) if !matches!(name, "rule" | "rules" | "relrules" | "lhs" | "rhs") => Other,
            _ => return Err(Fault::new(at, format!("the element {} does not belong here", cite(tag)))),
        };
        if self.stack.len() > MAX_DEPTH {
            return Err(Fault::new(at, format!("elements may nest at most {MAX_DEPTH} deep")));
        }
        self.has_rules |= element == Rules;
        self.top().children += 1;
        self.stack.push(Frame { element, at, children: 0 });
        self.text.clear();
        Ok(())
    }

    fn text(&mut self, text: &str, at: usize) -> Result<(), Fault> {
        match self.top().element {
            Element::Name | Element::Var | Element::Strategy | Element::Other => self.text.push_str(text),
            _ if text.trim().is_empty() => {}
            _ => return Err(Fault::new(at, format!("the text {} does not belong here", cite(text.trim())))),
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), Fault> {
        use Element::*;
        let Frame { element, at, children } = *self.top();
        if element == Document {
            return Err(Fault::new(at, "an element is closed that was never opened"));
        }
        self.stack.pop();
        let text = self.text.trim();
        match element {
            Name => {
                self.out.push(&mut self.word, text, at)?;
                self.heads.push(text.to_owned());
            }
            Var => self.sides.push(Term { word: std::mem::take(&mut self.word), variable: text.to_owned(), at }),
            Funapp if children == 0 => return Err(Fault::new(at, "this <funapp> has no <name>")),
            Funapp => {
                let head = self.heads.pop().unwrap_or_default();
                if children == 1 {
                    return Err(not_unary(at, &head));
                }
            }
            Lhs | Rhs | Arg if children == 0 => return Err(Fault::new(at, "expected a term in this element")),
            Rule => {
                let (Some(rhs), Some(lhs)) = (self.sides.pop(), self.sides.pop()) else {
                    return Err(Fault::new(at, "a rule needs an <lhs> and an <rhs>"));
                };
                let strict = self.top().element == Rules;
                self.out.term_rule(lhs, rhs, strict)?;
            }
            Strategy if !text.eq_ignore_ascii_case("FULL") => return Err(unsupported(at, "rewriting strategies")),
            Other => self.out.comment(at, text),
            _ => {}
        }
        self.text.clear();
        Ok(())
    }
}
