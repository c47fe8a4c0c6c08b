//! An indented outline, one node a line, safe to print on a terminal.

use super::selection::{Selection, ShownNode};
use crate::outline::Content;
use crate::text::{escape_controls, one_line};
use std::io::{self, Write};

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    for ShownNode { node, depth, content } in selection.shown() {
        let indent = "  ".repeat(depth);
        let is_locked = content.ciphertext.is_some() && selection.document.is_locked(node);
        let lock = if is_locked { " [locked]" } else { "" };
        writeln!(out, "{indent}{}{lock}", one_line(&content.text.plain()))?;
        if selection.with_notes {
            write_fields(&content, &indent, out)?;
        }
    }
    Ok(())
}

fn write_fields(content: &Content, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    let prose = content.details.iter().chain(&content.note).map(|body| body.plain());
    let attributes = content.attributes.iter().map(|row| format!("{} = {}", row.name, row.value));
    for field in prose.chain(attributes).chain(content.link.clone()) {
        for line in field.lines() {
            let line = format!("{indent}  | {}", escape_controls(line));
            writeln!(out, "{}", line.trim_end())?;
        }
    }
    Ok(())
}
