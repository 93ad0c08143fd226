//! Rules as programs print them.

use crate::{assert_read, assert_warned, read_as, shown};

/// `y x -> x y` and `y y -> ε`, with no direction.
const UNDIRECTED: [&str; 36] = [
    "[('yx', 'xy'), ('yy', '')]",
    "[('yx', 'xy'),\n ('yy', ''),\n]",
    "[['yx', 'xy'], ['yy', '']]",
    "[(b'yx', b'xy'), (b'yy', b'')]",
    "{('yx', 'xy'), ('yy', '')}",
    "(('yx', 'xy'), ('yy', ''))",
    "('yx', 'xy')\n('yy', '')",
    "['yx', 'xy', 'yy', '']",
    "[(['y', 'x'], ['x', 'y']), (['y', 'y'], [])]",
    "[(('y', 'x'), ('x', 'y')), (('y', 'y'), ())]",
    "dict_items([('yx', 'xy'), ('yy', '')])",
    "# found by completion\nrules = [\n    (\"yx\", \"xy\"),  # it's a swap\n    (\"yy\", \"\"),\n]",
    ">>> kb.run()\n>>> kb.confluent()\nTrue\n>>> list(kb.active_rules())\n[('yx', 'xy'), ('yy', '')]\n>>>",
    ">>> rules = [('yx', 'xy'),\n...          ('yy', '')]",
    "In [3]: rules\nOut[3]: [('yx', 'xy'), ('yy', '')]",
    "```python\n[('yx', 'xy'), ('yy', '')]\n```",
    "[[\"\\u0079x\",\"xy\"],[\"yy\",\"\"]]",
    "{\n  \"alphabet\": \"xy\",\n  \"rules\": [\n    [\"yx\", \"xy\"],\n    [\"yy\", \"\"]\n  ]\n}",
    "const rules = [['yx', 'xy'], ['yy', '']]; // two",
    "{{\"yx\", \"xy\"}, {\"yy\", \"\"}}",
    "[ [ y*x, x*y ], \n  [ y^2, <identity ...> ] ]",
    "[ [ y*\\\nx, x*\n      y ], [ y^2, <identi\\\nty ...> ] ]",
    "gap> MakeConfluent(k);\n#I  done\ngap> Rules(k);\n[ [ y*x, x*y ], [ y^2, <identity ...> ] ]\ngap> ",
    "gap> rels := [[y*x, x*y],\n> [y^2, <identity ...>]];;",
    "Knuth Bendix Rewriting System for Monoid( \n[ x, y ] ) with rules \n[ [ y*x, x*y ], [ y^2, <identity ...> ] ]",
    "#Made by kbprog\n_RWS := rec(\n isRWS := true,\n generatorOrder := [x,y],\n ordering := \"shortlex\",\n \
     inverses := [,y],\n equations := [\n  [y*x,x*y],\n  [y^2,IdWord]\n ]\n);",
    "2-element Vector{Tuple{String, String}}:\n (\"yx\", \"xy\")\n (\"yy\", \"\")",
    "[(yx, xy), (yy, ε)]",
    "[y, x] = [x, y]\n[y, y] = []",
    "yx = xy\nyy = ε  # an involution",
    "y x == x y, y y ==",
    "yx <-> xy; yy ↔ ε",
    "R = { yx = xy, y^2 = ε }",
    "M = < x, y | y*x = x*y, y^2 = 1 >",
    "\\begin{align*} yx &= xy \\\\ y^2 &\\approx \\varepsilon \\end{align*}",
    "(RULES y x == x y, y y == )",
];

#[test]
fn pairs_and_equations_are_read_from_left_to_right_on_request_only() {
    assert_read("orient", UNDIRECTED.map(|input| (input, "y x -> x y, y y -> ε")));
    for input in UNDIRECTED {
        let error = read_as(input, "").expect_err(input);
        assert!(error.cause.contains("--orient"), "{input}: {error}");
    }
    assert_read(
        "orient",
        [
            ("(VAR z)(RULES x(z) = z)", "x -> ε"),
            ("x = y, y ->= z", "x -> y, y ->= z"),
            ("x = yzy(x)^2", "x -> y z y x x"),
        ],
    );
}

