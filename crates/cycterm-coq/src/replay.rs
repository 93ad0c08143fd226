//! Running parts of the checker again, on a proof that it has accepted.

use cycterm_proof::Meter;

pub(crate) const CHECKED: &str = "the checker has accepted the proof";

/// The work was bounded when the proof was checked.
pub(crate) fn unlimited() -> Meter<'static> {
    Meter::new(u64::MAX, &|| false)
}
