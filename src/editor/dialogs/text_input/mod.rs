//! Text being typed, with its selection. It wraps ratatui-textarea, which goes by code point,
//! keeps a pasted lone CR, and cannot show control characters.

mod keys;
mod window;

pub use keys::KEYS;
pub use window::Caret;

use crate::editor::keys::key::Key;
use crate::outline::{Direction, is_illegal};
use crate::text;
use keys::{TextAction, TextUnit};
use ratatui::layout::Size;
use ratatui_textarea::{CursorMove, TextArea};
use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;
use window::Window;

/// In bytes. Each key wraps the cursor's line again, so a longer one makes typing slow.
const LONGEST_LINE: usize = 32_000;

#[derive(Clone)]
pub struct TextInput {
    /// Whether `**bold**` and the like are drawn as what they mean.
    pub shows_markup: bool,
    window: Window,
    /// The end of the selection that the cursor is not at.
    anchor: Option<Caret>,
    /// What Ctrl-Y puts back.
    deleted: String,
    initial: String,
    /// The control characters of the initial text, which stand in the area as their pictures.
    controls: Vec<char>,
}

fn is_pictured(c: char) -> bool {
    c.is_ascii_control() && !matches!(c, '\n' | '\t')
}

fn pictured(text: &str) -> String {
    text.chars().map(|c| if is_pictured(c) { text::picture(c) } else { c }).collect()
}

fn byte_offset(line: &str, column: usize) -> usize {
    line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset)
}

impl Caret {
    /// The place that is so many bytes into a text.
    pub fn at_byte(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Self { line: before.matches('\n').count(), column: last_line.chars().count() }
    }
}

impl TextInput {
    pub fn new(initial: &str) -> Self {
        let mut controls: Vec<_> = initial.chars().filter(|&c| is_pictured(c)).collect();
        controls.sort_unstable();
        controls.dedup();
        Self {
            window: Window::new(pictured(initial).split('\n').map(Into::into).collect()),
            shows_markup: false,
            anchor: None,
            deleted: String::new(),
            initial: initial.to_owned(),
            controls,
        }
    }

    /// Whether typing would be too slow to follow.
    pub fn is_too_large(&self) -> bool {
        self.initial.split('\n').any(|line| line.len() > LONGEST_LINE)
    }

    pub fn mask(&mut self) {
        self.window.mask();
    }

    pub fn is_masked(&self) -> bool {
        self.area().mask_char().is_some()
    }

