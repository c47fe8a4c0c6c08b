//! When another program changes the file: reload, or merge with unsaved work.
//!
//! What is on disk may be a stale copy, so what was read before is first kept as a version.

use super::Then;
use crate::editor::dialogs::Question;
use crate::editor::{Editor, Outcome};
use crate::outline::merge::Merged;
use crate::outline::{Branch, Clip, Content, Document, Matching, NodeId};
use crate::progress::Stage;
use crate::storage::{self, OpenFile, Overwrite};
use anyhow::{Context, bail};
use std::collections::HashSet;

/// How the change came to light.
pub enum Occasion {
    Watching,
    /// With what was to follow the save.
    Save(Option<Then>),
}

/// Why a change on disk could not simply be taken in.
#[derive(Clone)]
enum Obstacle {
    Conflicts,
    /// The rest of a sentence about the file, such as "it is empty".
    Unmergeable(String),
}

/// What became of the content that the file held before another program replaced it.
#[derive(Clone, Copy, PartialEq)]
enum Earlier {
    Kept,
    /// A version would hold in clear what has now been encrypted.
    Secret,
    NotKept,
}

impl Editor {
    fn load_again(&self) -> anyhow::Result<(Document, OpenFile)> {
        let path = self.file.path.as_deref().context("there is no file yet")?;
        Ok(storage::load(path, &self.setting.progress)?)
    }

    /// The file as it now is, if it is sound enough to take the place of what is on the screen.
    fn load_again_if_sound(&self) -> anyhow::Result<(Document, OpenFile)> {
        let (document, file) = self.load_again()?;
        match file.damage {
            Some(damage) if self.file.damage.is_none() => bail!("it is damaged at {damage}"),
            _ if file.is_blank => bail!("it is empty"),
            _ => Ok((document, file)),
        }
    }

    pub(super) fn take_in_outside_change(&mut self, occasion: Occasion) -> Outcome {
        self.watch.note_file_read();
        let has_edits = self.document.has_unsaved_edits();
        let obstacle = match self.load_again_if_sound() {
            Err(error) if has_edits || matches!(occasion, Occasion::Save(_)) => {
                Some(Obstacle::Unmergeable(format!("{error:#}")))
            }
            Err(error) => bail!(
                "the file changed on disk, but {error:#}; what was read before is still shown"
            ),
            Ok((document, file)) if !has_edits => self.reload_if_safe(document, file).err(),
            Ok(_) if self.file.import.is_some() => {
                bail!("the imported file changed on disk; reload reads it again")
            }
            Ok((document, file)) => self.merge_if_clean(&document, file).err(),
        };
        match (obstacle, occasion) {
            (None, Occasion::Watching) => Ok(()),
            (None, Occasion::Save(then)) => self.save_then(then),
            (Some(obstacle), Occasion::Watching) => self.ask_about_outside_change(obstacle, None),
            (Some(obstacle), Occasion::Save(then)) => self.ask_about_outside_change(obstacle, then),
        }
    }

    fn reload_if_safe(&mut self, new: Document, file: OpenFile) -> Result<(), Obstacle> {
        let matching = Matching::of(&self.document, &new);
        let earlier = self.keep_earlier(encrypts_more(&self.document, &new));
        if earlier == Earlier::NotKept && drops_anything(&self.document, &new, &matching) {
            return Err(Obstacle::Unmergeable("no version of what is shown can be kept".into()));
        }
        self.reload_with(new, file, &matching);
        self.tell("the file changed on disk and was reloaded");
        if earlier == Earlier::Kept {
            self.tell(format!("{} has it as it was", self.how("open_version")));
        }
        Ok(())
    }

    /// Keeps what was last read or saved as a version, unless the file now has more of it encrypted.
    fn keep_earlier(&self, is_more_encrypted: bool) -> Earlier {
        let state = self.setting.state.as_ref();
        if is_more_encrypted || state.is_some_and(|state| self.file.predates_encryption(state)) {
            Earlier::Secret
        } else if state.is_some_and(|state| self.file.keep_as_replaced(state).is_ok()) {
            Earlier::Kept
        } else {
            Earlier::NotKept
        }
    }

    /// For before a step that must not wait for the next poll to learn that the file is gone.
    pub(super) fn look_for_file(&mut self) {
        if self.file.has_just_gone() {
            self.note_file_gone();
        }
    }

    pub(super) fn note_file_gone(&mut self) {
        self.watch.note_file_read();
        self.keep_earlier(false);
        let save = self.how("save");
        let save_as = self.how("save_as");
        self.warn(format!(
            "the file was renamed or deleted; {save} saves it here again, {save_as} elsewhere"
        ));
    }

