//! Opening, saving and converting.

use super::Outline;
use super::error::{Cause, Error};
use crate::formats::OutputFormat;
use crate::formats::export::Selection;
use crate::outline::{NodeId, Report};
use crate::progress::Progress;
use crate::storage::{
    self, At, FileKind, FilesBeside, LinkedImages, Lock, OpenFile, Overwrite, PreparedExport, State,
};
use std::path::Path;

impl Outline {
    /// Reads a file of any format that foldmap knows. A damaged or imported one cannot be saved,
    /// but it can be converted.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let loaded = storage::load(path.as_ref(), &Progress::default());
        let (document, file) = loaded.map_err(Error::of)?;
        Ok(Self::new(document, file))
    }

    /// Starts a document with one node, in the format that the path's extension names. Nothing is
    /// written until [`Self::save`], which does not replace a file that is there.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (document, file) = OpenFile::create(path.as_ref()).map_err(Error::of)?;
        Ok(Self::new(document, file))
    }

    /// Opens a file, changes it and saves it, all under its lock, as the subcommands do. Programs
    /// that do this at the same time take turns, and none fails or loses its change.
    pub fn update(
        path: impl AsRef<Path>,
        change: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let lock = Lock::acquire(path.as_ref()).map_err(Error::of)?;
        let mut outline = Self::open(path)?;
        change(&mut outline)?;
        outline.save_under(&lock)?;
        Ok(outline)
    }

    /// Writes the file safely, unless another program has changed it since it was read. The file
    /// as it was is kept among the user's earlier versions.
    pub fn save(&mut self) -> Result<(), Error> {
        let lock = Lock::acquire(self.path()).map_err(Error::of)?;
        self.save_under(&lock)
    }

    fn save_under(&mut self, lock: &Lock) -> Result<(), Error> {
        let warnings = storage::warnings_before_saving(&self.document, self.path());
        let state = State::of_user();
        let saved =
            self.file.save(&self.document, None, Overwrite::IfUnchanged, lock, state.as_ref());
        saved.map_err(Error::of)?;
        self.document.mark_saved();
        self.warnings.extend(warnings);
        Ok(())
    }

    pub(super) fn path(&self) -> &Path {
        self.file.path.as_deref().unwrap_or(Path::new("-"))
    }

    /// Writes the document in the format that the path's extension names, in place of any file
    /// that is there. Returns what that format cannot hold, one line for each kind of thing.
    pub fn convert(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let path = path.as_ref();
        let format =
            OutputFormat::of_path(path).ok_or_else(|| Cause::NoFormat(path.into()).error())?;
        let mut report = self.file.import_report.clone();
        self.write_as(format, path, &mut report).map_err(Error::of)?;
        Ok(report.losses())
    }

    fn write_as(
        &self,
        format: OutputFormat,
        path: &Path,
        report: &mut Report,
    ) -> Result<(), storage::Error> {
        let lock = Lock::acquire(path)?;
        if self.file.is_same_file(path) {
            self.file.check_editable().at(path)?;
        }
        match format {
            OutputFormat::Export(export) => {
                let selection = Selection::of(&self.document, NodeId::DOCUMENT);
                PreparedExport::new(export, selection, &self.file, path, report)?
                    .write(Overwrite::Always)
            }
            OutputFormat::Editable(kind) => self.save_copy(kind, path, &lock, report),
        }
    }

    fn save_copy(
        &self,
        kind: FileKind,
        path: &Path,
        lock: &Lock,
        report: &mut Report,
    ) -> Result<(), storage::Error> {
        let Self { document, file, .. } = self;
        let converted =
            storage::repackage(document, file, kind, LinkedImages::Leave, report).at(self.path())?;
        FilesBeside::of_document(document, file, kind, path, report)?.write(Overwrite::Always)?;
        let copy = converted.as_ref().unwrap_or(document);
        let state = State::of_user();
        file.moved_to(path, kind).save(copy, None, Overwrite::Always, lock, state.as_ref())
    }
}
