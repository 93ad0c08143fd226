//! The grammar of expressions, from the loosest operator to the tightest.

use super::scope::{Parser, expression, typed, value};
use super::syntax::Operator::{self, *};
use super::syntax::Type::{self, Number, Truth};
use super::syntax::{Expression, Form, Test};
use super::tokens::Parsed;
use crate::ProtocolError;
use crate::error::cite;

const MAX_NESTING: usize = 40;
const COMPARISONS: [(&str, Operator); 6] =
    [("=", Equal), ("!=", Differ), ("<", Less), ("<=", AtMost), (">", Greater), (">=", AtLeast)];

pub(super) fn binary(operator: Operator, x: Expression, y: Expression) -> Parsed<Expression> {
    let operands = if matches!(operator, Equal | Differ) { x.of_type } else { Number };
    let result = if COMPARISONS.iter().any(|known| known.1 == operator) { Truth } else { Number };
    let place = x.place;
    expression(Form::Binary(operator, typed(x, operands)?, typed(y, operands)?), result, place)
}

fn choice(condition: Expression, x: Expression, y: Expression, of_type: Type) -> Parsed<Expression> {
    let place = condition.place;
    expression(Form::If(typed(condition, Truth)?, typed(x, of_type)?, typed(y, of_type)?), of_type, place)
}

fn truth(is_true: bool, beside: &Expression) -> Expression {
    value(i64::from(is_true), Truth, beside.place)
}

pub(super) fn not(x: Expression) -> Parsed<Expression> {
    choice(x.clone(), truth(false, &x), truth(true, &x), Truth)
}

pub(super) fn and(x: Expression, y: Expression) -> Parsed<Expression> {
    choice(x.clone(), y, truth(false, &x), Truth)
}

pub(super) fn or(x: Expression, y: Expression) -> Parsed<Expression> {
    choice(x, truth(true, &y), y, Truth)
}

fn negative(x: Expression) -> Parsed<Expression> {
    binary(Subtract, value(0, Number, x.place), x)
}

fn absolute(x: Expression) -> Parsed<Expression> {
    binary(Max, x.clone(), negative(x)?)
}

fn congruence(operator: Operator, x: &Expression, y: &Expression, modulus: &Expression) -> Parsed<Expression> {
    let remainder = |x: &Expression| binary(Modulo, x.clone(), modulus.clone());
    binary(operator, remainder(x)?, remainder(y)?)
}

fn is_variable(x: &Expression) -> bool {
    match &*x.form {
        Form::Of(_, x) => is_variable(x),
        form => matches!(form, Form::Variable(_)),
    }
}

fn is_arithmetic(x: &Expression) -> bool {
    match &*x.form {
        Form::Of(_, x) => is_arithmetic(x),
        Form::If(_, x, y) => is_arithmetic(x) || is_arithmetic(y),
        form => x.varies && matches!(form, Form::Binary(Add | Subtract | Multiply, ..)),
    }
}

/// The number of an equation among the tests, its sign, and its sides.
pub(super) type Equation = (usize, Operator, Expression, Expression);

/// Where a part of the text starts: among the tokens, and among the tests.
type Start = (usize, usize);

