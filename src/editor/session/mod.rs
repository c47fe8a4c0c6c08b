//! The editor's dealings with files. This file opens a document, or puts another in its place.

mod draft;
mod export;
mod folder;
mod leave;
mod leftovers;
mod links;
mod outside;
mod place;
mod recovery;
mod save;
mod start;
mod trail;
mod watch;

pub use recovery::Recovery;
pub use trail::Jump;
pub use watch::Watch;

use super::{Editor, Outcome, Setting};
use crate::outline::{Document, NodeId, address};
use crate::storage::{self, OpenFile};
use anyhow::Context;
use folder::is_plain_folder;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const TOUR: &str = include_str!("../../../assets/tour.mm");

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

/// Whether `go_back` returns from a file that is opened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WayBack {
    Remember,
    Forget,
}

/// A file that does not exist is a new document; so is one that cannot be read, while there is
/// work to recover for it.
fn load(path: &Path, setting: &Setting) -> Result<(Document, OpenFile), storage::Error> {
    if !path.exists() && !storage::is_standard_stream(path) && !setting.is_read_only {
        return OpenFile::create(path);
    }
    match storage::load(path, &setting.progress) {
        Err(error) if matches!(error.fault, storage::Fault::Cancelled(_)) => Err(error),
        Err(_) if leftovers::has_leftovers(setting, path) => OpenFile::create(path),
        loaded => loaded,
    }
}

/// The node, or the encrypted node that it is inside.
fn public_node(document: &Document, node: Option<NodeId>) -> Option<NodeId> {
    document.lineage(node?).find(|&node| !document.is_secret(node))
}

fn public_position(document: &Document, node: Option<NodeId>) -> Option<String> {
    Some(address::position(document, public_node(document, node)?))
}

impl Editor {
    pub fn start(opening: Opening, setting: Setting) -> anyhow::Result<Self> {
        match opening {
            Opening::Choice => Self::start_with_offer(setting, Self::offer_files),
            Opening::File { path, .. } if is_plain_folder(&path) => {
                Self::start_with_offer(setting, |editor| editor.offer_folder(path))
            }
            Opening::File { path, node } => Self::start_with_file(setting, &path, node),
        }
    }

    /// The tour lies behind the list of files.
    fn start_with_offer(
        setting: Setting,
        offer: impl FnOnce(&mut Self) -> Outcome,
    ) -> anyhow::Result<Self> {
        let (document, file) = OpenFile::unnamed(TOUR)?;
        let mut editor = Self::new(document, file, setting);
        editor.attend(|editor| offer(editor).and_then(|()| editor.greet()));
        Ok(editor)
    }

    fn start_with_file(
        setting: Setting,
        path: &Path,
        node: Option<String>,
    ) -> anyhow::Result<Self> {
        let (document, file) = load(path, &setting)?;
        let node = node.map(|node| address::resolve(&document, &node)).transpose();
        let node = node.with_context(|| path.display().to_string())?;
        let mut editor = Self::new(document, file, setting);
        let resumed = editor.resume();
        editor.view.cursor = node.or(resumed);
        editor.attend(Self::greet);
        Ok(editor)
    }

    fn cursor_position(&self) -> Option<String> {
        public_position(&self.document, self.view.cursor)
    }

    fn remember_cursor(&self) {
        if self.file.exists()
            && let Some(node) = public_node(&self.document, self.view.cursor)
        {
            self.remember_place(node);
        }
    }

    /// Says what a user should know on opening a file.
    fn greet(&mut self) -> Outcome {
        if let Some(import) = self.file.import {
            self.tell(format!("imported from {}; saving will ask for a new name", import.key()));
            for line in self.file.import_report.losses() {
                self.warn(line);
            }
        } else if self.file.path.is_some() && (!self.file.exists() || self.file.is_blank) {
            let add = self.how("add_child");
            self.tell(format!("a new document: {add} adds a node, {} saves", self.how("save")));
        }
        if let Some(part) = self.document.dialect().unreadable_parts(self.document.entries()).pop()
        {
            self.warn(part);
        }
        self.watch.freeplane_user = None;
        self.watch_for_freeplane();
        self.begin_recovery()
    }

    /// Takes another document. The view starts afresh, with the cursor at `position` if it can.
    fn replace_document(&mut self, document: Document, position: Option<&str>) {
        self.detach_trail();
        self.document = document;
        self.view = self.view.for_new_document();
        self.view.cursor =
            position.and_then(|position| address::resolve(&self.document, position).ok());
        self.search = None;
        self.dialogs.clear();
        self.forget_recent_keys();
        self.recovery.mark_stale();
        self.watch.note_file_read();
    }

    /// Drops what could bring back typed text, or refers to nodes that may be gone.
    pub(super) fn forget_recent_keys(&mut self) {
        self.keyboard.forget_escape();
        self.recorder.forget();
        self.discarded = None;
        self.end_unfinished_actions();
    }

    /// Ends a run of cuts or folds, a range of marks and a drag, all of which hold on to nodes.
    fn end_unfinished_actions(&mut self) {
        self.streak = Default::default();
        self.range = None;
        self.landing = None;
    }

    /// Leaves the present file, whose unsaved work has been dealt with, for another.
    fn switch_to(&mut self, (document, file): (Document, OpenFile)) -> Outcome {
        self.close();
        self.replace_document(document, None);
        self.file = file;
        self.view.cursor = self.resume();
        self.greet()
    }

    /// Opens a file after asking about unsaved work, and then goes to `address` in it.
    pub(super) fn open_path(
        &mut self,
        path: PathBuf,
        address: Option<String>,
        way_back: WayBack,
    ) -> Outcome {
        self.leave(Rc::new(move |editor| {
            let loaded = load(&path, &editor.setting)?;
            if way_back == WayBack::Remember {
                editor.leave_trail(editor.view.cursor);
            }
            editor.switch_to(loaded)?;
            editor.view.settle(&mut editor.document);
            address.as_deref().map_or(Ok(()), |address| editor.go_to_address(address))
        }))
    }

    pub(super) fn go_to_address(&mut self, address: &str) -> Outcome {
        let node = match address.strip_prefix('#').and_then(|id| self.document.find_id(id)) {
            Some(node) => node,
            None => address::resolve(&self.document, address)?,
        };
        self.view.cursor = Some(node);
        Ok(())
    }
}
