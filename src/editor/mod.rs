//! The editor: keys go in; its state, and effects for the terminal to carry out, come out.

pub mod commands;
mod config;
mod dialogs;
mod dragging;
mod help;
mod hints;
mod input;
mod keymap;
mod keys;
mod palette;
mod range;
mod reading;
mod repeat;
mod search;
mod session;
mod streak;
mod view;

pub use config::{Colour, Colours, Config, IconSet, PictureSetting, Placement};
pub use dialogs::{Caret, Dialog, Entry, EntryPlace, Picked, Picker, Table, TextInput, Viewer};
pub use dragging::{Landing, Relation};
pub use input::Input;
pub use keys::key::{Code, Key, Modifiers};
pub use keys::table::Hint;
pub use reading::{Focus, Part, Role, Sheet, SheetLine, SheetPlace, Sight};
pub use session::Opening;
pub use view::{Pan, Rows, ScreenFit};

use crate::outline::{Clip, Document, NodeId, Refusal, Transaction};
use crate::progress::Progress;
use crate::storage::{OpenFile, State};
use anyhow::{Context, bail};
use keymap::Keymap;
use std::ffi::OsString;
use std::sync::Arc;
use view::View;

/// A message is added to the one on the screen until that is this long.
const LONGEST_MESSAGE: usize = 300;

/// A command's failure is shown to the user and is never fatal.
pub type Outcome = anyhow::Result<()>;

#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    /// Switch mouse reports on or off, as the config now says.
    UpdateMouse,
    Copy(String),
    /// Hand a link or a file to the system's opener.
    Open(OsString),
    /// Edit the open entry's text in the user's editor, in a file with this extension.
    External(&'static str),
}

impl Effect {
    /// Terminals drop a longer OSC 52 sequence, or choke on it.
    const MOST_COPIED_BYTES: usize = 70_000;
}

pub struct Message {
    pub text: String,
    pub is_warning: bool,
}

/// What the editor is told of the world around it.
#[derive(Clone, Default)]
pub struct Setting {
    pub config: Config,
    pub state: Option<State>,
    pub progress: Arc<Progress>,
    pub is_read_only: bool,
    pub is_ascii: bool,
    /// Whether the user sits at another machine, where links should open.
    pub is_remote: bool,
}

pub struct Editor {
    pub document: Document,
    pub file: OpenFile,
    pub view: View,
    pub reading: reading::Reading,
    pub setting: Setting,
    /// Dialogs, of which the last gets the keys.
    pub dialogs: Vec<Dialog>,
    pub message: Option<Message>,
    pub search: Option<search::Search>,
    pub effects: Vec<Effect>,
    /// Where the branch that is being dragged would land.
    pub landing: Option<Landing>,
    keymap: Keymap,
    keyboard: input::Keyboard,
    recorder: repeat::Recorder,
    streak: streak::Streak,
    prompt_history: dialogs::PromptHistory,
    discarded: Option<dialogs::Discarded>,
    resumption: Option<dialogs::Resumption>,
    range: Option<range::RowRange>,
    clip: Option<Clip>,
    /// The text last cut or copied in an entry.
    copied_text: Option<String>,
    /// Where `go_back` leads, the latest last.
    trail: Vec<session::Jump>,
    recovery: session::Recovery,
    watch: session::Watch,
}

impl Editor {
    fn new(document: Document, file: OpenFile, setting: Setting) -> Self {
        Self {
            view: View { shows_pane: setting.config.pane != Placement::Hidden, ..View::default() },
            keymap: setting.config.keymap(),
            reading: Default::default(),
            keyboard: Default::default(),
            recorder: Default::default(),
            streak: Default::default(),
            prompt_history: Default::default(),
            recovery: Default::default(),
            watch: Default::default(),
            discarded: None,
            resumption: None,
            dialogs: Vec::new(),
            effects: Vec::new(),
            trail: Vec::new(),
            message: None,
            search: None,
            landing: None,
            range: None,
            clip: None,
            copied_text: None,
            document,
            file,
            setting,
        }
    }

    /// Does something that the user asked for by other means than a key, such as a click.
    pub fn respond(&mut self, action: impl FnOnce(&mut Self) -> Outcome) {
        self.keyboard.forget_unfinished();
        self.recorder.stop();
        self.streak = Default::default();
        self.react(action);
    }

    /// Does something at the user's request.
    fn react(&mut self, action: impl FnOnce(&mut Self) -> Outcome) {
        self.message = None;
        self.landing = None;
        self.attend(action);
        if self.resumption.is_some() {
            self.attend(Self::resume_typing);
        }
        self.follow_range();
        if self.dialogs.is_empty() {
            self.recorder.finish(self.document.steps());
        }
        self.note_activity();
    }

