//! Attributes, from `.mm` to the proposal and back: a node's table, and a map's registry.

use super::comments;
use super::mapping::{self, KEPT, is_clean};
use super::names::Names;
use super::pairs::push_attribute;
use crate::xml::{Element, Spelling};

/// An element of `.mm` with a `VALUE`, as an element called `name` with that value as its text.
pub fn value_to_new(name: &str, old: &Element, names: &Names) -> String {
    // A value that cannot be the element's text stays among the attributes.
    let value_is_text = is_clean(&old.tag, "VALUE");
    let is_text = |name: &str| name == "VALUE" && value_is_text;
    let pairs = mapping::to_new(&old.tag, mapping::ATTRIBUTE, is_text);
    let mut inner = String::new();
    if value_is_text {
        inner = Spelling::default().text(&old.tag.get("VALUE").unwrap_or_default());
    }
    inner.extend(comments::comments_in(old.inner()).map(|it| comments::to_new(it, names)));
    names.element(name, &pairs, &inner)
}

fn value_to_old(name: &str, new: &Element, names: &Names) -> String {
    let mut attributes = mapping::to_old(&names.attributes(&new.tag), mapping::ATTRIBUTE);
    if !attributes.contains(" VALUE=\"") {
        push_attribute(&mut attributes, "VALUE", &new.text());
    }
    let mut inner: String = comments::comments_in(new.inner()).map(comments::to_old).collect();
    inner.extend(new.children().filter(|child| names.is(child, KEPT)).map(|kept| kept.text()));
    old_element(name, &attributes, &inner)
}

fn old_element(name: &str, attributes: &str, inner: &str) -> String {
    if inner.is_empty() {
        format!("<{name}{attributes}/>")
    } else {
        format!("<{name}{attributes}>{inner}</{name}>")
    }
}

pub fn table_to_old(table: &Element, names: &Names) -> String {
    let names = names.within(table);
    let layout = mapping::to_old(&names.attributes(&table.tag), mapping::LAYOUT);
    let mut elements = Vec::new();
    if !layout.is_empty() {
        elements.push(old_element("attribute_layout", &layout, ""));
    }
    for row in table.children().filter(|row| names.is(row, "attribute:attribute")) {
        elements.push(value_to_old("attribute", &row, &names));
    }
    elements.join("\n")
}

/// What a `.mm` map element holds beside its root node, without its comments.
pub fn map_children_to_new(map: &Element, names: &Names) -> String {
    map.children().map(|child| format!("\n{}", entry_to_new(&child, Level::Map, names))).collect()
}

pub fn map_children_to_old(map: &Element, names: &Names) -> String {
    let names = names.within(map);
    map.children().filter_map(|child| entry_to_old(&child, Level::Map, &names)).collect()
}

/// What an element of the registry is inside.
#[derive(Clone, Copy)]
enum Level {
    Map,
    Registry,
    Set,
}

fn entry_to_new(old: &Element, level: Level, names: &Names) -> String {
    let (name, inner_level) = match level {
        Level::Map if old.tag.is("attribute_registry") => ("map:attributes", Level::Registry),
        Level::Registry if old.tag.is("attribute_name") => ("attribute:attribute", Level::Set),
        Level::Set if old.tag.is("attribute_value") && old.tag.attribute("VALUE").is_some() => {
            return value_to_new("attribute:value", old, names);
        }
        _ => return mapping::kept(KEPT, old.markup(), names),
    };
    let mut inner = comments::comments_and_slots(old, |it| comments::to_new(it, names));
    for child in old.children() {
        inner.push('\n');
        inner += &entry_to_new(&child, inner_level, names);
    }
    if !inner.is_empty() {
        inner.push('\n');
    }
    names.element(name, &mapping::to_new(&old.tag, mapping::ATTRIBUTE, |_| false), &inner)
}

/// On a line of its own. `None` for an element that `.mm` has no place for.
fn entry_to_old(new: &Element, level: Level, names: &Names) -> Option<String> {
    let (name, inner_level) = match level {
        _ if names.is(new, KEPT) => return Some(format!("\n{}", new.text())),
        Level::Map if names.is(new, "map:attributes") => ("attribute_registry", Level::Registry),
        Level::Registry if names.is(new, "attribute:attribute") => ("attribute_name", Level::Set),
        Level::Set if names.is(new, "attribute:value") => {
            return Some(format!("\n{}", value_to_old("attribute_value", new, names)));
        }
        _ => return None,
    };
    // In `.mm` these flags are true by being there.
    let mut flags = names.attributes(&new.tag);
    flags.retain(|flag| !flag.name.starts_with("attribute:") || flag.value == "true");
    let mut inner = comments::comments_and_slots(new, comments::to_old);
    inner.extend(new.children().filter_map(|child| entry_to_old(&child, inner_level, names)));
    if !inner.is_empty() {
        inner.push('\n');
    }
    Some(format!("\n{}", old_element(name, &mapping::to_old(&flags, mapping::ATTRIBUTE), &inner)))
}
