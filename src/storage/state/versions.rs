//! Copies of what a file held before, each named `KEY-TIME-FINGERPRINT-NAME`.
//!
//! A save keeps what it saves over, and also what it writes, since another program may replace
//! that at any time. If the next save finds the file as it was left, the copy is simply the version
//! that is saved over. If not, it may hold work that is nowhere else, and is kept for longer.
//!
//! ```text
//!                            the file   saved over   replaced   latest
//! foldmap saves B            B          A                       B
//! a sync tool puts A back    A          A                       B
//! foldmap saves C            C          A            B          C
//! ```

use super::folder::State;
use crate::formats;
use crate::outline::now;
use crate::platform;
use crate::storage::fingerprint::FileFingerprint;
use crate::storage::paths::{is_older_than, state_key};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::fs::{self, DirEntry, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::NamedTempFile;

const MOST_BYTES_IN_ALL: u64 = 256 << 20;
const MOST_BYTES_IN_ONE: u64 = MOST_BYTES_IN_ALL / 4;
/// How much of the end of a file's name a version's name has room for.
const MOST_BYTES_OF_NAME: usize = 120;
/// The time in the name of a copy that is not yet whole.
const PARTIAL_TIME: i64 = 0;
/// Such a copy this old was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);
/// For each file, when its versions were last removed because it had been encrypted.
const ENCRYPTION_TIMES: &str = "encrypted";

/// What became of the content that a version holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fate {
    /// It was read, changed and saved.
    SavedOver,
    /// Something took its place that may not have been made from it.
    Replaced,
    /// It is what foldmap last saved.
    Latest,
}

impl Fate {
    const ALL: [Self; 3] = [Self::SavedOver, Self::Replaced, Self::Latest];

    fn folder(self) -> &'static str {
        match self {
            Self::SavedOver => "versions",
            Self::Replaced => "replaced",
            Self::Latest => "latest",
        }
    }

    fn most_of_a_file(self) -> usize {
        match self {
            Self::SavedOver => 5,
            Self::Replaced => 20,
            Self::Latest => 1,
        }
    }
}

pub struct SavedVersion {
    pub path: PathBuf,
    pub fate: Fate,
    /// When it met its fate, in milliseconds.
    pub time: i64,
    pub size: u64,
    key: String,
    /// The first release put none in the name.
    fingerprint: Option<FileFingerprint>,
}

impl SavedVersion {
    fn of(file: &DirEntry, fate: Fate) -> Option<Self> {
        let name = file.file_name().into_string().ok()?;
        let mut fields = name.split('-');
        let key = fields.next()?.to_owned();
        let time = fields.next()?.parse().ok()?;
        let fingerprint = fields.next().and_then(FileFingerprint::parse);
        Some(Self {
            path: file.path(),
            fate,
            time,
            size: file.metadata().ok()?.len(),
            key,
            fingerprint,
        })
    }
}

/// A whole copy that is not yet among the versions. It is removed when dropped.
pub struct StagedCopy(NamedTempFile);

impl State {
    /// What the file held and does not hold now, the newest first. Of a package that is a folder,
    /// they are the versions of its content.
    pub fn versions(&self, path: &Path) -> Vec<SavedVersion> {
        let mut versions = Vec::new();
        for file in document_files(path) {
            let mut kept = self.versions_of(&file);
            if kept.iter().any(|version| version.fate == Fate::Latest) {
                let present = FileFingerprint::of_path(&file).unwrap_or_default();
                kept.retain(|version| {
                    version.fate != Fate::Latest || version.fingerprint != present
                });
            }
            versions.extend(kept);
        }
        let mut seen = HashSet::new();
        versions.retain(|version| version.fingerprint.is_none_or(|content| seen.insert(content)));
        versions
    }

    fn versions_of(&self, file: &Path) -> Vec<SavedVersion> {
        let mut versions = self.versions_starting(&state_key(file));
        versions.retain(|version| version.time != PARTIAL_TIME);
        versions
    }