    /// Does something, shows why if it fails, and leaves the editor fit to be drawn.
    fn attend(&mut self, action: impl FnOnce(&mut Self) -> Outcome) {
        if let Err(error) = action(self) {
            self.warn(format!("{error:#}"));
        }
        self.view.settle(&mut self.document);
        self.settle_reading();
    }

    /// Runs a command of the table by name.
    pub fn run(&mut self, name: &str) -> Outcome {
        (commands::find(name).context("no such command")?.run)(self)
    }

    /// Whether [`Self::work`] has something to do.
    pub fn is_busy(&self) -> bool {
        self.is_scanning()
            || matches!(self.dialogs.last(), Some(Dialog::Picker(picker)) if picker.is_busy())
    }

    /// Goes on with a search or the like for a few milliseconds.
    pub fn work(&mut self) {
        self.attend(|editor| {
            match editor.dialogs.last_mut() {
                Some(Dialog::Picker(picker)) if picker.is_busy() => picker.work(&editor.document),
                _ => editor.scan(),
            }
            Ok(())
        });
    }

    pub fn rows(&self) -> Rows<'_> {
        self.view.rows(&self.document)
    }

    /// What to press for a command.
    pub fn how(&self, command: &str) -> String {
        self.keymap.how(command)
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.add_message(Message { text: text.into(), is_warning: false });
    }

    /// As [`Self::tell`], for the last step of a command.
    fn say(&mut self, text: impl Into<String>) -> Outcome {
        self.tell(text);
        Ok(())
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add_message(Message { text: text.into(), is_warning: true });
    }

    fn add_message(&mut self, new: Message) {
        match &mut self.message {
            Some(old) if !old.text.contains(&new.text) && old.text.len() < LONGEST_MESSAGE => {
                old.text = format!("{}; {}", old.text, new.text);
                old.is_warning |= new.is_warning;
            }
            _ => self.message = Some(new),
        }
    }

    fn request(&mut self, effect: Effect) -> Outcome {
        self.effects.push(effect);
        Ok(())
    }

    fn open_dialog(&mut self, dialog: impl Into<Dialog>) -> Outcome {
        self.dialogs.push(dialog.into());
        Ok(())
    }

    fn cursor(&self) -> anyhow::Result<NodeId> {
        let hint = || format!("there is no node yet; {} adds one", self.how("add_below"));
        self.view.cursor.with_context(hint)
    }

    /// The marked nodes, or else the cursor's, in document order.
    fn selection(&self) -> anyhow::Result<Vec<NodeId>> {
        let mut nodes: Vec<_> = self.view.marks.iter().copied().collect();
        nodes.sort_by_cached_key(|&node| self.document.ordinal(node));
        if nodes.is_empty() { Ok(vec![self.cursor()?]) } else { Ok(nodes) }
    }

    /// The selection without nodes that are inside others of it.
    fn selected_branches(&self) -> anyhow::Result<Vec<NodeId>> {
        Ok(self.document.outermost(self.selection()?))
    }

    pub fn is_read_only(&self) -> bool {
        self.setting.is_read_only || self.file.damage.is_some()
    }

    fn check_writable(&self) -> Outcome {
        if self.is_read_only() {
            bail!("read-only; {} saves a copy that you can edit", self.how("save_as"));
        }
        Ok(())
    }

    /// The cursor's node, for a command that will change it.
    fn subject(&self) -> anyhow::Result<NodeId> {
        self.check_writable()?;
        self.cursor()
    }

    /// Goes up with every edit, undo and redo. Folds are not edits.
    fn edit_count(&self) -> u64 {
        self.document.change_count().edits
    }

    /// Makes one undo step, and moves the cursor to where `change` says, if it does.
    fn change_and_go(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Result<Option<NodeId>, Refusal>,
    ) -> Outcome {
        self.check_writable()?;
        let cursor = self.view.cursor;
        self.view.cursor =
            self.document.transact(cursor, |transaction| Ok(change(transaction)?.or(cursor)))?;
        self.recorder.note_edit();
        Ok(())
    }

    /// Makes one undo step.
    fn change(&mut self, change: impl FnOnce(&mut Transaction) -> Result<(), Refusal>) -> Outcome {
        self.change_and_go(|transaction| change(transaction).map(|()| None))
    }

    /// Changes each node of the selection, as one undo step.
    fn change_each(
        &mut self,
        change: impl Fn(&mut Transaction, NodeId) -> Result<(), Refusal>,
    ) -> Outcome {
        let nodes = self.selection()?;
        self.change(|transaction| nodes.iter().try_for_each(|&node| change(transaction, node)))
    }
}

#[cfg(test)]
pub mod tests;
