//! The parts of a package, and splitting a single document into them or joining them again.

use crate::formats::package::{MIME_TYPE_ENTRY, entry_text, with_entry};
use crate::formats::proposal::names::MIME_TYPE;
use crate::formats::proposal::names::{Names, declarations};
use crate::outline::{Entries, Entry};
use crate::xml::{Element, Patch, Spelling, Tag, XmlAttribute};
use std::sync::Arc;

/// The first line of every part, and of a single document.
pub const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>"#;
/// The `office:version` of every part, and of a single document.
pub const VERSION: &str = "1.2-fp-1.0";

pub const MANIFEST: &str = "META-INF/manifest.xml";
pub const CONTENT: &str = "content.xml";
pub const STYLES: &str = "styles.xml";
pub const META: &str = "meta.xml";
pub const SETTINGS: &str = "settings.xml";

/// A part beside the content.
struct SidePart {
    entry: &'static str,
    /// The local name of its root element.
    root: &'static str,
    /// The elements of a single document that move into it.
    sections: &'static [&'static str],
}

const SIDE_PARTS: [SidePart; 3] = [
    SidePart {
        entry: STYLES,
        root: "document-styles",
        sections: &["office:styles", "office:master-styles"],
    },
    SidePart { entry: META, root: "document-meta", sections: &["office:meta"] },
    SidePart { entry: SETTINGS, root: "document-settings", sections: &["office:settings"] },
];

/// The entries that are not the package's own structure.
pub fn attachments(entries: &Entries) -> impl Iterator<Item = &Entry> {
    const STRUCTURE: [&str; 6] = [MIME_TYPE_ENTRY, MANIFEST, CONTENT, STYLES, META, SETTINGS];
    entries.iter().filter(|(name, _)| !STRUCTURE.contains(&name.as_str()) && !name.ends_with('/'))
}

/// A single document as a package's content and its other parts.
pub fn split(text: String, mut entries: Entries) -> (String, Entries) {
    let names = Names::of(&text);
    let spelling = Spelling::default();
    let mut root = Patch::new(text, &spelling, "\n");
    let own_namespaces: String = namespace_declarations(&root.tag())
        .iter()
        .map(|declaration| format!(" {}=\"{}\"", declaration.name, declaration.raw))
        .collect();
    for part in &SIDE_PARTS {
        let is_section = |child: &Element| part.sections.iter().any(|name| names.is(child, name));
        let sections = root.element().children().filter(is_section);
        let moved: String = sections.map(|section| format!("\n{}", section.markup())).collect();
        root.remove_all(is_section);
        let usual_name = format!("office:{}", part.root);
        let text = if moved.is_empty() {
            part.markup(&usual_name, &declarations(), &format!("\n<{}/>", part.sections[0]))
        } else {
            part.markup(&names.write(&usual_name), &own_namespaces, &moved)
        };
        entries = with_entry(&entries, part.entry, text.as_bytes().into());
    }
    root.unset(&names.write("office:mimetype"));
    rename_root(&mut root, &names.write("office:document-content"));
    (root.finish(), entries)
}

impl SidePart {
    /// `name` is the root's name with the prefix that `namespaces` declare for it.
    fn markup(&self, name: &str, namespaces: &str, body: &str) -> String {
        let prefix = name.strip_suffix(self.root).unwrap_or_default();
        format!(
            "{DECLARATION}\n<{name} {prefix}version=\"{VERSION}\"{namespaces}>{body}\n</{name}>\n"
        )
    }
}

/// A package's content and parts as a single document, and the entries that are left over.
pub fn join(text: String, entries: &Entries) -> (String, Entries) {
    let names = Names::of(&text);
    let spelling = Spelling::default();
    let mut root = Patch::new(text, &spelling, "\n");
    rename_root(&mut root, &names.write("office:document"));
    root.set(&names.write("office:mimetype"), MIME_TYPE);
    for text in SIDE_PARTS.iter().filter_map(|part| entry_text(entries, part.entry)) {
        let part = Element::root(&text);
        for section in part.children().filter(|section| !section.inner().trim().is_empty()) {
            let mut section = Patch::new(section.markup(), &spelling, "\n");
            // The part's prefixes may mean something else, or nothing, in the content.
            for declaration in namespace_declarations(&part.tag) {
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

fn namespace_declarations<'a>(tag: &Tag<'a>) -> Vec<XmlAttribute<'a>> {
    tag.attributes().filter(|attribute| attribute.name.starts_with("xmlns")).collect()
}

fn rename_root(root: &mut Patch, name: &str) {
    root.open();
    let element = root.element();
    let old_length = element.tag.name.len();
    let in_start_tag = element.span.start + "<".len();
    let in_end_tag = element.body.end + "</".len();
    // The end tag comes first, so that the other offset stays true.
    root.replace(in_end_tag..in_end_tag + old_length, name);
    root.replace(in_start_tag..in_start_tag + old_length, name);
}
