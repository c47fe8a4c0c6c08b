//! Markdown: headings and list items are nodes, and every other block joins the note before it.

use super::{Nodes, plain};
use crate::outline::{CHECKED, Content, UNCHECKED};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
struct Reader {
    /// Depth, text, note and the rest.
    nodes: Vec<(usize, String, String, Content)>,
    /// The open headings, each with its level.
    headings: Vec<(usize, usize)>,
    items: Vec<usize>,
    /// Whether words go to the newest node's text, and not to a note.
    is_title: bool,
    link: Option<String>,
}

impl Reader {
    fn begin(&mut self) -> usize {
        let depth = self.headings.len() + self.items.len();
        self.nodes.push((depth, String::new(), String::new(), Content::default()));
        self.is_title = true;
        self.nodes.len() - 1
    }

    fn words(&mut self) -> &mut String {
        let open = self.items.last().or(self.headings.last().map(|(_, node)| node)).copied();
        // Prose outside any heading or list has no node to be the note of, so it is one.
        let index = match open {
            Some(index) => index,
            None if self.is_title => self.nodes.len() - 1,
            None => self.begin(),
        };
        let (_, text, note, _) = &mut self.nodes[index];
        if self.is_title { text } else { note }
    }

    fn end_block(&mut self) {
        if !std::mem::take(&mut self.is_title) && self.items.len() + self.headings.len() > 0 {
            let note = self.words();
            note.truncate(note.trim_end_matches('\n').len());
            note.push_str("\n\n");
        }
    }

    fn read(&mut self, event: Event) {
        match event {
            Event::Start(Tag::Heading { level, .. }) if self.items.is_empty() => {
                self.headings.retain(|&(outer, _)| outer < level as usize);
                let node = self.begin();
                self.headings.push((level as usize, node));
            }
            Event::Start(Tag::Item) => {
                let node = self.begin();
                self.items.push(node);
            }
            Event::End(TagEnd::Item) => {
                self.items.pop();
                self.is_title = false;
            }
            Event::Start(Tag::CodeBlock(_) | Tag::BlockQuote(_)) => self.is_title = false,
            Event::End(
                TagEnd::Heading(_) | TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::HtmlBlock,
            ) => self.end_block(),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                self.link = Some(dest_url.into_string())
            }
            Event::End(TagEnd::Link | TagEnd::Image) => {
                let (target, is_title) = (self.link.take().unwrap_or_default(), self.is_title);
                match self.nodes.last_mut().filter(|node| is_title && node.3.link.is_none()) {
                    Some(node) => node.3.link = Some(target),
                    None => {
                        let words = self.words();
                        if !words.ends_with(&target) {
                            words.extend([" (", &target, ")"]);
                        }
                    }
                }
            }
            Event::TaskListMarker(is_done) => {
                let icon = if is_done { CHECKED } else { UNCHECKED };
                self.nodes.last_mut().into_iter().for_each(|node| node.3.icons.push(icon.into()));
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
}

pub fn read(source: &str) -> Nodes {
    // Text copied from a web page has no-break spaces in its indents and after its bullets.
    let respace = |line: &str| {
        let (marks, words) = line.split_at(
            line.find(|c: char| !"-*+#. \t\u{A0}".contains(c) && !c.is_ascii_digit())
                .unwrap_or(line.len()),
        );
        marks.replace('\u{A0}', " ") + words
    };
    let source = &source.split_inclusive('\n').map(respace).collect::<String>();
    let mut reader = Reader::default();
    Parser::new_ext(source, Options::ENABLE_TASKLISTS | Options::ENABLE_STRIKETHROUGH)
        .for_each(|event| reader.read(event));
    let finish = |(depth, text, note, rest): (usize, String, String, Content)| {
        (
            depth,
            Content {
                note: plain(note.trim_matches('\n')),
                link: rest.link,
                icons: rest.icons,
                ..Content::titled(text)
            },
        )
    };
    reader.nodes.into_iter().map(finish).collect()
}