    /// The newest first.
    fn versions_starting(&self, prefix: &str) -> Vec<SavedVersion> {
        let mut versions = Vec::new();
        for fate in Fate::ALL {
            let mut files = self.files_in(fate.folder());
            files.retain(|file| file.file_name().as_encoded_bytes().starts_with(prefix.as_bytes()));
            versions.extend(files.iter().filter_map(|file| SavedVersion::of(file, fate)));
        }
        versions.sort_by_key(|version| Reverse(version.time));
        versions
    }

    /// Copies a file that is about to be written over, and returns where to.
    pub(in crate::storage) fn keep_present(
        &self,
        file: &Path,
        content: FileFingerprint,
        fate: Fate,
    ) -> io::Result<PathBuf> {
        let mut present = File::open(file)?;
        let size = present.metadata()?.len();
        let older = self.versions_of(file);
        let target = self.version_path(file, content, fate, &older)?;
        // A copy that was never synced may have been cut short by a power cut.
        let is_same = |old: &&SavedVersion| old.fingerprint == Some(content) && old.size == size;
        if let Some(same) = older.iter().filter(is_same).find(|old| old.fate == fate) {
            fs::rename(&same.path, &target)?;
            return Ok(target);
        }
        let is_linked = older
            .iter()
            .find(is_same)
            .is_some_and(|same| fs::hard_link(&same.path, &target).is_ok());
        if !is_linked {
            let copy =
                self.stage_with(file, size, |copy| io::copy(&mut present, copy).map(drop))?;
            copy.0.persist(&target)?;
        }
        Ok(target)
    }

    /// Keeps what an editor read from a file that another program has since changed or removed.
    pub(in crate::storage) fn keep_replaced(&self, file: &Path, bytes: &[u8]) -> io::Result<()> {
        let content = FileFingerprint::of_chunks([bytes]);
        let older = self.versions_of(file);
        let last_save = older.iter().find(|old| old.fate == Fate::Latest).map(|old| old.time);
        let is_kept = |old: &SavedVersion| match old.fate {
            Fate::SavedOver => last_save.is_some_and(|time| time > old.time),
            Fate::Replaced => true,
            Fate::Latest => false,
        };
        if older.iter().any(|old| old.fingerprint == Some(content) && is_kept(old)) {
            return Ok(());
        }
        let copy = self.stage(file, &[bytes])?;
        platform::sync(copy.0.as_file())?;
        copy.0.persist(self.version_path(file, content, Fate::Replaced, &older)?)?;
        self.prune();
        Ok(())
    }

    /// Copies what is about to be written to a file.
    pub(in crate::storage) fn stage(
        &self,
        file: &Path,
        chunks: &[&[u8]],
    ) -> io::Result<StagedCopy> {
        let size = chunks.iter().map(|chunk| chunk.len() as u64).sum();
        self.stage_with(file, size, |copy| {
            let mut out = BufWriter::new(copy);
            chunks.iter().try_for_each(|chunk| out.write_all(chunk))?;
            out.flush()
        })
    }

