//! The editor: keys go in; its state, and effects for the terminal to carry out, come out.

pub mod commands;
mod config;
mod hints;
mod input;
mod key;
mod modes;
mod search;
mod session;
mod view;

pub use config::{Colour, Colours, Config, IconSet, Placement};
pub use hints::Hint;
pub use input::TextInput;
pub use key::{Code, Key};
pub use modes::{Entry, Mode, Picker, Place, Table, Viewer};
pub use session::Opening;
pub use view::Rows;

use crate::outline::{Clip, Document, NodeId, Refusal, Transaction};
use crate::progress::Progress;
use crate::storage::{OpenFile, State};
use anyhow::{Context, bail};
use config::Keymap;
use std::ffi::OsString;
use std::sync::Arc;
use view::View;

/// A command's failure is shown to the user and is never fatal.
pub type Outcome = anyhow::Result<()>;

#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    Mouse(bool),
    Copy(String),
    /// Hand a link or a file to the system's opener.
    Open(OsString),
    /// Edit the open entry's text in the user's editor, in a file with this extension.
    External(&'static str),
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
    pub setting: Setting,
    /// Dialogs, of which the last gets the keys.
    pub modes: Vec<Mode>,
    pub message: Option<Message>,
    pub search: Option<search::Search>,
    pub effects: Vec<Effect>,
    keymap: Keymap,
    clip: Option<Clip>,
    /// Where `go_back` leads, the latest last.
    trail: Vec<session::Stop>,
    keeper: session::Keeper,
}

impl Editor {
    pub fn handle_key(&mut self, key: Key) {
        self.respond(|editor| match (editor.modes.pop(), key) {
            (Some(mode), _)
                if editor.keymap.command(key).is_some_and(|command| command.name == "suspend")
                    && !matches!(key, Key::Plain(_)) =>
            {
                editor.modes.push(mode);
                editor.run("suspend")
            }
            (Some(mode), key) => mode.handle_key(editor, key),
            (None, key) => match editor.keymap.command(key) {
                Some(command) => (command.run)(editor),
                None => {
                    editor.say(format!("{key} does nothing; {} lists the keys", editor.how("help")))
                }
            },
        });
    }

    /// Whether a key has a meaning now. Alt with a character that has none is Esc, typed quickly.
    pub fn is_bound(&self, key: Key) -> bool {
        match (self.modes.last(), key) {
            (None, _) => self.keymap.command(key).is_some(),
            (
                Some(Mode::Entry(_)),
                Key::Alt(Code::Enter | Code::Backspace | Code::Left | Code::Right),
            ) => true,
            _ => false,
        }
    }

    /// Pasted text is never run as keys.
    pub fn handle_paste(&mut self, text: &str) {
        self.respond(|editor| match editor.modes.pop() {
            Some(mode) => mode.handle_paste(editor, text),
            None => commands::paste_outline(editor, text),
        });
    }

    /// Does something at the user's request, and leaves the editor fit to be drawn.
    pub fn respond(&mut self, action: impl FnOnce(&mut Self) -> Outcome) {
        self.message = None;
        self.attend(action);
        self.keeper.note_activity();
    }

    fn attend(&mut self, action: impl FnOnce(&mut Self) -> Outcome) {
        let cursor = self.view.cursor;
        if let Err(error) = action(self) {
            self.warn(format!("{error:#}"));
        }
        self.view.settle(&mut self.document);
        if self.view.cursor != cursor {
            self.view.pane_scroll = 0;
        }
    }

    /// Runs a command of the table by name.
    pub fn run(&mut self, name: &str) -> Outcome {
        (commands::find(name).context("no such command")?.run)(self)
    }

    /// Whether [`Self::work`] has something to do.
    pub fn is_busy(&self) -> bool {
        self.is_scanning()
            || matches!(self.modes.last(), Some(Mode::Picker(picker)) if picker.is_busy())
    }

    /// Goes on with a search or the like for a few milliseconds.
    pub fn work(&mut self) {
        self.attend(|editor| {
            match editor.modes.last_mut() {
                Some(Mode::Picker(picker)) if picker.is_busy() => picker.work(&editor.document),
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

    fn say(&mut self, text: impl Into<String>) -> Outcome {
        self.add_message(text.into(), false);
        Ok(())
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add_message(text.into(), true);
    }

    fn add_message(&mut self, text: String, is_warning: bool) {
        self.message = Some(
            match self
                .message
                .take()
                .filter(|old| !old.text.contains(&text) && old.text.len() < 300)
            {
                Some(old) => Message {
                    text: format!("{}; {text}", old.text),
                    is_warning: is_warning || old.is_warning,
                },
                None => Message { text, is_warning },
            },
        );
    }

    fn open_mode(&mut self, mode: impl Into<Mode>) -> Outcome {
        self.modes.push(mode.into());
        Ok(())
    }

    fn cursor(&self) -> anyhow::Result<NodeId> {
        self.view
            .cursor
            .with_context(|| format!("there is no node yet; {} adds one", self.how("add_below")))
    }

    /// The marked nodes, or else the cursor's, in document order.
    fn selection(&self) -> anyhow::Result<Vec<NodeId>> {
        let mut nodes: Vec<_> = self.view.marks.iter().copied().collect();
        nodes.sort_by_cached_key(|&node| self.document.ordinal(node));
        if nodes.is_empty() { Ok(vec![self.cursor()?]) } else { Ok(nodes) }
    }

    /// The selection without nodes that are inside others of it.
    fn selected_branches(&self) -> anyhow::Result<Vec<NodeId>> {
        Ok(if self.view.marks.is_empty() {
            vec![self.cursor()?]
        } else {
            self.document.outermost(self.view.marks.iter().copied())
        })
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

    /// Makes one undo step, and moves the cursor to where `change` says, if it does.
    fn change(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Result<Option<NodeId>, Refusal>,
    ) -> Outcome {
        self.check_writable()?;
        let cursor = self.view.cursor;
        self.view.cursor =
            self.document.transact(cursor, |transaction| Ok(change(transaction)?.or(cursor)))?;
        Ok(())
    }

    /// Changes each node of the selection, as one undo step.
    fn change_each(
        &mut self,
        change: impl Fn(&mut Transaction, NodeId) -> Result<(), Refusal>,
    ) -> Outcome {
        let nodes = self.selection()?;
        self.change(|transaction| {
            nodes.iter().try_for_each(|&node| change(transaction, node)).map(|()| None)
        })
    }
}

#[cfg(test)]
pub mod tests;
