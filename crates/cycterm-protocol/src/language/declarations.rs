//! The grammar of declarations and commands.

use super::expressions::not;
use super::scope::{Parser, expression, is_name, typed, value};
use super::syntax::{Assignment, Command, Constraint, Expression, Form, Program, Type, Values, Variable};
use super::tokens::{Parsed, Token, Tokens};
use crate::error::cite;
use crate::protocol::{MAX_COUNTS, MAX_STATES};
use crate::{Defines, MAX_SIZE, ProtocolError, Sizes};

const MAX_ROLES: usize = 10;
const MAX_VARIABLES: usize = 30;

pub(super) fn parse(text: &str, defines: &Defines) -> Parsed<Program> {
    let program = Program { roles: vec![String::new()], ..Program::default() };
    let mut parser = Parser { tokens: Tokens::new(text)?, names: Default::default(), program, nesting: 0 };
    let mut unused = defines.clone();
    while !parser.tokens.peek().text.is_empty() {
        parser.statement(&mut unused)?;
    }
    if let Some(name) = unused.keys().next() {
        return Err(ProtocolError::new(format!("the protocol has no constant {}", cite(name))));
    }
    let (program, end) = (parser.program, parser.tokens.peek());
    if program.variables.is_empty() {
        return Err(end.error("no variable is declared; write one like `var x: 0..2`"));
    }
    if program.legitimate.is_empty() {
        return Err(
            end.error("nothing says which rings are legitimate; add a line like `legitimate: exactly one enabled`")
        );
    }
    Ok(program)
}

impl<'a> Parser<'a> {
    fn statement(&mut self, defines: &mut Defines) -> Parsed<()> {
        let first = self.tokens.peek();
        if first.text == "if" || (is_name(first) && matches!(self.tokens.ahead(1).text, ":" | ",")) {
            return self.command();
        }
        match self.tokens.take().text {
            "const" => {
                let name = self.new_name()?;
                self.tokens.expect("=")?;
                let own = self.expression().and_then(|x| self.constant(&typed(x, Type::Number)?))?;
                self.declare(name, value(defines.remove(name.text).unwrap_or(own), Type::Number, name.place));
            }
            "let" => {
                let name = self.new_name()?;
                self.tokens.expect("=")?;
                let meaning = self.expression()?;
                self.declare(name, meaning);
            }
            "var" => self.variables()?,
            "roles" => self.roles(first)?,
            "sizes" => self.sizes(first)?,
            "admissible" => self.constraint().map(|constraint| self.program.admissible.push(constraint))?,
            "legitimate" => self.constraint().map(|constraint| self.program.legitimate.push(constraint))?,
            ";" => {
                return Err(
                    first.error("`;` is not used: the assignments of a command happen at once, with `,` between")
                );
            }
            _ => {
                let wanted =
                    "`const`, `var`, `let`, `roles`, `sizes`, `admissible`, `legitimate` or a command with `if`";
                return Err(first.unexpected(wanted));
            }
        }
        if self.program.admissible.len().max(self.program.legitimate.len()) > MAX_COUNTS - 2 * MAX_ROLES {
            return Err(first.error(format!("there may be at most {} such lines", MAX_COUNTS - 2 * MAX_ROLES)));
        }
        Ok(())
    }

    /// `bool`, a range, or a set of what `member` reads.
    fn values(&mut self, member: fn(&mut Self) -> Parsed<Expression>) -> Parsed<(Values, Type)> {
        let place = self.tokens.peek().place;
        if self.tokens.accept("bool") {
            return Ok((Values::Listed([0, 1].map(|bit| value(bit, Type::Truth, place)).to_vec()), Type::Truth));
        }
        if self.tokens.accept("{") {
            let members = self.list(member)?;
            self.tokens.expect("}")?;
            let of_type = members[0].of_type;
            return Ok((
                Values::Listed(members.into_iter().map(|x| typed(x, of_type)).collect::<Parsed<_>>()?),
                of_type,
            ));
        }
        let low = typed(self.sum()?, Type::Number)?;
        self.tokens.expect("..")?;
        Ok((Values::Range(low, typed(self.sum()?, Type::Number)?), Type::Number))
    }

