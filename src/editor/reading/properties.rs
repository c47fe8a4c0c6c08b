//! The names and values at the end of a sheet: attributes, links, tags, times and the like.

use crate::outline::{Arrowheads, Content, Document, Field, NodeId, format_time};
use crate::text;
use crate::text::rich::Style;

/// These come first, and are shown even in a small pane.
const MAIN_FIELDS: [Field; 4] =
    [Field::Attributes, Field::Link, Field::Connectors, Field::Equation];
/// A node with more children than this names only the first of them.
const MOST_CHILDREN: usize = 40;
const LONGEST_TITLE: usize = 100;

pub struct NamedValue {
    pub name: String,
    pub value: String,
    pub style: Style,
    pub leads_to: Option<NodeId>,
}

impl NamedValue {
    fn new(name: &str, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), style: Style::default(), leads_to: None }
    }

    fn faint(name: &str, value: impl Into<String>) -> Self {
        Self { style: Style { faint: true, ..Style::default() }, ..Self::new(name, value) }
    }

    /// The title of a node, and the label of the connector that leads there if it has one.
    fn to_node(name: &str, document: &Document, node: NodeId, label: &str) -> Self {
        let title = document.title(node);
        let title = if title.is_empty() { "(empty)" } else { &title };
        let mut value = text::shorten(title, LONGEST_TITLE).into_owned();
        if !label.is_empty() {
            value += &format!(" ({})", text::one_line(label));
        }
        Self { leads_to: Some(node), ..Self::new(name, value) }
    }

    fn to_id(name: &str, document: &Document, id: &str, label: &str) -> Self {
        match document.find_id(id) {
            Some(node) => Self::to_node(name, document, node, label),
            None => Self::new(name, format!("{id} (missing) {label}").trim_end()),
        }
    }

    fn after(self, arrows: Arrowheads) -> Self {
        Self { value: format!("{} {}", arrows.sign(), self.value), ..self }
    }

    fn link(document: &Document, link: &str) -> Self {
        match link.strip_prefix('#') {
            Some(id) if !id.starts_with("at(") => Self::to_id("link", document, id, ""),
            _ => {
                let style = Style { link: Some(link.to_owned()), ..Style::default() };
                Self { style, ..Self::new("link", link) }
            }
        }
    }
}

pub fn main_fields(document: &Document, node: NodeId, content: &Content) -> Vec<NamedValue> {
    MAIN_FIELDS.iter().flat_map(|&field| of_field(field, document, node, content)).collect()
}

pub fn other_fields(document: &Document, node: NodeId, content: &Content) -> Vec<NamedValue> {
    let mut properties = Vec::new();
    for &field in Field::ALL.iter().filter(|field| !MAIN_FIELDS.contains(field)) {
        properties.extend(of_field(field, document, node, content));
    }
    for (name, value) in &content.facts {
        properties.push(NamedValue::new(name, value));
    }
    if let Some(key) = &content.style {
        properties.push(NamedValue::faint("style", style_title(document, node, key)));
    }
    let other_copies = document.copies(node).len();
    if other_copies > 0 {
        properties.push(NamedValue::faint("clone", format!("one of {} copies", other_copies + 1)));
    }
    properties.extend(times(content));
    properties
}

/// A node that was not changed after the minute of its making has only one time to show.
fn times(content: &Content) -> Vec<NamedValue> {
    let created = content.created.map(format_time);
    let modified = content.modified.map(format_time);
    let mut times = Vec::new();
    if let Some(created) = &created {
        times.push(NamedValue::faint("created", created));
    }
    if modified != created
        && let Some(modified) = modified
    {
        times.push(NamedValue::faint("modified", modified));
    }
    times
}

pub fn children(document: &Document, node: NodeId) -> Vec<NamedValue> {
    // A summary's rows are the children of a hidden node.
    let rows_of = |child| {
        let is_hidden = document.is_hidden(child);
        let own = (!is_hidden).then_some(child);
        own.into_iter().chain(document.children(child).take_while(move |_| is_hidden))
    };
    let mut shown = document.children(node).flat_map(rows_of);
    let mut properties = Vec::new();
    for child in shown.by_ref().take(MOST_CHILDREN) {
        let name = if properties.is_empty() { "children" } else { "" };
        properties.push(NamedValue::to_node(name, document, child, ""));
    }
    if shown.next().is_some() {
        properties.push(NamedValue::faint("", "and more"));
    }
    properties
}

fn of_field(field: Field, document: &Document, node: NodeId, content: &Content) -> Vec<NamedValue> {
    let listed = |name, words: Vec<&str>| {
        if words.is_empty() { Vec::new() } else { vec![NamedValue::new(name, words.join(", "))] }
    };
    match field {
        // These have parts of their own on the sheet.
        Field::Text | Field::Details | Field::Note | Field::Image => Vec::new(),
        Field::Attributes => {
            let rows = content.attributes.iter();
            rows.map(|row| NamedValue::new(&row.name, content.shown_value(row))).collect()
        }
        Field::Link => content.link.iter().map(|link| NamedValue::link(document, link)).collect(),
        Field::Connectors => connectors(document, node, content),
        Field::Icons => {
            let placeholder = document.abilities().placeholder_icon;
            let names = content.icons.iter().map(String::as_str);
            listed("icons", names.filter(|&name| Some(name) != placeholder).collect())
        }
        Field::Tags => listed("tags", content.tags.iter().map(String::as_str).collect()),
        Field::Equation => Vec::from_iter(
            content.equation.as_ref().map(|source| NamedValue::new("equation", source)),
        ),
        Field::Reminder => {
            Vec::from_iter(content.reminder.map(|at| NamedValue::new("reminder", format_time(at))))
        }
    }
}

fn connectors(document: &Document, node: NodeId, content: &Content) -> Vec<NamedValue> {
    let mut properties = Vec::new();
    for connector in &content.connectors {
        let property = NamedValue::to_id("to", document, &connector.target, &connector.label());
        properties.push(property.after(connector.arrows));
    }
    for (source, connector) in document.incoming(node) {
        let property = NamedValue::to_node("from", document, source, &connector.label());
        properties.push(property.after(connector.arrows.reversed()));
    }
    properties
}

fn style_title(document: &Document, node: NodeId, key: &str) -> String {
    let style = document.info_of(node).styles.iter().find(|style| style.key == key);
    style.and_then(|style| style.title.clone()).unwrap_or_else(|| key.to_owned())
}
