//! Shows on standard error how far a slow step of a subcommand has come.

use crate::platform;
use crate::progress::{self, Progress, Stage};
use crate::storage::is_standard_stream;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

/// Runs a step under a meter. There is none if one of its `files` is `-`, as the step may then
/// use the terminal itself.
pub fn metered<T>(stage: Stage, files: &[&Path], step: impl FnOnce(&Progress) -> T) -> T {
    let progress = Progress::default();
    if files.iter().any(|path| is_standard_stream(path)) || !has_terminal_to_itself() {
        return step(&progress);
    }
    let _stage = progress.begin(stage);
    std::thread::scope(|scope| {
        let (_running, end) = channel();
        let _ = std::thread::Builder::new().spawn_scoped(scope, || show(&progress, end));
        step(&progress)
    })
}

/// At the other end of a pipe there may be a pager, which draws on the same terminal.
fn has_terminal_to_itself() -> bool {
    io::stderr().is_terminal()
        && !platform::is_output_piped()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
        && platform::has_escape_sequences()
}

/// Draws until the sender of `end` is dropped, and then wipes what it drew.
fn show(progress: &Progress, end: Receiver<()>) -> io::Result<()> {
    let is_running_after = |wait| end.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !is_running_after(progress::DELAY) {
        return Ok(());
    }
    while let Some(headway) = progress.current() {
        io::stderr().write_all(format!("\r{headway}\x1b[K").as_bytes())?;
        if !is_running_after(progress::INTERVAL) {
            break;
        }
    }
    io::stderr().write_all(b"\r\x1b[K")
}
