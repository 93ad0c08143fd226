//! What a terminal shows while a search runs.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

/// A search that is quicker than this shows no progress.
const QUIET: Duration = Duration::from_millis(700);

/// Runs a search, and shows on a terminal the time that it has used and some `detail`.
pub fn with_progress<T>(limit: Duration, detail: impl Fn() -> String + Send, search: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return search();
    }
    let (running, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let start = Instant::now();
            let bar = ProgressBar::new_spinner();
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                if start.elapsed() > QUIET {
                    let (used, limit) = (start.elapsed().as_secs(), limit.as_secs_f64());
                    bar.set_message(format!("{used} of {limit:.0} s{}", detail()));
                    bar.tick();
                }
            }
            bar.finish_and_clear();
        });
        let report = search();
        drop(running);
        report
    })
}
