//! The grammar of the statements that say what is asked: of which rings, under which scheduler, and with which goal.

use super::expressions::not;
use super::scope::{Parser, typed};
use super::syntax::{Constraint, Expression, Type};
use super::tokens::{Parsed, Token};
use crate::{Fairness, MAX_SIZE, ProtocolError, Scheduler, Sizes};

/// Sets what a text may state only once.
fn set_once<T>(slot: &mut Option<T>, value: T, keyword: Token) -> Parsed<()> {
    match slot.replace(value) {
        Some(_) => Err(keyword.error(format!("there are two statements with `{}`", keyword.text))),
        None => Ok(()),
    }
}

impl Parser<'_> {
    fn size(&mut self) -> Parsed<usize> {
        let size_used = self.program.size_used.take();
        let size = typed(self.sum()?, Type::Number)?;
        if let Some(place) = std::mem::replace(&mut self.program.size_used, size_used) {
            let cause = "`N` is the size, so it cannot bound the sizes; write `sizes 3..7` or `sizes 3, 4, ...`";
            return Err(ProtocolError::at(place, cause));
        }
        let number = usize::try_from(self.constant(&size)?).ok().filter(|size| (1..=MAX_SIZE).contains(size));
        number.ok_or_else(|| ProtocolError::at(size.place, format!("a size must lie between 1 and {MAX_SIZE}")))
    }

    /// `sizes 3..7`, `sizes 3, 5, 7`, `sizes 3, 5, ...` or `sizes 3, 5, ..., 11`.
    pub fn sizes(&mut self) -> Parsed<()> {
        let keyword = self.tokens.take();
        self.tokens.accept(":");
        let mut listed = vec![self.size()?];
        let is_range = self.tokens.accept("..");
        let mut has_dots = false;
        while !is_range && !has_dots && self.tokens.accept(",") {
            has_dots = listed.len() > 1 && self.tokens.accept("...");
            if self.tokens.peek().text == "..." {
                return Err(self.tokens.peek().unexpected("two sizes before the dots, as in `sizes 3, 4, ...`"));
            }
            listed.extend((!has_dots).then(|| self.size()).transpose()?);
        }
        let (from, last) = (listed[0], listed[listed.len() - 1]);
        let to = if is_range || (has_dots && self.tokens.accept(",")) {
            let next = self.tokens.peek();
            if next.text.is_empty() || (next.is_word() && next.place.0 > keyword.place.0) {
                return Err(keyword.error("the last size is missing; for no end, write `sizes 3, 4, ...`"));
            }
            Some(self.size()?)
        } else {
            (!has_dots).then_some(last)
        };
        let step = listed.get(1).map_or(1, |second| second.saturating_sub(from));
        let is_even = step > 0 && listed.windows(2).all(|pair| pair[1] == pair[0] + step);
        if !is_even || to.is_some_and(|to| to < last || !(to - from).is_multiple_of(step)) {
            return Err(keyword.error("the sizes must rise in equal steps"));
        }
        set_once(&mut self.program.sizes, (Sizes::new(from, step, to), keyword.place), keyword)
    }

    /// `scheduler` or `fairness`, with its name.
    pub fn assumption(&mut self) -> Parsed<()> {
        let keyword = self.tokens.take();
        self.tokens.accept(":");
        let name = self.tokens.take();
        if keyword.text == "scheduler" {
            let wanted = || name.unexpected("`central`, `distributed` or `synchronous`");
            set_once(&mut self.program.scheduler, name.text.parse::<Scheduler>().map_err(|_| wanted())?, keyword)
        } else {
            let wanted = || name.unexpected("`none`, `weak` or `random`");
            set_once(&mut self.program.fairness, name.text.parse::<Fairness>().map_err(|_| wanted())?, keyword)
        }
    }

    pub fn admissible(&mut self) -> Parsed<()> {
        self.tokens.take();
        self.tokens.expect(":")?;
        self.constraint().map(|constraint| self.program.admissible.push(constraint))
    }

    /// `legitimate` or `eventually always`, with its condition.
    pub fn goal(&mut self) -> Parsed<()> {
        let keyword = self.tokens.take();
        if keyword.text == "eventually" {
            self.tokens.expect("always")?;
        }
        let is_eventual = keyword.text != "legitimate";
        if is_eventual != self.program.is_eventual && !self.program.legitimate.is_empty() {
            return Err(keyword.error("a text asks one question: write either `legitimate` or `eventually always`"));
        }
        self.program.is_eventual = is_eventual;
        if !self.tokens.accept(":") && !is_eventual {
            return Err(self.tokens.peek().unexpected("`:`"));
        }
        self.constraint().map(|constraint| self.program.legitimate.push(constraint))
    }

    /// A number of processes, and what they meet.
    fn counted(&mut self, number: fn(&mut Self) -> Parsed<Expression>) -> Parsed<(u32, Expression)> {
        let (start, place) = (self.tokens.position, self.tokens.peek().place);
        let bound = if self.tokens.accept("one") {
            1
        } else {
            let bound = typed(number(self)?, Type::Number)?;
            let cause = "this is no number of processes";
            u32::try_from(self.constant(&bound)?).map_err(|_| ProtocolError::at(bound.place, cause))?
        };
        let declared = self.uses_declared_n(start).then(|| self.constant(&self.names["N"]).ok()).flatten();
        let condition = self.condition()?;
        self.program.counts_by_declared_n.extend(declared.map(|value| (place, value)));
        Ok((bound, condition))
    }

    /// The number is one operand if it can be, as in `exactly 1 -x = y`, and else a sum, as in `exactly N - 1 x`.
    fn bounded(&mut self) -> Parsed<(u32, Expression)> {
        let (position, tests) = (self.tokens.position, self.program.tests.len());
        self.counted(Self::operand).or_else(|_| {
            self.tokens.position = position;
            self.program.tests.truncate(tests);
            self.counted(Self::sum)
        })
    }

    fn constraint(&mut self) -> Parsed<Constraint> {
        let (start, first) = (self.tokens.position, self.tokens.take());
        let (least, most, condition) = match first.text {
            "all" => (0, Some(0), not(self.condition()?)?),
            "no" => (0, Some(0), self.condition()?),
            "some" => (1, None, self.condition()?),
            "exactly" => self.bounded().map(|(bound, condition)| (bound, Some(bound), condition))?,
            "at" if self.tokens.accept("most") => {
                self.bounded().map(|(bound, condition)| (0, Some(bound), condition))?
            }
            "at" if self.tokens.accept("least") => self.bounded().map(|(bound, condition)| (bound, None, condition))?,
            _ => return Err(first.unexpected("`all`, `no`, `some`, `exactly`, `at most` or `at least`")),
        };
        Ok(Constraint { condition, least, most, text: self.tokens.since(start) })
    }
}
