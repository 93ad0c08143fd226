//! Limits on memory, and crashes.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{COLLATZ, CYCTERM, Folder, IN_VAIN, OPEN, eventually, finish};

#[test]
fn the_peak_stays_near_the_limit() {
    let arguments = ["prove", "-e", COLLATZ, "--mode=string", "--memory=64", "--timeout=3", "--jobs=16", "--stats"];
    let run = crate::run(&arguments);
    let stats: Value = serde_json::from_str(run.stderr.lines().last().unwrap()).unwrap();
    assert!(stats["peak_memory_kib"].as_u64().unwrap() <= 96 * 1024, "{stats}");
}

#[test]
fn the_default_fits_a_limit_on_addresses() {
    for limit in ["-v", "-d"] {
        let script = format!("ulimit {limit} 400000; exec \"$0\" prove -e \"$1\" --mode=string --timeout=2");
        let run = finish(Command::new("sh").args(["-c", &script, CYCTERM, COLLATZ]));
        assert_eq!((run.code, run.first_line(), run.stderr.as_str()), (0, "MAYBE", ""));
    }
}

#[test]
fn the_solver_takes_a_limit() {
    let folder = Folder::new(&[("p.txt", "ab -> ba")]);
    let solver = |memory| folder.run(&["solver", "--category=SRS_Cycle", memory, "p.txt"]);
    assert_eq!(solver("--memory=64").first_line(), "NO");
    solver("--memory=1").assert_refused("--memory");
}

#[test]
fn a_crash_is_not_silent() {
    for (name, number) in [("SEGV", 11), ("ABRT", 6), ("FPE", 8)] {
        let folder = Folder::new(&[]);
        let mut command = folder.command(&["prove", "-e", OPEN, IN_VAIN, "--timeout=600"]);
        let prover = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        eventually(|| std::fs::read_dir(format!("/proc/{}/task", prover.id())).unwrap().count() > 1);
        crate::signal(name, &prover.id().to_string());
        let output = prover.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), output.stdout), (Some(number), Vec::new()));
        assert!(output.stderr.starts_with(format!("error: cycterm has crashed with SIG{name}").as_bytes()));
    }
}
