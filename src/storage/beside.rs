//! The pictures and attachments of an imported file, written beside what it is converted to.
//!
//! An imported map holds them as entries, under the paths that its links have. A package takes the
//! entries along. For any other file they are written at those paths from its folder.

use super::error::{At, Error, Fault};
use super::file::OpenFile;
use super::package::folder::path_within;
use super::paths::is_standard_stream;
use super::safe_write::write_file;
use super::save::Overwrite;
use crate::formats::FileKind;
use crate::outline::{Document, PackageEntry, Refusal, Report};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Default)]
pub struct FilesBeside(Vec<FileBeside>);

struct FileBeside {
    path: PathBuf,
    bytes: Arc<[u8]>,
}

/// The entries of a document whose own kind of file cannot hold any.
pub(super) fn loose_entries<'a>(document: &'a Document, file: &OpenFile) -> &'a [PackageEntry] {
    if file.kind().has_entries() { &[] } else { document.entries() }
}

impl FilesBeside {
    /// For a document that is to be saved at `output` as a file of this kind.
    pub fn of_document(
        document: &Document,
        file: &OpenFile,
        kind: FileKind,
        output: &Path,
        report: &mut Report,
    ) -> Result<Self, Error> {
        if kind.has_entries() {
            return Ok(Self::default());
        }
        Self::of_entries(loose_entries(document, file), output, report)
    }

    pub(super) fn of_entries(
        entries: &[PackageEntry],
        output: &Path,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let is_device = output.exists() && !output.is_file();
        if is_standard_stream(output) || is_device {
            report.add(Report::LEFT_OUT, "embedded file", entries.len());
            return Ok(Self::default());
        }
        let mut files = Vec::new();
        for PackageEntry { name, bytes } in entries {
            let path = path_within(output.parent().unwrap_or(Path::new("")), name).at(output)?;
            let folder = path.parent().unwrap_or(&path).display();
            report.mention(&format!("written to {folder}"), "embedded file", 1);
            files.push(FileBeside { path, bytes: bytes.clone() });
        }
        Ok(Self(files))
    }

    /// Unless told to, it replaces no file that differs, and then writes none at all.
    pub fn write(&self, overwrite: Overwrite) -> Result<(), Error> {
        let is_there =
            |file: &&FileBeside| fs::read(&file.path).is_ok_and(|bytes| *bytes == *file.bytes);
        let lacking: Vec<_> = self.0.iter().filter(|file| !is_there(file)).collect();
        if overwrite == Overwrite::IfUnchanged
            && let Some(taken) = lacking.iter().find(|file| file.path.exists())
        {
            let reason = "the map's attachment belongs here, but a different file is in the way";
            return Err(Fault::from(Refusal::because(reason))).at(&taken.path);
        }
        for FileBeside { path, bytes } in lacking {
            if let Some(folder) = path.parent() {
                fs::create_dir_all(folder).at(folder)?;
            }
            write_file(path, bytes)?;
        }
        Ok(())
    }
}
