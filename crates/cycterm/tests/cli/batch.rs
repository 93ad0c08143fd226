//! `batch` and its files of results.

use std::process::Stdio;

use serde_json::Value;

use crate::{Folder, IN_VAIN, OPEN, eventually, table};

fn problems() -> Folder {
    Folder::new(&[
        ("set/x/yes.srs", "(RULES a a -> a)"),
        ("set/x/no.txt", "ab -> ba"),
        ("set/y/bad.ari", "(format TRS) (rule"),
        ("set/README.md", "not a problem"),
        ("set/list.txt", "# two of them\r\nx/yes.srs\r\n\r\nx/no.txt\r\n"),
        ("open.txt", OPEN),
    ])
}

fn rows(folder: &Folder, name: &str) -> Vec<String> {
    let show = |row: Value| format!("{} {}", row["problem"].as_str().unwrap(), row["answer"].as_str().unwrap());
    folder.read(name).lines().map(|line| show(serde_json::from_str(line).unwrap())).collect()
}

#[test]
fn a_folder_gives_a_row_a_problem_and_a_table_by_family() {
    let folder = problems();
    let run = folder.run(&["batch", "set", "set/x/no.txt", "--out", "r.jsonl", "--certificates", "proofs"]);
    assert_eq!(rows(&folder, "r.jsonl"), ["set/x/no.txt NO", "set/x/yes.srs YES", "set/y/bad.ari ERROR"]);
    assert_eq!(table(&run.stdout)[1..4], ["x 2 1 1 0 0", "y 1 0 0 0 1", "total 3 1 1 0 1"]);
    assert!(run.code == 0 && run.stdout.contains("never closed"));
    assert_eq!(folder.run(&["check", "set/x/no.txt", "proofs/set/x/no.txt.json"]).code, 0);
}

#[test]
fn doubtful_input_is_noted_in_its_row() {
    let folder = Folder::new(&[("glued.srs", "(RULES ab -> ba)")]);
    assert!(folder.run(&["batch", "glued.srs", "--out", "r.jsonl"]).stdout.contains("spaces may be missing"));
    assert!(folder.read("r.jsonl").contains("spaces may be missing"));
}

#[test]
fn lists_and_shards() {
    let folder = problems();
    folder.run(&["batch", "set/list.txt", "--out", "r.jsonl", "--shard", "2/2"]);
    assert_eq!(rows(&folder, "r.jsonl"), ["x/no.txt NO"]);
    folder.run(&["batch", "set/list.txt", "--out", "s.jsonl", "--shard", "0/2"]).assert_refused("I/N");
    folder.write("elsewhere/list.txt", "x/yes.srs");
    folder.run(&["batch", "elsewhere/list.txt", "--root", "set", "--out", "t.jsonl"]);
    assert_eq!(rows(&folder, "t.jsonl"), ["x/yes.srs YES"]);
    folder.run(&["batch", "elsewhere/list.txt", "--root", "sett", "--out", "s.jsonl"]).assert_refused("not a folder");
    folder.run(&["batch", "nowhere", "--out", "s.jsonl"]).assert_refused("nowhere");
}

#[test]
fn conflicts_with_known_answers_are_reported() {
    let folder = problems();
    let compare = |table: &str| {
        folder.write("known.tsv", &format!("problem\tstring\tcycle\n{table}"));
        folder.run(&["batch", "set/x", "--out", "r.jsonl", "--known", "known.tsv"])
    };
    let agreeing = compare("x/no.txt\tYES\tNO\nx/yes.srs\tYES\tMAYBE\n");
    assert!(agreeing.code == 0 && agreeing.stdout.contains("known answers: 2. Conflicts: 0."));
    for table in ["x/no.txt\tYES\tYES\nx/no.txt\t-\t-\n", "x/yes.srs\tNO\tMAYBE\n", "x/yes.srs\tYES\tNO\n"] {
        let run = compare(table);
        assert!(run.code == 1 && run.stdout.contains("CONFLICT for set/x/"), "{table}");
    }
    compare("x/no.txt\tYES\tperhaps\n").assert_refused("line 2");
}

