//! The grammar of a whole text, and of its declarations.

use super::scope::{Parser, expression, is_name, typed, value};
use super::syntax::{Expression, Form, LEAST_SIZE, Program, Type, Values, Variable, union};
use super::tokens::Parsed;
use crate::error::cite;
use crate::protocol::{MAX_COUNTS, MAX_STATES};
use crate::{Defines, ProtocolError};

const MAX_ROLES: usize = 10;
const MAX_VARIABLES: usize = 30;

/// Reads a text in which `N` stands for `size`.
pub(super) fn parse(text: &str, defines: &Defines, size: usize) -> Parsed<Program> {
    let (mut parser, mut unused) = (Parser::new(text, size)?, defines.clone());
    while !parser.tokens.peek().text.is_empty() {
        parser.statement(&mut unused)?;
    }
    let (mut program, end) = (parser.program, parser.tokens.peek());
    if let Some(name) = unused.keys().find(|name| *name != "N" || program.size_used.is_none()) {
        let advice = if name == "N" { "; `--size` asks about one size" } else { "" };
        return Err(ProtocolError::new(format!("the protocol has no constant {}{advice}", cite(name))));
    }
    if program.variables.is_empty() {
        return Err(end.error("no variable is declared; write one like `var x: 0..2`"));
    }
    if program.legitimate.is_empty() {
        return Err(
            end.error("nothing says which rings are legitimate; add a line like `legitimate: exactly one enabled`")
        );
    }
    for variable in program.variables.iter().filter(|variable| !parser.mentioned.contains(&variable.name[..])) {
        let cause = format!("the variable {} is never used, and only multiplies the states", cite(&variable.name));
        program.slips.push((variable.place, cause));
    }
    if program.is_line && program.roles.len() == 1 {
        if !program.roles[0].is_empty() {
            return Err(end.error("the roles of a line must set an end apart, as in `roles other*, top`"));
        }
        (program.roles, program.repeated) = (["first", "inner", "last"].map(str::to_owned).to_vec(), 1);
    }
    program.reach = union(program.commands.iter().map(|command| command.reach(&program)));
    Ok(program)
}

/// The least allowed size, which is a value for `N` at which the text must make sense.
/// Only the statements that it can depend on are read, and errors are left to [`parse`].
pub(super) fn least_size(text: &str, defines: &Defines) -> Parsed<usize> {
    let (mut parser, mut unused) = (Parser::new(text, LEAST_SIZE)?, defines.clone());
    while !parser.tokens.peek().text.is_empty() {
        if !matches!(parser.tokens.peek().text, "const" | "let" | "sizes" | "roles") {
            parser.tokens.take();
        } else {
            parser.statement(&mut unused).ok();
        }
    }
    Ok(parser.program.allowed_sizes().from)
}

impl<'a> Parser<'a> {
    fn statement(&mut self, defines: &mut Defines) -> Parsed<()> {
        let (first, second) = (self.tokens.peek(), self.tokens.ahead(1));
        // The newer statements start with words that are not reserved.
        let is_role = |meaning: &Expression| matches!(*meaning.form, Form::HasRole(_));
        let is_label = matches!(second.text, ":" | ",") && self.names.get(first.text).is_some_and(is_role);
        let is_declared = self.names.contains_key(first.text);
        match first.text {
            _ if is_label => self.command()?,
            "const" => self.constant_declaration(defines)?,
            "let" => {
                self.tokens.take();
                let name = self.new_name()?;
                self.tokens.expect("=")?;
                let (start, meaning) = (self.tokens.position, self.expression()?);
                self.ensure_new(name)?;
                if name.text == "N" || self.uses_declared_n(start) {
                    self.from_declared_n.insert(name.text);
                }
                self.declare(name, meaning);
            }
            "var" => self.variables()?,
            "roles" => self.roles()?,
            "line" if !is_declared => (self.program.is_line, _) = (true, self.tokens.take()),
            "sizes" => self.sizes()?,
            "scheduler" | "fairness" if second.is_word() || second.text == ":" => self.assumption()?,
            "admissible" => self.admissible()?,
            "legitimate" | "◇□" => self.goal()?,
            "eventually" if !is_declared || second.text == "always" => self.goal()?,
            ";" if self.tokens.is_assignment(1) => {
                return Err(first.error("the assignments of a command happen at once, so write `,` between them"));
            }
            ";" => self.tokens.position += 1,
            _ if self.is_at_command() => self.command()?,
            _ => {
                let wanted = "`const`, `var`, `let`, `roles`, `line`, `sizes`, `scheduler`, `fairness`, `admissible`, \
                              `legitimate`, `eventually always` or a command with `if`";
                return Err(first.unexpected(wanted));
            }
        }
        self.follow_layout(first.place);
        if self.program.admissible.len().max(self.program.legitimate.len()) > MAX_COUNTS - 2 * MAX_ROLES {
            return Err(first.error(format!("there may be at most {} such lines", MAX_COUNTS - 2 * MAX_ROLES)));
        }
        Ok(())
    }

    fn constant_declaration(&mut self, defines: &mut Defines) -> Parsed<()> {
        self.tokens.take();
        let (name, size_used) = (self.new_name()?, self.program.size_used);
        if !self.tokens.accept(":=") {
            self.tokens.expect("=")?;
        }
        let start = self.tokens.position;
        let own = self.expression().and_then(|x| self.constant(&typed(x, Type::Number)?))?;
        self.ensure_new(name)?;
        let given = defines.remove(name.text);
        if given.is_some() {
            self.program.size_used = size_used;
        }
        if name.text == "N" || (given.is_none() && self.uses_declared_n(start)) {
            self.from_declared_n.insert(name.text);
        }
        self.program.constants.push((name.text.to_owned(), given.unwrap_or(own)));
        self.declare(name, value(given.unwrap_or(own), Type::Number, name.place));
        Ok(())
    }

    /// `bool`, a range, or a set of what `member` reads.
    pub fn values(&mut self, member: fn(&mut Self) -> Parsed<Expression>) -> Parsed<(Values, Type)> {
        let place = self.tokens.peek().place;
        if self.tokens.accept("bool") || self.accept_word("boolean") || self.accept_word("BOOLEAN") {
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
            self.ensure_new(name)?;
            self.declare(name, value(self.program.names.len() as i64, Type::Name, name.place));
            self.program.names.push(name.text.to_owned());
        }
        self.expression()
    }

    fn variables(&mut self) -> Parsed<()> {
        self.tokens.take();
        let names = self.list(|parser| {
            let name = parser.new_name()?;
            // This holds the name until its type is known.
            parser.declare(name, expression(Form::Variable(0), Type::Number, name.place)?);
            Ok(name)
        })?;
        if !self.tokens.accept("in") {
            self.tokens.expect(":")?;
        }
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

    fn roles(&mut self) -> Parsed<()> {
        let first = self.tokens.take();
        if std::mem::take(&mut self.program.roles) != [""] {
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
}
