//! A document as another editable file, made in full before any of it is written, so that its
//! losses can stop it.

use super::beside::FilesBeside;
use super::convert::{LinkedImages, repackage};
use super::error::{At, Error};
use super::file::OpenFile;
use super::lock::Lock;
use super::save::Overwrite;
use super::state::State;
use crate::formats::FileKind;
use crate::outline::{Document, Report};
use std::path::Path;

pub struct PreparedCopy<'a> {
    original: &'a Document,
    /// `None` if the new file holds the original as it is.
    converted: Option<Document>,
    file: OpenFile,
    beside: FilesBeside,
}

impl<'a> PreparedCopy<'a> {
    /// `file` is that of the document, and `path` where the copy is to go.
    pub fn new(
        kind: FileKind,
        document: &'a Document,
        file: &OpenFile,
        path: &Path,
        images: LinkedImages,
        report: &mut Report,
    ) -> Result<Self, Error> {
        file.check_may_convert_to(path)?;
        let converted = repackage(document, file, kind, images, report).at(file.path_or_stream())?;
        let beside = FilesBeside::of_document(document, file, kind, path, report)?;
        Ok(Self { original: document, converted, file: file.moved_to(path, kind), beside })
    }

    /// `overwrite` is for the files beside it. The caller has asked about the copy's own.
    pub fn write(
        mut self,
        overwrite: Overwrite,
        lock: &Lock,
        state: Option<&State>,
    ) -> Result<(), Error> {
        self.beside.write(overwrite)?;
        let document = self.converted.as_ref().unwrap_or(self.original);
        self.file.save(document, None, Overwrite::Always, lock, state)
    }
}