    fn stage_with(
        &self,
        file: &Path,
        size: u64,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> io::Result<StagedCopy> {
        match size {
            0 => return Err(io::ErrorKind::InvalidInput.into()),
            1..=MOST_BYTES_IN_ONE => {}
            _ => return Err(io::ErrorKind::FileTooLarge.into()),
        }
        let prefix = format!("{}-{PARTIAL_TIME}-", state_key(file));
        let folder = self.subfolder(Fate::Latest.folder())?;
        let mut copy = tempfile::Builder::new().prefix(&prefix).tempfile_in(folder)?;
        fill(copy.as_file_mut())?;
        #[cfg(test)]
        crate::storage::testing::check_room(copy.path())?;
        Ok(StagedCopy(copy))
    }

    /// For after a save that changed a file from `old` to `new`, of which `copy` is one.
    pub(in crate::storage) fn note_save(
        &self,
        file: &Path,
        old: Option<FileFingerprint>,
        new: FileFingerprint,
        copy: Option<StagedCopy>,
    ) -> io::Result<()> {
        let older = self.versions_of(file);
        for latest in older.iter().filter(|version| version.fate == Fate::Latest) {
            let is_kept = |version: &SavedVersion| {
                version.fate == Fate::Replaced && version.fingerprint == latest.fingerprint
            };
            match latest.fingerprint {
                Some(content) if Some(content) != old && !older.iter().any(is_kept) => {
                    let replaced = self.version_path(file, content, Fate::Replaced, &older)?;
                    fs::rename(&latest.path, replaced)?;
                }
                _ => fs::remove_file(&latest.path)?,
            }
        }
        if let Some(StagedCopy(copy)) = copy {
            copy.persist(self.version_path(file, new, Fate::Latest, &older)?)?;
        }
        self.prune();
        Ok(())
    }

    fn version_path(
        &self,
        file: &Path,
        content: FileFingerprint,
        fate: Fate,
        older: &[SavedVersion],
    ) -> io::Result<PathBuf> {
        // Later than every other, even within one millisecond or after the clock was put back.
        let time = now().max(older.first().map_or(0, |newest| newest.time.saturating_add(1)));
        let mut name = format!("{}-{time}-{content}", state_key(file));
        // The others are named for someone who looks through the folder for an earlier version.
        if fate != Fate::Latest {
            let own = file.file_name().unwrap_or_default().to_string_lossy();
            let start = own.ceil_char_boundary(own.len().saturating_sub(MOST_BYTES_OF_NAME));
            name = format!("{name}-{}", &own[start..]);
        }
        Ok(self.subfolder(fate.folder())?.join(name))
    }

    /// Removes the oldest of what is over a limit.
    fn prune(&self) {
        for file in self.files_in(Fate::Latest.folder()) {
            let version = SavedVersion::of(&file, Fate::Latest);
            let is_partial = version.is_some_and(|version| version.time == PARTIAL_TIME);
            if is_partial && is_older_than(&file, ABANDONED_AFTER) {
                let _ = fs::remove_file(file.path());
            }
        }
        let mut bytes_kept = 0;
        let mut counts = HashMap::new();
        for SavedVersion { path, fate, time, size, key, .. } in self.versions_starting("") {
            if time == PARTIAL_TIME && fate == Fate::Latest {
                continue;
            }
            let count = counts.entry((key, fate)).or_insert(0);
            *count += 1;
            let is_over = *count > fate.most_of_a_file() || bytes_kept + size > MOST_BYTES_IN_ALL;
            // The first release left its partial copies among the whole ones.
            if is_over || time == PARTIAL_TIME {
                let _ = fs::remove_file(path);
            } else {
                bytes_kept += size;
            }
        }
    }

    /// Removes every version but that of `present`, which has in ciphertext what they have in clear.
    pub(in crate::storage) fn forget_versions(&self, file: &Path, present: FileFingerprint) {
        let key = state_key(file);
        if let Ok(folder) = self.subfolder(ENCRYPTION_TIMES)
            && let Ok(time) = serde_json::to_vec(&SystemTime::now())
        {
            let _ = fs::write(folder.join(&key), time);
        }
        for version in self.versions_starting(&key) {
            if version.fingerprint != Some(present) {
                let _ = fs::remove_file(version.path);
            }
        }
    }

    /// When [`Self::forget_versions`] was last called for the document at this path.
    pub fn encryption_time(&self, path: &Path) -> Option<SystemTime> {
        document_files(path).find_map(|file| {
            let stored =
                fs::read(self.folder.join(ENCRYPTION_TIMES).join(state_key(&file))).ok()?;
            serde_json::from_slice(&stored).ok()
        })
    }
}

/// The files that may hold the nodes of the document at a path, which may itself be gone.
fn document_files(path: &Path) -> impl Iterator<Item = PathBuf> {
    let in_folder = formats::content_entries().map(|name| path.join(name));
    std::iter::once(path.to_owned()).chain(in_folder)
}
