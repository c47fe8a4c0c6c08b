//! Markdown: each top node a heading, the rest nested lists, notes as paragraphs.

use super::{Selection, is_safe_link};
use crate::text::harmless;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use std::io::{self, Write};

const IN_LINK: &AsciiSet =
    &CONTROLS.add(b' ').add(b'(').add(b')').add(b'<').add(b'>').add(b'\\').add(b'&');

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    for (index, (_, depth, content)) in selection.shown().enumerate() {
        let mut text =
            content.text.plain().trim().lines().map(escape).collect::<Vec<_>>().join("<br>");
        if let Some(link) = content.link.as_ref().filter(|link| is_safe_link(link)) {
            let link = utf8_percent_encode(link, IN_LINK).to_string().replace("%26", "&amp;");
            text = format!("[{text}]({link})");
        }
        let tick = content.tick().map_or("", |is_done| if is_done { "[x] " } else { "[ ] " });
        let indent = "  ".repeat(depth);
        match depth {
            0 => writeln!(out, "{}# {text}\n", if index == 0 { "" } else { "\n" })?,
            // A bare dash under a line of text would make that line a heading.
            _ if text.is_empty() => writeln!(out, "{}- {tick}&#8203;", &indent[2..])?,
            _ => writeln!(out, "{}- {tick}{text}", &indent[2..])?,
        }
        let rows =
            content.attributes.iter().map(|row| format!("{}: {}\n", row.name, row.value)).collect();
        let prose: Vec<String> = content
            .details
            .iter()
            .chain(&content.note)
            .map(|body| body.plain())
            .chain([rows])
            .collect();
        let paragraphs: Vec<_> = prose
            .iter()
            .flat_map(|text| text.split("\n\n"))
            .filter(|text| !text.trim().is_empty())
            .collect();
        for paragraph in &paragraphs {
            let lines: Vec<_> = paragraph
                .lines()
                .filter(|line| !line.trim().is_empty())
                .map(|line| indent.clone() + &escape(line))
                .collect();
            writeln!(out, "{}{}", if depth == 0 { "" } else { "\n" }, lines.join("  \n"))?;
            write!(out, "{}", if depth == 0 { "\n" } else { "" })?;
        }
        write!(out, "{}", if depth > 0 && !paragraphs.is_empty() { "\n" } else { "" })?;
    }
    Ok(())
}

fn escape(line: &str) -> String {
    let line = harmless(line.trim());
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let mut out = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let starts_block =
            (at == 0 && "-+=".contains(c)) || (at == digits && digits > 0 && ".)".contains(c));
        match c {
            '<' => out.push_str("&lt;"),
            _ if starts_block || "\\`*_[]>#|~&".contains(c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
