//! Finding and reading the recovery files that editors left behind.

use super::names;
use super::records::{self, LatestWork};
use crate::outline::Document;
use crate::storage::error::{At, Error, Fault};
use crate::storage::file::OpenFile;
use crate::storage::image::Image;
use crate::storage::package::Packing;
use crate::storage::state::State;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

/// Unsaved work that an editor left behind.
pub struct Leftover {
    /// Of the recovery file.
    location: PathBuf,
    /// The file that it was begun on, as it was then.
    pub file: OpenFile,
    pub cursor: Option<String>,
    pub time: i64,
    image: Image,
}

impl Leftover {
    /// `None` for the file of an editor that had nothing unsaved.
    fn read(location: &Path) -> Result<Option<Self>, Fault> {
        let bytes = fs::read(location)?;
        let Some(LatestWork { work, blobs }) = records::read_latest(&bytes)? else {
            return Ok(None);
        };
        let image = work.current.restore(&blobs).ok_or(Fault::UnknownRecovery)?;
        let saved = work.saved.and_then(|saved| saved.restore(&blobs));
        let packing = Packing { kind: work.kind, main_entry: work.main_entry, archive: None };
        let mut file = OpenFile::detached(packing, saved);
        file.path = work.path.map(PathBuf::from);
        file.fingerprint = work.fingerprint;
        let location = location.to_owned();
        Ok(Some(Self { location, file, cursor: work.cursor, time: work.time, image }))
    }

    pub fn document(&self) -> Result<Document, Error> {
        let mut document = self.image.parse(self.file.kind().format()).at(&self.location)?;
        document.mark_unsaved();
        Ok(document)
    }

    /// Keeps the work, but no longer asks about it.
    pub fn set_aside(&self) -> Result<(), Error> {
        let aside = self.location.with_extension(names::SET_ASIDE);
        fs::rename(&self.location, aside).at(&self.location)
    }

    /// For when the work is safe elsewhere.
    pub fn discard(&self) {
        let _ = fs::remove_file(&self.location);
    }
}

/// Which recovery files to look at.
pub enum Scope<'a> {
    /// Work on one file, or on documents that have none, which nobody has decided about.
    Pending(Option<&'a Path>),
    Everything,
}

impl Scope<'_> {
    fn files(&self, state: &State) -> Vec<PathBuf> {
        let (prefix, extensions) = match self {
            Self::Pending(path) => (names::key(*path), &[names::PENDING][..]),
            Self::Everything => (String::new(), &[names::PENDING, names::SET_ASIDE][..]),
        };
        let mut files = state.files_in(names::FOLDER);
        files.retain(|file| file.file_name().to_string_lossy().starts_with(&prefix));
        let is_wanted = |path: &PathBuf| {
            path.extension().is_some_and(|found| extensions.iter().any(|wanted| found == *wanted))
        };
        files.iter().map(fs::DirEntry::path).filter(is_wanted).collect()
    }
}

/// What the recovery folder holds in one scope.
#[derive(Default)]
pub struct Survey {
    /// The latest first.
    pub leftovers: Vec<Leftover>,
    /// Files that could not be read, which are left as they are.
    pub unreadable: Vec<Error>,
    pub other_editors: usize,
}

/// Files with no work in them are removed on the way.
pub fn survey(state: &State, scope: Scope) -> Survey {
    let mut survey = Survey::default();
    for location in scope.files(state) {
        let Ok(file) = File::open(&location) else { continue };
        if is_in_use(&file) {
            survey.other_editors += 1;
            continue;
        }
        match Leftover::read(&location).at(&location) {
            Ok(Some(leftover)) => survey.leftovers.push(leftover),
            Ok(None) => {
                let _ = fs::remove_file(&location);
            }
            Err(error) => survey.unreadable.push(error),
        }
    }
    survey.leftovers.sort_by_key(|leftover| Reverse(leftover.time));
    survey
}

/// How many running editors have the file open.
pub fn editors(state: &State, path: &Path) -> usize {
    let key = names::key(Some(path));
    // An editor that is beginning a new recovery file has two for a moment.
    let mut editors = HashSet::new();
    for file in state.files_in(names::FOLDER) {
        let Ok(name) = file.file_name().into_string() else { continue };
        if name.starts_with(&key) && File::open(file.path()).is_ok_and(|file| is_in_use(&file)) {
            editors.extend(names::editor_of(&name).map(str::to_owned));
        }
    }
    editors.len()
}

fn is_in_use(file: &File) -> bool {
    matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock))
}
