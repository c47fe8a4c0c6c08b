//! Saving a document to its file, in whichever container that has.

use super::error::{At, Error, Fault};
use super::file::OpenFile;
use super::fingerprint::FileFingerprint;
use super::image::Image;
use super::lock::Lock;
use super::package::{archive, folder};
use super::paths::is_standard_stream;
use super::safe_write;
use super::state::{Fate, State};
use crate::formats::Container;
use crate::outline::{Document, NodeId};
use crate::parallel;
use std::path::Path;
use std::time::SystemTime;

/// Whether to write over a file that another program has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    IfUnchanged,
    Always,
}

impl OpenFile {
    /// Writes the document to its file, or if it has none to standard output. With `state`, the
    /// old file and the new are kept there as versions.
    pub fn save(
        &mut self,
        document: &Document,
        cursor: Option<NodeId>,
        overwrite: Overwrite,
        _held_by_caller: &Lock,
        state: Option<&State>,
    ) -> Result<(), Error> {
        let path = self.path_or_stream().to_owned();
        self.check_editable().at(&path)?;
        let image = Image::of(document, cursor).at(&path)?;
        let on_disk = FileFingerprint::of_path(&path).at(&path)?;
        let is_changed = on_disk.is_some() && on_disk != self.fingerprint;
        if is_changed && overwrite == Overwrite::IfUnchanged {
            return Err(Fault::ChangedOutside).at(&path);
        }
        let old_content = if document.has_unsaved_secrets() {
            OldContent::Forget
        } else if is_changed && self.exists() {
            OldContent::Keep(Fate::Replaced)
        } else {
            OldContent::Keep(Fate::SavedOver)
        };
        let is_stream = is_standard_stream(&path) || (on_disk.is_none() && is_special(&path));
        let state = if is_stream { None } else { state };
        let target = SaveTarget { path: &path, on_disk, state, old_content };
        self.fingerprint = self.write(&image, &target).at(&path)?;
        self.saved = Some(image);
        self.read_at = SystemTime::now();
        self.is_blank = false;
        self.is_gone = false;
        // The next poll looks at the content, in case of a write just after ours.
        self.checked_status = None;
        Ok(())
    }

    /// Keeps what was last read or written as a version, now that the file holds it no more.
    pub fn keep_as_replaced(&self, state: &State) -> Result<(), Fault> {
        let (Some(path), Some(saved)) = (&self.path, &self.saved) else { return Ok(()) };
        if !self.exists() || self.is_blank {
            return Ok(());
        }
        let kept = match (self.kind().container(), &self.packing.archive) {
            (Container::Plain, _) => state.keep_replaced(path, &saved.snapshot.to_bytes()),
            (Container::FolderOfParts, _) => {
                let content = path.join(&self.packing.main_entry);
                state.keep_replaced(&content, &saved.snapshot.to_bytes())
            }
            (Container::ZippedDocument | Container::ZippedParts, Some(archive)) => {
                state.keep_replaced(path, archive)
            }
            (Container::ZippedDocument | Container::ZippedParts, None) => {
                let archive = archive::write(&self.packing.contents(saved)?.files(), None)?;
                state.keep_replaced(path, &archive)
            }
        };
        Ok(kept?)
    }

    /// Whether a save has since encrypted something, which this may still have in clear.
    pub fn predates_encryption(&self, state: &State) -> bool {
        let time = self.path.as_deref().and_then(|path| state.encryption_time(path));
        // A time to come was noted by a clock that was wrong.
        time.is_some_and(|time| self.read_at < time && time <= SystemTime::now())
    }

    /// Returns the fingerprint of what is then on disk.
    fn write(
        &mut self,
        image: &Image,
        target: &SaveTarget,
    ) -> Result<Option<FileFingerprint>, Fault> {
        match self.kind().container() {
            Container::Plain => {
                let encoded: Vec<_> = image.snapshot.chunks().collect();
                let chunks: Vec<&[u8]> = encoded.iter().map(|chunk| &**chunk).collect();
                target.replace_with(&chunks).map(Some)
            }
            Container::ZippedDocument | Container::ZippedParts => {
                let contents = self.packing.contents(image)?;
                let bytes = archive::write(&contents.files(), self.packing.archive.as_deref())?;
                let fingerprint = target.replace_with(&[&bytes])?;
                self.packing.archive = Some(bytes.into());
                Ok(Some(fingerprint))
            }
            Container::FolderOfParts => {
                let contents = self.packing.contents(image)?;
                let previous = self.saved.as_ref().map_or(&[][..], |saved| &saved.entries);
                folder::write(target.path, &contents, previous, |path, bytes| {
                    let on_disk = FileFingerprint::of_path(path)?;
                    SaveTarget { path, on_disk, ..*target }.replace_with(&[bytes]).map(drop)
                })?;
                FileFingerprint::of_path(target.path)
            }
        }
    }
}

