//! An indented outline, one node a line, safe to print on a terminal.

use super::Selection;
use crate::text::{harmless, one_line};
use std::io::{self, Write};

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    for (node, depth, content) in selection.shown() {
        let indent = "  ".repeat(depth);
        let is_locked = content.ciphertext.is_some() && selection.document.is_locked(node);
        writeln!(
            out,
            "{indent}{}{}",
            one_line(&content.text.plain()),
            if is_locked { " [locked]" } else { "" }
        )?;
        if selection.with_notes {
            let prose = content.details.iter().chain(&content.note).map(|body| body.plain());
            let rows = content.attributes.iter().map(|row| format!("{} = {}", row.name, row.value));
            for field in prose.chain(rows).chain(content.link.clone()) {
                field.lines().try_for_each(|line| {
                    writeln!(out, "{}", format!("{indent}  | {}", harmless(line)).trim_end())
                })?;
            }
        }
    }
    Ok(())
}
