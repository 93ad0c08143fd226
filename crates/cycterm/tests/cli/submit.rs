//! `submit`, against stand-ins for Slurm's commands. scripts/test-slurm.sh has the real ones.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::{Folder, Run, eventually, finish};

const SET: &str = "it's $(set)";

fn cluster() -> Folder {
    let folder = Folder::new(&[
        ("bin/sbatch", "#!/bin/sh\ncat >script; echo \"$@\" >options; echo 7"),
        ("bin/squeue", "#!/bin/sh\ncat queue"),
        ("bin/sinfo", "#!/bin/sh\necho 4000"),
        ("bin/scontrol", "#!/bin/sh\necho 'MaxArraySize            = 1001'"),
        ("queue", ""),
    ]);
    for command in ["sbatch", "squeue", "sinfo", "scontrol"] {
        std::fs::set_permissions(folder.path("bin").join(command), PermissionsExt::from_mode(0o755)).unwrap();
    }
    (1..=5).for_each(|index| folder.write(&format!("{SET}/{index}.txt"), "aa -> a"));
    folder
}

fn submit_command(folder: &Folder, extra: &[&str]) -> Command {
    let mut command = folder.command(&[&["submit", SET, "--out", "a b"], extra].concat());
    command.env("PATH", format!("{}:/usr/bin:/bin", folder.path("bin").display()));
    command
}

