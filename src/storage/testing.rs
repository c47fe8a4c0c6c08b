//! A disk that fails on demand. In a test build, storage asks here in the middle of each write.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Allowance {
    folder: PathBuf,
    writes_left: usize,
}

fn allowances() -> MutexGuard<'static, Vec<Allowance>> {
    static ALLOWANCES: Mutex<Vec<Allowance>> = Mutex::new(Vec::new());
    ALLOWANCES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes under a folder fail until this is dropped.
pub struct FullDisk(PathBuf);

impl FullDisk {
    /// So many writes still succeed.
    pub fn after(writes: usize, folder: &Path) -> Self {
        let folder = folder.canonicalize().unwrap();
        allowances().push(Allowance { folder: folder.clone(), writes_left: writes });
        Self(folder)
    }
}

impl Drop for FullDisk {
    fn drop(&mut self) {
        allowances().retain(|allowance| allowance.folder != self.0);
    }
}

pub(super) fn check_room(file: &Path) -> io::Result<()> {
    for allowance in allowances().iter_mut() {
        if super::paths::resolve(file).starts_with(&allowance.folder) {
            let left = allowance.writes_left.checked_sub(1);
            allowance.writes_left = left.ok_or(io::ErrorKind::StorageFull)?;
        }
    }
    Ok(())
}
