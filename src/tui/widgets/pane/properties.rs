//! The names and values at the end of the pane: attributes, links, tags, times and the like.

use crate::outline::{Content, Document, Field, NodeId, format_time};
use crate::text;
use crate::tui::widgets::line::{self, Hanging};
use crate::tui::widgets::scene::Scene;
use ratatui::style::Style;
use ratatui::text::Line;

const WIDEST_NAME: usize = 16;
/// Columns between a name and its value.
const GAP: usize = 2;
/// These are listed before the other fields.
const LEADING: [Field; 3] = [Field::Attributes, Field::Link, Field::Connectors];

struct Property {
    name: String,
    value: String,
    style: Style,
}

/// The values line up in a column. A name too long for that gets a line of its own.
pub fn lines(scene: &Scene, node: NodeId, content: &Content, columns: usize) -> Vec<Hanging> {
    let faint = scene.theme.faint;
    let properties = properties(scene, node, content);
    let widest = properties.iter().map(|property| text::width(&property.name)).max().unwrap_or(0);
    let value_column = widest.min(WIDEST_NAME).min(columns / 3) + GAP;
    let mut lines = Vec::new();
    for property in properties {
        let mut name = Line::from(line::escaped(&property.name, faint));
        if line::width(&name) + GAP > value_column {
            lines.push(Hanging::flush(std::mem::take(&mut name)));
        }
        for part in property.value.split('\n') {
            let mut line = std::mem::take(&mut name);
            line.push_span(line::spaces(value_column - line::width(&line)).style(faint));
            line.push_span(line::escaped(part, property.style));
            lines.push(Hanging { line, indent: value_column });
        }
    }
    for text in &mut lines {
        line::highlight(&mut text.line, &scene.patterns, scene.theme.found);
    }
    lines
}

fn properties(scene: &Scene, node: NodeId, content: &Content) -> Vec<Property> {
    let document = &scene.editor.document;
    let theme = scene.theme;
    let plain = Style::new();
    let mut properties = Vec::new();
    let mut add = |name: &str, value: String, style: Style| {
        properties.push(Property { name: name.to_owned(), value, style });
    };
    for field in fields_in_order() {
        match field {
            // Prose has sections of its own above, and icons are in the node's row.
            Field::Text | Field::Details | Field::Note | Field::Icons => {}
            Field::Attributes => {
                for attribute in &content.attributes {
                    add(&attribute.name, content.shown_value(attribute), plain);
                }
            }
            Field::Link => {
                if let Some(link) = &content.link {
                    add("link", link_target(document, link), theme.link);
                }
            }
            Field::Connectors => {
                for connector in &content.connectors {
                    let target = title_of(document, &connector.target);
                    let arrows = connector.arrows.sign();
                    add("to", labelled(format!("{arrows} {target}"), &connector.label()), plain);
                }
                for (source, connector) in document.incoming(node) {
                    let arrows = connector.arrows.reversed().sign();
                    let source = format!("{arrows} {}", document.title(source));
                    add("from", labelled(source, &connector.label()), plain);
                }
            }
            Field::Tags => {
                let tags = content.tags.join(", ");
                if !tags.is_empty() {
                    add("tags", tags, theme.accent);
                }
            }
            Field::Image => {
                if let Some(image) = &content.image {
                    add("image", image.clone(), theme.link);
                }
            }
            Field::Equation => {
                if let Some(equation) = &content.equation {
                    add("equation", equation.clone(), plain);
                }
            }
            Field::Reminder => {
                if let Some(time) = content.reminder {
                    add("reminder", format_time(time), plain);
                }
            }
        }
    }
    for (name, value) in &content.facts {
        add(name, value.clone(), plain);
    }
    if let Some(key) = &content.style {
        add("style", style_title(document, key), theme.faint);
    }
    let other_copies = document.copies(node).len();
    if other_copies > 0 {
        add("clone", format!("one of {} copies", other_copies + 1), theme.faint);
    }
    if let Some(time) = content.created {
        add("created", format_time(time), theme.faint);
    }
    if let Some(time) = content.modified {
        add("modified", format_time(time), theme.faint);
    }
    properties
}

fn fields_in_order() -> impl Iterator<Item = Field> {
    let others = Field::ALL.iter().copied().filter(|field| !LEADING.contains(field));
    LEADING.into_iter().chain(others)
}

/// A link to a node's ID is shown as that node's title.
fn link_target(document: &Document, link: &str) -> String {
    match link.strip_prefix('#') {
        Some(id) if !id.starts_with("at(") => title_of(document, id),
        _ => link.to_owned(),
    }
}

fn title_of(document: &Document, id: &str) -> String {
    match document.find_id(id) {
        Some(node) => document.title(node),
        None => format!("{id} (missing)"),
    }
}

fn labelled(title: String, label: &str) -> String {
    if label.is_empty() { title } else { format!("{title} ({label})") }
}

fn style_title(document: &Document, key: &str) -> String {
    let style = document.info().styles.iter().find(|style| style.key == key);
    style.and_then(|style| style.title.clone()).unwrap_or_else(|| key.to_owned())
}
