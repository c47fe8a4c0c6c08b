//! Whole documents, from `.mm` to the proposal and back. "Old" is `.mm`; "new" is the proposal.

use super::mapping::{self, Pairs, pair};
use super::meta;
use super::names::{KEY, MIME_TYPE, Names, declarations};
use super::node::{self, OldNode};
use super::package::{self, DECLARATION, VERSION};
use super::translator::Proposal;
use crate::formats::conventions::Conventions;
use crate::formats::freeplane::{Freeplane, is_hook, predates_utf8};
use crate::formats::parse::DocumentParser;
use crate::outline::{Dialect, Document, Edit, Entries, NodeId, Refusal, Report};
use crate::xml::{Element, Patch, Raw, SLOT, Spelling, Tree};
use std::collections::HashSet;
use std::sync::Arc;

/// The version of a `.mm` map made from a document that never was one.
const DEFAULT_MAP_VERSION: &str = "freeplane 1.9.13";

fn single_document(styles: &str, maps: &str) -> String {
    format!(
        "{DECLARATION}\n<?opendocument cursor-position=\"\" ?>\n\
         <office:document office:mimetype=\"{MIME_TYPE}\" office:version=\"{VERSION}\"{}>\n\
         <office:automatic-styles>{styles}\n</office:automatic-styles>\n\
         <office:body>\n<x-office:map>\n{maps}\n</x-office:map>\n</office:body>\n</office:document>\n",
        declarations()
    )
}

pub fn empty() -> String {
    single_document("", "<map:map>\n</map:map>")
}

/// Writes a branch, with `own_markup` giving each node's markup.
pub fn write_branch(
    tree: &Tree,
    top: NodeId,
    mut own_markup: impl FnMut(NodeId) -> String,
) -> String {
    let mut out = String::new();
    // For each open node, what follows its children.
    let mut tails: Vec<String> = Vec::new();
    for (node, depth) in tree.walk(top) {
        out.extend(tails.drain(depth..).rev());
        let markup = own_markup(node);
        let (head, tail) = markup.split_once(SLOT).unwrap_or((&markup, ""));
        if depth > 0 {
            out.push('\n');
        }
        out.push_str(head);
        tails.push(tail.to_owned());
    }
    out.extend(tails.into_iter().rev());
    out
}

pub fn from_map(source: &Document) -> Result<Document, Refusal> {
    let proposal = Proposal::for_text(&empty(), &Entries::default());
    let names = &proposal.names;
    let own_markup = source.own(NodeId::DOCUMENT);
    let old_map = Element::root(&own_markup);
    let version = old_map.tag.string("version").unwrap_or_default();
    let mut ids = HashSet::new();
    let mut maps = Vec::new();
    for root in source.roots() {
        let mut attributes: Pairs = vec![pair("foldmap:version", version.clone())];
        attributes.extend(view_to_new(&source.own(root)));
        let children =
            if maps.is_empty() { map_children_to_new(&old_map, names) } else { String::new() };
        let nodes = write_branch(source, root, |node| {
            rename_repeated_ids(proposal.to_new(&source.own(node)), &mut ids)
        });
        maps.push(names.element("map:map", &attributes, &format!("\n{children}{nodes}\n")));
    }
    let styles: String = proposal
        .styles()
        .automatic_styles()
        .map(|style| format!("\n{}", style.element(names)))
        .collect();
    let text = if maps.is_empty() { empty() } else { single_document(&styles, &maps.join("\n")) };
    let dialect = Arc::new(Proposal::for_text(&text, &Entries::default()));
    DocumentParser { dialect, conventions: &Conventions::STANDARD }.parse_generated(text)
}

/// An `xml:id` must be unique, which IDs in real maps are not. A repeat becomes a `foldmap:id`.
fn rename_repeated_ids(mut markup: String, seen: &mut HashSet<String>) -> String {
    let mut repeats = Vec::new();
    for (start, opening) in markup.match_indices(" xml:id=\"") {
        let id = markup[start + opening.len()..].split('"').next().unwrap_or_default();
        if !seen.insert(id.to_owned()) {
            repeats.push(start..start + opening.len());
        }
    }
    for span in repeats.into_iter().rev() {
        markup.replace_range(span, " foldmap:id=\"");
    }
    markup
}

