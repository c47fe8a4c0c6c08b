//! A node's text as the line of a heading or list item, with its tick, link, picture and tags.

use super::blocks::{BlockKind, as_source, blocks_of_lines, paragraph};
use super::inline;
use crate::formats::export::links::runs_code;
use crate::formats::notation::markdown::{
    EXTENSIONS, LINK_SIGN, TASK, is_tag_name, tags_within, task_is_over,
};
use crate::formats::notation::text_lines::tick_box;
use crate::outline::{Attribute, Content};
use crate::text::rich::{Body, LineKind, Notation, Run, RunLine, SHIELD, shield_formulas};
use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Parser, Tag};

#[derive(Default)]
pub struct Title {
    /// The level of the heading that the text itself starts with.
    pub heading_level: Option<usize>,
    /// Inline Markdown.
    pub line: String,
    /// The blocks of the text that cannot be on that line, such as a table.
    pub rest: Vec<String>,
}

impl Title {
    /// `tags` are those to write after the words.
    pub fn of(content: &Content, notation: Notation, tags: &[&str], line_break: &str) -> Self {
        let mut link = content.link.as_deref().filter(|link| !runs_code(link));
        if link.is_some_and(|link| has_link(&content.text, notation, link)) {
            link = None;
        }
        let mut title = match as_source(&content.text, notation) {
            Some(source) => Self::of_source(&source, &mut link),
            None => {
                Self::of_lines(content.text.run_lines(Notation::Ordinary), &mut link, line_break)
            }
        };

        let mut pieces = vec![task_mark(content), std::mem::take(&mut title.line)];
        pieces.extend(link.map(|link| inline::link(LINK_SIGN, link)));
        pieces.extend(content.image.as_deref().map(inline::image));
        pieces.extend(tags.iter().map(|tag| format!("#{tag}")));
        pieces.retain(|piece| !piece.is_empty());
        title.line = pieces.join(" ");
        title
    }

    /// Takes `link` if the words can be its label.
    fn of_source(source: &str, link: &mut Option<&str>) -> Self {
        let mut title = Self::default();
        let shielded = shield_formulas(source);
        let source = shielded.as_str();
        let mut rest = source;
        match Parser::new_ext(source, EXTENSIONS).into_offset_iter().next() {
            Some((Event::Start(Tag::Paragraph), span)) if span.start == 0 => {
                title.line = source[..span.end].trim_end().replace(SHIELD, "");
                rest = &source[span.end..];
            }
            Some((Event::Start(Tag::Heading { level, .. }), span)) if source.starts_with('#') => {
                title.heading_level = Some(level as usize);
                title.line = source[..span.end].trim_start_matches('#').trim().to_owned();
                rest = &source[span.end..];
            }
            _ => {}
        }
        if !rest.trim().is_empty() {
            title.rest.push(rest.trim_start_matches('\n').replace(SHIELD, ""));
        }
        let can_be_label = !title.line.is_empty() && !title.line.contains(['[', ']', '<', '\\']);
        if can_be_label && let Some(target) = link.take() {
            title.line = inline::link(&title.line, target);
        }
        title
    }

    /// Takes `link` if the words can be its label.
    fn of_lines(mut lines: Vec<RunLine>, link: &mut Option<&str>, line_break: &str) -> Self {
        lines.retain(|line| BlockKind::of(line) != BlockKind::Blank);
        let heading_level = match lines.first().map(|line| line.kind) {
            Some(LineKind::Heading(level)) => Some(level),
            _ => None,
        };
        let is_words =
            |line: &&RunLine| BlockKind::of(line) == BlockKind::Paragraph && !line.is_quoted;
        let count =
            if heading_level.is_some() { 1 } else { lines.iter().take_while(is_words).count() };
        let (words, rest) = lines.split_at_mut(count);

        let mut runs: Vec<&mut Run> =
            words.iter_mut().flat_map(|line| &mut line.cells).flatten().collect();
        if let Some(first) = runs.first_mut() {
            first.text = first.text.trim_start().to_owned();
        }
        let can_be_label = !runs.is_empty() && runs.iter().all(|run| run.style.link.is_none());
        let target = if can_be_label { link.take() } else { None };
        for run in runs {
            if let Some(target) = target {
                run.style.link = Some(target.to_owned());
            }
            if heading_level.is_some() {
                run.style.bold = false;
                run.style.underline = false;
            }
        }
        Self { heading_level, line: paragraph(words, line_break), rest: blocks_of_lines(rest) }
    }
}

fn has_link(text: &Body, notation: Notation, link: &str) -> bool {
    let lines = text.run_lines(notation);
    // A map spells a node's link as a URI, which a link within a text need not be.
    let is_same = |target: &str| percent_decode_str(target).eq(percent_decode_str(link));
    lines.iter().flat_map(RunLine::runs).any(|run| run.style.link.as_deref().is_some_and(is_same))
}

/// Whether the row is written as a task word, and so is no property.
pub fn is_task_row(content: &Content, row: &Attribute) -> bool {
    content.tick().is_some() && row.name == TASK && task_is_over(&row.value).is_some()
}

/// The task word that the node came with, while its tick still agrees, or else a tick box.
fn task_mark(content: &Content) -> String {
    let mark = match content.attributes.iter().find(|row| is_task_row(content, row)) {
        Some(row) if task_is_over(&row.value) == content.tick() => &row.value,
        Some(_) if content.tick() == Some(true) => "DONE",
        Some(_) => "TODO",
        None => tick_box(content.tick()).trim_end(),
    };
    mark.to_owned()
}

/// The tags that the node's text does not show already. They stay together, and so in order.
#[derive(Default)]
pub struct UnwrittenTags<'a> {
    /// The tags, if all of them can be written as `#tag`.
    pub words: Vec<&'a str>,
    /// The tags otherwise, for a line of `tags::`.
    pub others: Vec<&'a str>,
}

impl<'a> UnwrittenTags<'a> {
    pub fn of(content: &'a Content) -> Self {
        if content.tags.is_empty() {
            return Self::default();
        }
        let text = content.text.plain();
        let tags: Vec<_> = content.tags.iter().map(String::as_str).collect();
        // A line of nothing but tags would be read as the node's text.
        if text.trim().is_empty() || !tags.iter().all(|tag| is_tag_name(tag)) {
            return Self { others: tags, ..Self::default() };
        }
        let is_unwritten = |tag: &&str| tags_within(&text).all(|written| written != *tag);
        Self { words: tags.into_iter().filter(is_unwritten).collect(), ..Self::default() }
    }
}
