//! Unsaved work: kept in the state folder while an editor runs, and offered back after a crash.

mod editing_folder;
mod journal;
mod leftovers;
mod names;
mod records;
mod redaction;
mod writer;

pub use editing_folder::{EditingFolder, Secrecy, abandoned_folders};
pub use journal::Journal;
pub use leftovers::{Leftover, Scope, editors, survey};
pub use redaction::NewSecrets;
pub use writer::Checkpoint;

#[cfg(test)]
mod tests;