/// The zoom and node width, which `.mm` keeps in a hook of the root node.
fn view_to_new(root: &str) -> Pairs {
    let hook = Element::root(root).children().find(|child| is_hook(child, "MapStyle"));
    let number = |name| hook.as_ref()?.tag.get(name)?.parse::<f64>().ok();
    let mut attributes = Pairs::new();
    if let Some(zoom) = number("zoom") {
        attributes.push(pair("map:zoom", format!("{}%", (zoom * 100.0).round())));
    }
    if let Some(width) = number("max_node_width") {
        attributes.push(pair("node:max-width", width.to_string()));
    }
    attributes
}

/// What a `.mm` map element holds beside its root node.
fn map_children_to_new(map: &Element, names: &Names) -> String {
    let mut out = String::new();
    for child in map.children() {
        if child.tag.is("attribute_registry") {
            out += &registry_to_new(&child, names);
        } else {
            out += &names.kept(node::KEPT, child.markup());
        }
        out.push('\n');
    }
    out
}

fn registry_to_new(registry: &Element, names: &Names) -> String {
    let attributes_of =
        |element: &Element| mapping::to_new(&element.tag, mapping::ATTRIBUTE, |_| false);
    let mut sets = String::new();
    for set in registry.children() {
        let values = set.children().filter_map(|value| value.tag.get("VALUE"));
        let values: String = values.map(|value| names.kept("attribute:value", &value)).collect();
        sets.push('\n');
        sets += &names.element("attribute:attribute", &attributes_of(&set), &values);
    }
    names.element("map:attributes", &attributes_of(registry), &sets)
}

/// What a `.mm` map element holds before its root node.
pub fn map_children_to_old(map: &Element, names: &Names) -> String {
    let child_to_old = |child: Element| match names.name_of(&child.tag).as_str() {
        "map:attributes" => registry_to_old(&child, names),
        node::KEPT => child.text() + "\n",
        _ => String::new(),
    };
    map.children().map(child_to_old).collect()
}

fn registry_to_old(registry: &Element, names: &Names) -> String {
    // In `.mm` these flags are true by being there.
    let flags_of = |element: &Element| {
        let mut pairs = names.attributes(&element.tag);
        pairs.retain(|(name, value)| !name.starts_with("attribute:") || value == "true");
        mapping::to_old(&pairs, mapping::ATTRIBUTE)
    };
    let mut out = format!("<attribute_registry{}>\n", flags_of(registry));
    for set in registry.children() {
        out += &format!("<attribute_name{}>", flags_of(&set));
        for value in set.children() {
            let value = value.text();
            out += &Spelling::default().empty_element("attribute_value", &[("VALUE", &value)]);
        }
        out += "</attribute_name>\n";
    }
    out + "</attribute_registry>\n"
}

/// Counts what a document in this format has beside its maps, for a format that has only those.
pub fn report_package(source: &Document, report: &mut Report) {
    if source.abilities().key != KEY {
        return;
    }
    report.add(Report::LEFT_OUT, "embedded file", package::attachments(source.entries()).count());
    let fields = meta::read(source).iter().filter(|(_, value)| !value.is_empty()).count();
    report.add(Report::LEFT_OUT, "document information field", fields);
    let own_markup = source.own(NodeId::DOCUMENT);
    let scripts = Names::of(&own_markup).child(&Element::root(&own_markup), "office:scripts");
    report.add(Report::LEFT_OUT, "script", scripts.map_or(0, |list| list.children().count()));
}

