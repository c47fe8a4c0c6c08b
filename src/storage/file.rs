//! The tie between a document and its file: what was last read or written, and outside changes.

use super::error::{At, Error, Fault};
use super::fingerprint::{DiskStatus, FileFingerprint};
use super::image::Image;
use super::package::Packing;
use super::paths::{STANDARD_STREAM, resolve};
use crate::formats::import::Import;
use crate::formats::{self, FileKind};
use crate::outline::{Document, Report};
use crate::xml::Damage;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The title of a document that has no file.
pub const UNTITLED: &str = "Untitled";

/// What another program has done to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiskChange {
    Changed,
    /// Renamed or deleted it.
    Gone,
    /// Put it back as it was.
    Back,
}

#[derive(Clone)]
pub struct OpenFile {
    pub path: Option<PathBuf>,
    /// The format it was imported from, to which it cannot be saved.
    pub import: Option<Import>,
    /// What the import could not carry into the document.
    pub import_report: Report,
    pub damage: Option<Damage>,
    /// Whether the file was empty, and the document is a new one.
    pub is_blank: bool,
    /// The document as last read or written: the base of a merge.
    pub saved: Option<Image>,
    pub(super) packing: Packing,
    /// Of the content as last read or written; `None` while there is no file.
    pub(super) fingerprint: Option<FileFingerprint>,
    /// When the file was last known to hold that content.
    pub(super) read_at: SystemTime,
    /// Whether the file was missing at the last look.
    pub(super) is_gone: bool,
    /// The status when the content was last looked at.
    pub(super) checked_status: Option<DiskStatus>,
    /// A different status that the last poll found, which the next may confirm.
    pub(super) pending_status: Option<DiskStatus>,
}

impl OpenFile {
    /// For a document that has just been read or made. It has no path yet.
    pub(super) fn new(document: &Document, packing: Packing) -> Self {
        Self::detached(packing, Some(Image::of_source(document)))
    }

    pub(super) fn detached(packing: Packing, saved: Option<Image>) -> Self {
        Self {
            path: None,
            import: None,
            import_report: Report::default(),
            damage: None,
            is_blank: false,
            saved,
            packing,
            fingerprint: None,
            read_at: SystemTime::UNIX_EPOCH,
            is_gone: false,
            checked_status: None,
            pending_status: None,
        }
    }

    pub fn kind(&self) -> FileKind {
        self.packing.kind
    }

    pub fn exists(&self) -> bool {
        self.fingerprint.is_some()
    }

    /// Its path, or `-` for a document that came from standard input.
    pub fn path_or_stream(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new(STANDARD_STREAM))
    }

    /// Whether the file was empty and nothing has been put in the document. Its one node is then
    /// only a placeholder, which a comparison must not count.
    pub fn holds_nothing(&self, document: &Document) -> bool {
        self.is_blank && !document.has_unsaved_edits()
    }

    /// The file's name without its extension.
    pub fn title(&self) -> String {
        self.path.as_deref().map_or_else(|| UNTITLED.into(), formats::title_of)
    }

    /// The folder that relative links start from.
    pub fn folder(&self) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned()
    }

    /// The format's name in JSON.
    pub fn format_key(&self, document: &Document) -> &'static str {
        self.import.map_or(document.abilities().key, Import::key)
    }

    /// Refuses a file that must not be written back.
    pub fn check_editable(&self) -> Result<(), Fault> {
        if let Some(damage) = self.damage {
            return Err(Fault::Damaged(damage));
        }
        if self.import.is_some() {
            return Err(Fault::NotEditable);
        }
        Ok(())
    }

    /// A damaged or imported file is not replaced by its own conversion either.
    pub(super) fn check_may_convert_to(&self, output: &Path) -> Result<(), Error> {
        if self.is_same_file(output) {
            self.check_editable().at(self.path_or_stream())?;
        }
        Ok(())
    }

    /// The same document bound for another path, in a kind that it has been repackaged for.
    pub fn moved_to(&self, path: &Path, kind: FileKind) -> Self {
        let mut packing =
            if kind == self.kind() { self.packing.clone() } else { Packing::new(kind, path) };
        if kind.parts_layout().is_none()
            && !self.is_same_file(path)
            && let Some(name) = formats::zipped_entry_name(path)
        {
            packing.main_entry = name;
        }
        Self { path: Some(path.to_owned()), ..Self::detached(packing, None) }
    }

    pub fn without_path(self) -> Self {
        Self::detached(self.packing, self.saved)
    }

    pub fn has_same_bytes(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }

    pub fn is_same_file(&self, other: &Path) -> bool {
        self.path.as_deref().is_some_and(|path| resolve(path) == resolve(other))
    }

    /// Whether the file that was read or written was missing at the last look.
    pub fn is_gone(&self) -> bool {
        self.is_gone
    }

    /// Looks at once, and says whether the file is missing for the first time.
    pub fn has_just_gone(&mut self) -> bool {
        let is_missing = self.exists() && self.path.as_deref().is_some_and(|path| !path.exists());
        let was_missing = std::mem::replace(&mut self.is_gone, is_missing);
        is_missing && !was_missing
    }

    /// Reports an outside change once, when two polls in a row find the file at rest: Freeplane
    /// saves in place, so a file that is still changing may be half written.
    pub fn poll(&mut self) -> Option<DiskChange> {
        let path = self.path.as_deref()?;
        let status = Some(DiskStatus::of(path));
        if status == self.checked_status {
            return None;
        }
        if status != self.pending_status {
            self.pending_status = status;
            return None;
        }
        self.checked_status = status;
        let on_disk = FileFingerprint::of_path(path).ok()?;
        let is_missing = on_disk.is_none() && self.exists() && !path.exists();
        let was_missing = std::mem::replace(&mut self.is_gone, is_missing);
        if on_disk.is_some() && on_disk != self.fingerprint {
            return Some(DiskChange::Changed);
        }
        match (was_missing, is_missing) {
            (false, true) => Some(DiskChange::Gone),
            (true, false) => Some(DiskChange::Back),
            _ => None,
        }
    }
}
