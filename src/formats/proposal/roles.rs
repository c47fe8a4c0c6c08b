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
pub enum Role {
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

pub struct Child<'a> {
    pub role: Role,
    pub element: Element<'a>,
}

pub fn children_of<'a>(node: &Element<'a>, names: &Names) -> Vec<Child<'a>> {
    let names = names.within(node);
    let mut children: Vec<Child> = Vec::new();
    for element in node.children() {
        let mut role = role_of(&element, &node.tag, &names);
        let is_single = matches!(role, Role::Prose(_) | Role::Font);
        if is_single && children.iter().any(|earlier| earlier.role == role) {
            role = Role::Foreign;
        }
        children.push(Child { role, element });
    }
    children
}

pub fn with_role<'a>(children: &[Child<'a>], role: Role) -> Vec<Element<'a>> {
    children.iter().filter(|child| child.role == role).map(|child| child.element.clone()).collect()
}

/// The role of an element in the node that starts with `node`.
pub fn role_of(element: &Element, node: &Tag, names: &Names) -> Role {
    let name = names.name_of(element);
    if let Some(prose) = xhtml::prose_in(&name)
        && xhtml::span_in(element, names).is_some()
    {
        return Role::Prose(prose);
    }
    match &*name {
        "node:content" if names.child(element, "latex:equation").is_some() => Role::Equation,
        "node:icon" => Role::Icon,
        "node:cloud" => Role::Cloud,
        "node:edge" => Role::Edge,
        "node:attributes" => Role::AttributeTable,
        "style:text-properties" => Role::Font,
        "draw:connector" => match names.get(&element.tag, "draw:start-shape") {
            Some(start) if Some(&start) != id_of(node, names).as_ref() => Role::RemoteConnector,
            _ => Role::Connector,
        },
        "draw:frame" if image_address(element, names).is_some() => Role::Image,
        KEPT => Role::Kept,
        KEPT_REMINDER => Role::KeptReminder,
        _ => Role::Foreign,
    }
}

fn id_of(node: &Tag, names: &Names) -> Option<String> {
    names.get(node, "xml:id").or_else(|| names.get(node, "foldmap:id"))
}

pub fn image_address(frame: &Element, names: &Names) -> Option<String> {
    let image = names.child(frame, "draw:image")?;
    names.within(frame).within(&image).get(&image.tag, "xlink:href")
}