/// Several maps go under a new root called `title`.
pub fn to_map(source: &Document, title: &str, report: &mut Report) -> Result<Document, Refusal> {
    let own_markup = source.own(NodeId::DOCUMENT);
    let proposal = Proposal::for_text(source.source(), source.entries());
    let names = &proposal.names;
    proposal.styles().learn(&own_markup, names);
    report_package(source, report);
    let first_map = proposal.maps(&Element::root(&own_markup)).into_iter().next();
    let settings = MapSettings::read(source, first_map.as_ref(), names);

    let mut branches = Vec::new();
    for root in source.roots() {
        branches.push(write_branch(source, root, |node| {
            let old = OldNode::of(&source.own(node), names, &proposal.styles());
            report.add(Report::LEFT_OUT, "foreign XML part", old.unknown_parts);
            if source.is_map_root(node) {
                settings.write_into_root(old.markup, source.brief(node).folded)
            } else {
                old.markup
            }
        }));
    }
    let nodes = if branches.len() == 1 {
        branches.concat()
    } else {
        report.add("put under one new root", "map", branches.len());
        under_new_root(title, &branches)?
    };

    let children = first_map.map(|map| map_children_to_old(&map, names)).unwrap_or_default();
    let text = format!("<map{}>\n{children}{nodes}\n</map>\n", settings.version_attribute());
    let raw = if predates_utf8(&text) { Raw::Astral } else { Raw::All };
    let text = Spelling { raw, surrogates: true, ..Spelling::default() }.respell(&text);
    let dialect = Arc::new(Freeplane::for_text(&text));
    DocumentParser { dialect, conventions: &Conventions::FREEPLANE }.parse_generated(text)
}

fn under_new_root(title: &str, branches: &[String]) -> Result<String, Refusal> {
    let dialect = Freeplane::default();
    let spelling = Spelling::default();
    let mut root = Patch::new(dialect.new_node(None, &spelling), &spelling, "\n");
    dialect.write(&mut root, &Edit::text(title))?;
    dialect.write(&mut root, &Edit::Folded(Some(false)))?;
    for branch in branches {
        root.append(branch);
    }
    Ok(root.finish())
}

/// What a document says about its first map as a whole.
struct MapSettings {
    /// The version of the `.mm` map that it was converted from.
    version: Option<String>,
    /// 1.0 is full size.
    zoom: Option<f64>,
    max_node_width: Option<f64>,
}

impl MapSettings {
    fn read(source: &Document, map: Option<&Element>, names: &Names) -> Self {
        let stated = |attribute| names.get(&map?.tag, attribute);
        let number = |attribute, setting| {
            let value = stated(attribute).or_else(|| meta::setting(source, setting))?;
            value.trim_end_matches('%').trim().parse::<f64>().ok()
        };
        Self {
            version: stated("foldmap:version"),
            zoom: number("map:zoom", "MapZoom").map(|percent| percent / 100.0),
            max_node_width: number("node:max-width", "NodeMaxWidth"),
        }
    }

    /// With its leading space; empty for a map that had none.
    fn version_attribute(&self) -> String {
        match self.version.as_deref().unwrap_or(DEFAULT_MAP_VERSION) {
            "" => String::new(),
            version => format!(" version=\"{}\"", Spelling::default().attribute(version)),
        }
    }

    fn write_into_root(&self, markup: String, stated_fold: Option<bool>) -> String {
        let spelling = Spelling::default();
        let mut root = Patch::new(markup, &spelling, "\n");
        if let Some(zoom) = self.zoom {
            set_map_style(&mut root, "zoom", zoom);
        }
        if let Some(width) = self.max_node_width {
            set_map_style(&mut root, "max_node_width", width);
        }
        // Freeplane folds everything in a map that states no fold.
        if self.version.is_none() && stated_fold.is_none() {
            root.set("FOLDED", "false");
        }
        root.finish()
    }
}

/// A value that differs only by rounding keeps its spelling.
fn set_map_style(root: &mut Patch, name: &str, value: f64) {
    let is_map_style = |child: &Element| is_hook(child, "MapStyle");
    root.edit_child(is_map_style, "<hook NAME=\"MapStyle\"/>", |hook| {
        let old = hook.tag().get(name).and_then(|old| old.parse::<f64>().ok());
        let is_close = old.is_some_and(|old| (old - value).abs() < 0.01);
        if !is_close {
            hook.set(name, &value.to_string());
        }
    });
}