    fn merge_if_clean(&mut self, theirs: &Document, file: OpenFile) -> Result<(), Obstacle> {
        let steps = self.document.steps();
        let cursor = self.view.cursor;
        let merged = self.merge_with(theirs, &file);
        let merged = merged.map_err(|error| Obstacle::Unmergeable(format!("{error:#}")))?;
        if merged.conflicts > 0 {
            if self.document.steps() > steps {
                self.view.cursor = self.document.retract();
            }
            return Err(Obstacle::Conflicts);
        }
        self.note_merged(file, merged, cursor);
        Ok(())
    }

    fn merge_despite_conflicts(&mut self) -> Outcome {
        let (theirs, file) = self.load_again_if_sound()?;
        let cursor = self.view.cursor;
        let merged = self.merge_with(&theirs, &file)?;
        self.note_merged(file, merged, cursor);
        self.tell("not saved yet");
        // Typing goes on at the cursor, which must then stay where it is.
        let shows_conflict = merged.conflicts > 0 && self.resumption.is_none();
        if shows_conflict { self.run("next_conflict") } else { Ok(()) }
    }

    fn merge_with(&mut self, theirs: &Document, file: &OpenFile) -> anyhow::Result<Merged> {
        let _stage = self.setting.progress.begin(Stage::Merging);
        let is_comparable = self.file.exists() && file.kind() == self.file.kind();
        let base = match &self.file.saved {
            Some(saved) if is_comparable => saved.parse(self.file.kind().format())?,
            _ => bail!("it cannot be merged with yours"),
        };
        if self.keep_earlier(encrypts_more(&base, theirs)) == Earlier::Secret {
            self.document.note_saved_secrets();
        }
        let cursor = self.view.cursor;
        let around: Vec<_> = cursor.iter().flat_map(|&node| self.document.lineage(node)).collect();
        let merged = self.document.merge(&base, theirs, cursor)?;
        self.view.cursor = around.into_iter().find(|&node| self.document.is_attached(node));
        Ok(merged)
    }

    fn note_merged(&mut self, file: OpenFile, merged: Merged, cursor_before: Option<NodeId>) {
        if self.view.cursor != cursor_before {
            self.give_up_closed_field();
        }
        self.file = file;
        self.document.mark_unsaved();
        self.end_unfinished_actions();
        if let Some(clip) = &mut self.clip
            && clip.is_move
            && merged.added > 0
        {
            // What was cut keeps its IDs when it is pasted, unless the merge has brought it back.
            clip.is_move = !shares_an_id(clip, &self.document);
        }
        self.note_activity();
        let summary = merged.summary();
        let undo = self.how("undo");
        self.tell(format!("merged what changed on disk: {summary}; {undo} takes it back"));
    }

    fn ask_about_outside_change(&mut self, obstacle: Obstacle, then: Option<Then>) -> Outcome {
        let mut question = match &obstacle {
            Obstacle::Conflicts => {
                Question::new("The file changed on disk, and some changes conflict with yours.")
                    .answer('m', "merge, keeping both", Self::merge_despite_conflicts)
            }
            Obstacle::Unmergeable(why) => {
                Question::new(format!("The file changed on disk, and {why}."))
            }
        };
        let ask_again = {
            let then = then.clone();
            move |editor: &mut Self| editor.ask_about_outside_change(obstacle, then)
        };
        let after_save_as = then.clone();
        let overwrite = |editor: &mut Self| editor.write(Overwrite::Always, then);
        let back_from_reload = ask_again.clone();
        question = question
            .answer('r', "reload", |editor| {
                editor.confirm_loss(editor.reload_question(), Self::reload_now, back_from_reload)
            })
            .answer('s', "save as", |editor| editor.ask_for_name(after_save_as));
        if self.can_save_in_place() {
            question = question.answer('o', "overwrite", |editor| {
                let text = "Overwrite the file, and the other changes in it, with your version?";
                editor.confirm_loss(text, overwrite, ask_again)
            });
        }
        self.open_dialog(question.unexpected())
    }

    /// Asks for the second key of an answer that gives up someone's work.
    fn confirm_loss(
        &mut self,
        text: &str,
        go_on: impl FnOnce(&mut Self) -> Outcome + 'static,
        go_back: impl FnOnce(&mut Self) -> Outcome + 'static,
    ) -> Outcome {
        let question = Question::new(format!("{text} y/n"));
        self.open_dialog(question.answer('y', "yes", go_on).answer('n', "no", go_back).unexpected())
    }

