//! Files: opening them, saving them safely, noticing outside changes, and recovery.

mod beside;
mod convert;
mod copy;
mod error;
mod export;
mod file;
mod fingerprint;
mod image;
mod import;
mod load;
mod lock;
mod merge;
mod owner;
mod package;
mod paths;
mod picture;
mod read;
pub mod recovery;
mod safe_write;
mod save;
mod state;
#[cfg(test)]
pub mod testing;
mod warnings;

pub use crate::formats::{FileKind, OutputFormat};
pub use beside::FilesBeside;
pub use convert::{LinkedImages, repackage};
pub use copy::PreparedCopy;
pub use error::{At, Error, Fault};
pub use export::PreparedExport;
pub use file::{DiskChange, OpenFile};
pub use image::Image;
pub use load::load;
pub use lock::{Lock, freeplane_user};
pub use merge::{load_both, merge_files};
pub use package::attachments;
pub use package::folder::is_package;
pub use paths::is_standard_stream;
pub use picture::read_picture;
pub use read::{SIZE_LIMIT, read_limited};
pub use recovery::Journal;
pub use safe_write::write_file;
pub use save::Overwrite;
pub use state::{Fate, SavedCursor, SavedFold, State};
pub use warnings::{
    damage_as_loss, freeplane_warning, warnings_after_loading, warnings_before_saving,
};
