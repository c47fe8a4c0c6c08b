//! A package as a folder. Links are never followed, so nothing outside it is read or written.

use super::safe_write::{self, TEMPORARY_SUFFIX};
use super::{Fault, SIZE_LIMIT, State, load};
use crate::formats::proposal::package::{CONTENT, MANIFEST};
use crate::outline::Entry;
use crate::progress::Progress;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

/// Every file under the folder, by entry name and in order of that.
pub fn list(top: &Path) -> io::Result<Vec<(String, fs::Metadata)>> {
    let (mut files, mut pending) = (Vec::new(), vec![String::new()]);
    while let Some(prefix) = pending.pop() {
        for entry in fs::read_dir(top.join(&prefix))? {
            let entry = entry?;
            let Ok(name) = entry.file_name().into_string() else { continue };
            match entry.metadata() {
                _ if name == ".git" || name.ends_with(TEMPORARY_SUFFIX) => {}
                Ok(metadata) if metadata.is_dir() => pending.push(format!("{prefix}{name}/")),
                Ok(metadata) if metadata.is_file() => {
                    files.push((format!("{prefix}{name}"), metadata))
                }
                _ => {}
            }
        }
    }
    files.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(files)
}

pub fn is_package(top: &Path) -> bool {
    top.join(CONTENT).is_file()
}

pub fn read(top: &Path, progress: &Progress) -> Result<Vec<Entry>, Fault> {
    if !is_package(top) {
        return Err(Fault::Unknown(format!("a folder with no {CONTENT}")));
    }
    let (_stage, files) = (progress.begin("reading"), list(top)?);
    if files.iter().map(|(_, metadata)| metadata.len()).sum::<u64>() > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    let entry = |(name, metadata): (String, fs::Metadata)| {
        let bytes = load::read_all(File::open(top.join(&name))?, metadata.len(), progress)?;
        Ok((name, bytes.into()))
    };
    files.into_iter().map(entry).collect()
}

/// Where an entry goes, unless its name or a link on the way leads out of the folder.
pub fn path_within(top: &Path, name: &str) -> Result<PathBuf, Fault> {
    let mut path = top.to_owned();
    for component in Path::new(name).components() {
        path.push(component);
        let is_plain =
            matches!(component, Component::Normal(part) if part != ".git") && !name.contains('\\');
        if !is_plain || path.is_symlink() {
            return Err(Fault::Escapes(name.to_owned()));
        }
    }
    Ok(path)
}

/// Each file is replaced whole, and what the content refers to comes before it, so a save that
/// is cut short leaves a package that opens. Only then do the entries in `obsolete` go.
pub fn write(
    top: &Path,
    entries: &[(&str, &[u8])],
    obsolete: &[&str],
    versions: Option<&State>,
) -> Result<(), Fault> {
    let mut entries: Vec<_> = entries.iter().filter(|(name, _)| !name.ends_with('/')).collect();
    entries.sort_by_key(|(name, _)| (*name == MANIFEST, *name == CONTENT));
    let paths =
        entries.iter().map(|(name, _)| path_within(top, name)).collect::<Result<Vec<_>, _>>()?;
    if !top.is_dir() {
        fs::create_dir(top)?;
    }
    for (path, (name, bytes)) in paths.iter().zip(entries) {
        if !fs::read(path).is_ok_and(|present| present == *bytes) {
            fs::create_dir_all(path.parent().unwrap_or(top))?;
            safe_write::replace(path, &[bytes], versions.filter(|_| *name == CONTENT))?;
        }
    }
    obsolete.iter().try_for_each(|name| match fs::remove_file(path_within(top, name)?) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
        _ => Ok(()),
    })
}
