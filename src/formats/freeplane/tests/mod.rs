//! What a map means to Freeplane, and what an edit must write so that it goes on meaning that.

mod conditions;
mod writing;

use crate::formats::Format;
use crate::outline::{Document, NodeId, address};
use crate::xml::Codec;

fn map(root: &str) -> Document {
    let text = format!("<map version=\"freeplane 1.12.1\">{root}</map>");
    let parsed =
        Format::Freeplane.parse(text, Codec::UTF_8, Default::default(), &Default::default());
    parsed.unwrap().document
}

fn node_at(document: &Document, position: &str) -> NodeId {
    address::resolve(document, position).unwrap()
}

fn saved(document: &Document) -> String {
    document.snapshot(None).unwrap().texts().collect()
}
