//! The library's one error, and the kinds that a program can tell apart.

use crate::outline::address::AddressError;
use crate::outline::{QueryError, Refusal};
use crate::storage::{self, Fault};
use crate::xml::ScanError;
use std::io;
use std::path::PathBuf;

/// Why something could not be done, in words for a user. They may quote a map's text, control
/// characters included.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read, write or lock a file.
    Io(io::ErrorKind),
    /// The file is in no format that foldmap knows, or the extension of a new one names none that suits.
    UnknownFormat,
    /// The file is damaged, and so is never written to.
    Damaged,
    /// The file is read-only, or in a format that is only imported.
    ReadOnly,
    /// Another program changed the file since it was read.
    ChangedOutside,
    /// Another program keeps the file locked.
    Busy,
    /// A file, a node or a field is past a limit.
    TooLarge,
    /// No node has that address, or the node is not in this outline.
    NoSuchNode,
    /// Several nodes have that address.
    Ambiguous,
    /// The format cannot hold such a thing.
    Unsupported,
    /// The branch is encrypted and locked, or the password is wrong.
    Locked,
    /// An address, a query, a value or a move makes no sense.
    Invalid,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Storage(#[from] storage::Error),
    #[error(transparent)]
    Address(#[from] AddressError),
    #[error(transparent)]
    Query(#[from] QueryError),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("the node is not in this outline")]
    Foreign,
    #[error("{}: the extension names no format", .0.display())]
    NoFormat(PathBuf),
    #[error("{}: the extension names no format that foldmap edits", .0.display())]
    NoEditableFormat(PathBuf),
}

impl Cause {
    pub fn error(self) -> Error {
        Error(self)
    }
}

impl Error {
    pub(super) fn of(cause: impl Into<Cause>) -> Self {
        Self(cause.into())
    }

    /// For a program to match on. The message may change from release to release.
    pub fn kind(&self) -> ErrorKind {
        match &self.0 {
            Cause::Storage(error) => kind_of_fault(&error.fault),
            Cause::Refused(refusal) => kind_of_refusal(refusal),
            Cause::Address(AddressError::NotFound(_)) | Cause::Foreign => ErrorKind::NoSuchNode,
            Cause::Address(AddressError::Ambiguous { .. }) => ErrorKind::Ambiguous,
            Cause::Address(AddressError::Malformed(_)) | Cause::Query(_) => ErrorKind::Invalid,
            Cause::NoFormat(_) | Cause::NoEditableFormat(_) => ErrorKind::UnknownFormat,
        }
    }
}

fn kind_of_fault(fault: &Fault) -> ErrorKind {
    match fault {
        Fault::Io(cause) | Fault::CannotLock(cause) | Fault::HalfWritten { cause, .. } => {
            ErrorKind::Io(cause.kind())
        }
        Fault::Cancelled(_) | Fault::Scan(ScanError::Cancelled(_)) => {
            ErrorKind::Io(io::ErrorKind::Interrupted)
        }
        Fault::TooBig | Fault::NoMemory => ErrorKind::TooLarge,
        Fault::Unknown(_) | Fault::UnknownRecovery => ErrorKind::UnknownFormat,
        Fault::Scan(ScanError::TooDeep(_) | ScanError::TooBig | ScanError::NodeTooBig { .. }) => {
            ErrorKind::TooLarge
        }
        Fault::Scan(ScanError::Damaged(_))
        | Fault::Import(_)
        | Fault::Archive(_)
        | Fault::Escapes(_)
        | Fault::Damaged(_) => ErrorKind::Damaged,
        Fault::Refused(refusal) => kind_of_refusal(refusal),
        Fault::NotEditable | Fault::ReadOnly => ErrorKind::ReadOnly,
        Fault::ChangedOutside => ErrorKind::ChangedOutside,
        Fault::Busy => ErrorKind::Busy,
    }
}

fn kind_of_refusal(refusal: &Refusal) -> ErrorKind {
    match refusal {
        Refusal::Unsupported { .. } => ErrorKind::Unsupported,
        Refusal::Locked | Refusal::WrongPassword => ErrorKind::Locked,
        Refusal::PastLimit(_) | Refusal::TooDeep | Refusal::TooBig => ErrorKind::TooLarge,
        Refusal::Invalid(_)
        | Refusal::IllegalCharacter(_)
        | Refusal::SingleRoot
        | Refusal::IntoItself => ErrorKind::Invalid,
    }
}
