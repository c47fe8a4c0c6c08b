//! One node's own markup, from the proposal to `.mm`.

use super::names::Names;
use super::pairs::{AttributePairs, Pair, push_attribute, value_in};
use super::roles::{self, ChildElement, ElementRole};
use super::styles::{Family, Inheritance, Styles};
use super::value::ValueKind;
use super::xhtml::{self, Carriers};
use super::{comments, connectors, mapping, registry};
use crate::formats::freeplane::{IMAGE_HOOK, LATEX_HOOK, REMINDER_HOOK, set_reminder_time};
use crate::xml::{Element, Patch, Spelling};
use std::borrow::Cow;

/// A node of the proposal, taken apart.
pub struct NodeParts<'a> {
    pub element: Element<'a>,
    pub attributes: AttributePairs<'a>,
    pub children: Vec<ChildElement<'a>>,
    names: Cow<'a, Names>,
    styles: &'a Styles,
}

impl<'a> NodeParts<'a> {
    pub fn of(markup: &'a str, names: &'a Names, styles: &'a Styles) -> Self {
        let element = Element::root(markup);
        let children = roles::children_of(&element, names);
        let names = names.within(&element);
        Self { attributes: names.attributes(&element.tag), children, element, names, styles }
    }

    fn child(&self, role: ElementRole) -> Option<&Element<'a>> {
        self.children.iter().find(|child| child.role == role).map(|child| &child.element)
    }

    fn attributes_of(&self, child: &Element<'a>) -> AttributePairs<'a> {
        self.names.within(child).attributes(&child.tag)
    }

    /// The file's own style that a user chose for the node.
    pub fn named_style(&self) -> Option<&str> {
        self.styles.named_style_of(value_in(&self.attributes, Family::Text.reference()))
    }

    /// The node's text properties, inline and through its style.
    pub fn font(&self, inheritance: Inheritance) -> AttributePairs<'a> {
        let inline = self.child(ElementRole::Font).map(|font| self.attributes_of(font));
        let style = value_in(&self.attributes, Family::Text.reference());
        self.styles.resolve(Family::Text, style, inheritance, inline.unwrap_or_default())
    }

    /// The `.mm` node, with the same slots.
    pub fn to_old(&self, inheritance: Inheritance) -> String {
        let font = font_to_old(self.font(inheritance));
        let mut attributes = mapping::to_old(&self.attributes, mapping::NODE) + &font.attributes;
        let is_encrypted =
            matches!(value_in(&self.attributes, "node:encrypted"), Some("true" | "1"));
        if is_encrypted && !attributes.contains(" ENCRYPTED_CONTENT=") {
            attributes += " ENCRYPTED_CONTENT=\"\"";
        }

        let mut start = String::from("<node");
        let mut inner = String::new();
        let mut add = |element: &str| {
            if !element.is_empty() {
                inner.extend(["\n", element]);
            }
        };
        add(&font.elements);
        for ChildElement { role, element } in &self.children {
            if let ElementRole::Prose(prose) = role {
                let carriers = xhtml::to_old(element, *prose, &self.names);
                start += &carriers.attributes;
                add(&carriers.elements);
            } else {
                add(&self.child_to_old(*role, element));
            }
        }
        add(&self.reminder_to_old().unwrap_or_default());
        inner += &comments::comments_and_slots(&self.element, comments::to_old);

        start += &attributes;
        if inner.is_empty() { start + "/>" } else { start + ">" + &inner + "\n</node>" }
    }

    /// Empty for an element that becomes no element of the `.mm` node.
    fn child_to_old(&self, role: ElementRole, child: &Element<'a>) -> String {
        let names = &*self.names;
        let mapped = |table| mapping::to_old(&self.attributes_of(child), table);
        match role {
            ElementRole::Icon => format!("<icon{}/>", mapped(mapping::ICON)),
            ElementRole::Cloud => format!("<cloud{}/>", mapped(mapping::CLOUD)),
            ElementRole::Edge => self.edge_to_old(child),
            ElementRole::AttributeTable => registry::table_to_old(child, names),
            ElementRole::Connector => connectors::to_old(child, names),
            ElementRole::Image => {
                format!("<hook{}{} NAME=\"{IMAGE_HOOK}\"/>", self.image_to_old(child), mapped(&[]))
            }
            ElementRole::Equation => {
                let source = names.child(child, "latex:equation").map(|equation| equation.text());
                let source = source.unwrap_or_default();
                let attributes = [("EQUATION", source.trim()), ("NAME", LATEX_HOOK)];
                Spelling::default().empty_element("hook", &attributes)
            }
            ElementRole::Kept => child.text(),
            ElementRole::Prose(_)
            | ElementRole::Font
            | ElementRole::KeptReminder
            | ElementRole::RemoteConnector
            | ElementRole::Foreign => String::new(),
        }
    }

    fn edge_to_old(&self, edge: &Element<'a>) -> String {
        let inline = self.attributes_of(edge);
        let style = value_in(&inline, Family::Graphic.reference()).map(str::to_owned);
        let mut properties =
            self.styles.resolve(Family::Graphic, style.as_deref(), Inheritance::All, inline);
        // In `.mm` being hidden is itself a style of edge.
        if value_in(&properties, "draw:stroke") == Some("none") {
            properties.retain(|property| property.name != "draw:style");
        }
        format!("<edge{}/>", mapping::to_old(&properties, mapping::EDGE))
    }

    /// The attributes for an image's address and size.
    fn image_to_old(&self, frame: &Element<'a>) -> String {
        let mut attributes = String::new();
        let address = roles::image_address(frame, &self.names).unwrap_or_default();
        push_attribute(&mut attributes, "URI", &address);
        let transform = self.names.get(&frame.tag, "draw:transform").unwrap_or_default();
        let (_, arguments) = transform.split_once("scale").unwrap_or_default();
        let mut words = arguments.split(['(', ')', ' ', ',']);
        if let Some(scale) = words.find(|word| word.parse::<f64>().is_ok()) {
            push_attribute(&mut attributes, "SIZE", scale);
        }
        attributes
    }

    fn reminder_to_old(&self) -> Option<String> {
        let milliseconds = ValueKind::Time.to_old(value_in(&self.attributes, "node:reminder")?)?;
        let markup = match self.child(ElementRole::KeptReminder) {
            Some(kept) => kept.text(),
            None => format!("<hook NAME=\"{REMINDER_HOOK}\"/>"),
        };
        let spelling = Spelling::default();
        let mut hook = Patch::new(markup, &spelling, "\n");
        set_reminder_time(&mut hook, &milliseconds);
        Some(hook.finish())
    }
}

/// `.mm` has the text's colour on the node, and the rest of the font in an element.
pub fn font_to_old(properties: AttributePairs) -> Carriers {
    let is_colour = |property: &Pair| matches!(&*property.name, "fo:color" | "foldmap:color");
    let (colour, font): (AttributePairs, AttributePairs) =
        properties.into_iter().partition(is_colour);
    let font = mapping::to_old(&font, mapping::FONT);
    Carriers {
        attributes: mapping::to_old(&colour, mapping::FONT),
        elements: if font.is_empty() { font } else { format!("<font{font}/>") },
    }
}
