//! `places.json`: the files last edited, where the cursor was in each, and its unsaved folds.

use super::folder::State;
use crate::storage::paths::resolve;
use serde::{Deserialize, Serialize};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const FILE_NAME: &str = "places.json";
const FORMAT_VERSION: u32 = 1;
const MOST_FILES: usize = 200;

/// Where the cursor was in a file. It holds none of the file's words.
#[derive(Clone, Serialize, Deserialize)]
pub struct SavedCursor {
    pub path: PathBuf,
    pub id: Option<String>,
    pub position: String,
    /// Optional, so that every foldmap that knows version 1 reads the file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub folds: Vec<SavedFold>,
}

/// A fold that differs from the file's.
#[derive(Clone, Serialize, Deserialize)]
pub struct SavedFold {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    pub position: String,
    pub folded: bool,
}

/// All that can be relied on in a file that a later foldmap wrote.
#[derive(Deserialize)]
struct StoredVersion {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct PlacesFile {
    version: u32,
    /// The latest first.
    files: Vec<SavedCursor>,
}

impl State {
    /// The files last edited, the latest first.
    pub fn places(&self) -> Vec<SavedCursor> {
        self.read_places().files
    }

    pub fn place(&self, path: &Path) -> Option<SavedCursor> {
        let path = resolve(path);
        self.places().into_iter().find(|cursor| cursor.path == path)
    }

    /// A list that a later foldmap wrote is left as it is.
    pub fn remember(&self, mut cursor: SavedCursor) -> io::Result<()> {
        let mut places = self.read_places();
        if places.version > FORMAT_VERSION {
            return Ok(());
        }
        cursor.path = resolve(&cursor.path);
        places.files.retain(|old| old.path != cursor.path);
        places.files.insert(0, cursor);
        places.files.truncate(MOST_FILES);
        let mut file = tempfile::NamedTempFile::new_in(self.subfolder("")?)?;
        file.write_all(&serde_json::to_vec(&places)?)?;
        file.persist(self.folder.join(FILE_NAME))?;
        Ok(())
    }

    /// A file that is missing, broken or of an unknown shape counts as an empty list.
    fn read_places(&self) -> PlacesFile {
        let bytes = fs::read(self.folder.join(FILE_NAME)).unwrap_or_default();
        if let Ok(places) = serde_json::from_slice(&bytes) {
            return places;
        }
        let version = match serde_json::from_slice(&bytes) {
            Ok(StoredVersion { version }) => version,
            Err(_) => FORMAT_VERSION,
        };
        PlacesFile { version, files: Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::{Value, json};

    fn remember(folder: &Path, name: &str, position: &str) {
        let path = folder.join(name);
        let cursor = SavedCursor { path, id: None, position: position.into(), folds: Vec::new() };
        State::at(folder).remember(cursor).unwrap();
    }

    #[test]
    fn each_file_is_listed_once_under_the_released_names() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().canonicalize().unwrap();
        remember(&folder, "a.mm", "1");
        remember(&folder, "b.mm", "1.2");
        remember(&folder, "./a.mm", "1.3");
        let stored = fs::read(folder.join("places.json")).unwrap();
        let expected = json!({"version": 1, "files": [
            {"path": folder.join("a.mm"), "id": null, "position": "1.3"},
            {"path": folder.join("b.mm"), "id": null, "position": "1.2"},
        ]});
        assert_eq!(serde_json::from_slice::<Value>(&stored).unwrap(), expected);
        assert_eq!(State::at(&folder).place(&folder.join("b.mm")).unwrap().position, "1.2");
    }

    #[test]
    fn a_broken_list_is_begun_again_and_a_later_one_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let list = folder.path().join(FILE_NAME);
        fs::write(&list, "{").unwrap();
        remember(folder.path(), "a.mm", "1");
        assert_eq!(State::at(folder.path()).places().len(), 1);

        for later in [r#"{"version": 2, "files": []}"#, r#"{"version": 2, "files": {"a": 1}}"#] {
            fs::write(&list, later).unwrap();
            remember(folder.path(), "a.mm", "1");
            assert_eq!(fs::read_to_string(&list).unwrap(), later);
        }
    }
}
