//! Open, read, edit and save Freeplane and FreeMind mind maps and ErgoNotes documents. A save
//! changes only the bytes of what was edited.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("plans.mm");
//! std::fs::write(&path, "<map><node TEXT='Atlas'><!-- kept --></node></map>")?;
//! let mut outline = foldmap::Outline::open(&path)?;
//! let root = outline.find("/Atlas")?;
//! outline.set_text(&root, "Atlas & Co")?;
//! outline.save()?;
//! assert_eq!(
//!     std::fs::read_to_string(&path)?,
//!     "<map><node TEXT='Atlas &amp; Co'><!-- kept --></node></map>"
//! );
//! # Ok(()) }
//! ```

mod cli;
mod editor;
mod formats;
#[cfg(any(fuzzing, test))]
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
mod tui;
mod xml;

pub use library::{Error, Node, Outline};

/// The `foldmap` program. It is public only for the binary to call.
#[doc(hidden)]
pub use cli::main;
