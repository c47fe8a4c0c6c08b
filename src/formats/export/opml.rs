//! OPML 2.0, with notes in `_note`.

use super::{Selection, escape, is_safe_link};
use std::collections::HashSet;
use std::io::{self, Write};

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opml version=\"2.0\">")?;
    writeln!(out, "<head><title>{}</title></head>\n<body>", escape(&selection.title()))?;
    let mut nodes = selection.shown().peekable();
    while let Some((_, depth, content)) = nodes.next() {
        write!(out, "{}<outline text=\"{}\"", "  ".repeat(depth), escape(&content.text.plain()))?;
        let mut note: Vec<_> =
            content.details.iter().chain(&content.note).map(|body| body.plain()).collect();
        let mut taken =
            HashSet::from(["text", "type", "url", "_note", "category"].map(String::from));
        for row in &content.attributes {
            let is_name = row.name.starts_with(|c: char| c.is_ascii_alphabetic())
                && !row.name.to_ascii_lowercase().starts_with("xml")
                && row.name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
            match is_name && taken.insert(row.name.to_ascii_lowercase()) {
                true => write!(out, " {}=\"{}\"", row.name, escape(&row.value))?,
                false => note.push(format!("{}: {}", row.name, row.value)),
            }
        }
        if let Some(link) = content.link.filter(|link| is_safe_link(link)) {
            write!(out, " type=\"link\" url=\"{}\"", escape(&link))?;
        }
        for (name, value) in [("category", content.tags.join(",")), ("_note", note.join("\n\n"))] {
            if !value.is_empty() {
                write!(out, " {name}=\"{}\"", escape(&value))?;
            }
        }
        let next = nodes.peek().map_or(0, |&(_, next, _)| next);
        writeln!(out, "{}", if next > depth { ">" } else { "/>" })?;
        (next..depth)
            .rev()
            .try_for_each(|level| writeln!(out, "{}</outline>", "  ".repeat(level)))?;
    }
    writeln!(out, "</body>\n</opml>")
}
