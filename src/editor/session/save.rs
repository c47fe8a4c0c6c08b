//! Save and Save as.

use super::Then;
use super::folder::file_name;
use super::outside::Occasion;
use crate::editor::config::FoldPolicy;
use crate::editor::dialogs::{Entry, Question, expand_path};
use crate::editor::{Editor, Outcome};
use crate::outline::Report;
use crate::progress::Stage;
use crate::storage::{
    self, At, Fault, FileKind, FilesBeside, LinkedImages, Lock, OutputFormat, Overwrite,
};
use anyhow::bail;
use std::path::{Path, PathBuf};

pub(super) const KEEPS_ORIGINAL: &str = "choose another name: the original is kept as it is";

impl Editor {
    pub(in crate::editor) fn save(&mut self) -> Outcome {
        self.save_then(None)
    }

    pub(super) fn can_save_in_place(&self) -> bool {
        self.file.path.is_some() && self.file.check_editable().is_ok() && !self.setting.is_read_only
    }

    pub(super) fn save_then(&mut self, then: Option<Then>) -> Outcome {
        self.check_writable()?;
        if self.can_save_in_place() {
            self.write(Overwrite::IfUnchanged, then)
        } else {
            self.ask_for_name(then)
        }
    }

    pub(super) fn write(&mut self, overwrite: Overwrite, then: Option<Then>) -> Outcome {
        let path = self.file.path.clone().unwrap_or_default();
        let breaks_signature = self.document.has_unsaved_edits() && self.document.is_signed();
        let has_just_gone = self.file.has_just_gone();
        match self.write_in_place(&path, overwrite) {
            Err(storage::Error { fault: Fault::ChangedOutside, .. }) => {
                self.take_in_outside_change(Occasion::Save(then))
            }
            Err(error) => {
                let text = format!(
                    "Not saved: {error}. Your edits are still here. Save as another file? y/n"
                );
                let question = Question::new(text)
                    .answer('y', "save as", |editor| editor.ask_for_name(then))
                    .answer('n', "not now", |_| Ok(()));
                self.open_dialog(question.unexpected())
            }
            Ok(()) => {
                self.note_saved(&path);
                if has_just_gone {
                    self.warn("it had been renamed or deleted, and is now here again");
                }
                self.watch_for_freeplane();
                if breaks_signature {
                    self.warn("the package was signed, and its signature no longer holds");
                }
                self.go_on(then)
            }
        }
    }

    fn write_in_place(&mut self, path: &Path, overwrite: Overwrite) -> Result<(), storage::Error> {
        self.apply_fold_policy();
        let _stage = self.setting.progress.begin(Stage::Saving);
        let lock = Lock::acquire(path)?;
        let state = self.setting.state.as_ref();
        self.file.save(&self.document, self.view.cursor, overwrite, &lock, state)
    }

    /// What follows a save may be quitting, so a warning waits to be read first.
    fn go_on(&mut self, then: Option<Then>) -> Outcome {
        let Some(then) = then else { return Ok(()) };
        match self.message.take_if(|message| message.is_warning) {
            Some(warning) => {
                self.open_dialog(Question::notice(warning.text, move |editor| then(editor)))
            }
            None => then(self),
        }
    }

    fn apply_fold_policy(&mut self) {
        if self.setting.config.folds == FoldPolicy::Drop {
            self.document.drop_unsaved_folds();
        }
    }

    fn note_saved(&mut self, path: &Path) {
        let had_unsaved_secrets = self.document.has_unsaved_secrets();
        self.document.mark_saved();
        if had_unsaved_secrets && !self.document.conflicts().is_empty() {
            // A conflict may hold in clear what was encrypted, and the next save would keep that.
            self.document.note_unsaved_secrets();
        }
        self.watch.note_file_read();
        self.checkpoint();
        self.tell(format!("saved {}", file_name(path)));
    }

    pub(in crate::editor) fn save_as(&mut self) -> Outcome {
        self.ask_for_name(None)
    }

    pub(in crate::editor) fn save_as_typed(&mut self, typed: &str) -> Outcome {
        let path = self.path_to_write(typed, &self.usual_name());
        self.check_before_writing(path, |editor, path| editor.save_to(path, None))
    }

    pub(super) fn ask_for_name(&mut self, then: Option<Then>) -> Outcome {
        self.ask_for_path("Save as", self.usual_name(), |editor, path| editor.save_to(path, then))
    }