#[test]
fn a_batch_resumes_after_a_torn_row_and_keeps_other_options_out() {
    let folder = problems();
    let batch = |extra: &[&str]| folder.run(&[&["batch", "set/list.txt", "--out", "r.jsonl"], extra].concat());
    batch(&[]);
    let whole = folder.read("r.jsonl");
    folder.write("r.jsonl", &whole[..whole.len() - 30]);
    assert!(batch(&[]).stderr.contains("torn"));
    assert_eq!(rows(&folder, "r.jsonl"), ["x/yes.srs YES", "x/no.txt NO"]);
    assert_eq!(folder.read("r.jsonl").lines().next(), whole.lines().next());
    folder.write("r.jsonl", &format!("{whole}\0\0\0"));
    assert!(batch(&[]).code == 0 && folder.read("r.jsonl") == whole);
    batch(&["--mode", "string"]).assert_refused("other options");
    batch(&["--timeout", "99"]).assert_refused("--retry");
    batch(&["--timeout", "5", "--retry"]).assert_refused("at least that");
    assert!(folder.run(&["batch", "set/x", "--out", "r.jsonl"]).stderr.contains("2 rows that these paths do not name"));
    folder.write("r.jsonl", &(whole.replace("\"YES\"", "\"NO\"") + &whole));
    batch(&[]).assert_refused("both NO and YES");
    folder.run(&["batch", "set/x", "--out", "open.txt"]).assert_refused("not a row");
    assert_eq!(folder.read("open.txt"), OPEN);
}

#[test]
fn retry_replaces_only_the_maybes() {
    let folder = problems();
    folder.run(&["batch", "open.txt", "set/y", "--out", "r.jsonl", IN_VAIN, "--timeout", "0.05"]);
    folder.run(&["batch", "open.txt", "set/y", "--out", "r.jsonl", IN_VAIN, "--timeout", "0.1", "--retry"]);
    assert_eq!(rows(&folder, "r.jsonl"), ["set/y/bad.ari ERROR", "open.txt MAYBE"]);
    let timeouts: Vec<_> = folder
        .read("r.jsonl")
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["timeout"].as_f64())
        .collect();
    assert_eq!(timeouts, [Some(0.05), Some(0.1)]);
}

#[test]
fn errors_are_run_again_on_request_and_a_file_without_an_arrow_is_not_passed_over_in_silence() {
    let folder = problems();
    folder.write("set/y/typo.txt", "aa a");
    assert!(folder.run(&["batch", "set/y", "--out", "r.jsonl"]).stderr.contains("left out: set/y/typo.txt"));
    folder.write("late.txt", "late.srs");
    folder.run(&["batch", "late.txt", "--out", "s.jsonl"]);
    folder.write("late.srs", "(RULES a a -> a)");
    for (flag, row) in [("--retry", "late.srs ERROR"), ("--retry-errors", "late.srs YES")] {
        folder.run(&["batch", "late.txt", "--out", "s.jsonl", flag]);
        assert_eq!(rows(&folder, "s.jsonl"), [row]);
    }
}

#[test]
fn a_problem_whose_file_has_changed_runs_again() {
    let folder = problems();
    let batch = || folder.run(&["batch", "set/x", "--out", "r.jsonl"]);
    batch();
    let before = folder.read("r.jsonl");
    folder.write("set/x/no.txt", "ab -> b");
    assert!(batch().stderr.contains("set/x/no.txt has changed"));
    assert_eq!(rows(&folder, "r.jsonl"), ["set/x/yes.srs YES", "set/x/no.txt YES"]);
    let after = folder.read("r.jsonl");
    assert_eq!(after.lines().next(), before.lines().nth(1));

    // A batch that is killed leaves both rows, and they are no conflict.
    folder.write("r.jsonl", &format!("{before}{}\n", after.lines().last().unwrap()));
    assert_eq!(folder.run(&["report", "r.jsonl"]).code, 0);
    assert_eq!((batch().stderr, folder.read("r.jsonl")), (String::new(), after));

    // A row without a checksum is believed.
    folder.write("r.jsonl", &before.replace("problem_sha256", "unknown"));
    batch();
    assert_eq!(rows(&folder, "r.jsonl"), ["set/x/no.txt NO", "set/x/yes.srs YES"]);
}

#[test]
fn a_second_writer_is_refused_and_a_killed_batch_keeps_its_rows() {
    let folder = problems();
    let arguments = ["batch", "set/y", "open.txt", "--out", "r.jsonl", IN_VAIN, "--timeout", "4"];
    let mut first = folder.command(&arguments).stdout(Stdio::null()).spawn().unwrap();
    eventually(|| folder.path("r.jsonl").metadata().is_ok_and(|file| file.len() > 0));
    folder.run(&arguments).assert_refused("another batch");
    first.kill().and_then(|()| first.wait()).unwrap();
    assert_eq!(folder.run(&arguments).code, 0);
    assert_eq!(rows(&folder, "r.jsonl"), ["set/y/bad.ari ERROR", "open.txt MAYBE"]);
}

