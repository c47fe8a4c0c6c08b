//! Formats that are read into a new map, and never written back.
//!
//! A format's file has its [`Import`]. What an importer finds and has no field for, it counts.

#[cfg(test)]
mod conversion_tests;
mod error;
mod guess;
mod importer;
mod indented;
mod markdown;
mod nodes;
mod opml;
#[cfg(test)]
mod tests;
pub mod xmind;

pub use error::ImportError;
pub use importer::{Import, ImportSource, Imported};
