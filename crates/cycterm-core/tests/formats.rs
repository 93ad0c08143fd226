//! Reading and writing the five formats.

use cycterm_core::{Format, MAX_RULES, MAX_SIDE, Problem, read, write};

fn rules(input: impl AsRef<[u8]>) -> String {
    let problem = read(input.as_ref()).unwrap_or_else(|error| panic!("{error}")).problem;
    problem.rules.iter().map(|rule| problem.show_rule(rule)).collect::<Vec<_>>().join(", ")
}

const XML: &str = "<problem type=\"termination\">\n<trs><rules>\n\
    <rule><lhs><funapp><name>a</name><arg><funapp><name>ä</name><arg><var>x</var></arg></funapp></arg></funapp></lhs>\n\
    <rhs><funapp><name>ä</name><arg><var>x</var></arg></funapp></rhs></rule>\n\
    <relrules><rule><lhs><var>y</var></lhs><rhs><funapp><name>a</name><arg><var>y</var></arg></funapp></rhs></rule></relrules>\n\
    </rules></trs><strategy>FULL</strategy></problem>\n";

/// One problem in each format.
const SAME: [&str; 5] = [
    "# two rules\na ä -> ä\nε ->= a\n",
    "(COMMENT (nested \")\" text))\n(RULES\n a ä -> ä ,\n ->= a ,\n)\n",
    "(VAR y x)\n(RULES\n a(ä(x)) -> ä(x)\n y ->= a(y)\n)\n",
    "; a comment\n(format TRS)\n(fun a 1)\n(fun |ä| 1)\n(rule (a (ä x)) (|ä| x))\n(rule z (a z) :cost 0)\n",
    XML,
];

#[test]
fn each_format_reads_the_same_in_each_encoding_and_with_each_line_end() {
    for text in SAME {
        for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("\n \n{text}")] {
            let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
                format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
            };
            let utf32 = format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
            let latin1 = text.replace('ε', "").chars().map(|c| c as u8).collect();
            let (plain, marked) = (text.clone().into_bytes(), format!("\u{FEFF}{text}").into_bytes());
            let wide = [
                utf16(u16::to_le_bytes, "\u{FEFF}"),
                utf16(u16::to_be_bytes, "\u{FEFF}"),
                utf16(u16::to_le_bytes, ""),
                utf32,
                format!(" {text}").chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in [plain, marked, latin1].into_iter().chain(wide) {
                assert_eq!(rules(&bytes), "a ä -> ä, ε ->= a", "{bytes:?}");
            }
        }
    }
}

