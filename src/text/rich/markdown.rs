//! Markdown as HTML, without losing what CommonMark would misread: `Vec<String>`, and the lines of
//! a display formula.

use super::literal::literal_tags;
use crate::xml::Spelling;
use pulldown_cmark::{Event, Options, Parser, Tag, html};

/// At the start of a line, this keeps it from starting a block. It is no character of any text.
pub const SHIELD: char = '\u{FFFF}';

/// Without footnotes, `[^1]: Source` would be taken for a link's definition, and not shown.
const OPTIONS: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_FOOTNOTES);

/// On a line of their own these wrap other blocks, so their partner may be in another node.
const WRAPPERS: [&str; 4] = ["center", "details", "div", "p"];

pub fn markdown_to_html(markdown: &str) -> String {
    let markdown = shield_formulas(markdown);
    let mut events: Vec<_> = Parser::new_ext(&markdown, OPTIONS).collect();
    escape_literal_tags(&mut events);
    let mut out = String::new();
    html::push_html(&mut out, events.into_iter().map(with_footnote_label));
    out.replace(SHIELD, "")
}

fn escape_literal_tags(events: &mut [Event]) {
    // The author's own HTML, with a space for all else.
    let mut raw = String::new();
    let mut pieces = Vec::new();
    for event in events {
        match event {
            Event::Html(line) if is_wrapper(line) => raw += line,
            Event::Html(piece) | Event::InlineHtml(piece) => {
                let start = raw.len();
                raw += piece;
                pieces.push((start, piece));
            }
            _ => raw.push(' '),
        }
    }
    let literal = literal_tags(&raw);
    for (start, piece) in pieces {
        let mut escaped = String::with_capacity(piece.len());
        for (at, c) in piece.char_indices() {
            if literal.contains(&(start + at)) {
                escaped += "&lt;";
            } else {
                escaped.push(c);
            }
        }
        *piece = escaped.into();
    }
}

fn is_wrapper(line: &str) -> bool {
    let inside = line.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    inside.is_some_and(|name| WRAPPERS.contains(&name.trim_start_matches('/')))
}

/// The parser would number the footnotes of each text from 1, though they span many texts.
fn with_footnote_label(event: Event) -> Event {
    let spelling = Spelling::default();
    match event {
        Event::FootnoteReference(label) => {
            let target = spelling.attribute(&label);
            let label = spelling.text(&label);
            Event::InlineHtml(format!("<sup><a href=\"#{target}\">{label}</a></sup>").into())
        }
        Event::Start(Tag::FootnoteDefinition(label)) => {
            Event::Html(format!("<div><sup>{}</sup>", spelling.text(&label)).into())
        }
        other => other,
    }
}

/// Puts a [`SHIELD`] on the later lines of each `$$` formula, in which `- b` is no list item.
pub fn shield_formulas(markdown: &str) -> String {
    if !markdown.contains("$$") {
        return markdown.to_owned();
    }
    let events = Parser::new_ext(markdown, OPTIONS).into_offset_iter();
    let code = events.filter(|(event, _)| matches!(event, Event::Start(Tag::CodeBlock(_))));
    let mut code = code.map(|(_, span)| span).peekable();
    let lines: Vec<_> = markdown.split_inclusive('\n').collect();
    let mut out = String::with_capacity(markdown.len());
    let mut line_end = 0;
    let mut lines_to_shield = 0;
    for (index, line) in lines.iter().enumerate() {
        line_end += line.len();
        while code.next_if(|span| span.end < line_end).is_some() {}
        if lines_to_shield > 0 {
            lines_to_shield -= 1;
            out += &shield_line(line);
            continue;
        }
        out += line;
        if code.peek().is_none_or(|span| span.start >= line_end) {
            lines_to_shield = formula_length(line, &lines[index + 1..]).unwrap_or(0);
        }
    }
    out
}

pub fn shield_line(line: &str) -> String {
    let words = line.trim_start_matches([' ', '\t']);
    format!("{}{SHIELD}{words}", &line[..line.len() - words.len()])
}

/// How many of the later lines belong to the formula that `first` opens, if it opens one.
fn formula_length(first: &str, later: &[&str]) -> Option<usize> {
    let words = first.trim_start_matches(|c: char| "-*+.) \t".contains(c) || c.is_ascii_digit());
    if words.strip_prefix("$$")?.contains("$$") {
        return None;
    }
    let margin = first.len() - words.len();
    let is_within =
        |line: &&&str| !line.trim().is_empty() && line.len() - line.trim_start().len() >= margin;
    let last = later.iter().take_while(is_within).position(|line| line.contains("$$"))?;
    later[last].trim_end().ends_with("$$").then_some(last + 1)
}
