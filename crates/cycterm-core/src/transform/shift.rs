//! shift (section 3.3). The cycle `[w]` is the string `B w E`. Each `M` pays for moving one
//! letter from the front to the back; then `L` looks for a redex and `D` returns.

use super::{Builder, Source};

pub(super) fn build(out: &mut Builder, sources: &[Source]) {
    let letters = out.letters.clone();
    let [begin, end, wait, mover, credit, look, right, done] = out.markers(["B", "E", "W", "V", "M", "L", "R", "D"]);
    let (moving, passed) = (out.copy("_B"), out.copy("_C"));
    let shifts = sources.iter().map(|source| source.rule.lhs.len() - 1).max().unwrap_or(0);

    out.auxiliary(&[begin], &[&[wait], &vec![credit; shifts][..], &[mover]].concat()); // shiftA
    out.auxiliary(&[credit], &[]); // shiftB
    for (&a, &b) in letters.iter().zip(&moving) {
        out.auxiliary(&[credit, mover, a], &[mover, b]); // shiftC
        for &other in &letters {
            out.auxiliary(&[b, other], &[other, b]); // shiftD
        }
        out.auxiliary(&[b, end], &[a, end]); // shiftE
    }
    out.auxiliary(&[wait, mover], &[right, look]); // shiftF
    for (&a, &c) in letters.iter().zip(&passed) {
        out.auxiliary(&[look, a], &[c, look]); // shiftG
        out.auxiliary(&[c, done], &[done, a]); // shiftI
    }
    for source in sources {
        out.simulating(source, &[&[look], &source.rule.lhs], &[&[done], &source.rule.rhs]); // shiftH
    }
    out.auxiliary(&[right, done], &[begin]); // shiftJ
}
