//! The binary encoding: adders, multipliers and comparators that forbid overflow.

use cycterm_proof::steps::matrices::Domain;

use super::{Arithmetic, Bound, FALSE, Formula, Lit, TRUE};

/// Binary numbers over a semiring.
pub struct Binary {
    pub domain: Domain,
    /// The bits of an entry of a letter's matrix.
    pub entries: usize,
    /// The bits of an entry of a product.
    pub products: usize,
}

/// Bits from the lowest up. They are all false if the number is infinite.
#[derive(Clone)]
pub struct Bits {
    finite: Lit,
    bits: Vec<Lit>,
}

fn bit(bits: &[Lit], index: usize) -> Lit {
    bits.get(index).copied().unwrap_or(FALSE)
}

fn xor(formula: &mut Formula, x: Lit, y: Lit) -> Lit {
    match (x, y) {
        (FALSE, other) | (other, FALSE) => other,
        (TRUE, other) | (other, TRUE) => !other,
        _ => {
            let z = formula.fresh();
            [[!x, !y, !z], [x, y, !z], [x, !y, z], [!x, y, z]].iter().for_each(|clause| formula.clause(clause));
            z
        }
    }
}

fn majority(formula: &mut Formula, x: Lit, y: Lit, z: Lit) -> Lit {
    match (x, y, z) {
        (FALSE, a, b) | (a, FALSE, b) | (a, b, FALSE) => formula.and(&[a, b]),
        (TRUE, a, b) | (a, TRUE, b) | (a, b, TRUE) => formula.or(&[a, b]),
        _ => {
            let most = formula.fresh();
            for (a, b) in [(x, y), (x, z), (y, z)] {
                formula.clause(&[!a, !b, most]);
                formula.clause(&[a, b, !most]);
            }
            most
        }
    }
}

/// Whether `x > y`, or `x ≥ y` if `or_equal`.
fn exceeds(formula: &mut Formula, x: &[Lit], y: &[Lit], or_equal: bool) -> Lit {
    (0..x.len().max(y.len())).fold(or_equal.into(), |below, i| majority(formula, bit(x, i), !bit(y, i), below))
}

impl Binary {
    fn truncated(&self, formula: &mut Formula, mut bits: Vec<Lit>) -> Vec<Lit> {
        while bits.len() > self.products || bits.last() == Some(&FALSE) {
            formula.clause(&[!bits.pop().unwrap_or(FALSE)]);
        }
        bits
    }

    fn add(&self, formula: &mut Formula, x: &[Lit], y: &[Lit]) -> Vec<Lit> {
        let (mut sum, mut carry) = (Vec::new(), FALSE);
        for i in 0..x.len().max(y.len()) {
            let half = xor(formula, bit(x, i), bit(y, i));
            sum.push(xor(formula, half, carry));
            carry = majority(formula, bit(x, i), bit(y, i), carry);
        }
        sum.push(carry);
        self.truncated(formula, sum)
    }

    fn times(&self, formula: &mut Formula, x: &Bits, y: &Bits) -> Bits {
        let finite = formula.and(&[x.finite, y.finite]);
        let masked = |formula: &mut Formula, bits: &[Lit], mask: Lit| {
            bits.iter().map(|&b| formula.and(&[b, mask])).collect::<Vec<_>>()
        };
        if self.domain != Domain::Natural {
            let (x, y) = (masked(formula, &x.bits, finite), masked(formula, &y.bits, finite));
            return Bits { finite, bits: self.add(formula, &x, &y) };
        }
        let mut product = Vec::new();
        for (shift, &factor) in y.bits.iter().enumerate() {
            let row = [vec![FALSE; shift], masked(formula, &x.bits, factor)].concat();
            let row = self.truncated(formula, row);
            product = self.add(formula, &product, &row);
        }
        Bits { finite, bits: product }
    }

    fn plus(&self, formula: &mut Formula, x: &Bits, y: &Bits) -> Bits {
        if self.domain == Domain::Natural {
            return Bits { finite: TRUE, bits: self.add(formula, &x.bits, &y.bits) };
        }
        let greater = self.compare(formula, x, y, true);
        let pick_x = if self.domain == Domain::Arctic { greater } else { !greater };
        let mut pick = |i: usize| {
            let options = [formula.and(&[pick_x, bit(&x.bits, i)]), formula.and(&[!pick_x, bit(&y.bits, i)])];
            formula.or(&options)
        };
        let bits = (0..x.bits.len().max(y.bits.len())).map(&mut pick).collect();
        Bits { finite: formula.or(&[x.finite, y.finite]), bits }
    }

    /// Whether `x ≥ y`; or, without `or_equal`, whether `x > y` or both are infinite.
    fn compare(&self, formula: &mut Formula, x: &Bits, y: &Bits, or_equal: bool) -> Lit {
        let by_value = exceeds(formula, &x.bits, &y.bits, or_equal);
        let (decides, needed) = if self.domain == Domain::Tropical { (x, y) } else { (y, x) };
        let both_finite = formula.and(&[needed.finite, by_value]);
        formula.or(&[!decides.finite, both_finite])
    }
}

impl Arithmetic for Binary {
    type Number = Bits;

    const IS_EXACT: bool = true;

    fn unknown(&self, formula: &mut Formula) -> Bits {
        let finite = if self.domain == Domain::Natural { TRUE } else { formula.fresh() };
        let bits = formula.fresh_many(self.entries);
        bits.iter().for_each(|&b| formula.clause(&[finite, !b]));
        Bits { finite, bits }
    }

    fn zero(&self) -> Bits {
        Bits { finite: (self.domain == Domain::Natural).into(), bits: Vec::new() }
    }

    fn one(&self) -> Bits {
        Bits { finite: TRUE, bits: vec![TRUE; usize::from(self.domain == Domain::Natural)] }
    }

    fn dot(&self, formula: &mut Formula, pairs: &[(&Bits, &Bits)], _: Bound) -> Bits {
        let products: Vec<Bits> = pairs.iter().map(|(x, y)| self.times(formula, x, y)).collect();
        products.into_iter().reduce(|sum, product| self.plus(formula, &sum, &product)).unwrap_or_else(|| self.zero())
    }

    fn is_admissible(&self, formula: &mut Formula, x: &Bits) -> Lit {
        if self.domain == Domain::Natural { formula.or(&x.bits) } else { x.finite }
    }

    fn require_at_least(&self, formula: &mut Formula, condition: Lit, x: &Bits, y: &Bits) {
        let holds = self.compare(formula, x, y, true);
        formula.clause(&[!condition, holds]);
    }

    fn require_greater(&self, formula: &mut Formula, condition: Lit, x: &Bits, y: &Bits) {
        let holds = self.compare(formula, x, y, false);
        formula.clause(&[!condition, holds]);
    }

    fn value(&self, formula: &Formula, x: &Bits) -> Option<i64> {
        formula.value(x.finite).then(|| x.bits.iter().rev().fold(0, |n, &b| 2 * n + i64::from(formula.value(b))))
    }
}
