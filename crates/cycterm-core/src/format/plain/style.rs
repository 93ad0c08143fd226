//! The reading that is taken: how the sides of a text fall into symbols. One choice holds for all its rules.

use super::census::{Name, Names, Sign, Signs};
use super::punctuation::is_notation;
use super::tokens::Syntax;
use super::vocabulary::{are_letters, is_generator, is_indexed, is_number, is_spoken_word, may_be_empty};
use crate::format::arrows::Sides;
use crate::format::collector::Collector;
use crate::format::names::{Suffixes, is_mark, is_pronounceable};
use crate::format::{Fault, Spelling};

/// Signs that are products wherever they stand between factors.
const PRODUCTS: &str = "·⋅∙∗×";
/// Signs that are products in some texts and symbols in others, the likeliest first.
const OPERATORS: &str = "*∘•⊗.+";

/// What the text around the rules has shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Typed,
    Latex,
    /// The sides are the strings of a program.
    Strings,
    /// The sides are the values of a program, which may be products of generators.
    Values,
    /// The sides are products of generators, as an algebra program prints them.
    Algebra,
}

pub(super) struct Style {
    pub syntax: Syntax,
    /// `None` if each name is one symbol.
    pub letters: Option<Suffixes>,
    /// The names that stand for the empty word, besides `ε`.
    pub empty_words: Vec<String>,
    pub source: Source,
}

impl Style {
    pub fn of<'a>(
        rules: &[Sides<'a>],
        signs: &Signs,
        mut source: Source,
        out: &mut Collector,
    ) -> Result<(Style, Names<'a>), Fault> {
        let (syntax, names) = product(rules, signs, source, out)?;
        let has_product = syntax.product.is_some();
        let is_formula = has_product || signs.has_power;
        if source == Source::Values
            && is_formula
            && signs.spaces == signs.all.iter().find(|it| Some(it.sign) == syntax.product).map_or(0, |it| it.spaces)
            && (has_product || long(&names).all(|name| is_indexed(name.text)))
        {
            source = Source::Algebra;
        }
        let mut empty_words = Vec::from_iter(out.options.empty_word.clone());
        let is_numeral = |name: &Name| name.text.starts_with(|c: char| c.is_ascii_digit());
        if empty_words.is_empty() && (has_product || source == Source::Algebra) {
            empty_words.push("IdWord".to_owned());
            if names.all.iter().all(|name| !is_numeral(name) || (name.text == "1" && name.is_lone)) {
                empty_words.push("1".to_owned());
            }
        }
        let spelling = out.options.symbols.unwrap_or_else(|| spelling(&names, signs, has_product, source));
        let letters = (spelling != Spelling::Words).then(|| Suffixes {
            subscripts: !syntax.is_literal && has_subscripts(&names, out),
            digits: spelling == Spelling::Indexed,
        });
        Ok((Style { syntax, letters, empty_words, source }, names))
    }
}

/// The names of several characters, but for those that may be the empty word.
pub(super) fn long<'a, 'b>(names: &'b Names<'a>) -> impl Iterator<Item = &'b Name<'a>> + Clone {
    names.all.iter().filter(|name| name.is_long && !(name.is_lone && may_be_empty(name.text)))
}

