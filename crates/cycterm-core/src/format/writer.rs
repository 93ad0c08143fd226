//! Writing a problem in each format, with names that the format allows.

use std::collections::HashMap;

use quick_xml::escape::escape;

use super::collector::{is_invisible, starts_with_accent};
use super::names::EMPTY_WORD;
use super::scanner::has_arrow;
use super::{Format, MAX_NAME_BYTES, read, wst};
use crate::word::composed;
use crate::{Alphabet, Problem, Rule, Symbol};

/// A problem as text.
#[derive(Clone, Debug)]
pub struct Written {
    /// The content of the file.
    pub text: String,
    /// The symbols whose names the format cannot hold: each old name with its new one.
    pub renamed: Vec<(String, String)>,
}

/// Writes the rules of a problem. Reading the text gives the same rules, up to the renaming.
pub fn write(problem: &Problem, format: Format) -> Written {
    let written = write_names(problem, format, |name| is_legal(name, format));
    // In the plain format, whether a sign is a symbol or notation depends on all the rules.
    let is_safe = || problem.letters().iter().all(|&a| is_simple(problem.alphabet.name(a)));
    if format != Format::Plain || is_safe() || reads_back(&written, problem) {
        return written;
    }
    write_names(problem, format, |name| is_simple(name) && is_legal(name, format))
}

/// Whether a name is a symbol wherever it stands.
fn is_simple(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
}

fn reads_back(written: &Written, problem: &Problem) -> bool {
    let renamed: HashMap<&str, &str> = written.renamed.iter().map(|(old, new)| (&**old, &**new)).collect();
    read(written.text.as_bytes()).is_ok_and(|reading| {
        let back = reading.problem;
        let is_same = |(&a, &b): (&Symbol, &Symbol)| {
            let name = problem.alphabet.name(a);
            *renamed.get(name).unwrap_or(&name) == back.alphabet.name(b)
        };
        let agree =
            |ours: &[Symbol], theirs: &[Symbol]| ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_same);
        back.rules.len() == problem.rules.len()
            && (problem.rules.iter().zip(&back.rules))
                .all(|(a, b)| a.strict == b.strict && agree(&a.lhs, &b.lhs) && agree(&a.rhs, &b.rhs))
    })
}

/// Writes the rules, and renames each symbol that may not keep its name.
fn write_names(problem: &Problem, format: Format, may_keep: impl Fn(&str) -> bool) -> Written {
    let letters = problem.letters();
    let mut taken = Alphabet::clone(&problem.alphabet);
    let mut names = problem.alphabet.names().to_vec();
    let mut renamed = Vec::new();
    for a in &letters {
        let name = &mut names[a.index()];
        if !may_keep(name) {
            let wish: String =
                name.chars().take(100).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            let fresh = taken.fresh(&format!("s{wish}"));
            let old = std::mem::replace(name, taken.name(fresh).to_owned());
            renamed.push((old, name.clone()));
        }
    }
    let variable = taken.fresh("x");
    let writer = Writer { rules: &problem.rules, letters, names, variable: taken.name(variable) };
    let text = match format {
        Format::Srs => writer.srs(),
        Format::Trs => writer.trs(),
        Format::Ari => writer.ari(),
        Format::Xml => writer.xml(),
        Format::Plain => writer.plain(),
    };
    Written { text, renamed }
}

fn is_legal(name: &str, format: Format) -> bool {
    let is_token =
        |stops: &[char]| !has_arrow(name) && !name.contains(|c: char| c.is_whitespace() || stops.contains(&c));
    let is_visible = !name.contains(is_invisible) && !starts_with_accent(name) && composed(name) == name;
    is_visible
        && (1..=MAX_NAME_BYTES).contains(&name.len())
        && match format {
            Format::Srs | Format::Trs => is_token(&wst::DELIMITERS) && !name.contains(['"', '|']) && name != "RULES",
            Format::Ari => !name.contains(|c: char| c.is_whitespace() || "|\\;()".contains(c)),
            Format::Xml => name.trim() == name,
            Format::Plain => {
                is_token(&[',', ';', '(', ')'])
                    && !EMPTY_WORD.contains(&name)
                    && !["<", "{", "#", "//", "%", "="].iter().any(|sign| name.starts_with(sign))
            }
        }
}

