//! A proof about a ring protocol as a Coq file.
//!
//! Coq builds the graphs of an argument itself, and numbers their nodes and labels as the checker
//! does. So a certificate needs no further hints. After NO the theorem names the size of the run, and
//! does not say that it is the least. After YES it has a part for each size with tables of its own.

mod argument;
mod statement;

use cycterm_core::{Symbol, Word};
use cycterm_protocol::livelock::Argument;
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fault, Proof, Protocol, Sizes, State, Verified};

use crate::term::Term;
use crate::{Script, Unsupported};
use statement::Asked;

impl Script {
    /// Translates a proof about a ring protocol.
    pub fn for_protocol(verified: &Verified) -> Result<Script, Unsupported> {
        script(verified.protocol(), verified.sizes(), verified.proof())
    }
}

pub(crate) fn script(protocol: &Protocol, sizes: Sizes, proof: &Proof) -> Result<Script, Unsupported> {
    let asked = Asked::new(protocol.question())?;
    if let Some(run) = &proof.failure {
        return refutation(protocol, &asked, run);
    }
    let (special, general, general_sizes) = match sizes.step {
        0 => (&[][..], protocol.at(sizes.from), sizes),
        _ => (protocol.special(), protocol, protocol.general_sizes()),
    };
    let mut whole = Part::new(&asked, "protocol", general, general_sizes, proof.argument.as_ref())?;
    for tables in special.iter().rev() {
        let name = format!("{}.protocol", statement::module(tables));
        let part = Part::new(&asked, &name, tables, tables.general_sizes(), None)?;
        whole.claim = format!("{} /\\\n  {}", part.claim, whole.claim);
        whole.proof = format!("Rings.both _ _ _ _ ({})\n  ({})", part.proof, whole.proof);
    }
    Ok(Script::proving(whole.hints, statement::protocols(special, general), &whole.claim, &whole.proof))
}

/// That one set of tables has no fault.
struct Part {
    hints: String,
    claim: String,
    proof: String,
}

impl Part {
    /// Coq knows the `tables` by `name`. Without an argument it visits all rings.
    fn new(
        asked: &Asked,
        name: &str,
        tables: &Protocol,
        sizes: Sizes,
        argument: Option<&Argument>,
    ) -> Result<Part, Unsupported> {
        let (hints, settled) = match argument {
            Some(argument) => argument::proof(argument, tables)?,
            None => (String::new(), Term::call("RingSurveys.proves", [hole(), hole()])),
        };
        let concludes = format!("RingTraps.concludes {asked} _ _ {settled}");
        let (claim, proof) = match sizes.step {
            0 => (asked.holds_at(name, sizes.from), format!("Rings.at_size _ {name} {} _ ({concludes})", sizes.from)),
            _ => (asked.holds(name), concludes),
        };
        Ok(Part { hints, claim, proof })
    }
}

fn refutation(protocol: &Protocol, asked: &Asked, run: &Run) -> Result<Script, Unsupported> {
    let mut later: Vec<Word> = run.rings(protocol).skip(1).map(|ring| word(&ring)).collect();
    let last = later.pop().unwrap_or_default();
    let fault = match run.fault {
        Fault::Escape => Term::call("RingFaults.Escape", [Term::of(&last)]),
        Fault::Deadlock => Term::call("RingFaults.Deadlock", []),
        Fault::Livelock => Term::call("RingFaults.Livelock", [Term::of(&later)]),
        _ => return Err(Unsupported("this kind of fault")),
    };
    Ok(Script::proving(
        format!("Definition first_ring := {}.\nDefinition fault := {fault}.\n", Term::of(&word(&run.ring))),
        statement::protocols(&[], protocol.at(run.size())),
        &asked.fails(run.size()),
        &format!("RingFaults.refutes {asked} protocol {} first_ring fault", run.size()),
    ))
}

/// An argument that Coq infers.
fn hole() -> Term {
    Term::call("_", [])
}

fn word(states: &[State]) -> Word {
    states.iter().map(|&state| Symbol(state.into())).collect()
}
