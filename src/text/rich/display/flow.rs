//! HTML as passages. A line of the page is cut where a table cell starts, and each part gets its
//! shape from the blocks around the place in the source where it begins.

use super::grid::{Grids, number};
use super::push_atom;
use crate::text::passage::{Margin, Passage};
use crate::text::rich::page::{Atom, AtomKind, HtmlPage};
use crate::text::rich::style::RichLine;
use crate::text::rich::tags::heading_level;
use std::collections::HashMap;

const INDENT: Margin = Margin::Indent(2);

/// Whether paragraphs have an empty row between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    /// Freeplane writes a paragraph for each line that is typed, and shows them without a gap.
    Close,
    Apart,
}

struct PassageFlow<'a> {
    page: &'a HtmlPage,
    grids: Grids,
    /// What the next line of each list item starts with.
    item_margins: HashMap<usize, Margin>,
    spacing: Spacing,
    last_section: PageSection,
    passages: Vec<Passage>,
}

/// A run of lines that belong together, such as a paragraph or a whole list.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct PageSection {
    block: Option<usize>,
    quotes: usize,
    /// True of a heading, a table and code, whatever the spacing.
    stands_apart: bool,
}

pub fn passages(source: &str, spacing: Spacing) -> Vec<Passage> {
    let page = &HtmlPage::parse(source);
    let mut flow = PassageFlow {
        page,
        grids: Grids::of(page, source),
        item_margins: item_margins(page, source),
        spacing,
        last_section: PageSection::default(),
        passages: Vec::new(),
    };
    for line in &page.lines {
        let parts: Vec<_> = line.atoms.split(|atom| flow.starts_cell(atom)).collect();
        if !line.atoms.iter().any(|atom| atom.kind.is_visible()) {
            flow.add(&[], line.start);
        }
        for atoms in parts {
            if let Some(first) = atoms.iter().find(|atom| atom.kind.is_visible()) {
                flow.add(atoms, first.span.start);
            }
        }
    }
    flow.passages
}

fn item_margins(page: &HtmlPage, source: &str) -> HashMap<usize, Margin> {
    let mut next_numbers = HashMap::new();
    let mut margins = HashMap::new();
    for (index, block) in page.blocks.iter().enumerate() {
        if block.name == "ol" {
            next_numbers.insert(index, number(source, block, "start").unwrap_or(1));
        } else if block.name == "li" {
            let mut margin = Margin::Bullet;
            if let Some(next) = block.parent.and_then(|list| next_numbers.get_mut(&list)) {
                margin = Margin::Number(*next);
                *next = next.saturating_add(1);
            }
            margins.insert(index, margin);
        }
    }
    margins
}

impl PassageFlow<'_> {
    /// The innermost block around a byte of the source.
    fn block_at(&self, at: usize) -> Option<usize> {
        let blocks = &self.page.blocks;
        let last_opened = blocks.partition_point(|block| block.open.end <= at).checked_sub(1);
        self.page.lineage(last_opened).find(|&index| at <= blocks[index].close.start)
    }

    fn starts_cell(&self, atom: &Atom) -> bool {
        let has_place = |block| self.grids.cells.contains_key(&block);
        atom.kind == AtomKind::Cell && self.block_at(atom.span.start).is_some_and(has_place)
    }

    fn add(&mut self, atoms: &[Atom], start: usize) {
        let mut words = RichLine::default();
        let mut pictures = Vec::new();
        for atom in atoms {
            push_atom(&mut words, self.page, atom);
            if let AtomKind::Image(index) = atom.kind {
                pictures.push(self.page.images[index as usize].clone());
            }
        }
        let mut passage = Passage { pictures, ..Passage::new(&words) };
        let block = self.block_at(start);
        self.shape(&mut passage, block);
        if passage.cell.is_some() && passage.is_blank() {
            return;
        }
        let section = self.section(block);
        let follows_words = self.passages.last().is_some_and(|last| !last.is_blank());
        passage.is_set_apart = follows_words && !passage.is_blank() && self.is_new(section);
        self.last_section = section;
        self.passages.push(passage);
    }

    /// Finds the passage's cell, and its margins within that.
    fn shape(&mut self, passage: &mut Passage, block: Option<usize>) {
        let page = self.page;
        for index in page.lineage(block) {
            passage.cell = self.grids.cells.get(&index).copied();
            if passage.cell.is_some() {
                break;
            }
            let block = &page.blocks[index];
            let outer = block.parent.map(|parent| page.blocks[parent].name.as_str());
            match block.name.as_str() {
                "blockquote" => passage.margins.push(Margin::Quote),
                "dd" => passage.margins.push(INDENT),
                "pre" => {
                    passage.margins.push(INDENT);
                    // A row that is wrapped must not look like a line of its own.
                    passage.words.hang += INDENT.width();
                }
                // Java's editor puts an inner list beside the items, and not within one.
                "ul" | "ol" if matches!(outer, Some("ul" | "ol")) => passage.margins.push(INDENT),
                _ => {}
            }
            if let Some(margin) = self.item_margins.get_mut(&index) {
                passage.margins.push(*margin);
                *margin = Margin::Indent(margin.width());
            }
        }
        passage.margins.reverse();
    }

    fn section(&self, block: Option<usize>) -> PageSection {
        let mut section = PageSection::default();
        for index in self.page.lineage(block) {
            let name = self.page.blocks[index].name.as_str();
            let stands_apart = name == "pre"
                || heading_level(name).is_some()
                || self.grids.tables.contains(&index);
            if stands_apart || matches!(name, "ul" | "ol" | "dl") {
                section = PageSection { block: Some(index), quotes: 0, stands_apart };
            } else if name == "blockquote" {
                section.quotes += 1;
            } else if name == "p" {
                section.block.get_or_insert(index);
            }
        }
        section
    }

    fn is_new(&self, section: PageSection) -> bool {
        let last = self.last_section;
        let needs_gap = self.spacing == Spacing::Apart
            || section.stands_apart
            || last.stands_apart
            || section.quotes != last.quotes;
        section != last && needs_gap
    }
}
