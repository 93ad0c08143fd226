//! The statement file, which a sceptic reads whole in place of the proof.
//!
//! It states the definitions, the problem and the claim as a module type, and only then loads the
//! compiled proof. So nothing in the proof's file can change what the statement means. The kernel
//! matches that file against the module type: each definition must be the same, and `answer` must
//! prove the claim. What remains for a forger is to assume something, or to switch off a check of
//! the kernel. `Print Assumptions` shows the first. It can miss the second, which `coqchk` does not.

use crate::Script;
use crate::assumptions::{AXIOMS, PRIMITIVES};
use crate::library::{Theory, require};
use crate::script::WARNINGS;

/// The files of the standard library with whose names and notations a problem is written.
const STANDARD: [&str; 4] = ["List", "BinPos", "BinNat", "BinInt"];

impl Script {
    /// A short file that defines all that the theorem speaks of, and has Coq check that
    /// [`self_contained`](Self::self_contained), compiled as `answer.v`, proves just that. Whoever has
    /// read this file need not read the other. Its first comment has the commands.
    pub fn statement(&self) -> String {
        let (rules, claim, [classic, choice]) = (&self.rules, &self.claim, AXIOMS);
        let definitions = self.definitions();
        let load = require(STANDARD.into_iter().chain(definitions.iter().flat_map(|file| file.standard_imports())));
        let modules: String = definitions.iter().map(|file| file.as_module()).collect();
        let standard = STANDARD.join(" ");
        format!(
            "\
(* Written by cycterm. Put this file as statement.v into an empty folder, with the proof as answer.v.
   Each of these commands must succeed:

     coqc answer.v
     coqc statement.v
     coqchk -silent -o -norec answer -norec statement

   In Rocq 9, coqc is `rocq compile` and coqchk is `rocq check`.
   Read this file whole, after the first command, which could change it. You need not read the proof.
   The second command must print the assumptions, and none but these:
     {classic}
     {choice}
     {PRIMITIVES}.NAME, the kernel's machine integers
   The third may list no name that starts with `answer.` *)

{WARNINGS}{load}
Module Type Statement.

{modules}Import {standard} ListNotations Rewriting.

{rules}
Parameter answer : {claim}.

End Statement.

(* Only now is the proof loaded. Coq checks that it has each definition above, and proves the parameter. *)
Require answer.
Module Checked : Statement := answer.
Print Assumptions answer.answer.
"
        )
    }

    /// The files of the library in whose terms the theorem is stated. Comments may hold a user's text, and do not count.
    pub(crate) fn definitions(&self) -> Vec<Theory> {
        let code = self.rules.lines().map(|line| line.split_once("(*").map_or(line, |(code, _)| code));
        Theory::used_by(&format!("Rewriting.rule {} {}", self.claim, code.collect::<Vec<_>>().join(" ")))
    }
}
