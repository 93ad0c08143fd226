//! The Coq library, which is part of the program.

use std::collections::BTreeSet;

/// The name and the text of each file in the folders of `theories`.
pub(crate) const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/theories.rs"));

const IMPORT_OWN: &str = "From Cycterm Require Import ";
const IMPORT_STANDARD: &str = "From Coq Require Import ";

/// One file of the library.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Theory {
    pub name: &'static str,
    pub text: &'static str,
}

impl Theory {
    fn named(wanted: &str) -> Option<Theory> {
        FILES.iter().find(|(name, _)| *name == wanted).map(|&(name, text)| Theory { name, text })
    }

    /// The files that `code` names as in `File.item`, with all that they import, each after its imports.
    pub fn used_by(code: &str) -> Vec<Theory> {
        let names = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != '_');
        Theory::with_imports(names.filter_map(|name| Theory::named(name.split_once('.')?.0)))
    }

    /// `theories` with all that they import, each after its imports.
    pub fn with_imports(theories: impl Iterator<Item = Theory>) -> Vec<Theory> {
        let mut order = Vec::new();
        theories.for_each(|theory| theory.add_to(&mut order));
        order
    }

    fn add_to(self, order: &mut Vec<Theory>) {
        if order.iter().all(|other| other.name != self.name) {
            self.own_imports().for_each(|import| import.add_to(order));
            order.push(self);
        }
    }

    /// The files of the library that it imports itself.
    pub fn own_imports(self) -> impl Iterator<Item = Theory> {
        self.imports(IMPORT_OWN).filter_map(Theory::named)
    }

    fn imports(self, command: &'static str) -> impl Iterator<Item = &'static str> {
        let lists = self.text.lines().filter_map(move |line| line.strip_prefix(command));
        lists.flat_map(|names| names.trim_end().trim_end_matches('.').split_whitespace())
    }

    /// The files of Coq's standard library that it imports.
    pub fn standard_imports(self) -> impl Iterator<Item = &'static str> {
        self.imports(IMPORT_STANDARD)
    }

    /// The file as a module inside another file, which has loaded its [`standard_imports`](Self::standard_imports).
    pub fn as_module(self) -> String {
        let body = self.text.replace(IMPORT_OWN, "Import ").replace(IMPORT_STANDARD, "Import ");
        format!("Module {name}.\n{body}End {name}.\n\n", name = self.name)
    }
}

/// The command that loads these files of Coq's standard library. Coq wants it outside of modules.
pub(crate) fn require(names: impl Iterator<Item = &'static str>) -> String {
    let mut seen = BTreeSet::new();
    let names: Vec<_> = names.filter(|name| seen.insert(*name)).collect();
    if names.is_empty() { String::new() } else { format!("From Coq Require {}.\n", names.join(" ")) }
}
