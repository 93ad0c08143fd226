//! The arrow of a typed rule, in all its shapes, with its marks for weak and one-ended rules.

use std::ops::Range;

use super::collector::{Collector, Kind};
use super::scanner::{has_arrow, starts_with_arrow};
use super::span::Span;
use super::{Fault, cite};

const DASHES: [char; 8] = ['-', '−', '–', '—', '‐', '‑', '─', '－'];
/// Arrows of one character, by family. The private ones are those of Wolfram and of Word.
const DRAWN: [&str; 4] = ["→⟶⇾➔➙➛➜➝➞➡⭢⮕🡒🠖￫\u{F522}\u{F0E0}\u{F0AE}", "⇒⟹⇨\u{F51F}", "↦⟼", "⇝↝⟿⤳↣↪⇢⇀"];
const EQUATIONS: [char; 10] = ['↔', '⟷', '⇔', '⟺', '⇄', '⇆', '⇌', '≈', '≡', '＝'];
const WEAK_MARKS: [&str; 7] = ["=", "₌", "⁼", "^=", "_=", "^{=}", "_{=}"];

/// A rule whose sides are still text.
#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub at: usize,
    pub lhs: Span<'a>,
    pub rhs: Span<'a>,
    pub kind: Kind,
    /// The family of the arrow and its subscript. Authors vary them to tell kinds of rules apart.
    pub shape: (usize, &'a str),
}

impl<'a> Sides<'a> {
    /// A strict rule that has no arrow.
    pub fn strict(lhs: Span<'a>, rhs: Span<'a>) -> Self {
        Sides { at: lhs.at, lhs, rhs, kind: Kind::anywhere(true), shape: (0, "") }
    }
}

/// Finds arrows. Beside `->` or `→`, any other arrow is a symbol.
#[derive(Clone, Copy)]
pub(super) struct Finder {
    usual_only: bool,
}

impl Finder {
    pub fn of(text: &str) -> Finder {
        Finder { usual_only: has_arrow(text) }
    }

    /// The place of the first arrow, without a longer shaft and without marks.
    pub fn find(self, text: &str) -> Option<Range<usize>> {
        let may_start = |&(_, c): &(usize, char)| matches!(c, '-' | '=' | '~' | ':' | '\u{2010}'..);
        text.char_indices().filter(may_start).find_map(|(at, c)| {
            let (rest, width) = (&text[at..], c.len_utf8());
            let length = if starts_with_arrow(rest) {
                width + usize::from(c == '-')
            } else if self.usual_only {
                return None;
            } else if rest.starts_with("::=") {
                3
            } else if DASHES.contains(&c) || "=~:".contains(c) {
                width + rest[width..].chars().next().filter(|head| ">＞".contains(*head))?.len_utf8()
            } else {
                DRAWN.iter().any(|family| !c.is_ascii() && family.contains(c)).then_some(width)?
            };
            Some(at..at + length)
        })
    }
}

/// The place of the arrow in the text of one rule.
pub(super) fn find(text: &str) -> Option<Range<usize>> {
    may_have_arrow(text).then(|| Finder::of(text).find(text))?
}

/// A quick test that rules out arrows and equations in most text that has none.
fn may_have_arrow(text: &str) -> bool {
    text.contains('>') || text.contains('=') || !text.is_ascii()
}

/// The place of the first sign of an equation: `=`, `==`, `≈`, or an arrow with two heads.
pub(super) fn find_equation(text: &str) -> Option<Range<usize>> {
    if !may_have_arrow(text) {
        return None;
    }
    let mut done = 0;
    text.char_indices().find_map(|(at, c)| {
        let shaft = |rest: &str| rest.len() - rest.trim_start_matches(['-', '=']).len();
        let length = match c {
            '<' => Some(shaft(&text[at + 1..])).filter(|&it| it > 0 && text[at + 1 + it..].starts_with('>'))? + 2,
            '=' if at >= done => {
                let rest = text[at..].trim_start_matches('=');
                done = text.len() - rest.len();
                let is_part = text[..at].ends_with([':', '<', '>', '!']) || rest.starts_with('>');
                (!is_part).then_some(done - at)?
            }
            _ => (!c.is_ascii() && EQUATIONS.contains(&c)).then_some(c.len_utf8())?,
        };
        Some(at..at + length)
    })
}