    /// A member of the set in a declaration, where an unknown name becomes a named value.
    fn declared_value(&mut self) -> Parsed<Expression> {
        let name = self.tokens.peek();
        if is_name(name) && !self.names.contains_key(name.text) && matches!(self.tokens.ahead(1).text, "," | "}") {
            self.declare(name, value(self.program.names.len() as i64, Type::Name, name.place));
            self.program.names.push(name.text.to_owned());
        }
        self.expression()
    }

    fn variables(&mut self) -> Parsed<()> {
        let names = self.list(|parser| {
            let name = parser.new_name()?;
            // This holds the name until its type is known.
            parser.declare(name, expression(Form::Variable(0), Type::Number, name.place)?);
            Ok(name)
        })?;
        self.tokens.expect(":")?;
        let first = self.tokens.peek();
        let (values, of_type) = self.values(Self::declared_value)?;
        let values: Vec<i64> = match values {
            Values::Listed(members) => members.iter().map(|x| self.constant(x)).collect::<Parsed<_>>()?,
            Values::Range(low, high) => (self.constant(&low)?..=self.constant(&high)?).take(MAX_STATES + 1).collect(),
        };
        if !(1..=MAX_STATES).contains(&values.len()) {
            return Err(first.error(format!("a variable must have between 1 and {MAX_STATES} values")));
        }
        if let Some(twice) = (0..values.len()).find(|&index| values[..index].contains(&values[index])) {
            return Err(first.error(format!("{} is there twice", cite(&self.program.show(of_type, values[twice])))));
        }
        for name in names {
            if self.program.variables.len() == MAX_VARIABLES {
                return Err(name.error(format!("there may be at most {MAX_VARIABLES} variables")));
            }
            self.declare(name, expression(Form::Variable(self.program.variables.len()), of_type, name.place)?);
            let (name, values, place) = (name.text.to_owned(), values.clone(), name.place);
            self.program.variables.push(Variable { name, of_type, values, place });
        }
        Ok(())
    }

    fn roles(&mut self, first: Token) -> Parsed<()> {
        if !std::mem::take(&mut self.program.roles)[0].is_empty() {
            return Err(first.error("the roles are declared twice"));
        }
        let repeated = self.list(|parser| {
            let name = parser.new_name()?;
            parser.declare(name, expression(Form::HasRole(parser.program.roles.len()), Type::Truth, name.place)?);
            parser.program.roles.push(name.text.to_owned());
            Ok(parser.tokens.accept("*"))
        })?;
        match (0..repeated.len()).filter(|&role| repeated[role]).collect::<Vec<_>>()[..] {
            _ if repeated.len() > MAX_ROLES => Err(first.error(format!("there may be at most {MAX_ROLES} roles"))),
            [role] => {
                self.program.repeated = role;
                Ok(())
            }
            _ => {
                Err(first
                    .error("just one role must have a `*`: that of all other processes, as in `roles leader, other*`"))
            }
        }
    }

    fn sizes(&mut self, first: Token) -> Parsed<()> {
        let mut sizes = Vec::new();
        while sizes.len() < 2 || !self.tokens.accept("...") {
            let size = typed(self.sum()?, Type::Number)?;
            let number = usize::try_from(self.constant(&size)?).ok().filter(|size| (1..=MAX_SIZE).contains(size));
            let cause = || format!("a size must lie between 1 and {MAX_SIZE}");
            sizes.push(number.ok_or_else(|| ProtocolError::at(size.place, cause()))?);
            if !self.tokens.accept(",") {
                return Err(self.tokens.peek().unexpected("two sizes and dots, as in `sizes 3, 5, ...`"));
            }
        }
        let step = sizes[1].saturating_sub(sizes[0]);
        if step == 0 || sizes.windows(2).any(|pair| pair[1] != pair[0] + step) {
            return Err(first.error("the sizes must rise in equal steps"));
        }
        match self.program.sizes.replace((Sizes::new(sizes[0], step, None), first.place)) {
            Some(_) => Err(first.error("the sizes are declared twice")),
            None => Ok(()),
        }
    }

