//! The parts of a package: which there are, the manifest, and splitting or joining a document.

use super::MIME_TYPE;
use super::document::{DECLARATION, VERSION};
use super::mapping::pair;
use super::names::{NAMESPACES, Names, declarations};
use crate::outline::Entries;
use crate::xml::{Codec, Element, Patch, Spelling, local_name};
use std::sync::Arc;

pub const MIMETYPE: &str = "mimetype";
pub const MANIFEST: &str = "META-INF/manifest.xml";
pub const CONTENT: &str = "content.xml";
pub const STYLES: &str = "styles.xml";
pub const META: &str = "meta.xml";
pub const SETTINGS: &str = "settings.xml";

/// Each part beside the content, with its root and the sections that move into it.
const PARTS: [(&str, &str, &[&str]); 3] = [
    (STYLES, "document-styles", &["office:styles", "office:master-styles"]),
    (META, "document-meta", &["office:meta"]),
    (SETTINGS, "document-settings", &["office:settings"]),
];

pub fn part_text(entries: &Entries, name: &str) -> Option<String> {
    entries
        .iter()
        .find(|(found, _)| found == name)
        .map(|(_, bytes)| Codec::decode(bytes.to_vec()).0)
}

pub fn with_entry(entries: &Entries, name: &str, bytes: Arc<[u8]>) -> Entries {
    let mut entries = entries.to_vec();
    match entries.iter_mut().find(|(found, _)| found == name) {
        Some(entry) => entry.1 = bytes,
        None => entries.push((name.to_owned(), bytes)),
    }
    Arc::new(entries)
}

/// The entries that are not the package's own structure.
pub fn attachments(entries: &Entries) -> impl Iterator<Item = &(String, Arc<[u8]>)> {
    let is_structure = |name: &str| {
        [MIMETYPE, MANIFEST, CONTENT, STYLES, META, SETTINGS].contains(&name) || name.ends_with('/')
    };
    entries.iter().filter(move |(name, _)| !is_structure(name))
}

pub fn is_signed(entries: &Entries) -> bool {
    entries.iter().any(|(name, _)| {
        name.starts_with("META-INF/") && (name.ends_with("signatures.xml") || name.ends_with(".SF"))
    })
}

pub fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "xml" => "text/xml",
        "rdf" => "application/rdf+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "svg" => "image/svg+xml",
        "pdf" => "application/pdf",
        "groovy" => "text/x-groovy",
        "txt" => "text/plain",
        _ => "application/octet-stream",
    }
}

/// Adds a file under `folder`, with a number if the name is taken. Returns its entry name.
pub fn attach(entries: &mut Entries, folder: &str, file_name: &str, bytes: Arc<[u8]>) -> String {
    let file_name = file_name.replace(|c: char| c.is_control() || "/\\:".contains(c), "_");
    let numbered = |n| {
        if n == 1 { format!("{folder}/{file_name}") } else { format!("{folder}/{n}-{file_name}") }
    };
    let is_usable =
        |name: &String| entries.iter().all(|(found, held)| found != name || *held == bytes);
    let name = (1..).map(numbered).find(is_usable).unwrap_or_default();
    *entries = with_entry(entries, &name, bytes);
    name
}

