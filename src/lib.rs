//! Open, read, edit and save Freeplane and FreeMind mind maps and ErgoNotes documents. A save
//! changes only the bytes of what was edited.
//!
//! ```no_run
//! # fn main() -> Result<(), foldmap::Error> {
//! let mut outline = foldmap::Outline::open("plans.mm")?;
//! let inbox = outline.find("/Atlas/Inbox")?;
//! let task = outline.add_child(&inbox, "Call the venue")?;
//! outline.set_icons(&task, &["unchecked"])?;
//! outline.save()?;
//! # Ok(()) }
//! ```

// Much of the core serves only the editor and the subcommands.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod editor;
mod formats;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
pub mod fuzzing;
mod library;
mod outline;
mod parallel;
mod platform;
mod progress;
mod storage;
#[cfg(test)]
mod testing;
mod text;
#[cfg(feature = "cli")]
mod tui;
mod xml;

pub use library::{
    Conversion, Difference, DifferenceKind, Error, ErrorKind, FieldChange, Node, Outline, Position,
};

/// The `foldmap` program. It is public only for the binary to call.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
