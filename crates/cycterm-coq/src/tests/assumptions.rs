//! Only the stated assumptions pass.

use super::coq;
use super::statements::swap;
use crate::CoqError;
use crate::assumptions::unexpected;

#[test]
fn each_entry_is_held_against_the_list() {
    let allowed = "Axioms:\nPrimInt63.int : Set\nIndefiniteDescription.constructive_indefinite_description\n  : forall A,\n    A\n";
    assert_eq!(unexpected(allowed), Some(Vec::new()));
    assert_eq!(unexpected("\nClosed under the global context\n"), Some(Vec::new()));
    for entry in [
        "cheat : False",
        "classic : False",
        "answer.Classical_Prop.classic : False",
        "Classical_Prop.classical : False",
        "PrimInt63.Inner.lsr : False",
        "PrimInt63.lsr is assumed to be guarded.",
        "Theory:",
    ] {
        assert_eq!(unexpected(&format!("{allowed}{entry}\n")), Some(vec![entry.to_owned()]));
    }
    assert_eq!(unexpected(&format!("Section Variables:\nh : False\n{allowed}")).unwrap().len(), 2);
    assert_eq!((unexpected(""), unexpected("Axioms:\n")), (None, None));
}

#[test]
fn a_proof_that_assumes_more_is_not_confirmed() {
    let Some(coq) = coq() else { return };
    for cheat in [
        "Axiom cheat : letter.",
        "#[bypass_check(guard)] Fixpoint cheat' (n : nat) : letter := if n then xH else cheat' n. Definition cheat := cheat' 0.",
    ] {
        let mut script = swap("a", "b");
        script.rules =
            format!("{cheat}\n{}", script.rules.replace(":= 1%positive", ":= if true then 1%positive else cheat"));
        let result = coq.confirm(&script, || false);
        assert!(matches!(&result, Err(CoqError::Assumes(list)) if list.contains("cheat")), "{result:?}");
    }
}
