//! External provers: cycterm itself, and scripts that misbehave.

use std::process::{Command, Stdio};

use crate::{CYCTERM, Folder, Run, eventually, signal};

fn with_script(script: &str, timeout: &str) -> (Folder, Run) {
    let folder = Folder::new(&[("prover.sh", script)]);
    let run = folder.run(&[
        "prove",
        "-e",
        "ab -> ba",
        "--strategy",
        "split",
        "--backend",
        "sh prover.sh {}",
        "--timeout",
        timeout,
    ]);
    (folder, run)
}

fn assert_cleaned_up(folder: &Folder) {
    let names = std::fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(names.filter(|name| name != "prover.sh" && name != "pid").count(), 0);
    let stat = format!("/proc/{}/stat", folder.read("pid").trim());
    eventually(|| std::fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z ")));
}

#[test]
fn answers_of_a_back_end_are_unchecked_in_every_output() {
    let backend = format!("'{CYCTERM}' prove --mode string {{}}");
    for (rules, answer, format) in [("aa -> a", "YES", "ari"), ("ab -> ba", "NO", "srs")] {
        let folder = Folder::new(&[("p.txt", rules)]);
        let run = |command: &[&str]| {
            folder.run(
                &[command, &["p.txt", "--strategy", "split", "--backend", &backend, "--backend-format", format]]
                    .concat(),
            )
        };
        let text = run(&["prove", "--certificate", "p.json"]);
        assert!(text.first_line() == answer && text.stdout.contains("UNCHECKED"), "{}{}", text.stdout, text.stderr);
        assert!(run(&["prove", "--format", "json"]).stdout.contains("\"unchecked\":true"));
        assert!(run(&["batch", "--out", "r.jsonl"]).stdout.contains("Unchecked answers"));
        assert!(folder.read("r.jsonl").contains("\"unchecked\":true"));
        assert!(folder.read("p.json").contains(r#"{"transform":"split"}"#));
        assert_eq!(folder.run(&["check", "p.txt", "p.json"]).code, 3);
    }
}

#[test]
fn only_a_first_line_of_yes_or_no_is_an_answer() {
    for (script, complaint) in [
        ("echo MAYBE; echo YES", ""),
        ("echo KILLED", ""),
        ("echo ERROR", "\"ERROR\""),
        ("echo YES, probably", "YES, probably"),
        ("echo broken >&2; exit 7", "broken"),
        ("printf YES; kill -9 $$", "signal"),
        ("yes | tr -d '\\n'", "yyyy"),
        ("true", "without an answer"),
    ] {
        let (_, run) = with_script(script, "60");
        assert_eq!((run.code, run.first_line()), (0, "MAYBE"), "{script}");
        assert!(
            run.stderr.contains(complaint) && run.stderr.is_empty() == complaint.is_empty(),
            "{script}: {}",
            run.stderr
        );
    }
    assert_eq!(with_script("grep -q 'W L -> B' \"$1\" && printf 'NO\\r\\n'", "60").1.first_line(), "NO");
}

#[test]
fn a_missing_command_is_reported_and_no_shell_is_used() {
    let folder = Folder::new(&[]);
    let prove = |backend| folder.run(&["prove", "-e", "ab -> ba", "--strategy", "split", "--backend", backend]);
    assert!(prove("./no-such-prover {}").stderr.contains("could not be started"));
    assert_eq!(prove("true {} ; echo YES").first_line(), "MAYBE");
    assert!(folder.run(&["prove", "-e", "aa -> a", "--backend", "no-such-prover {}"]).stderr.contains("was not found"));
    prove("true").assert_refused("{}");
    prove("true '{}").assert_refused("quotation");
}

const LINGERING: &str = "touch \"$TMPDIR/litter\"; sleep 600 & echo $! > pid";

#[test]
fn children_and_files_are_gone_after_an_answer_and_after_the_time_limit() {
    for (ending, timeout, answer) in [("echo NO; wait", "60", "NO"), ("trap '' TERM; wait", "2", "MAYBE")] {
        let (folder, run) = with_script(&format!("{LINGERING}; {ending}"), timeout);
        assert_eq!(run.first_line(), answer);
        assert_cleaned_up(&folder);
    }
}

#[test]
fn nohup_protects_a_search() {
    let folder = Folder::new(&[("prover.sh", "kill -HUP $PPID; sleep 1; echo NO")]);
    let arguments = [CYCTERM, "prove", "-e", "ab -> ba", "--strategy", "split", "--backend", "sh prover.sh {}"];
    let output = Command::new("nohup").args(arguments).current_dir(folder.path("")).output().unwrap();
    assert!(output.stdout.starts_with(b"NO\n"), "{output:?}");
}

#[test]
fn ctrl_c_ends_the_search_and_its_back_end() {
    let folder = Folder::new(&[("prover.sh", &format!("{LINGERING}; wait"))]);
    let arguments =
        ["prove", "-e", "ab -> ba", "--strategy", "split", "--backend", "sh prover.sh {}", "--timeout", "600"];
    let child = folder.command(&arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    eventually(|| folder.path("pid").metadata().is_ok_and(|file| file.len() > 0));
    signal("INT", &child.id().to_string());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(130), Vec::new()));
    assert_cleaned_up(&folder);
}

#[test]
fn a_back_end_does_not_outlive_a_prover_that_hangs_and_is_killed() {
    let script = format!("{LINGERING}; sleep 0.2; kill -s STOP $PPID; wait");
    let (folder, results) = (Folder::new(&[("prover.sh", &script)]), Folder::new(&[("p.txt", "ab -> ba")]));
    let [problem, out] = ["p.txt", "r.jsonl"].map(|name| results.path(name).to_string_lossy().into_owned());
    folder.run(&["batch", &problem, "--out", &out, "--strategy=split", "--backend=sh prover.sh {}", "--timeout=3"]);
    assert!(results.read("r.jsonl").contains("killed for passing its time limit"));
    eventually(|| std::fs::read_dir(folder.path("")).unwrap().count() == 2);
    assert_cleaned_up(&folder);
}

#[test]
fn warnings_before_the_answer_are_passed_over() {
    let remarks = "echo '[0.002s][warning][perf,memops] Cannot use file'; echo 'Picked up _JAVA_OPTIONS: -Xss8m'; \
                   echo 'OpenJDK 64-Bit Server VM warning: Options are deprecated'; echo 'WARNING: reflection'";
    assert_eq!(with_script(&format!("{remarks}; sleep 0.1; echo NO"), "60").1.first_line(), "NO");
    let (_, run) = with_script(&format!("{remarks}; ({remarks}; echo 'no such jar') >&2; exit 1"), "60");
    assert!(run.first_line() == "MAYBE" && run.stderr.contains("no such jar"), "{}", run.stderr);
}

#[test]
fn java_is_told_where_to_keep_its_files() {
    let script = r#"case $JAVA_TOOL_OPTIONS in "-Djava.io.tmpdir=\"$TMPDIR\" "*) echo NO;; esac"#;
    assert_eq!(with_script(script, "60").1.first_line(), "NO");
}

#[test]
fn an_srs_file_for_a_back_end_has_no_empty_left_side() {
    let folder = Folder::new(&[("p.srs", "(RULES a b -> a, ->= b)")]);
    // Alone, this strategy finds nothing here, so the back end has its turn.
    folder.run(&["prove", "p.srs", "--mode=string", "--strategy=path-order", "--backend=cp {} given.srs"]);
    let rules = |name| folder.run(&["convert", name, "--to=plain"]).stdout;
    folder.write("expected.srs", "(RULES a b -> a, a ->= b a, b ->= b b)");
    assert_eq!(rules("given.srs"), rules("expected.srs"));
}