    fn bound(&mut self) -> Parsed<u32> {
        if self.tokens.accept("one") {
            return Ok(1);
        }
        let bound = typed(self.operand()?, Type::Number)?;
        u32::try_from(self.constant(&bound)?)
            .map_err(|_| ProtocolError::at(bound.place, "this is no number of processes"))
    }

    fn constraint(&mut self) -> Parsed<Constraint> {
        self.tokens.expect(":")?;
        let (start, first) = (self.tokens.position, self.tokens.take());
        let (least, most) = match first.text {
            "all" | "no" => (0, Some(0)),
            "exactly" => self.bound().map(|bound| (bound, Some(bound)))?,
            "at" if self.tokens.accept("most") => (0, Some(self.bound()?)),
            "at" if self.tokens.accept("least") => (self.bound()?, None),
            _ => return Err(first.unexpected("`all`, `no`, `exactly`, `at most` or `at least`")),
        };
        let condition = typed(self.expression()?, Type::Truth)?;
        let condition = if first.text == "all" { not(condition)? } else { condition };
        Ok(Constraint { condition, least, most, text: self.tokens.since(start) })
    }

    fn command(&mut self) -> Parsed<()> {
        let (start, place, mut roles) = (self.tokens.position, self.tokens.peek().place, Vec::new());
        if self.tokens.peek().text != "if" {
            roles = self.list(|parser| match (parser.tokens.peek(), &*parser.known_name("a role")?.form) {
                (_, &Form::HasRole(role)) => Ok(role),
                (token, _) => Err(token.unexpected("a role")),
            })?;
            self.tokens.expect(":")?;
        }
        self.tokens.expect("if")?;
        let guard = typed(self.expression()?, Type::Truth)?;
        self.tokens.expect("then")?;
        let mut assigned = Vec::new();
        let assignments = self.list(|parser| parser.assignment(&mut assigned))?;
        self.tokens.accept("fi");
        let command = Command { roles, guard, assignments, place, text: self.tokens.since(start) };
        if let Some(x) = command.expressions().iter().find(|x| x.mentions(&|form| matches!(form, Form::Enabled))) {
            return Err(ProtocolError::at(x.place, "a command cannot use `enabled`, which the commands define"));
        }
        self.program.commands.push(command);
        Ok(())
    }

    fn assignment(&mut self, assigned: &mut Vec<usize>) -> Parsed<Assignment> {
        let name = self.tokens.peek();
        if self.tokens.ahead(1).text == "." {
            return Err(name.error("a process can assign only to its own variables"));
        }
        let target = self.known_name("a variable")?;
        let Form::Variable(variable) = *target.form else { return Err(name.unexpected("a variable")) };
        if assigned.contains(&variable) {
            return Err(name.error(format!("{} is assigned twice", cite(name.text))));
        }
        assigned.push(variable);
        self.tokens.expect(":=")?;
        let first = self.tokens.peek();
        if !self.tokens.accept("any") {
            let values = Values::Listed(vec![typed(self.expression()?, target.of_type)?]);
            return Ok(Assignment { variable, values, condition: None, place: first.place });
        }
        let chosen = (self.tokens.ahead(1).text == "in").then(|| self.new_name()).transpose()?;
        self.tokens.position += usize::from(chosen.is_some());
        let (values, of_type) = self.values(Self::expression)?;
        let meaning = typed(expression(Form::Chosen, of_type, first.place)?, target.of_type)?;
        let mut condition = None;
        if let Some(chosen) = chosen {
            self.tokens.expect("where")?;
            self.declare(chosen, meaning);
            condition = Some(typed(self.expression()?, Type::Truth)?);
            self.names.remove(chosen.text);
        }
        Ok(Assignment { variable, values, condition, place: first.place })
    }
}
