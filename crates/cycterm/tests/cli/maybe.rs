//! What is said after MAYBE.

use serde_json::Value;

use crate::{COLLATZ, IN_VAIN, OPEN, run, table};

/// The advice of a run that ends in MAYBE, on one line.
fn advice(arguments: &[&str]) -> String {
    let stdout = run(&[&["prove", "-e"], arguments].concat()).stdout;
    let (_, advice) = stdout.split_once("What to try next").unwrap_or_else(|| panic!("{stdout}"));
    advice.replace('\n', " ")
}

#[test]
fn a_family_takes_one_line_and_json_lists_each_technique() {
    let arguments = ["prove", "-e", COLLATZ, "--mode=string", "--timeout=0.2"];
    let stdout = run(&arguments).stdout;
    let lines: Vec<_> = table(&stdout).into_iter().skip_while(|line| !line.starts_with("tried")).skip(1).collect();
    let families: Vec<_> = lines.iter().take_while(|line| !line.is_empty()).collect();
    assert!(families.iter().all(|line| line.contains(" YES ") || line.contains(" NO ")), "{stdout}");
    assert_eq!(families.iter().filter(|line| line.contains("natural,arctic")).count(), 1, "{stdout}");

    let stdout = run(&[&arguments[..], &["--format=json"]].concat()).stdout;
    let json: Value = serde_json::from_str(stdout.lines().nth(1).unwrap()).unwrap();
    assert!(json["tried"].as_array().unwrap().len() > 2 * families.len());
    assert!(json["advice"][0].as_str().unwrap().contains("--timeout"));
}

#[test]
fn the_advice_fits_the_case() {
    let late = advice(&[OPEN, IN_VAIN, "--timeout=0.1"]);
    assert!(["--strategy", "--timeout", "--mode string", "--backend"].iter().all(|flag| late.contains(flag)), "{late}");
    assert!(!["--memory", "smaller problem", "Leave out"].iter().any(|text| late.contains(text)), "{late}");

    // The path order removes the first rule, and then has nothing left to try.
    let stuck = advice(&["c -> d, ab -> ba, ba ->= ab", "--mode=string", "--strategy=path-order"]);
    assert!(stuck.contains("in place of all 3") && stuck.contains("weak rules"), "{stuck}");
    assert!(!["--timeout", "--memory", "--mode"].iter().any(|flag| stuck.contains(flag)), "{stuck}");

    #[cfg(unix)]
    assert!(!advice(&[OPEN, "--strategy=split", "--backend=sh -c 'echo MAYBE' {}"]).contains("--backend"));
}

#[test]
fn every_format_has_the_advice() {
    for format in ["--format=html", "--format=latex"] {
        assert!(advice(&[OPEN, IN_VAIN, "--timeout=0.1", format]).contains("Allow more time"), "{format}");
    }
}
