//! Fitting a node from another format into ErgoNotes, which has a text, a note, a numbered icon
//! and two settings. Every other field becomes lines at the end of the note, so no word is lost.

use super::settings;
use crate::outline::{Attribute, Content, Field, FieldValue, Look, Prose, Report};
use crate::text::rich::{Body, Notation};

/// The order of the lines in the note.
const NOTE_ORDER: &[Field] = &[
    Field::Details,
    Field::Attributes,
    Field::Link,
    Field::Icons,
    Field::Tags,
    Field::Image,
    Field::Reminder,
];

pub fn adapt(content: &Content, report: &mut Report) -> Content {
    let mut adapted = Content::titled(content.text.plain());
    let mut rest = content.clone();
    for setting in settings::with_choices() {
        let is_it =
            |row: &Attribute| row.name == setting.name && setting.choices.contains(&&*row.value);
        if let Some(index) = rest.attributes.iter().position(is_it) {
            adapted.attributes.push(rest.attributes.remove(index));
        }
    }
    if let Some(index) = rest.icons.iter().position(|icon| icon.parse::<i32>().is_ok()) {
        adapted.icons.push(rest.icons.remove(index));
    }

    let mut paragraphs: Vec<_> = content.note.iter().map(Body::plain).collect();
    let lines = note_lines(&rest, report).join("\n");
    if !lines.is_empty() {
        paragraphs.push(lines);
    }
    adapted.note = Some(Body::Plain(paragraphs.join("\n\n")));
    report_losses(content, report);
    adapted
}

fn note_lines(content: &Content, report: &mut Report) -> Vec<String> {
    let mut lines = Vec::new();
    let mut add = |noun, new_lines: Vec<String>| {
        report.add(Report::INTO_NOTES, noun, new_lines.len());
        lines.extend(new_lines);
    };
    // A field that needs no feature is one that ErgoNotes has.
    for field in Field::all_starting_with(NOTE_ORDER).filter(|field| field.feature().is_some()) {
        add(field.counted_name(), field_lines(field, content));
    }
    add(
        "other field",
        content.facts.iter().map(|(label, value)| format!("{label}: {value}")).collect(),
    );
    // Plain text keeps a link's words but not its address, unless they are the same.
    let links = formatted_bodies(content).flat_map(|body| body.links(Notation::Ordinary));
    let labelled_links = links.filter(|link| !link.label.is_empty());
    add("link", labelled_links.map(|link| format!("link: {}", link.target)).collect());
    lines
}

fn field_lines(field: Field, content: &Content) -> Vec<String> {
    let name = field.item_name();
    let value = field.value(content);
    match value {
        FieldValue::Prose(_) => value.items(),
        FieldValue::Attributes(rows) => {
            rows.iter().map(|row| format!("{}: {}", row.name, row.value)).collect()
        }
        FieldValue::Connectors(connectors) => connectors
            .iter()
            .map(|connector| format!("{name}: {} {}", connector.target, connector.label()))
            .map(|line| line.trim_end().to_owned())
            .collect(),
        FieldValue::Line(_) | FieldValue::Names(_) | FieldValue::Time(_) => {
            value.items().iter().map(|item| format!("{name}: {item}")).collect()
        }
    }
}

fn formatted_bodies(content: &Content) -> impl Iterator<Item = &Body> {
    Prose::ALL.iter().filter_map(|&prose| content.prose(prose)).filter(|body| body.is_formatted())
}

fn report_losses(content: &Content, report: &mut Report) {
    report.add(Report::MADE_PLAIN, "formatted text", formatted_bodies(content).count());
    report.add(Report::MADE_PLAIN, "clone", usize::from(content.brief.clone_of.is_some()));
    report.add(Report::MADE_PLAIN, "summary node", usize::from(content.is_summary));
    let is_styled = content.look != Look::default()
        || content.style.is_some()
        || !content.properties.is_empty()
        || !content.style_rules.is_empty();
    report.add(Report::LEFT_OUT, "node style", usize::from(is_styled));
    let times = content.created.iter().chain(&content.modified);
    report.add(Report::LEFT_OUT, "time stamp", times.count());
}
