//! The transformations between cycle and string problems. Each is sound and complete, also for
//! relative problems (Sabel and Zantema, section 3), so it serves proofs of both answers.

use cycterm_core::{Problem, Transformation};

use crate::goal::require_mode;
use crate::{Meter, Rejection};

pub(crate) fn transformed(
    transformation: Transformation,
    problem: &Problem,
    meter: &mut Meter,
) -> Result<Problem, Rejection> {
    require_mode(problem, transformation.source_mode(), &transformation.to_string())?;
    meter.store(usize::try_from(transformation.size_bound(problem)).unwrap_or(usize::MAX))?;
    meter.store(problem.alphabet.names().iter().map(String::len).sum())?;
    Ok(transformation.apply(problem, false).map_err(|_| Rejection::TooMuchWork)?.problem)
}

/// The name of a transformation as a proof rule.
pub(crate) fn name(transformation: Transformation) -> &'static str {
    match transformation {
        Transformation::Split => "split",
        Transformation::Shift => "shift",
        Transformation::Rotate => "rotate",
        Transformation::Phi => "phi",
    }
}
