//! Editing documents that other programs wrote, and converting maps.

mod conversion;
mod edits;
mod properties;

use crate::formats::Format;
use crate::outline::{Document, Edit, Entries, NodeId, Refusal, Transaction};
use crate::progress::Progress;
use crate::xml::{Codec, namespaces};
use quick_xml::events::Event;

const DECLARATIONS: &str = concat!(
    " xmlns:office=\"urn:oasis:names:tc:opendocument:xmlns:office:1.0\"",
    " xmlns:meta=\"urn:oasis:names:tc:opendocument:xmlns:meta:1.0\"",
    " xmlns:draw=\"urn:oasis:names:tc:opendocument:xmlns:drawing:1.0\"",
    " xmlns:style=\"urn:oasis:names:tc:opendocument:xmlns:style:1.0\"",
    " xmlns:text=\"urn:oasis:names:tc:opendocument:xmlns:text:1.0\"",
    " xmlns:fo=\"urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0\"",
    " xmlns:svg=\"urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0\"",
    " xmlns:dc=\"http://purl.org/dc/elements/1.1/\"",
    " xmlns:xlink=\"http://www.w3.org/1999/xlink\"",
    " xmlns:map=\"http://freeplane.org/formats/2010/map\"",
    " xmlns:node=\"http://freeplane.org/formats/2010/node\"",
    " xmlns:attribute=\"http://freeplane.org/formats/2010/attribute\"",
    " xmlns:x-office=\"http://freeplane.org/formats/2010/office\"",
    " xmlns:plug=\"urn:example:plug\"",
);

/// A document with these sections before its body, and with `map` inside its one map.
fn document_text(sections: &str, map: &str) -> String {
    format!(
        "<office:document{DECLARATIONS}>{sections}<office:body><x-office:map><map:map>{map}\
         </map:map></x-office:map></office:body></office:document>"
    )
}

fn open(text: &str) -> Document {
    assert_eq!(Format::detect(text), Some(Format::Proposal));
    let progress = Progress::default();
    let parsed = Format::Proposal.parse(text.into(), Codec::UTF_8, Entries::default(), &progress);
    parsed.unwrap().document
}

/// What a save would write, which must be well-formed and declare all its prefixes.
#[track_caller]
fn saved(document: &Document) -> String {
    let text: String = document.snapshot(None).unwrap().texts().collect();
    let mut reader = quick_xml::Reader::from_str(&text);
    while reader.read_event().unwrap_or_else(|error| panic!("{error}: {text}")) != Event::Eof {}
    let undeclared = namespaces::free_prefixes(&text);
    assert!(undeclared.is_empty(), "{undeclared:?} are undeclared: {text}");
    text
}

fn node(document: &Document, id: &str) -> NodeId {
    document.find_id(id).unwrap()
}

fn change<T>(document: &mut Document, run: impl FnOnce(&mut Transaction) -> Result<T, Refusal>) {
    document.transact(None, |change| run(change).map(|_| None)).unwrap();
}

fn edit(document: &mut Document, id: &str, edit: Edit) {
    let node = node(document, id);
    change(document, |change| change.edit(node, edit));
}
