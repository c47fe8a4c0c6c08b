//! Files embedded in a package, and where a link leads.

use super::folder::path_within;
use crate::formats::package;
use crate::outline::{Document, Edit, NodeId, Refusal, Report, Transaction};
use crate::progress::Progress;
use crate::storage::error::{At, Error};
use crate::storage::read::read_limited;
use crate::storage::safe_write::write_file;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const PICTURES: &str = "Pictures";
const ICONS: &str = "Icons";
const SCRIPTS: &str = "Scripts";
const OBJECTS: &str = "Objects";
/// The folders of a package that hold attachments. These names are in the file.
pub const FOLDERS: [&str; 4] = [PICTURES, ICONS, SCRIPTS, OBJECTS];

const ESCAPED_IN_LINKS: &AsciiSet =
    &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'"').add(b'<').add(b'>');

/// The scheme of a link in lower case, if it has one. A drive letter is none.
pub fn scheme(link: &str) -> Option<String> {
    let (scheme, _) = link.trim_start().split_once(':')?;
    let is_scheme =
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    is_scheme.then(|| scheme.to_ascii_lowercase())
}

/// The path that a link names, as written: relative ones start at the map's folder.
pub fn local_path(link: &str) -> Option<PathBuf> {
    let path = match scheme(link).as_deref() {
        None => link,
        Some("file") => {
            let (_, rest) = link.split_once(':')?;
            rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest)
        }
        Some(_) => return None,
    };
    // The slash of `file:/C:/pics` is no part of the path.
    let path = match path.as_bytes() {
        [b'/', drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => &path[1..],
        _ => path,
    };
    Some(percent_decode_str(path).decode_utf8_lossy().replace('\\', "/").into())
}

/// As [`local_path`], for what is looked at without the user asking for it. On Windows a path may
/// name a device or another machine, and merely looking there would log in to it.
pub fn path_on_this_machine(link: &str) -> Option<PathBuf> {
    let path = local_path(link)?;
    let is_elsewhere = ["//", "/??/"].iter().any(|start| path.to_string_lossy().starts_with(start));
    if is_elsewhere { None } else { Some(path) }
}

/// The name and bytes of the entry that a relative link names, if the package has it.
pub fn entry_for<'a>(document: &'a Document, link: &str) -> Option<(String, &'a Arc<[u8]>)> {
    let name = local_path(link)?.to_str()?.trim_start_matches("./").to_owned();
    document.entry(&name).map(|bytes| (name, bytes))
}

/// The folder of a package that suits a file.
pub fn usual_folder(path: &Path) -> &'static str {
    match package::media_type(&path.to_string_lossy()) {
        media_type if media_type.starts_with("image/") => PICTURES,
        "text/x-groovy" => SCRIPTS,
        _ => OBJECTS,
    }
}

/// Embeds a file. By its folder, it becomes the node's picture, an icon of it, or its link.
pub fn attach(
    change: &mut Transaction,
    node: NodeId,
    folder: &str,
    path: &Path,
    bytes: Arc<[u8]>,
) -> Result<(), Refusal> {
    let mut entries = change.entries().clone();
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = package::attach(&mut entries, folder, &file_name, bytes);
    change.set_entries(entries);
    let link = utf8_percent_encode(&name, ESCAPED_IN_LINKS).to_string();
    let edit = match folder {
        PICTURES => Edit::Image(Some(link)),
        ICONS => Edit::Icons([change.content(node).icons, vec![name]].concat()),
        _ => Edit::Link(Some(link)),
    };
    change.edit(node, edit)
}

/// Writes an entry into a folder under its own file name, and never over another file.
pub fn extract(name: &str, bytes: &[u8], into: &Path) -> Result<PathBuf, Error> {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let mut path = path_within(into, file_name).at(into)?;
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = path_within(into, &format!("{number}-{file_name}")).at(into)?;
    }
    write_file(&path, bytes)?;
    Ok(path)
}

/// Embeds the pictures that nodes show from local files. Relative links start at `folder`.
pub(in crate::storage) fn embed_images(
    document: &mut Document,
    folder: &Path,
    report: &mut Report,
) -> Result<(), Refusal> {
    let pictures: Vec<_> = document
        .all()
        .filter_map(|node| Some((node, folder.join(linked_picture(document, node)?))))
        .collect();
    document.transact(None, |change| {
        for (node, path) in pictures {
            match read_if_picture(&path) {
                Some(bytes) => {
                    attach(change, node, PICTURES, &path, bytes.into())?;
                    report.mention("embedded", "image", 1);
                }
                None => report.add("not found, and left as links", "image", 1),
            }
        }
        Ok(None)
    })?;
    Ok(())
}

/// The file that a node shows, unless it is embedded already or the node is a clone's copy.
fn linked_picture(document: &Document, node: NodeId) -> Option<PathBuf> {
    let link = document.content(node).image?;
    if document.holder(node) != node || entry_for(document, &link).is_some() {
        return None;
    }
    path_on_this_machine(&link)
}

/// A map can name any file as its picture; only a picture is taken along.
fn read_if_picture(path: &Path) -> Option<Vec<u8>> {
    if usual_folder(path) != PICTURES || !path.is_file() {
        return None;
    }
    read_limited(path, &Progress::default()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_of_another_machine_is_a_path_on_this_one() {
        for link in ["//host/a.png", r"\\host\a.png", "file:////host/a.png", "%2F%5Chost/a.png"] {
            assert_eq!(path_on_this_machine(link), None, "{link}");
        }
        assert_eq!(path_on_this_machine("file:///art/a.png"), Some("/art/a.png".into()));
    }
}
