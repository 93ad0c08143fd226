//! phi (Zantema, König and Bruggink, 2014; section 4.5 of the paper gives it by example). The
//! string `w` is the cycle `[w L E]`. `L` walks left to a redex, and `R` walks back to `E`.
//!
//! The plain and the relative form both keep the answer. Each string step is simulated, with just
//! one step that is strict if it is. Conversely, no step changes the number of heads (`L` or `R`),
//! a head passes neither `E` nor another head, and it turns from `R` to `L` only at an `E`. So a
//! head whose way to an `E` is barred turns at most once, and makes finitely many steps. From some
//! time on each other head has a stretch of its own, in which it moves finitely often between two
//! steps of the system. With the primes dropped, those steps are a string derivation.

use super::{Builder, Source};

pub(super) fn build(out: &mut Builder, sources: &[Source]) {
    let letters = out.letters.clone();
    let [right, end, left] = out.markers(["R", "E", "L"]);
    let primed = out.copy("'");
    out.auxiliary(&[right, end], &[left, end]);
    for (&a, &prime) in letters.iter().zip(&primed) {
        out.auxiliary(&[a, left], &[left, prime]);
    }
    for (&a, &prime) in letters.iter().zip(&primed) {
        out.auxiliary(&[right, prime], &[a, right]);
    }
    for source in sources {
        out.simulating(source, &[&source.rule.lhs, &[left]], &[&source.rule.rhs, &[right]]);
    }
}