#[test]
fn spellings_that_people_use_are_read() {
    for (input, expected) in [
        ("aa->aba", "a a -> a b a"),
        ("ab → ba; b →= , ->a", "a b -> b a, b ->= ε, ε -> a"),
        ("aa' -> a''a", "a a' -> a'' a"),
        ("Think Fork -> Left\nLeft -> Eat", "Think Fork -> Left, Left -> Eat"),
        ("a\u{A0}b\u{A0}->\u{A0}b", "a b -> b"),
        ("a# -> #b", "a # -> # b"),
        ("<script> & -> $", "<script> & -> $"),
        ("(rules a b->b a,c->=)", "a b -> b a, c ->= ε"),
        ("(RULES a\u{A0}a -> b)(from somewhere)(RULES b -> c)(STRATEGY FULL)", "a a -> b, b -> c"),
        ("(RULES f(x)->g(x), g(x)→x)(var x)", "f -> g, g -> ε"),
        ("(VAR y)(RULES x(x(y)) -> x(y))", "x x -> x"),
        ("(FORMAT trs)(RULE (0 (|1| x)) x :cost 2)(fun |0| 1)(fun 1 1)(meta-info (comment \"a ) b\"))", "0 1 -> ε"),
        ("(RULES )", ""),
        ("é -> e\u{301}e\u{301}", "é -> é é"),
        ("(format TRS)(fun é 1)(rule (e\u{301} x) x)", "é -> ε"),
        ("(RULES a -> b)\n\u{FEFF}(RULES b -> a)", "a -> b, b -> a"),
        ("(format TRS)(fun a 1)(rule (a x) x)(meta-info (comment one rule only))", "a -> ε"),
        ("ab →₌ ba", "a b ->= b a"),
        ("(RULES b -> c) (COMMENT 5\" disk) (RULES a -> b) (COMMENT 3\" disk)", "b -> c, a -> b"),
    ] {
        assert_eq!(rules(input), expected, "{input}");
    }
    assert_eq!(rules(XML.replace('ä', "&amp;&#x3B1;")), "a &α -> &α, ε ->= a");
    assert_eq!(rules(XML.replacen('ä', "a&#x308;", 1)), "a ä -> ä, ε ->= a");
    assert_eq!(rules(XML.replace("problem", "t:problem")), "a ä -> ä, ε ->= a");
    assert_eq!(rules(XML.replace("problem type", "problem \u{A0}type")), "a ä -> ä, ε ->= a");
    assert_eq!(
        rules(format!("<?xml version='1.0' encoding='utf-8-sig'?>{}", XML.replace('ä', "b"))),
        "a b -> b, ε ->= a"
    );
    let declared = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-7\"?>{XML}");
    assert_eq!(rules(&declared), "a ä -> ä, ε ->= a");
    assert_eq!(rules(declared.chars().map(|c| c as u8).collect::<Vec<_>>()), "a δ -> δ, ε ->= a");
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let ari = |rest: &str| format!("(format TRS)\n(fun a 1)\n{rest}");
    for (input, line, column, cause) in [
        ("".to_owned(), 1, 1, "no problem"),
        ("a -> b\nab ba".to_owned(), 2, 1, "no arrow"),
        ("a -> b -> c".to_owned(), 1, 8, "second arrow"),
        ("a <-> b".to_owned(), 1, 4, "equation"),
        ("ab ->* ba".to_owned(), 1, 4, "the arrows are"),
        ("(RULES a a -> a | b == c)".to_owned(), 1, 21, "conditions"),
        ("ab -> = ba".to_owned(), 1, 7, "weak arrow"),
        ("a(x) -> x".to_owned(), 1, 2, "parentheses"),
        ("a\u{200B}b -> a".to_owned(), 1, 2, "U+200B"),
        ("a\u{FE0E} -> a".to_owned(), 1, 1, "U+FE0E"),
        ("a \u{338} -> a".to_owned(), 1, 3, "accent"),
        ("a ->*\tb".to_owned(), 1, 3, "the arrows are"),
        ("# two\n(RULES a -> b)".to_owned(), 2, 1, "`#` comments"),
        ("(RULES a -> b)(RULSE b => a)".to_owned(), 1, 15, "RULES"),
        ("(RULES a -> b)(rule (b x) x)".to_owned(), 1, 15, "RULES"),
        ("(RULES\u{200B} a -> b)".to_owned(), 1, 1, "<U+200B>"),
        ("(RULES a->b)(COMMENT 5\")(STRATEGY INNERMOST)(COMMENT 6\")".to_owned(), 1, 25, "strategies"),
        ("(RULES a->b)(CONTEXTSENSITIVE (a))".to_owned(), 1, 13, "strategies"),
        ("(RULE a -> b)".to_owned(), 1, 9, "RULES"),
        (ari("(meta-info (RULE (a x) x))"), 3, 13, "meta-info"),
        (ari("(rule (a x) x (rule (a x) x))"), 3, 15, "`)` is missing"),
        ("(RULSE a -> a)".to_owned(), 1, 1, "RULES"),
        ("(RULES a -> b)\n(RULSE b -> a)".to_owned(), 2, 1, "RULES"),
        ("(RULES a -> b)\nb -> a".to_owned(), 2, 1, "expected `(`"),
        ("\n (RULES a -> b".to_owned(), 2, 2, "never closed"),
        ("(RULES\n a -> b\n b -> a\n)".to_owned(), 3, 4, "comma is missing"),
        ("(VAR x y)\n(RULES f(x,y) -> f(y,x))".to_owned(), 2, 8, "`f` is not unary"),
        ("(VAR x y)(RULES f(x) -> f(y))".to_owned(), 1, 27, "two variables"),
        ("(RULES f(x) -> x)".to_owned(), 1, 10, "VAR"),
        ("(VAR x)(RULES f(x) -> x | g(x) -> x)".to_owned(), 1, 25, "conditions"),
        ("(STRATEGY LEFTMOST)(RULES a -> b)".to_owned(), 1, 1, "strategies"),
        ("(THEORY (AC f))(RULES a -> b)".to_owned(), 1, 1, "theories"),
        ("(format CTRS oriented)".to_owned(), 1, 9, "conditions"),
        (ari("(rule (b x) x)"), 3, 8, "no `fun`"),
        (ari("(rule (a x y) x)"), 3, 8, "not unary"),
        (ari("(fun f 2)(rule (f x x) x)"), 3, 17, "not unary"),
        (ari("(rul (a x) x)"), 3, 2, "`rul`"),
        (ari("(rule (a x) x"), 3, 1, "never closed"),
        (ari("(meta-info (rule (a x) x))"), 3, 13, "meta-info"),
        (ari("(fun f 2 :theory AC)"), 3, 10, "theories"),
        (XML.replace("<rules>", "<rules a='>").replace("<relrules>", "'><relrules>"), 2, 6, "quotation mark"),
        (XML.replace("FULL", "INNERMOST"), 6, 15, "strategies"),
        (XML.replace("relrules", "weak"), 5, 1, "`weak`"),
        (XML.replace("</problem>", ""), 1, 1, "never closed"),
        (XML.replace("<arg><var>y</var></arg>", ""), 5, 45, "not unary"),
        ("<problem><trs></trs></problem>".to_owned(), 1, 1, "no <rules>"),
    ] {
        let error = read(input.as_bytes()).expect_err(&input);
        assert!(error.cause.contains(cause), "{input}: {error}");
        assert_eq!((error.line, error.column), (line, column), "{input}: {error}");
    }
    assert!(read(b"\xCE\xB5 -> \xFC").unwrap_err().cause.contains("UTF-8"));
}