impl Parser<'_> {
    fn start(&self) -> Start {
        (self.tokens.position, self.program.tests.len())
    }

    /// Notes a condition that has just been read, so that a warning can name it if it is constant.
    fn note(&mut self, start: Start, condition: &Expression, is_switch: bool) -> &mut Test {
        let (parts, text) = (self.program.tests.len() - start.1, self.tokens.since(start.0));
        let (condition, chosen) = (condition.clone(), self.chosen);
        self.program.tests.push(Test {
            condition,
            differs_from_congruence: None,
            has_later_modulus: false,
            chosen,
            parts,
            is_switch,
            text,
        });
        &mut self.program.tests[start.1 + parts]
    }

    fn note_comparison(&mut self, start: Start, condition: &Expression) -> &mut Test {
        let is_constant = |word: &str| self.names.get(word).map_or(word == "N", |meaning| meaning.of_type == Number);
        let is_switch = !condition.varies && self.tokens.taken(start.0).iter().any(|token| is_constant(token.text));
        self.note(start, condition, is_switch)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed<Expression>) -> Parsed<Expression> {
        if self.nesting == MAX_NESTING {
            return Err(self.tokens.peek().error(format!("expressions may be nested at most {MAX_NESTING} deep")));
        }
        if self.nesting == 0 {
            self.bare_equations.clear();
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn operator(&mut self, known: &[(&str, Operator)]) -> Option<Operator> {
        known.iter().find(|(text, _)| self.tokens.accept(text)).map(|known| known.1)
    }

    pub fn expression(&mut self) -> Parsed<Expression> {
        self.nested(Self::conditional)
    }

    pub fn condition(&mut self) -> Parsed<Expression> {
        typed(self.expression()?, Truth)
    }

    fn conditional(&mut self) -> Parsed<Expression> {
        let condition = self.equivalence()?;
        if !self.tokens.accept("?") {
            return Ok(condition);
        }
        let x = self.expression()?;
        self.tokens.expect(":")?;
        choice(condition, x.clone(), self.expression()?, x.of_type)
    }

    fn equivalence(&mut self) -> Parsed<Expression> {
        let start = self.start();
        let mut x = self.implication()?;
        loop {
            let sign = self.tokens.peek();
            // Authors differ on how tightly these bind.
            let (operator, rivals) = if self.tokens.accept("<=>") || self.accept_word("iff") {
                (Equal, &["implies"][..])
            } else if self.tokens.accept("⊕") || self.accept_word("xor") {
                (Differ, &["implies", "or", "and"][..])
            } else {
                return Ok(x);
            };
            x = binary(operator, typed(x, Truth)?, self.implication()?)?;
            if let Some(rival) = rivals.iter().find(|rival| self.tokens.has_bare(rival, start.0)) {
                let sign_text = cite(sign.written);
                return Err(
                    sign.error(format!("write parentheses to say whether {sign_text} or `{rival}` comes first"))
                );
            }
            self.note_comparison(start, &x);
        }
    }

    fn implication(&mut self) -> Parsed<Expression> {
        let x = self.joined("or", or, |parser| parser.joined("and", and, Self::negation))?;
        if self.tokens.accept("implies") { or(not(x)?, self.nested(Self::implication)?) } else { Ok(x) }
    }

    /// One or more parts with a word between them.
    fn joined(
        &mut self,
        word: &str,
        join: fn(Expression, Expression) -> Parsed<Expression>,
        part: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let (start, mut x) = (self.start(), part(self)?);
        if self.tokens.peek().text == word {
            let is_given = |x: &Expression| matches!(*x.form, Form::Value(_));
            let mut is_switch = is_given(&x);
            while self.tokens.accept(word) {
                let y = part(self)?;
                is_switch |= is_given(&y);
                x = join(x, y)?;
            }
            self.note(start, &x, is_switch);
        }
        Ok(x)
    }

    fn negation(&mut self) -> Parsed<Expression> {
        if self.tokens.accept("not") { not(self.nested(Self::negation)?) } else { self.comparison() }
    }

    fn comparison(&mut self) -> Parsed<Expression> {
        let (start, x) = (self.start(), self.sum()?);
        let sign = self.tokens.peek();
        let condition = match (sign.text, self.tokens.ahead(1).text) {
            ("in" | "∉", _) | ("not", "in") => {
                self.tokens.position += 1 + usize::from(sign.text == "not");
                let is_member = self.membership(start, x)?;
                if sign.text == "in" { is_member } else { not(is_member)? }
            }
            ("≡" | "≢", _) => {
                self.tokens.take();
                let y = self.terms(false)?;
                let modulus = if self.tokens.accept("mod") { Some(self.operand()?) } else { self.modulus()? };
                let cause = "a congruence needs its modulus, as in `x ≡ y (mod 3)`; for truth values, write `<=>`";
                let operator = if sign.text == "≡" { Equal } else { Differ };
                let modulus = modulus.ok_or_else(|| sign.error(cause))?;
                let condition = congruence(operator, &x, &y, &modulus)?;
                self.note_modulus(&modulus);
                self.note_comparison(start, &condition);
                condition
            }
            _ => match self.operator(&COMPARISONS) {
                Some(operator) => self.compared(start, operator, x)?,
                None => return Ok(x),
            },
        };
        let next = self.tokens.peek();
        if self.operator(&COMPARISONS).is_some() {
            return Err(next.error("comparisons cannot be chained; join them with `and`"));
        }
        Ok(condition)
    }

    /// On paper, one `(mod c)` at the end of a formula often serves all its equations.
    fn note_modulus(&mut self, modulus: &Expression) {
        for (number, operator, x, y) in self.bare_equations.drain(..) {
            let (test, meant) = (&mut self.program.tests[number], congruence(operator, &x, &y, modulus));
            test.differs_from_congruence = meant.and_then(|meant| binary(Differ, test.condition.clone(), meant)).ok();
            test.has_later_modulus = true;
        }
    }

    /// The right side of an equation, where `not` takes only the operand after it.
    fn side(&mut self) -> Parsed<Expression> {
        if self.tokens.accept("not") { not(self.nested(Self::side)?) } else { self.sum() }
    }

    /// What follows the sign of a comparison.
    fn compared(&mut self, start: Start, operator: Operator, x: Expression) -> Parsed<Expression> {
        let (first, position) = (self.tokens.peek(), self.tokens.position);
        let is_equation = matches!(operator, Equal | Differ);
        let y = if is_equation { self.side()? } else { self.sum()? };
        let modulus = if is_equation { self.modulus()? } else { None };
        let condition = match &modulus {
            Some(modulus) => congruence(operator, &x, &y, modulus)?,
            None => binary(operator, x.clone(), y.clone())?,
        };
        let meant = match (&*x.form, &*y.form) {
            _ if !is_equation || modulus.is_some() => None,
            (Form::Binary(Modulo, ..), Form::Binary(Modulo, ..)) => None,
            // Only a programmer writes `x = (y + 1) mod 3`, but `x + y = 0 mod 3` may be a congruence.
            (_, Form::Binary(Modulo, ..)) if first.text == "(" && is_variable(&x) => None,
            (_, Form::Binary(Modulo, y, modulus)) if self.tokens.has_bare("mod", position) => Some((&x, y, modulus)),
            (Form::Binary(Modulo, x, modulus), _) if !x.varies && y.varies && !is_variable(&y) => {
                Some((x, &y, modulus))
            }
            _ => None,
        };
        let meant = meant.and_then(|(x, y, modulus)| congruence(operator, x, y, modulus).ok());
        if let Some(modulus) = &modulus {
            self.note_modulus(modulus);
        } else if is_equation && meant.is_none() && (is_arithmetic(&x) || is_arithmetic(&y)) {
            self.bare_equations.push((self.program.tests.len(), operator, x, y));
        }
        self.note_comparison(start, &condition).differs_from_congruence =
            meant.and_then(|meant| binary(Differ, condition.clone(), meant).ok());
        Ok(condition)
    }

    /// What follows `in`: a set or a range.
    fn membership(&mut self, start: Start, x: Expression) -> Parsed<Expression> {
        let condition = if self.tokens.accept("{") {
            let members = self.list(|parser| {
                let (start, y) = (parser.start(), parser.expression()?);
                let equation = Expression { place: y.place, ..binary(Equal, x.clone(), y)? };
                let test = parser.note_comparison(start, &equation);
                test.text = format!("... in {{{}}}", test.text);
                test.is_switch |= !x.varies;
                Ok(equation)
            })?;
            self.tokens.expect("}")?;
            members.into_iter().try_fold(truth(false, &x), or)?
        } else {
            let low = self.sum()?;
            self.tokens.expect("..")?;
            and(binary(AtLeast, x.clone(), low)?, binary(AtMost, x, self.sum()?)?)?
        };
        self.note_comparison(start, &condition);
        Ok(condition)
    }

    /// The `(mod K)` that may follow an equation or an assignment.
    pub fn modulus(&mut self) -> Parsed<Option<Expression>> {
        if (self.tokens.peek().text, self.tokens.ahead(1).text) != ("(", "mod") {
            return Ok(None);
        }
        self.tokens.position += 2;
        let modulus = self.nested(Self::sum)?;
        self.tokens.expect(")").map(|()| Some(modulus))
    }

    pub fn sum(&mut self) -> Parsed<Expression> {
        self.terms(true)
    }

    /// A sum, which ends before `mod` unless it `takes_mod`.
    fn terms(&mut self, takes_mod: bool) -> Parsed<Expression> {
        let mut x = self.product(takes_mod)?;
        while let Some(operator) = self.operator(&[("+", Add), ("-", Subtract)]) {
            let start = self.tokens.position;
            let y = self.product(takes_mod)?;
            // On paper, `x + 1 mod K` often means `(x + 1) mod K`, and in programs it never does.
            if self.tokens.has_bare("mod", start) {
                let cause = "write `(a + b) mod c` or `a + (b mod c)`, since either could be meant";
                return Err(ProtocolError::at(x.place, cause));
            }
            x = binary(operator, x, y)?;
        }
        Ok(x)
    }

    fn product(&mut self, takes_mod: bool) -> Parsed<Expression> {
        let operators = [("*", Multiply), ("div", Divide), ("mod", Modulo)];
        let mut x = self.operand()?;
        while let Some(operator) = self.operator(&operators[..if takes_mod { 3 } else { 2 }]) {
            x = binary(operator, x, self.operand()?)?;
        }
        Ok(x)
    }

    pub fn operand(&mut self) -> Parsed<Expression> {
        let (token, next) = (self.tokens.peek(), self.tokens.ahead(1).text);
        let is_special = matches!(token.text, "(" | "-" | "if" | "true" | "false" | "enabled")
            || matches!((token.text, next), ("left" | "right", ".") | ("min" | "max" | "abs", "("))
            || token.written == "|"
            || token.text.starts_with(|c: char| c.is_numeric());
        if !is_special {
            return self.known_name("an expression");
        }
        self.tokens.take();
        let parsed = match token.text {
            "(" => self.expression().and_then(|x| self.tokens.expect(")").map(|()| x))?,
            "-" => negative(self.nested(Self::operand)?)?,
            "true" | "false" => value(i64::from(token.text == "true"), Truth, token.place),
            "enabled" => expression(Form::Enabled, Truth, token.place)?,
            "if" => {
                let condition = self.expression()?;
                self.tokens.expect("then")?;
                let x = self.expression()?;
                self.tokens.expect("else")?;
                choice(condition, x.clone(), self.expression()?, x.of_type)?
            }
            "left" | "right" => {
                self.tokens.take();
                let x = self.nested(Self::operand)?;
                expression(Form::Of(if token.text == "left" { -1 } else { 1 }, x.clone()), x.of_type, token.place)?
            }
            "abs" => self.nested(Self::operand).and_then(absolute)?,
            "or" => {
                let (x, end) = (self.nested(Self::sum)?, self.tokens.take());
                if end.written != "|" {
                    return Err(end.unexpected("`|`"));
                }
                absolute(x)?
            }
            "min" | "max" => {
                self.tokens.take();
                let (operator, all) = (if token.text == "min" { Min } else { Max }, self.list(Self::expression)?);
                self.tokens.expect(")")?;
                all[1..].iter().try_fold(typed(all[0].clone(), Number)?, |x, y| binary(operator, x, y.clone()))?
            }
            digits => {
                let number =
                    digits.parse().map_err(|_| token.error(format!("{} is no number below 2^63", cite(digits))));
                value(number?, Number, token.place)
            }
        };
        Ok(Expression { place: token.place, ..parsed })
    }
}
