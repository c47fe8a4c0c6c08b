//! Rewrites Markdown so that each block can be cut out and still mean the same, and so that
//! Logseq's outlines parse as the lists that they are.

use crate::formats::notation::EMPTY_TEXT;
use crate::formats::notation::markdown::EXTENSIONS;
use crate::formats::notation::planning::read_log;
use crate::outline::Report;
use crate::text::rich::{shield_formulas, shield_line};
use pulldown_cmark::{CodeBlockKind, Event, LinkType, Parser, Tag};
use std::collections::HashSet;
use std::ops::Range;

struct Replacement {
    span: Range<usize>,
    text: String,
}

pub fn prepare(source: &str, report: &mut Report) -> String {
    let source: String = source.split_inclusive('\n').map(with_plain_indent).collect();
    let source = replace(&source, indented_lists(&source));
    let source = shield_logs(&shield_formulas(&source));
    let source = replace(&source, empty_items(&source));
    replace(&source, reference_links(&source, report))
}

fn replace(source: &str, mut replacements: Vec<Replacement>) -> String {
    replacements.sort_by_key(|replacement| replacement.span.start);
    let mut out = String::with_capacity(source.len());
    let mut copied_to = 0;
    for Replacement { span, text } in replacements {
        if let Some(between) = source.get(copied_to..span.start) {
            out.extend([between, &text]);
            copied_to = span.end;
        }
    }
    out + &source[copied_to..]
}

/// Text copied from a web page has no-break spaces in its indents and after its bullets.
fn with_plain_indent(line: &str) -> String {
    let words =
        line.trim_start_matches(|c: char| "-*+#. \t\u{A0}".contains(c) || c.is_ascii_digit());
    let marks = &line[..line.len() - words.len()];
    marks.replace('\u{A0}', " ") + words
}

/// Logseq indents the children of a heading, which to Markdown makes them code.
fn indented_lists(source: &str) -> Vec<Replacement> {
    let mut replacements = Vec::new();
    for (event, span) in Parser::new_ext(source, EXTENSIONS).into_offset_iter() {
        if event != Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) {
            continue;
        }
        let start = source[..span.start].rfind('\n').map_or(0, |line_end| line_end + 1);
        let block = &source[start..span.end];
        let indent = &block[..block.len() - block.trim_start().len()];
        if block.trim_start().starts_with("- ") && (indent == "\t" || start == 0) {
            let lines =
                block.split_inclusive('\n').map(|line| line.strip_prefix(indent).unwrap_or(line));
            replacements.push(Replacement { span: start..span.end, text: lines.collect() });
        }
    }
    replacements
}

/// An entry such as `* State "DONE"` in a task's logbook is no list item.
fn shield_logs(source: &str) -> String {
    let lines: Vec<_> = source.split_inclusive('\n').collect();
    let mut out = String::with_capacity(source.len());
    let mut entries_left = 0;
    for (index, line) in lines.iter().enumerate() {
        if entries_left > 0 {
            entries_left -= 1;
            out += &shield_line(line);
        } else {
            entries_left = read_log(&lines[index..]).map_or(0, |entries| entries.len());
            out += line;
        }
    }
    out
}

/// A dash alone under a line of text is an empty item, and not the underline of a heading.
fn empty_items(source: &str) -> Vec<Replacement> {
    let mut replacements = Vec::new();
    for (event, span) in Parser::new_ext(source, EXTENSIONS).into_offset_iter() {
        if let Event::Start(Tag::Heading { .. }) = event {
            let heading = source[span.clone()].trim_end();
            if heading.rsplit_once('\n').is_some_and(|(_, underline)| underline.trim() == "-") {
                let end = span.start + heading.len();
                replacements.push(Replacement { span: end..end, text: format!(" {EMPTY_TEXT}") });
            }
        }
    }
    replacements
}

/// Gives each `[label][name]` its address. A definition that nothing uses is counted.
fn reference_links(source: &str, report: &mut Report) -> Vec<Replacement> {
    let parser = Parser::new_ext(source, EXTENSIONS);
    let definitions = parser.reference_definitions().iter();
    let mut unused: HashSet<_> =
        definitions.map(|(_, definition)| definition.dest.to_string()).collect();
    let mut replacements = Vec::new();
    for (event, span) in parser.into_offset_iter() {
        let Event::Start(
            Tag::Link { link_type, dest_url, title, .. }
            | Tag::Image { link_type, dest_url, title, .. },
        ) = event
        else {
            continue;
        };
        let written = &source[span.clone()];
        let name = match link_type {
            LinkType::Reference => span.start + written.rfind('[').unwrap_or(0)..span.end,
            LinkType::Collapsed if written.ends_with("[]") => span.end - 2..span.end,
            LinkType::Collapsed if source[span.end..].starts_with("[]") => span.end..span.end + 2,
            LinkType::Shortcut => span.end..span.end,
            _ => continue,
        };
        unused.remove(&*dest_url);
        replacements.push(Replacement { span: name, text: inline_target(&dest_url, &title) });
    }
    report.add(Report::LEFT_OUT, "unused link definition", unused.len());
    replacements
}

fn inline_target(address: &str, title: &str) -> String {
    let address =
        address.replace('\\', "\\\\").replace('(', "\\(").replace(')', "\\)").replace(' ', "%20");
    if title.is_empty() {
        return format!("({address})");
    }
    let title = title.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " ");
    format!("({address} \"{title}\")")
}
