//! A proof as a Coq file.

use cycterm_core::{Mode, Problem};
use cycterm_proof::language::Proof;
use cycterm_proof::{Stage, Verified};

use crate::library::{Theory, require};
use crate::term::Term;
use crate::{PROOF_RULES, Unsupported, refutation, statement, steps};

const HEADER: &str = "\
(* Written by cycterm. Save it as answer.v, and check it with `coqc answer.v` or `rocq compile answer.v`.
   The theorem is at the end, and its definitions are in the module Rewriting and in those that it names.
   Reading these parts does not guard against a forged file. For that, `--format coq-statement` writes
   a short file that is read whole, and against which Coq checks this one. *)

";

/// New versions of Coq recommend spellings that the oldest does not know.
pub(crate) const WARNINGS: &str = "\
(* These warnings recommend spellings that Coq 8.16 lacks. *)
Set Warnings \"-unknown-warning\".
Set Warnings \"-deprecated-from-Coq,-deprecated-syntactic-definition,-notation-for-abbreviation,-register-all\".

";

const NOTATIONS: &str = "\
From Coq Require Import List BinPos BinNat BinInt.
From Coq Require PrimInt63.
Import (notations) PrimInt63.
Import ListNotations Rewriting.
";

/// How Coq locates the theorem in a file `Answer.v`.
pub(crate) const PROVED: &str = "Constant Cycterm.Answer.answer";

/// The theorem that a problem has its answer, with a proof by computation.
#[derive(Clone, Debug)]
pub struct Script {
    /// The files of the library that the proof needs, each after its imports.
    pub(crate) theories: Vec<Theory>,
    /// The definitions that make up the proof.
    hints: String,
    /// The definition of the rules, or of the protocol.
    pub(crate) rules: String,
    /// What the theorem says.
    pub(crate) claim: String,
    theorem: String,
}

impl Script {
    /// Translates a proof, unless it has a step that the library lacks.
    pub fn new(verified: &Verified) -> Result<Script, Unsupported> {
        Script::of(verified.problem(), verified.full_proof(), verified.stages())
    }

    /// The `stages` serve only for hints.
    pub(crate) fn of(problem: &Problem, proof: &Proof, stages: &[Stage]) -> Result<Script, Unsupported> {
        if let Some(rule) = proof.rules_used().into_iter().find(|rule| !PROOF_RULES.contains(rule)) {
            return Err(Unsupported(rule));
        }
        let (kind, property) = match problem.mode {
            Mode::Cycle => ("Goals.Cycles", "cycle_terminating"),
            Mode::String => ("Goals.Strings", "string_terminating"),
        };
        let (hints, claim, proof) = match proof {
            Proof::Termination(proof) => (
                definitions("step", &steps::terms(problem, proof, stages)?),
                format!("{property} rules"),
                format!("Checker.proves {kind} rules steps"),
            ),
            Proof::NonTermination(proof) => {
                let (reductions, witness) = refutation::terms(problem, proof, stages)?;
                (
                    format!("{}Definition witness := {witness}.\n", definitions("reduction", &reductions)),
                    format!("~ {property} rules"),
                    format!("Checker.disproves {kind} rules reductions witness"),
                )
            }
            _ => return Err(Unsupported("this kind of proof")),
        };
        Ok(Script::proving(hints, statement::rules(problem), &claim, &proof))
    }

    /// `proof` is a theorem of the library that gives `claim` once a test has passed.
    pub(crate) fn proving(hints: String, rules: String, claim: &str, proof: &str) -> Script {
        let theories = Theory::used_by(&format!("{proof} {hints}"));
        let theorem =
            format!("Theorem answer : {claim}.\nProof. refine ({proof} _). vm_cast_no_check (eq_refl true). Qed.\n");
        Script { theories, hints, rules, claim: claim.to_owned(), theorem }
    }

    /// Puts remarks on how the problem was read above its rules. Any text stays a comment.
    #[must_use]
    pub fn with_remarks(mut self, remarks: impl IntoIterator<Item = String>) -> Script {
        self.rules.insert_str(0, &remarks.into_iter().map(|remark| statement::comment(&remark)).collect::<String>());
        self
    }

    /// A file that Coq accepts with no other input. It holds the part of the library that it needs.
    pub fn self_contained(&self) -> String {
        format!("{}{}\nPrint Assumptions answer.\n", including(&self.theories), self.body())
    }

    /// A file that loads the compiled library. When the theorem stands, it prints [`PROVED`] and the assumptions.
    pub(crate) fn with_imports(&self) -> String {
        format!("{}{}\nLocate answer.\nPrint Assumptions answer.\n", loading(&self.theories), self.body())
    }

    /// All that comes after the library, up to the end of the theorem's proof.
    pub(crate) fn body(&self) -> String {
        format!("{}\n{}\n{}", self.hints, self.rules, self.theorem)
    }
}

/// The start of a file that holds `theories`.
pub(crate) fn including(theories: &[Theory]) -> String {
    let library: String =
        theories.iter().map(|theory| require(theory.standard_imports()) + &theory.as_module()).collect();
    format!("{HEADER}{WARNINGS}{library}{NOTATIONS}\n")
}

/// The start of a file that loads `theories`, which are compiled.
pub(crate) fn loading(theories: &[Theory]) -> String {
    let names: Vec<_> = theories.iter().map(|theory| theory.name).collect();
    format!("From Cycterm Require {}.\n{NOTATIONS}\n", names.join(" "))
}

/// A definition for each term, so that Coq never has a very large one, and the list of them all.
fn definitions(kind: &str, terms: &[Term]) -> String {
    let names: Vec<_> = (1..=terms.len()).map(|number| format!("{kind}_{number}")).collect();
    let each: String = names.iter().zip(terms).map(|(name, term)| format!("Definition {name} := {term}.\n")).collect();
    format!("{each}Definition {kind}s : list Goals.{kind} := {}.\n", crate::data::list(names, "; "))
}
