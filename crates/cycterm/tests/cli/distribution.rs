//! The competition's `solver`, the manual pages and the completions.

use crate::{Folder, example, run};

/// A published crate holds only its own folder, and not every checkout can have a link.
#[test]
fn the_pages_examples_are_true_copies() {
    let copies = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("web/examples");
    assert!(!copies.is_symlink());
    for copy in walkdir::WalkDir::new(&copies).into_iter().map(Result::unwrap).filter(|copy| !copy.file_type().is_dir())
    {
        let original = example(copy.path().strip_prefix(&copies).unwrap().to_str().unwrap());
        assert!(copy.file_type().is_file());
        assert_eq!(std::fs::read_to_string(copy.path()).unwrap(), std::fs::read_to_string(original).unwrap());
    }
}

#[test]
fn the_category_chooses_the_mode() {
    let folder = Folder::new(&[("swap.ari", "(format TRS)(fun a 1)(fun b 1)(rule (a (b x)) (b (a x)))")]);
    for (category, answer) in [("SRS_Standard", "YES"), ("SRS_Relative", "YES"), ("SRS_Cycle", "NO")] {
        let run = folder.run(&["solver", "--timeout=60", &format!("--category={category}"), "swap.ari"]);
        assert_eq!((run.code, run.first_line()), (0, answer));
    }
    folder.run(&["solver", "--category=TRS_Standard", "swap.ari"]).assert_refused("SRS_Cycle");
    folder.run(&["solver", "swap.ari"]).assert_refused("--category");
}

#[test]
fn the_solver_writes_only_ascii() {
    let solve = |rules: &str, flag| {
        let run = Folder::new(&[("é.srs", rules)]).run(&["solver", "--category=SRS_Standard", flag, "é.srs"]);
        assert!(run.stdout.is_ascii() && run.stderr.is_ascii(), "{}{}", run.stdout, run.stderr);
        run
    };
    let plain = solve("(RULES a -> a, b ->)", "--timeout=60").stdout;
    assert!(plain.starts_with("NO\nThese rules") && plain.contains("b -> eps") && plain.contains("<a>"), "{plain}");
    let odd = solve("(RULES α 漢 eps -> α 漢 eps, < ->)", "--timeout=60").stdout;
    assert!(odd.contains("Note: In the name") && odd.contains(r#"{alpha} {U+6F22} "eps" -> {alpha}"#), "{odd}");
    assert!(odd.contains(r#""<" -> eps"#), "{odd}");
    let doubtful = solve("(RULES αβ -> βα)", "--timeout=60");
    assert!(doubtful.stdout.contains("Warning: ") && doubtful.stderr.contains("{U+00E9}.srs"), "{}", doubtful.stderr);
    assert_eq!(solve(&crate::COLLATZ.replace('a', "α"), "--timeout=0.1").first_line(), "MAYBE");
    solve("(RULES α -> β", "--timeout=60").assert_refused("{U+00E9}.srs");
}

#[cfg(unix)]
#[test]
fn the_solver_script_finds_the_program_beside_it_through_a_link() {
    use std::os::unix::fs::symlink;

    let folder = Folder::new(&[("a b/solver", include_str!("../../../../solver"))]);
    symlink(crate::CYCTERM, folder.path("a b/cycterm")).unwrap();
    symlink(folder.path("a b/solver"), folder.path("link")).unwrap();
    let run = crate::finish(std::process::Command::new("sh").arg(folder.path("link")).arg("--name").current_dir("/"));
    assert_eq!((run.code, run.stdout.as_str()), (0, "cycterm\n"));
}

#[test]
fn the_manual_and_the_completions_know_the_flags() {
    let folder = Folder::new(&[]);
    assert_eq!(folder.run(&["man", "man1"]).code, 0);
    assert!(folder.read("man1/cycterm.1").contains("cycterm\\-batch(1)"));
    assert!(folder.read("man1/cycterm-prove.1").contains("\\-\\-strategy"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).stdout.contains("match-bounds"), "{shell}");
    }
}
