//! The names of recovery files: `KEY-EDITOR-RANDOM.recovery`, or `.aside` once set aside.
//!
//! `KEY` stands for the file being edited, and `EDITOR` for one run of the editor. A file that
//! could not be locked has `-OWNER` at the end of its name.

use crate::storage::owner::Owner;
use crate::storage::paths::state_key;
use std::path::{Path, PathBuf};

/// The subfolder of the state folder.
pub const FOLDER: &str = "recovery";
/// The extension of work that nobody has decided about, or that an editor is still doing.
pub const PENDING: &str = "recovery";
/// The extension of work that is kept but no longer asked about.
pub const SET_ASIDE: &str = "aside";

/// Documents that have no file share one key.
pub fn key(document: Option<&Path>) -> String {
    document.map_or_else(|| "unnamed".into(), state_key)
}

/// `KEY-EDITOR`, for a new editor.
pub fn new_prefix(document: Option<&Path>) -> String {
    format!("{}-{:08x}", key(document), fastrand::u32(..))
}

/// A new name with no extension, under which nobody looks for work.
pub fn new_draft(folder: &Path, prefix: &str) -> PathBuf {
    folder.join(format!("{prefix}-{:016x}", fastrand::u64(..)))
}

/// The name under which others look for the work. `owner` is for a file that is not locked.
pub fn pending(draft: &Path, owner: Option<Owner>) -> PathBuf {
    let mut path = draft.as_os_str().to_owned();
    if let Some(owner) = owner {
        path.push(format!("-{owner}"));
    }
    PathBuf::from(path).with_extension(PENDING)
}

pub fn owner_of(path: &Path) -> Option<Owner> {
    Owner::at_end_of(path.file_stem()?.to_str()?)
}

/// The `EDITOR` in a file's name.
pub fn editor_of(name: &str) -> Option<&str> {
    name.split('-').nth(1)
}
