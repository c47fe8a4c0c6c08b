//! Opening, saving and converting.

use super::Outline;
use super::error::{Cause, Error};
use crate::formats::OutputFormat;
use crate::formats::export::Selection;
use crate::outline::{NodeId, Report};
use crate::progress::Progress;
use crate::storage::{
    self, At, LinkedImages, Lock, OpenFile, Overwrite, PreparedCopy, PreparedExport, State,
};
use std::path::Path;

/// What there is to tell a user after [`Outline::convert`], one line for each kind of thing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Conversion {
    /// What the new file lacks or has in a poorer form: all that `foldmap convert --strict` refuses.
    pub losses: Vec<String>,
    /// What loses nothing, such as attachments that were written beside the new file.
    pub warnings: Vec<String>,
}

impl Outline {
    /// Reads a file of any format that foldmap knows. A damaged or imported one cannot be saved,
    /// but it can be converted. The path `-` is standard input, and is saved to standard output.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let loaded = storage::load(path.as_ref(), &Progress::default());
        let (document, file) = loaded.map_err(Error::of)?;
        Ok(Self::new(document, file))
    }

    /// Starts a document with one node, in the editable format that the path's extension names.
    /// Nothing is written until [`Self::save`], which does not replace a file that is there.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if !matches!(OutputFormat::of_path(path), Some(OutputFormat::Editable(_))) {
            return Err(Cause::NoEditableFormat(path.into()).error());
        }
        let (document, file) = OpenFile::create(path).map_err(Error::of)?;
        Ok(Self::new(document, file))
    }

    /// Opens a file, changes it and saves it, all under its lock, as the subcommands do. Programs
    /// that do this at the same time take turns, so none loses its change. If `change` fails,
    /// nothing is saved.
    ///
    /// Whatever else writes the file waits for the lock, and gives up after 30 seconds with
    /// [`Busy`](crate::ErrorKind::Busy). So keep `change` short, and do not save in it.
    pub fn update(
        path: impl AsRef<Path>,
        change: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let lock = Lock::acquire(path).map_err(Error::of)?;
        let mut outline = Self::open(path)?;
        outline.file.check_editable().at(path).map_err(Error::of)?;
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
        self.file.path_or_stream()
    }

    /// Writes the document in the format that the path's extension names, in place of any file
    /// that is there. An export, such as Markdown, has unlocked branches in clear.
    ///
    /// The attachments of an imported map go beside the new file. If a different file is in the
    /// way of one, nothing is written.
    pub fn convert(&self, path: impl AsRef<Path>) -> Result<Conversion, Error> {
        let path = path.as_ref();
        let Some(format) = OutputFormat::of_path(path) else {
            return Err(Cause::NoFormat(path.into()).error());
        };
        let mut report = self.file.import_report.clone();
        self.write_as(format, path, &mut report).map_err(Error::of)?;

        let mut losses = report.losses();
        let mut warnings = report.lines();
        warnings.retain(|line| !losses.contains(line));
        warnings.extend(storage::freeplane_warning(path));
        losses.extend(storage::damage_as_loss(&self.file));
        Ok(Conversion { losses, warnings })
    }

    fn write_as(
        &self,
        format: OutputFormat,
        path: &Path,
        report: &mut Report,
    ) -> Result<(), storage::Error> {
        let Self { document, file, .. } = self;
        let lock = Lock::acquire(path)?;
        match format {
            OutputFormat::Export(export) => {
                let selection = Selection::of(document, NodeId::DOCUMENT);
                let prepared = PreparedExport::new(export, selection, file, path, report)?;
                prepared.write(Overwrite::IfUnchanged)
            }
            OutputFormat::Editable(kind) => {
                let prepared =
                    PreparedCopy::new(kind, document, file, path, LinkedImages::Leave, report)?;
                prepared.write(Overwrite::IfUnchanged, &lock, State::of_user().as_ref())
            }
        }
    }
}
