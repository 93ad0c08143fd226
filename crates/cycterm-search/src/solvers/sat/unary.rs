//! The order encoding: a number is a ladder of literals "at least k".
//!
//! A natural number starts at 0 and is always there. An arctic number starts at 0 or below, and its lowest
//! rung says that it is finite. A tropical number `x` is held as the arctic number `−x`, which
//! turns min into max and swaps the sides of each comparison.

use cycterm_proof::steps::matrices::Domain;

use super::{Arithmetic, Bound, FALSE, Formula, Lit, TRUE};

/// Unary numbers over a semiring.
pub struct Unary {
    pub domain: Domain,
    /// The largest entry of a letter's matrix.
    pub entries: i32,
    /// The largest entry of a product.
    pub products: i32,
    /// How far below zero an arctic entry may be. A product may be twice as far.
    pub depth: i32,
}

/// `rungs[i]` says that the number is at least `lowest + i`. Without rungs it is −∞.
#[derive(Clone)]
pub struct Ladder {
    lowest: i32,
    rungs: Vec<Lit>,
}

impl Ladder {
    fn at_least(&self, k: i32) -> Lit {
        self.rungs.get((k - self.lowest).max(0) as usize).copied().unwrap_or(FALSE)
    }

    fn highest(&self) -> i32 {
        self.lowest + self.rungs.len() as i32 - 1
    }

    fn values(&self) -> std::ops::RangeInclusive<i32> {
        self.lowest..=self.highest()
    }
}

impl Unary {
    /// The values that a product may have.
    fn range(&self) -> (i32, i32) {
        if self.domain == Domain::Tropical { (-self.products, 0) } else { (-2 * self.depth, self.products) }
    }

    /// A bound on the maximum of `operation(x, y)` over the pairs. It must be monotone in both.
    fn combine(
        &self,
        formula: &mut Formula,
        pairs: &[(&Ladder, &Ladder)],
        operation: fn(i32, i32) -> i32,
        bound: Bound,
    ) -> Ladder {
        let pairs: Vec<_> = pairs.iter().filter(|(x, y)| !x.rungs.is_empty() && !y.rungs.is_empty()).collect();
        let (floor, ceiling) = self.range();
        let lowest = pairs.iter().map(|(x, y)| operation(x.lowest, y.lowest)).min().unwrap_or(0).clamp(floor, ceiling);
        let Some(highest) = pairs.iter().map(|(x, y)| operation(x.highest(), y.highest())).max() else {
            return Ladder { lowest: 0, rungs: Vec::new() };
        };
        // The least pairs of values that reach k. An upper bound rounds what is too low up.
        let corners = |x: &Ladder, y: &Ladder, k: i32| {
            let mut corners: Vec<(i32, i32)> = Vec::new();
            for i in x.values() {
                let j = y.values().find(|&j| operation(i, j) >= k || (bound == Bound::Upper && k == floor));
                corners.extend(j.filter(|&j| corners.last().is_none_or(|last| j < last.1)).map(|j| (i, j)));
            }
            corners
        };
        let reaching = |k: i32| {
            pairs
                .iter()
                .flat_map(move |(x, y)| corners(x, y, k).into_iter().map(|(i, j)| vec![x.at_least(i), y.at_least(j)]))
        };
        let mut rungs = Vec::new();
        for k in lowest..=highest.clamp(floor, ceiling) {
            rungs.push(match bound {
                Bound::Upper => formula.implied_by(reaching(k).collect()),
                Bound::Lower => {
                    let ways =
                        pairs.iter().map(|(x, y)| formula.implying(staircase(x, y, &corners(x, y, k)))).collect();
                    formula.implying(vec![ways])
                }
            });
        }
        if bound == Bound::Upper {
            reaching(ceiling + 1).for_each(|both| formula.clause(&[!both[0], !both[1]]));
        }
        rungs.windows(2).for_each(|pair| formula.clause(&[!pair[1], pair[0]]));
        while rungs.last() == Some(&FALSE) {
            rungs.pop();
        }
        Ladder { lowest, rungs }
    }

    /// Demands `x ≥ y + gap` of the numbers that the ladders stand for.
    fn require_gap(&self, formula: &mut Formula, condition: Lit, x: &Ladder, y: &Ladder, gap: i32) {
        let (x, y) = if self.domain == Domain::Tropical { (y, x) } else { (x, y) };
        y.values().for_each(|k| formula.clause(&[!condition, !y.at_least(k), x.at_least(k + gap)]));
    }
}

/// Clauses that say that `(x, y)` is at or above one of the corners, which descend to the right.
fn staircase(x: &Ladder, y: &Ladder, corners: &[(i32, i32)]) -> Vec<Vec<Lit>> {
    let rights = corners.iter().map(|&(i, _)| x.at_least(i)).chain([FALSE]);
    let ups = [FALSE].into_iter().chain(corners.iter().map(|&(_, j)| y.at_least(j)));
    rights.zip(ups).map(|(right, up)| vec![right, up]).collect()
}

impl Arithmetic for Unary {
    type Number = Ladder;

    const IS_EXACT: bool = false;

    fn unknown(&self, formula: &mut Formula) -> Ladder {
        let mut rungs = formula.fresh_many((self.entries + self.depth) as usize + 1);
        if self.domain == Domain::Natural {
            rungs[0] = TRUE;
        }
        rungs.windows(2).for_each(|pair| formula.clause(&[!pair[1], pair[0]]));
        Ladder { lowest: if self.domain == Domain::Tropical { -self.entries } else { -self.depth }, rungs }
    }

    fn zero(&self) -> Ladder {
        Ladder { lowest: 0, rungs: vec![TRUE; usize::from(self.domain == Domain::Natural)] }
    }

    fn one(&self) -> Ladder {
        Ladder { lowest: 0, rungs: vec![TRUE; 1 + usize::from(self.domain == Domain::Natural)] }
    }

    fn dot(&self, formula: &mut Formula, pairs: &[(&Ladder, &Ladder)], bound: Bound) -> Ladder {
        match self.domain {
            Domain::Arctic => self.combine(formula, pairs, |i, j| i + j, bound),
            Domain::Tropical => self.combine(
                formula,
                pairs,
                |i, j| i + j,
                if bound == Bound::Lower { Bound::Upper } else { Bound::Lower },
            ),
            Domain::Natural => pairs.iter().fold(self.zero(), |sum, &pair| {
                let product = self.combine(formula, &[pair], |i, j| i * j, bound);
                self.combine(formula, &[(&sum, &product)], |i, j| i + j, bound)
            }),
        }
    }

    fn is_admissible(&self, _: &mut Formula, x: &Ladder) -> Lit {
        x.at_least(match self.domain {
            Domain::Natural => 1,
            Domain::Tropical => x.lowest,
            Domain::Arctic => 0,
        })
    }

    fn require_at_least(&self, formula: &mut Formula, condition: Lit, x: &Ladder, y: &Ladder) {
        self.require_gap(formula, condition, x, y, 0);
    }

    fn require_greater(&self, formula: &mut Formula, condition: Lit, x: &Ladder, y: &Ladder) {
        self.require_gap(formula, condition, x, y, 1);
    }

    fn value(&self, formula: &Formula, x: &Ladder) -> Option<i64> {
        x.values()
            .take_while(|&k| formula.value(x.at_least(k)))
            .last()
            .map(|k| i64::from(if self.domain == Domain::Tropical { -k } else { k }))
    }
}
