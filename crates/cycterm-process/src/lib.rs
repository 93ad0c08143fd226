//! The process of an external prover or of Coq, which must not outlive this one.

use std::path::Path;
use std::process::{Child, Command};

/// A child process that is killed, with all that it has started, when this is dropped.
#[derive(Debug)]
pub struct ProcessGroup {
    /// The process that was started.
    pub leader: Child,
    guard: Option<Child>,
}

impl ProcessGroup {
    /// Starts `command`, whose files are in `folder`.
    pub fn start(command: &mut Command, folder: &Path) -> std::io::Result<ProcessGroup> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let leader = command.spawn()?;
        Ok(ProcessGroup { guard: guard(&leader, folder), leader })
    }
}

/// A process that is killed or crashes drops nothing. But its end of a pipe is closed, and a shell
/// that waits at the other end then ends the group and removes its files.
#[cfg(unix)]
fn guard(leader: &Child, folder: &Path) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    const SCRIPT: &str = r#"read -r _; kill -s KILL -- "-$1"; rm -rf -- "$2" || { sleep 1; rm -rf -- "$2"; }"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", SCRIPT, "cycterm-guard", &leader.id().to_string()]).arg(folder);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0).spawn().ok()
}

#[cfg(not(unix))]
fn guard(_: &Child, _: &Path) -> Option<Child> {
    None
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Each call fails only if there is nothing left to end.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.leader),
            rustix::process::Signal::KILL,
        );
        for child in self.guard.iter_mut().chain([&mut self.leader]) {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}
