//! The packing of numbers into machine integers that `Packed.v` undoes.

use num_bigint::BigUint;

/// The flag of the highest digit of a number. The bits below it hold the digit.
const HIGHEST: u8 = 32;
const DIGITS_IN_INT: usize = 10;
const INTS_IN_LEAF: usize = 12;

/// A sequence of numbers, each as its digits from the lowest to the highest.
#[derive(Default)]
pub(crate) struct Digits(Vec<u8>);

impl Digits {
    pub fn push(&mut self, mut number: u64) {
        while number >= HIGHEST.into() {
            self.0.push(number as u8 % HIGHEST);
            number /= u64::from(HIGHEST);
        }
        self.0.push(number as u8 | HIGHEST);
    }

    pub fn push_big(&mut self, number: &BigUint) {
        self.0.extend(number.to_radix_le(HIGHEST.into()));
        *self.0.last_mut().expect("even zero has a digit") |= HIGHEST;
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The term of type `block`. It runs backwards, since Coq builds lists from the end.
    pub fn into_block(mut self) -> String {
        self.0.resize(self.len().next_multiple_of(DIGITS_IN_INT * INTS_IN_LEAF), HIGHEST);
        let int = |digits: &[u8]| digits.iter().fold(0, |int, &digit| int << 6 | u64::from(digit));
        let mut text = String::new();
        write_block(&self.0.rchunks(DIGITS_IN_INT).map(int).collect::<Vec<_>>(), &mut text);
        text
    }
}

fn write_block(ints: &[u64], text: &mut String) {
    if ints.len() <= INTS_IN_LEAF {
        text.push_str("(Packed.Ints");
        text.extend(ints.iter().map(|int| format!(" {int:#x}")));
    } else {
        let (first, second) = ints.split_at(ints.len() / INTS_IN_LEAF / 2 * INTS_IN_LEAF);
        text.push_str("(Packed.Join ");
        write_block(first, text);
        text.push('\n');
        write_block(second, text);
    }
    text.push(')');
}
