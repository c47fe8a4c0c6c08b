//! Edits to the small elements that a node has one of: its font, edge, cloud and hooks.

use super::schema::is_hook;
use crate::xml::{Element, Patch};

/// Edits the hook of this name, which is added if the node has none.
pub fn edit_hook(node: &mut Patch, name: &str, edit: impl FnOnce(&mut Patch)) {
    node.edit_child(|child| is_hook(child, name), &format!("<hook NAME=\"{name}\"/>"), edit);
}

pub fn remove_hook(node: &mut Patch, name: &str) {
    node.remove_all(|child| is_hook(child, name));
}

/// Sets an attribute of a child, which is added if it is missing. A child that is left with no
/// attribute is removed, unless it is a cloud, which means something by itself.
pub fn set_on_child(node: &mut Patch, element: &str, name: &str, value: Option<&str>) {
    // Freeplane reads several elements of one name as one.
    let has_it = |child: &Element| child.tag.is(element) && child.tag.attribute(name).is_some();
    let spans: Vec<_> = node.element().children().filter(has_it).map(|child| child.span).collect();
    if spans.is_empty()
        && let Some(value) = value
    {
        let blank = format!("<{element}/>");
        node.edit_child(|child| child.tag.is(element), &blank, |child| child.set(name, value));
    }
    for span in spans.into_iter().rev() {
        node.edit_at(span, |child| child.set_or_unset(name, value));
    }
    if element != "cloud" {
        node.remove_all(|child| child.tag.is(element) && child.tag.attributes().next().is_none());
    }
}