    /// The lines around the cursor, to draw.
    pub fn area(&self) -> &TextArea<'static> {
        self.window.area()
    }

    /// Whether [`Self::area`] holds all the text, as it does for less than a few screens of it.
    pub fn is_whole(&self) -> bool {
        self.window.is_whole()
    }

    /// Takes the size at which [`Self::area`] was drawn.
    pub fn resize(&mut self, size: Size) {
        self.window.resize(size);
    }

    pub fn has_several_lines(&self) -> bool {
        self.window.line_count() > 1
    }

    pub fn is_empty(&self) -> bool {
        self.window.end() == Caret::default()
    }

    pub fn text(&self) -> String {
        let shown = self.shown_between(Caret::default()..self.window.end());
        if !self.controls.is_empty() && shown == pictured(&self.initial) {
            return self.initial.clone();
        }
        self.unpictured(shown)
    }

    pub fn initial(&self) -> &str {
        &self.initial
    }

    pub fn is_changed(&self) -> bool {
        self.text() != self.initial
    }

    /// Takes the present text as the initial one. Undo still reaches back past it.
    pub fn mark_unchanged(&mut self) {
        self.initial = self.text();
    }

    fn unpictured(&self, shown: String) -> String {
        if self.controls.is_empty() {
            return shown;
        }
        let original = |c: char| {
            self.controls.iter().copied().find(|&control| text::picture(control) == c).unwrap_or(c)
        };
        shown.chars().map(original).collect()
    }

    fn shown_between(&self, Range { start, end }: Range<Caret>) -> String {
        let part = |index| {
            let mut line = self.window.line(index);
            if index == end.line {
                line = &line[..byte_offset(line, end.column)];
            }
            if index == start.line {
                line = &line[byte_offset(line, start.column)..];
            }
            line
        };
        (start.line..=end.line).map(part).collect::<Vec<_>>().join("\n")
    }

    pub fn cursor(&self) -> Caret {
        self.window.cursor()
    }

    pub fn text_before_cursor(&self) -> String {
        self.unpictured(self.shown_between(Caret::default()..self.cursor()))
    }

    pub fn cursor_line(&self) -> &str {
        self.window.line(self.cursor().line)
    }

    /// The cursor's line, up to the cursor.
    pub fn line_before_cursor(&self) -> String {
        self.shown_between(Caret { column: 0, ..self.cursor() }..self.cursor())
    }

    /// Whether the cursor is at the very start (going back) or the very end of the text.
    pub fn is_at_edge(&self, direction: Direction) -> bool {
        self.cursor() == self.edge(direction)
    }

    pub fn is_at_line_end(&self) -> bool {
        self.cursor() == self.window.end_of_line(self.cursor().line)
    }

    fn edge(&self, direction: Direction) -> Caret {
        match direction {
            Direction::Backward => Caret::default(),
            Direction::Forward => self.window.end(),
        }
    }

    pub fn place_cursor(&mut self, caret: Caret) {
        self.anchor = None;
        self.window.jump(caret.min(self.window.end()));
    }

    /// Moves the cursor, and selects what it passes.
    pub fn select_to(&mut self, caret: Caret) {
        let anchor = self.anchor.unwrap_or(self.cursor());
        self.place_cursor(caret);
        self.select_from(anchor);
    }

    fn select_from(&mut self, anchor: Caret) {
        self.anchor = Some(anchor);
        self.window.highlight_from(anchor);
    }

    pub fn select_word(&mut self) {
        let line = self.window.line(self.cursor().line);
        let offset = byte_offset(line, self.cursor().column);
        let word = line.split_word_bound_indices().rfind(|&(start, _)| start <= offset);
        let Some((start, word)) = word else { return };
        let start = Caret { column: line[..start].chars().count(), ..self.cursor() };
        let end = Caret { column: start.column + word.chars().count(), ..start };
        self.place_cursor(start);
        self.select_to(end);
    }

    /// The place under the pointer. The row counts from the first in view, and may be outside them.
    pub fn caret_at(&self, row: isize, column: usize) -> Caret {
        self.start_of_grapheme(self.window.caret_at(row, column))
    }

    fn selection(&self) -> Option<Range<Caret>> {
        let anchor = self.anchor.filter(|&anchor| anchor != self.cursor())?;
        Some(anchor.min(self.cursor())..anchor.max(self.cursor()))
    }

    pub fn has_selection(&self) -> bool {
        self.selection().is_some()
    }

    pub fn selected_text(&self) -> Option<String> {
        Some(self.unpictured(self.shown_between(self.selection()?)))
    }

    pub fn delete_selection(&mut self) {
        if let Some(selection) = self.selection() {
            self.remove(selection);
        }
        self.anchor = None;
    }

    /// Returns what was removed.
    fn remove(&mut self, range: Range<Caret>) -> String {
        let removed = self.shown_between(range.clone());
        self.window.remove(range, removed.chars().count());
        removed
    }

    /// Inserts text in place of any selection. What XML cannot hold becomes a mark.
    pub fn paste(&mut self, pasted: &str) {
        self.delete_selection();
        self.window.insert(&pictured(&text::unix_lines(pasted)).replace(is_illegal, "\u{FFFD}"));
    }

    pub fn set_text(&mut self, text: &str) {
        self.place_cursor(Caret::default());
        self.remove(Caret::default()..self.window.end());
        self.paste(text);
    }

    pub fn replace_line_before_cursor(&mut self, text: &str) {
        self.anchor = Some(Caret { column: 0, ..self.cursor() });
        self.paste(text);
    }

    pub fn handle(&mut self, key: Key) {
        if let Some(c) = key.typed() {
            return self.paste(c.encode_utf8(&mut [0; 4]));
        }
        let Some(action) = KEYS.action(key) else { return };
        match action {
            TextAction::Move(unit, direction) if key.modifiers().shift => {
                let anchor = self.anchor.unwrap_or(self.cursor());
                self.go(unit, direction);
                self.select_from(anchor);
            }
            TextAction::Move(unit, direction) => self.leave_selection_or_go(unit, direction),
            TextAction::Delete(..) if self.has_selection() => self.delete_selection(),
            TextAction::Delete(unit, direction) => self.delete(unit, direction),
            TextAction::PutBack => self.paste(&self.deleted.clone()),
            TextAction::Undo => self.window.undo(),
            TextAction::Redo => self.window.redo(),
        }
        if matches!(action, TextAction::Undo | TextAction::Redo) {
            self.place_cursor(self.cursor());
        }
    }

    /// Says whether there was a row to go to.
    pub fn move_by_row(&mut self, direction: Direction) -> bool {
        let before = self.cursor();
        self.go(TextUnit::Row, direction);
        self.cursor() != before
    }

    fn leave_selection_or_go(&mut self, unit: TextUnit, direction: Direction) {
        match (self.selection(), unit, direction) {
            (Some(selection), TextUnit::Character, Direction::Backward) => {
                self.place_cursor(selection.start)
            }
            (Some(selection), TextUnit::Character, Direction::Forward) => {
                self.place_cursor(selection.end)
            }
            _ => self.go(unit, direction),
        }
    }

    fn go(&mut self, unit: TextUnit, direction: Direction) {
        let towards = |backward, forward| match direction {
            Direction::Backward => backward,
            Direction::Forward => forward,
        };
        match unit {
            TextUnit::Character => self.window.jump(self.step_from(self.cursor(), direction)),
            TextUnit::Word => self.window.jump(self.edge_of_word(direction)),
            TextUnit::Token => {
                self.window.move_cursor(towards(CursorMove::WordBack, CursorMove::WordForward))
            }
            TextUnit::Row => self.window.move_cursor(towards(CursorMove::Up, CursorMove::Down)),
            TextUnit::Page => {
                for _ in 0..self.window.page_height().saturating_sub(1).max(1) {
                    self.window.move_cursor(towards(CursorMove::Up, CursorMove::Down));
                }
            }
            TextUnit::Line => self.window.move_cursor(towards(CursorMove::Head, CursorMove::End)),
            TextUnit::Text => self.window.jump(self.edge(direction)),
        }
        self.place_cursor(self.start_of_grapheme(self.cursor()));
    }

    /// The columns at which a line's graphemes end.
    fn boundaries(&self, line: usize) -> impl Iterator<Item = usize> {
        self.window.line(line).graphemes(true).scan(0, |end, grapheme| {
            *end += grapheme.chars().count();
            Some(*end)
        })
    }

    fn start_of_grapheme(&self, caret: Caret) -> Caret {
        let column = self.boundaries(caret.line).take_while(|&end| end <= caret.column).last();
        Caret { column: column.unwrap_or(0), ..caret }
    }

    /// One grapheme on or back. At an end of the text, that is the same place.
    fn step_from(&self, caret: Caret, direction: Direction) -> Caret {
        let Caret { line, column } = caret;
        match direction {
            _ if caret == self.edge(direction) => caret,
            Direction::Backward if column == 0 => self.window.end_of_line(line - 1),
            Direction::Backward => self.start_of_grapheme(Caret { line, column: column - 1 }),
            Direction::Forward => match self.boundaries(line).find(|&end| end > column) {
                Some(column) => Caret { line, column },
                None => Caret { line: line + 1, column: 0 },
            },
        }
    }

    fn edge_of_word(&self, direction: Direction) -> Caret {
        let mut caret = self.cursor();
        let mut has_met_word = false;
        while caret != self.edge(direction) {
            let next = self.step_from(caret, direction);
            let passed = self.shown_between(caret.min(next)..caret.max(next));
            let is_in_word = passed.starts_with(char::is_alphanumeric);
            if has_met_word && !is_in_word {
                break;
            }
            has_met_word = is_in_word;
            caret = next;
        }
        caret
    }

    fn delete(&mut self, unit: TextUnit, direction: Direction) {
        let from = self.cursor();
        self.go(unit, direction);
        if self.cursor() == from {
            // At an end of the line, deleting to that end joins the next line.
            self.go(TextUnit::Character, direction);
        }
        let to = self.cursor();
        let removed = self.remove(from.min(to)..from.max(to));
        if unit != TextUnit::Character && !removed.is_empty() {
            self.deleted = removed;
        }
    }
}

#[cfg(test)]
mod tests;
