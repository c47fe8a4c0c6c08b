//! OPML 2.0, with notes in `_note`.

use super::escape::{escape, is_safe_link};
use super::selection::{Selection, ShownNode};
use crate::outline::Content;
use std::collections::HashSet;
use std::io::{self, Write};

/// The XML attributes that hold a node's own fields.
const RESERVED_NAMES: [&str; 5] = ["text", "type", "url", "_note", "category"];

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opml version=\"2.0\">")?;
    writeln!(out, "<head><title>{}</title></head>\n<body>", escape(&selection.title()))?;
    let mut nodes = selection.shown().peekable();
    while let Some(ShownNode { depth, content, .. }) = nodes.next() {
        let next_depth = nodes.peek().map_or(0, |next| next.depth);
        write!(out, "{}<outline", "  ".repeat(depth))?;
        write_attributes(&content, out)?;
        writeln!(out, "{}", if next_depth > depth { ">" } else { "/>" })?;
        for level in (next_depth..depth).rev() {
            writeln!(out, "{}</outline>", "  ".repeat(level))?;
        }
    }
    writeln!(out, "</body>\n</opml>")
}

/// An attribute of the node whose name XML does not allow, or that is taken, goes into the note.
fn write_attributes(content: &Content, out: &mut dyn Write) -> io::Result<()> {
    write!(out, " text=\"{}\"", escape(&content.text.plain()))?;
    let mut paragraphs: Vec<_> =
        content.details.iter().chain(&content.note).map(|body| body.plain()).collect();
    let mut taken = HashSet::from(RESERVED_NAMES.map(String::from));
    for row in &content.attributes {
        if is_xml_name(&row.name) && taken.insert(row.name.to_ascii_lowercase()) {
            write!(out, " {}=\"{}\"", row.name, escape(&row.value))?;
        } else {
            paragraphs.push(format!("{}: {}", row.name, row.value));
        }
    }
    if let Some(link) = &content.link
        && is_safe_link(link)
    {
        write!(out, " type=\"link\" url=\"{}\"", escape(link))?;
    }
    for (name, value) in [("category", content.tags.join(",")), ("_note", paragraphs.join("\n\n"))]
    {
        if !value.is_empty() {
            write!(out, " {name}=\"{}\"", escape(&value))?;
        }
    }
    Ok(())
}

fn is_xml_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.to_ascii_lowercase().starts_with("xml")
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
}
