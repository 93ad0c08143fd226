//! Comments. Each sign that starts one is also used as a symbol, so the rules around it decide.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::ops::Range;

use super::draft::{Draft, Pass};
use super::latex;
use crate::format::names::is_word;
use crate::format::span::Span;
use crate::format::{Fault, MAX_RULES, ReadOptions, arrows};

const SIGNS: [&str; 4] = ["#", "//", "%", "--"];
/// So many lines or names show how a text uses a sign.
const SAMPLE: usize = 2 * MAX_RULES;
const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

pub(super) fn remove(draft: &mut Draft, options: &ReadOptions) {
    if let Some(sign) = &options.comment {
        let comment = |line| Some((from_sign(line, sign).filter(|_| !sign.is_empty())?.range(), ""));
        let pass = Pass::replacing(&draft.text, Span::whole(&draft.text).lines().filter_map(comment));
        return draft.apply(pass, []);
    }
    for (open, close) in BLOCKS {
        if draft.has(open) && !options.is_literal() {
            let mut doubt = None;
            let pass = without_blocks(&draft.text, open, close, &mut doubt);
            draft.apply(pass, doubt);
        }
    }
    let text = Span::whole(&draft.text);
    if !SIGNS.iter().chain(&[";"]).any(|sign| draft.has(sign)) {
        return;
    }
    let is_latex = draft.has("\\")
        && draft.has("%")
        && text.lines().any(|line| leading_sign(line).is_none() && latex::find_arrow(line.text).is_some());
    let uses = SIGNS.map(|sign| Use::of(sign, draft, is_latex));
    let mut doubts = [None, None];
    // A line that is all comment goes with its end, so that many in a row leave one gap.
    let edit = |line: Span| {
        let Range { start, end } = comment(line, &uses, &mut doubts)?.range();
        Some((start..end + usize::from(start == line.at && text.text[end..].starts_with('\n')), ""))
    };
    let pass = Pass::replacing(text.text, text.lines().filter_map(edit));
    draft.apply(pass, doubts.into_iter().flatten());
}

pub(super) fn find_arrow(text: &str) -> Option<Range<usize>> {
    arrows::find(text).or_else(|| latex::find_arrow(text))
}

/// The rest of a line from the first `sign` that starts it or follows a space, and is no arrow.
fn from_sign<'a>(line: Span<'a>, sign: &str) -> Option<Span<'a>> {
    let starts_comment = |&at: &usize| {
        (at == 0 || line.text[..at].ends_with(char::is_whitespace))
            && !(sign == "--" && line.text[at..].trim_start_matches('-').starts_with(['>', '→']))
    };
    line.text.match_indices(sign).map(|(at, _)| at).find(starts_comment).map(|at| line.after(at))
}

fn leading_sign(line: Span) -> Option<&'static str> {
    let leads = |sign: &&str| {
        line.text.starts_with(sign) && (*sign != "--" || from_sign(line, sign).is_some_and(|it| it.at == line.at))
    };
    SIGNS.into_iter().find(leads)
}

fn hidden_rule(at: usize, sign: &str) -> Fault {
    let advice = format!("use `--comment none` if `{sign}` is a symbol, or `--comment='{sign}'` to confirm");
    Fault::new(at, format!("this comment holds what looks like a rule; it is not part of the problem; {advice}"))
}

fn without_blocks(text: &str, open: &str, close: &str, doubt: &mut Option<Fault>) -> Pass {
    let (mut pass, mut done) = (Pass::default(), 0);
    'lines: for line in Span::whole(text).lines().filter(|&line| leading_sign(line).is_none()) {
        for at in line.text.match_indices(open).map(|(at, _)| line.at + at) {
            if at < done || text[..at].ends_with(|c: char| !c.is_whitespace() && !",;".contains(c)) {
                continue;
            }
            let Some((inside, _)) = text[at + open.len()..].split_once(close) else { break 'lines };
            if find_arrow(inside).is_some() && !inside.starts_with(|c: char| c.is_whitespace() || c == '*') {
                let cause = "this comment holds what looks like a rule; use `--comment none` if it is one";
                doubt.get_or_insert_with(|| Fault::new(at, cause));
            }
            pass.put(done, &text[done..at]);
            pass.put(at, if inside.contains('\n') { "\n" } else { "" });
            done = at + open.len() + inside.len() + close.len();
        }
    }
    pass.put(done, &text[done..]);
    pass
}

/// How a text uses a sign that may start comments.
#[derive(Default)]
struct Use {
    sign: &'static str,
    is_certain: bool,
    on_left: bool,
    on_right: bool,
    /// Whether a right side has the first character of the sign.
    starts_on_right: bool,
    /// The first place after a rule where the sign is followed by something other than symbols.
    remark: Option<usize>,
}

