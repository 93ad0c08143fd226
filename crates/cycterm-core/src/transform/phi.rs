//! phi (Zantema, König and Bruggink, 2014; section 4.5 of the paper gives it by example). The
//! string `w` is the cycle `[w L E]`. `L` walks left to a redex, and `R` walks back to `E`.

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
