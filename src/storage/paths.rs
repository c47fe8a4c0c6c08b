//! Questions about a path: whether it is a standard stream, where its links end, how old it is.

use crate::platform;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The name of standard input or output.
pub const STANDARD_STREAM: &str = "-";
/// As many as Linux follows. It ends a chain that loops.
const MOST_LINKS: usize = 40;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new(STANDARD_STREAM)
}

/// The absolute path that a chain of symbolic links ends at, whether or not a file is there.
pub fn resolve(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.with_file_name("").join(target);
    }
    in_real_folder(&path).unwrap_or(path)
}

fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let folder = dunce::canonicalize(path.parent()?).ok()?;
    let path = folder.join(path.file_name()?);
    if platform::NAMES_STATE_IN_STORED_CASE {
        return Some(in_stored_case(&path).unwrap_or(path));
    }
    Some(path)
}

/// On Windows, `PLANS.MM` and `plans.mm` are one file.
fn in_stored_case(path: &Path) -> Option<PathBuf> {
    let stored = dunce::canonicalize(path).ok()?;
    // Another program's save may have the file under a temporary name just now.
    let is_same_name = stored.to_str()?.to_lowercase() == path.to_str()?.to_lowercase();
    is_same_name.then_some(stored)
}

/// A name for all that the state folder keeps about one file.
pub fn state_key(path: &Path) -> String {
    let hash = xxhash_rust::xxh3::xxh3_64(resolve(path).as_os_str().as_encoded_bytes());
    format!("{hash:016x}")
}

/// Whether a file is known to have been last written longer ago than `age`.
pub fn is_older_than(file: &fs::DirEntry, age: Duration) -> bool {
    let Ok(modified) = file.metadata().and_then(|metadata| metadata.modified()) else {
        return false;
    };
    modified.elapsed().is_ok_and(|elapsed| elapsed > age)
}
