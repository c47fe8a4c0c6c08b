//! One page that needs no other file: branches are `<details>`, and rich text is sanitised. Its
//! policy lets only the page's own script run, which opens and closes everything at once.

mod footnotes;
mod prose;

use super::anchors::Anchors;
use super::escape::escape;
use super::exporter::{Export, ExportOption};
use super::links::{as_url, is_safe_link};
use super::losses::{Capacity, Extra};
use super::pictures::{embed, picture_name};
use super::selection::{Selection, ShownNode, in_brackets};
use super::style::{own_ink, shown_icons};
use crate::outline::{Attribute, Content, Field, Look, Prose, Report, format_time, icons};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use footnotes::Footnotes;
use prose::{named_picture, prose};
use sha2::{Digest, Sha256};
use std::io::{self, Write};

const STYLE: &str = include_str!("../../../../assets/export.css");
const SCRIPT: &str = "\
const bar = document.querySelector('nav'); \
bar.hidden = false; \
for (const button of bar.children) button.addEventListener('click', () => { \
for (const part of document.querySelectorAll('details')) \
part.open = button.value === 'open' || part.matches('main > details'); });";

impl Export {
    pub const HTML: Self = Self {
        key: "html",
        about: "one page, with branches that fold",
        options: &[ExportOption::Pictures],
        capacity: Capacity {
            fields: &[
                Field::Text,
                Field::Details,
                Field::Note,
                Field::Attributes,
                Field::Icons,
                Field::Link,
                Field::Tags,
                Field::Connectors,
                Field::Image,
                Field::Equation,
                Field::Reminder,
            ],
            extras: &[
                Extra::Emphasis,
                Extra::Blocks,
                Extra::ListStart,
                Extra::TextStyle,
                Extra::InlineLinks,
                Extra::InlineImages,
                Extra::Descriptions,
                Extra::NodeStyle,
                Extra::Numbering,
                Extra::Facts,
            ],
            fields_in_notes: &[],
        },
        writer: write,
    };
}

fn write(selection: &Selection, out: &mut dyn Write, report: &mut Report) -> io::Result<()> {
    write_head(selection, out)?;
    let mut anchors = Anchors::of(selection);
    let footnotes = Footnotes::of(selection, &mut anchors);
    let mut nodes = selection.shown().map(|shown| anchors.apply(shown)).peekable();
    while let Some(shown) = nodes.next() {
        let ShownNode { node, depth, ref content } = shown;
        let next_depth = nodes.peek().map_or(0, |next| next.depth);
        let look = selection.document.look(node, content);
        let attributes = node_attributes(content, &look);
        let title = footnotes.link_marks(title(selection, &shown, &look, report));
        let fields = footnotes.link_marks(fields(selection, content, &look, report));
        if next_depth > depth {
            let open = if depth > 0 && selection.document.stored_fold(node) { "" } else { " open" };
            writeln!(out, "<details {attributes}{open}><summary>{title}</summary>{fields}")?;
        } else {
            writeln!(out, "<div {attributes}><div class=\"leaf\">{title}</div>{fields}</div>")?;
        }
        for _ in next_depth..depth {
            writeln!(out, "</details>")?;
        }
    }
    writeln!(out, "</main>\n<script>{SCRIPT}</script>\n</body>\n</html>")
}

fn write_head(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let script_hash = STANDARD.encode(Sha256::digest(SCRIPT));
    writeln!(
        out,
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
         style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{script_hash}'\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <nav hidden><button value=\"open\">Open all</button>\
         <button value=\"close\">Close all</button></nav>\n<main>",
        escape(&selection.title())
    )
}

/// Its ID, its cloud, and the colour of its edge, which its branch inherits.
fn node_attributes(content: &Content, look: &Look) -> String {
    let cloud = if look.cloud.is_some() { " cloud" } else { "" };
    let mut attributes = format!("class=\"node{cloud}\"");
    if let Some(id) = &content.brief.id {
        attributes += &format!(" id=\"{}\"", escape(id));
    }
    let mut css = Vec::new();
    css.extend(look.edge.filter(|edge| !edge.is_grey()).map(|edge| format!("--edge:{edge}")));
    css.extend(look.cloud.map(|cloud| format!("--cloud-color:{cloud}")));
    attributes + &style_attribute(&css)
}

