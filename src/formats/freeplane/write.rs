//! Writes one field into a node's markup so that every Freeplane reads it back the same.

use super::read;
use super::schema::{
    CLONE_ATTRIBUTES, CONNECTOR_LABELS, GROUP_HOOK, IMAGE_HOOK, PER_COPY, REMINDER_HOOK,
    is_built_in, is_hook,
};
use super::version::SideNames;
use super::write_prose::write_prose;
use crate::outline::{Attribute, CloneRef, Connector, Edit, Look};
use crate::text::rich::Rgb;
use crate::xml::{Element, Patch, Spelling};

pub fn apply(node: &mut Patch, edit: &Edit, side_names: SideNames) {
    match edit {
        Edit::Prose(prose, body) => write_prose(node, *prose, body),
        Edit::Link(link) => node.set_or_unset("LINK", link.as_deref()),
        Edit::Icons(icons) => write_icons(node, icons),
        Edit::Attributes(rows) => write_attributes(node, rows),
        Edit::Tags(tags) => set_unless_empty(node, "TAGS", &tags.join("\n")),
        Edit::Connectors(connectors) => write_connectors(node, connectors),
        Edit::Reminder(Some(time)) => write_reminder(node, &time.to_string()),
        Edit::Reminder(None) => remove_hook(node, REMINDER_HOOK),
        Edit::Image(Some(uri)) => {
            edit_hook(node, IMAGE_HOOK, |hook| hook.set("URI", &uri.replace(' ', "%20")))
        }
        Edit::Image(None) => remove_hook(node, IMAGE_HOOK),
        Edit::StartsGroup(true) => edit_hook(node, GROUP_HOOK, |_| {}),
        Edit::StartsGroup(false) => remove_hook(node, GROUP_HOOK),
        Edit::Look(look) => write_look(node, look),
        Edit::Style(key) => write_style(node, key.as_deref()),
        Edit::Side(side) => {
            if read::brief(node.text()).side != Some(*side) {
                node.set("POSITION", side_names.name(*side));
            }
        }
        Edit::Ciphertext(ciphertext) => {
            if node.tag().string("ENCRYPTED_CONTENT") != *ciphertext {
                node.set_or_unset("ENCRYPTED_CONTENT", ciphertext.as_deref());
            }
        }
        Edit::Folded(folded) => node.set_or_unset("FOLDED", spell(*folded).as_deref()),
        Edit::Id(id) => node.set("ID", id),
        Edit::CloneOf(reference) => write_clone(node, reference.as_ref()),
        Edit::Touch(time) => {
            if node.tag().attribute("MODIFIED").is_some() {
                node.set("MODIFIED", &time.to_string());
            }
        }
        // A map does not record the selection.
        Edit::Selected(_) => {}
    }
}

fn spell(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

fn set_unless_empty(element: &mut Patch, name: &str, value: &str) {
    if value.is_empty() {
        element.unset(name);
    } else {
        element.set(name, value);
    }
}

fn write_icons(node: &mut Patch, icons: &[String]) {
    let render = |name: &String| node.spelling.empty_element("icon", &[("BUILTIN", name)]);
    let markups = reuse(node, "icon", icons, |old| read::content(old).icons.pop(), render);
    node.set_list(|child| child.tag.is("icon"), &markups);
}

/// A changed row is written afresh, which drops a typed value that would override it.
fn write_attributes(node: &mut Patch, rows: &[Attribute]) {
    let render = |row: &Attribute| {
        node.spelling.empty_element("attribute", &[("NAME", &row.name), ("VALUE", &row.value)])
    };
    let markups = reuse(node, "attribute", rows, |old| read::content(old).attributes.pop(), render);
    let is_row =
        |child: &Element| child.tag.is("attribute") && child.tag.attribute("VALUE").is_some();
    node.set_list(is_row, &markups);
}

/// Markup for each value: the element that already says it, or else a new one. `read` is given a
/// node with one such element in it.
fn reuse<T: PartialEq>(
    node: &Patch,
    name: &str,
    values: &[T],
    read: impl Fn(&str) -> Option<T>,
    render: impl Fn(&T) -> String,
) -> Vec<String> {
    struct Existing<'a, T> {
        value: T,
        markup: &'a str,
    }
    let mut unused: Vec<Existing<T>> = Vec::new();
    for child in node.element().children_named(name) {
        if let Some(value) = read(&format!("<node>{}</node>", child.markup())) {
            unused.push(Existing { value, markup: child.markup() });
        }
    }
    let markup = |value: &T| match unused.iter().position(|existing| existing.value == *value) {
        Some(index) => unused.remove(index).markup.to_owned(),
        None => render(value),
    };
    values.iter().map(markup).collect()
}

