//! Rules as people type and paste them.

mod printed;
mod rivals;

use cycterm_core::{Format, MAX_SIDE, Mode, Parsed, ReadError, ReadOptions, read, read_with, write};

/// Reads with one option, such as `symbols=words`, or with none. `orient` may stand before it.
fn read_as(input: &str, option: &str) -> Result<Parsed, ReadError> {
    let mut options = ReadOptions::default();
    options.orient = option.starts_with("orient");
    match option.trim_start_matches("orient ").split_once('=') {
        None => {}
        Some(("mode", value)) => options.mode = value.parse().unwrap(),
        Some(("format", value)) => options.format = value.parse().ok(),
        Some(("symbols", value)) => options.symbols = value.parse().ok(),
        Some(("signs", value)) => options.signs = value.parse().ok(),
        Some(("look-alikes", value)) => options.look_alikes = value.parse().ok(),
        Some(("empty-word", value)) => options.empty_word = Some(value.to_owned()),
        Some(("comment", value)) => options.comment = Some(value.to_owned()),
        Some(_) => panic!("{option}"),
    }
    read_with(input.as_bytes(), &options)
}

fn shown(Parsed { problem, .. }: &Parsed) -> String {
    problem.rules.iter().map(|rule| problem.show_rule(rule)).collect::<Vec<_>>().join(", ")
}

/// Requires each input to be read as its rules, with no warning.
fn assert_read<'a>(option: &str, cases: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let mistake = |(input, expected): (&str, &str)| match read_as(input, option) {
        Ok(parsed) if shown(&parsed) == expected && parsed.warnings.is_empty() => None,
        Ok(parsed) => Some(format!("{input:?}: {} {:?}\n", shown(&parsed), parsed.warnings)),
        Err(error) => Some(format!("{input:?}: {error}\n")),
    };
    let mistakes: String = cases.into_iter().filter_map(mistake).collect();
    assert!(mistakes.is_empty(), "{mistakes}");
}

/// Requires each input to draw a warning that has the given text.
fn assert_warned<'a>(option: &str, cases: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let mistake = |(input, cause): (&str, &str)| match read_as(input, option) {
        Ok(parsed) if parsed.warnings.iter().any(|warning| warning.cause.contains(cause)) => None,
        Ok(parsed) => Some(format!("{input:?}: {} {:?}\n", shown(&parsed), parsed.warnings)),
        Err(error) => Some(format!("{input:?}: {error}\n")),
    };
    let mistakes: String = cases.into_iter().filter_map(mistake).collect();
    assert!(mistakes.is_empty(), "{mistakes}");
}

fn assert_all_read_as(expected: &str, inputs: &[&str]) {
    assert_read("", inputs.iter().map(|&input| (input, expected)));
}

#[test]
fn every_arrow_has_a_strict_and_a_weak_form() {
    let arrows = "-> --> ---> → ⟶ −→ —> –> => ==> =⇒ ⇒ ⟹ ↦ ⟼ ~> ⇝ ➔ ➡\u{FE0F} :> ::= -&gt; &rarr; \\[Rule] ->_R";
    for arrow in arrows.split(' ').chain(["\\to", "\\rightarrow", "\\longrightarrow", "\\mapsto", "\\to_{R_1}"]) {
        assert_all_read_as("x y -> y x", &[&format!("xy {arrow} yx"), &format!("x y {arrow} y x")]);
        for mark in ["=", "^=", "_{=}"].into_iter().filter(|_| !arrow.contains('_')) {
            assert_all_read_as("x y ->= y x", &[&format!("xy {arrow}{mark} yx")]);
        }
    }
    assert_all_read_as("x ->= y", &["x →⁼ y", r"x \overset{=}{\to} y", r"x \xrightarrow{=} y", r"x \to = y", "x=>=y"]);
}