#[test]
fn dictionaries_tables_and_arrows_have_a_direction() {
    let inputs = [
        "{'yx': 'xy', 'yy': ''}",
        "{\n  \"yx\": \"xy\",\n  \"yy\": \"\"\n}",
        "{\"rules\": {\"yx\": \"xy\", \"yy\": \"\"}}",
        "OrderedDict({'yx': 'xy', 'yy': ''})",
        "{('y', 'x'): ('x', 'y'), ('y', 'y'): ()}",
        "{y*x: x*y, y**2: <identity>}",
        "sage: k.rules()\n{y*x: x*y, y^2: 1}",
        "sage: k\nRewriting system of Finitely presented group < x, y | y^2 >\nwith rules:\n  y*x  --->  x*y\n  y^2  --->  1",
        "[{\"lhs\": \"yx\", \"rhs\": \"xy\"}, {\"rhs\": \"\", \"lhs\": \"yy\"}]",
        "{\"from\": \"yx\", \"to\": \"xy\"}\n{\"from\": \"yy\", \"to\": \"\"}",
        "[Rule(lhs='yx', rhs='xy'), Rule(lhs='yy', rhs='')]",
        "Dict(\"yx\" => \"xy\", \"yy\" => \"\")",
        "[\"yx -> xy\", \"yy -> ε\"]",
        "[y, x] -> [x, y], [y, y] -> []",
        "Rewriting System with 2 active rules ordered by LenLex: x < y:\n 1. y*x\t → \tx*y\n 2. y^2\t → \t(id)",
        "reduced, confluent rewriting system with 2 active rules.\nrewriting ordering: LenLex: x < y\n\
         ┌──────┬─────┬──────┐\n│ Rule │ lhs │ rhs  │\n├──────┼─────┼──────┤\n\
         │    1 │ y*x │ x*y  │\n│    2 │ y^2 │ (id) │\n└──────┴─────┴──────┘",
        "| Left | Right |\n|---|---|\n| yx | xy |\n| yy | |",
        "lhs,rhs\nyx,xy\nyy,",
        "lhs\trhs\nyx\txy\nyy\t",
    ];
    for option in ["", "orient"] {
        assert_read(option, inputs.map(|input| (input, "y x -> x y, y y -> ε")));
    }
}

#[test]
fn words_may_be_lists_of_numbers() {
    let inputs = [
        "[([10, 0], [0, 10]), ([1], [])]",
        "[[[10, 0], [0, 10]], [[1], []]]",
        "[[10, 0], [0, 10], [1], []]",
        "([10, 0], [0, 10])\n([1], [])",
        "{(10, 0): (0, 10), (1,): ()}",
        "[10, 0] -> [0, 10]\n[1] -> []",
        "[10 0] => [0 10]\n[1] => []",
        "(10, 0) -> (0, 10), (1,) -> ()",
        "{{10, 0} -> {0, 10}, {1} -> {}}",
        "10·0 ⇒ 0·10\n1 ⇒ (id)",
        "2-element Vector{Tuple{Word{UInt16}, Word{UInt16}}}:\n (10·0, 0·10)\n (1, (id))",
    ];
    assert_read("orient", inputs.map(|input| (input, "10 0 -> 0 10, 1 -> ε")));
    assert_read(
        "orient",
        [
            ("[[[1, -1], []]]", "1 -1 -> ε"),
            ("([0, 1], [1, 0])", "0 1 -> 1 0"),
            ("[(0, 1), (1, 2)]", "0 -> 1, 1 -> 2"),
            ("[0, 1] ->= [1]", "0 1 ->= 1"),
            ("1·1 ⇒ (id)", "1 1 -> ε"),
        ],
    );
}

