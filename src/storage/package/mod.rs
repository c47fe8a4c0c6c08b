//! Packages: a document and its other files, in a zip archive or a folder.

pub mod archive;
pub mod attachments;
pub mod folder;
mod packing;

pub use packing::Packing;