    fn usual_name(&self) -> String {
        let suffix = if self.file.damage.is_some() {
            "-repaired"
        } else if self.file.import.is_none() && self.file.exists() {
            "-copy"
        } else {
            ""
        };
        let extension = OutputFormat::Editable(self.file.kind()).extension();
        format!("{}{suffix}.{extension}", self.file.title())
    }

    pub(super) fn ask_for_path(
        &mut self,
        verb: &str,
        usual_name: String,
        write: impl FnOnce(&mut Self, PathBuf) -> Outcome + 'static,
    ) -> Outcome {
        self.open_dialog(Entry::path(format!("{verb} [{usual_name}]"), move |editor, typed| {
            editor.check_before_writing(editor.path_to_write(&typed, &usual_name), write)
        }))
    }

    /// With nothing typed it is `usual_name`, beside the document. With no extension it gets
    /// that name's.
    fn path_to_write(&self, typed: &str, usual_name: &str) -> PathBuf {
        let mut path = match typed.trim() {
            "" => self.file.folder().join(usual_name),
            typed => expand_path(typed),
        };
        if path.is_dir() && OutputFormat::of_path(&path).is_none() {
            path.push(usual_name);
        } else if path.extension().is_none()
            && let Some(target) = OutputFormat::of_path(Path::new(usual_name))
        {
            path.set_extension(target.extension());
        }
        path
    }

    fn check_before_writing(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&mut Self, PathBuf) -> Outcome + 'static,
    ) -> Outcome {
        let is_own = self.file.is_same_file(&path);
        if is_own && self.file.check_editable().is_err() {
            bail!(KEEPS_ORIGINAL);
        }
        if !path.exists() || (is_own && self.can_save_in_place()) {
            return write(self, path);
        }
        let text = format!("{} exists. Replace it?", path.display());
        self.open_dialog(Question::confirm(text, |editor| write(editor, path)))
    }

    fn save_to(&mut self, path: PathBuf, then: Option<Then>) -> Outcome {
        let kind = match OutputFormat::of_path(&path) {
            Some(OutputFormat::Export(export)) => return self.export_whole_to(export, path),
            Some(OutputFormat::Editable(kind)) => kind,
            None => self.file.kind(),
        };
        if self.file.is_same_file(&path) && self.can_save_in_place() && kind == self.file.kind() {
            return self.write(Overwrite::IfUnchanged, then);
        }
        let becomes_package = kind.has_entries() && !self.file.kind().has_entries();
        let has_image = |node| self.document.content(node).image.is_some();
        if !becomes_package || !self.document.all().any(has_image) {
            return self.write_copy(&path, kind, LinkedImages::Leave, then);
        }
        let with = |images| {
            let path = path.clone();
            let then = then.clone();
            move |editor: &mut Self| editor.write_copy(&path, kind, images, then)
        };
        let question = Question::new("Embed the map's local images in the package? y/n")
            .answer('y', "embed", with(LinkedImages::Embed))
            .answer('n', "keep links", with(LinkedImages::Leave));
        self.open_dialog(question)
    }

    /// Saves under another name, and goes on editing that file.
    fn write_copy(
        &mut self,
        path: &Path,
        kind: FileKind,
        images: LinkedImages,
        then: Option<Then>,
    ) -> Outcome {
        self.apply_fold_policy();
        let mut report = Report::default();
        let mut file = self.file.moved_to(path, kind);
        let stage = self.setting.progress.begin(Stage::Saving);
        let converted =
            storage::repackage(&self.document, &self.file, kind, images, &mut report).at(path)?;
        FilesBeside::of_document(&self.document, &self.file, kind, path, &mut report)?
            .write(Overwrite::IfUnchanged)?;
        let document = converted.as_ref().unwrap_or(&self.document);
        let cursor = if converted.is_some() { None } else { self.view.cursor };
        let state = self.setting.state.as_ref();
        file.save(document, cursor, Overwrite::Always, &Lock::acquire(path)?, state)?;
        drop(stage);

        self.close();
        if let Some(converted) = converted {
            self.replace_document(converted, self.cursor_position().as_deref());
        }
        self.file = file;
        self.setting.is_read_only = false;
        self.note_saved(path);
        self.begin_recovery()?;
        for line in report.lines() {
            self.warn(line);
        }
        self.go_on(then)
    }
}
