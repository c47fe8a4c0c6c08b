//! Saving a document to its file, in whichever container that has.

use super::error::{At, Error, Fault};
use super::file::OpenFile;
use super::fingerprint::{DiskStatus, FileFingerprint};
use super::image::Image;
use super::lock::Lock;
use super::package::{archive, folder};
use super::paths::STANDARD_STREAM;
use super::safe_write;
use super::state::State;
use crate::formats::Container;
use crate::outline::{Document, NodeId};
use std::path::Path;

/// Whether to write over a file that another program has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    IfUnchanged,
    Always,
}

impl OpenFile {
    /// Writes the document to its file, or if it has none to standard output. With `state`, the
    /// old file is kept there as a version.
    pub fn save(
        &mut self,
        document: &Document,
        cursor: Option<NodeId>,
        overwrite: Overwrite,
        _held_by_caller: &Lock,
        state: Option<&State>,
    ) -> Result<(), Error> {
        let path = self.path.clone().unwrap_or_else(|| STANDARD_STREAM.into());
        self.check_editable().at(&path)?;
        let image = Image::of(document, cursor).at(&path)?;
        let on_disk = FileFingerprint::of_path(&path).at(&path)?;
        if overwrite == Overwrite::IfUnchanged && on_disk.is_some() && on_disk != self.fingerprint {
            return Err(Fault::ChangedOutside).at(&path);
        }
        // Old versions would keep in clear what has just been encrypted.
        let versions = if document.has_new_secrets() { None } else { state };
        let target = SaveTarget { path: &path, on_disk, versions };
        self.fingerprint = self.write(&image, &target).at(&path)?;
        if document.has_new_secrets()
            && let Some(state) = state
        {
            state.forget_versions(&path);
        }
        self.saved = Some(image);
        self.is_blank = false;
        // The next poll looks at the content, in case of a write just after ours.
        self.checked_status = DiskStatus::default();
        Ok(())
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
                let contents = self.packing.contents(image);
                let bytes = archive::write(&contents.files(), self.packing.archive.as_deref())?;
                let fingerprint = target.replace_with(&[&bytes])?;
                self.packing.archive = Some(bytes.into());
                Ok(Some(fingerprint))
            }
            Container::FolderOfParts => {
                let contents = self.packing.contents(image);
                let previous = self.saved.as_ref().map_or(&[][..], |saved| &saved.entries);
                folder::write(target.path, &contents, previous, target.versions)?;
                FileFingerprint::of_path(target.path)
            }
        }
    }
}

struct SaveTarget<'a> {
    path: &'a Path,
    on_disk: Option<FileFingerprint>,
    versions: Option<&'a State>,
}

impl SaveTarget<'_> {
    /// A file that already holds these bytes is not touched.
    fn replace_with(&self, chunks: &[&[u8]]) -> Result<FileFingerprint, Fault> {
        let fingerprint = FileFingerprint::of_chunks(chunks.iter().copied());
        if Some(fingerprint) != self.on_disk {
            safe_write::replace(self.path, chunks, self.versions)?;
        }
        Ok(fingerprint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::FileKind;
    use crate::progress::Progress;
    use crate::storage::load;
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
        assert_eq!([file.poll(), file.poll(), file.poll()], [false, true, false]);

        let refused = save(&mut file, &document, Overwrite::IfUnchanged).unwrap_err();
        assert!(matches!(refused.fault, Fault::ChangedOutside));
        assert_eq!(fs::read_to_string(&path).unwrap(), THEIRS);
        save(&mut file, &document, Overwrite::Always).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), OURS);
    }
}
