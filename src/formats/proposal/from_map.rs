//! A whole document, from `.mm` to the proposal.

use super::branch::write_branch;
use super::names::{MIME_TYPE, Names, usual_declarations};
use super::new_node::{self, Formatting};
use super::package::{DECLARATION, VERSION};
use super::pairs::{AttributePairs, pair};
use super::styles::Styles;
use super::translator::Proposal;
use super::{comments, mapping, registry};
use crate::formats::conventions::Conventions;
use crate::formats::freeplane::{MAP_STYLE_HOOK, is_hook};
use crate::formats::parse::DocumentParser;
use crate::outline::{Document, Entries, NodeId, Refusal};
use crate::xml::{Element, SLOT, Spelling, Tag, Token, Tokens};
use std::collections::HashSet;
use std::sync::Arc;

/// On a map, the version of the `.mm` map that it was converted from.
pub const MAP_VERSION: &str = "foldmap:version";
/// These hold, as text, the comments outside the `.mm` map element.
pub const BEFORE_MAP: &str = "foldmap:before-map";
pub const AFTER_MAP: &str = "foldmap:after-map";

/// The document around its maps, with a slot for them.
fn document_frame(styles: &str) -> String {
    format!(
        "{DECLARATION}\n<?opendocument cursor-position=\"\" ?>\n\
         <office:document office:mimetype=\"{MIME_TYPE}\" office:version=\"{VERSION}\"{}>\n\
         <office:automatic-styles>{styles}\n</office:automatic-styles>\n\
         <office:body>\n<x-office:map>\n{SLOT}\n</x-office:map>\n</office:body>\n</office:document>\n",
        usual_declarations()
    )
}

/// Puts `inner` in the slot of `frame`. It is nearly the whole file, so it is not copied.
fn enclose(mut inner: String, frame: &str) -> String {
    let (before, after) = frame.split_once(SLOT).unwrap_or((frame, ""));
    inner.insert_str(0, before);
    inner + after
}

pub fn empty() -> String {
    enclose("<map:map>\n</map:map>".to_owned(), &document_frame(""))
}

pub fn from_map(source: &Document) -> Result<Document, Refusal> {
    let text = document_text(source);
    let dialect = Arc::new(Proposal::for_text(&text, &Entries::default()));
    DocumentParser { dialect, conventions: &Conventions::STANDARD }.parse_generated(text)
}

/// Each top-level node becomes the root of a map.
fn document_text(source: &Document) -> String {
    let names = &Names::of(&empty());
    let mut styles = Styles::default();
    let mut ids = HashSet::new();
    let maps = source.roots().map(|root| {
        let nodes = write_branch(source, root, |node| {
            let formatting = Formatting::InStyles(&mut styles);
            rename_repeated_ids(new_node::translate(&source.own(node), names, formatting), &mut ids)
        });
        enclose(nodes, &map_frame(source, root, names))
    });
    let Some(maps) = maps.reduce(|earlier, map| earlier + "\n" + &map) else { return empty() };
    let styles: String = styles.made().flat_map(|(_, markup)| ["\n", markup]).collect();
    enclose(maps, &document_frame(&styles))
}

/// The map around a root node, with a slot for it. The first map gets what the `.mm` map holds.
fn map_frame(source: &Document, root: NodeId, names: &Names) -> String {
    let own_markup = source.own(NodeId::DOCUMENT);
    let old_map = Element::root(&own_markup).tag;
    let mut attributes = vec![pair(MAP_VERSION, old_map.string("version").unwrap_or_default())];
    attributes.extend(view_to_new(&source.own(root)));
    let mut inner = String::new();
    if source.previous_sibling(root).is_none() {
        let is_version = |name: &str| name.eq_ignore_ascii_case("version");
        attributes.extend(mapping::to_new(&old_map, &[], is_version));
        inner = around_root_node(&own_markup, names);
    }
    let (before, after) = inner.split_once(SLOT).unwrap_or((&inner, ""));
    let inner = format!("{before}\n{SLOT}{}\n", after.replace(SLOT, ""));
    names.element("map:map", &attributes, &inner)
}

/// All that a `.mm` document holds beside its nodes, with their slots.
fn around_root_node(document: &str, names: &Names) -> String {
    let map = Element::root(document);
    let mut inner = String::new();
    for (name, text) in
        [(BEFORE_MAP, &document[..map.span.start]), (AFTER_MAP, &document[map.span.end..])]
    {
        let outside: String = comments::comments_in(text).flat_map(|it| [it, "\n"]).collect();
        if !outside.is_empty() {
            inner.extend(["\n", &mapping::kept(name, &outside, names)]);
        }
    }
    inner += &registry::map_children_to_new(&map, names);
    inner + &comments::comments_and_slots(&map, |comment| comments::to_new(comment, names))
}

/// An `xml:id` must be unique, which IDs in real maps are not. A repeat becomes a `foldmap:id`.
fn rename_repeated_ids(mut markup: String, seen: &mut HashSet<String>) -> String {
    let tags = Tokens::new(&markup).filter(Token::opens).map(|token| Tag::new(&markup, &token));
    let mut repeats = Vec::new();
    for id in tags.filter_map(|tag| tag.attribute("xml:id")) {
        if !seen.insert(id.raw.to_owned()) {
            repeats.push((id.span, Spelling::default().attribute(id.raw)));
        }
    }
    for (span, id) in repeats.into_iter().rev() {
        markup.replace_range(span, &format!(" foldmap:id=\"{id}\""));
    }
    markup
}

/// The zoom and node width, which `.mm` keeps in a hook of the root node.
fn view_to_new(root: &str) -> AttributePairs<'static> {
    let hook = Element::root(root).children().find(|child| is_hook(child, MAP_STYLE_HOOK));
    let number = |name| hook.as_ref()?.tag.get(name)?.parse::<f64>().ok();
    let mut attributes = AttributePairs::new();
    if let Some(zoom) = number("zoom") {
        attributes.push(pair("map:zoom", format!("{}%", (zoom * 100.0).round())));
    }
    if let Some(width) = number("max_node_width") {
        attributes.push(pair("node:max-width", width.to_string()));
    }
    attributes
}
