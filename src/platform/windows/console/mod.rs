//! The console, made to look like a terminal.

mod input;
mod legacy;
mod modes;
mod output;
mod signals;

pub use crossterm::terminal::size as terminal_size;
pub use input::TerminalInput;
pub use modes::{disable_raw_mode, enable_raw_mode, has_escape_sequences};
pub use output::{TerminalOutput, terminal_output};
pub use signals::watch_signals;

use std::io::{self, IsTerminal};

/// Older consoles hand over a paste as plain keys, and there is no asking which kind this is.
pub const MAY_PASTE_AS_KEYS: bool = true;

/// The fonts of a legacy console lack most symbols, and its cells cannot hold an emoji.
pub fn shows_unicode() -> bool {
    has_escape_sequences()
}

/// Windows sets no `TERM`, but a console that has escape sequences has every colour.
pub fn implies_true_colour() -> bool {
    has_escape_sequences()
}

pub fn is_output_piped() -> bool {
    !io::stdout().is_terminal()
}

pub fn suspend() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
