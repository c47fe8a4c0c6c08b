//! The lock file that Freeplane keeps beside a map that it has open.

use crate::outline::now;
use crate::storage::paths::resolve;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

/// How long the file counts, in milliseconds.
const LIFE: i64 = 480 * 60_000;
const SIZE_LIMIT: u64 = 1024;

/// Who has a map open in Freeplane. Its lock file holds a user's name and a time.
pub fn freeplane_user(map: &Path) -> Option<String> {
    let map = resolve(map);
    let path =
        map.with_file_name(["$~".as_ref(), map.file_name()?, "~".as_ref()].join(OsStr::new("")));
    let metadata = fs::metadata(&path).ok()?;
    if !metadata.is_file() || metadata.len() >= SIZE_LIMIT {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let (user, time) = text.split_once('\n')?;
    let age = now().saturating_sub(time.trim().parse().ok()?);
    (age < LIFE).then(|| user.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn freeplane_s_lock_file_counts_only_while_it_is_fresh() {
        let folder = tempfile::tempdir().unwrap();
        let user_when_locked_at = |time: i64| {
            fs::write(folder.path().join("$~a.mm~"), format!("guest\r\n{time}")).unwrap();
            freeplane_user(&folder.path().join("a.mm"))
        };
        assert_eq!(user_when_locked_at(now()).as_deref(), Some("guest"));
        assert_eq!(user_when_locked_at(now() - 2 * LIFE), None);
    }
}
