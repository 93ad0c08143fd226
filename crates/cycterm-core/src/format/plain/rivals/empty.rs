//! Readings in which a name is the empty word.

use super::{Text, is_digit};
use crate::format::collector::Collector;
use crate::format::doubts;
use crate::format::plain::census::{Name, is_sign};
use crate::format::plain::vocabulary::may_be_empty;

impl Text<'_, '_> {
    /// A name that only ever is a whole side may be the empty word, unless its like are symbols.
    pub(super) fn doubt_empty_word(&self, out: &mut Collector) {
        const MANY_RULES: usize = 50;
        let Text { names, holders, style, .. } = self;
        let has_blank = self.rules.iter().any(|rule| rule.rhs.text.is_empty());
        let is_numeral = |name: &&Name| name.text.starts_with(|c: char| c.is_ascii_digit());
        let is_constant = |name: &Name| name.is_lone && may_be_empty(name.text);
        // Whether each digit of a name is a symbol.
        let cuts_digits = style.letters.is_some_and(|it| !(it.digits || (it.subscripts && holders.count('_') > 0)));
        let has_numerals = names.all.iter().filter(is_numeral).any(|name| !is_constant(name))
            || ["0", "1"].iter().all(|digit| names.get(digit).is_some_and(|name| name.on_left))
            || (cuts_digits && holders.characters().any(is_digit));
        let is_symbol = |name: &Name| {
            let first = name.text.chars().next().unwrap_or_default();
            let is_spelled = style.letters.is_some()
                && (cuts_digits || !is_numeral(&name))
                && name.text.chars().all(|c| holders.count(c) > 0);
            let is_used = |step: i32| {
                let neighbour = char::from_u32((first as u32).wrapping_add_signed(step)).unwrap_or_default();
                names.get(&neighbour.to_string()).is_some() || (style.letters.is_some() && holders.count(neighbour) > 0)
            };
            match first {
                _ if name.is_long => is_spelled && (name.count == 1 || has_blank || self.rules.len() >= MANY_RULES),
                _ if is_spelled || (has_blank && first.is_ascii_alphanumeric()) => true,
                '0'..='9' => has_numerals,
                'A'..='z' => usize::from(is_used(-1)) + usize::from(is_used(1)) + usize::from(name.on_left) >= 2,
                _ => false,
            }
        };
        let is_only_sign = |name: &Name| {
            let is_alone = |c: char| holders.count(c) == 1 && self.signs.all.len() == 1;
            !name.is_long && !name.on_left && name.text.starts_with(|c| c == '_' || is_sign(c) && is_alone(c))
        };
        let is_doubtful = |name: &&Name| match name.text {
            _ if style.empty_words.iter().any(|empty| empty == name.text) => false,
            "1" if style.syntax.product.is_some() && !name.is_lone => {
                names.all.len() > 1 && names.all.iter().filter(is_numeral).count() == 1
            }
            _ if !name.is_lone => false,
            text if may_be_empty(text) => !is_symbol(name),
            text => is_only_sign(name) && (text != "_" || holders.count('_') == 1) && out.options.signs.is_none(),
        };
        let doubtful: Vec<&Name> = names.all.iter().filter(is_doubtful).take(3).collect();
        for name in doubtful {
            doubts::empty_word(name.text, style.letters.is_none() || !name.is_long, name.at, out);
        }
    }
}
