//! Choosing what to open: a recent file, a map in this folder, a new one, the tour, an old version.

use super::TOUR;
use crate::editor::modes::{Completer, Entry, Item, Picker, expand_path};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, format_time};
use crate::storage::{self, Flavour, OpenFile, Target};
use crate::text;
use anyhow::{Context, ensure};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const MOST_RECENT: usize = 12;

enum Offer {
    File(PathBuf),
    Other,
    New,
    Tour,
}

fn maps_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut maps: Vec<_> =
        paths.filter(|path| matches!(Target::of_path(path), Some(Target::Editable(_)))).collect();
    maps.sort();
    maps
}

impl Editor {
    pub(in crate::editor) fn offer_files(&mut self) -> Outcome {
        let places =
            self.setting.state.iter().flat_map(|state| state.places()).map(|place| place.path);
        let recent: Vec<_> = places
            .filter(|path| path.exists() && !self.file.is_same_file(path))
            .take(MOST_RECENT)
            .collect();
        let mut here = std::env::current_dir().map(|folder| maps_in(&folder)).unwrap_or_default();
        here.retain(|path| !recent.contains(path));
        let file = |path: PathBuf, aside: &str| {
            let folder = if aside == "recent" {
                path.parent().unwrap_or(&path).display().to_string()
            } else {
                String::new()
            };
            (
                Item {
                    aside: aside.into(),
                    ..Item::new(path.file_name().unwrap_or_default().to_string_lossy(), folder)
                },
                Offer::File(path),
            )
        };
        let is_newcomer = recent.is_empty();
        let mut offers: Vec<_> = recent.into_iter().map(|path| file(path, "recent")).collect();
        offers.extend(here.into_iter().map(|path| file(path, "this folder")));
        offers.push((Item::new("New map", "start from an empty one"), Offer::New));
        offers.push((Item::new("Another file", "type its path"), Offer::Other));
        offers.insert(
            if is_newcomer { 0 } else { offers.len() },
            (Item::new("The tour", "learn the keys by using them"), Offer::Tour),
        );
        let picker = Picker::new("Open", offers, |editor, offer| match offer {
            Offer::File(path) => editor.open_path(path, None, true),
            Offer::Other => editor
                .open_mode(Entry::prompt("Open", Self::open_typed).completing(Completer::Paths)),
            Offer::New => editor.new_document(),
            Offer::Tour => editor.open_tour(),
        });
        self.open_mode(picker.or_typed(Self::open_typed))
    }

    fn open_typed(&mut self, typed: String) -> Outcome {
        let path = expand_path(typed.trim());
        ensure!(path.exists(), "{}: no such file", path.display());
        self.open_path(path, None, true)
    }

    pub(in crate::editor) fn open_tour(&mut self) -> Outcome {
        self.leave(Rc::new(|editor| editor.switch_to(OpenFile::unnamed(TOUR)?)))
    }

    pub(in crate::editor) fn new_document(&mut self) -> Outcome {
        let answer = |editor: &mut Self, typed: String| {
            let mut path =
                expand_path(if typed.trim().is_empty() { "Untitled" } else { typed.trim() });
            if !matches!(Target::of_path(&path), Some(Target::Editable(_))) {
                path.add_extension(Target::Editable(Flavour::Map).extension());
            }
            ensure!(!path.exists(), "{} exists already", path.display());
            editor.open_path(path, None, true)
        };
        self.open_mode(
            Entry::prompt("Name of the new map (.mm, .ergonotes or .freeplanez)", answer)
                .completing(Completer::Paths),
        )
    }

    /// Opens a document with no tie to a file, so that saving it cannot replace one by mistake.
    pub(super) fn open_copy(&mut self, document: Document, file: OpenFile) -> Outcome {
        self.leave_trail(self.view.cursor);
        self.switch_to((document, file.without_path()))?;
        self.say(format!(
            "this is a copy: {} saves it under a name, {} goes back",
            self.how("save_as"),
            self.how("go_back")
        ))
    }

    pub(in crate::editor) fn open_version(&mut self) -> Outcome {
        let state =
            self.setting.state.as_ref().context("there is no state folder to keep versions in")?;
        let versions =
            self.file.path.as_deref().map(|path| state.versions(path)).unwrap_or_default();
        ensure!(!versions.is_empty(), "no earlier version of this file has been kept");
        let items = versions.into_iter().map(|version| {
            (
                Item::new(
                    format!("saved over at {}", format_time(version.time)),
                    text::count(version.size as usize, "byte"),
                ),
                version.path,
            )
        });
        self.open_mode(Picker::new("Open an earlier version", items, |editor, path: PathBuf| {
            // Saving the present work first may push this very version out, so it is read now.
            let loaded =
                std::cell::Cell::new(Some(storage::load(&path, &editor.setting.progress)?));
            editor.leave(Rc::new(move |editor| {
                loaded.take().map_or(Ok(()), |(document, file)| editor.open_copy(document, file))
            }))
        }))
    }
}
