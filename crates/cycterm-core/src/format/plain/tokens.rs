//! The parts of a side: names, parentheses and powers.

use super::punctuation::unquoted;
use crate::format::scanner::Scanner;
use crate::format::span::Span;

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    /// One symbol or several, as the spelling has it.
    Name(Span<'a>),
    Open(usize),
    Close(usize),
    Power(usize, Power),
}

#[derive(Clone, Copy)]
pub(super) struct Power {
    /// `None` if the exponent is no number.
    pub exponent: Option<usize>,
    pub is_negative: bool,
    /// Whether it has several digits and no braces, so that its last digits could be symbols.
    pub is_open_ended: bool,
}

/// Which signs are notation.
#[derive(Clone, Copy, Default)]
pub(super) struct Syntax {
    pub is_literal: bool,
    pub product: Option<char>,
}

impl Syntax {
    pub fn tokens(self, side: Span<'_>) -> impl Iterator<Item = Token<'_>> {
        let is_gap = move |c: char| c.is_whitespace() || Some(c) == self.product;
        let power_at = move |text: &str| power(text).filter(|_| !self.is_literal);
        let mut input = Scanner::new(side.text);
        std::iter::from_fn(move || {
            // With nothing before it, `^` is a symbol.
            while input.at == 0 || power_at(input.rest()).is_none() {
                if !is_gap(input.peek()?) {
                    break;
                }
                input.next();
            }
            let start = input.at;
            if let Some((length, power)) = power_at(input.rest()).filter(|_| start > 0) {
                input.at += length;
                return Some(Token::Power(side.at + start, power));
            }
            match input.next()? {
                '(' if !self.is_literal => return Some(Token::Open(side.at + start)),
                ')' if !self.is_literal => return Some(Token::Close(side.at + start)),
                _ => {}
            }
            loop {
                input.at += input.rest().bytes().take_while(u8::is_ascii_alphanumeric).count();
                let ends_name = |c: char| is_gap(c) || (matches!(c, '(' | ')') && !self.is_literal);
                if input.peek().is_none_or(ends_name) || power_at(input.rest()).is_some() {
                    break;
                }
                input.next();
            }
            let name = side.part(input.since(start));
            Some(Token::Name(unquoted(name).filter(|_| !self.is_literal).unwrap_or(name)))
        })
    }

    pub fn has_power(self, side: Span) -> bool {
        side.text.contains(|c: char| !c.is_ascii() || c == '^' || c == '*')
            && self.tokens(side).any(|token| matches!(token, Token::Power(..)))
    }
}

/// The power at the start of `text`, and its length: `^2`, `^{2}`, `^(2)`, `**2`, `²` or `^-1`.
pub(super) fn power(text: &str) -> Option<(usize, Power)> {
    if !text.starts_with(|c| matches!(c, '^' | '*' | 'ˆ' | '¹' | '²' | '³' | '⁰'..='⁻')) {
        return None;
    }
    let mut input = Scanner::new(text);
    let number = |digits: &mut dyn Iterator<Item = usize>| {
        Some(digits.fold(0_usize, |number, digit| number.saturating_mul(10).saturating_add(digit)))
    };
    if !(input.eat('^') || input.eat('ˆ') || (text.starts_with("**") && input.eat('*') && input.eat('*'))) {
        let is_negative = input.eat('⁻');
        let digits = input.take_while(|c| RAISED_DIGITS.contains(c));
        let exponent = number(&mut digits.chars().filter_map(|c| RAISED_DIGITS.chars().position(|digit| digit == c)));
        return (!digits.is_empty()).then_some((input.at, Power { exponent, is_negative, is_open_ended: false }));
    }
    input.skip_space();
    let close = [('{', '}'), ('(', ')')].into_iter().find(|&(open, _)| input.eat(open)).map(|(_, close)| close);
    input.skip_space();
    let is_negative = input.eat('-') || input.eat('−');
    let digits = input.take_while(|c| c.is_ascii_digit());
    let is_closed = close.is_none_or(|close| {
        input.skip_space();
        input.eat(close)
    });
    let exponent = number(&mut digits.bytes().map(|digit| usize::from(digit - b'0')));
    let exponent = exponent.filter(|_| is_closed && !digits.is_empty());
    let power = Power { exponent, is_negative, is_open_ended: close.is_none() && digits.len() > 1 };
    (exponent.is_some() || close.is_some()).then_some((input.at, power))
}
