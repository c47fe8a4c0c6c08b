//! The editor's dealings with files: opening and leaving them, and the way back.

mod keeper;
mod outside;
mod save;
mod start;

pub use keeper::Keeper;

use super::config::{FoldPolicy, Placement};
use super::modes::Question;
use super::view::View;
use super::{Editor, Effect, Outcome, Setting};
use crate::outline::{Document, NodeId, address};
use crate::storage::{self, OpenFile, Place};
use crate::text;
use anyhow::{Context, bail};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const TOUR: &str = include_str!("../../../assets/tour.mm");
const LONGEST_TRAIL: usize = 200;

/// What to do once a question has been settled.
pub type Then = Rc<dyn Fn(&mut Editor) -> Outcome>;

pub enum Opening {
    File {
        path: PathBuf,
        node: Option<String>,
    },
    /// Offer files to open.
    Choice,
}

/// A place that the cursor jumped from.
pub enum Stop {
    Here(NodeId),
    /// In a file that has been left since, at a position.
    Elsewhere(PathBuf, String),
}

/// A file that does not exist is a new document; so is one that cannot be read, while there is
/// work to recover for it.
fn load(path: &Path, setting: &Setting) -> Result<(Document, OpenFile), storage::Error> {
    if !path.exists() && !storage::is_standard_stream(path) && !setting.is_read_only {
        return OpenFile::create(path);
    }
    storage::load(path, &setting.progress).or_else(|error| {
        match keeper::has_leftovers(setting, path) {
            true if !matches!(error.fault, storage::Fault::Cancelled(_)) => OpenFile::create(path),
            _ => Err(error),
        }
    })
}

impl Editor {
    pub fn start(opening: Opening, setting: Setting) -> anyhow::Result<Self> {
        let Opening::File { path, node } = opening else {
            let (document, file) = OpenFile::unnamed(TOUR)?;
            let mut editor = Self::new(document, file, setting);
            editor.attend(|editor| editor.offer_files().and_then(|()| editor.greet()));
            return Ok(editor);
        };
        let (document, file) = load(&path, &setting)?;
        let node = node
            .map(|node| address::resolve(&document, &node))
            .transpose()
            .with_context(|| path.display().to_string())?;
        let mut editor = Self::new(document, file, setting);
        editor.view.cursor = node.or_else(|| editor.remembered_cursor());
        editor.attend(Self::greet);
        Ok(editor)
    }

    pub(super) fn new(document: Document, file: OpenFile, setting: Setting) -> Self {
        Self {
            view: View::new(false, setting.config.pane != Placement::Hidden),
            keymap: setting.config.keymap(),
            keeper: Keeper::new(),
            modes: Vec::new(),
            effects: Vec::new(),
            trail: Vec::new(),
            message: None,
            search: None,
            clip: None,
            document,
            file,
            setting,
        }
    }

    fn remembered_cursor(&self) -> Option<NodeId> {
        let remembered = || {
            let Place { id, position, .. } =
                self.setting.state.as_ref()?.place(self.file.path.as_deref()?)?;
            let there = address::resolve(&self.document, &position).ok();
            there
                .filter(|&node| self.document.brief(node).id == id)
                .or_else(|| self.document.find_id(&id?))
                .or(there)
        };
        self.document.starting_node().or_else(remembered)
    }

    /// Where the cursor is, short of going inside an encrypted branch.
    fn cursor_position(&self) -> Option<(NodeId, String)> {
        let node = self
            .document
            .lineage(self.view.cursor?)
            .find(|&node| !self.document.is_secret(node))?;
        Some((node, address::position(&self.document, node)))
    }

    fn remember_cursor(&self) {
        let path = self.file.path.clone().filter(|_| self.file.exists());
        if let (Some(state), Some(path), Some((node, position))) =
            (&self.setting.state, path, self.cursor_position())
        {
            // Losing the cursor's place is not worth a message.
            let _ = state.remember(Place { path, id: self.document.brief(node).id, position });
        }
    }

    /// Says what a user should know on opening a file.
    fn greet(&mut self) -> Outcome {
        if let Some(import) = self.file.import {
            self.say(format!("imported from {}; saving will ask for a new name", import.key()))?;
        } else if self.file.path.is_some() && (!self.file.exists() || self.file.is_blank) {
            self.say(format!(
                "a new document: {} adds a node, {} saves",
                self.how("add_child"),
                self.how("save")
            ))?;
        }
        if let Some(user) = self.file.freeplane_user() {
            self.warn(format!(
                "Freeplane has this map open and locked, for {}",
                text::shorten(&user, 40)
            ));
        }
        self.begin_keeping()
    }

