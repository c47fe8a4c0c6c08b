//! Offering the unsaved work that an earlier editor left behind, or that was set aside.

use super::outside::Occasion;
use super::recovery::WRITE_TIMEOUT;
use crate::editor::dialogs::{Choice, Picker, Question};
use crate::editor::{Editor, Outcome, Setting};
use crate::outline::format_time;
use crate::storage::recovery::{self, Leftover, Scope};
use anyhow::{Context, ensure};
use std::path::Path;
use std::rc::Rc;

pub(super) fn has_leftovers(setting: &Setting, path: &Path) -> bool {
    let Some(state) = &setting.state else { return false };
    !setting.is_read_only
        && !recovery::survey(state, Scope::Pending(Some(path))).leftovers.is_empty()
}

impl Editor {
    pub(super) fn name_abandoned_folders(&mut self) {
        let Some(state) = &self.setting.state else { return };
        let folders = recovery::abandoned_folders(state, self.file.path.as_deref());
        if !folders.is_empty() {
            let names: Vec<_> = folders.iter().map(|folder| folder.display().to_string()).collect();
            self.warn(format!(
                "an edit in $EDITOR was cut short; its files, such as a swap file, stay in {} \
                 until you remove them",
                names.join(" and ")
            ));
        }
    }

    pub(super) fn ask_to_recover(&mut self, mut leftovers: Vec<Leftover>) -> Outcome {
        if leftovers.is_empty() {
            return Ok(());
        }
        let leftover = Rc::new(leftovers.remove(0));
        let time = format_time(leftover.time);
        let is_outdated = self.is_outdated(&leftover);
        let since = if is_outdated { ", and the file has changed since" } else { "" };
        let declined = leftover.clone();
        let decline = move |editor: &mut Self| {
            declined.set_aside()?;
            editor.tell("the work was set aside; :open set aside has it");
            editor.name_abandoned_folders();
            editor.ask_to_recover(leftovers)
        };
        let question =
            Question::new(format!("Unsaved work from {time} was found{since}: recover? y/n"))
                .answer('y', "recover", move |editor| editor.recover(&leftover))
                .answer('n', "set it aside", decline);
        self.open_dialog(question.unexpected())
    }

    /// Whether the file, as it was opened, is not the one that the work was begun on.
    fn is_outdated(&self, leftover: &Leftover) -> bool {
        let is_there = self.file.path.as_deref().is_some_and(Path::exists);
        let is_unreadable = !self.file.exists();
        is_there && (is_unreadable || !leftover.file.has_same_bytes(&self.file))
    }

    fn recover(&mut self, leftover: &Leftover) -> Outcome {
        let has_changed = self.is_outdated(leftover);
        let document = leftover.document()?;
        if self.file.import.is_none()
            && (has_changed || !self.file.exists() || self.file.damage.is_some())
        {
            let path = self.file.path.take();
            self.file = leftover.file_to_merge(&self.document);
            self.file.path = path;
        }
        self.replace_document(document, leftover.cursor.as_deref());
        if self.record_within(WRITE_TIMEOUT) {
            leftover.discard();
        } else {
            leftover.set_aside()?;
        }
        self.tell(format!("recovered as unsaved changes; {} saves", self.how("save")));
        self.name_abandoned_folders();
        if has_changed && self.file.import.is_none() {
            self.take_in_outside_change(Occasion::Watching)?;
        }
        Ok(())
    }

    pub(in crate::editor) fn open_set_aside(&mut self) -> Outcome {
        let state = self.setting.state.as_ref().context("there is no state folder")?;
        let leftovers = recovery::survey(state, Scope::Everything).leftovers;
        ensure!(!leftovers.is_empty(), "no work has been set aside");
        let choice = |leftover: Leftover| {
            let label = format!("{}  {}", format_time(leftover.time), leftover.file.title());
            let path = match &leftover.file.path {
                Some(path) => path.display().to_string(),
                None => "never saved".into(),
            };
            (Choice::new(label, path), leftover)
        };
        let open = |editor: &mut Self, leftover: Leftover| {
            editor.leave(Rc::new(move |editor| {
                editor.open_copy(leftover.document()?, leftover.file.clone())
            }))
        };
        let choices = leftovers.into_iter().map(choice);
        self.open_dialog(Picker::new("Open work that was set aside", choices, open))
    }
}
