//! What to leave for git when three versions cannot be merged, as when one is damaged.
//!
//! Git shows whatever its driver leaves as the conflicted file. Were that plain ours, `git add`
//! would drop their work without a word. So it is all that can be read of both sides, with a marker.

use super::LoadedFile;
use crate::outline::Report;
use crate::storage::convert::{LinkedImages, repackage};
use crate::storage::error::{At, Error, Fault};
use crate::storage::file::OpenFile;
use crate::storage::lock::Lock;
use crate::storage::save::Overwrite;
use std::path::Path;

/// What the file holds.
#[derive(Clone, Copy)]
pub enum Salvaged {
    Both,
    OnlyOurs,
    OnlyTheirs,
}

impl Salvaged {
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Both => {
                "All that could be read of both sides is kept, even what one of them removed."
            }
            Self::OnlyOurs => {
                "This is only our version. Theirs is still in git: git checkout --theirs FILE."
            }
            Self::OnlyTheirs => {
                "This is only their version. Ours is still in git: git checkout --ours FILE."
            }
        }
    }
}

impl OpenFile {
    /// Writes to `ours`, with `cause` in the marker. `None` if neither side is a map.
    pub fn salvage(ours: &Path, theirs: &Path, cause: &str) -> Result<Option<Salvaged>, Error> {
        let lock = Lock::acquire(ours)?;
        let (mut result, salvaged) = match (readable(ours), readable(theirs)) {
            (Some(mut ours), Some(theirs)) => match unite(&mut ours, theirs) {
                Ok(()) => (ours, Salvaged::Both),
                Err(_) => (ours, Salvaged::OnlyOurs),
            },
            (Some(ours), None) => (ours, Salvaged::OnlyOurs),
            (None, Some(theirs)) => (theirs, Salvaged::OnlyTheirs),
            (None, None) => return Ok(None),
        };
        let why = format!("{cause}. {}", salvaged.explanation());
        result.document.mark_incomplete_merge(&why).at(ours)?;
        let mut file = result.file.moved_to(ours, result.file.kind());
        file.save(&result.document, None, Overwrite::Always, &lock, None)?;
        Ok(Some(salvaged))
    }
}

fn readable(path: &Path) -> Option<LoadedFile<'_>> {
    let version = LoadedFile::load(path).ok()?;
    (!version.file.is_blank && version.file.import.is_none()).then_some(version)
}

/// A node that a damaged version lacks was not removed by anyone, so the merge is made with an
/// empty base: nothing goes, and every difference is a conflict.
fn unite(ours: &mut LoadedFile, theirs: LoadedFile) -> Result<(), Fault> {
    let kind = ours.file.kind();
    let report = &mut Report::default();
    let converted = repackage(&theirs.document, &theirs.file, kind, LinkedImages::Leave, report)?;
    let theirs = converted.unwrap_or(theirs.document);
    ours.document.merge(&kind.format().empty()?, &theirs, None)?;
    Ok(())
}