#[test]
fn lists_sets_quotes_and_comments_are_taken_off() {
    assert_all_read_as(
        "x y -> z, z -> ε",
        &[
            "1. xy -> z\n2. z ->",
            "1) xy -> z.\n2) z -> ε.",
            "(1) xy -> z, (2) z -> ε",
            "(i) xy -> z\n(ii) z -> ε",
            "1.xy -> z\n2.z -> ε",
            "(1)xy -> z\n(2)z -> ε",
            "1 - xy -> z\n2 - z -> ε",
            "① xy -> z\n② z -> ε",
            "(1) xy -> z (2) z -> ε",
            "Rule 1. xy -> z\nRule 2. z -> ε",
            "first rule: xy -> z\nsecond rule: z -> ε",
            "r1 = xy -> z\nr2 = z -> ε",
            "Let R ≔ {xy -> z} ∪ {z -> ε}",
            "｛xy → z，z → ε｝",
            "[1] xy -> z\n[2] z -> ε",
            "a) xy -> z\nb) z -> ε",
            "Rule 1: xy -> z\nRule 2: z -> ε",
            "merge: x y -> z\ndrop: z -> ε",
            "xy -> z  (1)\nz -> ε  (2)",
            "* xy -> z\n* z -> ε",
            "• xy → z\n• z → ε",
            "- `xy -> z`\n- `z -> ε`",
            "Rules:\n```text\nxy -> z\nz -> ε\n```",
            "S := {xy -> z,\n z -> ε}.",
            "rules = [xy -> z, z -> ε]",
            "⟨x, y, z | xy → z, z → ε⟩",
            "(xy -> z), (z -> ε)",
            "'xy -> z, z -> ε'",
            "xy -> z, and z -> ε",
            "xy -> z and z -> ε",
            "xy -> z\tz -> ε",
            "'xy' -> 'z', 'z' -> ''",
            "“xy” → “z”; „z“ → «»",
            "\"x\" \"y\" -> \"z\"\n\"z\" -> \"\"",
            "(* two *) {\"xy\" :> \"z\", \"z\" :> \"\"}",
            "# z -> zz\nxy -> z # merge\nz -> # drop it",
            "// z -> zz\nxy -> z // merge, as in x -> y\nz ->",
            "% z -> zz\nxy -> z % merge\nz ->",
            "-- z --> zz\n-----\nxy --> z -- merge\nz -->",
            "; two rules\n;; z -> zz\nxy -> z\nz ->",
            "/* z -> zz\n y -> x */\nxy -> z /* merge */\nz ->",
        ],
    );
}

#[test]
fn latex_is_read_as_it_prints() {
    assert_all_read_as(
        "x y -> z, z z -> ε",
        &[
            r"$xy \to z$, $z^2 \to \epsilon$.",
            r"$xy \to z$ and $zz \to \varepsilon$",
            r"\[ x\,y \to z \qquad z^{2} \to \varepsilon \]",
            r"$\mathcal{R} = \{\, \mathtt{xy} \to \mathtt{z},\; \mathtt{z}^2 \to \varepsilon \,\}$",
            "\\begin{align*}\n xy &\\to z \\label{a} \\\\[2pt] % z \\to x\n z z &\\to \\varepsilon\n\\end{align*}",
            r"\begin{array}{rcl@{\quad}rcl} xy & \to & z & zz & \to & \varepsilon \end{array}",
            r"R = \left\{ \begin{array}{l} xy \to z \\ zz \to \varepsilon \end{array} \right.",
            r"\begin{itemize} \item $xy \to z$ \item[b)] $zz \to \varepsilon$ \end{itemize}",
            r"xy \to z \quad\text{and}\quad zz \to \varepsilon",
        ],
    );
    assert_read(
        "",
        [
            (r"a_1a_{2} \to a_{12}^2 a_i", "a_1 a_2 -> a_12 a_12 a_i"),
            (r"\sigma_1\alpha \to \bar{a}\hat b a^\prime", "σ_1 α -> ā b\u{302} a'"),
            (r"\#a \to a\#\$\%, \$\% \to \#", "# a -> a # $ %, $ % -> #"),
            (r"\left(a \cdot b\right)^{2} \to 1", "a b a b -> ε"),
            ("$a^{2}b -> b$", "a a b -> b"),
        ],
    );
}

