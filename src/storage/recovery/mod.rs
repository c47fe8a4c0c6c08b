//! Unsaved work: kept in the state folder while an editor runs, and offered back after a crash.

mod journal;
mod leftovers;
mod names;
mod records;
mod writer;

pub use journal::Journal;
pub use leftovers::{Leftover, Scope, editors, survey};
// SHIM: use SourceText in the editor, and then remove this `allow`.
#[allow(unused_imports)]
pub use writer::SourceText;

#[cfg(test)]
mod tests;
