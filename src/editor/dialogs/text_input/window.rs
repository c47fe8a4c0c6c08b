//! A text area that holds only the lines around the cursor.
//!
//! ratatui-textarea wraps all of its lines again after each key, and counts rows in 16 bits. So the
//! other lines wait above and below it, and the window slides when the cursor nears its edge. Each
//! text area has its own undo history, so one that was edited is kept when the window slides on.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_textarea::{CursorMove, DataCursor, TextArea, WrapMode};
use std::ops::Range;

const UNDO_STEPS: usize = 100_000;
/// A screenful, for a field that has not been drawn yet or is only a few rows tall.
const USUAL_SIZE: Size = Size::new(80, 40);

/// A place in the whole text. The column counts code points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Caret {
    pub line: usize,
    pub column: usize,
}

/// A text area and the line that it starts at.
#[derive(Clone)]
struct Excerpt {
    area: TextArea<'static>,
    first_line: usize,
    is_edited: bool,
    /// How many of its edits have been undone.
    redoable: usize,
}

#[derive(Clone)]
pub struct Window {
    excerpt: Excerpt,
    above: Vec<String>,
    below: Vec<String>,
    /// Where undo goes on when this excerpt has nothing left to undo, the latest last.
    earlier: Vec<Excerpt>,
    /// The same for redo.
    later: Vec<Excerpt>,
    /// As last drawn.
    size: Option<Size>,
}

impl Excerpt {
    fn new(lines: Vec<String>, first_line: usize) -> Self {
        let mut area = TextArea::new(lines);
        area.set_wrap_mode(WrapMode::WordOrGlyph);
        area.set_max_histories(UNDO_STEPS);
        area.set_cursor_line_style(Style::new());
        area.set_cursor_style(Style::new());
        area.set_selection_style(Style::new().reversed());
        Self { area, first_line, is_edited: false, redoable: 0 }
    }

    fn span(&self) -> Range<usize> {
        self.first_line..self.first_line + self.area.lines().len()
    }

    fn caret(&self, DataCursor(row, column): DataCursor) -> Caret {
        Caret { line: self.first_line + row, column }
    }

    /// A caret outside the excerpt counts as its start or its end.
    fn put_cursor(&mut self, caret: Caret) {
        let row = u16::try_from(caret.line.saturating_sub(self.first_line)).unwrap_or(u16::MAX);
        if caret.line < self.first_line {
            self.area.move_cursor(CursorMove::Jump(0, 0));
        } else if caret.line >= self.span().end {
            self.area.move_cursor(CursorMove::Bottom);
            self.area.move_cursor(CursorMove::End);
        } else if let Ok(column) = u16::try_from(caret.column) {
            self.area.move_cursor(CursorMove::Jump(row, column));
        } else {
            self.walk_to(row, caret.column);
        }
    }

    /// For a column too far along for a jump.
    fn walk_to(&mut self, row: u16, column: usize) {
        if self.area.cursor().0 != usize::from(row) || self.area.cursor().1 < u16::MAX.into() {
            self.area.move_cursor(CursorMove::Jump(row, 0));
            self.area.move_cursor(CursorMove::End);
        }
        let present = self.area.cursor().1;
        let step = if column < present { CursorMove::Back } else { CursorMove::Forward };
        for _ in 0..present.abs_diff(column) {
            self.area.move_cursor(step);
        }
    }

    /// A text area learns its size, and scrolls, only by being drawn.
    fn lay_out(&self, size: Size) {
        let area = Rect::from(size);
        self.area.render(area, &mut Buffer::empty(area));
    }
}

impl Window {
    /// With the cursor at the end.
    pub fn new(mut lines: Vec<String>) -> Self {
        let last = lines.split_off(lines.len().saturating_sub(1));
        let mut window = Self {
            excerpt: Excerpt::new(last, lines.len()),
            above: lines,
            below: Vec::new(),
            earlier: Vec::new(),
            later: Vec::new(),
            size: None,
        };
        window.move_cursor(CursorMove::End);
        window
    }

