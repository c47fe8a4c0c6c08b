//! One node's own markup, from `.mm` to the proposal and back.

use super::mapping::{self, Pairs, Value, attribute_markup, clean_text, pair};
use super::names::Names;
use super::styles::Styles;
use super::xhtml;
use crate::formats::freeplane::{
    IMAGE_HOOK, LATEX_HOOK, REMINDER_HOOK, carried_prose, carries_text, is_hook, set_reminder_time,
};
use crate::outline::Prose;
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, is_illegal};

/// Holds, as text, a `.mm` element that the mapping has no place for.
pub const KEPT: &str = "foldmap:element";
/// Holds, as text, a reminder's hook if that says more than the time.
const REMINDER: &str = "foldmap:reminder";

/// The proposal's element for a `.mm` node, with a slot if that has one. `extra_font` holds text
/// properties to keep that `.mm` has no name for.
pub fn to_new(markup: &str, names: &Names, styles: &mut Styles, extra_font: Pairs) -> String {
    let old = Element::root(markup);
    let mut new = NewNode {
        names,
        styles,
        attributes: mapping::to_new(&old.tag, mapping::NODE, |name| {
            carries_text(name) || name == "COLOR"
        }),
        children: Vec::new(),
        font: extra_font,
        has_font_element: false,
        table_layout: None,
        table_rows: String::new(),
    };
    new.font.extend(mapping::to_new(&old.tag, mapping::FONT, |name| name != "COLOR"));
    if old.tag.attribute("ENCRYPTED_CONTENT").is_some() {
        new.attributes.push(pair("node:encrypted", "true"));
    }
    for prose in [Prose::Text, Prose::Note, Prose::Details] {
        new.children.extend(xhtml::to_new(&old, prose, names));
    }
    for child in old.children().filter(|child| carried_prose(child).is_none()) {
        new.add_child(&child, &old.tag);
    }
    new.finish(markup.contains(SLOT).then_some(SLOT))
}

/// The parts of a node of the proposal, gathered from the children of a `.mm` node.
struct NewNode<'a> {
    names: &'a Names,
    styles: &'a mut Styles,
    attributes: Pairs,
    children: Vec<String>,
    /// The properties of the node's automatic text style.
    font: Pairs,
    has_font_element: bool,
    table_layout: Option<Pairs>,
    table_rows: String,
}

impl NewNode<'_> {
    /// What has no exact translation is kept as text.
    fn add_child(&mut self, child: &Element, node: &Tag) {
        let names = self.names;
        let tag = &child.tag;
        let mapped = |table| mapping::to_new(tag, table, |_| false);
        let is_bare = child.inner().trim().is_empty();
        let element = match tag.name {
            "icon" if is_bare => names.element("node:icon", &mapped(mapping::ICON), ""),
            "cloud" if is_bare => names.element("node:cloud", &mapped(mapping::CLOUD), ""),
            "edge" if is_bare => {
                let style = self.styles.automatic("graphic", mapped(mapping::EDGE));
                names.element("node:edge", &[pair("draw:style-name", style)], "")
            }
            "arrowlink" if is_bare => connector_to_new(tag, node.string("ID"), names),
            "hook" if is_bare && is_hook(child, IMAGE_HOOK) && is_clean(tag, "URI") => {
                image_to_new(tag, names)
            }
            "hook"
                if is_hook(child, LATEX_HOOK)
                    && is_clean(tag, "EQUATION")
                    && tag.attributes().count() == 2 =>
            {
                let source = clean_text(&tag.get("EQUATION").unwrap_or_default());
                names.element("node:content", &[], &names.element("latex:equation", &[], &source))
            }
            "font" if is_bare && !self.has_font_element && tag.attribute("COLOR").is_none() => {
                self.has_font_element = true;
                self.font.extend(mapped(mapping::FONT));
                return;
            }
            "attribute_layout" if self.table_layout.is_none() => {
                self.table_layout = Some(mapped(mapping::LAYOUT));
                return;
            }
            "attribute" if tag.attribute("VALUE").is_some() => {
                self.table_rows += &attribute_to_new(tag, names);
                return;
            }
            _ if is_hook(child, REMINDER_HOOK) => return self.add_reminder(child),
            _ => names.kept(KEPT, child.markup()),
        };
        self.children.push(element);
    }

    fn add_reminder(&mut self, hook: &Element) {
        let is_first = self.attributes.iter().all(|(name, _)| name != "node:reminder");
        if is_first
            && let Some(parameters) = hook.child("Parameters")
            && let Some(milliseconds) = parameters.tag.get("REMINDUSERAT")
            && let Some(time) = Value::Time.to_new(&milliseconds)
        {
            self.attributes.push(pair("node:reminder", time));
            if parameters.tag.attributes().count() > 1 {
                self.children.push(self.names.kept(REMINDER, hook.markup()));
            }
        } else {
            self.children.push(self.names.kept(KEPT, hook.markup()));
        }
    }

    fn finish(mut self, slot: Option<char>) -> String {
        if self.table_layout.is_some() || !self.table_rows.is_empty() {
            let layout = self.table_layout.unwrap_or_default();
            self.children.push(self.names.element("node:attributes", &layout, &self.table_rows));
        }
        if !self.font.is_empty() {
            self.attributes.push(pair("text:style-name", self.styles.automatic("text", self.font)));
        }
        let mut inner: String = self.children.iter().flat_map(|child| ["\n", child]).collect();
        inner.extend(slot);
        if !inner.is_empty() {
            inner.push('\n');
        }
        self.names.element("node:node", &self.attributes, &inner)
    }
}