#[test]
fn powers_products_and_subscripts_are_written_out() {
    assert_read(
        "",
        [
            ("x^3y -> yx^0", "x x x y -> y"),
            ("(x(yz)^2)^2 -> (xy)⁰z¹", "x y z y z x y z y z -> z"),
            ("xy^2 x -> y x ^ 2", "x y y x -> y x x"),
            ("x¹⁰ -> x^{1}x^(1)", "x x x x x x x x x x -> x x"),
            ("Fork^2 Think -> (Eat Fork)^2", "Fork Fork Think -> Eat Fork Eat Fork"),
            ("0^2 1 -> 1^{2}0", "0 0 1 -> 1 1 0"),
            ("x'^2 -> x", "x' x' -> x"),
            ("(x*y)^2 -> y**2*x", "x y x y -> y y x"),
            ("s1*s2 -> s2*s1, s1^2 -> <identity ...>", "s1 s2 -> s2 s1, s1 s1 -> ε"),
            ("x · y → y·x, x·x → 1", "x y -> y x, x x -> ε"),
            ("Rewriting system of Group < x | x^2 >\nwith rules:\n  x^2    --->    1", "x x -> ε"),
            ("x_1x_2 -> x_2x_1", "x_1 x_2 -> x_2 x_1"),
            ("$x^2y -> y$", "x x y -> y"),
            ("x<sup>2</sup> -> y", "x x -> y"),
            ("ﬁg -> gﬀ", "f i g -> g f f"),
        ],
    );
}

#[test]
fn signs_that_the_rules_use_as_symbols_stay_symbols() {
    assert_read(
        "",
        [
            ("%x -> x%", "% x -> x %"),
            ("--x -> x, x -> -x", "- - x -> x, x -> - x"),
            ("- x -> x -", "- x -> x -"),
            ("x # -> # x", "x # -> # x"),
            ("x* -> *x", "x * -> * x"),
            ("x * y -> y x * z", "x * y -> y x * z"),
            ("x|->|x, ||x->x", "x | -> | x, | | x -> x"),
            ("x: y -> y x:", "x: y -> y x:"),
            ("[x -> x[, x] -> ]", "[ x -> x [, x ] -> ]"),
            ("x_ -> _x", "x _ -> _ x"),
            ("⇒x -> x⇒", "⇒ x -> x ⇒"),
            ("0 -> 1, 00 -> 0", "0 -> 1, 0 0 -> 0"),
            ("xd -> e, e -> x", "x d -> e, e -> x"),
            ("1.x -> x.1, 2.x -> .2", "1 . x -> x . 1, 2 . x -> . 2"),
            ("if then -> then if", "if then -> then if"),
            ("𝑥𝐲 -> 𝐲", "x 𝐲 -> 𝐲"),
            ("xe -> e", "x e -> e"),
            ("q_{0} x -> x q_{0}", "q_{0} x -> x q_{0}"),
            (r"\alpha x -> x \alpha", r"\alpha x -> x \alpha"),
            ("sts -> tst, bad -> dab", "s t s -> t s t, b a d -> d a b"),
        ],
    );
}

#[test]
fn a_long_list_may_have_compound_names_but_a_lost_space_still_shows() {
    let rules = "X y -> XY, XY x -> X X, X x -> Y Y, Y y -> Y X, Y x -> x y";
    assert_read("", [(rules, rules)]);
    assert!(read(rules.replace("Y X", "YX").as_bytes()).unwrap().warnings[0].cause.contains("`YX`"));
}

