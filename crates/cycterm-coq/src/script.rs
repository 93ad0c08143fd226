//! A proof as a Coq file.

use cycterm_core::Mode;
use cycterm_proof::{Proof, Verified};

use crate::library::Theory;
use crate::term::Term;
use crate::{Unsupported, refutation, statement, steps};

const HEADER: &str = "\
(* Written by cycterm, for Coq 8.16. Check it with `coqc FILE.v`.
   To see what is proved, read the module Rewriting, which comes first, and the end of the file. *)

";

const NOTATIONS: &str = "\
From Coq Require Import List BinPos BinNat BinInt.
From Coq Require PrimInt63.
Import (notations) PrimInt63.
Import ListNotations Rewriting.
";

/// The theorem that a problem has its answer, with a proof by computation.
#[derive(Clone, Debug)]
pub struct Script {
    /// The files of the library that the proof needs, each after its imports.
    pub(crate) theories: Vec<Theory>,
    /// The definitions that make up the proof.
    hints: String,
    /// The definition of the rules.
    pub(crate) rules: String,
    theorem: String,
}

impl Script {
    /// Translates a proof, unless it has a step that the library lacks.
    pub fn new(verified: &Verified) -> Result<Script, Unsupported> {
        let problem = verified.problem();
        let (kind, property) = match problem.mode {
            Mode::Cycle => ("Goals.Cycles", "cycle_terminating"),
            Mode::String => ("Goals.Strings", "string_terminating"),
        };
        let (hints, claim, proof) = match verified.proof() {
            Proof::Termination(proof) => (
                definitions("step", &steps::terms(problem, proof, verified.stages())?),
                format!("{property} rules"),
                format!("Checker.proves {kind} rules steps"),
            ),
            Proof::NonTermination(proof) => {
                let (reductions, witness) = refutation::terms(problem, proof, verified.stages())?;
                (
                    format!("{}Definition witness := {witness}.\n", definitions("reduction", &reductions)),
                    format!("~ {property} rules"),
                    format!("Checker.disproves {kind} rules reductions witness"),
                )
            }
        };
        let theories = Theory::used_by(&format!("{proof} {hints}"));
        let theorem = format!(
            "Theorem answer : {claim}.\nProof. refine ({proof} _). vm_cast_no_check (eq_refl true). Qed.\n\n\
             Print Assumptions answer.\n"
        );
        Ok(Script { theories, hints, rules: statement::rules(problem), theorem })
    }

    /// A file that `coqc` accepts with no other input. It holds the part of the library that it needs.
    pub fn self_contained(&self) -> String {
        self.after(&self.theories.iter().map(|theory| theory.as_module()).collect::<String>())
    }

    /// A file that loads the compiled library.
    pub(crate) fn with_imports(&self) -> String {
        let names: Vec<_> = self.theories.iter().map(|theory| theory.name).collect();
        self.after(&format!("From Cycterm Require {}.\n", names.join(" ")))
    }

    fn after(&self, library: &str) -> String {
        format!("{HEADER}{library}{NOTATIONS}\n{}\n{}\n{}", self.hints, self.rules, self.theorem)
    }
}

/// A definition for each term, so that Coq never has a very large one, and the list of them all.
fn definitions(kind: &str, terms: &[Term]) -> String {
    let names: Vec<_> = (1..=terms.len()).map(|number| format!("{kind}_{number}")).collect();
    let each: String = names.iter().zip(terms).map(|(name, term)| format!("Definition {name} := {term}.\n")).collect();
    format!("{each}Definition {kind}s : list Goals.{kind} := {}.\n", crate::term::list(names, "; "))
}