    /// Takes another document. The view starts afresh, with the cursor at `position` if it can.
    fn replace_document(&mut self, document: Document, position: Option<&str>) {
        let (old, path) = (std::mem::replace(&mut self.document, document), self.file.path.clone());
        let leave = |stop| match stop {
            Stop::Here(node) => Some(Stop::Elsewhere(
                path.clone()?,
                old.is_attached(node).then(|| address::position(&old, node))?,
            )),
            elsewhere => Some(elsewhere),
        };
        self.trail = std::mem::take(&mut self.trail).into_iter().filter_map(leave).collect();
        self.view =
            View { page: self.view.page, ..View::new(self.view.is_map, self.view.shows_pane) };
        self.view.cursor =
            position.and_then(|position| address::resolve(&self.document, position).ok());
        self.search = None;
        self.modes.clear();
        self.keeper.note_new_document();
    }

    /// Leaves the present file, whose unsaved work has been dealt with, for another.
    fn switch_to(&mut self, (document, file): (Document, OpenFile)) -> Outcome {
        self.close();
        self.replace_document(document, None);
        self.file = file;
        self.view.cursor = self.remembered_cursor();
        self.greet()
    }

    /// Opens a file after asking about unsaved work, and then goes to `address` in it.
    pub(super) fn open_path(
        &mut self,
        path: PathBuf,
        address: Option<String>,
        leaves_trail: bool,
    ) -> Outcome {
        self.leave(Rc::new(move |editor| {
            let loaded = load(&path, &editor.setting)?;
            editor.leave_trail(editor.view.cursor.filter(|_| leaves_trail));
            editor.switch_to(loaded)?;
            editor.view.settle(&mut editor.document);
            address.as_deref().map_or(Ok(()), |address| editor.go_to_address(address))
        }))
    }

    pub(super) fn go_to_address(&mut self, address: &str) -> Outcome {
        let by_id = address.strip_prefix('#').and_then(|id| self.document.find_id(id));
        self.view.cursor =
            Some(by_id.map_or_else(|| address::resolve(&self.document, address), Ok)?);
        Ok(())
    }

    /// Whether a save would write folds that the file lacks.
    fn has_unsaved_folds(&self) -> bool {
        let can_save =
            !self.is_read_only() && self.file.path.is_some() && self.file.import.is_none();
        can_save
            && self.setting.config.folds != FoldPolicy::Drop
            && self.document.has_unsaved_folds()
    }

    /// What the screen says about saving.
    pub fn standing(&self) -> &'static str {
        match self {
            _ if self.is_read_only() => "read-only",
            _ if self.document.has_unsaved_edits() => "unsaved",
            _ if self.has_unsaved_folds() => "folds unsaved",
            _ if self.file.path.is_some() && !self.file.exists() => "new",
            _ => "",
        }
    }

    /// Runs `then` once unsaved work has been saved or given up.
    pub(super) fn leave(&mut self, then: Then) -> Outcome {
        let (discard, again) = (then.clone(), then.clone());
        let question = match (self.document.has_unsaved_edits(), self.has_unsaved_folds()) {
            (true, _) => Question::new("Save your unsaved changes? y/n"),
            (false, true) if self.setting.config.folds == FoldPolicy::Save => {
                return self.save_then(Some(then));
            }
            (false, true) => Question::new("Only folds changed. Save them? y/n").choice(
                'q',
                "leave too",
                move |editor| again(editor),
            ),
            (false, false) => return then(self),
        };
        self.open_mode(question.choice('y', "save", |editor| editor.save_then(Some(then))).choice(
            'n',
            "discard",
            move |editor| discard(editor),
        ))
    }

    pub(super) fn quit(&mut self) -> Outcome {
        self.leave(Rc::new(|editor| {
            editor.close();
            editor.effects.push(Effect::Quit);
            Ok(())
        }))
    }

    fn close(&mut self) {
        self.remember_cursor();
        self.keeper.end();
    }

    pub(super) fn leave_trail(&mut self, from: Option<NodeId>) {
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.extend(from.map(Stop::Here));
    }

    /// Moves the cursor so that `go_back` returns.
    pub(super) fn jump_to(&mut self, node: NodeId) -> Outcome {
        self.leave_trail(self.view.cursor.filter(|&cursor| cursor != node));
        self.view.cursor = Some(node);
        Ok(())
    }

    pub(super) fn go_back(&mut self) -> Outcome {
        while let Some(stop) = self.trail.pop() {
            match stop {
                Stop::Here(node)
                    if !self.document.is_attached(node) || self.view.cursor == Some(node) => {}
                Stop::Here(node) => {
                    self.view.cursor = Some(node);
                    return Ok(());
                }
                Stop::Elsewhere(path, position) if self.file.is_same_file(&path) => {
                    return self.go_to_address(&position);
                }
                Stop::Elsewhere(path, position) => {
                    return self.open_path(path, Some(position), false);
                }
            }
        }
        bail!("no jump to go back from")
    }
}