#[test]
fn generators_keep_their_names_and_inverses_need_no_word() {
    assert_read(
        "orient",
        [
            ("[ [ f1^2, f12 ], [ (f1*f2)^2, <identity ...> ] ]", "f1 f1 -> f12, f1 f2 f1 f2 -> ε"),
            ("[ [ f1, <identity ...> ], [ f2, f1 ] ]", "f1 -> ε, f2 -> f1"),
            ("[ [ ab*a, ba ], [ F.1^2, e ], [ e*a, a ] ]", "ab a -> ba, F.1 F.1 -> e, e a -> a"),
            ("[ [ a^-1^2, a*b^-2 ] ]", "a^-1 a^-1 -> a b^-1 b^-1"),
            ("{a: a**-1, b**-1*a**-1: a**-1*b}", "a -> a^-1, b^-1 a^-1 -> a^-1 b"),
            ("{x0**2: x1}", "x0 x0 -> x1"),
            ("rec(isRWS := true, equations := [[_g1^2,_g2]])", "_g1 _g1 -> _g2"),
            ("x1^2 → (id)", "x1 x1 -> ε"),
            ("[('ab', 'e'), ('aa', ''), ('bb', '1')]", "a b -> e, a a -> ε, b b -> 1"),
            ("[('a#', 'a'), ('\\x00\\\\', '\\\\')]", "a # -> a, ␀ \\ -> \\"),
            ("[(['go', 'a b'], ['go'])]", "go a b -> go"),
            (r#"{"\ud83c\udf4e": "a"}"#, "🍎 -> a"),
        ],
    );
}

#[test]
fn a_value_with_two_meanings_draws_a_warning() {
    assert_warned(
        "orient",
        [
            ("[[1, 0], [0, 1]]", "each two words"),
            ("[ x^2, y^3 ]", "relators"),
            ("[('xx', '1')]", "empty word"),
            ("{'think': 'eat'}", "--symbols words"),
            ("[('x ', ' x')]", "space in this string"),
            ("(q0, x) -> (q1, y, R)", "one symbol for each item"),
            (r#"{"rules": [["x", "y"]], "weak": [["y", "x"]]}"#, "`weak` is not read"),
            ("rec(isRWS := true, inverses := [X,x], equations := [[x^3,X]])", "cancels inverses"),
            ("(RULES x -> y)(RELATIVE y x)", "`RELATIVE` is not known"),
        ],
    );
}

#[test]
fn a_broken_or_shortened_value_is_refused_at_its_place() {
    for (input, line, column, cause) in [
        ("[('x', 'y'),\n ('y', 'z')", 1, 1, "never closed"),
        ("[('x', 'y'),\n ('y', 'z)]", 2, 8, "never closed"),
        ("[('x', 'y'), ..., ('y', 'z')]", 1, 14, "left out"),
        ("[([0, ..., 9], [1])]", 1, 7, "not one symbol"),
        ("[('x', 'y', 'z')]", 1, 2, "pair of words"),
        ("[('x', 'y') ('y', 'z')]", 1, 2, "no partner"),
        ("[('x' 'y', 'z')]", 1, 3, "comma may be missing"),
        ("['x', 'y', 'z']", 1, 12, "no partner"),
        ("{'S': ['xS', 'y']}", 1, 7, "another way"),
        ("[('x', None)]", 1, 8, "another way"),
        ("[('x', 'y'), ('y', 'z')]\n[('z', 'x'), ('x', 'z')]", 1, 1, "several lists"),
        (r#"[{"lhs": "x", "rhs": "y", "strict": false}]"#, 1, 27, "`strict`"),
        ("[0, 1] -> [1]\n[1] -> 0", 2, 8, "another way"),
        ("[]", 1, 1, "no rule"),
        ("rec(isRWS := true, equations := [])", 1, 1, "no rule"),
        ("│ lhs │ rhs │\n│ x │ y │\n│ ⋮ │ ⋮ │", 3, 1, "left out"),
        ("rule,lhs,rhs\nweak,x,y", 2, 1, "neither a side"),
        ("lhs,rhs,weak\nx,y,yes", 1, 1, "other columns"),
        ("xx = yy = z", 1, 9, "second arrow"),
        ("< x, y | xy = yx, x^2 >", 1, 19, "no arrow"),
    ] {
        let error = read_as(input, "orient").expect_err(input);
        assert!(error.cause.contains(cause), "{input}: {error}");
        assert_eq!((error.line, error.column), (line, column), "{input}: {error}");
    }
}

#[test]
fn damaged_values_are_read_or_refused_at_a_place_within_them() {
    let pieces: Vec<&str> =
        "( ) [ ] { } , ; : := = -> ' \" \\ \\u # * ^ é b 0 | < > ε rec \n \u{2}".split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(4);
    let mut accepted = 0;
    for round in 0..40_000 {
        let mut input: Vec<char> = UNDIRECTED[round % UNDIRECTED.len()].chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=input.len());
            let end = input.len().min(start + rng.usize(..3));
            input.splice(start..end, pieces[rng.usize(..pieces.len())].chars());
        }
        let input = String::from_iter(input);
        match read_as(&input, "orient") {
            Ok(parsed) => accepted += usize::from(!parsed.problem.rules.is_empty()),
            Err(error) => assert!(error.line <= input.split('\n').count(), "{input}: {error}"),
        }
    }
    assert!(accepted > 2_000);
}

#[test]
fn random_systems_are_read_in_silence_however_a_program_prints_them() {
    let mut rng = fastrand::Rng::with_seed(18);
    for round in 0..600 {
        let size = [2, 3, 5, 9, 12, 26, 52, 62, 300][round % 9];
        let mut letters: Vec<char> = ('a'..='z').chain('A'..='Z').chain('0'..='9').collect();
        if round % 2 == 1 {
            rng.shuffle(&mut letters[..if size <= 26 { 26 } else { 52 }]);
        }
        let name = |style: usize, a: usize| match style {
            0..3 if size <= letters.len() => letters[a].to_string(),
            3 | 4 => a.to_string(),
            _ => format!("g{}", a + 1),
        };
        let count = rng.usize(40..200);
        let mut word = |least| (0..rng.usize(least..8)).map(|_| rng.usize(..size)).collect::<Vec<_>>();
        let rules: Vec<[Vec<usize>; 2]> = (0..count).map(|_| [word(2), word(0)]).collect();
        let style = rng.usize(if size <= letters.len() { 0 } else { 2 }..7);
        let list = |joint: &str, empty: &str, rule: fn(&str, &str) -> String, separator: &str| {
            let side = |word: &[usize]| match word {
                [] => empty.to_owned(),
                _ => word.iter().map(|&a| name(style, a)).collect::<Vec<_>>().join(joint),
            };
            rules.iter().map(|[lhs, rhs]| rule(&side(lhs), &side(rhs))).collect::<Vec<_>>().join(separator)
        };
        let arrow = |lhs: &str, rhs: &str| format!("{lhs} -> {rhs}");
        let input = match style {
            0 => list("", "", arrow, "\n"),
            1 => format!("[{}]", list("", "", |lhs, rhs| format!("('{lhs}', '{rhs}')"), ", ")),
            3 => format!("[{}]", list(", ", "", |lhs, rhs| format!("([{lhs}], [{rhs}])"), ", ")),
            5 => format!("[ {} ]", list("*", "<identity ...>", |lhs, rhs| format!("[ {lhs}, {rhs} ]"), ",\n")),
            _ => list(" ", "", arrow, "\n"),
        };
        let parsed = read_as(&input, "orient").unwrap();
        assert_eq!(shown(&parsed), list(" ", "ε", arrow, ", "));
        assert_eq!(parsed.warnings, [], "{input}");
    }
}
