//! XMind's `content.json`, or the `content.xml` of older files: every sheet's topics.

use super::{ImportError, Nodes, plain};
use crate::outline::{CHECKED, Content, NodeId};
use crate::progress::Progress;
use crate::xml::{Element, MAX_DEPTH, Tree};
use serde::Deserialize;
use serde_json::Value;
use std::sync::Arc;

/// The entries to try, best first.
pub const ENTRIES: [&str; 2] = ["content.json", "content.xml"];

pub fn read(source: &str) -> Result<Nodes, ImportError> {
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

/// The JSON reader recurses, so depth is checked first. A topic takes three levels.
fn is_too_deep(json: &str) -> bool {
    let (mut depth, mut in_string, mut is_escaped) = (0usize, false, false);
    json.bytes().any(|byte| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > 3 * MAX_DEPTH + 8
    })
}

fn from_json(source: &str) -> Result<Nodes, ImportError> {
    if is_too_deep(source) {
        return Err(ImportError::TooDeep);
    }
    let mut reader = serde_json::Deserializer::from_str(source);
    reader.disable_recursion_limit();
    let sheets = Vec::<Value>::deserialize(&mut reader)?;
    let list = |value| Value::as_array(value).into_iter().flatten();
    let mut pending: Vec<_> =
        sheets.iter().rev().filter_map(|sheet| Some((0, sheet.get("rootTopic")?))).collect();
    let mut nodes = Nodes::new();
    while let Some((depth, topic)) = pending.pop() {
        let mut content = Content::titled(topic["title"].as_str().unwrap_or_default());
        content.note = topic["notes"]["plain"]["content"].as_str().and_then(plain);
        content.link = topic["href"].as_str().map(Into::into);
        content.tags = list(&topic["labels"]).filter_map(Value::as_str).map(Into::into).collect();
        content.icons = list(&topic["markers"])
            .filter_map(|marker| marker["markerId"].as_str())
            .map(icon)
            .collect();
        content.brief.folded = Some(topic["branch"] == "folded");
        nodes.push((depth, content));
        let children = topic["children"]
            .as_object()
            .into_iter()
            .flat_map(|kinds| kinds.values())
            .flat_map(list);
        pending.extend(children.rev().map(|child| (depth + 1, child)));
    }
    Ok(nodes)
}

fn from_xml(source: &str) -> Result<Nodes, ImportError> {
    // Topics nest inside two wrappers, and only what is scanned as a node is looked into.
    let mut flat = String::with_capacity(source.len());
    let is_wrapper = |name| matches!(name, "children" | "topics");
    flat.extend(
        crate::xml::Tokens::new(source)
            .filter(|token| !is_wrapper(token.name))
            .map(|token| &source[token.span]),
    );
    let tree = Tree::scan(Arc::new(flat), |name| name == "topic", &Progress::default())?;
    let topic = |(node, depth)| {
        let own = tree.own(node);
        let topic = Element::root(&own);
        let within = |name| topic.children_named(name).flat_map(|list| list.children());
        let mut content =
            Content::titled(topic.child("title").map(|title| title.text()).unwrap_or_default());
        content.note =
            within("notes").find(|note| note.tag.is("plain")).and_then(|note| plain(note.text()));
        content.link = topic.tag.string("xlink:href");
        content.tags = within("labels").map(|label| label.text()).collect();
        content.icons = within("marker-refs")
            .filter_map(|marker| marker.tag.get("marker-id"))
            .map(|id| icon(&id))
            .collect();
        content.brief.folded = Some(topic.tag.has("branch", "folded"));
        (depth - 1, content)
    };
    Ok(tree.walk(NodeId::DOCUMENT).skip(1).map(topic).collect())
}
