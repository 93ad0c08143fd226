//! Ending a search on Ctrl-C and its like.

use cycterm_search::Control;

/// The exit code that shells give to a command that Ctrl-C has ended.
pub const INTERRUPTED: u8 = 130;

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
            std::thread::sleep(std::time::Duration::from_millis(400));
            std::process::exit(INTERRUPTED.into());
        })),
        Err(error) => crate::output::note(format_args!("warning: Ctrl-C will not end an external prover: {error}")),
    }
}

/// Here Ctrl-C ends all processes of the console by itself.
#[cfg(not(unix))]
pub fn cancel_on_signal(_: Control) {}
