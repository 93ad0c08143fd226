//! The grammar of expressions, from the loosest operator to the tightest.

use super::scope::{Parser, expression, typed, value};
use super::syntax::Operator::{self, *};
use super::syntax::Type::{self, Number, Truth};
use super::syntax::{Expression, Form};
use super::tokens::Parsed;
use crate::error::cite;

const MAX_NESTING: usize = 40;
const COMPARISONS: [(&str, Operator); 6] =
    [("=", Equal), ("!=", Differ), ("<", Less), ("<=", AtMost), (">", Greater), (">=", AtLeast)];

fn binary(operator: Operator, x: Expression, y: Expression) -> Parsed<Expression> {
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

fn or(x: Expression, y: Expression) -> Parsed<Expression> {
    choice(x, truth(true, &y), y, Truth)
}

fn negative(x: Expression) -> Parsed<Expression> {
    binary(Subtract, value(0, Number, x.place), x)
}

impl Parser<'_> {
    fn nested(&mut self, parse: fn(&mut Self) -> Parsed<Expression>) -> Parsed<Expression> {
        if self.nesting == MAX_NESTING {
            return Err(self.tokens.peek().error(format!("expressions may be nested at most {MAX_NESTING} deep")));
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
        self.nested(Self::implication)
    }

    fn implication(&mut self) -> Parsed<Expression> {
        let mut x = self.conjunction()?;
        while self.tokens.accept("or") {
            x = or(x, self.conjunction()?)?;
        }
        if self.tokens.accept("implies") { or(not(x)?, self.expression()?) } else { Ok(x) }
    }

    fn conjunction(&mut self) -> Parsed<Expression> {
        let mut x = self.negation()?;
        while self.tokens.accept("and") {
            x = choice(x.clone(), self.negation()?, truth(false, &x), Truth)?;
        }
        Ok(x)
    }

    fn negation(&mut self) -> Parsed<Expression> {
        if self.tokens.accept("not") { not(self.nested(Self::negation)?) } else { self.comparison() }
    }

    fn comparison(&mut self) -> Parsed<Expression> {
        let x = self.sum()?;
        if self.tokens.accept("in") {
            self.tokens.expect("{")?;
            let members = self.list(Self::expression)?;
            self.tokens.expect("}")?;
            return members.into_iter().try_fold(truth(false, &x), |any, y| or(any, binary(Equal, x.clone(), y)?));
        }
        let Some(operator) = self.operator(&COMPARISONS) else { return Ok(x) };
        let (y, next) = (self.sum()?, self.tokens.peek());
        if self.operator(&COMPARISONS).is_some() {
            return Err(next.error("comparisons cannot be chained; join them with `and`"));
        }
        binary(operator, x, y)
    }

    pub fn sum(&mut self) -> Parsed<Expression> {
        let mut x = self.product()?;
        while let Some(operator) = self.operator(&[("+", Add), ("-", Subtract)]) {
            let start = self.tokens.position;
            let y = self.product()?;
            // On paper, `x + 1 mod K` often means `(x + 1) mod K`, and in programs it never does.
            if self.tokens.has_bare("mod", start) {
                let cause = "write `(a + b) mod c` or `a + (b mod c)`, since either could be meant";
                return Err(crate::ProtocolError::at(x.place, cause));
            }
            x = binary(operator, x, y)?;
        }
        Ok(x)
    }

    fn product(&mut self) -> Parsed<Expression> {
        let mut x = self.operand()?;
        while let Some(operator) = self.operator(&[("*", Multiply), ("div", Divide), ("mod", Modulo)]) {
            x = binary(operator, x, self.operand()?)?;
        }
        Ok(x)
    }

    pub fn operand(&mut self) -> Parsed<Expression> {
        let (token, next) = (self.tokens.peek(), self.tokens.ahead(1).text);
        let is_special = matches!(token.text, "(" | "-" | "if" | "true" | "false" | "enabled")
            || matches!((token.text, next), ("left" | "right", ".") | ("min" | "max" | "abs", "("))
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
            "abs" => self.nested(Self::operand).and_then(|x| binary(Max, x.clone(), negative(x)?))?,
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