struct Writer<'a> {
    rules: &'a [Rule],
    letters: Vec<Symbol>,
    names: Vec<String>,
    variable: &'a str,
}

impl Writer<'_> {
    fn spaced(&self, word: &[Symbol]) -> String {
        word.iter().map(|a| self.names[a.index()].as_str()).collect::<Vec<_>>().join(" ")
    }

    /// Nests the symbols of `word` above `bottom`.
    fn term(&self, word: &[Symbol], open: impl Fn(&str) -> String, bottom: &str, close: &str) -> String {
        let opened: String = word.iter().map(|a| open(&self.names[a.index()])).collect();
        opened + bottom + &close.repeat(word.len())
    }

    fn lines(&self, side: impl Fn(&[Symbol]) -> String) -> Vec<String> {
        let line = |rule: &Rule| format!("{} {} {}", side(&rule.lhs), rule.arrow(), side(&rule.rhs)).trim().to_owned();
        self.rules.iter().map(line).collect()
    }

    fn srs(&self) -> String {
        format!("(RULES\n  {}\n)\n", self.lines(|word| self.spaced(word)).join(" ,\n  "))
    }

    fn trs(&self) -> String {
        let lines = self.lines(|word| self.term(word, |name| format!("{name}("), self.variable, ")"));
        format!("(VAR {})\n(RULES\n  {}\n)\n", self.variable, lines.join("\n  "))
    }

    fn plain(&self) -> String {
        // The plain format has no way to say that there is no rule.
        if self.rules.is_empty() {
            return self.srs();
        }
        let mut lines = self.lines(|word| if word.is_empty() { "ε".to_owned() } else { self.spaced(word) });
        let has_space = self.rules.iter().any(|rule| rule.lhs.len() > 1 || rule.rhs.len() > 1);
        let has_long_name = self.letters.iter().any(|a| self.names[a.index()].chars().nth(1).is_some());
        if has_long_name && !has_space {
            // One space within a side makes the reader take whole names.
            lines[0].push_str(" ε");
        }
        lines.join("\n") + "\n"
    }

    fn ari(&self) -> String {
        let quoted = |name: &str| {
            let is_keyword =
                ["format", "fun", "rule", "sort", "theory", "define-fun", "prule", "entrypoint"].contains(&name);
            let is_simple = name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            if is_simple && !is_keyword { name.to_owned() } else { format!("|{name}|") }
        };
        let side = |word| self.term(word, |name| format!("({} ", quoted(name)), self.variable, ")");
        let declarations = self.letters.iter().map(|a| format!("(fun {} 1)\n", quoted(&self.names[a.index()])));
        let rules = self.rules.iter().map(|rule| {
            format!("(rule {} {}{})\n", side(&rule.lhs), side(&rule.rhs), if rule.strict { "" } else { " :cost 0" })
        });
        std::iter::once("(format TRS)\n".to_owned()).chain(declarations).chain(rules).collect()
    }

    fn xml(&self) -> String {
        let bottom = format!("<var>{}</var>", self.variable);
        let side = |word| {
            self.term(word, |name| format!("<funapp><name>{}</name><arg>", escape(name)), &bottom, "</arg></funapp>")
        };
        let rules = |strict: bool| -> String {
            let chosen = self.rules.iter().filter(|rule| rule.strict == strict);
            chosen
                .map(|rule| format!("<rule><lhs>{}</lhs><rhs>{}</rhs></rule>\n", side(&rule.lhs), side(&rule.rhs)))
                .collect()
        };
        let (strict, mut weak) = (rules(true), rules(false));
        if !weak.is_empty() {
            weak = format!("<relrules>\n{weak}</relrules>\n");
        }
        let declare = |name: &str| format!("<funcsym><name>{}</name><arity>1</arity></funcsym>\n", escape(name));
        let mut signature: String = self.letters.iter().map(|a| declare(&self.names[a.index()])).collect();
        if signature.is_empty() {
            // The schema asks for a symbol, and one that no rule has changes no answer.
            signature = declare("a");
        }
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<problem type=\"termination\">\n<trs>\n\
             <rules>\n{strict}{weak}</rules>\n<signature>\n{signature}</signature>\n</trs>\n\
             <strategy>FULL</strategy>\n</problem>\n"
        )
    }
}
