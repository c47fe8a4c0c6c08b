//! OPML, with the attributes that outliners add for notes, ticks, tags and folds. Any other
//! attribute becomes one of the node's, so that a list of feeds can be written again.

mod markup;
mod quotes;

use super::error::ImportError;
use super::importer::{Import, ImportSource};
use super::nodes::{FlatOutline, ImportedNode, add_tags, set_tick};
use crate::formats::notation::opml as names;
use crate::formats::notation::{read_time, split_names};
use crate::outline::{Attribute, Content, NodeId, Report};
use crate::progress::Progress;
use crate::xml::{Element, Position, ScanError, Tag, Tree};
use std::collections::HashSet;
use std::sync::Arc;

/// What a head says of a window, a time or the format, in lower case.
const HEAD_BOOKKEEPING: [&str; 11] = [
    "datecreated",
    "datemodified",
    "docs",
    "expansionstate",
    "generator",
    "lastcursor",
    "vertscrollstate",
    "windowbottom",
    "windowleft",
    "windowright",
    "windowtop",
];

impl Import {
    pub const OPML: Self = Self { key: "opml", reader: read };
}

fn read(source: &ImportSource) -> Result<FlatOutline, ImportError> {
    let tree = scan(source.text)?;
    let mut flat = FlatOutline::default();
    for (node, depth) in tree.walk(NodeId::DOCUMENT).skip(1) {
        let own = tree.own(node);
        let outline = Element::root(&own);
        let mut content = content(&outline.tag, &mut flat.report);
        read_inside(&outline, &mut content, &mut flat.report);
        flat.nodes.push(ImportedNode { depth: depth - 1, content });
    }
    if let Some(head) = Element::root(&tree.own(NodeId::DOCUMENT)).child("head") {
        read_head(&head, source.title, &mut flat);
    }
    Ok(flat)
}

fn scan(text: &str) -> Result<Tree, ImportError> {
    let mended = quotes::mend(text);
    let is_node = |name: &str| name.eq_ignore_ascii_case("outline");
    match (Tree::scan(Arc::new(mended.text), is_node, &Progress::default()), mended.first_fault) {
        (Err(ScanError::Damaged(_)), Some(offset)) => {
            Err(ImportError::Unquoted(Position::of(text, offset)))
        }
        (scanned, _) => Ok(scanned?),
    }
}

fn content(tag: &Tag, report: &mut Report) -> Content {
    let text = tag.string("text").or(tag.string("title")).unwrap_or_default();
    let mut content = Content { text: markup::body(&text, report), ..Content::default() };
    let mut tick = None;
    for attribute in tag.attributes() {
        let value = attribute.value();
        let name = attribute.name.to_ascii_lowercase();
        if content.link.is_none() && !value.is_empty() && names::is_link(&name) {
            content.link = Some(value.to_string());
            // A feed has two addresses, so its attributes must still say which is which.
            if name == "url" {
                continue;
            }
        }
        match (name.as_str(), &*value) {
            (_, "") | ("text", _) | ("type", "link") | ("checkbox", "false") => {}
            ("title", title) if title == text => {}
            (names::NOTE, note) if note.trim().is_empty() => {}
            (names::NOTE, note) => content.note = Some(markup::body(note, report)),
            (names::TICK | "complete" | "checked", "true") | ("_status", "checked") => {
                tick = Some(true)
            }
            (names::TICK | "complete" | "checked", "false")
            | ("_status", "unchecked" | "indeterminate")
            | ("checkbox", "true") => tick = tick.or(Some(false)),
            (names::FOLD | "_collapsed", "true" | "false") => {
                content.brief.folded = Some(value == "true")
            }
            (names::TAGS, tags) => add_tags(&mut content, split_names(tags)),
            (names::ICONS, icons) => content.icons.extend(split_names(icons)),
            (names::IMAGE, address) => content.image = Some(address.to_owned()),
            (names::EQUATION, source) => content.equation = Some(source.to_owned()),
            (names::REMINDER, time) if read_time(time).is_some() => {
                content.reminder = read_time(time)
            }
            _ => content.attributes.push(Attribute::new(attribute.name, value)),
        }
    }
    set_tick(&mut content, tick);
    content
}

/// OPML allows only outlines in an outline, but some programs put text or elements there.
fn read_inside(outline: &Element, content: &mut Content, report: &mut Report) {
    let mut keep = |name: &str, text: String| {
        if !text.trim().is_empty() {
            content.attributes.push(Attribute::new(name, text.trim()));
        }
    };
    keep("content", outline.text());
    for child in outline.children() {
        keep(child.tag.name, child.text());
        let has_more = child.children().next().is_some() || child.tag.attributes().next().is_some();
        report.add(Report::LEFT_OUT, "foreign XML part", usize::from(has_more));
    }
}

/// What the head says, beyond what the root does, goes in attributes of the root.
fn read_head(head: &Element, file_title: &str, flat: &mut FlatOutline) {
    if let Some(state) = head.child("expansionState") {
        apply_expansion(&state.text(), &mut flat.nodes);
    }
    let mut rows = Vec::new();
    for field in head.children() {
        let value = field.text();
        let is_bookkeeping =
            HEAD_BOOKKEEPING.contains(&field.tag.name.to_ascii_lowercase().as_str());
        let has_elements = field.children().next().is_some();
        flat.report.add(Report::LEFT_OUT, "foreign XML part", usize::from(has_elements));
        if is_bookkeeping || value.trim().is_empty() {
            continue;
        }
        if field.tag.is("title") {
            flat.title = Some(value.clone());
            if flat.top_level_count() != 1 || flat.nodes[0].content.text.title() == value.trim() {
                continue;
            }
        }
        rows.push(Attribute::new(format!("{}{}", names::HEAD_PREFIX, field.tag.name), value));
    }
    if rows.is_empty() {
        return;
    }
    if flat.top_level_count() != 1 {
        let title = flat.title.clone().unwrap_or_else(|| file_title.to_owned());
        flat.add_root(&title);
    }
    flat.nodes[0].content.attributes.extend(rows);
}

/// The state lists the lines that are expanded, counting only those in view. The standard counts
/// from 1, and OmniOutliner from 0.
fn apply_expansion(state: &str, nodes: &mut [ImportedNode]) {
    let expanded: HashSet<usize> =
        state.split(',').filter_map(|line| line.trim().parse().ok()).collect();
    if expanded.is_empty() {
        return;
    }
    let mut line = usize::from(!expanded.contains(&0));
    let mut fold_depth = None;
    for node in nodes {
        if fold_depth.is_some_and(|fold_depth| node.depth > fold_depth) {
            continue;
        }
        let is_folded = !expanded.contains(&line);
        node.content.brief.folded.get_or_insert(is_folded);
        fold_depth = is_folded.then_some(node.depth);
        line += 1;
    }
}
