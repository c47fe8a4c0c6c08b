//! Unsaved work: kept in the state folder while an editor runs, and offered back after a crash.

mod journal;
mod leftovers;
mod names;
mod records;
mod writer;

pub use journal::Journal;
pub use leftovers::{Leftover, Scope, editors, survey};
pub use writer::SourceText;

#[cfg(test)]
mod tests;