#[test]
fn each_doubt_names_the_option_that_settles_it_either_way() {
    // The input, how it is read, the option that confirms this, and the other option with its reading.
    for (input, assumed, confirming, other, meant) in [
        ("xx -> 1", "x x -> 1", "empty-word=", "empty-word=1", "x x -> ε"),
        ("x -> eps", "x -> e p s", "empty-word=", "empty-word=eps", "x -> ε"),
        ("x y -> e", "x y -> e", "empty-word=", "empty-word=e", "x y -> ε"),
        ("(RULES x x -> eps)", "x x -> eps", "empty-word=", "empty-word=eps", "x x -> ε"),
        ("(RULES x x -> 1)", "x x -> 1", "empty-word=", "empty-word=1", "x x -> ε"),
        ("x•y -> y•x", "x • y -> y • x", "signs=symbols", "signs=notation", "x y -> y x"),
        ("r0 x -> y\nr1 y -> z", "r0 x -> y, r1 y -> z", "signs=symbols", "signs=notation", "x -> y, y -> z"),
        ("on -> off", "o n -> o f f", "symbols=letters", "symbols=words", "on -> off"),
        ("wxyz -> zy xw", "wxyz -> zy xw", "symbols=words", "symbols=letters", "w x y z -> z y x w"),
        ("(RULES xy -> yx)", "xy -> yx", "symbols=words", "symbols=letters", "x y -> y x"),
        ("s1s2 -> s2", "s 1 s 2 -> s 2", "symbols=letters", "symbols=indexed", "s1 s2 -> s2"),
        ("[xy] -> [y]", "[ x y ] -> [ y ]", "signs=symbols", "signs=notation", "x y -> y"),
        ("x -> y|z", "x -> y | z", "signs=symbols", "signs=notation", "x -> y, x -> z"),
        ("x.y -> y.x", "x . y -> y . x", "signs=symbols", "signs=notation", "x y -> y x"),
        ("x * y -> y", "x * y -> y", "signs=symbols", "signs=notation", "x y -> y"),
        ("xy -> y.", "x y -> y .", "signs=symbols", "signs=notation", "x y -> y"),
        ("$xy -> y$", "$ x y -> y $", "signs=symbols", "signs=notation", "x y -> y"),
        ("x_y -> y_x", "x _ y -> y _ x", "signs=symbols", "signs=notation", "x_y -> y_x"),
        ("1 x -> y\n2 y -> z", "1 x -> y, 2 y -> z", "signs=symbols", "signs=notation", "x -> y, y -> z"),
        ("* x -> y", "x -> y", "signs=notation", "signs=symbols", "* x -> y"),
        ("x# -> y\n#y -> x#", "x # -> y", "comment=#", "comment=", "x # -> y, # y -> x #"),
        ("x -> y\n; y -> x", "x -> y, y -> x", "comment=", "comment=;", "x -> y"),
        ("xy -> yх", "x y -> y х", "look-alikes=distinct", "look-alikes=same", "x y -> y x"),
        ("x𝑥 -> x", "x 𝑥 -> x", "look-alikes=distinct", "look-alikes=same", "x x -> x"),
        ("x₁ y -> x_1", "x₁ y -> x_1", "look-alikes=distinct", "look-alikes=same", "x₁ y -> x₁"),
    ] {
        let parsed = read_as(input, "").unwrap();
        assert_eq!(shown(&parsed), assumed);
        let flag = format!("--{}", other.split('=').next().unwrap());
        assert!(parsed.warnings.iter().any(|warning| warning.cause.contains(&flag)), "{input}: {:?}", parsed.warnings);
        assert_read(confirming, [(input, assumed)]);
        assert_read(other, [(input, meant)]);
    }
}

#[test]
fn warnings_stand_at_their_place_in_the_input() {
    for (input, line, column, cause) in [
        ("% note\n$\\alpha\\beta \\to \\lambda$", 2, 18, "empty word"),
        (r"\mathbf{x}y \to x", 1, 17, "two fonts"),
        (r"{xy}^2 \to x", 1, 1, "last symbol"),
        ("ﬀ -> g\ng => f", 2, 1, "another arrow"),
        ("x*x^-1 -> y", 1, 3, "inverses"),
        ("0^21 -> 1", 1, 2, "one number"),
        ("x...x -> y...y", 1, 2, "ellipsis"),
        ("x2y -> xy3", 1, 1, "before a power"),
        ("x -> y x or y", 1, 10, "prose"),
        ("x y ->top y", 1, 5, "top rule"),
        ("x y 7→ y x", 1, 6, "PDF"),
        ("x-->-x", 1, 3, "part of the arrow"),
        ("x# -> y# # swap", 1, 10, "comment"),
    ] {
        let warnings = read(input.as_bytes()).unwrap().warnings;
        let is_expected = |it: &ReadError| it.cause.contains(cause) && (it.line, it.column) == (line, column);
        assert!(warnings.iter().any(is_expected), "{input}: {warnings:?}");
    }
}

