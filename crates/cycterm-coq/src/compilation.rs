//! Compiling what the cache lacks, on several cores and together with other processes.

use std::fs::File;
use std::num::NonZeroUsize;

use crate::CoqError;
use crate::cache::{Cache, Entry};
use crate::installation::Compiler;
use crate::job::{Job, pause};

/// Each job takes about half a GiB, and few files are independent of each other.
const MOST_JOBS: usize = 4;

enum State {
    Waiting,
    Running { job: Job, _lock: File },
    Compiled,
}

/// Compiles each file of `cache` that is missing. If one is, `announce` is called first.
pub(crate) fn fill(
    compiler: &Compiler,
    cache: &Cache,
    stop: &dyn Fn() -> bool,
    announce: impl FnOnce(),
) -> Result<(), CoqError> {
    let most_jobs = std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_JOBS);
    let mut states: Vec<State> = cache.entries.iter().map(|_| State::Waiting).collect();
    let mut announce = Some(announce);
    loop {
        for (index, entry) in cache.entries.iter().enumerate() {
            if !entry.imports.iter().all(|&import| matches!(states[import], State::Compiled)) {
                continue;
            }
            let jobs = states.iter().filter(|state| matches!(state, State::Running { .. })).count();
            states[index] = match std::mem::replace(&mut states[index], State::Compiled) {
                State::Waiting if jobs < most_jobs => begin(compiler, cache, entry)?,
                State::Running { job, _lock } => go_on(compiler, cache, entry, job, _lock)?,
                state => state,
            };
        }
        if states.iter().all(|state| matches!(state, State::Compiled)) {
            return Ok(());
        }
        if let Some(announce) = announce.take() {
            announce();
        }
        pause(stop)?;
    }
}

fn begin(compiler: &Compiler, cache: &Cache, entry: &Entry) -> Result<State, CoqError> {
    if cache.has(entry) {
        return Ok(State::Compiled);
    }
    Ok(match entry.lock()? {
        None => State::Waiting,
        // Another process has just finished it.
        Some(_) if cache.has(entry) => State::Compiled,
        Some(_lock) => {
            let library = cache.folders().filter(|folder| folder.is_dir());
            State::Running { job: Job::start(compiler, entry.theory.name, entry.theory.text, library)?, _lock }
        }
    })
}

fn go_on(compiler: &Compiler, cache: &Cache, entry: &Entry, mut job: Job, _lock: File) -> Result<State, CoqError> {
    let Some(ending) = job.ending()? else { return Ok(State::Running { job, _lock }) };
    let Some(compiled) = job.product().filter(|_| ending.status.success()) else {
        let (name, complaint) = (entry.theory.name, ending.complaint());
        return Err(compiler.unusable(format_args!("does not compile the library's {name}.v: {complaint}")));
    };
    cache.store(entry, &compiled)?;
    Ok(State::Compiled)
}
