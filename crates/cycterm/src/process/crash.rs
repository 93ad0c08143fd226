//! A message for a crash. A panic is caught and costs one technique, but a fault in the SAT solver,
//! which is C++, ends the process by a signal, and that would be silent.

use std::ffi::c_int;

const SIGNALS: [(c_int, &str); 5] = [
    (libc::SIGSEGV, "SIGSEGV"),
    (libc::SIGBUS, "SIGBUS"),
    (libc::SIGILL, "SIGILL"),
    (libc::SIGFPE, "SIGFPE"),
    (libc::SIGABRT, "SIGABRT"),
];
const ADVICE: &str = "; it has run out of memory or stack, or there is a fault in it or in its SAT solver. \
                      A lower --memory or another --strategy may avoid that\n";

pub fn report_crashes() {
    for (signal, _) in SIGNALS {
        // SAFETY: zeros are a valid `sigaction`, and the handler calls only what is safe in one.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = report as extern "C" fn(c_int) as libc::sighandler_t;
            // Rust gives each thread a second stack, so this works when the first has overflowed.
            action.sa_flags = libc::SA_ONSTACK | libc::SA_RESETHAND;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

/// Nothing in the process can be trusted now, so it still ends by the signal, without an answer.
extern "C" fn report(signal: c_int) {
    let name = SIGNALS.iter().find(|(own, _)| *own == signal).map_or("a signal", |(_, name)| name);
    for text in ["error: cycterm has crashed with ", name, ADVICE] {
        // SAFETY: the pointer and the length are those of a string.
        unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    }
    // SAFETY: the handler has been reset, so this ends the process.
    unsafe { libc::raise(signal) };
}
