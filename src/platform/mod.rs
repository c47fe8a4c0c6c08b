//! Everything that differs between operating systems. Both modules have the same items.

#[cfg(all(feature = "cli", any(windows, test)))]
mod console_keys;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// An endless stream from the terminal is handed on in bursts of about this many bytes.
#[cfg(feature = "cli")]
const LONGEST_BURST: usize = 1 << 20;

/// What can be learnt about a process of this machine from its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Process {
    /// `started` tells it from an earlier one with its number. It is 0 where that is not known.
    Running {
        started: u64,
    },
    Gone,
}

/// Something that the system tells a running editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// The terminal is gone, or the process was told to end.
    #[cfg_attr(windows, allow(dead_code, reason = "Windows ends the process itself"))]
    Stop,
    /// Ctrl-C reached the process, as it does while another program has the terminal.
    Interrupt,
    Resumed,
    Resized,
}
