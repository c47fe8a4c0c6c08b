//! Markdown: headings and list items are nodes, and every other block joins the note before it.

use super::nodes::{ImportedNode, plain_note};
use crate::outline::{CHECKED, Content, UNCHECKED};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

pub fn read(source: &str) -> Vec<ImportedNode> {
    let source: String = source.split_inclusive('\n').map(with_plain_indent).collect();
    let mut reader = MarkdownReader::default();
    for event in Parser::new_ext(&source, Options::ENABLE_TASKLISTS | Options::ENABLE_STRIKETHROUGH)
    {
        reader.read(event);
    }
    reader.drafts.into_iter().map(DraftNode::finish).collect()
}

/// Text copied from a web page has no-break spaces in its indents and after its bullets.
fn with_plain_indent(line: &str) -> String {
    let words =
        line.trim_start_matches(|c: char| "-*+#. \t\u{A0}".contains(c) || c.is_ascii_digit());
    let marks = &line[..line.len() - words.len()];
    marks.replace('\u{A0}', " ") + words
}

#[derive(Default)]
struct DraftNode {
    depth: usize,
    text: String,
    note: String,
    link: Option<String>,
    icons: Vec<String>,
}

impl DraftNode {
    fn finish(self) -> ImportedNode {
        let content = Content {
            note: plain_note(self.note.trim_matches('\n')),
            link: self.link,
            icons: self.icons,
            ..Content::titled(self.text)
        };
        ImportedNode { depth: self.depth, content }
    }
}

struct OpenHeading {
    level: HeadingLevel,
    /// An index into the drafts.
    draft: usize,
}

/// Which field of a node the next words go to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Destination {
    Text,
    #[default]
    Note,
}

#[derive(Default)]
struct MarkdownReader {
    drafts: Vec<DraftNode>,
    open_headings: Vec<OpenHeading>,
    /// Indexes into the drafts.
    open_items: Vec<usize>,
    destination: Destination,
    /// The target of the link or image whose label is being read.
    open_link: Option<String>,
}

impl MarkdownReader {
    fn read(&mut self, event: Event) {
        match event {
            Event::Start(Tag::Heading { level, .. }) if self.open_items.is_empty() => {
                self.open_headings.retain(|outer| outer.level < level);
                let draft = self.begin_node();
                self.open_headings.push(OpenHeading { level, draft });
            }
            Event::Start(Tag::Item) => {
                let draft = self.begin_node();
                self.open_items.push(draft);
            }
            Event::End(TagEnd::Item) => {
                self.open_items.pop();
                self.destination = Destination::Note;
            }
            Event::Start(Tag::CodeBlock(_) | Tag::BlockQuote(_)) => {
                self.destination = Destination::Note;
            }
            Event::End(
                TagEnd::Heading(_) | TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::HtmlBlock,
            ) => self.end_block(),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                self.open_link = Some(dest_url.into_string());
            }
            Event::End(TagEnd::Link | TagEnd::Image) => self.end_link(),
            Event::TaskListMarker(is_done) => {
                if let Some(draft) = self.drafts.last_mut() {
                    draft.icons.push(if is_done { CHECKED } else { UNCHECKED }.into());
                }
            }
            Event::InlineHtml(tag) if tag.starts_with("<br") => self.words().push('\n'),
            Event::Text(words)
            | Event::Code(words)
            | Event::Html(words)
            | Event::InlineHtml(words) => self.words().push_str(&words),
            Event::SoftBreak | Event::HardBreak => self.words().push('\n'),
            _ => {}
        }
    }

    /// Returns the index of its draft.
    fn begin_node(&mut self) -> usize {
        let depth = self.open_headings.len() + self.open_items.len();
        self.drafts.push(DraftNode { depth, ..DraftNode::default() });
        self.destination = Destination::Text;
        self.drafts.len() - 1
    }

    /// The innermost list item or heading.
    fn open_node(&self) -> Option<usize> {
        let heading = self.open_headings.last().map(|heading| heading.draft);
        self.open_items.last().copied().or(heading)
    }

    /// The text or note that the next words belong to.
    fn words(&mut self) -> &mut String {
        // A paragraph outside any heading or list becomes a node of its own.
        let index = match self.open_node() {
            Some(index) => index,
            None if self.destination == Destination::Text => self.drafts.len() - 1,
            None => self.begin_node(),
        };
        match self.destination {
            Destination::Text => &mut self.drafts[index].text,
            Destination::Note => &mut self.drafts[index].note,
        }
    }

    /// A node's first block is its text, and the later ones are paragraphs of its note.
    fn end_block(&mut self) {
        if self.destination == Destination::Note && self.open_node().is_some() {
            let note = self.words();
            note.truncate(note.trim_end_matches('\n').len());
            note.push_str("\n\n");
        }
        self.destination = Destination::Note;
    }

    /// The first link in a node's text is the node's link. Any other is spelt out after its label.
    fn end_link(&mut self) {
        let target = self.open_link.take().unwrap_or_default();
        if self.destination == Destination::Text
            && let Some(draft) = self.drafts.last_mut()
            && draft.link.is_none()
        {
            draft.link = Some(target);
            return;
        }
        let words = self.words();
        if !words.ends_with(&target) {
            words.push_str(&format!(" ({target})"));
        }
    }
}
