//! XMind's `content.json`, or the `content.xml` of older files: every sheet's topics.

use super::error::ImportError;
use super::nodes::{ImportedNode, plain_note};
use crate::outline::{CHECKED, Content, NodeId};
use crate::progress::Progress;
use crate::xml::{Element, MAX_DEPTH, Tokens, Tree};
use serde::Deserialize;
use serde_json::Value;
use std::sync::Arc;

/// The entries to try, best first.
pub const ENTRIES: [&str; 2] = ["content.json", "content.xml"];
/// Each level of topics takes three levels of JSON. The sheets and a topic's fields take a few more.
const MOST_JSON_LEVELS: usize = 3 * MAX_DEPTH + 8;

pub(super) fn read(source: &str) -> Result<Vec<ImportedNode>, ImportError> {
    let source = source.trim_start_matches('\u{FEFF}').trim_start();
    if source.starts_with('<') { from_xml(source) } else { from_json(source) }
}

/// Freeplane's icon for a marker, where it has one.
fn icon(marker: &str) -> String {
    match marker.split_once('-') {
        Some(("priority", number)) => format!("full-{number}"),
        Some(("task", "done")) => CHECKED.into(),
        Some(("flag", "red")) => "flag".into(),
        _ => marker.into(),
    }
}

/// The JSON reader recurses, and its own limit is too low, so the depth is checked beforehand.
fn is_too_deep(json: &str) -> bool {
    let mut depth: usize = 0;
    let mut in_string = false;
    let mut is_escaped = false;
    for byte in json.bytes() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_JSON_LEVELS {
            return true;
        }
    }
    false
}

fn from_json(source: &str) -> Result<Vec<ImportedNode>, ImportError> {
    if is_too_deep(source) {
        return Err(ImportError::TooDeep);
    }
    let mut reader = serde_json::Deserializer::from_str(source);
    reader.disable_recursion_limit();
    let sheets = Vec::<Value>::deserialize(&mut reader)?;
    let roots = sheets.iter().filter_map(|sheet| sheet.get("rootTopic"));
    // A stack of topics with their depths, so each list goes on backwards.
    let mut pending: Vec<_> = roots.rev().map(|root| (0, root)).collect();
    let mut nodes = Vec::new();
    while let Some((depth, topic)) = pending.pop() {
        nodes.push(ImportedNode { depth, content: json_content(topic) });
        // There is a list of children for each kind: attached, detached and so on.
        if let Some(kinds) = topic["children"].as_object() {
            let children = kinds.values().flat_map(items);
            pending.extend(children.rev().map(|child| (depth + 1, child)));
        }
    }
    Ok(nodes)
}

/// Anything but an array has none.
fn items(list: &Value) -> std::slice::Iter<'_, Value> {
    list.as_array().map(Vec::as_slice).unwrap_or_default().iter()
}

fn json_content(topic: &Value) -> Content {
    let mut content = Content::titled(topic["title"].as_str().unwrap_or_default());
    content.note = topic["notes"]["plain"]["content"].as_str().and_then(plain_note);
    content.link = topic["href"].as_str().map(Into::into);
    content.tags = items(&topic["labels"]).filter_map(Value::as_str).map(Into::into).collect();
    let markers = items(&topic["markers"]).filter_map(|marker| marker["markerId"].as_str());
    content.icons = markers.map(icon).collect();
    content.brief.folded = Some(topic["branch"] == "folded");
    content
}

fn from_xml(source: &str) -> Result<Vec<ImportedNode>, ImportError> {
    // A tree takes only direct children as nodes, so the two wrappers between topics must go.
    let unwrapped: String = Tokens::new(source)
        .filter(|token| !matches!(token.name, "children" | "topics"))
        .map(|token| &source[token.span])
        .collect();
    let tree = Tree::scan(Arc::new(unwrapped), |name| name == "topic", &Progress::default())?;
    let mut nodes = Vec::new();
    for (node, depth) in tree.walk(NodeId::DOCUMENT).skip(1) {
        let content = xml_content(&Element::root(&tree.own(node)));
        nodes.push(ImportedNode { depth: depth - 1, content });
    }
    Ok(nodes)
}

fn xml_content(topic: &Element) -> Content {
    let within = |name| topic.children_named(name).flat_map(|list| list.children());
    let title = topic.child("title").map(|title| title.text());
    let mut content = Content::titled(title.unwrap_or_default());
    let note = within("notes").find(|note| note.tag.is("plain"));
    content.note = note.and_then(|note| plain_note(&note.text()));
    content.link = topic.tag.string("xlink:href");
    content.tags = within("labels").map(|label| label.text()).collect();
    let markers = within("marker-refs").filter_map(|marker| marker.tag.get("marker-id"));
    content.icons = markers.map(|marker| icon(&marker)).collect();
    content.brief.folded = Some(topic.tag.has("branch", "folded"));
    content
}