    fn reload_question(&self) -> &'static str {
        if !self.document.has_unsaved_edits() {
            "Discard what is shown and read the file again?"
        } else if self.recovery.is_on() {
            "Set your unsaved changes aside and read the file again?"
        } else {
            "Discard your unsaved changes and read the file again?"
        }
    }

    pub(in crate::editor) fn reload(&mut self) -> Outcome {
        if self.document.has_unsaved_edits() {
            self.open_dialog(Question::confirm(self.reload_question(), Self::reload_now))
        } else {
            self.reload_now()
        }
    }

    fn reload_now(&mut self) -> Outcome {
        let (document, file) = self.load_again()?;
        if !self.document.has_unsaved_edits() || !self.recovery.is_on() {
            return self.reload_discarding(document, file);
        }
        if !self.set_work_aside() {
            let text = "Your unsaved changes could not be set aside. \
                        Discard them and read the file again?";
            let discard = |editor: &mut Self| {
                let (document, file) = editor.load_again()?;
                editor.reload_discarding(document, file)
            };
            return self.confirm_loss(text, discard, |_| Ok(()));
        }
        self.reload_discarding(document, file)?;
        self.say("your changes were set aside, and :open set aside has them")
    }

    fn reload_discarding(&mut self, new: Document, file: OpenFile) -> Outcome {
        if !file.has_same_bytes(&self.file) {
            // Unsaved edits must not count, so it is the saved document that is compared.
            let base = self.file.saved.as_ref().map(|saved| saved.parse(self.file.kind().format()));
            self.keep_earlier(matches!(base, Some(Ok(base)) if encrypts_more(&base, &new)));
        }
        let matching = Matching::of(&self.document, &new);
        self.reload_with(new, file, &matching);
        self.say("reloaded")
    }

    /// Takes a later version of the document, keeping the cursor, the zoom and the folds.
    fn reload_with(&mut self, mut new: Document, file: OpenFile, matching: &Matching) {
        let old = &self.document;
        carry_folds(old, &mut new, matching);
        let nearest = |node: NodeId| old.lineage(node).find_map(|node| matching.new_of(node));
        let cursor = self.view.cursor.and_then(nearest);
        let anchor = self.view.anchor.and_then(nearest);
        let top = nearest(self.view.top);
        let filter = self.view.filter.take();
        if self.view.cursor.is_some_and(|node| matching.new_of(node).is_none()) {
            self.give_up_closed_field();
        }

        self.replace_document(new, None);
        self.file = file;
        self.view.top = top.unwrap_or(self.view.top);
        if let Some(filter) = filter {
            // The same text was accepted as a filter before.
            let _ = self.start_filter(&filter.text).and_then(|()| self.finish_filter());
        }
        self.view.cursor = cursor;
        self.view.anchor = anchor;
        self.checkpoint();
    }
}

fn shares_an_id(clip: &Clip, document: &Document) -> bool {
    let branches = clip.branches();
    let nodes = branches.iter().flat_map(Branch::walk);
    let ids: HashSet<_> =
        nodes.filter_map(|(_, branch)| branch.content.brief.id.as_ref()).collect();
    document.all().any(|node| document.brief(node).id.is_some_and(|id| ids.contains(&id)))
}

/// Whether `new` has a branch encrypted that `old` has in clear.
fn encrypts_more(old: &Document, new: &Document) -> bool {
    let locked: Vec<_> = new.all().filter(|&node| new.is_locked(node)).collect();
    if locked.is_empty() {
        return false;
    }
    let matching = Matching::of(old, new);
    let mut as_they_were = locked.into_iter().filter_map(|node| matching.old_of(node));
    as_they_were.any(|was| !old.is_locked(was) && !old.is_unlocked(was))
}

/// Whether `old` says anything that `new` does not.
fn drops_anything(old: &Document, new: &Document, matching: &Matching) -> bool {
    let said = |document: &Document, node| Content {
        brief: Default::default(),
        modified: None,
        ..document.content(node)
    };
    old.stored_nodes().any(|was| match matching.new_of(was) {
        // Its markup has the ciphertext that it was read with, not the one last saved.
        Some(_) if old.is_unlocked(was) => true,
        Some(node) => old.own(was) != new.own(node) && said(old, was) != said(new, node),
        None => true,
    })
}

fn carry_folds(old: &Document, new: &mut Document, matching: &Matching) {
    for was in old.stored_nodes().filter(|&was| old.has_children(was)) {
        let Some(node) = matching.new_of(was).filter(|&node| new.has_children(node)) else {
            continue;
        };
        if old.has_unsaved_fold(was) {
            new.set_folded(node, old.stored_fold(was));
        }
        new.show_as(node, old.is_folded(was));
    }
}
