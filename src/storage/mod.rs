//! Files: opening them, saving them safely, noticing outside changes, and recovery.

mod archive;
pub mod attachments;
mod convert;
mod file;
mod flavour;
mod folder;
mod journal;
mod load;
mod merge;
pub mod recovery;
mod safe_write;
mod state;

pub use convert::{export, repackage};
pub use file::{Image, OpenFile, Overwrite};
pub use flavour::{Flavour, Target};
pub use journal::Journal;
pub use load::{is_standard_stream, load, read_limited};
pub use merge::{load_both, merge_files, or_nothing};
pub use safe_write::{Lock, write_file};
pub use state::{Place, State};

use crate::formats::import::ImportError;
use crate::outline::Refusal;
use crate::progress::Cancelled;
use crate::xml::{Damage, ScanError};
use std::io;
use std::path::{Path, PathBuf};

/// The most bytes in a file, and in all that an archive unpacks to.
pub const SIZE_LIMIT: u64 = 1 << 30;

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct Error {
    pub path: PathBuf,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("larger than the limit of 1 GiB")]
    TooBig,
    #[error("too large for the memory there is; the limit is 1 GiB")]
    NoMemory,
    #[error("not a mind map or outline: {0}")]
    Unknown(String),
    #[error(transparent)]
    Scan(#[from] ScanError),
    #[error(transparent)]
    Import(#[from] ImportError),
    #[error("a broken archive: {0}")]
    Archive(#[from] zip::result::ZipError),
    #[error("the entry {0:?} would be outside the folder")]
    Escapes(String),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("{0}; a damaged file is never written to, but convert or Save as makes a sound copy")]
    Damaged(Damage),
    #[error("this format is only read; convert it to .mm to edit it")]
    NotEditable,
    #[error("the file is read-only")]
    ReadOnly,
    #[error("another program changed it since it was read")]
    ChangedOutside,
    #[error("another program has kept it locked for too long")]
    Busy,
    #[error("the write failed ({}), and the old file is kept as {}", describe(.0), .1.display())]
    HalfWritten(io::Error, PathBuf),
    #[error("not a recovery file that this version can read")]
    UnknownRecovery,
}

/// An I/O error without its number.
fn describe(error: &io::Error) -> String {
    let said = error.to_string();
    said.split(" (os error").next().unwrap_or_default().to_owned()
}

/// Adds the file's name to a failure.
pub trait At<T> {
    fn at(self, path: &Path) -> Result<T, Error>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T, Error> {
        self.map_err(|fault| Error { path: path.to_owned(), fault: fault.into() })
    }
}
