//! Rules as people type them and programs print them: `aa -> aba`.
//!
//! First the rules are found: in a value or a table ([`data`]), or in a text that has lost its
//! comments, LaTeX, labels and punctuation. Then the signs and names of their sides are counted
//! ([`census`]), and one reading is taken for all of them ([`style`]). Last, each other reading that
//! the text does not rule out gets a warning ([`rivals`]).

mod census;
mod comments;
mod data;
mod draft;
mod frame;
mod latex;
mod list;
mod punctuation;
mod rivals;
mod session;
mod style;
mod tokens;
mod vocabulary;
mod word;

use super::Fault;
use super::arrows::Sides;
use super::collector::Collector;
use super::scanner::has_section;
use super::span::Span;
use census::{Names, Signs};
use draft::Draft;
use punctuation::sides;
use style::{Source, Style};

/// How KnuthBendix.jl prints the empty word.
const IDENTITY: &str = "(id)";

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    let mut draft = Draft::new(text);
    let result = rules(&mut draft, out);
    out.relocate(|at| draft.origin(at));
    result.map_err(|fault| Fault { at: draft.origin(fault.at), ..fault })?;
    draft.warnings.into_iter().for_each(|warning| out.warn(warning.at, warning.cause));
    Ok(())
}

fn rules(draft: &mut Draft, out: &mut Collector) -> Result<(), Fault> {
    let is_algebra = session::remove(draft);
    if data::read(draft, is_algebra, out)? {
        return Ok(());
    }
    if let Some((mut rules, source)) = data::table::read(Span::whole(&draft.text))? {
        require_rule(&rules, "")?;
        return words(&mut rules, source, out);
    }
    let has_identity = draft.has("<identity");
    let is_latex = prepare(draft, out)?;
    frame::require_arrow(&draft.text)?;
    let (text, is_literal) = (Span::whole(&draft.text), out.options.is_literal());
    let mut rules = list::rules(if is_literal { text } else { frame::contents(text)? }, out)?;
    let hint = if draft.warnings.is_empty() { "" } else { " outside comments; `--comment none` reads those as rules" };
    require_rule(&rules, hint)?;
    if !is_literal {
        let is_list = list::remove_markers(&mut rules, out)?;
        punctuation::remove(&mut rules, is_latex || is_list, out)?;
        check_signs(&rules, out)?;
    }
    let source = match () {
        _ if is_latex => Source::Latex,
        _ if is_algebra => Source::Algebra,
        _ if has_identity || sides(&rules).any(|side| side.text == IDENTITY) => Source::Values,
        _ => Source::Typed,
    };
    words(&mut rules, source, out)
}

/// Leaves a text of rules with arrows, and tells whether it was LaTeX.
fn prepare(draft: &mut Draft, out: &Collector) -> Result<bool, Fault> {
    let is_literal = out.options.is_literal();
    if !is_literal {
        frame::respell(draft);
    }
    // Comments are told by the arrows around them.
    if out.options.orient && !draft.has("\\") {
        frame::orient(draft);
    }
    comments::remove(draft, &out.options);
    if draft.has("(")
        && let Some(line) =
            Span::whole(&draft.text).lines().find(|line| line.text.starts_with('(') && has_section(line.text))
    {
        let cause = "plain rules and `#` comments cannot be mixed with a format that has parentheses";
        return Err(Fault::new(line.at, cause));
    }
    let is_latex = !is_literal && latex::recognises(&draft.text);
    if is_latex {
        latex::translate(draft)?;
    }
    if out.options.orient {
        frame::orient(draft);
    }
    if !is_literal {
        frame::straighten(draft);
        frame::unite(draft);
    }
    Ok(is_latex)
}

fn require_rule(rules: &[Sides], hint: &str) -> Result<(), Fault> {
    match rules {
        [] => Err(Fault::new(0, format!("there is no problem in the input: it has no rule{hint}"))),
        _ => Ok(()),
    }
}

/// Reads rules whose sides are bare text.
fn words(rules: &mut [Sides], source: Source, out: &mut Collector) -> Result<(), Fault> {
    if !out.options.is_literal() {
        punctuation::change_sides(rules, |side| (side.text == IDENTITY).then(|| side.before(0)));
    }
    let signs = Signs::of(rules, out.options.is_literal());
    let (style, names) = Style::of(rules, &signs, source, out)?;
    signs.excess.map_or(Ok(()), |at| Err(census::too_much_notation(at)))?;
    for rule in &*rules {
        let (lhs, rhs) = (word::read(rule.lhs, &style, out)?, word::read(rule.rhs, &style, out)?);
        out.rule(lhs, rhs, rule.kind, rule.at)?;
    }
    if style.syntax.product.is_none() {
        punctuation::doubt_parentheses(rules, out);
    }
    if matches!(source, Source::Typed | Source::Latex) && !out.options.is_literal() {
        doubt_prose(&names, out);
    }
    rivals::Text::new(rules, &signs, &names, &style).doubt(out);
    Ok(())
}

/// Looks for signs which say that the rules mean more than they would be read as.
fn check_signs(rules: &[Sides], out: &mut Collector) -> Result<(), Fault> {
    if let Some(sign) = rules
        .iter()
        .filter(|rule| rule.rhs.text.contains('='))
        .flat_map(|rule| rule.rhs.chunks())
        .find(|chunk| chunk.text.starts_with('='))
        && !rules.iter().any(|rule| rule.lhs.text.contains('='))
    {
        let cause = "`=` is on no left side, so this looks like an equation or a weak arrow; write `->=` without \
                     a space, or use `--signs symbols`";
        return Err(Fault::new(sign.at, cause));
    }
    if let Some(at) =
        sides(rules).filter(|side| side.text.contains("...")).find_map(|side| Some(side.at + side.text.find("...")?))
    {
        out.warn(at, "the dots are read as symbols, not as an ellipsis; `--signs symbols` confirms this");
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

/// Warns about a word of the sentence around the rules. A symbol of that name would be on left and right sides.
fn doubt_prose(names: &Names, out: &mut Collector) {
    const WORDS: [&str; 10] = ["the", "rule", "Rule", "Let", "and", "or", "if", "for", "where", "etc"];
    let mut words = WORDS.iter().filter_map(|word| names.get(word));
    if let Some(word) = words.find(|word| !word.is_lone && word.on_left != word.on_right)
        && out.options.symbols.is_none()
    {
        let advice = "if it is prose, remove it; `--symbols words` confirms the symbol";
        out.warn(word.at, format!("`{}` is read as a symbol; {advice}", word.text));
    }
}
