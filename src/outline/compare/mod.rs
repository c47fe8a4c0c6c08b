//! Two or three versions of a document: matching, diff and merge.

pub mod diff;
pub mod matching;
pub mod merge;
mod stored;
#[cfg(test)]
mod tests;
