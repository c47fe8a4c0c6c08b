//! Light text while it is typed: how it looks, where it can be cut, and what it becomes.

use super::body::Body;
use super::markers::{EditedLine, LinePart, MarkerReader, NewMark};
use super::page::{HtmlPage, LineKind, MarkKind};
use super::paragraphs::plain_to_html;
use super::project::Markers;
use super::revise::revise;
use super::style::Style;
use super::typed_line::TypedLine;
use crate::xml::Spelling;
use std::ops::Range;

/// A part of a line, counted in characters. Those of nested markers overlap.
pub struct StyledPart {
    pub columns: Range<usize>,
    pub style: Style,
}

pub struct Halves {
    pub first: String,
    pub second: String,
}

/// A line such as `  2. milk`.
pub struct ListItem {
    pub indent: String,
    pub text: String,
    /// What the item after it starts with: `  3. `.
    pub next_start: String,
}

impl ListItem {
    pub fn read(line: &str) -> Option<Self> {
        let typed = TypedLine::read(line, Markers::On);
        let LineKind::ListItem { number } = typed.kind else { return None };
        let start = line.strip_suffix(typed.text)?;
        let indent = start.strip_suffix(start.trim_start())?;
        let next_start = match number {
            Some(number) => format!("{indent}{}. ", number + 1),
            None => start.to_owned(),
        };
        Some(Self { indent: indent.to_owned(), text: typed.text.to_owned(), next_start })
    }
}

/// Outermost first.
fn marks_in(line: &str) -> Vec<NewMark> {
    let parts = line.chars().map(LinePart::Typed).collect();
    let page = &HtmlPage::default();
    let reader = MarkerReader { source: "", page, atoms: &[], spelling: &Spelling::default() };
    reader.read(&mut EditedLine { parts, is_removed: Vec::new() })
}

/// Markers are faint, and what they enclose has their style.
pub fn styled_parts(line: &str) -> Vec<StyledPart> {
    let faint = |columns| StyledPart { columns, style: Style { faint: true, ..Style::default() } };
    let typed = TypedLine::read(line, Markers::On);
    // A block's marker is ASCII, so its bytes are its columns.
    let text_start = line.len() - typed.text.len();
    let mut parts = vec![faint(0..text_start)];
    if matches!(typed.kind, LineKind::Heading(_)) {
        let style = Style { bold: true, ..Style::default() };
        parts.push(StyledPart { columns: text_start..line.len(), style });
    }
    for mark in marks_in(line) {
        let style = Style {
            bold: mark.kind == MarkKind::Bold,
            italic: mark.kind == MarkKind::Italic,
            strike: mark.kind == MarkKind::Strike,
            underline: matches!(mark.kind, MarkKind::Underline | MarkKind::Link),
            ..Style::default()
        };
        parts.push(faint(mark.outer_parts.start..mark.parts.start));
        parts.push(faint(mark.parts.end..mark.outer_parts.end));
        parts.push(StyledPart { columns: mark.parts, style });
    }
    parts.retain(|part| !part.columns.is_empty());
    parts
}

/// Cuts a text at a byte. Markers that the cut falls between are closed, and opened again:
/// `**big dog**` cut before `dog` is `**big** ` and `**dog**`.
pub fn split(text: &str, at: usize, markers: Markers) -> Halves {
    let (before, after) = text.split_at(text.floor_char_boundary(at));
    if markers == Markers::Off {
        return Halves { first: before.to_owned(), second: after.to_owned() };
    }
    let (lines_above, line_start) = before.split_at(before.rfind('\n').map_or(0, |end| end + 1));
    let (line_end, lines_below) = after.split_at(after.find('\n').unwrap_or(after.len()));
    let halves = split_line(&format!("{line_start}{line_end}"), line_start.chars().count());
    Halves {
        first: format!("{lines_above}{}", halves.first),
        second: format!("{}{lines_below}", halves.second),
    }
}

