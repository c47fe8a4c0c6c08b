//! What can go wrong with a file, in words for the user.

use crate::formats::Unrecognised;
use crate::formats::import::ImportError;
use crate::outline::Refusal;
use crate::progress::Cancelled;
use crate::xml::{Damage, ScanError};
use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct Error {
    pub path: PathBuf,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{}", without_number(.0))]
    Io(#[from] io::Error),
    #[error("larger than the limit of 1 GiB")]
    TooBig,
    #[error("there is not enough memory for it; the limit for a file is 1 GiB")]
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
    #[error(
        "{0}; a damaged file is never written to, so use convert or Save as to make a repaired copy"
    )]
    Damaged(Damage),
    #[error("foldmap can only read this format; convert the file to .mm to edit it")]
    NotEditable,
    #[error("the file is read-only")]
    ReadOnly,
    #[error("another program changed it since it was read")]
    ChangedOutside,
    #[error("another program has kept it locked for too long")]
    Busy,
    #[error("it cannot be locked against other writers: {}", without_number(.0))]
    CannotLock(io::Error),
    #[error(
        "the write failed ({}), and the old file is kept as {}",
        without_number(cause),
        backup.display()
    )]
    HalfWritten { cause: io::Error, backup: PathBuf },
    #[error("not a recovery file that this version can read")]
    UnknownRecovery,
}

impl From<Unrecognised> for Fault {
    fn from(reason: Unrecognised) -> Self {
        Self::Unknown(reason.to_string())
    }
}

/// An I/O error's message without the `(os error 2)` at its end.
fn without_number(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_owned()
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
