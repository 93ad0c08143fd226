//! rotate (section 3.4). The cycle `[w]` is the string `B w E`. `G` guesses a cut, the letters
//! behind it travel to the front one by one, and `W` then rewrites a prefix.

use super::{Builder, Source};

/// The class of the marker `S`, which is there while letters travel.
pub(super) const WAITING: &str = "waiting";

pub(super) fn build(out: &mut Builder, sources: &[Source]) {
    let letters = out.letters.clone();
    let [begin, end, rewrite, right, guess, rotate] = out.markers(["B", "E", "W", "R", "G", "O"]);
    let [cut, left, finish, restore] = out.markers(["C", "L", "F", "f"]);
    let wait = out.symbol("S", WAITING, &[]);
    let [in_b, in_c, in_d, in_e] = ["_B", "_C", "_D", "_E"].map(|suffix| out.copy(suffix));

    out.auxiliary(&[begin, end], &[rewrite, end]); // rotA
    out.auxiliary(&[guess, end], &[finish, end]); // rotE
    out.auxiliary(&[right, wait, end], &[finish, end]); // rotJ
    out.auxiliary(&[cut, finish], &[restore]); // rotL
    out.auxiliary(&[rotate, restore], &[rewrite]); // rotN
    for (i, &a) in letters.iter().enumerate() {
        let (b, c, d, e) = (in_b[i], in_c[i], in_d[i], in_e[i]);
        out.auxiliary(&[begin, a], &[rotate, cut, d, guess]); // rotB
        out.auxiliary(&[guess, a], &[d, guess]); // rotC
        out.auxiliary(&[guess, a], &[left, c, wait]); // rotD
        for &carried in &in_c {
            out.auxiliary(&[d, left, carried], &[left, carried, b]); // rotF
        }
        out.auxiliary(&[cut, left, c], &[e, cut, right]); // rotG
        out.auxiliary(&[right, b], &[d, right]); // rotH
        out.auxiliary(&[right, wait, a], &[left, c, wait]); // rotI
        out.auxiliary(&[d, finish], &[finish, a]); // rotK
        out.auxiliary(&[e, restore], &[restore, a]); // rotM
    }
    for source in sources {
        out.simulating(source, &[&[rewrite], &source.rule.lhs], &[&[begin], &source.rule.rhs]); // rotO
    }
}
