//! Rules as people type and paste them: `aa -> aba`.
//!
//! Passes over the text remove comments and headings and translate LaTeX. What is left is cut into
//! rules, which lose their labels and punctuation. Then one style is chosen for all their sides.
//! Almost any sign can be a symbol, so each step looks at how the whole text uses a sign, and warns
//! where two readings are plausible.

mod comments;
mod draft;
mod frame;
mod latex;
mod list;
mod punctuation;
mod style;
mod tokens;
mod word;

use super::arrows::Sides;
use super::collector::{Collector, side_too_long};
use super::scanner::has_section;
use super::span::Span;
use super::{Fault, MAX_SIDE, doubts};
use draft::Draft;
use punctuation::sides;
use style::{Source, Style};
use tokens::Syntax;

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    let mut draft = Draft::new(text);
    let result = prepare(&mut draft, out).and_then(|source| rules(&draft, source, out));
    out.relocate(|at| draft.origin(at));
    result.map_err(|fault| Fault { at: draft.origin(fault.at), ..fault })?;
    draft.warnings.into_iter().for_each(|warning| out.warn(warning.at, warning.cause));
    Ok(())
}

fn prepare(draft: &mut Draft, out: &Collector) -> Result<Source, Fault> {
    let is_literal = out.options.is_literal();
    if !is_literal {
        frame::respell(draft);
    }
    comments::remove(draft, &out.options);
    let is_from_sage = frame::remove_headings(draft);
    if let Some(line) =
        Span::whole(&draft.text).lines().find(|line| line.text.starts_with('(') && has_section(line.text))
    {
        let cause = "plain rules and `#` comments cannot be mixed with a format that has parentheses";
        return Err(Fault::new(line.at, cause));
    }
    let is_latex = !is_literal && latex::recognises(&draft.text);
    if is_latex {
        latex::translate(draft)?;
    }
    if !is_literal {
        frame::straighten(draft);
        frame::unite(draft);
    }
    Ok(Source { is_latex, is_from_sage })
}

fn rules(draft: &Draft, source: Source, out: &mut Collector) -> Result<(), Fault> {
    frame::require_rules(&draft.text)?;
    let (text, is_literal) = (Span::whole(&draft.text), out.options.is_literal());
    let mut rules = list::rules(if is_literal { text } else { frame::contents(text)? }, out)?;
    if rules.is_empty() {
        let hint =
            if draft.warnings.is_empty() { "" } else { " outside comments; `--comment none` reads those as rules" };
        return Err(Fault::new(0, format!("there is no problem in the input: it has no rule{hint}")));
    }
    sides(&rules).try_for_each(require_modest)?;
    if !is_literal {
        let is_list = list::remove_markers(&mut rules, out)?;
        let has_power = sides(&rules).any(|side| Syntax::default().has_power(side));
        punctuation::remove(&mut rules, source.is_latex || is_list || has_power, out)?;
        check_signs(&rules, out)?;
    }
    let style = Style::of(&rules, source, out);
    for rule in &rules {
        let (lhs, rhs) = (word::read(rule.lhs, &style, out)?, word::read(rule.rhs, &style, out)?);
        out.rule(lhs, rhs, rule.kind, rule.at)?;
    }
    doubts::symbols(out);
    style.doubt_spaces(&rules, out);
    Ok(())
}

/// Refuses a side that is far too long in any style, which saves the passes that choose one.
fn require_modest(side: Span) -> Result<(), Fault> {
    const FAR_TOO_MANY: usize = 10 * MAX_SIDE;
    let mut runs = side.chunks().flat_map(|chunk| chunk.text.split(|c: char| !c.is_alphanumeric())).enumerate();
    match side.text.len() > FAR_TOO_MANY && runs.any(|(index, run)| index.max(run.len()) > FAR_TOO_MANY) {
        true => Err(side_too_long(side.at)),
        false => Ok(()),
    }
}

/// Looks for signs which say that the rules mean more than they would be read as.
fn check_signs(rules: &[Sides], out: &mut Collector) -> Result<(), Fault> {
    if let Some(sign) = rules.iter().flat_map(|rule| rule.rhs.chunks()).find(|chunk| chunk.text.starts_with('='))
        && !rules.iter().any(|rule| rule.lhs.text.contains('='))
    {
        let cause = "`=` is on no left side, so this looks like an equation or a weak arrow; write `->=` without \
                     a space, or use `--signs symbols`";
        return Err(Fault::new(sign.at, cause));
    }
    if let Some(at) = sides(rules).find_map(|side| Some(side.at + side.text.find("...")?)) {
        out.warn(at, "the dots are read as symbols, not as an ellipsis; `--signs symbols` confirms this");
    }
    if let Some(word) = prose(rules).filter(|_| out.options.symbols.is_none()) {
        let advice = "if it is prose, remove it; `--symbols words` confirms the symbol";
        out.warn(word.at, format!("`{}` is read as a symbol; {advice}", word.text));
    }
    let mut strict = rules.iter().filter(|rule| rule.kind.strict);
    if let Some(other) = strict.next().and_then(|first| strict.find(|rule| rule.shape != first.shape))
        && out.options.signs.is_none()
    {
        let advice = "write `->=` for a weak rule, or use `--signs notation` to confirm";
        out.warn(other.at, format!("this rule has another arrow than the first, and both are read as `->`; {advice}"));
    }
    Ok(())
}

/// A word of the sentence around the rules. A symbol of that name would be on left and right sides.
fn prose<'a>(rules: &[Sides<'a>]) -> Option<Span<'a>> {
    const WORDS: [&str; 9] = ["rule", "Rule", "Let", "and", "or", "if", "for", "where", "etc"];
    WORDS.iter().find_map(|&word| {
        let find = |side: Span<'a>| side.chunks().find(|chunk| chunk.text == word && chunk.text != side.text);
        rules.iter().find_map(|rule| find(rule.lhs)).xor(rules.iter().find_map(|rule| find(rule.rhs)))
    })
}
