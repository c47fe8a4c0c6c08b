//! Locks on a file: foldmap's own, and the lock file that Freeplane leaves beside a map.

use super::error::{At, Error, Fault};
use super::paths::resolve;
use crate::outline::now;
use crate::platform;
use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::{Duration, Instant};

const TIMEOUT: Duration = Duration::from_secs(30);
/// How long Freeplane's lock file counts, in milliseconds.
const FREEPLANE_LOCK_LIFE: i64 = 480 * 60_000;
const FREEPLANE_LOCK_SIZE_LIMIT: u64 = 1024;

/// Held from reading a file to replacing it, so that writers who take it lose no update.
pub struct Lock {
    _held: Option<File>,
}

impl Lock {
    const NOTHING_HELD: Self = Self { _held: None };

    /// Where there is no file, or the file system has no locks, nothing is held.
    pub fn acquire(path: &Path) -> Result<Self, Error> {
        Self::acquire_within(path, TIMEOUT).at(path)
    }

    fn acquire_within(path: &Path, timeout: Duration) -> Result<Self, Fault> {
        let deadline = Instant::now() + timeout;
        loop {
            // Opening a pipe or a device could block, or use up its input.
            if !path.is_file() && !path.is_dir() {
                return Ok(Self::NOTHING_HELD);
            }
            let Ok(file) = File::open(path) else { return Ok(Self::NOTHING_HELD) };
            match file.try_lock() {
                Ok(()) if is_still_at(&file, path) => return Ok(Self { _held: Some(file) }),
                // Whoever held the lock has put another file in its place.
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(Duration::from_millis(fastrand::u64(1..8)));
                }
                Err(TryLockError::Error(_)) => return Ok(Self::NOTHING_HELD),
            }
            if Instant::now() >= deadline {
                return Err(Fault::Busy);
            }
        }
    }
}

fn is_still_at(file: &File, path: &Path) -> bool {
    let opened = file.metadata().ok().map(|metadata| platform::identity(&metadata));
    let named = fs::metadata(path).ok().map(|metadata| platform::identity(&metadata));
    opened == named
}

/// Who has a map open in Freeplane. Its lock file holds a user's name and a time.
pub fn freeplane_user(map: &Path) -> Option<String> {
    let map = resolve(map);
    let path = map.with_file_name(format!("$~{}~", map.file_name()?.to_string_lossy()));
    let metadata = fs::metadata(&path).ok()?;
    if !metadata.is_file() || metadata.len() >= FREEPLANE_LOCK_SIZE_LIMIT {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let (user, time) = text.split_once('\n')?;
    let age = now().saturating_sub(time.trim().parse().ok()?);
    (age < FREEPLANE_LOCK_LIFE).then(|| user.trim().to_owned())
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
        assert!(Lock::acquire(file.path()).unwrap()._held.is_some());
    }

    #[test]
    fn locking_a_missing_file_does_not_create_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new.mm");
        assert!(Lock::acquire(&path).unwrap()._held.is_none());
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
    fn freeplane_s_lock_file_counts_only_while_it_is_fresh() {
        let folder = tempfile::tempdir().unwrap();
        let user_when_locked_at = |time: i64| {
            fs::write(folder.path().join("$~a.mm~"), format!("guest\r\n{time}")).unwrap();
            freeplane_user(&folder.path().join("a.mm"))
        };
        assert_eq!(user_when_locked_at(now()).as_deref(), Some("guest"));
        assert_eq!(user_when_locked_at(now() - 2 * FREEPLANE_LOCK_LIFE), None);
    }
}
