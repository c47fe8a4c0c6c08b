//! The `content.xml` of XMind 8 and earlier, with its styles and comments, in the shape of the
//! later `content.json`. One reader then serves both.

use crate::formats::import::error::ImportError;
use crate::formats::import::importer::ImportSource;
use crate::formats::package::entry_text;
use crate::progress::Progress;
use crate::xml::{Element, Tag, Tokens, Tree, local_name, unescape_text};
use serde_json::{Map, Value, json};
use std::collections::HashMap;
use std::sync::Arc;

struct Workbook {
    /// The properties of each style, by its ID.
    styles: HashMap<String, Value>,
    /// By the ID of the topic.
    comments: HashMap<String, Vec<Value>>,
}

pub fn sheets(source: &ImportSource) -> Result<Vec<Value>, ImportError> {
    check_nesting(source.text)?;
    let part = |name| entry_text(source.entries, name).unwrap_or_default();
    let workbook =
        Workbook { styles: styles(&part("styles.xml")), comments: comments(&part("comments.xml")) };
    Element::root(source.text).children_named("sheet").map(|sheet| workbook.sheet(&sheet)).collect()
}

/// Finds damage, and nesting that is too deep to recurse into.
fn check_nesting(text: &str) -> Result<(), ImportError> {
    let is_wrapper = |name| matches!(name, "children" | "topics");
    let tokens = Tokens::new(text).filter(|token| !is_wrapper(token.name));
    let unwrapped: String = tokens.map(|token| &text[token.span]).collect();
    Tree::scan(Arc::new(unwrapped), |name| name == "topic", &Progress::default())?;
    Ok(())
}

fn styles(text: &str) -> HashMap<String, Value> {
    let mut styles = HashMap::new();
    for style in Element::root(text).children().flat_map(|list| list.children()) {
        let attributes = style.children().flat_map(|properties| properties.tag.attributes());
        let properties: Map<_, _> =
            attributes.map(|found| (found.name.into(), found.value().into())).collect();
        styles.extend(style.tag.string("id").map(|id| (id, json!({ "properties": properties }))));
    }
    styles
}

fn comments(text: &str) -> HashMap<String, Vec<Value>> {
    let mut comments: HashMap<_, Vec<_>> = HashMap::new();
    for comment in Element::root(text).children_named("comment") {
        let tag = &comment.tag;
        comments.entry(tag.string("object-id").unwrap_or_default()).or_default().push(json!({
            "author": tag.get("author"),
            "creationTime": tag.get("time").and_then(|time| time.parse::<i64>().ok()),
            "content": child_text(&comment, "content"),
        }));
    }
    comments
}

fn child_text(element: &Element, name: &str) -> Option<String> {
    element.child(name).map(|child| child.text())
}

/// An attribute by its name without a prefix.
fn attribute(tag: &Tag, name: &str) -> Option<String> {
    let found = tag.attributes().find(|found| local_name(found.name) == name)?;
    Some(found.value().into_owned())
}

impl Workbook {
    fn sheet(&self, sheet: &Element) -> Result<Value, ImportError> {
        let relationships = sheet.children_named("relationships").flat_map(|list| list.children());
        let relationship = |element: Element| {
            json!({
                "end1Id": element.tag.get("end1"),
                "end2Id": element.tag.get("end2"),
                "title": child_text(&element, "title"),
            })
        };
        let mut value = json!({
            "id": sheet.tag.get("id"),
            "title": child_text(sheet, "title"),
            "relationships": relationships.map(relationship).collect::<Value>(),
        });
        if let Some(root) = sheet.child("topic") {
            value["rootTopic"] = self.topic(&root, 0)?;
        }
        Ok(value)
    }