#[test]
fn a_file_that_another_program_has_locked_is_refused() {
    let folder = problems();
    let held = std::fs::File::create(folder.path("r.jsonl")).unwrap();
    held.lock().unwrap();
    folder.run(&["batch", "set/x", "--out", "r.jsonl"]).assert_refused("another batch");
}

#[cfg(target_os = "linux")]
mod processes {
    use super::*;
    use crate::signal;

    /// Starts a batch whose first problem takes long, and gives it with the id of its prover.
    fn busy(folder: &Folder, extra: &[&str]) -> (std::process::Child, String) {
        let arguments = [&["batch", "open.txt", "set/y", "--out", "r.jsonl", IN_VAIN], extra].concat();
        let batch = folder.command(&arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let status =
            |entry: std::io::Result<std::fs::DirEntry>| std::fs::read_to_string(entry.ok()?.path().join("status")).ok();
        // A prover has several threads once it has set itself up.
        let is_prover =
            |own: &String| own.contains(&format!("\nPPid:\t{}\n", batch.id())) && !own.contains("\nThreads:\t1\n");
        let prover = || std::fs::read_dir("/proc").unwrap().filter_map(status).find(is_prover);
        eventually(|| prover().is_some());
        let id = prover().unwrap().lines().find_map(|line| Some(line.strip_prefix("Pid:\t")?.to_owned())).unwrap();
        (batch, id)
    }

    /// Elsewhere than on Unix, a lock keeps readers out, and an open file cannot be replaced.
    #[test]
    fn a_resumed_batch_neither_locks_its_results_nor_holds_what_it_has_replaced() {
        let folder = problems();
        let quick = ["batch", "set/y", "--out", "r.jsonl", IN_VAIN, "--timeout", "600"];
        folder.run(&quick);
        std::os::unix::fs::symlink("r.jsonl", folder.path("link.jsonl")).unwrap();
        let (mut batch, _) = busy(&folder, &["--timeout", "600"]);
        let open = std::fs::read_dir(format!("/proc/{}/fd", batch.id())).unwrap();
        let open: Vec<_> = open.filter_map(|file| file.ok()?.path().read_link().ok()).collect();
        let is_free = std::fs::File::open(folder.path("r.jsonl")).unwrap().try_lock().is_ok();
        let second = folder.run(&["batch", "set/y", "--out", "link.jsonl"]);
        batch.kill().and_then(|()| batch.wait()).unwrap();
        assert!(is_free && !open.iter().any(|path| path.ends_with("r.jsonl (deleted)")), "{open:?}");
        second.assert_refused("another batch");
        assert!(folder.run(&quick).code == 0 && !folder.path(".r.jsonl.lock").exists());
        folder.run(&["batch", "set/y", "--out", "/dev/null"]).assert_refused("not a plain file");
    }

    #[test]
    fn a_prover_that_crashes_or_hangs_is_one_error_row() {
        for (name, timeout, cause) in [("ABRT", "600", "SIGABRT"), ("STOP", "3", "time limit")] {
            let folder = problems();
            let (mut batch, prover) = busy(&folder, &["--timeout", timeout]);
            signal(name, &prover);
            assert!(batch.wait().unwrap().success());
            assert_eq!(rows(&folder, "r.jsonl"), ["open.txt ERROR", "set/y/bad.ari ERROR"]);
            assert!(folder.read("r.jsonl").contains(cause));
        }
    }

    #[test]
    fn a_prover_that_is_told_to_stop_leaves_no_row() {
        let folder = problems();
        let (mut batch, prover) = busy(&folder, &["--timeout", "600"]);
        signal("TERM", &prover);
        assert_eq!((batch.wait().unwrap().code(), folder.read("r.jsonl")), (Some(2), String::new()));
    }

    #[test]
    fn a_killed_batch_takes_its_prover_with_it() {
        let folder = problems();
        let (mut batch, prover) = busy(&folder, &["--timeout", "600"]);
        batch.kill().and_then(|()| batch.wait()).unwrap();
        eventually(|| {
            std::fs::read_to_string(format!("/proc/{prover}/status")).ok().is_none_or(|own| own.contains("zombie"))
        });
    }
}
