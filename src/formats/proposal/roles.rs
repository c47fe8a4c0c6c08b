//! What each element inside a node is for. Reading and editing both go by this, so an element
//! that is not read is never changed.

use super::mapping::KEPT;
use super::names::Names;
use super::xhtml;
use crate::outline::Prose;
use crate::xml::{Element, Tag};

/// Holds, as text, a reminder's hook if that says more than the time.
pub const KEPT_REMINDER: &str = "foldmap:reminder";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementRole {
    Prose(Prose),
    Equation,
    Icon,
    Cloud,
    Edge,
    Font,
    AttributeTable,
    Connector,
    /// A connector that starts at another node.
    RemoteConnector,
    Image,
    /// `.mm` markup, as text.
    Kept,
    KeptReminder,
    /// Something of a plug-in's, or anything else that `.mm` has no place for.
    Foreign,
}

pub struct ChildElement<'a> {
    pub role: ElementRole,
    pub element: Element<'a>,
}

pub fn children_of<'a>(node: &Element<'a>, names: &Names) -> Vec<ChildElement<'a>> {
    let names = names.within(node);
    let mut children: Vec<ChildElement> = Vec::new();
    for element in node.children() {
        let mut role = role_of(&element, &node.tag, &names);
        let is_single = matches!(role, ElementRole::Prose(_) | ElementRole::Font);
        if is_single && children.iter().any(|earlier| earlier.role == role) {
            role = ElementRole::Foreign;
        }
        children.push(ChildElement { role, element });
    }
    children
}

pub fn with_role<'a>(children: &[ChildElement<'a>], role: ElementRole) -> Vec<Element<'a>> {
    children.iter().filter(|child| child.role == role).map(|child| child.element.clone()).collect()
}

/// The role of an element in the node that starts with `node`.
pub fn role_of(element: &Element, node: &Tag, names: &Names) -> ElementRole {
    let name = names.name_of(element);
    if let Some(prose) = xhtml::prose_in(&name)
        && xhtml::span_in(element, names).is_some()
    {
        return ElementRole::Prose(prose);
    }
    match &*name {
        "node:content" if names.child(element, "latex:equation").is_some() => ElementRole::Equation,
        "node:icon" => ElementRole::Icon,
        "node:cloud" => ElementRole::Cloud,
        "node:edge" => ElementRole::Edge,
        "node:attributes" => ElementRole::AttributeTable,
        "style:text-properties" => ElementRole::Font,
        "draw:connector" => match names.get(&element.tag, "draw:start-shape") {
            Some(start) if Some(&start) != id_of(node, names).as_ref() => {
                ElementRole::RemoteConnector
            }
            _ => ElementRole::Connector,
        },
        "draw:frame" if image_address(element, names).is_some() => ElementRole::Image,
        KEPT => ElementRole::Kept,
        KEPT_REMINDER => ElementRole::KeptReminder,
        _ => ElementRole::Foreign,
    }
}

fn id_of(node: &Tag, names: &Names) -> Option<String> {
    names.get(node, "xml:id").or_else(|| names.get(node, "foldmap:id"))
}

pub fn image_address(frame: &Element, names: &Names) -> Option<String> {
    let image = names.child(frame, "draw:image")?;
    names.within(frame).within(&image).get(&image.tag, "xlink:href")
}
