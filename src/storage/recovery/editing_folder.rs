//! The private folder in which `$EDITOR` works on a text.
//!
//! The user's editor keeps its swap and backup files there. If the edit is cut short they may hold
//! words that foldmap never saw, so the folder stays until it is removed on purpose. A pointer in
//! the state folder, named `KEY-RANDOM-OWNER`, lets the next foldmap on that file find it.

use super::names;
use crate::platform;
use crate::storage::owner::{Liveness, Owner};
use crate::storage::state::State;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const FOLDERS: &str = "editing";
const POINTERS: &str = "editing-pointers";

/// Whether the text is one that the map holds encrypted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Secrecy {
    Clear,
    Secret,
}

pub struct EditingFolder {
    path: PathBuf,
    pointer: Option<PathBuf>,
}

impl EditingFolder {
    /// It is in the state folder, which outlasts a restart. A secret goes to the temporary folder
    /// instead, which backups pass over.
    pub fn create(
        state: Option<&State>,
        document: Option<&Path>,
        secrecy: Secrecy,
    ) -> io::Result<Self> {
        let lasting = match (state, secrecy) {
            (Some(state), Secrecy::Clear) => state
                .subfolder(FOLDERS)
                .and_then(|parent| platform::private_folder_in(&parent))
                .ok(),
            _ => None,
        };
        let path = match lasting {
            Some(folder) => folder.keep(),
            None => platform::private_folder_in(&env::temp_dir())?.keep(),
        };
        let pointer = state.and_then(|state| write_pointer(state, document, &path).ok());
        Ok(Self { path, pointer })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file_count(&self) -> usize {
        file_count(&self.path)
    }

    pub fn remove(self) {
        let _ = fs::remove_dir_all(self.path);
        if let Some(pointer) = self.pointer {
            let _ = fs::remove_file(pointer);
        }
    }
}

fn write_pointer(state: &State, document: Option<&Path>, folder: &Path) -> io::Result<PathBuf> {
    let name = format!("{}-{}", names::new_prefix(document), Owner::this_process());
    let pointer = state.subfolder(POINTERS)?.join(name);
    fs::write(&pointer, folder.as_os_str().as_encoded_bytes())?;
    Ok(pointer)
}

fn file_count(folder: &Path) -> usize {
    fs::read_dir(folder).map_or(0, Iterator::count)
}

/// The folders of edits to this document that were cut short. Those that the user has since
/// emptied or removed are forgotten on the way.
pub fn abandoned_folders(state: &State, document: Option<&Path>) -> Vec<PathBuf> {
    let key = names::key(document);
    let mut folders = Vec::new();
    for pointer in state.files_in(POINTERS) {
        let name = pointer.file_name().to_string_lossy().into_owned();
        let liveness = Owner::at_end_of(&name).map(Owner::liveness);
        if !name.starts_with(&key) || liveness == Some(Liveness::Running) {
            continue;
        }
        let Ok(folder) = fs::read(pointer.path()).map(platform::path_from_bytes) else { continue };
        if file_count(&folder) > 0 {
            folders.push(folder);
        } else {
            let _ = fs::remove_dir(folder);
            let _ = fs::remove_file(pointer.path());
        }
    }
    folders
}