#[test]
fn doubtful_input_is_warned_about() {
    for (input, cause) in [
        ("(RULES ab -> ba)", "spaces may be missing"),
        ("a b -> c\nab -> ba", "spaces may be missing"),
        ("ab -> ba\na b c -> c", "spaces may be missing"),
        ("aab -> ba ab", "spaces may be missing"),
        ("(RULES aa -> a b, bb -> c)", "spaces may be missing"),
        ("(RULES a a -> a, b -> = b b)", "the arrows are"),
        ("a -> b\n#a ⟶ a#", "looks like a rule"),
        ("(RULES a a -> ε)", "read as a symbol"),
        ("a -> b\n#b -> a", "looks like a rule"),
        ("(COMMENT b -> a)(RULES a -> b)", "looks like a rule"),
        ("(format TRS)\n;(RULE(a x) x)", "looks like a rule"),
        ("(format TRS)(meta-info b -> a)", "looks like a rule"),
        ("(format TRS)(meta-info (comment \"5))\n(rule x x)\n(meta-info (comment \"6))", "looks like a rule"),
        (&XML.replace("<trs>", "<!-- <RULE id='2'> --><trs>"), "looks like a rule"),
        (&XML.replace("<trs>", "<comment>b -&gt; a<x/></comment><trs>"), "looks like a rule"),
        (&XML.replace("<trs>", "<comment><![CDATA[<rule>]]></comment><trs>"), "looks like a rule"),
        ("(RULES)", "no rule"),
        ("<trs><rules/></trs>", "no rule"),
        ("a' -> a’a’", "look alike"),
        ("(RULES a -> b\nb ⇒ a)", "the arrows are"),
        ("(RULES a -> b\nb - > a)", "read as a symbol"),
        ("(RULES a -> b\nb=>a)", "the arrows are"),
        ("(VAR x)(RULES a(x)-> =a(x))", "the arrows are"),
        ("(RULES a b -> b a;)", "`a;` is read as a symbol"),
        ("(VAR x)(RULES a(x)->b(x);b(x)->a(x))", "`;b` is read as a symbol"),
        ("(RULES\n# note\na -> a a)", "`#` is read as a symbol"),
        ("ab -> ba.", "`.` is read as a symbol"),
        ("a -> b; # b -> a", "`#` is read as a symbol"),
        ("$a -> aa$", "`$` is read as a symbol"),
        ("ab -> λ", "`λ` is read as a symbol"),
    ] {
        let warnings = read(input.as_bytes()).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.cause.contains(cause)), "{input}: {warnings:?}");
    }
    assert_eq!(SAME.map(|text| read(text.as_bytes()).unwrap().warnings.len()), [0; 5]);
    for input in ["a# -> #b", "$a -> $b", "(RULES q_0 0 -> 1 q_1, + 1 -> 1 +)", "↑a -> a↑"] {
        assert_eq!(read(input.as_bytes()).unwrap().warnings, [], "{input}");
    }
}

#[test]
fn names_are_compared_in_composed_form_unless_that_merges_two() {
    let named = |names: [&str; 2]| {
        let mut alphabet = cycterm_core::Alphabet::default();
        names.into_iter().for_each(|name| _ = alphabet.intern(name));
        Problem { alphabet: alphabet.into(), .."a -> b".parse().unwrap() }
    };
    assert!(named(["e\u{301}", "b"]).has_same_rules(&"é -> b".parse().unwrap()));
    assert!(!named(["e\u{301}", "é"]).has_same_rules(&"é -> é".parse().unwrap()));
}

