//! `submit`, against stand-ins for Slurm's commands. scripts/test-slurm.sh has the real ones.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::{Folder, Run, finish};

const SET: &str = "it's $(set)";

fn cluster() -> Folder {
    let folder = Folder::new(&[
        ("bin/sbatch", "#!/bin/sh\ncat >script; echo \"$@\" >options; echo '7;site'"),
        ("bin/squeue", "#!/bin/sh\ncat queue"),
        ("bin/sinfo", "#!/bin/sh\necho 4000"),
        ("queue", ""),
    ]);
    for command in ["sbatch", "squeue", "sinfo"] {
        std::fs::set_permissions(folder.path("bin").join(command), PermissionsExt::from_mode(0o755)).unwrap();
    }
    (1..=5).for_each(|index| folder.write(&format!("{SET}/{index}.txt"), "aa -> a"));
    folder
}

fn submit(folder: &Folder, extra: &[&str]) -> Run {
    let path = format!("{}:/usr/bin:/bin", folder.path("bin").display());
    finish(folder.command(&[&["submit", SET, "--out", "a b"], extra].concat()).env("PATH", path))
}

fn run_task(folder: &Folder, task: &str) {
    let run = finish(Command::new("sh").arg(folder.path("script")).env("SLURM_ARRAY_TASK_ID", task).current_dir("/"));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
}

#[test]
fn only_what_is_neither_done_nor_queued_is_submitted() {
    let folder = cluster();
    let first = submit(&folder, &["--shards", "4", "--at-once", "2", "--", "--partition=short"]);
    assert!(first.stdout.contains("Submitted job 7 for shards 1-4 of 4."), "{}", first.stderr);
    assert!(
        ["--array=1-4%2", "--cpus-per-task=1", "--mem=2624M", "--time=4"]
            .iter()
            .all(|own| folder.read("script").contains(own))
    );
    assert_eq!(folder.read("options"), "--parsable --partition=short\n");

    ["1", "2"].into_iter().for_each(|task| run_task(&folder, task));
    let whole = folder.read("a b/1-of-4.jsonl");
    folder.write("a b/1-of-4.jsonl", &whole[..whole.len() - 30]);
    folder.write("queue", "7 3\n8 4\n9 N/A\n");
    let second = submit(&folder, &["--shards", "4"]).stdout;
    assert_eq!(second, "Done: 2 of 5 problems. Tasks in the queue: 1.\nSubmitted job 7 for shards 1,4 of 4.\n");

    submit(&folder, &["--shards", "3"]).assert_refused("4 shards");
    submit(&folder, &["--shards", "4", "--mode", "string"]).assert_refused("--mode=cycle");
    let report = folder.run(&["report", "a b"]);
    assert!(report.stderr.contains("a b is unfinished: it has 2 of 5 problems"), "{}", report.stderr);
    std::fs::rename(folder.path(SET).join("5.txt"), folder.path(SET).join("0.txt")).unwrap();
    submit(&folder, &["--shards", "4"]).assert_refused("the problems have changed");
}

#[test]
fn a_dry_run_or_a_refusal_by_slurm_submits_nothing() {
    let folder = cluster();
    let dry = submit(&folder, &["--shards", "2", "--dry-run", "--memory", "8000"]);
    assert!(dry.stdout.starts_with("#!/bin/sh\n#SBATCH") && !dry.stdout.contains("#SBATCH --mem"));
    assert!(dry.stderr.contains("no node declares") && !folder.path("script").exists() && !folder.path("a b").exists());
    assert!(submit(&folder, &["--shards", "9", "--dry-run"]).stdout.contains("--array=1-5\n"));
    folder.write("bin/sbatch", "#!/bin/sh\necho 'no such partition' >&2; exit 1");
    submit(&folder, &["--shards", "2"]).assert_refused("no such partition");
    assert_eq!(folder.read("a b/jobs.txt"), "");
}
