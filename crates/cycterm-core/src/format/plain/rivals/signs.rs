//! Readings in which a sign is notation: an operator, a part of a letter, a bracket or a variable index.

use super::{Text, is_digit};
use crate::format::cite;
use crate::format::collector::Collector;
use crate::format::plain::census::Sign;
use crate::format::plain::style::is_operator;

/// The signs that people put before a letter to make another, such as its inverse.
const PREFIXES: &str = "-−–+~!¬\\&<";

impl Text<'_, '_> {
    /// A sign that always stands between two words may be an operator, and one that always touches
    /// a letter on the same side may belong to it.
    pub(super) fn doubt_signs(&self, out: &mut Collector) {
        let is_cut = self.style.letters.is_some();
        let is_open = |sign: &&Sign| Some(sign.sign) != self.style.syntax.product;
        let may_join = |sign: &&Sign| {
            let is_within_name = sign.is_glued && "*+".contains(sign.sign);
            let is_formula = is_cut || self.style.syntax.product.is_some();
            sign.is_infix && is_operator(sign.sign) && (is_formula || is_within_name) && out.options.signs.is_none()
        };
        let may_attach = |sign: &&Sign| {
            let is_head = "<>".contains(sign.sign) && !sign.is_at_edge;
            let is_modifier = is_operator(sign.sign) && !"@%|.:".contains(sign.sign);
            (sign.follows_letter || (sign.precedes_letter && PREFIXES.contains(sign.sign))) && (is_head || is_modifier)
        };
        if let Some(sign) = self.signs.all.iter().filter(is_open).find(may_join) {
            let advice = "if it is an operator, remove it; `--signs symbols` confirms the symbol";
            let reading = if is_cut || !sign.is_glued { "a symbol" } else { "part of a symbol" };
            out.warn(sign.at, format!("`{}` is read as {reading}; {advice}", sign.sign));
        } else if is_cut
            && out.options.symbols.is_none()
            && let Some(sign) = self.signs.all.iter().filter(is_open).find(may_attach)
        {
            let advice = "if it belongs to its letter, put spaces between the symbols; `--signs symbols` confirms it";
            out.warn(sign.at, format!("`{}` is read as a symbol; {advice}", sign.sign));
        }
    }

    /// Brackets that match on every side may enclose a name, a choice or a word.
    pub(super) fn doubt_brackets(&self, out: &mut Collector) {
        let is_cut = self.style.letters.is_some();
        for (open, close) in [('[', ']'), ('{', '}'), ('⟨', '⟩'), ('<', '>')] {
            if self.holders.count(open) == 0 || (open == '<' && !is_cut) {
                continue;
            }
            let change = |name: &str| name.matches(open).count() as isize - name.matches(close).count() as isize;
            let changes: Vec<isize> = out.symbols().map(|(_, name)| change(name)).collect();
            let is_matched = |side: &Vec<crate::Symbol>| {
                side.iter().try_fold(0, |depth, a| Some(depth + changes[a.index()]).filter(|&it| it >= 0)) == Some(0)
            };
            let opening = out.symbols().find(|&(_, name)| change(name) > 0 && (is_cut || name.len() > open.len_utf8()));
            if let Some((at, name)) = opening.map(|(at, name)| (at, cite(name)))
                && out.rules().iter().all(|rule| is_matched(&rule.lhs) && is_matched(&rule.rhs))
            {
                let advice =
                    "if the brackets enclose a name, put spaces only between symbols; `--signs symbols` confirms it";
                out.warn(at, format!("{name} is read as a symbol; {advice}"));
            }
        }
    }
}

/// Subscripts that are all variables, as in `s_i s_j -> s_j s_i`, may stand for many rules.
pub(super) fn doubt_scheme(out: &mut Collector) {
    let subscripts = || out.symbols().filter_map(|(at, name)| Some((at, name, name.split_once('_')?.1)));
    let is_variable = |subscript: &str| {
        let mut rest = subscript.trim_matches(['{', '}']).chars();
        rest.next().is_some_and(|c| "ijkmn".contains(c)) && rest.all(|c| is_digit(c) || "+-".contains(c))
    };
    let first = subscripts().next().filter(|_| subscripts().all(|(.., subscript)| is_variable(subscript)));
    if let Some((at, name)) = first.map(|(at, name, _)| (at, cite(name))).filter(|_| out.options.symbols.is_none()) {
        let advice = "if the rules are a scheme, write them out; `--symbols words` or `--symbols letters` confirms it";
        out.warn(at, format!("{name} is read as a symbol; {advice}"));
    }
}
