//! When another program changes the file: reload, or merge with unsaved work.

use super::Then;
use crate::editor::modes::Question;
use crate::editor::{Editor, Outcome};
use crate::outline::merge::Merged;
use crate::outline::{Document, Matching};
use crate::storage::{self, OpenFile, Overwrite};
use anyhow::{Context, bail};

/// How the change came to light.
pub enum Occasion {
    Watching,
    /// With what was to follow the save.
    Save(Option<Then>),
}

impl Editor {
    /// The file as it now is, if it is sound enough to take the place of what is on the screen.
    fn read_again(&self) -> anyhow::Result<(Document, OpenFile)> {
        let (document, file) = storage::load(
            self.file.path.as_deref().context("there is no file yet")?,
            &self.setting.progress,
        )?;
        match file.damage {
            Some(damage) if self.file.damage.is_none() => bail!("it is damaged at {damage}"),
            _ if file.is_blank => bail!("it is empty"),
            _ => Ok((document, file)),
        }
    }

    pub(super) fn take_in_outside_change(&mut self, occasion: Occasion) -> Outcome {
        let has_edits = self.document.has_unsaved_edits();
        let (document, file) = match self.read_again() {
            Err(error) if has_edits || matches!(occasion, Occasion::Save(_)) => {
                return self.ask_about_outside_change(&format!("{error:#}"), false, occasion);
            }
            Err(error) => bail!(
                "the file changed on disk, but {error:#}; what was read before is still shown"
            ),
            Ok(loaded) => loaded,
        };
        if !has_edits {
            self.reload_with(document, file);
            self.say("the file changed on disk and was reloaded")?;
        } else if self.file.import.is_some() {
            bail!("the imported file changed on disk; reload reads it again");
        } else {
            let steps = self.document.steps();
            let merged = match self.merge_with(&document, &file) {
                Ok(merged) => merged,
                Err(error) => {
                    return self.ask_about_outside_change(&format!("{error:#}"), false, occasion);
                }
            };
            if merged.conflicts > 0 {
                if self.document.steps() > steps {
                    self.view.cursor = self.document.retract();
                }
                return self.ask_about_outside_change(
                    "some changes conflict with yours",
                    true,
                    occasion,
                );
            }
            self.note_merged(file, merged)?;
        }
        if let Occasion::Save(then) = occasion { self.save_then(then) } else { Ok(()) }
    }

    fn merge_with(&mut self, theirs: &Document, file: &OpenFile) -> anyhow::Result<Merged> {
        let _stage = self.setting.progress.begin("merging");
        let base = self
            .file
            .saved
            .as_ref()
            .filter(|_| self.file.exists() && file.flavour() == self.file.flavour());
        let base =
            base.context("it cannot be merged with yours")?.parse(self.file.flavour().format())?;
        let around: Vec<_> =
            self.view.cursor.into_iter().flat_map(|cursor| self.document.lineage(cursor)).collect();
        let merged = self.document.merge(&base, theirs, self.view.cursor)?;
        self.view.cursor = around.into_iter().find(|&node| self.document.is_attached(node));
        Ok(merged)
    }

    fn note_merged(&mut self, file: OpenFile, merged: Merged) -> Outcome {
        self.file = file;
        self.document.mark_unsaved();
        self.keeper.note_activity();
        self.say(format!(
            "merged what changed on disk: {}; {} takes it back",
            merged.summary(),
            self.how("undo")
        ))
    }

    fn ask_about_outside_change(
        &mut self,
        why: &str,
        can_merge: bool,
        occasion: Occasion,
    ) -> Outcome {
        let then = if let Occasion::Save(then) = occasion { then } else { None };
        let (mut question, after_save_as) =
            (Question::new(format!("The file changed on disk, and {why}.")), then.clone());
        if can_merge {
            question = question.choice('m', "merge, keeping both", |editor| {
                let (document, file) = editor.read_again()?;
                let merged = editor.merge_with(&document, &file)?;
                editor.note_merged(file, merged)?;
                if merged.conflicts > 0 { editor.run("next_conflict") } else { Ok(()) }
            });
        }
        let question =
            question
                .choice('r', "reload", Self::reload_now)
                .choice('s', "save as", |editor| editor.ask_for_name(after_save_as));
        self.open_mode(
            question.choice('o', "overwrite", |editor| editor.write(Overwrite::Always, then)),
        )
    }

    pub(in crate::editor) fn reload(&mut self) -> Outcome {
        match self.document.has_unsaved_edits() {
            true => self.open_mode(Question::confirm(
                "Set your unsaved changes aside and read the file again?",
                Self::reload_now,
            )),
            false => self.reload_now(),
        }
    }

    fn reload_now(&mut self) -> Outcome {
        let (document, file) = storage::load(
            self.file.path.as_deref().context("there is no file yet")?,
            &self.setting.progress,
        )?;
        let was_set_aside = self.document.has_unsaved_edits() && self.set_work_aside();
        self.reload_with(document, file);
        self.say(if was_set_aside {
            "reloaded; your changes were set aside, and :open set aside has them"
        } else {
            "reloaded"
        })
    }

    /// Takes a later version of the document, keeping the cursor, the zoom and the folds.
    fn reload_with(&mut self, mut new: Document, file: OpenFile) {
        let (old, view) = (&self.document, &self.view);
        let matching = Matching::of(old, &new);
        for was in old.stored_nodes().filter(|&was| old.has_children(was)) {
            let Some(node) = matching.new_of(was).filter(|&node| new.has_children(node)) else {
                continue;
            };
            if old.has_unsaved_fold(was) {
                new.set_folded(node, old.stored_fold(was));
            }
            new.show_as(node, old.is_folded(was));
        }
        let nearest = |node: Option<_>| old.lineage(node?).find_map(|node| matching.new_of(node));
        let (cursor, anchor, top) =
            (nearest(view.cursor), nearest(view.anchor), nearest(Some(view.top)));
        let filter = view.filter.as_ref().map(|filter| filter.text.clone());
        self.replace_document(new, None);
        self.file = file;
        self.view.top = top.unwrap_or(self.view.top);
        // The same text was accepted as a filter before.
        let _ = filter.map(|text| self.update_filter(&text).and_then(|()| self.finish_filter()));
        (self.view.cursor, self.view.anchor) = (cursor, anchor);
        self.checkpoint();
    }
}