/// Where the bars of a text stand, which tells `a |-> b` from `a|->|a`.
#[derive(Clone, Copy, Default)]
pub(super) struct Bars {
    before_arrow: bool,
    after_arrow: bool,
    elsewhere: bool,
}

impl Bars {
    pub fn of(text: &str) -> Bars {
        let mut bars = Bars::default();
        for (at, _) in text.match_indices('|') {
            let is_head = |c: char| c == '>' || DRAWN.iter().any(|family| family.contains(c));
            if text[at + 1..].trim_start_matches(DASHES).starts_with(is_head) {
                bars.before_arrow = true;
            } else if text[..at].trim_end_matches('=').ends_with(is_head) {
                bars.after_arrow = true;
            } else {
                bars.elsewhere = true;
            }
        }
        bars
    }

    /// Whether bars that touch an arrow are part of it. `is_apart` says that spaces surround the whole.
    fn mark_ends(self, is_apart: bool, at: usize, out: &mut Collector) -> bool {
        if out.options.signs.is_some() {
            return out.options.prefers_notation();
        }
        let as_end = "the `|` at this arrow is read as the mark of a rule for one end of a string; \
                      if it is a symbol, use `--signs symbols`";
        let as_symbol = "the `|` at this arrow is read as a symbol; \
                         if it marks a rule for one end of a string, use `--signs notation`";
        match (is_apart, self.elsewhere, self.before_arrow && self.after_arrow) {
            (true, ..) => out.warn_if_symbol('|', at, as_end),
            (false, true, _) => return false,
            (false, false, true) => {
                out.warn(at, as_symbol);
                return false;
            }
            (false, false, false) => out.warn(at, as_end),
        }
        true
    }
}

/// Splits the trimmed text of a rule at the arrow that stands at `head`.
pub(super) fn split<'a>(
    rule: Span<'a>,
    head: Range<usize>,
    bars: Bars,
    out: &mut Collector,
) -> Result<Sides<'a>, Fault> {
    let (arrow, at) = (&rule.text[head.clone()], rule.at + head.start);
    let family = DRAWN.iter().position(|family| arrow.starts_with(|c| family.contains(c)));
    let family = family.unwrap_or(if arrow.starts_with('=') { 1 } else { 3 * usize::from(arrow.starts_with('~')) });
    let mut left = &rule.text[..head.start];
    let mut right = rule.text[head.end..].trim_start_matches('\u{FE0F}');
    let mut subscript = "";
    if !out.options.is_literal() {
        left = without_shaft(left, family, at, out)?;
        (subscript, right) = system_name(right);
    }
    let weak = WEAK_MARKS.iter().find_map(|mark| right.strip_prefix(mark));
    let mut kind = Kind::anywhere(weak.is_none());
    right = weak.unwrap_or(right);

    let weak_after_bar = right.strip_prefix("|=");
    let (inner_left, inner_right) = (left.strip_suffix('|'), weak_after_bar.or(right.strip_prefix('|')));
    if inner_left.or(inner_right).is_some() {
        let neighbours = [inner_left.unwrap_or(left).chars().next_back(), inner_right.unwrap_or(right).chars().next()];
        let is_apart = neighbours != [None, None] && neighbours.iter().flatten().all(|c| c.is_whitespace());
        if bars.mark_ends(is_apart, at, out) {
            let strict = kind.strict && weak_after_bar.is_none();
            kind = Kind { strict, at_left_end: inner_left.is_some(), at_right_end: inner_right.is_some() };
            (left, right) = (inner_left.unwrap_or(left), inner_right.unwrap_or(right));
        }
    }
    if !out.options.is_literal() {
        require_bare(right, at)?;
        if right.starts_with("top ") && left.ends_with(' ') {
            out.warn(at, "`top` is read as a symbol; write `|->` for a top rule, or put a space after the arrow");
        }
    }
    let (lhs, rhs) = (rule.part(left).trim(), rule.part(right).trim());
    Ok(Sides { at: rule.at, lhs, rhs, kind, shape: (family, subscript) })
}

