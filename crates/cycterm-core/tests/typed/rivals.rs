//! Text is read in silence if it has one plausible reading, and only then. The cases are model-labelled.

use crate::{assert_read, assert_warned, read_as};

#[test]
fn characters_that_may_spell_a_name_draw_a_warning() {
    let inputs = [
        "Fe => Mn\nMn => Cr",
        "Na -> Ca",
        "HCl -> ClH",
        "Xs -> Ys",
        "tx -> rx, rx -> tx",
        "msg -> pkt",
        "SYN -> ACK",
        "ATP -> ADP",
        "up -> down",
        "on -> up",
        "open -> opened",
        "red -> green, green -> yellow, yellow -> red",
        "waitAck -> idle",
        "ab -> ba, bb -> halt",
        "кот -> пёс",
        "27 -> 82, 82 -> 41",
        "x1x2 -> x2x1x",
        "q0a -> bq1",
        "s1s1 -> 0",
        "2a -> 3b",
        "H2O -> OH2",
        "x2 y2 -> y3 x3",
        "10^3 1 -> 11",
        "0^2 A> -> <B 1",
        "12^2 3 -> 3",
        "tx^2 rq -> ab",
        "ab·c -> c·ab",
        "01·10 -> 1",
        "s1s2 s1 -> s2s1 s2",
        "ab cd -> cd ab",
        "pq -> r s t",
        "s_i s_j -> s_j s_i",
        "01 B -> C 01",
        "110 q -> q 110 110",
    ];
    assert_warned("", inputs.map(|input| (input, "`--symbols")));
}

#[test]
fn a_name_that_may_be_the_empty_word_draws_a_warning() {
    let inputs = [
        "xx -> 0",
        "pq -> 1, qp -> 0",
        "x y -> unit",
        "xx -> ONE",
        "x y -> 1_G",
        "ab -> e, cd -> e",
        "xy -> _",
        "xy -> ⊥",
        "xy -> @",
        "x^2 -> 1",
        "x·1 -> x",
        "x*y -> e",
        "x*x -> 1, x*y -> 0",
        "sep -> eps, pp -> eps",
    ];
    assert_warned("", inputs.map(|input| (input, "--empty-word")));
}

#[test]
fn a_sign_that_always_stands_where_notation_could_draws_a_warning() {
    let inputs = [
        "x+y -> y+x",
        "x + y -> y + x",
        "x-y -> y-x",
        "x/y -> y/x",
        "x::y -> y::x",
        "x|y -> y|x",
        "x&y => y&x",
        "x⊕y -> y⊕x",
        "x+y z -> z x+y",
        "x*y+z -> z+x*y",
        "U.[Q:B] => U.[P:B]",
        "x*x -> xx*",
        "a+a- -> a-a+",
        "a†a -> aa†",
        "x~x -> ~xx",
        "¬xy -> y¬x",
        "1A>0 -> 11B>",
        "[xy]z -> z[xy]",
        "<s><t> -> <t><s>",
        "[x y] z -> z [x y]",
        "(x) -> x",
        "() -> ε",
        "xᵢy -> yxᵢ",
        "x^ny -> yx^n",
    ];
    assert_warned("", inputs.map(|input| (input, "`--signs symbols`")));
    for input in inputs {
        let warnings = read_as(input, "signs=symbols").unwrap().warnings;
        assert!(warnings.iter().all(|warning| !warning.cause.contains("--signs")), "{input}: {warnings:?}");
    }
    assert_read(
        "signs=notation",
        [("x+y -> y+x", "x y -> y x"), ("U.[Q:B] => U.[P:B].Rest", "U [Q:B] -> U [P:B] Rest"), ("(x) -> y", "x -> y")],
    );
    assert_read("signs=symbols", [("(x) -> x, () ->", "( x ) -> x, ( ) -> ε")]);
}

#[test]
fn letters_that_the_rules_show_to_be_letters_draw_none() {
    for input in [
        "abc -> xyz",
        "abc -> pqr",
        "pq -> r",
        "uv -> w",
        "ij -> k, jk -> i, ki -> j",
        "rst -> tsr, rr -> s",
        "id -> di, ihgfedcb -> bi",
        "bed -> face",
        "Ab -> Ba",
        "aA -> b, Ab -> bA",
        "S -> aSb, S -> ab",
        "RE -> LE",
        "MI -> MIU, III -> U",
        "RL -> LR, LRS -> RL",
        "GAT -> TAC, CAT -> TAG",
        "12 -> 3, 3 -> 21",
        "10 -> 01",
        "110 -> 0",
        "a0 -> 0a, a -> 1",
        "R0 -> R, R1 -> L",
        "df -> e",
        "f0 -> 0, fs -> sf",
        "GGR -> BR",
        "αβ -> βγ",
        "αβγ -> δ",
        "аб -> ба",
        "x#y -> y#x",
        "x|y -> |xy",
        "x$ -> y$",
        "*xy -> y*x",
        ">xy -> >yx",
        "x+y -> +xy, +x -> x+",
        "🍎🍌 -> 🍇",
        "●○ -> ○●",
    ] {
        let spaced = |side: &str| side.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let rule = |rule: &str| rule.split(" -> ").map(spaced).collect::<Vec<_>>().join(" -> ");
        assert_read("", [(input, &*input.split(", ").map(rule).collect::<Vec<_>>().join(", "))]);
    }
}

#[test]
fn names_that_spaces_or_products_set_apart_draw_none() {
    let inputs = [
        "g1 g1 -> g2",
        "s2 s3 s2 -> s3 s2 s3",
        "q0 a -> b q1",
        "He -> Hf Pa H Ca Li",
        "12 7 -> 7 12 30",
        "not-ready go -> go not-ready",
        "a+ b -> b a+",
        "A> 0 -> 1 <B, 1 <B -> A> 0",
        "add zero -> zero s",
        "[ x ] y -> y [ x ]",
    ];
    assert_read("", inputs.map(|input| (input, input)));
    assert_read(
        "",
        [
            ("3·12 ⇒ 1·2", "3 12 -> 1 2"),
            ("ai*b*c -> c*b*ai", "ai b c -> c b ai"),
            ("x*x^-1 -> 1", "x x^-1 -> ε"),
            ("ab^2 cd -> d", "a b b c d -> d"),
            ("0^2 10 -> 1", "0 0 1 0 -> 1"),
            ("(xy) -> (yx), (xx) -> ()", "x y -> y x, x x -> ε"),
            ("xx -> , xy -> e", "x x -> ε, x y -> e"),
        ],
    );
}

#[test]
fn warnings_do_not_grow_with_the_input() {
    let rules = |count: usize| (0..count).map(|i| format!("[x{i} y] z+{i} -> 1 é́{i}. ab\n")).collect::<String>();
    let count = |rules: String| read_as(&rules, "").unwrap().warnings.len();
    assert!((1..=count(rules(20))).contains(&count(rules(5000))));
}
