//! Writes one field into a node's markup so that every Freeplane reads it back the same.

use super::child::{edit_hook, remove_hook};
use super::schema::{
    ALWAYS_UNFOLDED_HOOK, CLONE_ATTRIBUTES, EDGE_COLOUR_HOOK, FREE_HOOK, GROUP_HOOK, IMAGE_HOOK,
    LATEX_HOOK, PER_COPY, REMINDER_HOOK, SUMMARY_HOOK, is_built_in,
};
use super::version::SideNames;
use super::write_look::write_look;
use super::write_prose::write_prose;
use super::{arrowlink, attributes, properties, read};
use crate::outline::{CloneRef, Connector, Edit, Property, Refusal, uri};
use crate::text::Unpaired;
use crate::xml::{Element, Patch};

const FLOATING_STYLE: &str = "defaultstyle.floating";

pub fn apply(node: &mut Patch, edit: &Edit, side_names: SideNames) -> Result<(), Refusal> {
    match edit {
        Edit::Prose(prose, body) => write_prose(node, *prose, body),
        Edit::Link(link) => write_link(node, link.as_deref()),
        Edit::Icons(icons) => write_icons(node, icons),
        Edit::Attributes(rows) => attributes::write(node, rows),
        Edit::Tags(tags) => {
            node.set_or_unset("TAGS", (!tags.is_empty()).then_some(&tags.join("\n")))
        }
        Edit::Connectors(connectors) => write_connectors(node, connectors)?,
        Edit::Reminder(Some(time)) => write_reminder(node, &time.to_string()),
        Edit::Reminder(None) => remove_hook(node, REMINDER_HOOK),
        Edit::Image(Some(path)) => write_image(node, path),
        Edit::Image(None) => remove_hook(node, IMAGE_HOOK),
        Edit::Equation(Some(source)) => {
            edit_hook(node, LATEX_HOOK, |hook| hook.set("EQUATION", source));
        }
        Edit::Equation(None) => remove_hook(node, LATEX_HOOK),
        Edit::Free(true) => edit_hook(node, FREE_HOOK, |_| {}),
        Edit::Free(false) => make_ordinary(node)?,
        Edit::ColouredBranches(count) => {
            edit_hook(node, EDGE_COLOUR_HOOK, |hook| hook.set("COUNTER", &count.to_string()));
        }
        Edit::Property(property, value) => {
            if read::content(node.text()).properties.get(property) != value.as_ref() {
                properties::write(node, *property, value.as_deref())?;
            }
        }
        Edit::StartsGroup(true) => edit_hook(node, GROUP_HOOK, |_| {}),
        Edit::StartsGroup(false) => remove_hook(node, GROUP_HOOK),
        Edit::Summary => {
            edit_hook(node, SUMMARY_HOOK, |_| {});
            edit_hook(node, ALWAYS_UNFOLDED_HOOK, |_| {});
        }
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
        Edit::Folded(folded) => {
            node.set_or_unset("FOLDED", folded.map(|folded| folded.to_string()).as_deref())
        }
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
    Ok(())
}

/// A link that stays the same keeps its spelling, valid or not.
fn write_link(node: &mut Patch, link: Option<&str>) {
    if node.tag().get("LINK").as_deref() != link {
        node.set_or_unset("LINK", link.map(uri::link).as_deref());
    }
}

fn write_image(node: &mut Patch, path: &str) {
    edit_hook(node, IMAGE_HOOK, |hook| hook.set("URI", &uri::image(path)));
}

/// An icon that the node has already keeps its element.
fn write_icons(node: &mut Patch, icons: &[String]) {
    let present = node.element().children_named("icon");
    let mut unused: Unpaired<_, _> =
        present.filter_map(|old| Some((old.tag.get("BUILTIN")?, old.markup()))).collect();
    let markup = |name: &String| match unused.take(name.as_str()) {
        Some(markup) => markup.to_owned(),
        None => node.spelling.empty_element("icon", &[("BUILTIN", name)]),
    };
    let markups: Vec<_> = icons.iter().map(markup).collect();
    node.set_list(|child| child.tag.is("icon"), &markups);
}

fn write_connectors(node: &mut Patch, connectors: &[Connector]) -> Result<(), Refusal> {
    let markup = |connector| arrowlink::markup(connector, node.spelling);
    let markups = connectors.iter().map(markup).collect::<Result<Vec<_>, _>>()?;
    node.set_list(|child| child.tag.is("arrowlink"), &markups);
    Ok(())
}

/// A free node's offsets and its style would keep it far from its siblings, and without an edge.
fn make_ordinary(node: &mut Patch) -> Result<(), Refusal> {
    remove_hook(node, FREE_HOOK);
    if node.tag().has("LOCALIZED_STYLE_REF", FLOATING_STYLE) {
        write_style(node, None);
    }
    properties::write(node, Property::HorizontalGap, None)?;
    properties::write(node, Property::VerticalShift, None)
}

fn write_reminder(node: &mut Patch, milliseconds: &str) {
    edit_hook(node, REMINDER_HOOK, |hook| set_reminder_time(hook, milliseconds));
}

pub fn set_reminder_time(hook: &mut Patch, milliseconds: &str) {
    let is_parameters = |child: &Element| child.tag.is("Parameters");
    hook.edit_child(is_parameters, "<Parameters/>", |list| list.set("REMINDUSERAT", milliseconds));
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
