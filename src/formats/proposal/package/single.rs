//! Splitting a single document into a package's parts, and joining those again.

use super::parts::{SIDE_PARTS, STRUCTURE, attachments, blank_part, unreadable_parts};
use crate::formats::package::{attach, entry_text, with_entry};
use crate::formats::proposal::names::{MIME_TYPE, Names};
use crate::formats::proposal::placing::add_last;
use crate::outline::Entries;
use crate::xml::{
    Element, Patch, Spelling, Tag, Token, Tokens, local_name, namespaces, strip_reserved,
};
use std::collections::HashSet;
use std::sync::Arc;

const AUTOMATIC_STYLES: &str = "office:automatic-styles";

/// A single document as a package's content and its other parts.
pub fn split(text: String, entries: Entries) -> (String, Entries) {
    let mut entries = clear_of_structure(entries);
    let names = Names::of(&text);
    let spelling = Spelling::default();
    let mut root = Patch::new(text, &spelling, "\n");
    let office = names.write("office:").into_owned();
    names.set(&mut root, "office:mimetype", None);
    rename_root(&mut root, "document-content");
    for part in &SIDE_PARTS {
        let is_section = |child: &Element| part.sections.iter().any(|name| names.is(child, name));
        let sections = root.element().children().filter(is_section);
        let moved: String = sections.map(|section| format!("\n{}", section.markup())).collect();
        root.remove_all(is_section);
        let mut text = blank_part(part.entry);
        if !moved.is_empty() {
            let declarations: String = namespaces::declared_by(&root.tag())
                .map(|declared| format!(" {}=\"{}\"", declared.attribute, declared.uri))
                .collect();
            let markup = part.markup(&office, &declarations, &moved);
            let mut side = Patch::new(&markup, &spelling, "\n");
            names.declare(&mut side, &markup);
            text = side.finish();
        }
        entries = with_entry(&entries, part.entry, strip_reserved(&text).as_bytes().into());
    }
    (root.finish(), entries)
}

/// A file beside a zipped document may have the name of a part. It moves to a folder.
fn clear_of_structure(entries: Entries) -> Entries {
    let (in_the_way, others): (Vec<_>, Vec<_>) =
        entries.iter().cloned().partition(|entry| STRUCTURE.contains(&entry.name.as_str()));
    let mut entries = Arc::new(others);
    for entry in in_the_way {
        attach(&mut entries, "Objects", &entry.name, entry.bytes);
    }
    entries
}

/// A package's content and parts as a single document, and the entries that are left over.
pub fn join(text: String, entries: &Entries) -> (String, Entries) {
    let names = Names::of(&text);
    let spelling = Spelling::default();
    let mut root = Patch::new(text, &spelling, "\n");
    rename_root(&mut root, "document");
    names.set(&mut root, "office:mimetype", Some(MIME_TYPE));
    let start_tag = root.text()[root.tag().span].to_owned();
    names.declare(&mut root, &start_tag);
    let unreadable = unreadable_parts(entries);
    for part in &SIDE_PARTS {
        if unreadable.iter().all(|found| found.name != part.entry)
            && let Some(text) = entry_text(entries, part.entry)
        {
            add_part(&mut root, &names, text);
        }
    }
    (root.finish(), Arc::new(attachments(entries).cloned().collect()))
}

/// A document has one of each section, so one that it has already gains the part's children.
fn add_part(root: &mut Patch, names: &Names, text: String) {
    let part_names = Names::of(&text);
    let taken = style_names(&root.element(), names);
    let text = strip_reserved(&rename_styles(text, &taken, &part_names)).into_owned();
    let part = Element::root(&text);
    for section in part.children().filter(|section| !section.inner().trim().is_empty()) {
        let name = part_names.name_of(&section);
        let Some(span) = root.find(|own| names.is(own, &name)) else {
            let markup = with_declarations(&section, &[&part.tag], &[&root.tag()]);
            add_last(root, &markup);
            continue;
        };
        let own = Element::root(&root.text()[span.clone()]);
        let fonts: HashSet<_> = own.children().filter_map(|it| font_name(&it, names)).collect();
        let is_new =
            |child: &Element| font_name(child, &part_names).is_none_or(|it| !fonts.contains(&it));
        let carried = |child: Element| {
            with_declarations(&child, &[&section.tag, &part.tag], &[&own.tag, &root.tag()])
        };
        let markups: Vec<_> = section.children().filter(is_new).map(carried).collect();
        root.edit_at(span, |own| markups.iter().for_each(|markup| add_last(own, markup)));
    }
}

fn font_name(element: &Element, names: &Names) -> Option<String> {
    if names.is(element, "style:font-face") { names.get(&element.tag, "style:name") } else { None }
}

/// The names of a part's automatic styles.
fn style_names(root: &Element, names: &Names) -> HashSet<String> {
    let styles = names.child(root, AUTOMATIC_STYLES).into_iter().flat_map(|list| list.children());
    styles.filter_map(|style| names.get(&style.tag, "style:name")).collect()
}

/// Each part has its own names for automatic styles, which may be `taken` in the content.
fn rename_styles(mut text: String, taken: &HashSet<String>, names: &Names) -> String {
    let own = style_names(&Element::root(&text), names);
    let free_name = |name: &str| {
        let mut numbered = (2..).map(|number| format!("{name}-{number}"));
        numbered.find(|name| !taken.contains(name) && !own.contains(name)).unwrap_or_default()
    };
    let mut replacements = Vec::new();
    for token in Tokens::new(&text).filter(Token::opens) {
        for attribute in Tag::new(&text, &token).attributes() {
            let name = names.read(attribute.name);
            let names_a_style = name.ends_with("style-name")
                || name == "style:page-layout-name"
                || (name == "style:name" && !token.name.ends_with("font-face"));
            if names_a_style && own.contains(attribute.raw) && taken.contains(attribute.raw) {
                replacements.push((attribute.value_span, free_name(attribute.raw)));
            }
        }
    }
    for (span, name) in replacements.into_iter().rev() {
        text.replace_range(span, &name);
    }
    text
}

/// The markup of an element that moves from inside the tags `from` to inside the tags `to`, each
/// innermost first. Its prefixes may mean something else there, or nothing.
fn with_declarations(element: &Element, from: &[&Tag], to: &[&Tag]) -> String {
    let declaration = |tags: &[&Tag], name: &str| tags.iter().find_map(|tag| tag.string(name));
    let spelling = Spelling::default();
    let mut moved = Patch::new(element.markup(), &spelling, "\n");
    for prefix in namespaces::free_prefixes(element.markup()) {
        let name = namespaces::declaring_attribute(prefix);
        let uri = declaration(from, &name);
        if uri != declaration(to, &name) && (uri.is_some() || prefix.is_empty()) {
            moved.set(&name, &uri.unwrap_or_default());
        }
    }
    moved.finish()
}

/// Changes the root's local name, and keeps its prefix.
fn rename_root(root: &mut Patch, local: &str) {
    root.open();
    let element = root.element();
    let name = element.tag.name;
    let local_span = |name_start: usize| {
        name_start + name.len() - local_name(name).len()..name_start + name.len()
    };
    let in_start_tag = local_span(element.span.start + "<".len());
    let in_end_tag = local_span(element.body.end + "</".len());
    // The end tag comes first, so that the other offset stays true.
    root.replace(in_end_tag, local);
    root.replace(in_start_tag, local);
}
