//! Cuts Markdown into list items and blocks. Each block keeps its source, without the indent that
//! the lists around it gave it.

use crate::formats::notation::markdown::{EXTENSIONS, backticks_around};
use crate::text::rich::SHIELD;
use pulldown_cmark::{
    CodeBlockKind, DefaultBrokenLinkCallback, Event, OffsetIter, Parser, Tag, TagEnd,
};
use std::iter::Peekable;
use std::ops::Range;

const TAB_STOP: usize = 4;

pub enum MarkdownPiece {
    ItemStart { number: Option<u64> },
    ItemEnd,
    Block(SourceBlock),
}

pub struct SourceBlock {
    pub kind: SourceBlockKind,
    /// For a heading, without its marks.
    pub source: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SourceBlockKind {
    Paragraph,
    Heading(usize),
    /// Code or HTML, in which nothing is a property.
    Verbatim,
    Rule,
    /// A quotation, a table or a footnote.
    Other,
}

impl SourceBlock {
    pub fn to_markdown(&self) -> String {
        match self.kind {
            SourceBlockKind::Heading(level) => format!("{} {}", "#".repeat(level), self.source),
            _ => self.source.clone(),
        }
    }
}

type SpannedEvents<'a> = Peekable<OffsetIter<'a, DefaultBrokenLinkCallback>>;

pub fn pieces(source: &str) -> Vec<MarkdownPiece> {
    let mut events = Parser::new_ext(source, EXTENSIONS).into_offset_iter().peekable();
    let mut pieces = Vec::new();
    // For each open list, the number of its next item.
    let mut lists = Vec::new();
    while let Some((event, span)) = events.next() {
        match event {
            Event::Start(Tag::List(first_number)) => lists.push(first_number),
            Event::End(TagEnd::List(_)) => lists.truncate(lists.len().saturating_sub(1)),
            Event::Start(Tag::Item) => {
                let number = lists.pop().flatten();
                lists.push(number.map(|number| number + 1));
                pieces.push(MarkdownPiece::ItemStart { number });
            }
            Event::End(TagEnd::Item) => pieces.push(MarkdownPiece::ItemEnd),
            first => {
                pieces.push(MarkdownPiece::Block(read_block(source, first, span, &mut events)))
            }
        }
    }
    pieces
}

fn read_block(
    source: &str,
    first: Event,
    span: Range<usize>,
    events: &mut SpannedEvents,
) -> SourceBlock {
    let (kind, source) = match first {
        // The words of an item in a tight list are in no paragraph.
        _ if is_inline(&first) => (SourceBlockKind::Paragraph, inline_source(source, span, events)),
        Event::Start(Tag::Paragraph) => (SourceBlockKind::Paragraph, contents(source, events)),
        Event::Start(Tag::Heading { level, .. }) => {
            (SourceBlockKind::Heading(level as usize), contents(source, events))
        }
        Event::Start(Tag::CodeBlock(kind)) => (SourceBlockKind::Verbatim, fenced(&kind, events)),
        Event::Start(tag) => {
            skip_contents(events);
            let kind = if tag == Tag::HtmlBlock {
                SourceBlockKind::Verbatim
            } else {
                SourceBlockKind::Other
            };
            (kind, without_indent(source, span))
        }
        _ => (SourceBlockKind::Rule, source[span].trim().to_owned()),
    };
    SourceBlock { kind, source: source.replace(SHIELD, "") }
}

fn is_inline(event: &Event) -> bool {
    let end = match event {
        Event::Start(tag) => tag.to_end(),
        Event::End(end) => *end,
        other => return !matches!(other, Event::Rule | Event::Html(_)),
    };
    matches!(
        end,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}

/// The source of the paragraph or heading that has just started.
fn contents(source: &str, events: &mut SpannedEvents) -> String {
    let first = events.next_if(|(event, _)| is_inline(event));
    let words = first.map(|(_, span)| inline_source(source, span, events));
    events.next();
    words.unwrap_or_default()
}

/// From `first` to the last of the inline events that follow it.
fn inline_source(source: &str, first: Range<usize>, events: &mut SpannedEvents) -> String {
    let Range { mut start, mut end } = first;
    while let Some((_, span)) = events.next_if(|(event, _)| is_inline(event)) {
        end = end.max(span.end);
    }
    // The span of an escaped character starts after its backslash.
    if source[..start].ends_with('\\') {
        start -= 1;
    }
    let lines = source[start..end].lines().map(|line| line.trim_start_matches([' ', '\t']));
    lines.collect::<Vec<_>>().join("\n")
}

fn skip_contents(events: &mut SpannedEvents) {
    let mut depth = 1;
    while depth > 0 {
        match events.next() {
            Some((Event::Start(_), _)) => depth += 1,
            Some((Event::End(_), _)) => depth -= 1,
            Some(_) => {}
            None => return,
        }
    }
}

/// Indented code is fenced too, since an indent means something else in a list.
fn fenced(kind: &CodeBlockKind, events: &mut SpannedEvents) -> String {
    let mut code = String::new();
    while let Some((Event::Text(text), _)) = events.next() {
        code += &text;
    }
    if !code.is_empty() && !code.ends_with('\n') {
        code.push('\n');
    }
    let language = match kind {
        CodeBlockKind::Fenced(language) => language,
        CodeBlockKind::Indented => "",
    };
    let ticks = backticks_around(&code, 3);
    let fence = if language.contains('`') { ticks.replace('`', "~") } else { ticks };
    format!("{fence}{language}\n{code}{fence}")
}

/// Each later line loses as many columns as there are before the first.
fn without_indent(source: &str, span: Range<usize>) -> String {
    let line_start = source[..span.start].rfind('\n').map_or(0, |line_end| line_end + 1);
    let margin = source[line_start..span.start].chars().fold(0, next_column);
    let lines = source[span].trim_end().lines().map(|line| {
        let mut column = 0;
        line.trim_start_matches(|c| {
            let is_margin = column < margin && matches!(c, ' ' | '\t');
            column = next_column(column, c);
            is_margin
        })
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn next_column(column: usize, c: char) -> usize {
    if c == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 }
}
