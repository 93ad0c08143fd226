//! Ending a search on Ctrl-C and its like.

use std::process::{Child, ExitStatus};
use std::time::Duration;

use cycterm_lib::Control;

/// The exit code that shells give to a command that Ctrl-C has ended.
pub const INTERRUPTED: u8 = 130;
/// How long a prover has for cleaning up after a signal.
const CLEAN_UP: Duration = Duration::from_millis(400);

/// The search gets a moment to end an external prover and remove its files.
#[cfg(unix)]
pub fn cancel_on_signal(control: Control) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // Under `nohup` a hang-up is ignored and must stay so. Where that cannot be told, it is left alone.
    let ignored =
        crate::results::process_status("self", "SigIgn:").and_then(|mask| u64::from_str_radix(&mask, 16).ok());
    let hang_up = ignored.filter(|mask| mask >> (SIGHUP - 1) & 1 == 0).map(|_| SIGHUP);
    match signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) {
        Ok(mut signals) => drop(std::thread::spawn(move || {
            signals.forever().next();
            control.cancel();
            std::thread::sleep(CLEAN_UP);
            std::process::exit(INTERRUPTED.into());
        })),
        Err(error) => crate::output::note(format_args!("warning: Ctrl-C will not end an external prover: {error}")),
    }
}

/// Here Ctrl-C ends all processes of the console by itself.
#[cfg(not(unix))]
pub fn cancel_on_signal(_: Control) {}

/// Asks for a SIGTERM when the parent dies, so that a killed batch leaves no prover behind.
pub fn end_with_parent() {
    // Without this the prover still ends at its time limit.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::TERM));
}

/// Ends a prover. It first gets the chance to end its external prover.
pub fn stop(child: &mut Child) -> std::io::Result<()> {
    #[cfg(unix)]
    if rustix::process::kill_process(rustix::process::Pid::from_child(child), rustix::process::Signal::TERM).is_ok() {
        std::thread::sleep(CLEAN_UP);
    }
    child.kill().and_then(|()| child.wait()).map(drop)
}

/// Whether a prover was told to stop, which says nothing about its problem.
pub fn was_interrupted(status: ExitStatus) -> bool {
    // The signal may have come before the prover was ready for it.
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
        return [SIGHUP, SIGINT, SIGTERM].contains(&signal);
    }
    status.code() == Some(INTERRUPTED.into())
}
