//! An indented outline, one node a line, safe to print on a terminal. A listing is for reading. A
//! text file has more fields, and marks what would be misread, so that it can be imported again.

use super::exporter::Export;
use super::links::inline_addresses;
use super::losses::{Capacity, Extra};
use super::selection::{Selection, ShownNode, other_icons};
use crate::formats::notation::text_lines::{FieldLine, TitleLine};
use crate::formats::notation::{join_names, write_time};
use crate::outline::{Attribute, Content, Field, Report};
use crate::text::rich::Body;
use crate::text::{escape_controls, one_line};
use std::io::{self, Write};

impl Export {
    /// What `cat` prints, and what goes to the clipboard.
    pub const LISTING: Self = Self {
        key: "listing",
        about: "indented, for reading",
        options: &[],
        capacity: Capacity {
            fields: &[Field::Text, Field::Details, Field::Note, Field::Attributes, Field::Link],
            extras: &[],
            fields_in_notes: &[],
        },
        writer: write_listing,
    };

    pub const TEXT: Self = Self {
        key: "text",
        about: "indented, with notes",
        options: &[],
        capacity: Capacity {
            fields: &[
                Field::Text,
                Field::Details,
                Field::Note,
                Field::Attributes,
                Field::Icons,
                Field::Link,
                Field::Tags,
                Field::Image,
                Field::Equation,
                Field::Reminder,
            ],
            extras: &[Extra::InlineLinks],
            fields_in_notes: &[Field::Connectors],
        },
        writer: write_file,
    };
}

fn write_listing(selection: &Selection, out: &mut dyn Write, _: &mut Report) -> io::Result<()> {
    for shown in selection.shown() {
        let ShownNode { depth, content, .. } = &shown;
        let indent = "  ".repeat(*depth);
        writeln!(out, "{indent}{}{}", one_line(&content.text.plain()), lock(selection, &shown))?;
        if !selection.with_notes {
            continue;
        }
        let prose = content.details.iter().chain(&content.note).map(|body| body.plain());
        let rows = content.attributes.iter().map(|row| format!("{} = {}", row.name, row.value));
        for field in prose.chain(rows).chain(content.link.clone()) {
            for line in field.lines() {
                write_field_line(line, &indent, out)?;
            }
        }
    }
    Ok(())
}

fn write_file(selection: &Selection, out: &mut dyn Write, report: &mut Report) -> io::Result<()> {
    for shown in selection.unguarded() {
        let ShownNode { depth, content, .. } = &shown;
        let indent = "  ".repeat(*depth);
        let text = content.text.plain();
        let mut lines = text.trim().lines();
        let first_line = escape_controls(lines.next().unwrap_or_default().trim_end());
        let title = TitleLine { tick: content.tick(), text: &first_line };
        writeln!(out, "{indent}{}{}", title.write(), lock(selection, &shown))?;

        let mut fields: Vec<_> = lines.map(|line| FieldLine::MoreText(line.into())).collect();
        fields.extend(field_lines(selection, content, report));
        for field in fields {
            write_field_line(&field.write(), &indent, out)?;
        }
    }
    Ok(())
}

fn lock(selection: &Selection, shown: &ShownNode) -> &'static str {
    let is_locked = shown.content.ciphertext.is_some() && selection.document.is_locked(shown.node);
    if is_locked { " [locked]" } else { "" }
}

fn write_field_line(line: &str, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    let line = format!("{indent}  | {}", escape_controls(line));
    writeln!(out, "{}", line.trim_end())
}

fn field_lines(selection: &Selection, content: &Content, report: &mut Report) -> Vec<FieldLine> {
    let mut lines = Vec::new();
    let details = content.details.as_ref().map(Body::plain).unwrap_or_default();
    lines.extend(details.lines().map(|line| FieldLine::Details(line.into())));

    let (rows, odd_rows): (Vec<_>, Vec<_>) = content.attributes.iter().partition(|row| fits(row));
    let mut note: Vec<_> = content.note.iter().map(Body::plain).collect();
    report.add(Report::INTO_NOTES, Field::Attributes.item_name(), odd_rows.len());
    note.extend(odd_rows.iter().map(|row| format!("{}: {}", row.name, row.value)));
    note.extend(content.connectors.iter().map(|connector| selection.describe(connector)));
    let addresses = inline_addresses(content);
    report.add(Report::INTO_NOTES, Field::Link.item_name(), addresses.len());
    note.extend(addresses.iter().map(|address| format!("<{address}>")));
    lines.extend(note.join("\n").lines().map(|line| FieldLine::Note(line.into())));

    lines.extend(rows.into_iter().cloned().map(FieldLine::Attribute));
    lines.extend(content.link.clone().map(FieldLine::Link));
    lines.extend(content.image.clone().map(FieldLine::Image));
    let equation = content.equation.iter().flat_map(|source| source.lines());
    lines.extend(equation.map(|line| FieldLine::Equation(line.into())));
    if !content.tags.is_empty() {
        lines.push(FieldLine::Tags(join_names(&content.tags, ", ")));
    }
    let icons = other_icons(content);
    if !icons.is_empty() {
        lines.push(FieldLine::Icons(join_names(&icons, ", ")));
    }
    lines.extend(content.reminder.map(write_time).map(FieldLine::Reminder));
    lines
}

/// Whether the row reads back from one line.
fn fits(row: &Attribute) -> bool {
    let line = FieldLine::Attribute(row.clone());
    let written = line.write();
    !written.contains(['\n', '\r']) && FieldLine::read(written.trim_end()) == line
}