/// Whether the tag has this attribute, with a value that clean XML can hold.
fn is_clean(tag: &Tag, name: &str) -> bool {
    tag.get(name).is_some_and(|value| !value.contains(is_illegal))
}

fn attribute_to_new(tag: &Tag, names: &Names) -> String {
    // A value that cannot be the element's text stays among the attributes.
    let value_is_text = is_clean(tag, "VALUE");
    let text = if value_is_text { tag.string("VALUE").unwrap_or_default() } else { String::new() };
    let pairs = mapping::to_new(tag, mapping::ATTRIBUTE, |name| name == "VALUE" && value_is_text);
    names.element("attribute:attribute", &pairs, &Spelling::default().text(&text))
}

fn image_to_new(hook: &Tag, names: &Names) -> String {
    let mut pairs = mapping::to_new(hook, &[], |name| matches!(name, "NAME" | "URI" | "SIZE"));
    if let Some(size) = hook.get("SIZE") {
        pairs.push(pair("draw:transform", format!("scale({size})")));
    }
    let uri = hook.get("URI").unwrap_or_default();
    let image = names.element("draw:image", &[pair("xlink:href", uri)], "");
    names.element("draw:frame", &pairs, &image)
}

fn connector_to_new(tag: &Tag, source_id: Option<String>, names: &Names) -> String {
    let label =
        |name: &str| tag.get(name).filter(|label| !label.is_empty() && !label.contains(is_illegal));
    let becomes_element = |name: &str| name.ends_with("_LABEL") && label(name).is_some();
    let mut pairs = mapping::to_new(tag, mapping::CONNECTOR, becomes_element);
    pairs.extend(source_id.map(|id| pair("draw:start-shape", id)));
    let mut labels = String::new();
    for (old_name, new_name) in mapping::LABELS {
        if let Some(label) = label(old_name) {
            labels += &names.element(new_name, &[], &Spelling::default().text(&label));
        }
    }
    names.element("draw:connector", &pairs, &labels)
}

/// A node's text properties, inline and through its style.
pub fn font_of(node: &Element, names: &Names, styles: &Styles) -> Pairs {
    let inline =
        names.child(node, "style:text-properties").map(|child| names.attributes(&child.tag));
    styles.resolve(names.get(&node.tag, "text:style-name").as_deref(), inline.unwrap_or_default())
}

/// A node of the proposal, translated to `.mm`.
pub struct OldNode {
    pub markup: String,
    /// How many elements and attributes `.mm` has no place for.
    pub unknown_parts: usize,
}

impl OldNode {
    pub fn of(markup: &str, names: &Names, styles: &Styles) -> Self {
        let node = Element::root(markup);
        let pairs = names.attributes(&node.tag);
        let mut unknown_parts = pairs.iter().filter(|(name, _)| name.starts_with('?')).count();

        // `.mm` has the text's colour on the node, and the rest of the font in an element.
        let (colour, font): (Pairs, Pairs) = font_of(&node, names, styles)
            .into_iter()
            .partition(|(name, _)| matches!(name.as_str(), "fo:color" | "foldmap:color"));
        let mut attributes =
            mapping::to_old(&pairs, mapping::NODE) + &mapping::to_old(&colour, mapping::FONT);
        let is_encrypted =
            names.get(&node.tag, "node:encrypted").is_some_and(|flag| flag == "true");
        if is_encrypted && !attributes.contains(" ENCRYPTED_CONTENT=") {
            attributes += " ENCRYPTED_CONTENT=\"\"";
        }

        let mut text_attributes = String::new();
        let mut children =
            vec![element_unless_bare("font", &mapping::to_old(&font, mapping::FONT))];
        for child in node.children() {
            let name = names.name_of(&child.tag);
            if name == "node:content"
                && let Some(equation) = names.child(&child, "latex:equation")
            {
                let source = attribute_markup("EQUATION", equation.text().trim());
                children.push(format!("<hook{source} NAME=\"{LATEX_HOOK}\"/>"));
            } else if let Some(prose) = xhtml::prose_in(&name) {
                let carriers = xhtml::to_old(&child, prose, names);
                text_attributes += &carriers.attributes;
                children.push(carriers.elements);
            } else if let Some(element) = child_to_old(&child, &name, names, styles) {
                children.push(element);
            } else {
                unknown_parts += 1;
            }
        }
        children.extend(reminder_to_old(&node, names));
        children.retain(|child| !child.is_empty());

        let mut inner: String = children.iter().flat_map(|child| ["\n", child]).collect();
        if markup.contains(SLOT) {
            inner.push(SLOT);
        }
        let start = format!("<node{text_attributes}{attributes}");
        let markup =
            if inner.is_empty() { start + "/>" } else { format!("{start}>{inner}\n</node>") };
        Self { markup, unknown_parts }
    }
}