fn text_attributes(look: &Look) -> String {
    let mut classes = vec!["text"];
    for (class, flag) in [("bold", look.bold), ("italic", look.italic), ("strike", look.strike)] {
        if flag == Some(true) {
            classes.push(class);
        }
    }
    let mut css = Vec::new();
    css.extend(own_ink(look).map(|ink| format!("color:{ink}")));
    if let Some(background) = look.background {
        classes.push("filled");
        css.push(format!("background-color:{background}"));
    }
    format!("class=\"{}\"{}", classes.join(" "), style_attribute(&css))
}

fn style_attribute(declarations: &[String]) -> String {
    if declarations.is_empty() {
        String::new()
    } else {
        format!(" style=\"{}\"", declarations.join(";"))
    }
}

/// The line that stays in view when the node is closed: number, icons, text, link and tags.
fn title(selection: &Selection, shown: &ShownNode, look: &Look, report: &mut Report) -> String {
    let ShownNode { node, content, .. } = shown;
    let document = selection.document;
    let mut html = String::new();
    if look.numbered == Some(true) {
        html += &format!("<span class=\"number\">{}</span>", escape(&document.number(*node)));
    }
    for name in shown_icons(document, shown) {
        let glyph = escape(&icons::glyph(&name, false));
        html += &format!("<span class=\"icon\" title=\"{}\">{glyph}</span>", escape(&name));
    }
    let text = document.shown(*node, content, Prose::Text).unwrap_or_default();
    let text = prose(selection, &text, look.notation(Prose::Text), report);
    html += &format!("<div {}>{text}</div>", text_attributes(look));
    match &content.link {
        Some(link) if is_safe_link(link) => {
            html += &format!(
                "<a class=\"link\" href=\"{0}\" title=\"{0}\" rel=\"noopener noreferrer\">↗</a>",
                escape(&as_url(link))
            );
        }
        Some(link) => html += &format!("<small>{}</small>", escape(link)),
        None => {}
    }
    for tag in &content.tags {
        html += &format!("<span class=\"tag\">{}</span>", escape(tag));
    }
    if document.is_locked(*node) {
        html += "<span class=\"tag\">locked</span>";
    }
    html
}

/// What follows the title: picture, details, attributes, connectors and note.
fn fields(selection: &Selection, content: &Content, look: &Look, report: &mut Report) -> String {
    let mut html = String::new();
    if let Some(source) = &content.image {
        let picture = match embed(selection, source, report) {
            Some(picture) => {
                format!(
                    "<img src=\"{}\" alt=\"{}\">",
                    picture.address,
                    escape(&picture_name(source))
                )
            }
            None => named_picture(source),
        };
        html += &format!("<div class=\"picture\">{picture}</div>");
    }
    if let Some(details) = &content.details {
        let details = prose(selection, details, look.notation(Prose::Details), report);
        html += &format!("<div class=\"details\">{details}</div>");
    }
    html += &attribute_table(content);
    for connector in &content.connectors {
        html += &format!(
            "<div class=\"connector\">→ <a href=\"#{}\">{}</a>{}</div>",
            escape(&connector.target),
            escape(&selection.target_title(connector)),
            escape(&in_brackets(&connector.label()))
        );
    }
    if let Some(note) = &content.note {
        let note = prose(selection, note, look.notation(Prose::Note), report);
        html += &format!("<details class=\"note\"><summary>note</summary>{note}</details>");
    }
    html
}

fn attribute_table(content: &Content) -> String {
    let shown = |row: &Attribute| Attribute::new(&row.name, content.shown_value(row));
    let mut rows: Vec<_> = content.attributes.iter().map(shown).collect();
    rows.extend(content.equation.iter().map(|source| Attribute::new("equation", source)));
    rows.extend(content.reminder.map(|time| Attribute::new("reminder", format_time(time))));
    rows.extend(content.facts.iter().map(|(label, value)| Attribute::new(*label, value)));
    if rows.is_empty() {
        return String::new();
    }
    let row = |row: &Attribute| {
        format!("<tr><th>{}</th><td>{}</td></tr>", escape(&row.name), escape(&row.value))
    };
    format!("<table class=\"attributes\">{}</table>", rows.iter().map(row).collect::<String>())
}
