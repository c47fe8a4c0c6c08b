//! The JSON of `cat --json`. Scripts rely on its keys, so none is ever removed.

use super::Selection;
use crate::outline::{Content, NodeId};
use crate::text;
use crate::text::rich::Body;
use serde::Serialize;
use std::io::{self, Write};

#[derive(Serialize)]
struct Node<'a> {
    id: &'a Option<String>,
    text: String,
    note: Option<String>,
    details: Option<String>,
    link: &'a Option<String>,
    folded: bool,
    encrypted: bool,
    icons: &'a [String],
    attributes: Vec<Row<'a>>,
    tags: &'a [String],
    connectors: Vec<Arrow<'a>>,
    image: &'a Option<String>,
    reminder: Option<i64>,
    created: Option<i64>,
    modified: Option<i64>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    value: &'a str,
}

#[derive(Serialize)]
struct Arrow<'a> {
    to: &'a str,
    label: String,
}

/// Nodes are written as they come, so neither memory nor the stack grows with the map.
pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"format\":\"{}\",\"roots\":[", selection.format)?;
    let mut open = 0;
    for (node, depth) in selection.stored() {
        let fields = fields(selection, node, &selection.document.content(node))?;
        let separator = if open > depth { "," } else { "" };
        write!(
            out,
            "{}{separator}{},\"children\":[",
            "]}".repeat(open - depth),
            &fields[..fields.len() - 1]
        )?;
        open = depth + 1;
    }
    writeln!(out, "{}", "]}".repeat(open + 1))
}

fn fields(selection: &Selection, node: NodeId, content: &Content) -> io::Result<String> {
    let json = serde_json::to_string(&Node {
        id: &content.brief.id,
        text: content.text.plain(),
        note: content.note.as_ref().map(Body::plain),
        details: content.details.as_ref().map(Body::plain),
        link: &content.link,
        folded: selection.document.stored_fold(node),
        encrypted: content.ciphertext.is_some() || selection.document.is_unlocked(node),
        icons: &content.icons,
        attributes: content
            .attributes
            .iter()
            .map(|row| Row { name: &row.name, value: &row.value })
            .collect(),
        tags: &content.tags,
        connectors: content
            .connectors
            .iter()
            .map(|found| Arrow { to: &found.target, label: found.label() })
            .collect(),
        image: &content.image,
        reminder: content.reminder,
        created: content.created,
        modified: content.modified,
    })?;
    Ok(text::harmless_json(json))
}
