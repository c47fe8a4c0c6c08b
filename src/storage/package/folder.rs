//! A package as a folder. Links are never followed, so nothing outside it is read or written.

use super::packing::{FileRole, PackageContents};
use crate::formats;
use crate::outline::PackageEntry;
use crate::platform;
use crate::progress::{Progress, Stage};
use crate::storage::error::Fault;
use crate::storage::read::{SIZE_LIMIT, read_entry};
use crate::storage::safe_write::{self, TEMPORARY_SUFFIX};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

/// A repository inside a package is no part of it.
const GIT_FOLDER: &str = ".git";

pub struct ListedFile {
    /// Its entry name, such as `Pictures/logo.png`.
    pub name: String,
    pub metadata: fs::Metadata,
}

pub fn is_package(top: &Path) -> bool {
    formats::content_entries().any(|name| top.join(name).is_file())
}

/// Every file under the folder, in order of name.
pub fn list(top: &Path) -> io::Result<Vec<ListedFile>> {
    let mut files = Vec::new();
    let mut unvisited_folders = vec![String::new()];
    while let Some(prefix) = unvisited_folders.pop() {
        for child in fs::read_dir(top.join(&prefix))? {
            let child = child?;
            let Ok(name) = child.file_name().into_string() else { continue };
            if name == GIT_FOLDER || name.ends_with(TEMPORARY_SUFFIX) {
                continue;
            }
            let Ok(metadata) = child.metadata() else { continue };
            if metadata.is_dir() {
                unvisited_folders.push(format!("{prefix}{name}/"));
            } else if metadata.is_file() {
                files.push(ListedFile { name: format!("{prefix}{name}"), metadata });
            }
        }
    }
    files.sort_by(|first, second| first.name.cmp(&second.name));
    Ok(files)
}

pub fn read(top: &Path, progress: &Progress) -> Result<Vec<PackageEntry>, Fault> {
    if !is_package(top) {
        let wanted: Vec<_> = formats::content_entries().collect();
        return Err(Fault::Unknown(format!("a folder with no {}", wanted.join(" or "))));
    }
    let _stage = progress.begin(Stage::Reading);
    let files = list(top)?;
    if files.iter().map(|file| file.metadata.len()).sum::<u64>() > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    let mut entries = Vec::new();
    for ListedFile { name, metadata } in files {
        let bytes = read_entry(File::open(top.join(&name))?, metadata.len(), progress)?;
        entries.push(PackageEntry { name, bytes });
    }
    Ok(entries)
}

/// Where an entry goes, unless its name or a link on the way leads out of the folder.
pub fn path_within(top: &Path, name: &str) -> Result<PathBuf, Fault> {
    let mut path = top.to_owned();
    for component in Path::new(name).components() {
        path.push(component);
        let is_plain = matches!(component, Component::Normal(part) if is_allowed(part));
        if !is_plain || name.contains('\\') || path.is_symlink() {
            return Err(Fault::Escapes(name.to_owned()));
        }
    }
    Ok(path)
}

/// Windows and macOS take `.GIT` for `.git`.
fn is_allowed(name: &OsStr) -> bool {
    !name.eq_ignore_ascii_case(GIT_FOLDER) && platform::is_ordinary_name(name)
}

/// Each file is replaced whole, and what the content refers to comes before it, so a save that
/// is cut short leaves a package that opens. Only then do the `previous` entries go that the
/// package no longer has.
pub fn write(
    top: &Path,
    contents: &PackageContents,
    previous: &[PackageEntry],
    replace_content: impl Fn(&Path, &[u8]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut files = contents.files();
    files.retain(|file| !file.is_folder());
    files.sort_by_key(|file| file.role);
    // Every name is checked before anything is written.
    let paths: Vec<_> =
        files.iter().map(|file| path_within(top, file.name)).collect::<Result<_, _>>()?;
    let is_new = !top.is_dir();
    if is_new {
        fs::create_dir(top)?;
    }
    let written = files.iter().zip(&paths).try_for_each(|(file, path)| match file.role {
        FileRole::Content => replace_content(path, file.bytes),
        FileRole::Other | FileRole::Manifest => replace_part(path, file.bytes),
    });
    if written.is_err() && is_new {
        // Half a package would not open, and would stand in the way of the next try.
        let _ = fs::remove_dir_all(top);
    }
    written?;
    let kept = contents.files();
    for PackageEntry { name, .. } in previous {
        if kept.iter().all(|file| file.name != name) {
            remove_if_present(&path_within(top, name)?)?;
        }
    }
    Ok(())
}

fn replace_part(path: &Path, bytes: &[u8]) -> Result<(), Fault> {
    if fs::read(path).is_ok_and(|present| present == bytes) {
        return Ok(());
    }
    fs::create_dir_all(path.with_file_name(""))?;
    safe_write::replace(path, &[bytes], None)
}

fn remove_if_present(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn nothing_outside_the_folder_is_listed_or_named() {
        let sandbox = tempfile::tempdir().unwrap();
        let top = sandbox.path().join("package");
        for name in ["package/Pictures/a.png", "package/.git/config", "outside/other.txt"] {
            let path = sandbox.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "x").unwrap();
        }
        std::os::unix::fs::symlink("../outside", top.join("link")).unwrap();

        let names: Vec<_> = list(&top).unwrap().into_iter().map(|file| file.name).collect();
        assert_eq!(names, ["Pictures/a.png"]);
        assert_eq!(path_within(&top, "Pictures/b.png").unwrap(), top.join("Pictures/b.png"));
        for name in
            ["../x", "/x", "Pictures/../../x", "..\\x", ".git/config", ".Git/config", "link/x"]
        {
            assert!(matches!(path_within(&top, name), Err(Fault::Escapes(_))), "{name}");
        }
    }
}
