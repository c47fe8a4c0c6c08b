//! The formats: which one a text is, and the dialects, importers and exporters.
//!
//! Every format is listed once, in `table.rs`. The files beside it answer questions from that
//! table; each format's own code is in a file or folder named after it.

mod conventions;
mod convert;
mod detect;
mod editable;
mod ergonotes;
pub mod export;
mod file_kind;
mod freeplane;
pub mod import;
mod notation;
pub mod package;
mod parse;
mod proposal;
mod root;
mod table;
mod targets;

pub use convert::{convert, count_entries, from_branches};
pub use detect::{
    Detected, TextOrigin, Unrecognised, detect_import_in_archive, detect_text,
    find_packaged_document, has_outline_extension,
};
pub use file_kind::{OutputFormat, content_entries, title_of, zipped_entry_name};
pub use parse::Parsed;
pub use table::{Container, FileKind, Format, exports};
