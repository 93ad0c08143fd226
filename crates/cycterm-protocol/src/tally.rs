//! Counting occurrences with finitely many values.

use crate::Count;
use crate::parts::all_hold;

/// The occurrences so far for some counts, or nothing once one is over its upper bound. A count
/// without an upper bound stops at its lower one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tally(Option<Vec<u32>>);

impl Tally {
    pub fn new(counts: &[Count]) -> Tally {
        Tally(Some(vec![0; counts.len()]))
    }

    pub fn add(&mut self, counts: &[Count], which: usize) {
        let Some(occurrences) = &mut self.0 else { return };
        match counts[which].most {
            Some(most) if occurrences[which] == most => self.0 = None,
            None if occurrences[which] == counts[which].least => {}
            _ => occurrences[which] += 1,
        }
    }

    pub fn is_over(&self) -> bool {
        self.0.is_none()
    }

    /// Whether all counts hold if nothing more occurs.
    pub fn holds(&self, counts: &[Count]) -> bool {
        self.0.as_ref().is_some_and(|occurrences| all_hold(counts, occurrences))
    }
}
