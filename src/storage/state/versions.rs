//! Copies of files as they were before a save, each named `KEY-TIME-NAME`.

use super::folder::State;
use crate::formats;
use crate::outline::now;
use crate::storage::paths::state_key;
use std::cmp::Reverse;
use std::fs::{self, DirEntry, File};
use std::io;
use std::path::{Path, PathBuf};

const FOLDER: &str = "versions";
const MOST_VERSIONS_OF_A_FILE: usize = 5;
const MOST_BYTES_IN_ALL: u64 = 256 << 20;
const MOST_BYTES_IN_ONE: u64 = MOST_BYTES_IN_ALL / 4;
/// How much of the end of a file's name a version's name has room for.
const MOST_BYTES_OF_NAME: usize = 120;
/// The time in the name of a copy that is not yet whole.
const PARTIAL_TIME: i64 = 0;

/// A file as it was before a save.
pub struct SavedVersion {
    pub path: PathBuf,
    /// When it was saved over, in milliseconds.
    pub time: i64,
    pub size: u64,
    key: String,
}

impl SavedVersion {
    fn of(file: &DirEntry) -> Option<Self> {
        let name = file.file_name().into_string().ok()?;
        let mut fields = name.splitn(3, '-');
        let key = fields.next()?.to_owned();
        let time = fields.next()?.parse().ok()?;
        Some(Self { path: file.path(), time, size: file.metadata().ok()?.len(), key })
    }
}

impl State {
    /// The newest first. Of a package that is a folder, they are the versions of its content.
    pub fn versions(&self, path: &Path) -> Vec<SavedVersion> {
        let keys: Vec<_> = if path.is_dir() {
            formats::content_entries().map(|name| state_key(&path.join(name))).collect()
        } else {
            vec![state_key(path)]
        };
        let mut versions = self.all_versions();
        versions.retain(|version| keys.contains(&version.key));
        versions
    }

    /// The newest first.
    fn all_versions(&self) -> Vec<SavedVersion> {
        let mut versions: Vec<_> =
            self.files_in(FOLDER).iter().filter_map(SavedVersion::of).collect();
        versions.sort_by_key(|version| Reverse(version.time));
        versions
    }

    /// Copies a file that is about to be saved over, unless it is empty or too large.
    pub(in crate::storage) fn keep_version(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        let mut file = File::open(path)?;
        let size = file.metadata()?.len();
        if size == 0 || size > MOST_BYTES_IN_ONE {
            return Ok(None);
        }
        let older = self.all_versions();
        // Later than every other, even within one millisecond or after the clock was put back.
        let time = now().max(older.first().map_or(0, |newest| newest.time.saturating_add(1)));
        let folder = self.subfolder(FOLDER)?;
        let partial_prefix = format!("partial-{PARTIAL_TIME}-");
        let mut copy = tempfile::Builder::new().prefix(&partial_prefix).tempfile_in(&folder)?;
        io::copy(&mut file, copy.as_file_mut())?;

        let key = state_key(path);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name_start = name.ceil_char_boundary(name.len().saturating_sub(MOST_BYTES_OF_NAME));
        let path = folder.join(format!("{key}-{time}-{}", &name[name_start..]));
        copy.persist(&path)?;
        let newest = SavedVersion { path, time, size, key };
        prune(&newest, &older);
        Ok(Some(newest.path))
    }

    pub(in crate::storage) fn forget_versions(&self, path: &Path) {
        for version in self.versions(path) {
            let _ = fs::remove_file(version.path);
        }
    }
}

/// Removes those of `older` that are over a limit, now that `newest` is there too.
fn prune(newest: &SavedVersion, older: &[SavedVersion]) {
    let mut bytes_kept = newest.size;
    let mut versions_of_file = 1;
    for version in older {
        let is_same_file = version.key == newest.key;
        if is_same_file {
            versions_of_file += 1;
        }
        if version.time == PARTIAL_TIME
            || (is_same_file && versions_of_file > MOST_VERSIONS_OF_A_FILE)
            || bytes_kept + version.size > MOST_BYTES_IN_ALL
        {
            let _ = fs::remove_file(&version.path);
        } else {
            bytes_kept += version.size;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn save_over(state: &State, path: &Path, text: &str) {
        fs::write(path, text).unwrap();
        state.keep_version(path).unwrap();
    }

    fn texts(state: &State, path: &Path) -> Vec<String> {
        state.versions(path).iter().map(|old| fs::read_to_string(&old.path).unwrap()).collect()
    }

    #[test]
    fn each_file_has_its_own_last_five_versions() {
        let folder = tempfile::tempdir().unwrap();
        let state = State::at(folder.path());
        let busy = folder.path().join("busy-plans.mm");
        let quiet = folder.path().join("quiet.mm");
        save_over(&state, &quiet, "only");
        for text in ["1", "2", "3", "4", "5", "6", "7", ""] {
            save_over(&state, &busy, text);
        }
        assert_eq!(texts(&state, &busy), ["7", "6", "5", "4", "3"]);
        state.forget_versions(&busy);
        assert!(texts(&state, &busy).is_empty());
        assert_eq!(texts(&state, &quiet), ["only"]);
    }

    #[test]
    fn a_folder_package_has_the_versions_of_its_content() {
        let folder = tempfile::tempdir().unwrap();
        let state = State::at(folder.path());
        save_over(&state, &folder.path().join("content.xml"), "old");
        assert_eq!(texts(&state, folder.path()), ["old"]);
    }

    #[test]
    fn a_copy_that_was_cut_short_is_removed_by_the_next() {
        let folder = tempfile::tempdir().unwrap();
        let state = State::at(folder.path());
        let partial = state.subfolder(FOLDER).unwrap().join("partial-0-abc");
        fs::write(&partial, "half").unwrap();
        save_over(&state, &folder.path().join("a.mm"), "whole");
        assert!(!partial.exists());
    }
}
