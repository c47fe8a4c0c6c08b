//! Choosing what to open: a recent file, a map in this folder, a new one, the tour, an old version.

use super::folder::{file_name, is_editable, is_plain_folder, maps_in};
use super::{TOUR, WayBack};
use crate::editor::dialogs::{Choice, Entry, Picker, expand_path};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, format_time};
use crate::storage::{self, Fate, FileKind, OpenFile, OutputFormat};
use crate::text;
use anyhow::{Context, ensure};
use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

const MOST_RECENT: usize = 12;

enum Offer {
    File(PathBuf),
    Other,
    New,
    Tour,
}

impl Editor {
    fn recent_files(&self) -> Vec<PathBuf> {
        let places = self.setting.state.iter().flat_map(|state| state.places());
        let paths = places.map(|place| place.path);
        let others = paths.filter(|path| path.exists() && !self.file.is_same_file(path));
        others.take(MOST_RECENT).collect()
    }

    pub(in crate::editor) fn offer_files(&mut self) -> Outcome {
        let recent = self.recent_files();
        let mut offers = Vec::new();
        for path in &recent {
            let folder = path.parent().unwrap_or(path).display().to_string();
            let choice = Choice::new(file_name(path), folder).with_aside("recent");
            offers.push((choice, Offer::File(path.clone())));
        }
        let here = std::env::current_dir().map(|folder| maps_in(&folder)).unwrap_or_default();
        for path in here.into_iter().filter(|path| !recent.contains(path)) {
            let choice = Choice::new(file_name(&path), "").with_aside("this folder");
            offers.push((choice, Offer::File(path)));
        }
        offers.push((Choice::new("New map", "start from an empty one"), Offer::New));
        offers.push((Choice::new("Another file", "type its path"), Offer::Other));
        let tour = (Choice::new("The tour", "learn the keys by using them"), Offer::Tour);
        let is_newcomer = recent.is_empty();
        offers.insert(if is_newcomer { 0 } else { offers.len() }, tour);

        self.open_offers("Open".into(), offers, PathBuf::new())
    }

    pub(super) fn offer_folder(&mut self, folder: PathBuf) -> Outcome {
        let offer = |path: PathBuf| (Choice::new(file_name(&path), ""), Offer::File(path));
        let mut offers: Vec<_> = maps_in(&folder).into_iter().map(offer).collect();
        offers.push((Choice::new("New map", "in this folder"), Offer::New));
        offers.push((Choice::new("Another file", "type its path"), Offer::Other));
        self.open_offers(format!("Open in {}", folder.display()), offers, folder)
    }

    /// A name that is typed into the list, or given to a new map, is one in `folder`.
    fn open_offers(
        &mut self,
        title: String,
        offers: Vec<(Choice, Offer)>,
        folder: PathBuf,
    ) -> Outcome {
        let open_in_folder = {
            let folder = folder.clone();
            move |editor: &mut Self, typed: String| {
                editor.open_existing(folder.join(expand_path(&typed)))
            }
        };
        let picker = Picker::new(title, offers, move |editor, offer| match offer {
            Offer::File(path) => editor.open_path(path, None, WayBack::Remember),
            Offer::Other => {
                editor.open_dialog(Entry::path("Open", |editor, typed| editor.open_typed(&typed)))
            }
            Offer::New => editor.new_document_in(folder),
            Offer::Tour => editor.open_tour(),
        });
        self.open_dialog(picker.or_typed(open_in_folder))
    }

    pub(in crate::editor) fn open_typed(&mut self, typed: &str) -> Outcome {
        self.open_existing(expand_path(typed.trim()))
    }

    fn open_existing(&mut self, path: PathBuf) -> Outcome {
        ensure!(path.exists(), "{}: no such file", path.display());
        if is_plain_folder(&path) {
            return self.offer_folder(path);
        }
        self.open_path(path, None, WayBack::Remember)
    }

    pub(in crate::editor) fn open_tour(&mut self) -> Outcome {
        self.leave(Rc::new(|editor| editor.switch_to(OpenFile::unnamed(TOUR)?)))
    }

    pub(in crate::editor) fn new_document(&mut self) -> Outcome {
        self.new_document_in(PathBuf::new())
    }

    fn new_document_in(&mut self, folder: PathBuf) -> Outcome {
        let create = move |editor: &mut Self, typed: String| {
            let mut path = folder.join(expand_path(match typed.trim() {
                "" => "Untitled",
                name => name,
            }));
            if !is_editable(&path) {
                path.add_extension(OutputFormat::Editable(FileKind::DEFAULT).extension());
            }
            ensure!(!path.exists(), "{} exists already", path.display());
            editor.open_path(path, None, WayBack::Remember)
        };
        self.open_dialog(Entry::path(
            "Name of the new map (.mm, .ergonotes or .freeplanez)",
            create,
        ))
    }

    /// Opens a document with no tie to a file, so that saving it cannot replace one by mistake.
    pub(super) fn open_copy(&mut self, document: Document, file: OpenFile) -> Outcome {
        self.leave_trail(self.view.cursor);
        self.switch_to((document, file.without_path()))?;
        let save_as = self.how("save_as");
        let back = self.how("go_back");
        self.say(format!("this is a copy: {save_as} saves it under a name, {back} goes back"))
    }

    pub(in crate::editor) fn open_version(&mut self) -> Outcome {
        let state = self.setting.state.as_ref();
        let state = state.context("there is no state folder to keep versions in")?;
        let mut choices = Vec::new();
        for version in self.file.path.iter().flat_map(|path| state.versions(path)) {
            let time = format_time(version.time);
            let label = match version.fate {
                Fate::SavedOver => format!("saved over at {time}"),
                Fate::Replaced => format!("replaced, and kept at {time}"),
                Fate::Latest => format!("saved at {time}, and replaced since"),
            };
            let size = text::count(version.size as usize, "byte");
            choices.push((Choice::new(label, size), version.path));
        }
        ensure!(!choices.is_empty(), "no earlier version of this file has been kept");
        self.open_dialog(Picker::new(
            "Open an earlier version",
            choices,
            |editor, path: PathBuf| {
                // Saving the present work first may push this very version out, so it is read now.
                let loaded = Cell::new(Some(storage::load(&path, &editor.setting.progress)?));
                editor.leave(Rc::new(move |editor| match loaded.take() {
                    Some((document, file)) => editor.open_copy(document, file),
                    None => Ok(()),
                }))
            },
        ))
    }
}
