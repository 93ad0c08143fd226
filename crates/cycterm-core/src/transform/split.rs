//! split (section 3.2). The cycle `[w]` is the string `B w E`. A redex that wraps round is
//! erased at the front, and `R_i_j` carries the rest of the step to the back.

use super::{Builder, Source};

/// The class of the symbols `R_i_j`, each of which stands for the letters erased at the front.
pub(super) const ERASED: &str = "erased";

pub(super) fn build(out: &mut Builder, sources: &[Source]) {
    let letters = out.letters.clone();
    let [begin, end, wait, left] = out.markers(["B", "E", "W", "L"]);
    let barred = out.copy("_bar");
    for source in sources {
        out.simulating(source, &[&source.rule.lhs], &[&source.rule.rhs]); // splitA
    }
    for (&a, &bar) in letters.iter().zip(&barred) {
        out.auxiliary(&[bar, left], &[left, a]); // splitB
    }
    out.auxiliary(&[wait, left], &[begin]); // splitC
    for (i, source) in sources.iter().enumerate() {
        for j in 1..source.rule.lhs.len() {
            let (prefix, suffix) = source.rule.lhs.split_at(j);
            let right = out.symbol(&format!("R_{}_{j}", i + 1), ERASED, suffix);
            for (&a, &bar) in letters.iter().zip(&barred) {
                out.auxiliary(&[right, a], &[bar, right]); // splitD
            }
            out.auxiliary(&[&[begin], suffix].concat(), &[wait, right]); // splitE
            out.simulating(source, &[&[right], prefix, &[end]], &[&[left], &source.rule.rhs, &[end]]); // splitF
        }
    }
}
