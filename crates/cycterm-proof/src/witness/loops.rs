//! Loops. A string derivation `u →⁺ x u y` can be repeated on the inner `u`, in strings and in
//! cycles; its steps must not wrap round, since `u` has other neighbours the next time. A cycle
//! derivation `[u] →⁺ [u]` can be repeated as it is.

use cycterm_core::{Cycle, Mode, find_factor};

use super::{Derivation, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

pub(crate) fn check_string_loop(derivation: &Derivation, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
    let whole = rules.replay_strict(derivation, Mode::String, meter)?;
    meter.spend(whole.lhs.len().saturating_mul(whole.rhs.len().saturating_sub(whole.lhs.len())) / 8)?;
    require!(find_factor(&whole.rhs, &whole.lhs).is_some(), "the last word does not contain the first");
    Ok(())
}

pub(crate) fn check_cycle_loop(derivation: &Derivation, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
    let whole = rules.replay_strict(derivation, Mode::Cycle, meter)?;
    require!(Cycle::new(&whole.lhs) == Cycle::new(&whole.rhs), "the last cycle is not the first");
    Ok(())
}
