//! Text that is rewritten in passes, and still knows where each part stood in the input.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use crate::format::Fault;

/// Pairs of an offset after a pass and the offset before it, wherever their distance changes.
type Shifts = Vec<(u32, u32)>;

/// The result of one pass, written from left to right.
#[derive(Default)]
pub(super) struct Pass {
    text: String,
    shifts: Shifts,
}

fn earlier(shifts: &Shifts, at: usize) -> usize {
    let passed = &shifts[..shifts.partition_point(|&(new, _)| new as usize <= at)];
    passed.last().map_or(at, |&(new, old)| old as usize + (at - new as usize))
}

impl Pass {
    /// Appends `text` in place of what stood at offset `at`.
    pub fn put(&mut self, at: usize, text: &str) {
        let new = self.text.len();
        let expected = self.shifts.last().map_or(new, |&(last, old)| old as usize + (new - last as usize));
        if !text.is_empty() && expected != at {
            self.shifts.push((new as u32, at as u32));
        }
        self.text.push_str(text);
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn trim_spaces(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.shifts.truncate(self.shifts.partition_point(|&(new, _)| (new as usize) < self.text.len()));
    }

    /// `text` with each range replaced. A range that overlaps an earlier one is left out.
    pub fn replacing<'a>(text: &str, edits: impl IntoIterator<Item = (Range<usize>, &'a str)>) -> Pass {
        let (mut pass, mut done) = (Pass::default(), 0);
        for (range, replacement) in edits {
            if range.start >= done {
                pass.put(done, &text[done..range.start]);
                pass.put(range.start, replacement);
                done = range.end;
            }
        }
        pass.put(done, &text[done..]);
        pass
    }
}

fn bytes(text: &str) -> [bool; 256] {
    let mut bytes = [false; 256];
    text.bytes().for_each(|byte| bytes[usize::from(byte)] = true);
    bytes
}

/// The text after some passes.
pub(super) struct Draft<'a> {
    pub text: Cow<'a, str>,
    /// Which bytes the text has.
    bytes: [bool; 256],
    passes: Vec<Rc<Shifts>>,
    /// Warnings, at their offsets in the input.
    pub warnings: Vec<Fault>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str) -> Self {
        Draft { text: text.into(), bytes: bytes(text), passes: Vec::new(), warnings: Vec::new() }
    }

    /// What a pass would make of a draft that has no warnings yet.
    pub fn after(&self, pass: Pass) -> Self {
        let mut next = Draft { passes: self.passes.clone(), ..Draft::new("") };
        next.apply(pass, []);
        next
    }

    /// Takes the result of a pass, and its warnings about the text as it was.
    pub fn apply(&mut self, pass: Pass, warnings: impl IntoIterator<Item = Fault>) {
        for warning in warnings {
            self.warnings.push(Fault { at: self.origin(warning.at), ..warning });
        }
        self.bytes = bytes(&pass.text);
        self.text = pass.text.into();
        self.passes.push(pass.shifts.into());
    }

    /// Whether the text contains `part`. Most parts are ruled out without a search.
    pub fn has(&self, part: &str) -> bool {
        part.bytes().all(|byte| self.bytes[usize::from(byte)]) && self.text.contains(part)
    }

    /// The offset in the input of what now stands at `at`.
    pub fn origin(&self, at: usize) -> usize {
        self.passes.iter().rev().fold(at, |at, shifts| earlier(shifts, at))
    }
}