#[test]
fn what_is_no_list_of_rules_is_refused_by_name() {
    for (input, cause) in [
        ("xy = yx", "equation"),
        ("xy <-> yx", "equation"),
        ("xy <=> yx", "equation"),
        (r"xy \leftrightarrow yx", "equation"),
        ("(RULES x y == y x)", "equation"),
        ("(VAR z)(RULES x(z) = y(z))", "equation"),
        ("< x, y | xy = yx >", "presentation"),
        ("# a group\n_RWS := rec(isRWS := true, equations := [[x*y, y*x]]);", "KBMAG"),
        ("[ [ x^2, <identity ...> ], [ y*x, x*y ] ]", "pairs"),
        ("yx <- xy", "points to the left"),
        ("(GOAL COMPLEXITY)(RULES x -> y)", "another question"),
        ("(PROBLEM COMMUTATION)(RULES x -> y)", "another question"),
        ("(format TRS :problem infeasibility)", "another question"),
        ("<problem type='complexity'><trs><rules/></trs></problem>", "another question"),
        ("(RULES x -> y)(CONDITION x == y)", "conditions"),
        ("R = {x -> y}\nS = {y -> x}", "one set"),
        ("x -> y\ny -> x (weak)", "`weak` is not read"),
        ("Weak rules:\nx -> y", "no arrow"),
        (r"x^{n} \to y", "not a number"),
        (r"x \to^* y", "mark"),
        (r"x \to_{top} y", "mark"),
        (r"x \cdots x \to y", "`\\cdots`"),
        (r"x \to y \text{ if } z", "prose"),
        (r"Let $x \to y$", "cuts this side"),
        ("x^2^3 -> y", "power of a power"),
        ("(xy)^-1 -> y", "inverse"),
    ] {
        let error = read(input.as_bytes()).expect_err(input);
        assert!(error.cause.contains(cause), "{input}: {error}");
    }
    assert!(read_as("x -> y", "format=srs").is_err() && read_as("(RULES x -> y)", "format=trs").is_err());
    assert_read("format=plain", [("<trs> x -> x <trs>", "<trs> x -> x <trs>")]);
}

#[test]
fn powers_and_nesting_keep_to_the_limits() {
    assert_eq!(read(format!("x^{MAX_SIDE} -> ε^99999999999999999999").as_bytes()).unwrap().problem.size(), MAX_SIDE);
    for (input, cause) in [
        (format!("yx^{MAX_SIDE} -> y"), "at most 100000 symbols"),
        ("((x^999)^999)^999 -> y".to_owned(), "at most 100000 symbols"),
        ("x^99999999999999999999999 -> y".to_owned(), "at most 100000 symbols"),
        ("x*".repeat(11 * MAX_SIDE) + "x -> y", "at most 100000 symbols"),
        ("(x^99999)^0 -> y\n".repeat(51), "at most 5000000 symbols"),
        (format!("{}x -> y", "(".repeat(MAX_SIDE + 1)), "nest at most"),
        (format!("x \\to {}", "{".repeat(MAX_SIDE)), "nest at most"),
        (format!("x \\to y{}", "_".repeat(100 * MAX_SIDE)), "at most 10000000 commands"),
        (format!("x -> {}", "()".repeat(51 * MAX_SIDE)), "at most 10000000 spaces, parentheses"),
        (format!("x -> y{}", "\u{301}".repeat(101 * MAX_SIDE)), "at most 10000000 accents"),
    ] {
        assert!(read(input.as_bytes()).unwrap_err().cause.contains(cause), "{cause}");
    }
}

