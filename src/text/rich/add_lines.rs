//! Finds the place in the HTML for newly typed lines, and writes them as blocks.
//!
//! A new line joins what is around it where it can: an item goes into the list beside it, and
//! `a | b` into the table above. Otherwise it goes between the nearest whole blocks.

use super::inline::line_to_html;
use super::page::{AtomKind, HtmlBlock, HtmlPage, LineKind};
use super::project::{CELL_SEPARATOR, Markers};
use super::splices::Splices;
use super::typed_line::TypedLine;
use crate::xml::{Spelling, is_space};
use std::ops::Range;

/// Lines typed one after another, none of which comes from an old line.
pub struct Addition {
    /// The old line that they follow; `None` at the top.
    pub after: Option<usize>,
    pub lines: Vec<String>,
}

pub struct LineAdder<'a> {
    pub source: &'a str,
    pub page: &'a HtmlPage,
    /// For each line of the page, whether it is still there.
    pub survives: &'a [bool],
    pub markers: Markers,
    pub spelling: &'a Spelling,
}

/// What lies on each side of an addition.
struct Surroundings<'a> {
    line_above: Option<usize>,
    line_below: Option<usize>,
    /// The blocks that end with the line above, from the inside out.
    ending: Vec<&'a HtmlBlock>,
    /// The blocks that start with the line below, from the inside out.
    starting: Vec<&'a HtmlBlock>,
    is_preformatted: bool,
}

/// How a group of lines is written.
#[derive(Clone, Copy)]
enum BlockForm {
    /// Blocks that stand alone: items get a list around them.
    Standalone,
    ItemsOfOldList,
    RowsOfOldTable,
    /// Bare text inside the block of the line above, with a break before each line.
    BreakThenText,
    /// Bare text inside the block of the line below, with a break after each line.
    TextThenBreak,
}

struct Insertion {
    at: usize,
    form: BlockForm,
}

impl<'a> LineAdder<'a> {
    pub fn add(&self, addition: &Addition, splices: &mut Splices) {
        let around = self.surroundings(addition.after);
        let markers = if around.is_preformatted { Markers::Off } else { self.markers };
        let typed: Vec<_> =
            addition.lines.iter().map(|line| TypedLine::read(line, markers)).collect();
        // Once a line has gone past the end of a list, those after it must follow.
        let mut earliest = 0;
        for group in groups(&typed) {
            let insertion = self
                .place_by_blocks(group, &around, earliest)
                .unwrap_or_else(|| self.place_by_lines(&typed, &around));
            earliest = earliest.max(insertion.at);
            let html = self.write(group, insertion.form, &around);
            // It goes after words typed at the end of the line above, and before any typed at the
            // start of the line below.
            if addition.after.is_none_or(|above| earliest > self.end_of_line(above)) {
                splices.insert_leading(earliest, html);
            } else {
                splices.insert(earliest, html);
            }
            splices.typed.extend(group.iter().flat_map(|line| [line.text, " "]));
        }
    }

