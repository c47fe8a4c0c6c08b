//! All that a node says, as one list of lines for the pane and the page: its text, details and
//! note, and then its properties.

use super::properties::{self, NamedValue};
use crate::outline::{Content, Document, NodeId, Pattern, Prose};
use crate::text::Passage;
use crate::text::rich::{Body, Notation, RichLine, Style};
use std::ops::Range;

/// In bytes. Such a text is a title, and any row has room for it.
const LONGEST_SHORT_TEXT: usize = 100;
/// In bytes. A row wraps such a text to a few lines.
const LONGEST_SIMPLE_TEXT: usize = 500;

pub struct Sheet {
    pub lines: Vec<SheetLine>,
    pub has_short_text: bool,
}

pub struct SheetLine {
    pub passage: Passage,
    pub part: Part,
    pub role: Role,
    /// The node that the whole line names, which may have no ID to link to.
    pub leads_to: Option<NodeId>,
}

/// Where a line comes from. A sheet has them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Prose(Prose),
    Picture,
    /// Attributes, the link, connectors and an equation.
    MainFields,
    OtherFields,
    Children,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Words,
    /// The name of a property.
    Name,
    /// A line of the value under the last name.
    Value,
}

/// A byte of one of a sheet's lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SheetPlace {
    pub line: usize,
    pub byte: usize,
}

/// Some words within one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stretch {
    pub start: SheetPlace,
    end_byte: usize,
}

pub struct SheetLink {
    pub stretch: Stretch,
    pub target: LinkTarget,
}

#[derive(Clone, PartialEq, Eq)]
pub enum LinkTarget {
    Node(NodeId),
    Address(String),
}

impl Stretch {
    fn new(line: usize, bytes: Range<usize>) -> Self {
        Self { start: SheetPlace { line, byte: bytes.start }, end_byte: bytes.end }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start.byte..self.end_byte
    }
}

pub fn has_short_text(content: &Content) -> bool {
    content.text.plain().len() <= LONGEST_SHORT_TEXT
}

/// Whether a page would show a node better than its row does.
pub fn is_worth_a_page(content: &Content) -> bool {
    let has_prose = content.note.is_some() || content.details.is_some();
    let has_picture = picture(content).is_some() || content.text.has_picture();
    has_prose || has_picture || !has_short_text(content)
}

/// The node's image, unless that only stands for its progress.
fn picture(content: &Content) -> Option<&String> {
    if content.pictured_progress().is_some() { None } else { content.image.as_ref() }
}

impl Sheet {
    pub fn of(document: &Document, node: NodeId) -> Self {
        let content = document.content(node);
        let look = document.look(node, &content);
        let mut sheet = Self { lines: Vec::new(), has_short_text: has_short_text(&content) };
        for prose in Prose::ALL {
            if let Some(body) = document.shown(node, &content, prose) {
                sheet.add_prose(&body, prose, look.notation(prose));
            }
        }
        if let Some(source) = picture(&content) {
            let mut caption = RichLine::default();
            caption.push_caption(source, None);
            let passage = Passage { pictures: vec![source.clone()], ..Passage::new(&caption) };
            sheet.add(passage, Part::Picture, Role::Words);
        }
        sheet.add_properties(properties::main_fields(document, node, &content), Part::MainFields);
        sheet.add_properties(properties::other_fields(document, node, &content), Part::OtherFields);
        sheet.add_properties(properties::children(document, node), Part::Children);
        sheet
    }

    /// Whether a row shows the node's text as well as this does: it has no table or link, and is
    /// not very long.
    pub fn has_simple_text(&self) -> bool {
        let text = self.lines.iter().take_while(|line| line.part == Part::Prose(Prose::Text));
        let mut length = 0;
        for SheetLine { passage, .. } in text {
            let spans = &passage.words.spans;
            if passage.cell.is_some() || spans.iter().any(|span| span.style.link.is_some()) {
                return false;
            }
            length += spans.iter().map(|span| span.text.len()).sum::<usize>();
        }
        length <= LONGEST_SIMPLE_TEXT
    }

    fn add(&mut self, passage: Passage, part: Part, role: Role) {
        self.lines.push(SheetLine { passage, part, role, leads_to: None });
    }

    fn add_prose(&mut self, body: &Body, prose: Prose, notation: Notation) {
        let mut passages = body.passages(notation);
        while passages.pop_if(|last| last.is_blank()).is_some() {}
        let is_title = prose == Prose::Text && self.has_short_text && !body.is_formatted();
        for mut passage in passages.into_iter().skip_while(Passage::is_blank) {
            for span in &mut passage.words.spans {
                span.style.bold |= is_title;
                span.style.italic |= prose == Prose::Details;
            }
            self.add(passage, Part::Prose(prose), Role::Words);
        }
    }

    fn add_properties(&mut self, properties: Vec<NamedValue>, part: Part) {
        let faint = Style { faint: true, ..Style::default() };
        for property in properties {
            self.add(Passage::styled(&property.name, &faint), part, Role::Name);
            for text in property.value.split('\n') {
                let passage = Passage::styled(text, &property.style);
                let leads_to = property.leads_to;
                self.lines.push(SheetLine { passage, part, role: Role::Value, leads_to });
            }
        }
    }

    /// In reading order, from the parts that `is_searched` holds for.
    pub fn matches(
        &self,
        patterns: &[&Pattern],
        is_searched: impl Fn(Part) -> bool,
    ) -> Vec<Stretch> {
        let mut matches = Vec::new();
        for (index, line) in self.lines.iter().enumerate() {
            if !is_searched(line.part) || line.leads_to.is_some() {
                continue;
            }
            let text = line.passage.words.text();
            let found = patterns.iter().flat_map(|pattern| pattern.regex.find_iter(&text));
            let with_words = found.filter(|found| !found.is_empty());
            matches.extend(with_words.map(|found| Stretch::new(index, found.range())));
        }
        matches.sort_unstable();
        matches
    }

    /// In reading order.
    pub fn links(&self) -> Vec<SheetLink> {
        (0..self.lines.len()).flat_map(|index| self.links_in(index)).collect()
    }

    pub fn links_in(&self, index: usize) -> Vec<SheetLink> {
        let Some(line) = self.lines.get(index) else { return Vec::new() };
        let mut links = Vec::new();
        let mut start = 0;
        for spans in line.passage.words.spans.chunk_by(|a, b| a.style.link == b.style.link) {
            let end = start + spans.iter().map(|span| span.text.len()).sum::<usize>();
            let address = spans[0].style.link.clone().map(LinkTarget::Address);
            if let Some(target) = address.or(line.leads_to.map(LinkTarget::Node)) {
                links.push(SheetLink { stretch: Stretch::new(index, start..end), target });
            }
            start = end;
        }
        links
    }
}