#[test]
fn rules_for_one_end_get_a_fresh_marker_on_strings_and_are_refused_on_cycles() {
    let cases = [
        ("xy |-> y, y ->= x", "LeftEnd x y -> LeftEnd y, y ->= x"),
        (
            "xy ->| y, y ->=| x, x ->|= y",
            "x y RightEnd -> y RightEnd, y RightEnd ->= x RightEnd, x RightEnd ->= y RightEnd",
        ),
        ("|->= x\nx |->|", "LeftEnd ->= LeftEnd x, LeftEnd x RightEnd -> LeftEnd RightEnd"),
        ("(RULES x y |-> y, y ->| )", "LeftEnd x y -> LeftEnd y, y RightEnd -> RightEnd"),
        ("LeftEnd x |-> x LeftEnd", "LeftEnd_2 LeftEnd x -> LeftEnd_2 x LeftEnd"),
    ];
    assert_read("mode=string", cases);
    for (input, _) in cases {
        assert!(read(input.as_bytes()).unwrap_err().cause.contains("end of a string only"), "{input}");
        let parsed = read_as(input, "mode=string").unwrap();
        assert_eq!(parsed.problem.mode, Mode::String);
        assert!(parsed.notes.last().unwrap().contains(parsed.problem.alphabet.names().last().unwrap()));
    }
    assert!(read_as("(VAR z)(RULES x(z) |-> z)", "mode=string").unwrap_err().cause.contains("one end"));
    assert!(read_as("xy|->y", "mode=string").unwrap().warnings[0].cause.contains("--signs"));
}

#[test]
fn the_writers_keep_to_the_grammars_of_other_tools() {
    let renamed = |name: &str, format| {
        let mut alphabet = cycterm_core::Alphabet::default();
        alphabet.intern(name);
        let problem = cycterm_core::Problem { alphabet: alphabet.into(), .."x -> ".parse().unwrap() };
        write(&problem, format).renamed.len()
    };
    assert_eq!(["x;y", "x y", "(", ")", "0'"].map(|name| renamed(name, Format::Ari)), [1, 1, 1, 1, 0]);
    assert_eq!([Format::Srs, Format::Trs, Format::Ari].map(|format| renamed("RULES", format)), [1, 1, 0]);
    assert_eq!(["x^2", "\\to", "*"].map(|name| renamed(name, Format::Plain)), [1, 1, 0]);
    assert!(write(&"ε -> ε".parse().unwrap(), Format::Xml).text.contains("<signature>\n<funcsym>"));
}

#[test]
fn any_mixture_of_notation_is_read_or_refused_and_what_is_read_survives_writing() {
    let pieces = "x y 1 é -> -> → => |-> \\to = ^ ^2 ² ^-1 _ _1 { } ( ) [ ] \" ' ` $ & \\\\ \\bar \\{ \\text{ # % -- // /* */ \
                  * · . : | - , ; R ε ﬁ and";
    let pieces: Vec<&str> = pieces.split(' ').chain([" "; 8]).chain(["\n", "\t"]).collect();
    let mut rng = fastrand::Rng::with_seed(11);
    let mut accepted = 0;
    for round in 0..30_000 {
        let mut side = || (0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>();
        let input = format!("{} -> {}", side(), side());
        let option = ["", "mode=string", "signs=notation", "signs=symbols"][round % 4];
        let Ok(Parsed { problem, .. }) = read_as(&input, option) else { continue };
        accepted += 1;
        let written = write(&problem, Format::ALL[round % Format::ALL.len()]);
        let back = read(written.text.as_bytes()).unwrap_or_else(|error| panic!("{}\n{error}", written.text)).problem;
        assert_eq!((back.size(), back.letters().len()), (problem.size(), problem.letters().len()), "{}", written.text);
        assert!(back.has_same_rules(&problem) || !written.renamed.is_empty(), "{}", written.text);
    }
    assert!(accepted > 3_000);
}
