//! OPML, with `_note` and links. Other attributes become attributes.

use super::{ImportError, Nodes, plain};
use crate::outline::{Attribute, CHECKED, Content, NodeId};
use crate::progress::Progress;
use crate::text::rich::Body;
use crate::xml::{Element, Tag, Tree};
use std::sync::Arc;

pub fn read(source: &str) -> Result<(Option<String>, Nodes), ImportError> {
    let tree = Tree::scan(
        Arc::new(source.to_owned()),
        |name| name.eq_ignore_ascii_case("outline"),
        &Progress::default(),
    )?;
    let own = tree.own(NodeId::DOCUMENT);
    let title = Element::root(&own)
        .child("head")
        .and_then(|head| head.child("title"))
        .map(|title| title.text());
    let nodes = tree
        .walk(NodeId::DOCUMENT)
        .skip(1)
        .map(|(node, depth)| (depth - 1, content(&Tag::first(tree.head(node)))));
    Ok((title.filter(|title| !title.trim().is_empty()), nodes.collect()))
}

fn content(tag: &Tag) -> Content {
    let text = tag.string("text").or(tag.string("title")).unwrap_or_default();
    let has_markup = ["</a>", "</b>", "</i>", "</strong>", "</em>", "</span>"]
        .iter()
        .any(|end| text.contains(end));
    let text = if has_markup {
        Body::Html(format!("<html><body><p>{text}</p></body></html>"))
    } else {
        Body::Plain(text)
    };
    let mut content = Content { text, ..Content::default() };
    for attribute in tag.attributes() {
        match (attribute.name.to_ascii_lowercase().as_str(), attribute.value()) {
            ("text", _) => {}
            ("title", title) if title == content.text.source() => {}
            ("type", kind) if kind == "link" => {}
            ("_note", note) => content.note = plain(note),
            ("_complete", flag) if flag == "true" => content.icons.push(CHECKED.into()),
            ("url" | "htmlurl" | "xmlurl", link) if content.link.is_none() => {
                content.link = Some(link.into())
            }
            (_, value) if value.is_empty() => {}
            (_, value) => content.attributes.push(Attribute::new(attribute.name, value)),
        }
    }
    content
}