/// The text before an arrow, less the rest of a long arrow such as `--->` or `=⇒`.
fn without_shaft<'a>(text: &'a str, family: usize, at: usize, out: &mut Collector) -> Result<&'a str, Fault> {
    let left = text.trim_end_matches(|c| DASHES.contains(&c) || matches!((family, c), (1, '=') | (3, '~')));
    let ends_apart = |signs: &[char]| left.strip_suffix(signs).is_some_and(|rest| rest.ends_with(char::is_whitespace));
    if left.ends_with('<') || ends_apart(&['←', '⟵', '⇐']) {
        return Err(equation(at));
    }
    if out.options.signs.is_none() {
        if ends_apart(&['7']) && family == 0 {
            out.warn(at, "the `7` is read as a symbol, but a PDF gives `7→` for `↦`; remove it, or add a space");
        }
        if let Some(dash) = text[left.len()..].chars().next().filter(|_| !left.ends_with(char::is_whitespace)) {
            let cause = format!("this `{dash}` is read as part of the arrow; if it is a symbol, put a space after it");
            out.warn_if_symbol(dash, at, cause);
        }
    }
    Ok(left)
}

/// Splits off the name of a system, as in `->_R` and `→_{R_1}`.
fn system_name(text: &str) -> (&str, &str) {
    let braced = text.strip_prefix("_{").and_then(|rest| rest.split_once('}'));
    let bare = || text.strip_prefix('_').and_then(|rest| Some(rest.split_at(rest.find(char::is_whitespace)?)));
    let is_name = |name: &str| {
        name.strip_prefix(char::is_uppercase).is_some_and(|index| index.chars().all(|c| c == '_' || c.is_numeric()))
    };
    braced.or_else(bare).filter(|(name, _)| is_name(name)).unwrap_or(("", text))
}

/// Refuses `->>`, `->*` and the like, which would pass as an arrow beside a symbol.
fn require_bare(right: &str, at: usize) -> Result<(), Fault> {
    let is_apart = |rest: &str| rest.starts_with(|c: char| c == '=' || (c.is_whitespace() && c != '\n'));
    if right.strip_prefix(['*', '∗', '+', '_']).is_some_and(is_apart)
        || [">", "⁺", "^*", "^+", "^{", "_{"].iter().any(|mark| right.starts_with(mark))
    {
        let mark = cite(right.split_whitespace().next().unwrap_or_default());
        let advice = "the arrows are `->` and `->=`; put a space between an arrow and a symbol";
        return Err(Fault::new(at, format!("an arrow with the mark {mark} is not a rule: {advice}")));
    }
    Ok(())
}

fn equation(at: usize) -> Fault {
    undirected(at, "this is an equation, which has")
}

/// The fault of equations or pairs that nobody has oriented. `subject` ends with its verb.
pub(super) fn undirected(at: usize, subject: &str) -> Fault {
    let advice = "use `--orient` to read each from left to right, or write `l -> r` for each direction that is meant";
    Fault::new(at, format!("{subject} no direction; termination is a question about rules, so {advice}"))
}

/// The fault of text that stands where a rule should, and has no arrow.
pub(super) fn missing(rule: Span) -> Fault {
    if rule.text.contains(EQUATIONS) {
        equation(rule.at)
    } else if rule.text.contains(['←', '⟵', '⇐']) || rule.text.contains("<-") {
        Fault::new(rule.at, "this arrow points to the left; write the rule as `l -> r`")
    } else if find_equation(rule.text).is_some() && !rule.text.contains('>') && !rule.text.trim_end().ends_with('{') {
        equation(rule.at)
    } else {
        Fault::new(rule.at, "this is not a rule: it has no arrow (`->` or `->=`)")
    }
}