#[test]
fn random_problems_with_awkward_names_survive_each_format() {
    let names = [
        "a",
        "x",
        "0",
        "b'",
        "-",
        ">",
        "=",
        "#",
        "ε",
        "rule",
        "<?xml",
        "a b",
        "(",
        ",",
        ";",
        "|",
        "\"",
        "->",
        "&",
        "α",
        "\\",
        "%",
        "{",
        "}",
        "==",
        "*",
        "e\u{301}",
        "é",
        "\u{338}",
        &"|".repeat(1000),
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..400 {
        let mut alphabet = cycterm_core::Alphabet::default();
        let letters: Vec<_> = (0..3).map(|_| alphabet.intern(names[rng.usize(..names.len())])).collect();
        let mut rules = Vec::new();
        for strict in [true, true, false].into_iter().take(rng.usize(1..=3)) {
            let [lhs, rhs] = [(); 2].map(|()| (0..rng.usize(0..3)).map(|_| letters[rng.usize(..3)]).collect());
            rules.push(cycterm_core::Rule { lhs, rhs, strict });
        }
        let problem = Problem { alphabet: alphabet.into(), rules, mode: cycterm_core::Mode::Cycle };
        for format in Format::ALL {
            let written = write(&problem, format);
            let back: Problem = written.text.parse().unwrap_or_else(|error| panic!("{}\n{error}", written.text));
            let mut original_names = cycterm_core::Alphabet::default();
            for name in back.alphabet.names() {
                original_names.intern(written.renamed.iter().find(|(_, new)| new == name).map_or(name, |(old, _)| old));
            }
            assert!(Problem { alphabet: original_names.into(), ..back }.has_same_rules(&problem), "{}", written.text);
        }
    }
}

#[test]
fn one_rule_too_many_is_refused() {
    let mut problem: Problem = "a -> b\n".repeat(MAX_RULES).parse().unwrap();
    problem.rules.push(problem.rules[0].clone());
    for format in Format::ALL {
        assert!(write(&problem, format).text.parse::<Problem>().unwrap_err().cause.contains("at most 200000 rules"));
    }
}

#[test]
fn too_much_of_anything_else_is_refused() {
    let many = |item: fn(usize) -> String| (0..=1_000_000).map(item).collect::<String>();
    for (input, cause) in [
        (format!("<problem>{}", "<a>".repeat(300_000)), "nest at most"),
        ("(RULES)".repeat(1_000_001), "at most 1000000 RULES sections"),
        (format!("(VAR {})", many(|i| format!("{i} "))), "at most 1000000 variables"),
        (many(|i| format!("(fun {i} 1)")), "at most 1000000 declarations"),
        (many(|i| format!("{i} {}", if i % 1000 == 0 { "->\n" } else { "" })), "at most 1000000 different symbols"),
    ] {
        assert!(input.parse::<Problem>().unwrap_err().cause.contains(cause), "{cause}");
    }
}

#[test]
fn the_longest_side_is_read_without_recursion_and_a_longer_one_is_refused() {
    let mut problem: Problem = format!("{} -> b", "a".repeat(MAX_SIDE)).parse().unwrap();
    for format in Format::ALL {
        assert!(write(&problem, format).text.parse::<Problem>().unwrap().has_same_rules(&problem));
    }
    let letter = problem.rules[0].lhs[0];
    problem.rules[0].lhs.push(letter);
    for format in Format::ALL {
        assert!(write(&problem, format).text.parse::<Problem>().unwrap_err().cause.contains("at most 100000"));
    }
}

#[test]
fn damaged_files_are_read_or_refused_and_what_is_read_survives_writing() {
    let pieces = [
        "(", ")", ",", "->", "->=", "→", " ", "\n", "|", "\"", ";", "#", "<", ">", "&", "ε", "'", "\0", "x", "</arg>",
        "<rule>",
    ];
    let mut rng = fastrand::Rng::with_seed(8);
    let mut accepted = 0;
    for round in 0..40_000 {
        let mut bytes = SAME[round % SAME.len()].as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=bytes.len());
            let end = bytes.len().min(start + rng.usize(..3) * rng.usize(..8));
            let piece = if rng.u8(..8) == 0 { vec![rng.u8(..)] } else { pieces[rng.usize(..pieces.len())].into() };
            bytes.splice(start..end, piece);
        }
        let Ok(reading) = read(&bytes) else { continue };
        accepted += 1;
        let written = write(&reading.problem, Format::ALL[rng.usize(..Format::ALL.len())]);
        let back: Problem = written.text.parse().unwrap_or_else(|error| panic!("{}\n{error}", written.text));
        assert_eq!(
            (back.rules.len(), back.size()),
            (reading.problem.rules.len(), reading.problem.size()),
            "{}",
            written.text
        );
        assert!(back.has_same_rules(&reading.problem) || !written.renamed.is_empty(), "{}", written.text);
    }
    assert!(accepted > 2_000);
}
