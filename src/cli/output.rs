//! What a subcommand gives back: standard output, messages on standard error, and a status.

use crate::platform;
use crate::storage::{self, Fault, OpenFile};
use crate::text;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// Damage, a difference or a conflict was found, or `grep` found no match.
    Noteworthy = 1,
    Failed = 2,
}

/// Writes to standard output through a buffer.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out)?;
    out.flush()
}

/// Writes to standard error. File names and texts may hold escape sequences, which stay text;
/// only the indented lines of a list keep their line breaks.
pub fn print_message(message: &str) {
    let lines: Vec<_> = message.split("\n  ").map(text::escape_controls).collect();
    let _ = writeln!(io::stderr(), "foldmap: {}", lines.join("\n  "));
}

pub fn print_error(error: &anyhow::Error) {
    print_message(&format!("{error:#}"));
}

/// Warns if the document is only what could be saved from a damaged file.
pub fn warn_of_damage(path: &Path, file: &OpenFile) -> Status {
    let Some(damage) = file.damage else { return Status::Success };
    print_message(&format!("{}: {damage}", path.display()));
    Status::Noteworthy
}

/// For a file that is about to be written.
pub fn warn_of_freeplane(path: &Path) {
    if let Some(warning) = storage::freeplane_warning(path) {
        print_message(&warning);
    }
}

/// Whether the reader of standard output has gone, as `head` does. That is no failure.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let io_error = match error.downcast_ref() {
        Some(storage::Error { fault: Fault::Io(error), .. }) => Some(error),
        _ => error.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(platform::is_broken_pipe)
}