fn submit(folder: &Folder, extra: &[&str]) -> Run {
    finish(&mut submit_command(folder, extra))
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

    folder.write(&format!("{SET}/2.txt"), "ab -> ba");
    assert!(submit(&folder, &["--shards", "4"]).stdout.contains("for shards 1-2,4 of 4"));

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

#[test]
fn the_users_request_for_memory_replaces_the_scripts() {
    let folder = cluster();
    let dry_run = ["--shards", "2", "--dry-run", "--"];
    let asks = |run: Run| run.stdout.contains("#SBATCH --mem");
    for options in [&["--mem-per-cpu", "1G"][..], &["--mem-per-gpu=1G"], &["--mem=1G"]] {
        assert!(!asks(submit(&folder, &[&dry_run, options].concat())), "{options:?}");
    }
    assert!(!asks(finish(submit_command(&folder, &dry_run).env("SBATCH_MEM_PER_CPU", "1G"))));
    assert!(asks(submit(&folder, &[&dry_run[..], &["--mem-bind=local"]].concat())));
}

#[test]
fn coq_gets_memory_of_its_own() {
    let folder = cluster();
    let script =
        |extra: &[&str]| submit(&folder, &[&["--shards=2", "--dry-run", "--memory=256"], extra].concat()).stdout;
    assert!(script(&[]).contains("--mem=384M") && script(&["--coq"]).contains("--mem=1664M"));
}

#[test]
fn a_variable_that_overrides_the_script_is_named_unless_an_option_overrides_it() {
    let folder = cluster();
    folder.write("bin/sbatch", "#!/bin/sh\nenv >environment; echo 7");
    for (name, option, effect) in [
        ("SBATCH_TIMELIMIT", "-Ht9", "may need 5 minutes"),
        ("SBATCH_OUTPUT", "--out=x", "not to a b"),
        ("SBATCH_ERROR", "-ex", "not to a b"),
        ("SBATCH_JOB_NAME", "--job-name=x", "not called cycterm"),
        ("SBATCH_MEM_PER_NODE", "--mem=9", "may need 2624 MiB"),
        ("SBATCH_MEM_PER_CPU", "--mem-per-cpu=9", "may need 2624 MiB"),
        ("SBATCH_MEM_PER_GPU", "--mem-per-gpu=9", "may need 2624 MiB"),
    ] {
        let warning = |option| finish(submit_command(&folder, &["--shards=2", "--", option]).env(name, "1")).stderr;
        let warned = warning("--time-min=1");
        assert!(warned.contains(&format!("{name}=1 overrides")) && warned.contains(effect), "{warned}");
        assert!(folder.read("environment").contains(&format!("{name}=1")));
        assert_eq!(warning(option), "");
    }
}

#[test]
fn no_variable_changes_which_shards_run_or_their_cores() {
    let folder = cluster();
    folder.write("bin/sbatch", "#!/bin/sh\nenv >environment; echo 7");
    for (name, value, is_withheld) in [
        ("SBATCH_ARRAY_INX", "0-9", true),
        ("SBATCH_CPUS_PER_GPU", "4", true),
        ("SBATCH_TRES_PER_TASK", "cpu=4", true),
        ("SBATCH_TRES_PER_TASK", "license/x=1", false),
        ("SBATCH_PARTITION", "long", false),
    ] {
        let run = finish(submit_command(&folder, &["--shards=2"]).env(name, value));
        assert_eq!(run.stderr.contains(&format!("{name} is ignored")), is_withheld, "{name}");
        assert_eq!(folder.read("environment").contains(name), !is_withheld, "{name}");
    }
    assert!(submit(&folder, &["--shards=2", "--", "-a", "2"]).stdout.contains("for shards 2 of 2"));
}

#[test]
fn a_failed_job_points_to_where_its_logs_are() {
    let folder = cluster();
    folder.write("bin/sbatch", "#!/bin/sh\necho 7; exit 1");
    assert!(submit(&folder, &["--shards=2"]).stderr.contains("logs are in a b"));
    let moved = finish(submit_command(&folder, &["--shards=2"]).env("SBATCH_OUTPUT", "far/%j"));
    assert!(moved.stderr.contains("logs are in far/%j"));
}

#[test]
fn tasks_get_the_root_of_a_list() {
    let folder = cluster();
    folder.write("list.txt", "1.txt");
    submit(&folder, &["list.txt", "--root", SET, "--shards=6"]);
    run_task(&folder, "6");
    assert!(folder.read("a b/6-of-6.jsonl").contains(r#""problem":"1.txt","answer":"YES""#));
}

#[test]
fn a_job_on_another_cluster_is_looked_for_there() {
    let folder = cluster();
    folder.write("bin/sbatch", "#!/bin/sh\necho 'Welcome'; echo '77;far'");
    folder.write("bin/sinfo", "#!/bin/sh\n[ \"$1\" = --clusters=far ] && echo 100");
    folder.write("bin/squeue", "#!/bin/sh\n[ \"$1\" = --clusters=far ] && printf 'CLUSTER: far\\n77 1\\n77 2\\n'");
    let variables = [("SBATCH_CLUSTERS", "near"), ("SLURM_CLUSTERS", "far")];
    let dry = finish(submit_command(&folder, &["--shards=2", "--dry-run"]).envs(variables));
    assert!(dry.stderr.contains("no node declares"));
    let first = submit(&folder, &["--shards", "2", "--", "-M", "far"]);
    assert!(first.stdout.contains("on the cluster far") && first.stderr.contains("no node declares"));
    assert!(submit(&folder, &["--shards", "2"]).stdout.contains("queue: 2.\nThere is nothing to submit"));
}

#[test]
fn quiet_is_not_passed_on() {
    let folder = cluster();
    submit(&folder, &["--shards", "2", "--", "--quiet", "-Q", "--qui", "-HQ", "-QpQ", "--qos=Q", "-J", "Q"]);
    assert_eq!(folder.read("options"), "--parsable -H -pQ --qos=Q -J Q\n");
}

#[test]
fn a_job_is_recorded_while_sbatch_waits_for_it_and_though_it_fails() {
    let folder = cluster();
    folder.write("bin/sbatch", "#!/bin/sh\necho 7; while [ -e queue ]; do sleep 0.05; done; exit 1");
    folder.write("queue", "7 1\n7 2\n");
    let mut command = submit_command(&folder, &["--shards", "2", "--", "--wait"]);
    let mut waiting = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    eventually(|| folder.path("a b/jobs.txt").metadata().is_ok_and(|file| file.len() > 0));
    eventually(|| submit(&folder, &["--shards", "2"]).stdout.contains("nothing to submit"));
    std::fs::remove_file(folder.path("queue")).unwrap();
    assert_eq!(waiting.wait().unwrap().code(), Some(1));
}

#[test]
fn more_shards_than_an_array_may_have_are_refused() {
    let folder = cluster();
    for settings in ["MaxArraySize = 4", "MaxArraySize = 9\nSchedulerParameters = max_array_tasks=3,defer"] {
        folder.write("bin/scontrol", &format!("#!/bin/sh\necho '{settings}'"));
        submit(&folder, &["--shards", "4"]).assert_refused("at most 3 tasks");
    }
    assert_eq!(submit(&folder, &["--shards", "3"]).code, 0);
    folder.write("bin/sbatch", "#!/bin/sh\necho 'sbatch: error: Invalid job array specification' >&2; exit 1");
    submit(&folder, &["--shards", "3"]).assert_refused("MaxArraySize");
}
