//! Small documents for tests, written on one line: `R[a[a1],b]`.
//!
//! | Written | The node has |
//! |---|---|
//! | `a` | the ID `a` and the text `a` |
//! | `a=words` | the ID `a` and the text `words` |
//! | `=words` | no ID, and the text `words` |

use crate::formats::Format;
use crate::outline::model::document::Document;
use crate::outline::model::package::Entries;
use crate::progress::Progress;
use crate::xml::{Codec, NodeId};

/// `source` is a map's XML, or else an outline in the notation.
pub fn document(source: &str) -> Document {
    package(source, Entries::default())
}

pub fn package(source: &str, entries: Entries) -> Document {
    let xml = if source.starts_with('<') { source.to_owned() } else { xml_of(source) };
    let format = Format::detect(&xml).unwrap();
    let parsed = format.parse(xml, Codec::UTF_8, entries, &Progress::default()).unwrap();
    assert!(parsed.damage.is_none(), "{source}");
    parsed.document
}

fn xml_of(outline: &str) -> String {
    let mut xml = String::from("<map>");
    for piece in outline.split_inclusive(['[', ']', ',']) {
        let name = piece.trim_end_matches(['[', ']', ',']);
        if !name.is_empty() {
            let (id, text) = name.split_once('=').unwrap_or((name, name));
            xml += &format!("<node TEXT=\"{text}\"");
            if !id.is_empty() {
                xml += &format!(" ID=\"{id}\"");
            }
            xml += if piece.ends_with('[') { ">" } else { "/>" };
        }
        if piece.ends_with(']') {
            xml += "</node>";
        }
    }
    xml + "</map>"
}

/// The texts alone, with `!` for the marker of a conflict.
pub fn outline(document: &Document) -> String {
    children(document, NodeId::DOCUMENT)
}

fn children(document: &Document, parent: NodeId) -> String {
    let mut parts = Vec::new();
    for node in document.children(parent) {
        let mut part = document.title(node);
        if part.starts_with("CONFLICT:") {
            part = "!".into();
        }
        if document.has_children(node) {
            part += &format!("[{}]", children(document, node));
        }
        parts.push(part);
    }
    parts.join(",")
}