    fn topic(&self, topic: &Element, depth: usize) -> Result<Value, ImportError> {
        if depth >= crate::xml::MAX_DEPTH {
            return Err(ImportError::TooDeep);
        }
        let mut children: Map<String, Value> = Map::new();
        for list in topic.children_named("children").flat_map(|children| children.children()) {
            let kind = list.tag.string("type").unwrap_or_else(|| "attached".into());
            let mut topics = Vec::new();
            for child in list.children_named("topic") {
                topics.push(self.topic(&child, depth + 1)?);
            }
            if let Value::Array(earlier) = children.entry(kind).or_insert(Value::Array(Vec::new()))
            {
                earlier.extend(topics);
            }
        }
        let mut value = self.own_fields(topic);
        value["children"] = children.into();
        Ok(value)
    }

    fn own_fields(&self, topic: &Element) -> Value {
        let id = topic.tag.string("id");
        let mut value = json!({
            "href": attribute(&topic.tag, "href"),
            "branch": topic.tag.get("branch"),
            "style": self.style(&topic.tag),
            "comments": id.as_ref().and_then(|id| self.comments.get(id)),
            "id": id,
        });
        for part in topic.children() {
            let list =
                |item: &dyn Fn(Element) -> Value| part.children().map(item).collect::<Value>();
            let (key, field) = match local_name(part.tag.name) {
                "children" => continue,
                "title" => ("title", part.text().into()),
                "img" => ("image", json!({ "src": attribute(&part.tag, "src") })),
                "notes" => ("notes", self.notes(&part)),
                "labels" => ("labels", list(&|label| label.text().into())),
                "marker-refs" => {
                    ("markers", list(&|marker| json!({ "markerId": marker.tag.get("marker-id") })))
                }
                "boundaries" => ("boundaries", list(&|boundary| self.range(&boundary))),
                "summaries" => ("summaries", list(&|summary| self.range(&summary))),
                "extensions" => ("extensions", list(&|element| extension(&element))),
                "numbering" => {
                    ("numbering", json!({ "numberFormat": part.tag.get("number-format") }))
                }
                // The reader counts what it does not know.
                other => (other, true.into()),
            };
            value[key] = field;
        }
        value
    }

    fn style(&self, tag: &Tag) -> Option<&Value> {
        self.styles.get(&*tag.get("style-id")?)
    }

    /// A boundary or a summary.
    fn range(&self, element: &Element) -> Value {
        json!({
            "id": element.tag.get("id"),
            "range": element.tag.get("range"),
            "topicId": element.tag.get("topic-id"),
            "title": child_text(element, "title"),
            "style": self.style(&element.tag),
        })
    }

    fn notes(&self, notes: &Element) -> Value {
        let paragraphs = notes.children_named("html").flat_map(|html| html.children());
        let paragraphs: Value =
            paragraphs.map(|paragraph| json!({ "spans": self.spans(&paragraph) })).collect();
        json!({
            "plain": { "content": child_text(notes, "plain") },
            "html": { "content": { "paragraphs": paragraphs } },
        })
    }

    /// A span has the style of the innermost element, and the link of any around it.
    fn spans(&self, paragraph: &Element) -> Vec<Value> {
        let markup = paragraph.inner();
        let mut spans = Vec::new();
        let mut style = None;
        let mut link = None;
        for token in Tokens::new(markup) {
            let tag = Tag::new(markup, &token);
            match (local_name(token.name), token.opens()) {
                ("img", true) => spans.push(json!({ "image": attribute(&tag, "src") })),
                ("a", true) => link = attribute(&tag, "href"),
                ("a", false) => link = None,
                ("span", true) => style = self.style(&tag),
                ("span", false) => style = None,
                _ => {
                    let text = unescape_text(markup, &token);
                    spans.extend(
                        text.map(|text| json!({ "text": text, "style": style, "href": link })),
                    );
                }
            }
        }
        spans
    }
}

fn extension(element: &Element) -> Value {
    let items = element.children_named("content").flat_map(|content| content.children());
    let items: Value =
        items.map(|item| json!({ "name": item.tag.name, "content": item.text() })).collect();
    json!({ "provider": element.tag.get("provider"), "content": items })
}
