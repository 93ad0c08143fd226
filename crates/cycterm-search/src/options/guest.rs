//! A search that is a guest in a process that has other work, such as a Python interpreter.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::Control;

/// How long the threads of a cancelled search are waited for. One may be deep inside a solver.
const LAST_WAIT: Duration = Duration::from_millis(700);
const SHORTEST_NAP: Duration = Duration::from_micros(20);
const LONGEST_NAP: Duration = Duration::from_millis(5);

/// How many guests are under way in this process.
static GUESTS: AtomicUsize = AtomicUsize::new(0);

/// The stay of one search. It counts only the memory that the search adds, and knows its threads.
#[derive(Clone, Debug)]
pub struct Guest(Arc<Stay>);

#[derive(Debug)]
struct Stay {
    resident_at_start: OnceLock<usize>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Drop for Stay {
    fn drop(&mut self) {
        GUESTS.fetch_sub(1, Relaxed);
    }
}

impl Guest {
    /// Begins a stay.
    pub fn arrive() -> Guest {
        GUESTS.fetch_add(1, Relaxed);
        Guest(Arc::new(Stay { resident_at_start: OnceLock::new(), threads: Mutex::default() }))
    }

    /// How many guests share what the process has grown by.
    pub(crate) fn count() -> usize {
        GUESTS.load(Relaxed).max(1)
    }

    /// The resident memory before the search took any to speak of. A search that ends at once never asks.
    pub(crate) fn resident_at_start(&self) -> usize {
        *self.0.resident_at_start.get_or_init(|| memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem))
    }

    fn threads(&self) -> MutexGuard<'_, Vec<JoinHandle<()>>> {
        self.0.threads.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn adopt(&self, thread: JoinHandle<()>) {
        self.resident_at_start();
        let mut threads = self.threads();
        // A thread keeps its stack until it is joined.
        threads.extract_if(.., |thread| thread.is_finished()).for_each(|thread| drop(thread.join()));
        threads.push(thread);
    }

    /// Waits for the threads of the search, which has returned. Once `control` is cancelled, it waits only briefly.
    pub fn leave(self, control: &Control) {
        let (mut nap, mut cancelled_at) = (SHORTEST_NAP, None);
        for thread in std::iter::from_fn(|| self.threads().pop()) {
            while !thread.is_finished() {
                if control.is_cancelled() && cancelled_at.get_or_insert_with(Instant::now).elapsed() > LAST_WAIT {
                    return;
                }
                std::thread::sleep(nap);
                nap = LONGEST_NAP.min(nap + nap / 2);
            }
            drop(thread.join());
        }
    }
}
