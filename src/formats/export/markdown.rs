//! Markdown: each top node a heading, the rest nested lists, notes as paragraphs.

use super::escape::is_safe_link;
use super::selection::{Selection, ShownNode};
use crate::outline::Content;
use crate::text::escape_controls;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use std::io::{self, Write};

/// What would end a link's target early, or be read as an escape in it.
const ENCODED_IN_LINK: &AsciiSet =
    &CONTROLS.add(b' ').add(b'(').add(b')').add(b'<').add(b'>').add(b'\\').add(b'&');
const ZERO_WIDTH_SPACE: &str = "&#8203;";

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    for (index, ShownNode { depth, content, .. }) in selection.shown().enumerate() {
        if depth > 0 {
            write_item(&content, depth, out)?;
            continue;
        }
        if index > 0 {
            writeln!(out)?;
        }
        writeln!(out, "# {}\n", title(&content))?;
        for paragraph in paragraphs(&content, "") {
            writeln!(out, "{paragraph}\n")?;
        }
    }
    Ok(())
}

fn write_item(content: &Content, depth: usize, out: &mut dyn Write) -> io::Result<()> {
    let tick = match content.tick() {
        Some(true) => "[x] ",
        Some(false) => "[ ] ",
        None => "",
    };
    let title = title(content);
    // A bare dash under a line of text would make that line a heading.
    let title = if title.is_empty() { ZERO_WIDTH_SPACE } else { &title };
    writeln!(out, "{}- {tick}{title}", "  ".repeat(depth - 1))?;

    let paragraphs = paragraphs(content, &"  ".repeat(depth));
    if !paragraphs.is_empty() {
        writeln!(out, "\n{}\n", paragraphs.join("\n\n"))?;
    }
    Ok(())
}

/// The node's text on one line, as a link if it has one.
fn title(content: &Content) -> String {
    let lines: Vec<_> = content.text.plain().trim().lines().map(escape_line).collect();
    let text = lines.join("<br>");
    match &content.link {
        Some(link) if is_safe_link(link) => {
            let target = utf8_percent_encode(link, ENCODED_IN_LINK).to_string();
            format!("[{text}]({})", target.replace("%26", "&amp;"))
        }
        _ => text,
    }
}

/// The details, the note and the attributes, escaped and indented.
fn paragraphs(content: &Content, indent: &str) -> Vec<String> {
    let prose = content.details.iter().chain(&content.note).map(|body| body.plain());
    let attributes: String =
        content.attributes.iter().map(|row| format!("{}: {}\n", row.name, row.value)).collect();
    let mut paragraphs = Vec::new();
    for field in prose.chain([attributes]) {
        for paragraph in field.split("\n\n") {
            let lines: Vec<_> = paragraph
                .lines()
                .filter(|line| !line.trim().is_empty())
                .map(|line| format!("{indent}{}", escape_line(line)))
                .collect();
            if !lines.is_empty() {
                // Two spaces at the end of a line keep the line break.
                paragraphs.push(lines.join("  \n"));
            }
        }
    }
    paragraphs
}

fn escape_line(line: &str) -> String {
    let line = escape_controls(line.trim());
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
