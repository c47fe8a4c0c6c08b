//! Markdown, with what Obsidian and Logseq add to it. Headings and list items are nodes. The blocks
//! that follow one are its note, up to its first child. Later blocks are children too, so that
//! nothing changes place.

mod blocks;
mod prepare;
mod properties;
mod text;

use super::error::ImportError;
use super::importer::{Import, ImportSource};
use super::nodes::{FlatOutline, ImportedNode, plain_text};
use crate::formats::notation::front_matter::{comment_count, strings_row};
use crate::formats::notation::markdown::{FOLD, read_property};
use crate::formats::notation::planning::read_date;
use crate::outline::{Attribute, Content, Report};
use blocks::{MarkdownPiece, SourceBlock, SourceBlockKind};
use properties::{FrontMatter, add_property, add_setting, take_properties};

impl Import {
    pub const MARKDOWN: Self = Self { key: "markdown", reader: read };
}

pub fn has_front_matter(text: &str) -> bool {
    FrontMatter::of(text).is_some()
}

fn read(source: &ImportSource) -> Result<FlatOutline, ImportError> {
    let text = plain_text(source.text);
    let mut reader = MarkdownReader::default();
    let front_matter = FrontMatter::of(&text);
    if let Some(front_matter) = &front_matter {
        reader.read_front_matter(front_matter);
    }
    let markdown = front_matter.map_or(text.as_str(), |front_matter| front_matter.rest);
    for piece in blocks::pieces(&prepare::prepare(markdown, &mut reader.report)) {
        reader.read(piece);
    }
    Ok(reader.finish(source.title))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum DraftOrigin {
    Heading,
    Item,
    /// A block that no heading or item could take as its note.
    #[default]
    Prose,
}

#[derive(Default)]
struct Draft {
    depth: usize,
    origin: DraftOrigin,
    text: Option<SourceBlock>,
    note: Vec<SourceBlock>,
    /// Its other fields.
    content: Content,
}

impl Draft {
    fn add_properties(&mut self, properties: &[Attribute]) {
        for property in properties {
            add_property(&mut self.content, property);
        }
    }

    fn finish(self) -> ImportedNode {
        let mut content = self.content;
        if let Some(block) = &self.text {
            text::read_text(block, &mut content);
        }
        if self.origin == DraftOrigin::Heading && content.brief.id.is_none() {
            content.brief.id = Some(slug(&content.text.plain()));
        }
        text::read_note(&self.note, &mut content);
        ImportedNode { depth: self.depth, content }
    }
}

/// The name by which GitHub and others link to a heading.
fn slug(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

struct OpenHeading {
    level: usize,
    /// An index into the drafts.
    draft: usize,
}

#[derive(Default)]
struct MarkdownReader {
    /// What the file says about itself.
    page: Draft,
    drafts: Vec<Draft>,
    open_headings: Vec<OpenHeading>,
    /// Indexes into the drafts.
    open_items: Vec<usize>,
    /// By depth, how many of the siblings so far are numbered.
    numbered_items: Vec<u64>,
    report: Report,
}

impl MarkdownReader {
    fn read_front_matter(&mut self, front_matter: &FrontMatter) {
        let Some(settings) = front_matter.settings() else {
            self.report.add(Report::INTO_NOTES, "unreadable front matter block", 1);
            self.page.note.push(front_matter.as_code());
            return;
        };
        for setting in &settings {
            add_setting(&mut self.page.content, setting);
        }
        self.page.content.attributes.extend(strings_row(&settings));
        let comments = comment_count(front_matter.source, &settings);
        self.report.add(Report::LEFT_OUT, "front matter comment", comments);
    }

    fn read(&mut self, piece: MarkdownPiece) {
        match piece {
            MarkdownPiece::ItemStart { number } => {
                self.begin(DraftOrigin::Item).content.look.numbered = number.map(|_| true);
                if let Some(number) = number {
                    self.count_number(number);
                }
                self.open_items.push(self.drafts.len() - 1);
            }
            MarkdownPiece::ItemEnd => {
                self.open_items.truncate(self.open_items.len().saturating_sub(1))
            }
            MarkdownPiece::Block(SourceBlock { kind: SourceBlockKind::Heading(level), source })
                if self.open_items.is_empty() =>
            {
                self.open_headings.retain(|outer| outer.level < level);
                self.begin(DraftOrigin::Heading).text =
                    Some(SourceBlock { kind: SourceBlockKind::Paragraph, source });
                self.open_headings.push(OpenHeading { level, draft: self.drafts.len() - 1 });
            }
            MarkdownPiece::Block(block) => self.read_block(block),
        }
    }

    fn depth(&self) -> usize {
        self.open_headings.len() + self.open_items.len()
    }

    /// A map stores that a node is numbered, and not with what.
    fn count_number(&mut self, stated: u64) {
        if let Some(count) = self.numbered_items.last_mut() {
            *count += 1;
            self.report.add("renumbered", "list item", usize::from(*count != stated));
        }
    }

    fn begin(&mut self, origin: DraftOrigin) -> &mut Draft {
        let index = self.drafts.len();
        self.numbered_items.resize(self.depth() + 1, 0);
        self.drafts.push(Draft { depth: self.depth(), origin, ..Draft::default() });
        &mut self.drafts[index]
    }

    fn read_block(&mut self, mut block: SourceBlock) {
        let is_item_text =
            self.childless_draft().is_some_and(|index| self.drafts[index].text.is_none());
        let properties = if is_item_text && is_lone_property(&block) {
            Vec::new()
        } else {
            take_properties(&mut block)
        };
        if block.source.is_empty() {
            let owner = match self.open_draft() {
                Some(index) => &mut self.drafts[index],
                None => &mut self.page,
            };
            owner.add_properties(&properties);
            return;
        }
        let Some(draft) = self.draft_for(block.kind) else {
            self.report.add(Report::LEFT_OUT, "horizontal rule", 1);
            return;
        };
        draft.add_properties(&properties);
        if draft.text.is_none() {
            draft.text = Some(block);
        } else {
            draft.note.push(block);
        }
    }

    /// The index of the innermost list item or heading.
    fn open_draft(&self) -> Option<usize> {
        let heading = self.open_headings.last().map(|heading| heading.draft);
        self.open_items.last().copied().or(heading)
    }

    /// The same, while it has no children.
    fn childless_draft(&self) -> Option<usize> {
        self.open_draft().filter(|&index| index + 1 == self.drafts.len())
    }

    /// The node whose text or note the next block is. `None` for a rule that would be a node itself.
    fn draft_for(&mut self, kind: SourceBlockKind) -> Option<&mut Draft> {
        let follows_prose = self
            .drafts
            .last()
            .is_some_and(|last| last.origin == DraftOrigin::Prose && last.depth == self.depth());
        let joins_prose = follows_prose && kind != SourceBlockKind::Paragraph;
        if self.childless_draft().is_some() || joins_prose {
            self.drafts.last_mut()
        } else if kind == SourceBlockKind::Rule {
            None
        } else {
            Some(self.begin(DraftOrigin::Prose))
        }
    }

    /// What the page says goes on its one top heading, or else on a new root.
    fn finish(mut self, file_title: &str) -> FlatOutline {
        let Draft { content: page, note, .. } = self.page;
        let stated_title =
            page.attributes.iter().find(|row| row.name == "title" && !row.value.is_empty());
        let title = stated_title.map_or(file_title, |row| &row.value).to_owned();
        let says_something = page != Content::default() || !note.is_empty();
        let top_count = self.drafts.iter().filter(|draft| draft.depth == 0).count();
        let has_root = top_count == 1 && self.drafts[0].origin == DraftOrigin::Heading;
        if says_something && has_root {
            let root = &mut self.drafts[0];
            root.note.splice(0..0, note);
            root.content.attributes.splice(0..0, page.attributes);
            root.content.tags.splice(0..0, page.tags);
            root.content.icons.extend(page.icons);
            root.content.reminder = root.content.reminder.or(page.reminder);
            return finished(self.drafts, self.report);
        }
        let mut flat = finished(self.drafts, self.report);
        if says_something {
            flat.add_root(&title);
            let root = &mut flat.nodes[0].content;
            *root = Content { text: std::mem::take(&mut root.text), ..page };
            text::read_note(&note, root);
        }
        flat
    }
}

fn finished(drafts: Vec<Draft>, report: Report) -> FlatOutline {
    FlatOutline { report, ..FlatOutline::of(drafts.into_iter().map(Draft::finish).collect()) }
}

/// An item such as `- due:: Friday` would be left with no text, so that is its text.
fn is_lone_property(block: &SourceBlock) -> bool {
    let is_written_by_hand = |property: Attribute| !["id", FOLD].contains(&property.name.as_str());
    let property = read_property(&block.source).or_else(|| read_date(&block.source));
    !block.source.contains('\n') && property.is_some_and(is_written_by_hand)
}