fn write_connectors(node: &mut Patch, connectors: &[Connector]) {
    let markups: Vec<_> =
        connectors.iter().map(|connector| connector_markup(connector, node.spelling)).collect();
    node.set_list(|child| child.tag.is("arrowlink"), &markups);
}

fn connector_markup(connector: &Connector, spelling: &Spelling) -> String {
    const BLANK: &str = r#"<arrowlink DESTINATION="" STARTARROW="NONE" ENDARROW="DEFAULT"/>"#;
    let markup = if connector.markup.is_empty() { BLANK } else { &connector.markup };
    let mut patch = Patch::new(markup, spelling, "");
    patch.set("DESTINATION", &connector.target);
    for (name, label) in CONNECTOR_LABELS.iter().zip(&connector.labels) {
        if patch.tag().get(name).unwrap_or_default() != *label {
            set_unless_empty(&mut patch, name, label);
        }
    }
    patch.finish()
}

fn write_reminder(node: &mut Patch, milliseconds: &str) {
    edit_hook(node, REMINDER_HOOK, |hook| set_reminder_time(hook, milliseconds));
}

pub fn set_reminder_time(hook: &mut Patch, milliseconds: &str) {
    let is_parameters = |child: &Element| child.tag.is("Parameters");
    hook.edit_child(is_parameters, "<Parameters/>", |list| list.set("REMINDUSERAT", milliseconds));
}

/// Edits the hook of this name, which is added if the node has none.
fn edit_hook(node: &mut Patch, name: &str, edit: impl FnOnce(&mut Patch)) {
    node.edit_child(|child| is_hook(child, name), &format!("<hook NAME=\"{name}\"/>"), edit);
}

fn remove_hook(node: &mut Patch, name: &str) {
    node.remove_all(|child| is_hook(child, name));
}

fn write_style(node: &mut Patch, key: Option<&str>) {
    if read::content(node.text()).style.as_deref() == key {
        return;
    }
    if key.is_some_and(is_built_in) {
        node.unset("STYLE_REF");
        node.set_or_unset("LOCALIZED_STYLE_REF", key);
    } else {
        node.set_or_unset("STYLE_REF", key);
        node.unset("LOCALIZED_STYLE_REF");
    }
}

/// Writes only the properties that differ from those the node has.
fn write_look(node: &mut Patch, new: &Look) {
    let old = read::content(node.text()).look;
    if old.colour != new.colour {
        write_opaque_colour(node, "COLOR", "ALPHA", new.colour);
    }
    if old.background != new.background {
        write_opaque_colour(node, "BACKGROUND_COLOR", "BACKGROUND_ALPHA", new.background);
    }
    if old.numbered != new.numbered {
        node.set_or_unset("NUMBERED", spell(new.numbered).as_deref());
    }
    if old.bold != new.bold {
        set_on_child(node, "font", "BOLD", spell(new.bold));
    }
    if old.italic != new.italic {
        set_on_child(node, "font", "ITALIC", spell(new.italic));
    }
    if old.strike != new.strike {
        set_on_child(node, "font", "STRIKETHROUGH", spell(new.strike));
    }
    if old.edge != new.edge {
        set_on_child(node, "edge", "COLOR", spell(new.edge));
    }
    if old.cloud != new.cloud {
        match new.cloud {
            Some(colour) => set_on_child(node, "cloud", "COLOR", Some(colour.to_string())),
            None => node.remove_all(|child| child.tag.is("cloud")),
        }
    }
}

fn write_opaque_colour(node: &mut Patch, name: &str, alpha_name: &str, colour: Option<Rgb>) {
    node.set_or_unset(name, spell(colour).as_deref());
    node.unset(alpha_name);
}

/// The child is added if it is missing, and removed if it is left with no attribute.
fn set_on_child(node: &mut Patch, element: &str, name: &str, value: Option<String>) {
    let is_wanted = |child: &Element| child.tag.is(element);
    node.edit_child(is_wanted, &format!("<{element}/>"), |child| {
        child.set_or_unset(name, value.as_deref())
    });
    node.remove_all(|child| is_wanted(child) && child.tag.attributes().next().is_none());
}

/// With a reference, strips the node down to what each copy has for itself.
fn write_clone(node: &mut Patch, reference: Option<&CloneRef>) {
    for name in CLONE_ATTRIBUTES {
        node.unset(name);
    }
    let Some(CloneRef { id, shares_children }) = reference else { return };
    let names: Vec<_> =
        node.tag().attributes().map(|attribute| attribute.name.to_ascii_uppercase()).collect();
    for name in names {
        if !PER_COPY.contains(&name.as_str()) {
            node.unset(&name);
        }
    }
    node.remove_all(|child| !child.tag.is("arrowlink"));
    node.set(if *shares_children { "TREE_ID" } else { "CONTENT_ID" }, id);
}
