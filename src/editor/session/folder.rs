//! The maps of a folder: listing them, and searching them all.

use super::WayBack;
use crate::editor::dialogs::{Choice, Entry, Picker, PromptKind};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, NodeId, Query, Scan, address};
use crate::progress::Progress;
use crate::storage::{self, Fault, OutputFormat};
use crate::text;
use anyhow::{bail, ensure};
use std::path::{Path, PathBuf};

/// Of one map's matches, no more than this are listed.
const MOST_LISTED: usize = 500;

pub(super) fn is_editable(path: &Path) -> bool {
    matches!(OutputFormat::of_path(path), Some(OutputFormat::Editable(_)))
}

/// A folder that is not itself a document, as an unpacked package is.
pub(super) fn is_plain_folder(path: &Path) -> bool {
    path.is_dir() && !storage::is_package(path)
}

/// In order of name. An empty path is the current folder.
pub(super) fn maps_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(Path::new(".").join(folder)) else { return Vec::new() };
    let paths = entries.flatten().map(|entry| folder.join(entry.file_name()));
    let mut maps: Vec<_> =
        paths.filter(|path| is_editable(path) && !is_plain_folder(path)).collect();
    maps.sort();
    maps
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

enum Match {
    Here(NodeId),
    Elsewhere { path: PathBuf, position: String },
}

struct FolderSearch<'a> {
    query: &'a Query,
    progress: &'a Progress,
    choices: Vec<(Choice, Match)>,
    /// What the list lacks, and why.
    warnings: Vec<String>,
}

impl FolderSearch<'_> {
    fn search_file(&mut self, path: &Path) -> Outcome {
        let name = file_name(path);
        match storage::load(path, self.progress) {
            Ok((document, _)) => {
                let mut positions = address::Positions::default();
                self.search(&document, &name, |node| Match::Elsewhere {
                    path: path.to_owned(),
                    position: positions.of(&document, node),
                })?;
            }
            Err(error) => match error.fault {
                Fault::Cancelled(cancelled) => return Err(cancelled.into()),
                // Source code shares these extensions.
                Fault::Unknown(_) => {}
                fault => self.warnings.push(format!("{name} was not searched: {fault}")),
            },
        }
        Ok(())
    }

    fn search(
        &mut self,
        document: &Document,
        name: &str,
        mut locate: impl FnMut(NodeId) -> Match,
    ) -> Outcome {
        let scan = Scan::new(document, NodeId::DOCUMENT, self.query.clone());
        let nodes = scan.finish(document, self.progress)?;
        if nodes.len() > MOST_LISTED {
            let count = nodes.len();
            self.warnings.push(format!("{name} has {count} matches; {MOST_LISTED} are listed"));
        }
        for node in nodes.into_iter().take(MOST_LISTED) {
            let mut steps = address::trail(document, node);
            steps.insert(0, name.to_owned());
            self.choices.push((Choice::new(document.title(node), steps.join(" / ")), locate(node)));
        }
        Ok(())
    }
}

impl Editor {
    pub(in crate::editor) fn ask_to_search_folder(&mut self) -> Outcome {
        let search = |editor: &mut Self, typed: String| editor.search_folder(&typed);
        self.open_dialog(Entry::prompt("Search the folder's maps", PromptKind::Filter, search))
    }

    /// The open document comes first, with its unsaved edits.
    fn search_folder(&mut self, typed: &str) -> Outcome {
        ensure!(!typed.trim().is_empty(), "nothing to find");
        let query = Query::parse(typed)?.ignoring_accents();
        let mut search = FolderSearch {
            query: &query,
            progress: &self.setting.progress,
            choices: Vec::new(),
            warnings: Vec::new(),
        };
        let own_name = self.file.path.as_deref().map_or(self.file.title(), file_name);
        search.search(&self.document, &own_name, Match::Here)?;
        let mut others = maps_in(&self.file.folder());
        others.retain(|path| !self.file.is_same_file(path));
        for path in &others {
            search.search_file(path)?;
        }

        let FolderSearch { choices, warnings, .. } = search;
        for warning in warnings {
            self.warn(warning);
        }
        let searched = text::count(others.len() + 1, "map");
        if choices.is_empty() {
            query.check_meaning()?;
            bail!("no match for {typed} in {searched}");
        }
        let open = |editor: &mut Self, chosen| match chosen {
            Match::Here(node) => editor.jump_to(node),
            Match::Elsewhere { path, position } => {
                editor.open_path(path, Some(position), WayBack::Remember)
            }
        };
        self.open_dialog(Picker::new(format!("{typed}, in {searched}"), choices, open))
    }
}
