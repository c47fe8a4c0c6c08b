//! The lock that foldmap's writers take on a file.
//!
//! It is the system's lock on the file itself, which ends with the process. Where the file system
//! has none that works, a [`LockFolder`] beside the file stands in.

mod folder;
mod freeplane;

pub use freeplane::freeplane_user;

use super::error::{At, Error, Fault};
use crate::platform;
use folder::LockFolder;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::{Duration, Instant};

const TIMEOUT: Duration = Duration::from_secs(30);

/// Held from reading a file to replacing it, so that writers who take it lose no update.
#[derive(Default)]
pub struct Lock {
    _file: Option<File>,
    _folder: Option<LockFolder>,
}

impl Lock {
    /// Where there is no file, or none that could be written, nothing is held.
    pub fn acquire(path: &Path) -> Result<Self, Error> {
        Self::acquire_within(path, TIMEOUT).at(path)
    }

    fn acquire_within(path: &Path, timeout: Duration) -> Result<Self, Fault> {
        let deadline = Instant::now() + timeout;
        loop {
            if let Some(lock) = Self::try_acquire(path).map_err(Fault::CannotLock)? {
                return Ok(lock);
            }
            if Instant::now() >= deadline {
                return Err(Fault::Busy);
            }
            std::thread::sleep(Duration::from_millis(fastrand::u64(1..8)));
        }
    }

    /// `None` if it is worth trying again.
    fn try_acquire(path: &Path) -> io::Result<Option<Self>> {
        // Opening a pipe or a device could block, or use up its input.
        let is_lockable = || path.is_file() || path.is_dir();
        let was_lockable = is_lockable();
        if LockFolder::is_held(path) {
            return Ok(None);
        }
        // On Windows a file is missing for an instant while the lock's holder replaces it.
        if !was_lockable && !is_lockable() {
            return Ok(Some(Self::default()));
        }
        let failure = match lock_file(path) {
            Ok(file) => return Ok(Some(Self { _file: Some(file), _folder: None })),
            Err(error) => error.kind(),
        };
        match failure {
            ErrorKind::WouldBlock
            | ErrorKind::Interrupted
            | ErrorKind::NotFound
            | ErrorKind::StaleNetworkFileHandle => Ok(None),
            // The save will be refused, with a better reason than a lock could give.
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                Ok(Some(Self::default()))
            }
            _ => {
                let folder = LockFolder::try_acquire(path)?;
                Ok(folder.map(|folder| Self { _file: None, _folder: Some(folder) }))
            }
        }
    }
}

fn lock_file(path: &Path) -> io::Result<File> {
    if !platform::HAS_ADVISORY_LOCKS {
        return Err(ErrorKind::Unsupported.into());
    }
    let mut file = File::open(path)?;
    let mut locked = file.try_lock();
    if matches!(locked, Err(TryLockError::Error(_))) {
        // NFS locks only what is open for writing. That is not tried first, as closing such a file
        // tells whoever watches it that it was written.
        file = File::options().read(true).write(true).open(path)?;
        locked = file.try_lock();
    }
    match locked {
        Ok(()) => {}
        Err(TryLockError::Error(error)) if error.kind() == ErrorKind::PermissionDenied => {
            return Err(ErrorKind::Unsupported.into());
        }
        Err(error) => return Err(error.into()),
    }
    if !is_still_at(&file, path) {
        // Whoever held the lock has put another file in its place.
        return Err(ErrorKind::WouldBlock.into());
    }
    if !is_usable_lock(&File::open(path)?) {
        return Err(ErrorKind::Unsupported.into());
    }
    Ok(file)
}

/// Tries our own lock through a second handle. Some file systems only pretend to lock, and on SMB
/// a lock would shut out our own reading.
fn is_usable_lock(mut second: &File) -> bool {
    let is_refused = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
    is_locked(second) == Some(true) && !second.read(&mut [0]).is_err_and(is_refused)
}

/// Whether another handle has the file locked. `None` where locks fail.
pub fn is_locked(file: &File) -> Option<bool> {
    match file.try_lock_shared() {
        Ok(()) => Some(false),
        Err(TryLockError::WouldBlock) => Some(true),
        Err(TryLockError::Error(_)) => None,
    }
}

fn is_still_at(file: &File, path: &Path) -> bool {
    let opened = file.metadata().ok().map(|metadata| platform::identity(&metadata));
    let named = fs::metadata(path).ok().map(|metadata| platform::identity(&metadata));
    opened == named
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_writer_is_refused_until_the_first_lets_go() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let first = Lock::acquire(file.path()).unwrap();
        assert!(matches!(Lock::acquire_within(file.path(), Duration::ZERO), Err(Fault::Busy)));
        drop(first);
        assert!(Lock::acquire(file.path()).is_ok());
    }

    #[test]
    fn locking_a_missing_file_does_not_create_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new.mm");
        assert!(Lock::acquire(&path).unwrap()._file.is_none());
        assert!(!path.exists());
    }

    #[test]
    #[cfg(unix)]
    fn a_file_that_was_renamed_over_is_not_the_one_to_lock() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert!(is_still_at(file.as_file(), file.path()));
        tempfile::NamedTempFile::new().unwrap().persist(file.path()).unwrap();
        assert!(!is_still_at(file.as_file(), file.path()));
    }

    #[test]
    fn a_writer_whose_locks_work_waits_for_one_whose_locks_do_not() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let _first = LockFolder::try_acquire(file.path()).unwrap().unwrap();
        assert!(matches!(Lock::acquire_within(file.path(), Duration::ZERO), Err(Fault::Busy)));
    }
}
