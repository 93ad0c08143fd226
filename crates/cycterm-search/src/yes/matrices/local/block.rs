//! Small matrices with rows of a fixed width, which the compiler turns into vector instructions.

/// The largest dimension.
pub const WIDTH: usize = 8;

pub type Row = [i16; WIDTH];
pub type Block = [Row; WIDTH];

/// A semiring on small numbers.
pub trait Numbers {
    const ZERO: i16;
    const ONE: i16;

    /// `sum + x · y` in the semiring. The result counts only once it is [`Numbers::settled`].
    fn add_product(sum: i16, x: i16, y: i16) -> i16;
    /// Brings a sum of up to [`WIDTH`] products back into range.
    fn settled(sum: i16) -> i16;
    /// Whether `x ≥ y + gap` fails, or is in doubt.
    fn falls_short(x: i16, y: i16, gap: i16) -> bool;
}

/// The naturals up to a ceiling, which stands for all larger ones too.
pub struct Natural;

/// [`WIDTH`] products of two such numbers fit an `i16`.
const CEILING: i16 = 63;

impl Numbers for Natural {
    const ZERO: i16 = 0;
    const ONE: i16 = 1;

    fn add_product(sum: i16, x: i16, y: i16) -> i16 {
        sum.wrapping_add(x.wrapping_mul(y))
    }

    fn settled(sum: i16) -> i16 {
        sum.min(CEILING)
    }

    fn falls_short(x: i16, y: i16, gap: i16) -> bool {
        (y.wrapping_add(gap) > x) | (y == CEILING)
    }
}

/// The integers with max and +. Words must be too short to reach half of the number for −∞.
pub struct Arctic;

impl Numbers for Arctic {
    const ZERO: i16 = i16::MIN / 2;
    const ONE: i16 = 0;

    fn add_product(sum: i16, x: i16, y: i16) -> i16 {
        sum.max(x.wrapping_add(y))
    }

    fn settled(sum: i16) -> i16 {
        if sum < Self::ZERO / 2 { Self::ZERO } else { sum }
    }

    fn falls_short(x: i16, y: i16, gap: i16) -> bool {
        (y.wrapping_add(gap) > x) & (y != Self::ZERO)
    }
}

/// Sets `product` to the rows of `x` times the square matrix whose rows are `y`.
pub fn multiply<N: Numbers>(x: &[Row], y: &[Row], product: &mut Block) {
    for (row, result) in x.iter().zip(product) {
        let mut sums = [N::ZERO; WIDTH];
        for (&factor, other) in row.iter().zip(y) {
            for column in 0..WIDTH {
                sums[column] = N::add_product(sums[column], factor, other[column]);
            }
        }
        *result = sums.map(N::settled);
    }
}
