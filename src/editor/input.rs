//! Text being typed. It wraps ratatui-textarea, which goes by code point, keeps a pasted lone CR,
//! and cannot show control characters.

use super::key::{Code, Key};
use crate::outline::is_illegal;
use crate::text;
use ratatui_textarea::{CursorMove, DataCursor, TextArea, WrapMode};
use unicode_segmentation::UnicodeSegmentation;

const UNDO_STEPS: usize = 100_000;
const PAGE: usize = 15;

pub struct TextInput {
    area: TextArea<'static>,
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

impl TextInput {
    pub fn new(initial: &str) -> Self {
        let mut area = TextArea::new(pictured(initial).split('\n').map(Into::into).collect());
        area.set_wrap_mode(WrapMode::WordOrGlyph);
        area.set_max_histories(UNDO_STEPS);
        area.set_cursor_line_style(Default::default());
        area.set_cursor_style(Default::default());
        area.move_cursor(CursorMove::Bottom);
        area.move_cursor(CursorMove::End);
        let mut controls: Vec<_> = initial.chars().filter(|&c| is_pictured(c)).collect();
        controls.sort_unstable();
        controls.dedup();
        Self { area, initial: initial.to_owned(), controls }
    }

    pub fn mask(&mut self) {
        self.area.set_mask_char('*');
    }

    pub fn area(&self) -> &TextArea<'static> {
        &self.area
    }

    pub fn text(&self) -> String {
        let shown = self.area.lines().join("\n");
        if self.controls.is_empty() {
            return shown;
        }
        let original = |c: char| {
            self.controls.iter().copied().find(|&control| text::picture(control) == c).unwrap_or(c)
        };
        if shown == pictured(&self.initial) {
            self.initial.clone()
        } else {
            shown.chars().map(original).collect()
        }
    }

    pub fn is_changed(&self) -> bool {
        self.text() != self.initial
    }

    /// Inserts text from elsewhere. What XML cannot hold becomes a mark.
    pub fn paste(&mut self, pasted: &str) {
        self.area.insert_str(pictured(&text::unix_lines(pasted)).replace(is_illegal, "\u{FFFD}"));
    }

    pub fn set_text(&mut self, text: &str) {
        self.area.select_all();
        self.area.delete_char();
        self.area.cancel_selection();
        self.paste(text);
    }

    /// The characters in the grapheme before or after the cursor; 1 at the end of a line.
    fn grapheme_length(&self, forward: bool) -> usize {
        let DataCursor(row, column) = self.area.cursor();
        let mut start = 0;
        for length in
            self.area.lines()[row].graphemes(true).map(|grapheme| grapheme.chars().count())
        {
            match forward {
                true if start + length > column => return start + length - column,
                false if start + length >= column && column > 0 => return column - start,
                _ => start += length,
            }
        }
        1
    }

    fn step(&mut self, motion: CursorMove, times: usize) {
        (0..times).for_each(|_| self.area.move_cursor(motion));
    }

    /// Moves up or down, and then out of any grapheme that this landed in.
    fn climb(&mut self, motion: CursorMove, times: usize) {
        self.step(motion, times);
        let DataCursor(row, column) = self.area.cursor();
        let ends = self.area.lines()[row].graphemes(true).scan(0, |end, grapheme| {
            *end += grapheme.chars().count();
            Some(*end)
        });
        let boundary = ends.take_while(|&end| end <= column).last().unwrap_or(0);
        self.step(CursorMove::Back, column - boundary);
    }

    fn delete_grapheme(&mut self, forward: bool) {
        match self.grapheme_length(forward) {
            1 if forward => drop(self.area.delete_next_char()),
            1 => drop(self.area.delete_char()),
            length => {
                self.step(CursorMove::Back, if forward { 0 } else { length });
                self.area.delete_str(length);
            }
        }
    }

    pub fn handle(&mut self, key: Key) {
        use {Code::*, Key::*};
        match key {
            Plain(Char(c)) => self.paste(c.encode_utf8(&mut [0; 4])),
            Plain(Enter) => self.area.insert_newline(),
            Plain(Tab) => self.area.insert_char('\t'),
            Plain(Backspace) | Ctrl(Char('h')) => self.delete_grapheme(false),
            Plain(Delete) | Ctrl(Char('d')) => self.delete_grapheme(true),
            Plain(Left) | Ctrl(Char('b')) => {
                self.step(CursorMove::Back, self.grapheme_length(false))
            }
            Plain(Right) | Ctrl(Char('f')) => {
                self.step(CursorMove::Forward, self.grapheme_length(true))
            }
            Plain(Up) => self.climb(CursorMove::Up, 1),
            Plain(Down) => self.climb(CursorMove::Down, 1),
            Plain(PageUp) => self.climb(CursorMove::Up, PAGE),
            Plain(PageDown) => self.climb(CursorMove::Down, PAGE),
            Plain(Home) | Ctrl(Char('a')) => self.step(CursorMove::Head, 1),
            Plain(End) | Ctrl(Char('e')) => self.step(CursorMove::End, 1),
            Ctrl(Left) | Alt(Left) => self.climb(CursorMove::WordBack, 1),
            Ctrl(Right) | Alt(Right) => self.climb(CursorMove::WordForward, 1),
            Ctrl(Home) => self.step(CursorMove::Jump(0, 0), 1),
            Ctrl(End) => [CursorMove::Bottom, CursorMove::End]
                .into_iter()
                .for_each(|motion| self.step(motion, 1)),
            Ctrl(Char('w') | Backspace) | Alt(Backspace) => drop(self.area.delete_word()),
            Ctrl(Char('u')) => drop(self.area.delete_line_by_head()),
            Ctrl(Char('k')) => drop(self.area.delete_line_by_end()),
            Ctrl(Char('y')) => drop(self.area.paste()),
            // Terminals send one byte for Ctrl-_, Ctrl-/ and Ctrl-7.
            Ctrl(Char('_' | '/' | '7')) => drop(self.area.undo()),
            Ctrl(Char('r')) => drop(self.area.redo()),
            _ => {}
        }
    }
}
