//! One node's own markup, from `.mm` to the proposal.

use super::mapping::{self, KEPT, is_clean};
use super::names::Names;
use super::pairs::{AttributePairs, pair, value_in};
use super::roles::KEPT_REMINDER;
use super::styles::{Family, Styles};
use super::value::ValueKind;
use super::{comments, connectors, registry, xhtml};
use crate::formats::freeplane::{
    IMAGE_HOOK, LATEX_HOOK, REMINDER_HOOK, carried_prose, carries_text, is_hook,
};
use crate::outline::Prose;
use crate::xml::{Element, Spelling, Tag};

/// Where the properties of a node's text and edge are written.
pub enum Formatting<'a> {
    Inline,
    /// In automatic styles, which are added to these.
    InStyles(&'a mut Styles),
}

/// The proposal's element for a `.mm` node, with the same slots.
pub fn translate(markup: &str, names: &Names, formatting: Formatting) -> String {
    let old = Element::root(markup);
    let mut new = NewNode {
        names,
        formatting,
        attributes: mapping::to_new(&old.tag, mapping::NODE, |name| {
            carries_text(name) || name == "COLOR"
        }),
        children: Vec::new(),
        font: mapping::to_new(&old.tag, mapping::FONT, |name| name != "COLOR"),
        has_font_element: false,
        table_layout: None,
        table_rows: String::new(),
    };
    if old.tag.attribute("ENCRYPTED_CONTENT").is_some() {
        new.attributes.push(pair("node:encrypted", "true"));
    }
    for prose in [Prose::Text, Prose::Note, Prose::Details] {
        new.children.extend(xhtml::to_new(&old, prose, names));
    }
    for child in old.children().filter(|child| carried_prose(child).is_none()) {
        new.add_child(&child, &old.tag);
    }
    new.finish(&comments::comments_and_slots(&old, |comment| comments::to_new(comment, names)))
}

/// The parts of a node of the proposal, gathered from the children of a `.mm` node.
struct NewNode<'a, 's> {
    names: &'a Names,
    formatting: Formatting<'s>,
    attributes: AttributePairs<'static>,
    children: Vec<String>,
    /// The properties of the node's text.
    font: AttributePairs<'static>,
    has_font_element: bool,
    table_layout: Option<AttributePairs<'static>>,
    table_rows: String,
}

impl NewNode<'_, '_> {
    /// What has no exact translation is kept as text.
    fn add_child(&mut self, child: &Element, node: &Tag) {
        let names = self.names;
        let tag = &child.tag;
        let mapped = |table| mapping::to_new(tag, table, |_| false);
        let element = match tag.name {
            _ if is_hook(child, REMINDER_HOOK) => {
                self.add_reminder(child);
                return;
            }
            "attribute" if tag.attribute("VALUE").is_some() => {
                self.table_rows += &registry::value_to_new("attribute:attribute", child, names);
                return;
            }
            _ if !child.inner().trim().is_empty() => mapping::kept(KEPT, child.markup(), names),
            "icon" => names.element("node:icon", &mapped(mapping::ICON), ""),
            "cloud" => names.element("node:cloud", &mapped(mapping::CLOUD), ""),
            "edge" => self.edge(mapped(mapping::EDGE)),
            "arrowlink" => connectors::to_new(tag, node.string("ID"), names),
            "hook" if is_hook(child, IMAGE_HOOK) && is_clean(tag, "URI") => image(tag, names),
            "hook" if is_plain_equation(child) => {
                let source = Spelling::default().text(&tag.get("EQUATION").unwrap_or_default());
                names.element("node:content", &[], &names.element("latex:equation", &[], &source))
            }
            "font" if !self.has_font_element && tag.attribute("COLOR").is_none() => {
                self.has_font_element = true;
                self.font.extend(mapped(mapping::FONT));
                return;
            }
            "attribute_layout" if self.table_layout.is_none() => {
                self.table_layout = Some(mapped(mapping::LAYOUT));
                return;
            }
            _ => mapping::kept(KEPT, child.markup(), names),
        };
        self.children.push(element);
    }

    fn edge(&mut self, mut properties: AttributePairs) -> String {
        if let Formatting::InStyles(styles) = &mut self.formatting {
            let style = styles.automatic(Family::Graphic, properties, self.names);
            properties = vec![pair(Family::Graphic.reference(), style)];
        }
        self.names.element("node:edge", &properties, "")
    }

    fn add_reminder(&mut self, hook: &Element) {
        if value_in(&self.attributes, "node:reminder").is_none()
            && let Some(parameters) = hook.child("Parameters")
            && let Some(milliseconds) = parameters.tag.get("REMINDUSERAT")
            && let Some(time) = ValueKind::Time.to_new(&milliseconds)
        {
            self.attributes.push(pair("node:reminder", time));
            if parameters.tag.attributes().count() > 1 || hook.inner().contains("<!--") {
                self.children.push(mapping::kept(KEPT_REMINDER, hook.markup(), self.names));
            }
        } else {
            self.children.push(mapping::kept(KEPT, hook.markup(), self.names));
        }
    }

    fn finish(mut self, comments_and_slots: &str) -> String {
        let names = self.names;
        if self.table_layout.is_some() || !self.table_rows.is_empty() {
            let layout = self.table_layout.unwrap_or_default();
            self.children.push(names.element("node:attributes", &layout, &self.table_rows));
        }
        match self.formatting {
            _ if self.font.is_empty() => {}
            Formatting::Inline => {
                self.children.push(names.element(Family::Text.properties(), &self.font, ""));
            }
            Formatting::InStyles(styles) => {
                let style = styles.automatic(Family::Text, self.font, names);
                self.attributes.push(pair(Family::Text.reference(), style));
            }
        }
        let mut inner: String = self.children.iter().flat_map(|child| ["\n", child]).collect();
        inner += comments_and_slots;
        if !inner.is_empty() {
            inner.push('\n');
        }
        names.element("node:node", &self.attributes, &inner)
    }
}

/// Whether this is an equation's hook with nothing in it that `latex:equation` would lose.
fn is_plain_equation(hook: &Element) -> bool {
    is_hook(hook, LATEX_HOOK)
        && is_clean(&hook.tag, "EQUATION")
        && hook.tag.get("EQUATION").is_some_and(|source| source.trim() == source)
        && hook.tag.attributes().count() == 2
}

fn image(hook: &Tag, names: &Names) -> String {
    let size = hook.get("SIZE").filter(|size| size.parse::<f64>().is_ok());
    let is_mapped =
        |name: &str| matches!(name, "NAME" | "URI") || (name == "SIZE" && size.is_some());
    let mut pairs = mapping::to_new(hook, &[], is_mapped);
    pairs.extend(size.map(|size| pair("draw:transform", format!("scale({size})"))));
    let uri = hook.get("URI").unwrap_or_default();
    let image = names.element("draw:image", &[pair("xlink:href", uri)], "");
    names.element("draw:frame", &pairs, &image)
}
