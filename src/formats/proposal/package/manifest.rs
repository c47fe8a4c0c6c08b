//! The manifest, which lists a package's files with their media types.

use super::parts::{CONTENT, DECLARATION, MANIFEST};
use crate::formats::package::{MIME_TYPE_ENTRY, entry_text, media_type};
use crate::formats::proposal::names::{MANIFEST_NAMESPACE, MIME_TYPE, Names};
use crate::formats::proposal::pairs::pair;
use crate::outline::Entries;
use crate::xml::{Element, Patch, Spelling, local_name};
use std::collections::HashSet;

/// The path under which a manifest lists the package itself.
const WHOLE_PACKAGE: &str = "/";

/// The manifest that lists exactly these entries, keeping what the present one says of each.
pub fn listing(entries: &Entries) -> String {
    let text = match entry_text(entries, MANIFEST) {
        Some(text) if is_whole_manifest(&Element::root(&text)) => text,
        _ => blank(),
    };
    let names = Names::of(&text);
    let spelling = Spelling::default();
    let mut manifest = Patch::new(text, &spelling, "\n");

    let mut files = vec![WHOLE_PACKAGE, CONTENT];
    files.extend(entries.iter().map(|entry| entry.name.as_str()).filter(|name| is_listed(name)));
    let exists = |path: &str| {
        let is_folder = path.ends_with('/');
        files.iter().any(|file| *file == path || (is_folder && file.starts_with(path)))
            || entries.iter().any(|entry| entry.name == path)
    };
    let path_of = |row: &Element| names.get(&row.tag, "manifest:full-path");
    manifest.remove_all(|row| path_of(row).is_some_and(|path| !exists(&path)));

    let mut listed: HashSet<_> =
        manifest.element().children().filter_map(|row| path_of(&row)).collect();
    let mut new_rows = Vec::new();
    for file in files {
        if listed.insert(file.to_owned()) {
            new_rows.push(row_for(file, &names));
        }
    }
    if !new_rows.is_empty() {
        manifest.append(&new_rows.join("\n"));
        names.declare(&mut manifest, &new_rows.concat());
    }
    manifest.finish()
}

fn is_whole_manifest(root: &Element) -> bool {
    local_name(root.tag.name) == "manifest"
        && (root.tag.closes_itself() || root.span != root.tag.span)
}

fn blank() -> String {
    format!(
        "{DECLARATION}\n<manifest:manifest xmlns:manifest=\"{MANIFEST_NAMESPACE}\" manifest:version=\"1.2\"/>\n"
    )
}

fn is_listed(name: &str) -> bool {
    name != MIME_TYPE_ENTRY && !name.starts_with("META-INF/") && !name.ends_with('/')
}

fn row_for(file: &str, names: &Names) -> String {
    let media_type = if file == WHOLE_PACKAGE { MIME_TYPE } else { media_type(file) };
    let attributes = [pair("manifest:full-path", file), pair("manifest:media-type", media_type)];
    names.element("manifest:file-entry", &attributes, "")
}
