//! Using a second core.

use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

/// Below this many bytes of input, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 1 << 20;

/// Does two jobs on `size` bytes: at once if that pays and a thread can be had.
pub fn both<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTH_A_THREAD {
        return (first(), second());
    }
    // A spawn that fails drops its closure, so the job stays here until a thread takes it.
    let waiting = Mutex::new(Some(second));
    let run_second = || {
        let job = waiting.lock().unwrap_or_else(PoisonError::into_inner).take();
        job.expect("only one of the two threads runs the job")()
    };
    thread::scope(|scope| {
        let spawned = thread::Builder::new().spawn_scoped(scope, run_second);
        let first_result = first();
        let second_result = match spawned {
            Ok(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => run_second(),
        };
        (first_result, second_result)
    })
}
