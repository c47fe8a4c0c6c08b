//! Files embedded in a package, and where a link leads.

use super::{At, Error, Fault, folder, read_limited, write_file};
use crate::formats::proposal::package;
use crate::outline::{Document, Edit, NodeId, Refusal, Report, Transaction};
use crate::progress::Progress;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub const FOLDERS: [&str; 4] = ["Pictures", "Icons", "Scripts", "Objects"];
const NOT_IN_LINKS: &AsciiSet =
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
        Some("file") => link.split_once(':').map(|(_, rest)| {
            rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest)
        })?,
        Some(_) => return None,
    };
    Some(percent_decode_str(path).decode_utf8_lossy().replace('\\', "/").into())
}

/// The entry that a relative link names, if the package has it.
pub fn entry_for<'a>(document: &'a Document, link: &str) -> Option<(String, &'a Arc<[u8]>)> {
    let name = local_path(link)?.to_str()?.trim_start_matches("./").to_owned();
    document.entry(&name).map(|bytes| (name, bytes))
}

/// The folder of a package that suits a file.
pub fn usual_folder(path: &Path) -> &'static str {
    match package::media_type(&path.to_string_lossy()) {
        kind if kind.starts_with("image/") => "Pictures",
        "text/x-groovy" => "Scripts",
        _ => "Objects",
    }
}

/// Embeds a file, and makes it the node's picture, an icon of it, or its link.
pub fn attach(
    change: &mut Transaction,
    node: NodeId,
    folder: &str,
    path: &Path,
    bytes: Arc<[u8]>,
) -> Result<(), Refusal> {
    let mut entries = change.entries().clone();
    let name = package::attach(
        &mut entries,
        folder,
        &path.file_name().unwrap_or_default().to_string_lossy(),
        bytes,
    );
    let link = utf8_percent_encode(&name, NOT_IN_LINKS).to_string();
    change.set_entries(entries);
    let edit = match folder {
        "Pictures" => Edit::Image(Some(link)),
        "Icons" => Edit::Icons([change.content(node).icons, vec![name]].concat()),
        _ => Edit::Link(Some(link)),
    };
    change.edit(node, edit)
}

/// Writes an entry into a folder under its own file name, and never over another file.
pub fn extract(name: &str, bytes: &[u8], into: &Path) -> Result<PathBuf, Error> {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let numbered = |n| {
        folder::path_within(
            into,
            &if n == 1 { file_name.to_owned() } else { format!("{n}-{file_name}") },
        )
    };
    let path = (1..).map(numbered).find(|path| !path.as_ref().is_ok_and(|path| path.exists()));
    let path = path.unwrap_or_else(|| Err(Fault::Escapes(name.into()))).at(into)?;
    write_file(&path, bytes).map(|()| path)
}

/// Embeds the pictures that nodes show from local files.
pub(super) fn embed_images(
    document: &mut Document,
    folder: &Path,
    report: &mut Report,
) -> Result<(), Refusal> {
    let outside = |node| {
        let link = document
            .content(node)
            .image
            .filter(|link| document.holder(node) == node && entry_for(document, link).is_none())?;
        Some((node, folder.join(local_path(&link)?)))
    };
    let pictures: Vec<_> = document.all().filter_map(outside).collect();
    let embed = |change: &mut Transaction| {
        for (node, path) in pictures {
            // A map can name any file as its picture; only a picture is taken along.
            let is_picture = usual_folder(&path) == "Pictures" && path.is_file();
            match is_picture.then(|| read_limited(&path, &Progress::default()).ok()).flatten() {
                Some(bytes) => attach(change, node, "Pictures", &path, bytes.into())
                    .map(|()| report.add("embedded", "image", 1))?,
                None => report.add("not found, and left as links", "image", 1),
            }
        }
        Ok(None)
    };
    document.transact(None, embed).map(drop)
}
