//! Loading several versions of a file, and merging three into one.

mod salvage;

use super::convert::{LinkedImages, repackage};
use super::error::{At, Error, Fault};
use super::file::OpenFile;
use super::load::load;
use super::lock::Lock;
use super::save::Overwrite;
use super::state::State;
use crate::formats::{FileKind, Format};
use crate::outline::{Document, Refusal, Report};
use crate::parallel;
use crate::progress::Progress;
use std::path::Path;

/// One of the versions to compare or merge.
pub struct LoadedFile<'a> {
    pub path: &'a Path,
    pub document: Document,
    pub file: OpenFile,
}

impl<'a> LoadedFile<'a> {
    fn load(path: &'a Path) -> Result<Self, Error> {
        let (document, file) = load(path, &Progress::default())?;
        document.check_sizes().at(path)?;
        Ok(Self { path, document, file })
    }

    /// An empty file, such as git gives for one that is new, holds no nodes in `format`.
    pub fn document_or_empty(self, format: Format) -> Result<Document, Refusal> {
        if self.file.is_blank { format.empty() } else { Ok(self.document) }
    }

    fn into_kind(self, ours: FileKind) -> Result<Document, Error> {
        let repackaged = self.file.repackage_for_merge(&self.document, ours).at(self.path)?;
        Ok(repackaged.unwrap_or(self.document))
    }
}

impl OpenFile {
    /// This file's document as a file of our kind would hold it; `None` if that is as it is.
    pub fn repackage_for_merge(
        &self,
        document: &Document,
        ours: FileKind,
    ) -> Result<Option<Document>, Fault> {
        if self.holds_nothing(document) {
            return Ok(Some(ours.format().empty()?));
        }
        if self.kind().format() != ours.format() {
            let reason = "it is not in the same format as OURS; convert it before merging";
            return Err(Refusal::because(reason).into());
        }
        repackage(document, self, ours, LinkedImages::Leave, &mut Report::default())
    }

    /// What is missing from a damaged or emptied file would be taken as removed.
    pub fn check_mergeable(&self, base: &Self) -> Result<(), Fault> {
        self.check_editable()?;
        if self.is_blank && !base.is_blank {
            let reason = "the file is empty and BASE is not, so it may have been cut short; \
                          nothing was merged";
            return Err(Refusal::because(reason).into());
        }
        Ok(())
    }
}

/// Loads two files at once.
pub fn load_both<'a>(first: &'a Path, second: &'a Path) -> Result<[LoadedFile<'a>; 2], Error> {
    let size = second.metadata().map_or(0, |metadata| metadata.len() as usize);
    let (first, second) =
        parallel::both(size, || LoadedFile::load(first), || LoadedFile::load(second));
    Ok([first?, second?])
}

/// Returns how many conflicts are marked in `output`.
pub fn merge_files(
    [base, ours, theirs]: [&Path; 3],
    output: &Path,
    state: Option<&State>,
) -> Result<usize, Error> {
    let lock = Lock::acquire(output)?;
    let [base, theirs] = load_both(base, theirs)?;
    let mut ours = LoadedFile::load(ours)?;
    for version in [&base, &ours, &theirs] {
        version.file.check_mergeable(&base.file).at(version.path)?;
    }
    let conflicts = merge_into(&mut ours, base, theirs)?;
    if ours.file.is_same_file(output) {
        ours.file.save(&ours.document, None, Overwrite::IfUnchanged, &lock, state)?;
    } else {
        let mut file = ours.file.moved_to(output, ours.file.kind());
        file.save(&ours.document, None, Overwrite::Always, &lock, state)?;
    }
    Ok(conflicts)
}

/// Where only one side has changed, the result is that side byte for byte.
fn merge_into(ours: &mut LoadedFile, base: LoadedFile, theirs: LoadedFile) -> Result<usize, Error> {
    let kind = ours.file.kind();
    let can_take_theirs = ours.file.is_blank || theirs.file.kind() == kind;
    if ours.file.has_same_bytes(&base.file) && can_take_theirs {
        ours.document = theirs.document;
        ours.file.packing = theirs.file.packing;
        return Ok(0);
    }
    if theirs.file.has_same_bytes(&base.file) || theirs.file.has_same_bytes(&ours.file) {
        return Ok(0);
    }
    let base = base.into_kind(kind)?;
    let theirs = theirs.into_kind(kind)?;
    Ok(ours.document.merge(&base, &theirs, None).at(ours.path)?.conflicts)
}