/// Nothing at all if there are no attributes.
fn element_unless_bare(name: &str, attributes: &str) -> String {
    if attributes.is_empty() { String::new() } else { format!("<{name}{attributes}/>") }
}

/// `None` for an element that `.mm` has no place for.
fn child_to_old(child: &Element, name: &str, names: &Names, styles: &Styles) -> Option<String> {
    let mapped = |table| mapping::to_old(&names.attributes(&child.tag), table);
    Some(match name {
        "node:icon" => format!("<icon{}/>", mapped(mapping::ICON)),
        "node:cloud" => format!("<cloud{}/>", mapped(mapping::CLOUD)),
        "node:edge" => edge_to_old(&child.tag, names, styles),
        "node:attributes" => attributes_to_old(child, names),
        "draw:connector" => {
            format!("<arrowlink{}{}/>", mapped(mapping::CONNECTOR), labels_to_old(child, names))
        }
        "draw:frame" => {
            format!("<hook{}{} NAME=\"{IMAGE_HOOK}\"/>", image_to_old(child, names), mapped(&[]))
        }
        KEPT => child.text(),
        // These are translated with the node's own attributes.
        REMINDER | "style:text-properties" => String::new(),
        _ => return None,
    })
}

fn edge_to_old(edge: &Tag, names: &Names, styles: &Styles) -> String {
    let style = names.get(edge, "draw:style-name");
    let mut properties = styles.resolve(style.as_deref(), names.attributes(edge));
    // In `.mm` being hidden is itself a style of edge.
    if properties.contains(&pair("draw:stroke", "none")) {
        properties.retain(|(name, _)| name != "draw:style");
    }
    format!("<edge{}/>", mapping::to_old(&properties, mapping::EDGE))
}

/// The attributes for a connector's labels.
fn labels_to_old(connector: &Element, names: &Names) -> String {
    let mut attributes = String::new();
    for (old_name, new_name) in mapping::LABELS {
        if let Some(label) = names.child(connector, new_name) {
            attributes += &attribute_markup(old_name, &label.text());
        }
    }
    attributes
}

/// The attributes for an image's address and size.
fn image_to_old(frame: &Element, names: &Names) -> String {
    let image = names.child(frame, "draw:image");
    let uri = image.and_then(|image| names.get(&image.tag, "xlink:href"));
    let mut attributes = attribute_markup("URI", &uri.unwrap_or_default());
    let transform = names.get(&frame.tag, "draw:transform").unwrap_or_default();
    if let Some(scale) = transform.split(['(', ')', ' ']).find(|part| part.parse::<f64>().is_ok()) {
        attributes += &attribute_markup("SIZE", scale);
    }
    attributes
}

fn attributes_to_old(table: &Element, names: &Names) -> String {
    let layout = mapping::to_old(&names.attributes(&table.tag), mapping::LAYOUT);
    let mut elements = vec![element_unless_bare("attribute_layout", &layout)];
    for row in table.children().filter(|row| names.is(row, "attribute:attribute")) {
        let mut attributes = mapping::to_old(&names.attributes(&row.tag), mapping::ATTRIBUTE);
        if !attributes.contains(" VALUE=\"") {
            attributes += &attribute_markup("VALUE", &row.text());
        }
        elements.push(format!("<attribute{attributes}/>"));
    }
    elements.retain(|element| !element.is_empty());
    elements.join("\n")
}

fn reminder_to_old(node: &Element, names: &Names) -> Option<String> {
    let milliseconds = Value::Time.to_old(&names.get(&node.tag, "node:reminder")?)?;
    let markup = match names.child(node, REMINDER) {
        Some(kept) => kept.text(),
        None => format!("<hook NAME=\"{REMINDER_HOOK}\"/>"),
    };
    let spelling = Spelling::default();
    let mut hook = Patch::new(markup, &spelling, "\n");
    set_reminder_time(&mut hook, &milliseconds);
    Some(hook.finish())
}