/// The manifest that lists exactly these entries, keeping what the present one says of each.
pub fn manifest(entries: &Entries) -> String {
    let uri =
        NAMESPACES.iter().find(|(prefix, _)| *prefix == "manifest").map_or("", |(_, uri)| uri);
    let blank = format!(
        "{DECLARATION}\n<manifest:manifest xmlns:manifest=\"{uri}\" manifest:version=\"1.2\"/>\n"
    );
    let text = part_text(entries, MANIFEST)
        .filter(|text| local_name(Element::root(text).tag.name) == "manifest")
        .unwrap_or(blank);
    let (names, spelling) = (Names::of(&text), Spelling::default());
    let listed =
        |name: &&str| *name != MIMETYPE && !name.starts_with("META-INF/") && !name.ends_with('/');
    let files: Vec<_> = ["/", CONTENT]
        .into_iter()
        .chain(entries.iter().map(|(name, _)| name.as_str()).filter(listed))
        .collect();
    let path = |entry: &Element| names.get(&entry.tag, "manifest:full-path");
    let exists = |path: &str| {
        files.iter().any(|file| *file == path || (path.ends_with('/') && file.starts_with(path)))
    };
    let mut manifest = Patch::new(text, &spelling, "\n");
    manifest.remove_all(|entry| {
        path(entry)
            .is_some_and(|path| !exists(&path) && entries.iter().all(|(name, _)| *name != path))
    });
    let mut present: std::collections::HashSet<_> =
        manifest.element().children().filter_map(|entry| path(&entry)).collect();
    let entry = |file: &str| {
        let kind = if file == "/" { MIME_TYPE } else { media_type(file) };
        names.element(
            "manifest:file-entry",
            &[pair("manifest:full-path", file), pair("manifest:media-type", kind)],
            "",
        )
    };
    let added: Vec<_> = files
        .iter()
        .filter(|file| present.insert(file.to_string()))
        .map(|file| entry(file))
        .collect();
    if !added.is_empty() {
        manifest.append(&added.join("\n"));
        names
            .missing(&manifest.tag(), &added.concat())
            .into_iter()
            .for_each(|(name, uri)| manifest.set(&name, uri));
    }
    manifest.finish()
}

fn rename_root(root: &mut Patch, names: &Names, local: &str) {
    root.open();
    let (element, name) = (root.element(), names.write(&format!("office:{local}")).into_owned());
    let (start, end, length) =
        (element.span.start + 1, element.body.end + 2, element.tag.name.len());
    root.replace(end..end + length, &name);
    root.replace(start..start + length, &name);
}

/// A single document as a package's content and its other parts.
pub fn split(text: String, mut entries: Entries) -> (String, Entries) {
    let (names, spelling) = (Names::of(&text), Spelling::default());
    let mut root = Patch::new(text, &spelling, "\n");
    let own_declarations = root.tag().attributes().filter(|found| found.name.starts_with("xmlns"));
    let own_declarations: String =
        own_declarations.map(|found| format!(" {}=\"{}\"", found.name, found.raw)).collect();
    for (part, local, sections) in PARTS {
        let is_section = |child: &Element| sections.iter().any(|section| names.is(child, section));
        let moved: String = root
            .element()
            .children()
            .filter(is_section)
            .map(|child| format!("\n{}", child.markup()))
            .collect();
        root.remove_all(is_section);
        let (name, moved, declared) = match moved.is_empty() {
            true => (format!("office:{local}"), format!("\n<{}/>", sections[0]), declarations()),
            false => (
                names.write(&format!("office:{local}")).into_owned(),
                moved,
                own_declarations.clone(),
            ),
        };
        let office = &name[..name.len() - local.len()];
        let text = format!(
            "{DECLARATION}\n<{name} {office}version=\"{VERSION}\"{declared}>{moved}\n</{name}>\n"
        );
        entries = with_entry(&entries, part, text.as_bytes().into());
    }
    root.unset(&names.write("office:mimetype"));
    rename_root(&mut root, &names, "document-content");
    (root.finish(), entries)
}

/// A package's content and parts as a single document, and the entries that are left over.
pub fn join(text: String, entries: &Entries) -> (String, Entries) {
    let (names, spelling) = (Names::of(&text), Spelling::default());
    let mut root = Patch::new(text, &spelling, "\n");
    rename_root(&mut root, &names, "document");
    root.set(&names.write("office:mimetype"), MIME_TYPE);
    for part in PARTS.iter().filter_map(|(part, ..)| part_text(entries, part)) {
        let part = Element::root(&part);
        for section in part.children().filter(|section| !section.inner().trim().is_empty()) {
            let mut section = Patch::new(section.markup(), &spelling, "\n");
            for declaration in part.tag.attributes().filter(|found| found.name.starts_with("xmlns"))
            {
                if root.tag().get(declaration.name).as_deref() != Some(declaration.raw) {
                    section.set(declaration.name, declaration.raw);
                }
            }
            let end = root.text()[..root.element().body.end].trim_end().len();
            root.insert_at(end, section.text());
        }
    }
    (root.finish(), Arc::new(attachments(entries).cloned().collect()))
}
