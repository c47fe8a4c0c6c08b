//! A lock for file systems that have none.
//!
//! It is a hidden folder beside the file, with one entry that names its owner. A writer makes such
//! a folder under a name of its own and renames it into place, which fails while a folder with an
//! entry is there. To free the lock of a writer that was killed, another removes that very entry
//! and then the folder if it is empty, so it can never remove the lock of a third.

use crate::storage::owner::{Liveness, Owner};
use crate::storage::paths::{is_older_than, resolve};
use crate::storage::safe_write::TEMPORARY_SUFFIX;
use std::fs::{self, DirEntry, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;
use xxhash_rust::xxh3::xxh3_64;

/// After this long, an owner that cannot be asked is taken to be gone.
const ABANDONED_AFTER: Duration = Duration::from_secs(120);

pub struct LockFolder {
    folder: PathBuf,
    entry: String,
}

impl LockFolder {
    /// A lock whose owner is gone is removed on the way.
    pub fn is_held(file: &Path) -> bool {
        remains_held(&folder_for(file))
    }

    /// `None` if another has it.
    pub fn try_acquire(file: &Path) -> io::Result<Option<Self>> {
        let folder = folder_for(file);
        match Self::try_create(&folder) {
            // A file in such a folder can still be written in place, by anyone on this machine.
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                let name = folder.file_name().unwrap_or_default();
                Self::try_create(&std::env::temp_dir().join(name))
            }
            created => created,
        }
    }

    fn try_create(folder: &Path) -> io::Result<Option<Self>> {
        if remains_held(folder) {
            return Ok(None);
        }
        let entry = format!("{:016x}-{}", fastrand::u64(..), Owner::this_process());
        let mut lock =
            Self { folder: folder.with_file_name(format!(".{entry}{TEMPORARY_SUFFIX}")), entry };
        fs::create_dir(&lock.folder)?;
        File::create(lock.folder.join(&lock.entry))?;
        match fs::rename(&lock.folder, folder) {
            Ok(()) => {
                lock.folder = folder.to_owned();
                Ok(Some(lock))
            }
            Err(error) if is_in_the_way(&error) || folder.is_dir() => Ok(None),
            Err(error) => Err(error),
        }
    }
}

impl Drop for LockFolder {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.folder.join(&self.entry));
        let _ = fs::remove_dir(&self.folder);
    }
}

/// The name is a hash, as the file's own may already be as long as a name can be.
fn folder_for(file: &Path) -> PathBuf {
    let file = resolve(file);
    let hash = xxh3_64(file.file_name().unwrap_or_default().as_encoded_bytes());
    file.with_file_name(format!(".{hash:016x}.foldmap-lock"))
}

/// Windows reports a folder in the way as a lack of permission.
fn is_in_the_way(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::DirectoryNotEmpty | ErrorKind::AlreadyExists | ErrorKind::PermissionDenied
    )
}

fn remains_held(folder: &Path) -> bool {
    let Ok(entries) = fs::read_dir(folder) else { return false };
    for entry in entries.flatten() {
        if !is_abandoned(&entry) {
            return true;
        }
        let _ = fs::remove_file(entry.path());
    }
    let _ = fs::remove_dir(folder);
    false
}

fn is_abandoned(entry: &DirEntry) -> bool {
    match Owner::at_end_of(&entry.file_name().to_string_lossy()).map(Owner::liveness) {
        Some(Liveness::Running) => false,
        Some(Liveness::Gone) => true,
        Some(Liveness::Unknown) | None => is_older_than(entry, ABANDONED_AFTER),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::SystemTime;

    #[test]
    fn one_holds_it_at_a_time_and_nothing_is_left_behind() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.mm");
        let first = LockFolder::try_acquire(&file).unwrap().unwrap();
        assert!(LockFolder::try_acquire(&file).unwrap().is_none());
        drop(first);
        assert!(LockFolder::try_acquire(&file).unwrap().is_some());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }

    #[test]
    fn the_lock_of_another_machine_counts_until_it_is_old() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.mm");
        fs::create_dir(folder_for(&file)).unwrap();
        let entry = File::create(folder_for(&file).join("0-0_1_1")).unwrap();
        assert!(LockFolder::is_held(&file));
        entry.set_modified(SystemTime::now() - 2 * ABANDONED_AFTER).unwrap();
        assert!(LockFolder::try_acquire(&file).unwrap().is_some());
    }
}