    pub fn area(&self) -> &TextArea<'static> {
        &self.excerpt.area
    }

    pub fn mask(&mut self) {
        self.excerpt.area.set_mask_char('*');
    }

    /// Whether the text area holds the whole text.
    pub fn is_whole(&self) -> bool {
        self.above.is_empty() && self.below.is_empty()
    }

    pub fn line_count(&self) -> usize {
        self.excerpt.span().end + self.below.len()
    }

    pub fn line(&self, index: usize) -> &str {
        let span = self.excerpt.span();
        let line = if index < span.start {
            self.above.get(index)
        } else if index < span.end {
            self.excerpt.area.lines().get(index - span.start)
        } else {
            self.below.get(index - span.end)
        };
        line.map_or("", String::as_str)
    }

    pub fn end_of_line(&self, line: usize) -> Caret {
        Caret { line, column: self.line(line).chars().count() }
    }

    pub fn end(&self) -> Caret {
        self.end_of_line(self.line_count() - 1)
    }

    pub fn cursor(&self) -> Caret {
        self.excerpt.caret(self.excerpt.area.cursor())
    }

    /// The place shown so many rows below the first in view, or above it, at a column of the screen.
    pub fn caret_at(&self, row: isize, column: usize) -> Caret {
        let top = usize::from(self.excerpt.area.scroll_offset().0);
        self.excerpt.caret(self.excerpt.area.screen_to_data(top.saturating_add_signed(row), column))
    }

    pub fn page_height(&self) -> usize {
        self.size.unwrap_or(USUAL_SIZE).height.into()
    }

    pub fn resize(&mut self, size: Size) {
        self.size = Some(size);
    }

    pub fn move_cursor(&mut self, motion: CursorMove) {
        self.excerpt.area.cancel_selection();
        self.excerpt.area.move_cursor(motion);
        self.follow(self.cursor());
    }

    pub fn jump(&mut self, caret: Caret) {
        self.excerpt.area.cancel_selection();
        self.follow(caret);
        self.excerpt.put_cursor(caret);
    }

    /// Highlights from `anchor` to the cursor, until the next movement or edit.
    pub fn highlight_from(&mut self, anchor: Caret) {
        let cursor = self.cursor();
        self.excerpt.area.cancel_selection();
        self.excerpt.put_cursor(anchor);
        self.excerpt.area.start_selection();
        self.excerpt.put_cursor(cursor);
    }

    pub fn insert(&mut self, text: &str) {
        self.edit(|area| area.insert_str(text));
    }

    /// Removes `length` code points, which reach from the start of `range` to its end.
    pub fn remove(&mut self, range: Range<Caret>, length: usize) {
        self.jump(range.start);
        if range.end.line >= self.excerpt.span().end {
            self.slide(self.excerpt.first_line..range.end.line + 1, range.start);
        }
        self.edit(|area| area.delete_str(length));
    }

    fn edit(&mut self, change: impl FnOnce(&mut TextArea) -> bool) {
        self.excerpt.area.cancel_selection();
        if change(&mut self.excerpt.area) {
            self.excerpt.is_edited = true;
            self.excerpt.redoable = 0;
            self.later.clear();
        }
        self.follow(self.cursor());
    }

    pub fn undo(&mut self) {
        while !self.excerpt.area.undo() {
            let Some(earlier) = self.earlier.pop() else { return };
            let left = self.install(earlier);
            self.later.push(left);
        }
        self.excerpt.redoable += 1;
        self.follow(self.cursor());
    }

    pub fn redo(&mut self) {
        while self.excerpt.redoable == 0 {
            let Some(later) = self.later.pop() else { return };
            let left = self.install(later);
            self.earlier.push(left);
        }
        self.excerpt.area.redo();
        self.excerpt.redoable -= 1;
        self.follow(self.cursor());
    }

    /// The lines that fill so many screens above a line, and as many below it.
    fn around(&self, line: usize, screens: usize) -> Range<usize> {
        let size = self.size.unwrap_or(USUAL_SIZE);
        let wanted_rows = screens * usize::from(size.height.max(USUAL_SIZE.height));
        let width = usize::from(size.width).max(1);
        let lines_needed = |lines: &mut dyn Iterator<Item = usize>| {
            let mut rows = 0;
            let is_needed = |&index: &usize| {
                let is_needed = rows < wanted_rows;
                rows += 1 + self.line(index).chars().count() / width;
                is_needed
            };
            lines.take_while(is_needed).count()
        };
        let before = lines_needed(&mut (0..line).rev());
        let after = lines_needed(&mut (line + 1..self.line_count()));
        line - before..line + 1 + after
    }

    /// Slides the window if it ends within a screen of the cursor, or has grown far too long.
    fn follow(&mut self, cursor: Caret) {
        let contains = |outer: Range<usize>, inner: Range<usize>| {
            outer.start <= inner.start && inner.end <= outer.end
        };
        let is_enough = contains(self.excerpt.span(), self.around(cursor.line, 1));
        if !is_enough || !contains(self.around(cursor.line, 4), self.excerpt.span()) {
            self.slide(self.around(cursor.line, 2), cursor);
        }
    }

    fn slide(&mut self, span: Range<usize>, cursor: Caret) {
        let top = self.caret_at(0, 0);
        let lines = span.clone().map(|index| self.line(index).to_owned()).collect();
        let mut excerpt = Excerpt::new(lines, span.start);
        if let Some(size) = self.size {
            // Coming up from the end puts the same row at the top as before.
            for caret in [self.end(), top] {
                excerpt.put_cursor(caret);
                excerpt.lay_out(size);
            }
        }
        excerpt.put_cursor(cursor);
        let left = self.install(excerpt);
        self.later.clear();
        if left.is_edited {
            self.earlier.push(Excerpt { redoable: 0, ..left });
        }
    }

    /// Puts in an excerpt whose lines are as the text now has them, and returns the old one.
    fn install(&mut self, excerpt: Excerpt) -> Excerpt {
        let mut lines = std::mem::take(&mut self.above);
        lines.extend_from_slice(self.excerpt.area.lines());
        lines.append(&mut self.below);
        self.below = lines.split_off(excerpt.span().end);
        lines.truncate(excerpt.first_line);
        self.above = lines;
        std::mem::replace(&mut self.excerpt, excerpt)
    }
}