/// Chooses the sign that joins factors, if any, and gives the names between them.
fn product<'a>(
    rules: &[Sides<'a>],
    signs: &Signs,
    source: Source,
    out: &mut Collector,
) -> Result<(Syntax, Names<'a>), Fault> {
    let (is_literal, empty_word) = (out.options.is_literal(), out.options.empty_word.clone());
    let with = |product| {
        let syntax = Syntax { is_literal, product };
        Ok((syntax, Names::of(rules, syntax, empty_word.as_deref())?))
    };
    let rank = |sign: &&Sign| PRODUCTS.chars().chain(OPERATORS.chars()).position(|c| c == sign.sign);
    let is_known = |sign: &Sign| rank(&sign).is_some();
    let may_join = |sign: &&Sign| {
        let is_usual = sign.is_infix && is_known(sign) && sign.sign != '+';
        let is_formula = signs.has_power || !matches!(source, Source::Typed | Source::Strings | Source::Values);
        (signs.joins_all(sign) && is_operator(sign.sign))
            || is_usual && (is_formula || PRODUCTS.contains(sign.sign) || out.options.prefers_notation())
    };
    let likeliest = signs.all.iter().filter(may_join).min_by_key(|sign| rank(sign).unwrap_or(usize::MAX));
    let Some(sign) = likeliest.filter(|_| !is_literal) else { return with(None) };
    let is_star = sign.sign == '*' && !sign.is_doubled;
    let is_certain = match source {
        Source::Latex => is_known(sign) && sign.sign != '+',
        Source::Values | Source::Algebra if is_star => true,
        _ => PRODUCTS.contains(sign.sign),
    };
    if is_certain && !sign.is_doubled {
        return with(Some(sign.sign));
    }
    if is_star && (signs.has_power || sign.spaces == 0) {
        let (syntax, names) = with(Some('*'))?;
        if names.all.iter().all(|name| is_generator(name.text) || (name.is_lone && may_be_empty(name.text))) {
            return Ok((syntax, names));
        }
    }
    let is_product = source != Source::Algebra && is_notation(&sign.sign.to_string(), "a product", sign.at, out);
    with(is_product.then_some(sign.sign))
}

/// Whether a sign between two words could join them, which brackets, markers and pictures do not.
pub(super) fn is_operator(sign: char) -> bool {
    let is_mathematical = matches!(sign, '\u{A1}'..='\u{FF}' | '\u{2010}'..='\u{2027}' | '\u{2200}'..='\u{22FF}');
    (sign.is_ascii() || is_mathematical) && !"#$[]{}<>\"`^⊢⊣⊤⊥⊔⊲⊳".contains(sign)
}

/// Spaces and products separate symbols if there are any. But a formula may glue some letters and
/// not others, so there the names must show that they are whole.
fn spelling(names: &Names, signs: &Signs, has_product: bool, source: Source) -> Spelling {
    let is_whole = |name: &Name| {
        let is_compound = || is_indexed(name.text) || name.text.split('_').skip(1).any(is_pronounceable);
        is_spoken_word(name.text) || (source != Source::Latex && is_compound())
    };
    let is_glued = |name: &Name| {
        let is_binary = name.text.chars().all(|c| "01".contains(c));
        is_binary || (!is_number(name.text) && name.text.chars().all(|c| c.is_alphabetic() || is_mark(c)))
    };
    let are_whole = match source {
        Source::Algebra => true,
        _ if signs.spaces == 0 && !has_product => false,
        _ if !has_product && !signs.has_power && source != Source::Latex => true,
        _ if has_product && source != Source::Latex => {
            !(long(names).all(is_glued) && are_letters(long(names).flat_map(|name| name.text.chars())))
        }
        _ => long(names).any(|name| is_whole(name) || (has_product && is_number(name.text) && !is_glued(name))),
    };
    if are_whole { Spelling::Words } else { Spelling::Letters }
}

/// Whether `_` starts a subscript: it must follow a letter wherever it occurs.
fn has_subscripts(names: &Names, out: &mut Collector) -> bool {
    let (mut unclear, mut is_sure, mut is_between) = (None, false, true);
    for name in &names.all {
        for (at, _) in name.text.match_indices('_') {
            let (before, after) = (name.text[..at].trim_end_matches(is_mark), &name.text[at + 1..]);
            is_sure |= after.starts_with('{') && !before.is_empty();
            is_between &= before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
            if !(before.ends_with(char::is_alphabetic) && after.starts_with(|c: char| c.is_ascii_digit())) {
                unclear.get_or_insert(name.at + at);
            }
        }
    }
    is_sure || (is_between && unclear.is_none_or(|at| is_notation("_", "a subscript", at, out)))
}
