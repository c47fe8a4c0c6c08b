//! The parts of a package: which there are, and whether they can be read.

use crate::formats::package::{MIME_TYPE_ENTRY, entry_text};
use crate::formats::proposal::names::usual_declarations;
use crate::formats::root::root_tag;
use crate::outline::PackageEntry;
use crate::xml::{Position, local_name};
use quick_xml::events::Event;
use std::fmt;

/// The first line of every part, and of a single document.
pub const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>"#;
/// The `office:version` of every part, and of a single document.
pub const VERSION: &str = "1.2-fp-1.0";

pub const MANIFEST: &str = "META-INF/manifest.xml";
pub const CONTENT: &str = "content.xml";
pub const STYLES: &str = "styles.xml";
pub const META: &str = "meta.xml";
pub const SETTINGS: &str = "settings.xml";

/// The entries that make up a package, and are not files embedded in it.
pub const STRUCTURE: [&str; 6] = [MIME_TYPE_ENTRY, MANIFEST, CONTENT, STYLES, META, SETTINGS];

/// A part beside the content.
pub struct SidePart {
    pub entry: &'static str,
    /// The local name of its root element.
    pub root: &'static str,
    /// The elements of a single document that move into it.
    pub sections: &'static [&'static str],
}

pub const SIDE_PARTS: [SidePart; 3] = [
    SidePart {
        entry: STYLES,
        root: "document-styles",
        sections: &["office:styles", "office:master-styles"],
    },
    SidePart { entry: META, root: "document-meta", sections: &["office:meta"] },
    SidePart { entry: SETTINGS, root: "document-settings", sections: &["office:settings"] },
];

impl SidePart {
    /// `prefix`, with its colon, is the one that `namespaces` declare for the root.
    pub fn markup(&self, prefix: &str, namespaces: &str, body: &str) -> String {
        let name = format!("{prefix}{}", self.root);
        format!(
            "{DECLARATION}\n<{name} {prefix}version=\"{VERSION}\"{namespaces}>{body}\n</{name}>\n"
        )
    }
}

/// The text of a part beside the content that says nothing.
pub fn blank_part(entry: &str) -> String {
    let part = SIDE_PARTS.iter().find(|part| part.entry == entry);
    let markup = |part: &SidePart| {
        part.markup("office:", &usual_declarations(), &format!("\n<{}/>", part.sections[0]))
    };
    part.map(markup).unwrap_or_default()
}

/// Whether `text` is the content of a package, with these other entries.
pub fn has_parts(text: &str, others: &[PackageEntry]) -> bool {
    let is_content = root_tag(text).is_some_and(|root| root.name.ends_with("document-content"));
    let has = |wanted| others.iter().any(|entry| entry.name == wanted);
    !others.is_empty() && (is_content || (has(MIME_TYPE_ENTRY) && has(MANIFEST)))
}

/// The files that a user embedded. A part that cannot be read is one too: it is kept, counted and
/// extracted as they are.
pub fn attachments(entries: &[PackageEntry]) -> impl Iterator<Item = &PackageEntry> {
    let unreadable = unreadable_parts(entries);
    entries.iter().filter(move |PackageEntry { name, .. }| {
        let is_unreadable = unreadable.iter().any(|part| part.name == name);
        is_unreadable || !(STRUCTURE.contains(&name.as_str()) || name.ends_with('/'))
    })
}

pub struct UnreadablePart {
    pub name: &'static str,
    position: Position,
    cause: String,
}

impl fmt::Display for UnreadablePart {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, position, cause } = self;
        write!(formatter, "the part {name} cannot be read ({position}: {cause})")
    }
}

pub fn unreadable_parts(entries: &[PackageEntry]) -> Vec<UnreadablePart> {
    SIDE_PARTS
        .iter()
        .filter_map(|part| check(part, &entry_text(entries, part.entry)?).err())
        .collect()
}

/// A part must be well-formed, since its sections are copied into a single document as they are.
fn check(part: &SidePart, text: &str) -> Result<(), UnreadablePart> {
    let text = text.trim_start_matches('\u{FEFF}');
    let fault = |at: u64, cause: String| {
        let position = Position::of(text, text.floor_char_boundary(at as usize));
        Err(UnreadablePart { name: part.entry, position, cause })
    };
    if root_tag(text).is_none_or(|root| local_name(root.name) != part.root) {
        return fault(0, format!("it does not start with <office:{}>", part.root));
    }
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0usize;
    loop {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => return fault(reader.buffer_position(), "it is cut short".into()),
            Ok(_) => {}
            Err(error) => return fault(reader.error_position(), error.to_string()),
        }
    }
}
