//! The values that can be handed to Coq, and their types there.

use cycterm_core::{Rule, Symbol};
use num_bigint::{BigInt, BigUint, Sign};

use crate::packed::Digits;

/// Coq's stack does not take very long lists, so they are written in parts.
const LONGEST_LIST: usize = 200;

/// A list in Coq's notation.
pub(crate) fn list(items: Vec<String>, separator: &str) -> String {
    if items.len() <= LONGEST_LIST {
        return format!("[{}]", items.join(separator));
    }
    let parts = items.chunks(LONGEST_LIST).map(|part| format!("[{}]", part.join(separator)));
    format!("(concat {})", list(parts.collect(), separator))
}

/// A value that can be written out or packed.
pub(crate) trait Data {
    /// The value as a Coq term.
    fn literal(&self) -> String;
    /// Appends the numbers from which [`Data::reader`] makes the value.
    fn pack(&self, digits: &mut Digits);
    /// The reader of this type in `Packed.v`.
    fn reader() -> String;
}

/// A `positive`, which must not be zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Positive(pub u64);

macro_rules! scalar {
    ($type:ty, $reader:literal, |$value:ident, $digits:ident| $literal:expr, $pack:expr) => {
        impl Data for $type {
            fn literal(&self) -> String {
                let $value = self;
                $literal
            }

            fn pack(&self, $digits: &mut Digits) {
                let $value = self;
                $pack;
            }

            fn reader() -> String {
                concat!("Packed.", $reader).to_owned()
            }
        }
    };
}

/// The `positive` that stands for a letter.
pub(crate) fn letter(symbol: Symbol) -> Positive {
    Positive(u64::from(symbol.0) + 1)
}

/// A numeral of type `nat` is as large as its value.
fn nat(n: usize) -> String {
    if n < 10 { format!("{n}%nat") } else { format!("(N.to_nat {n})") }
}

scalar!(bool, "a_bool", |b, digits| b.to_string(), digits.push((*b).into()));
scalar!(usize, "a_nat", |n, digits| nat(*n), digits.push(*n as u64));
scalar!(u32, "a_number", |n, digits| format!("{n}%N"), digits.push((*n).into()));
scalar!(u64, "a_number", |n, digits| format!("{n}%N"), digits.push(*n));
scalar!(BigUint, "a_number", |n, digits| format!("{n}%N"), digits.push_big(n));
scalar!(i64, "an_integer", |z, digits| format!("({z})%Z"), (*z < 0, z.unsigned_abs()).pack(digits));
scalar!(BigInt, "an_integer", |z, digits| format!("({z})%Z"), (z.sign() == Sign::Minus, z.magnitude()).pack(digits));
scalar!(Positive, "a_positive", |p, digits| format!("{}%positive", p.0), digits.push(p.0 - 1));
scalar!(Symbol, "a_positive", |a, digits| letter(*a).literal(), letter(*a).pack(digits));
scalar!(
    Rule,
    "a_rule",
    |rule, digits| format!("(Rule {} {} {})", rule.lhs.literal(), rule.rhs.literal(), rule.strict),
    (&rule.lhs, &rule.rhs, rule.strict).pack(digits)
);

impl<T: Data + ?Sized> Data for &T {
    fn literal(&self) -> String {
        T::literal(self)
    }

    fn pack(&self, digits: &mut Digits) {
        T::pack(self, digits);
    }

    fn reader() -> String {
        T::reader()
    }
}

impl<T: Data> Data for Option<T> {
    fn literal(&self) -> String {
        self.as_ref().map_or("None".to_owned(), |value| format!("(Some {})", value.literal()))
    }

    fn pack(&self, digits: &mut Digits) {
        self.is_some().pack(digits);
        self.iter().for_each(|value| value.pack(digits));
    }

    fn reader() -> String {
        format!("(Packed.an_option {})", T::reader())
    }
}

impl<T: Data> Data for [T] {
    fn literal(&self) -> String {
        list(self.iter().map(T::literal).collect(), "; ")
    }

    fn pack(&self, digits: &mut Digits) {
        self.len().pack(digits);
        self.iter().for_each(|item| item.pack(digits));
    }

    fn reader() -> String {
        format!("(Packed.a_list {})", T::reader())
    }
}

impl<T: Data> Data for Vec<T> {
    fn literal(&self) -> String {
        self[..].literal()
    }

    fn pack(&self, digits: &mut Digits) {
        self[..].pack(digits);
    }

    fn reader() -> String {
        <[T]>::reader()
    }
}

/// Coq's tuples are pairs that nest to the left.
macro_rules! tuple {
    ($($type:ident $index:tt),+) => {
        impl<$($type: Data),+> Data for ($($type),+) {
            fn literal(&self) -> String {
                format!("({})", [$(self.$index.literal()),+].join(", "))
            }

            fn pack(&self, digits: &mut Digits) {
                $(self.$index.pack(digits);)+
            }

            fn reader() -> String {
                let pair = |first, second| format!("(Packed.a_pair {first} {second})");
                [$($type::reader()),+].into_iter().reduce(pair).unwrap_or_default()
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