fn split_line(line: &str, mut column: usize) -> Halves {
    let chars: Vec<_> = line.chars().collect();
    let piece = |columns: Range<usize>| String::from_iter(&chars[columns]);
    let marks = marks_in(line);
    // A cut in a marker, or just inside one, moves out of it.
    for mark in marks.iter().rev() {
        if (mark.outer_parts.start..=mark.parts.start).contains(&column) {
            column = mark.outer_parts.start;
        } else if (mark.parts.end..mark.outer_parts.end).contains(&column) {
            column = mark.outer_parts.end;
        }
    }
    let mut openers = String::new();
    let mut closers = String::new();
    for mark in marks.iter().filter(|mark| mark.parts.contains(&column)) {
        openers += &piece(mark.outer_parts.start..mark.parts.start);
        closers.insert_str(0, &piece(mark.parts.end..mark.outer_parts.end));
    }
    // A marker counts only if it touches a word, so spaces go outside it.
    let first = piece(0..column);
    let (words, spaces) = first.split_at(first.trim_end().len());
    let first = format!("{words}{closers}{spaces}");
    let second = piece(column..chars.len());
    let (spaces, words) = second.split_at(second.len() - second.trim_start().len());
    Halves { first, second: format!("{spaces}{openers}{words}") }
}

pub fn light_to_html(text: &str, spelling: &Spelling) -> String {
    revise(&plain_to_html("", spelling), text, Markers::On, spelling).html
}

/// The kinds of formatting in a text, each worded to follow "loses".
pub fn formatting_in(body: &Body) -> Vec<&'static str> {
    let Body::Html(html) = body else { return Vec::new() };
    let page = HtmlPage::parse(html);
    let mut kinds = Vec::new();
    for kind in MarkKind::ALL {
        if page.marks.iter().any(|mark| mark.kind == kind) {
            kinds.push(match kind {
                MarkKind::Bold => "bold",
                MarkKind::Italic => "italics",
                MarkKind::Strike => "strikethrough",
                MarkKind::Underline => "underlining",
                MarkKind::Code => "code",
                MarkKind::Link => "the addresses of links",
            });
        }
    }
    for line in &page.lines {
        let kind = match line.kind {
            LineKind::Heading(_) => "headings",
            LineKind::ListItem { .. } => "lists",
            LineKind::Row => "tables",
            LineKind::Paragraph | LineKind::Preformatted => continue,
        };
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    if !page.images.is_empty() {
        kinds.push("pictures");
    }
    if page.styles.iter().any(|style| style.unmarked) || (kinds.is_empty() && page.is_formatted) {
        kinds.push("fonts, colours and layout");
    }
    kinds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_and_addresses_are_taken_as_typed() {
        for [text, html] in [
            ["`__init__` `rm *.o *.a`", "<code>__init__</code> <code>rm *.o *.a</code>"],
            ["`a\\*b` *c*", "<code>a\\*b</code> <i>c</i>"],
            ["```", "<p>```</p>"],
            ["it`s *so*", "it`s <i>so</i>"],
            ["([w](/Rust_(language)))", "(<a href=\"/Rust_(language)\">w</a>)"],
        ] {
            let written = light_to_html(text, &Spelling::default());
            assert!(written.contains(html), "{written}");
        }
    }

    #[test]
    fn typed_text_reads_back_as_typed() {
        for text in [
            "# Plan\n**a** and [b](c)\n\nend",
            "- a\n  - b\n    1. c\n  - d\n- e\nafter",
            "- a\n1. b\n2. c\n  - d\n- e",
        ] {
            let html = light_to_html(text, &Spelling::default());
            assert_eq!(crate::text::rich::project(&html, Markers::On), text, "{html}");
        }
    }

    #[test]
    fn a_cut_leaves_both_halves_formatted() {
        for [marked, first, second] in [
            ["a **big |dog** b", "a **big** ", "**dog** b"],
            ["**a *b|c* d**", "**a *b***", "***c* d**"],
            ["x **|y**", "x ", "**y**"],
            ["[a b](u|rl) c", "[a b](url)", " c"],
            ["[a| b](url)", "[a](url)", " [b](url)"],
            ["é\n*é|é*\n2 * 3", "é\n*é*", "*é*\n2 * 3"],
        ] {
            let halves = split(&marked.replace('|', ""), marked.find('|').unwrap(), Markers::On);
            assert_eq!([halves.first, halves.second], [first, second], "{marked}");
        }
    }
}
