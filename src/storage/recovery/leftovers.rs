//! Finding and reading the recovery files that editors left behind.

use super::names;
use super::records::{self, LatestWork};
use super::redaction::{NewSecrets, Redacted};
use crate::outline::Document;
use crate::storage::error::{At, Error, Fault};
use crate::storage::file::OpenFile;
use crate::storage::image::Image;
use crate::storage::lock::is_locked;
use crate::storage::owner::Liveness;
use crate::storage::package::Packing;
use crate::storage::state::State;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::ErrorKind;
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
    new_secrets: NewSecrets,
    redacted_base: Option<Redacted>,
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
        file.read_at = work.read_at.unwrap_or(file.read_at);
        let new_secrets = match work.current.source {
            Some(_) => NewSecrets::None,
            None if work.are_secrets_saved => NewSecrets::Saved,
            None => NewSecrets::Unsaved,
        };
        let redacted_base = work.redacted.and_then(|stored| {
            Some(Redacted { image: stored.image.restore(&blobs)?, blanks: stored.blanks })
        });
        Ok(Some(Self {
            location: location.to_owned(),
            file,
            cursor: work.cursor,
            time: work.time,
            image,
            new_secrets,
            redacted_base,
        }))
    }

    /// The file that the work was begun on, ready for a merge with `present`, which it holds now.
    pub fn file_to_merge(&self, present: &Document) -> OpenFile {
        let mut file = self.file.clone();
        if let Some(redacted) = &self.redacted_base {
            file.saved = redacted.restore(present, file.kind().format()).ok();
        }
        file
    }

    pub fn document(&self) -> Result<Document, Error> {
        let mut document = self.image.parse(self.file.kind().format()).at(&self.location)?;
        document.mark_unsaved();
        match self.new_secrets {
            NewSecrets::None => {}
            NewSecrets::Saved => document.note_saved_secrets(),
            NewSecrets::Unsaved => document.note_unsaved_secrets(),
        }
        Ok(document)
    }

    /// Keeps the work, but no longer asks about it.
    pub fn set_aside(&self) -> Result<(), Error> {
        let aside = self.location.with_extension(names::SET_ASIDE);
        match fs::rename(&self.location, aside) {
            // Another editor, which was offered the same work, has dealt with it.
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            renamed => renamed.at(&self.location),
        }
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

/// Files with no work in them are removed on the way, if their editor is known to be gone.
pub fn survey(state: &State, scope: Scope) -> Survey {
    let mut survey = Survey::default();
    for location in scope.files(state) {
        let Some(liveness) = liveness_of_editor(&location) else { continue };
        let is_set_aside = location.extension().is_some_and(|found| found == names::SET_ASIDE);
        if liveness == Liveness::Running && !is_set_aside {
            survey.other_editors += 1;
            continue;
        }
        match Leftover::read(&location).at(&location) {
            Ok(Some(leftover)) => survey.leftovers.push(leftover),
            Ok(None) if liveness == Liveness::Gone => {
                let _ = fs::remove_file(&location);
            }
            Ok(None) => {}
            Err(error) => survey.unreadable.push(error),
        }
    }
    survey.leftovers.sort_by_key(|leftover| Reverse(leftover.time));
    survey
}

/// How many running editors have the file open.
pub fn editors(state: &State, path: &Path) -> usize {
    // An editor that is beginning a new recovery file has two for a moment.
    let mut editors = HashSet::new();
    for location in Scope::Pending(Some(path)).files(state) {
        if liveness_of_editor(&location) == Some(Liveness::Running) {
            let name = location.file_name().unwrap_or_default().to_string_lossy();
            editors.extend(names::editor_of(&name).map(str::to_owned));
        }
    }
    editors.len()
}

/// `None` if the file cannot be opened.
fn liveness_of_editor(location: &Path) -> Option<Liveness> {
    if let Some(owner) = names::owner_of(location) {
        return Some(owner.liveness());
    }
    Some(match is_locked(&File::open(location).ok()?) {
        Some(true) => Liveness::Running,
        Some(false) => Liveness::Gone,
        None => Liveness::Unknown,
    })
}
