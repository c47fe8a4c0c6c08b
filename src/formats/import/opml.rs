//! OPML, with `_note` and links. Other attributes become attributes.

use super::error::ImportError;
use super::nodes::{ImportedNode, plain_note};
use crate::outline::{Attribute, CHECKED, Content, NodeId};
use crate::progress::Progress;
use crate::text::rich::Body;
use crate::xml::{Element, Tag, Tree};
use std::sync::Arc;

/// OPML does not say whether a text is HTML, so one of these is taken as the sign.
const HTML_END_TAGS: [&str; 6] = ["</a>", "</b>", "</i>", "</strong>", "</em>", "</span>"];

pub struct Opml {
    pub title: Option<String>,
    pub nodes: Vec<ImportedNode>,
}

pub fn read(source: &str) -> Result<Opml, ImportError> {
    let is_node = |name: &str| name.eq_ignore_ascii_case("outline");
    let tree = Tree::scan(Arc::new(source.to_owned()), is_node, &Progress::default())?;
    let mut nodes = Vec::new();
    for (node, depth) in tree.walk(NodeId::DOCUMENT).skip(1) {
        nodes.push(ImportedNode {
            depth: depth - 1,
            content: content(&Tag::first(tree.head(node))),
        });
    }
    Ok(Opml { title: title(&tree.own(NodeId::DOCUMENT)), nodes })
}

fn title(document: &str) -> Option<String> {
    let title = Element::root(document).child("head")?.child("title")?.text();
    if title.trim().is_empty() { None } else { Some(title) }
}

fn content(tag: &Tag) -> Content {
    let text = tag.string("text").or(tag.string("title")).unwrap_or_default();
    let text = if HTML_END_TAGS.iter().any(|end| text.contains(end)) {
        Body::Html(format!("<html><body><p>{text}</p></body></html>"))
    } else {
        Body::Plain(text)
    };
    let mut content = Content { text, ..Content::default() };
    for attribute in tag.attributes() {
        let value = attribute.value();
        match attribute.name.to_ascii_lowercase().as_str() {
            "text" => {}
            "title" if value == content.text.source() => {}
            "type" if value == "link" => {}
            "_note" => content.note = plain_note(&value),
            "_complete" if value == "true" => content.icons.push(CHECKED.into()),
            "url" | "htmlurl" | "xmlurl" if content.link.is_none() => {
                content.link = Some(value.into());
            }
            _ if value.is_empty() => {}
            _ => content.attributes.push(Attribute::new(attribute.name, value)),
        }
    }
    content
}
