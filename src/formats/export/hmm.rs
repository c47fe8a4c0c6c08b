//! h-m-m's `.hmm`: a line a node, and a tab a level. It has nothing but texts.

use super::exporter::Export;
use super::losses::Capacity;
use super::selection::{Selection, ShownNode};
use crate::formats::notation::EMPTY_TEXT;
use crate::outline::{Field, Report};
use crate::text::one_line;
use std::io::{self, Write};

impl Export {
    pub const HMM: Self = Self {
        key: "hmm",
        about: "texts alone, for h-m-m",
        options: &[],
        capacity: Capacity { fields: &[Field::Text], extras: &[], fields_in_notes: &[] },
        writer: write,
    };
}

fn write(selection: &Selection, out: &mut dyn Write, report: &mut Report) -> io::Result<()> {
    for ShownNode { depth, content, .. } in selection.unguarded() {
        let text = content.text.plain();
        report.add("put on one line", "text", usize::from(text.trim().contains('\n')));
        let line = one_line(&text);
        let line = if line.is_empty() { EMPTY_TEXT } else { &line };
        writeln!(out, "{}{line}", "\t".repeat(depth))?;
    }
    Ok(())
}
