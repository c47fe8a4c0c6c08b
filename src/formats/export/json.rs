//! The JSON of `cat --json`. Scripts rely on its keys, so none is ever removed.

use super::exporter::Export;
use super::losses::{Capacity, Extra};
use super::selection::Selection;
use crate::outline::{Attribute, Connector, Content, Document, Field, NodeId, Report};
use crate::text;
use crate::text::rich::Body;
use serde::Serialize;
use std::io::{self, Write};

/// Closes a node's list of children, and the node.
const CLOSE: &str = "]}";

impl Export {
    pub const JSON: Self = Self {
        key: "json",
        about: "as from cat --json",
        options: &[],
        capacity: Capacity {
            // `JsonNode::of` names every member of a node's content.
            fields: Field::ALL,
            extras: &[Extra::ControlCharacters],
            fields_in_notes: &[],
        },
        writer: write,
    };
}

/// All of a node but its `children`.
#[derive(Serialize)]
struct JsonNode {
    id: Option<String>,
    text: String,
    note: Option<String>,
    details: Option<String>,
    link: Option<String>,
    folded: bool,
    encrypted: bool,
    icons: Vec<String>,
    attributes: Vec<JsonAttribute>,
    tags: Vec<String>,
    connectors: Vec<JsonConnector>,
    image: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    equation: Option<String>,
    reminder: Option<i64>,
    created: Option<i64>,
    modified: Option<i64>,
}

#[derive(Serialize)]
struct JsonAttribute {
    name: String,
    value: String,
}

#[derive(Serialize)]
struct JsonConnector {
    to: String,
    label: String,
}

/// `roots` are the trees that the format's own programs see. Floating topics are listed apart.
fn write(selection: &Selection, out: &mut dyn Write, _: &mut Report) -> io::Result<()> {
    write!(out, "{{\"format\":\"{}\",\"roots\":", selection.format)?;
    let document = selection.document;
    let is_whole = selection.top == NodeId::DOCUMENT;
    let floating: Vec<_> =
        document.roots().filter(|&root| is_whole && document.brief(root).is_floating).collect();
    let is_floating = |node| floating.iter().any(|&top| document.is_within(node, top));
    write_trees(document, selection.stored().filter(|&(node, _)| !is_floating(node)), out)?;
    if !floating.is_empty() {
        write!(out, ",\"floating\":")?;
        write_trees(document, selection.stored().filter(|&(node, _)| is_floating(node)), out)?;
    }
    writeln!(out, "}}")
}

/// Nodes are written as they come, so neither memory nor the stack grows with the map.
fn write_trees(
    document: &Document,
    nodes: impl Iterator<Item = (NodeId, usize)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "[")?;
    let mut open_nodes = 0;
    for (node, depth) in nodes {
        if open_nodes > depth {
            write!(out, "{},", CLOSE.repeat(open_nodes - depth))?;
        }
        let object = serde_json::to_string(&JsonNode::of(document, node))?;
        let object = text::escape_json_controls(object);
        let unclosed = object.strip_suffix('}').unwrap_or(&object);
        write!(out, "{unclosed},\"children\":[")?;
        open_nodes = depth + 1;
    }
    write!(out, "{}]", CLOSE.repeat(open_nodes))
}

impl JsonNode {
    fn of(document: &Document, node: NodeId) -> Self {
        // Every field is named, so that the compiler asks whether a new one belongs in the JSON.
        let Content {
            brief,
            text,
            note,
            details,
            link,
            icons,
            attributes,
            tags,
            connectors,
            image,
            equation,
            reminder,
            created,
            modified,
            ciphertext,
            is_alarm: _,
            look: _,
            style: _,
            typed_text: _,
            properties: _,
            style_rules: _,
            has_formula_syntax: _,
            starts_group: _,
            is_summary: _,
            is_free: _,
            is_always_unfolded: _,
            note_follows_text: _,
            facts: _,
        } = document.content(node);
        Self {
            id: brief.id,
            text: text.plain(),
            note: note.as_ref().map(Body::plain),
            details: details.as_ref().map(Body::plain),
            link,
            folded: document.stored_fold(node),
            encrypted: ciphertext.is_some() || document.is_unlocked(node),
            icons,
            attributes: attributes.into_iter().map(JsonAttribute::from).collect(),
            tags,
            connectors: connectors.into_iter().map(JsonConnector::from).collect(),
            image,
            equation,
            reminder,
            created,
            modified,
        }
    }
}

impl From<Attribute> for JsonAttribute {
    fn from(attribute: Attribute) -> Self {
        Self { name: attribute.name, value: attribute.value }
    }
}

impl From<Connector> for JsonConnector {
    fn from(connector: Connector) -> Self {
        Self { label: connector.label(), to: connector.target }
    }
}
