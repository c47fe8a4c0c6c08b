//! Save, Save as and export.

use super::Then;
use super::outside::Occasion;
use crate::editor::config::FoldPolicy;
use crate::editor::modes::{Completer, Entry, Item, Picker, Question, expand_path};
use crate::editor::{Editor, Outcome};
use crate::formats::export::{Export, Selection};
use crate::formats::proposal::package;
use crate::outline::{NodeId, Report};
use crate::storage::{self, At, Fault, Flavour, Lock, Overwrite, Target};
use anyhow::bail;
use std::path::{Path, PathBuf};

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
        let breaks_signature =
            self.document.has_unsaved_edits() && package::is_signed(self.document.entries());
        self.apply_fold_policy();
        let (progress, state) = (self.setting.progress.clone(), self.setting.state.as_ref());
        let stage = progress.begin("saving");
        let saved = Lock::acquire(&path).and_then(|lock| {
            self.file.save(&self.document, self.view.cursor, overwrite, &lock, state)
        });
        drop(stage);
        match saved {
            Err(storage::Error { fault: Fault::ChangedOutside, .. }) => {
                self.take_in_outside_change(Occasion::Save(then))
            }
            Err(error) => {
                let question = Question::new(format!(
                    "Not saved: {error}. Your edits are still here. Save as another file? y/n"
                ));
                self.open_mode(
                    question.choice('y', "save as", |editor| editor.ask_for_name(then)).choice(
                        'n',
                        "not now",
                        |_| Ok(()),
                    ),
                )
            }
            Ok(()) => {
                self.note_saved(&path)?;
                if breaks_signature {
                    self.warn("the package was signed, and its signature no longer holds");
                }
                self.go_on(then)
            }
        }
    }

    /// What follows a save may be quitting, so a warning waits to be read first.
    fn go_on(&mut self, then: Option<Then>) -> Outcome {
        let Some(then) = then else { return Ok(()) };
        match self.message.take_if(|message| message.is_warning) {
            Some(warning) => {
                self.open_mode(Question::notice(warning.text, move |editor| then(editor)))
            }
            None => then(self),
        }
    }

    fn apply_fold_policy(&mut self) {
        if self.setting.config.folds == FoldPolicy::Drop {
            self.document.drop_unsaved_folds();
        }
    }

    fn note_saved(&mut self, path: &Path) -> Outcome {
        self.document.mark_saved();
        self.checkpoint();
        self.say(format!("saved {}", path.file_name().unwrap_or_default().to_string_lossy()))
    }

    pub(in crate::editor) fn save_as(&mut self) -> Outcome {
        self.ask_for_name(None)
    }

    pub(super) fn ask_for_name(&mut self, then: Option<Then>) -> Outcome {
        let suffix = if self.file.damage.is_some() {
            "-repaired"
        } else if self.file.import.is_none() && self.file.exists() {
            "-copy"
        } else {
            ""
        };
        let extension = Target::Editable(self.file.flavour()).extension();
        self.ask_for_path(
            "Save as",
            format!("{}{suffix}.{extension}", self.file.title()),
            move |editor, path| match Target::of_path(&path)
                .unwrap_or(Target::Editable(editor.file.flavour()))
            {
                Target::Export(kind) => editor.export_to(kind, NodeId::DOCUMENT, &path),
                Target::Editable(flavour) => editor.ask_about_images(path, flavour, then),
            },
        )
    }

    /// Asks for a file to write. With nothing typed it is `usual`, beside the document; with no
    /// extension it gets that one's.
    fn ask_for_path(
        &mut self,
        verb: &str,
        usual: String,
        write: impl FnOnce(&mut Self, PathBuf) -> Outcome + 'static,
    ) -> Outcome {
        let label = format!("{verb} [{usual}]");
        let answer = move |editor: &mut Self, typed: String| {
            let mut path = if typed.trim().is_empty() {
                editor.file.folder().join(&usual)
            } else {
                expand_path(typed.trim())
            };
            if path.is_dir() && Target::of_path(&path).is_none() {
                path.push(&usual);
            } else if let Some(target) =
                Target::of_path(Path::new(&usual)).filter(|_| path.extension().is_none())
            {
                path.set_extension(target.extension());
            }
            let is_own = editor.file.is_same_file(&path);
            if is_own
                && (editor.file.check_editable().is_err()
                    || matches!(Target::of_path(&path), Some(Target::Export(_))))
            {
                bail!("choose another name: the original is kept as it is");
            }
            match path.exists() && !(is_own && editor.can_save_in_place()) {
                true => editor.open_mode(Question::confirm(
                    format!("{} exists. Replace it?", path.display()),
                    |editor| write(editor, path),
                )),
                false => write(editor, path),
            }
        };
        self.open_mode(Entry::prompt(label, answer).completing(Completer::Paths))
    }

    fn ask_about_images(&mut self, path: PathBuf, flavour: Flavour, then: Option<Then>) -> Outcome {
        if self.file.is_same_file(&path)
            && self.can_save_in_place()
            && flavour == self.file.flavour()
        {
            return self.write(Overwrite::IfUnchanged, then);
        }
        let has_images =
            || self.document.all().any(|node| self.document.content(node).image.is_some());
        if !flavour.has_entries() || self.file.flavour().has_entries() || !has_images() {
            return self.write_copy(&path, flavour, false, then);
        }
        let with = |embed: bool| {
            let (path, then) = (path.clone(), then.clone());
            move |editor: &mut Self| editor.write_copy(&path, flavour, embed, then)
        };
        let question = Question::new("Embed the map's local images in the package? y/n");
        self.open_mode(question.choice('y', "embed", with(true)).choice(
            'n',
            "keep links",
            with(false),
        ))
    }

    /// Saves under another name, and goes on editing that file.
    fn write_copy(
        &mut self,
        path: &Path,
        flavour: Flavour,
        embed_images: bool,
        then: Option<Then>,
    ) -> Outcome {
        self.apply_fold_policy();
        let (progress, mut report) = (self.setting.progress.clone(), Report::default());
        let stage = progress.begin("saving");
        let converted =
            storage::repackage(&self.document, &self.file, flavour, embed_images, &mut report)
                .at(path)?;
        let (mut file, position) = (self.file.moved_to(path, flavour), self.cursor_position());
        let (document, cursor) = converted
            .as_ref()
            .map_or((&self.document, self.view.cursor), |converted| (converted, None));
        file.save(
            document,
            cursor,
            Overwrite::Always,
            &Lock::acquire(path)?,
            self.setting.state.as_ref(),
        )?;
        drop(stage);
        self.close();
        if let Some(converted) = converted {
            self.replace_document(
                converted,
                position.as_ref().map(|(_, position)| position.as_str()),
            );
        }
        (self.file, self.setting.is_read_only) = (file, false);
        self.note_saved(path)?;
        self.begin_keeping()?;
        report.lines().into_iter().for_each(|line| self.warn(line));
        self.go_on(then)
    }

    pub(in crate::editor) fn export(&mut self, top: NodeId) -> Outcome {
        let kinds = [
            ("markdown", "headings and lists", Export::Markdown),
            ("html", "one page, with branches that fold", Export::Html),
            ("svg", "a picture of the mind map", Export::Svg),
            ("opml", "for other outliners", Export::Opml),
            ("text", "indented, with notes", Export::Text),
            ("json", "as from cat --json", Export::Json),
        ];
        let items = kinds.map(|(name, detail, kind)| (Item::new(name, detail), kind));
        self.open_mode(Picker::new("Export as", items, move |editor, kind| {
            let usual = format!("{}.{}", editor.file.title(), Target::Export(kind).extension());
            editor.ask_for_path("Export to", usual, move |editor, path| {
                editor.export_to(kind, top, &path)
            })
        }))
    }

    fn export_to(&mut self, kind: Export, top: NodeId, path: &Path) -> Outcome {
        let (document, owned_path) = (&self.document, path.to_owned());
        let write = move |editor: &mut Self| {
            let (mut report, progress) = (Report::default(), editor.setting.progress.clone());
            let _stage = progress.begin("exporting");
            storage::export(kind, &Selection::of(&editor.document, top), &owned_path, &mut report)?;
            editor.say(
                [vec![format!("exported to {}", owned_path.display())], report.lines()]
                    .concat()
                    .join("; "),
            )
        };
        match document.is_secret(top) || document.branch(top).any(|node| document.is_unlocked(node))
        {
            true => self.open_mode(Question::confirm(
                "Unlocked branches will be written in clear. Export?",
                write,
            )),
            false => write(self),
        }
    }
}
