//! Choosing what to open: a recent file, a map in this folder, a new one, the tour, an old version.

use super::{TOUR, WayBack};
use crate::editor::dialogs::{Choice, Entry, Picker, expand_path};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, format_time};
use crate::storage::{self, Fate, FileKind, OpenFile, OutputFormat};
use crate::text;
use anyhow::{Context, ensure};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const MOST_RECENT: usize = 12;

enum Offer {
    File(PathBuf),
    Other,
    New,
    Tour,
}

fn is_editable(path: &Path) -> bool {
    matches!(OutputFormat::of_path(path), Some(OutputFormat::Editable(_)))
}

fn maps_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut maps: Vec<_> = paths.filter(|path| is_editable(path)).collect();
    maps.sort();
    maps
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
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

        let open_typed = |editor: &mut Self, typed: String| editor.open_typed(&typed);
        let picker = Picker::new("Open", offers, move |editor, offer| match offer {
            Offer::File(path) => editor.open_path(path, None, WayBack::Remember),
            Offer::Other => editor.open_dialog(Entry::path("Open", open_typed)),
            Offer::New => editor.new_document(),
            Offer::Tour => editor.open_tour(),
        });
        self.open_dialog(picker.or_typed(open_typed))
    }

    pub(in crate::editor) fn open_typed(&mut self, typed: &str) -> Outcome {
        let path = expand_path(typed.trim());
        ensure!(path.exists(), "{}: no such file", path.display());
        self.open_path(path, None, WayBack::Remember)
    }

    pub(in crate::editor) fn open_tour(&mut self) -> Outcome {
        self.leave(Rc::new(|editor| editor.switch_to(OpenFile::unnamed(TOUR)?)))
    }

    pub(in crate::editor) fn new_document(&mut self) -> Outcome {
        let create = |editor: &mut Self, typed: String| {
            let mut path = expand_path(match typed.trim() {
                "" => "Untitled",
                name => name,
            });
            if !is_editable(&path) {
                path.add_extension(OutputFormat::Editable(FileKind::Map).extension());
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
