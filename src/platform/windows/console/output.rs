//! Where the editor's escape sequences go.

use super::legacy::LegacyConsole;
use super::modes::has_escape_sequences;
use std::io::{self, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

static LEGACY: LazyLock<Option<Mutex<LegacyConsole>>> =
    LazyLock::new(|| (!has_escape_sequences()).then(Mutex::default));

/// Standard output, or what stands in for it on a console that lacks escape sequences.
pub struct TerminalOutput(());

pub fn terminal_output() -> TerminalOutput {
    TerminalOutput(())
}

fn with_output<T>(work: impl FnOnce(&mut dyn Write) -> T) -> T {
    // The meter holds standard output to keep frames away, whichever way they go.
    let mut standard = io::stdout().lock();
    match &*LEGACY {
        Some(legacy) => work(&mut *legacy.lock().unwrap_or_else(PoisonError::into_inner)),
        None => work(&mut standard),
    }
}

impl Write for TerminalOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        with_output(|out| out.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        with_output(|out| out.flush())
    }
}
