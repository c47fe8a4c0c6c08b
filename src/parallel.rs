//! Using a second core.

/// Below this many bytes of input, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 1 << 20;

/// Does two jobs on `size` bytes: at once if that pays and a thread can be had.
pub fn both<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let second = std::sync::Mutex::new(Some(second));
    let take = || second.lock().ok().and_then(|mut job| job.take());
    std::thread::scope(|scope| {
        let thread = (size >= WORTH_A_THREAD)
            .then(|| std::thread::Builder::new().spawn_scoped(scope, || take().map(|job| job())));
        let first = first();
        let joined = thread.and_then(Result::ok).and_then(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        (
            first,
            joined
                .or_else(|| take().map(|job| job()))
                .expect("the job is run by one thread or the other"),
        )
    })
}