/// Whether it is a pipe or a device.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// What becomes of the content that a save replaces.
#[derive(Clone, Copy, PartialEq)]
enum OldContent {
    Keep(Fate),
    /// It has in clear what is now encrypted, and so may every earlier version.
    Forget,
}

struct SaveTarget<'a> {
    path: &'a Path,
    on_disk: Option<FileFingerprint>,
    state: Option<&'a State>,
    old_content: OldContent,
}

impl SaveTarget<'_> {
    /// A file that already holds these bytes is not touched.
    fn replace_with(&self, chunks: &[&[u8]]) -> Result<FileFingerprint, Fault> {
        let fingerprint = FileFingerprint::of_chunks(chunks.iter().copied());
        if Some(fingerprint) != self.on_disk {
            match self.state {
                Some(state) => self.replace_keeping_versions(chunks, fingerprint, state)?,
                None => safe_write::replace(self.path, chunks, None)?,
            }
        }
        if self.old_content == OldContent::Forget
            && let Some(state) = self.state
        {
            state.forget_versions(self.path, fingerprint);
        }
        Ok(fingerprint)
    }

    /// A version that cannot be kept is no reason not to save.
    fn replace_keeping_versions(
        &self,
        chunks: &[&[u8]],
        fingerprint: FileFingerprint,
        state: &State,
    ) -> Result<(), Fault> {
        let keep_old = || match self.old_content {
            OldContent::Keep(fate) => state.keep_present(self.path, self.on_disk?, fate).ok(),
            OldContent::Forget => None,
        };
        let size = chunks.iter().map(|chunk| chunk.len()).sum();
        let (copy, replaced) = parallel::both(
            size,
            || state.stage(self.path, chunks),
            || safe_write::replace(self.path, chunks, Some(&keep_old)),
        );
        replaced?;
        let _ = state.note_save(self.path, self.on_disk, fingerprint, copy.ok());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::FileKind;
    use crate::progress::Progress;
    use crate::storage::{DiskChange, load};
    use std::fs;

    fn save(file: &mut OpenFile, document: &Document, overwrite: Overwrite) -> Result<(), Error> {
        let lock = Lock::acquire(file.path.as_ref().unwrap())?;
        file.save(document, None, overwrite, &lock, None)
    }

    #[test]
    fn a_new_file_of_every_kind_opens_again_as_that_kind() {
        let folder = tempfile::tempdir().unwrap();
        for kind in FileKind::all() {
            let path = folder.path().join(format!("Plans.{}", kind.extensions()[0]));
            let (document, mut file) = OpenFile::create(&path).unwrap();
            save(&mut file, &document, Overwrite::IfUnchanged).unwrap();
            let (document, reopened) = load(&path, &Progress::default()).unwrap();
            assert_eq!(reopened.kind(), kind);
            assert!(reopened.has_same_bytes(&file), "{kind:?}");
            assert_eq!(document.title(document.roots().next().unwrap()), "Plans");
        }
    }

    #[test]
    fn an_outside_change_is_reported_once_and_is_saved_over_only_on_demand() {
        const OURS: &str = "<map><node TEXT='ours'/></map>";
        const THEIRS: &str = "<map><node TEXT='theirs'/></map>";
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.mm");
        fs::write(&path, OURS).unwrap();
        let (document, mut file) = load(&path, &Progress::default()).unwrap();
        fs::write(&path, THEIRS).unwrap();
        let polls = [file.poll(), file.poll(), file.poll()];
        assert_eq!(polls, [None, Some(DiskChange::Changed), None]);

        let refused = save(&mut file, &document, Overwrite::IfUnchanged).unwrap_err();
        assert!(matches!(refused.fault, Fault::ChangedOutside));
        assert_eq!(fs::read_to_string(&path).unwrap(), THEIRS);
        save(&mut file, &document, Overwrite::Always).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), OURS);
    }
}
