//! Outlines of one node a line, in which any deeper indent makes a child. Indented text may have
//! bullets, tick boxes and lines of fields. In h-m-m's files every line is taken as it is.

use super::error::ImportError;
use super::importer::{Import, ImportSource};
use super::nodes::{FlatOutline, ImportedNode, add_tags, plain_text, set_tick};
use crate::formats::notation::text_lines::{FieldLine, TitleLine, after_bar};
use crate::formats::notation::{EMPTY_TEXT, read_time, split_names};
use crate::outline::Content;
use crate::text::rich::Body;

const TAB_WIDTH: usize = 8;
/// What a level adds in foldmap's own text.
const OWN_INDENT: usize = 2;

impl Import {
    pub const TEXT: Self = Self { key: "text", reader: read_text };
    pub const HMM: Self = Self { key: "hmm", reader: read_hmm };
}

#[derive(Default)]
struct IndentedOutline {
    nodes: Vec<ImportedNode>,
    /// Of the last node, and of each of its ancestors.
    indents: Vec<usize>,
}

impl IndentedOutline {
    fn add(&mut self, indent: usize, content: Content) {
        let depth = self.indents.partition_point(|&outer| outer < indent);
        self.indents.truncate(depth);
        self.indents.push(indent);
        self.nodes.push(ImportedNode { depth, content });
    }

    /// The last node, if a line with this indent is under it.
    fn node_above(&mut self, indent: usize) -> Option<&mut Content> {
        let is_under = self.indents.last().is_some_and(|&above| above < indent);
        if is_under { self.nodes.last_mut().map(|node| &mut node.content) } else { None }
    }
}

fn read_hmm(source: &ImportSource) -> Result<FlatOutline, ImportError> {
    let mut outline = IndentedOutline::default();
    for line in plain_text(source.text).lines().filter(|line| !line.trim().is_empty()) {
        let text = if line.trim() == EMPTY_TEXT { "" } else { line.trim() };
        outline.add(indent_width(line, TAB_WIDTH), Content::titled(text));
    }
    Ok(FlatOutline::of(outline.nodes))
}

fn read_text(source: &ImportSource) -> Result<FlatOutline, ImportError> {
    let text = plain_text(source.text);
    let mut outline = IndentedOutline::default();
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        let indent = indent_width(line, TAB_WIDTH);
        let words = line.trim();
        if words.is_empty() {
            // `cat` prints an empty node as its indent alone, which only its children give away.
            let is_child = |next: &&str| {
                !next.trim().is_empty() && indent_width(next, TAB_WIDTH) == indent + OWN_INDENT
            };
            if indent > 0 && lines.peek().is_some_and(is_child) {
                outline.add(indent, Content::default());
            }
        } else if let Some(field) = after_bar(words)
            && let Some(content) = outline.node_above(indent)
        {
            add_field(content, field);
        } else {
            let title = TitleLine::read(words);
            let mut content = Content::titled(title.text);
            set_tick(&mut content, title.tick);
            outline.add(indent, content);
        }
    }
    Ok(FlatOutline::of(outline.nodes))
}

pub fn indent_width(line: &str, tab_width: usize) -> usize {
    let indent = line.chars().take_while(|c| c.is_whitespace());
    indent.map(|c| if c == '\t' { tab_width } else { 1 }).sum()
}

/// A line for a field that is taken, or that makes no sense there, joins the note.
fn add_field(content: &mut Content, line: &str) {
    match FieldLine::read(line) {
        FieldLine::MoreText(more) => append_line(&mut content.text, &more),
        FieldLine::Details(more) => add_line(&mut content.details, &more),
        FieldLine::Note(more) => add_line(&mut content.note, &more),
        FieldLine::Attribute(row) => content.attributes.push(row),
        FieldLine::Tags(names) => add_tags(content, split_names(&names)),
        FieldLine::Icons(names) => content.icons.extend(split_names(&names)),
        FieldLine::Link(link) if content.link.is_none() => content.link = Some(link),
        FieldLine::Image(address) if content.image.is_none() => content.image = Some(address),
        FieldLine::Equation(source) => match &mut content.equation {
            Some(equation) => equation.extend(["\n", &source]),
            None => content.equation = Some(source),
        },
        FieldLine::Reminder(time) if content.reminder.is_none() && read_time(&time).is_some() => {
            content.reminder = read_time(&time);
        }
        FieldLine::Link(_) | FieldLine::Image(_) | FieldLine::Reminder(_) => {
            add_line(&mut content.note, line);
        }
    }
}

fn add_line(body: &mut Option<Body>, line: &str) {
    match body {
        Some(body) => append_line(body, line),
        None => *body = Some(Body::Plain(line.to_owned())),
    }
}

fn append_line(body: &mut Body, line: &str) {
    let (Body::Plain(text) | Body::Html(text)) = body;
    text.extend(["\n", line]);
}