    fn surroundings(&self, line_above: Option<usize>) -> Surroundings<'a> {
        let first_below = line_above.map_or(0, |line| line + 1);
        let line_below = (first_below..self.survives.len()).find(|&line| self.survives[line]);
        let blocks_around = |line: usize| self.page.blocks_from(self.page.lines[line].block);
        let all_gone = |mut lines: Range<usize>| !lines.any(|line| self.survives[line]);
        let ending = line_above.map(|line| {
            blocks_around(line).take_while(|block| all_gone(line + 1..block.lines.end)).collect()
        });
        let starting = line_below.map(|line| {
            blocks_around(line).take_while(|block| all_gone(block.lines.start..line)).collect()
        });
        let is_in_pre = |line: usize| self.page.lines[line].kind == LineKind::Preformatted;
        Surroundings {
            line_above,
            line_below,
            ending: ending.unwrap_or_default(),
            starting: starting.unwrap_or_default(),
            is_preformatted: line_above.is_some_and(is_in_pre) && line_below.is_some_and(is_in_pre),
        }
    }

    /// The best edge of a block, not before `earliest`, for one of the [`groups`].
    fn place_by_blocks(
        &self,
        group: &[TypedLine],
        around: &Surroundings,
        earliest: usize,
    ) -> Option<Insertion> {
        use BlockForm::{ItemsOfOldList, RowsOfOldTable, Standalone};
        let level = group[0].level;
        let are_rows = level == 0 && group.iter().all(|line| line.text.contains(CELL_SEPARATOR));
        let ending = || around.ending.iter().copied();
        let starting = || around.starting.iter().copied();
        let is_peer = |block: &&HtmlBlock| block.name == "li" && block.level == level;
        let is_outer_item = |block: &&HtmlBlock| block.name == "li" && block.level < level;
        let is_whole = |block: &&HtmlBlock| {
            !matches!(block.name.as_str(), "li" | "tr" | "td" | "th" | "dt" | "dd")
        };
        let after = |block: &HtmlBlock, form| Insertion { at: block.close.end, form };
        let before =
            |block: &HtmlBlock, form| Insertion { at: block.margin_start(self.source), form };
        let inside = |block: &HtmlBlock, form| Insertion { at: block.close.start, form };

        let mut choices = Vec::new();
        if are_rows {
            let row = ending().find(|block| block.name == "tr");
            choices.extend(row.map(|row| after(row, RowsOfOldTable)));
        }
        choices.extend(ending().find(is_peer).map(|item| after(item, ItemsOfOldList)));
        choices.extend(starting().find(is_peer).map(|item| before(item, ItemsOfOldList)));
        choices.extend(ending().find(is_outer_item).map(|item| inside(item, Standalone)));
        choices.extend(ending().rfind(is_whole).map(|block| after(block, Standalone)));
        choices.extend(starting().rfind(is_whole).map(|block| before(block, Standalone)));
        choices.into_iter().find(|choice| choice.at >= earliest)
    }

    /// The place for lines that fall in the middle of a block, or where there is none.
    fn place_by_lines(&self, addition: &[TypedLine], around: &Surroundings) -> Insertion {
        // A heading or an item needs a block, and a break beside a block would be an empty line.
        let needs_blocks = addition.iter().any(|line| line.kind != LineKind::Paragraph);
        if let Some(line) = around.line_above {
            if !needs_blocks {
                return Insertion { at: self.end_of_line(line), form: BlockForm::BreakThenText };
            }
            let at = match &self.page.lines[line].line_break {
                Some(line_break) => line_break.end,
                None => self.end_of_line(line),
            };
            Insertion { at, form: BlockForm::Standalone }
        } else if let Some(line) = around.line_below {
            let form = if needs_blocks { BlockForm::Standalone } else { BlockForm::TextThenBreak };
            Insertion { at: self.start_of_line(line), form }
        } else {
            let body = &self.source[..self.page.body_end.unwrap_or(self.source.len())];
            Insertion { at: body.trim_end_matches(is_space).len(), form: BlockForm::Standalone }
        }
    }

    fn start_of_line(&self, line: usize) -> usize {
        let line = &self.page.lines[line];
        let first = line.atoms.iter().find(|atom| atom.kind != AtomKind::Blank);
        first.map_or(line.start, |atom| atom.span.start)
    }

    fn end_of_line(&self, line: usize) -> usize {
        let line = &self.page.lines[line];
        let last = line.atoms.iter().rfind(|atom| atom.kind != AtomKind::Blank);
        last.map_or(line.start, |atom| atom.span.end)
    }

    fn write(&self, group: &[TypedLine], form: BlockForm, around: &Surroundings) -> String {
        let margin = self.margin();
        let line_break = if around.is_preformatted { "\n" } else { "<br/>" };
        let row = |line: &TypedLine| {
            let cells: Vec<_> =
                line.text.split(CELL_SEPARATOR).map(|cell| self.html(cell)).collect();
            format!("{margin}<tr><td>{}</td></tr>", cells.join("</td><td>"))
        };
        let lines = group.iter();
        match form {
            BlockForm::Standalone => self.write_standalone(group),
            BlockForm::ItemsOfOldList => self.write_blocks(group),
            BlockForm::RowsOfOldTable => lines.map(row).collect(),
            BlockForm::BreakThenText => {
                lines.map(|line| format!("{line_break}{}", self.html(line.text))).collect()
            }
            BlockForm::TextThenBreak => {
                lines.map(|line| format!("{}{line_break}", self.html(line.text))).collect()
            }
        }
    }

    fn html(&self, text: &str) -> String {
        line_to_html(text, self.markers, self.spelling)
    }

    fn write_standalone(&self, group: &[TypedLine]) -> String {
        let margin = self.margin();
        let blocks = self.write_blocks(group);
        match list_name(&group[0]) {
            Some(list) => format!("{margin}<{list}>{blocks}{margin}</{list}>"),
            None => blocks,
        }
    }

    /// A block for each line at the group's level. Deeper lines become lists inside those.
    fn write_blocks(&self, group: &[TypedLine]) -> String {
        let margin = self.margin();
        let mut out = String::new();
        for block in group.chunk_by(|_, next| next.level > group[0].level) {
            let tag = block[0].tag();
            out += &format!("{margin}<{tag}>{}", self.html(block[0].text));
            out.extend(groups(&block[1..]).into_iter().map(|inner| self.write_standalone(inner)));
            out += &format!("</{tag}>");
        }
        out
    }

    /// The line end and indentation that the page's first block has.
    fn margin(&self) -> &'a str {
        let Some(block) = self.page.blocks.first() else { return "" };
        let space = &self.source[block.margin_start(self.source)..block.open.start];
        let Some(line_feed) = space.rfind('\n') else { return "" };
        &space[space[..line_feed].trim_end_matches('\r').len()..]
    }
}

fn list_name(line: &TypedLine) -> Option<&'static str> {
    let LineKind::ListItem { number } = line.kind else { return None };
    Some(if number.is_some() { "ol" } else { "ul" })
}

/// Runs of lines that go in one place: lines in no list, or one list with all that is nested in it.
fn groups<'l, 't>(mut lines: &'l [TypedLine<'t>]) -> Vec<&'l [TypedLine<'t>]> {
    let mut groups = Vec::new();
    while let Some(first) = lines.first() {
        let belongs = |line: &&TypedLine| {
            let is_peer = line.level == first.level && list_name(line) == list_name(first);
            is_peer || (0 < first.level && first.level < line.level)
        };
        let (group, rest) = lines.split_at(lines.iter().take_while(belongs).count());
        groups.push(group);
        lines = rest;
    }
    groups
}