impl Use {
    fn of(sign: &'static str, draft: &Draft, is_latex: bool) -> Use {
        let text = Span::whole(&draft.text);
        let mut found = Use { sign, is_certain: is_latex && sign == "%", ..Use::default() };
        if found.is_certain || !draft.has(sign) {
            return found;
        }
        let rules = || text.lines().filter(|line| !line.text.starts_with('#'));
        let symbols = LazyCell::new(|| {
            let code = rules().map(|line| from_sign(line, sign).map_or(line, |rest| line.before(rest.at - line.at)));
            let names: HashSet<&str> = code.flat_map(Span::chunks).take(SAMPLE).map(|chunk| chunk.text).collect();
            let letters: HashSet<char> = names.iter().flat_map(|name| name.chars()).take(SAMPLE).collect();
            (names, letters)
        });
        let is_symbols = |chunk: Span| {
            let (names, letters) = &*symbols;
            let is_spelled = || !is_word(chunk.text) && chunk.text.chars().take(SAMPLE).all(|c| letters.contains(&c));
            chunk.text.chars().nth(1).is_none() || names.contains(chunk.text) || is_spelled()
        };
        let mut budget = SAMPLE;
        for line in rules()
            .filter(|line| line.text.len() > 2 && line.text.as_bytes().contains(&sign.as_bytes()[0]))
            .take(SAMPLE)
        {
            let leader = leading_sign(line);
            if leader.is_some_and(|leader| leader != sign) {
                continue;
            }
            let Some(first) = find_arrow(line.text) else { continue };
            if found.remark.is_none()
                && let Some(rest) = from_sign(line.after(first.end), sign)
                && !rest.after(sign.len()).chunks().take(budget).inspect(|_| budget -= 1).all(is_symbols)
            {
                found.remark.get_or_insert(rest.at);
            }
            for rule in line.text.split([',', ';']).take(SAMPLE) {
                let Some(arrow) = find_arrow(rule) else { continue };
                let (left, right) = (rule[..arrow.start].trim_end_matches('-'), &rule[arrow.end..]);
                found.on_left |= leader.is_none() && left.contains(sign);
                found.on_right |= right.contains(sign);
                found.starts_on_right |= right.contains(&sign[..1]);
            }
        }
        found
    }

    fn is_symbol(&self) -> bool {
        self.on_left || (self.on_right && self.remark.is_none())
    }
}

/// The comment of a line. Notes the first doubtful comment, and the first doubtful symbol.
fn comment<'a>(line: Span<'a>, uses: &[Use], [as_comment, as_symbol]: &mut [Option<Fault>; 2]) -> Option<Span<'a>> {
    if !line.text.bytes().any(|byte| b"#/%-;".contains(&byte)) {
        return None;
    }
    let has_arrow = line.text.len() > 2 && find_arrow(line.text).is_some();
    let mut doubt_symbol = |at: usize, sign: &str| {
        let advice = format!("use `--comment='{sign}'` if it does, or `--comment none` to confirm");
        as_symbol
            .get_or_insert_with(|| Fault::new(at, format!("this `{sign}` is not read as a comment sign; {advice}")));
    };
    if line.text.starts_with(';') {
        if !has_arrow || line.text.starts_with(";;") {
            return Some(line);
        }
        doubt_symbol(line.at, ";");
    }
    if let Some(used) = uses.iter().find(|used| Some(used.sign) == leading_sign(line)) {
        if !has_arrow || used.is_certain {
            return Some(line);
        }
        let rest = line.text.trim_start_matches(&used.sign[..1]);
        let is_glued = !rest.starts_with(char::is_whitespace);
        if used.sign == "#" || !(used.is_symbol() || (is_glued && used.starts_on_right)) {
            if used.is_symbol() || (is_glued && used.sign != "//") || (used.sign == "#" && rest.contains('#')) {
                as_comment.get_or_insert_with(|| hidden_rule(line.at, used.sign));
            }
            return Some(line);
        }
    }
    for used in uses.iter().filter(|used| used.on_left) {
        used.remark.into_iter().for_each(|at| doubt_symbol(at, used.sign));
    }
    let trailing = |used: &Use| match used.is_certain {
        true => {
            line.text.match_indices('%').find(|&(at, _)| !line.text[..at].ends_with('\\')).map(|(at, _)| line.after(at))
        }
        false => from_sign(line, used.sign).filter(|rest| used.remark.is_some() && !used.on_left && rest.at > line.at),
    };
    uses.iter().filter_map(trailing).min_by_key(|rest| rest.at)
}
