//! Text being typed. It wraps ratatui-textarea, which goes by code point, keeps a pasted lone CR,
//! and cannot show control characters.

use crate::editor::keys::key::Key;
use crate::editor::keys::table::{KeyTable, row};
use crate::outline::{Direction, is_illegal};
use crate::text;
use ratatui_textarea::{CursorMove, DataCursor, TextArea, WrapMode};
use unicode_segmentation::UnicodeSegmentation;

const UNDO_STEPS: usize = 100_000;
const PAGE: usize = 15;

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Character,
    /// As in readline: letters and digits, and whatever lies between the cursor and them.
    Word,
    /// As in most editors, where a run of punctuation is a word too.
    Token,
    Row,
    Page,
    Line,
    Text,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextAction {
    Move(Unit, Direction),
    Delete(Unit, Direction),
    PutBack,
    Undo,
    Redo,
}

pub const KEYS: KeyTable<TextAction> = {
    use {Direction::*, TextAction::*, Unit::*};
    KeyTable {
        title: "In any text",
        rows: &[
            row(Move(Character, Backward), &["Left", "Ctrl-B"], "Go back a character"),
            row(Move(Character, Forward), &["Right", "Ctrl-F"], "Go on a character"),
            row(Move(Word, Backward), &["Alt-b", "Alt-Left"], "Go to the start of the word"),
            row(Move(Word, Forward), &["Alt-f", "Alt-Right"], "Go to the end of the word"),
            row(Move(Token, Backward), &["Ctrl-Left"], "Go back a word or a punctuation mark"),
            row(Move(Token, Forward), &["Ctrl-Right"], "Go on a word or a punctuation mark"),
            row(Move(Row, Backward), &["Up", "Alt-Up"], "Go up"),
            row(Move(Row, Forward), &["Down", "Alt-Down"], "Go down"),
            row(Move(Page, Backward), &["PgUp"], "Go up a page"),
            row(Move(Page, Forward), &["PgDn"], "Go down a page"),
            row(Move(Line, Backward), &["Home", "Ctrl-A"], "Go to the start of the line"),
            row(Move(Line, Forward), &["End", "Ctrl-E"], "Go to the end of the line"),
            row(Move(Text, Backward), &["Ctrl-Home"], "Go to the start of the text"),
            row(Move(Text, Forward), &["Ctrl-End"], "Go to the end of the text"),
            row(Delete(Character, Backward), &["Backspace"], "Delete the character before"),
            row(Delete(Character, Forward), &["Delete", "Ctrl-D"], "Delete the character after"),
            row(Delete(Word, Backward), &["Alt-Backspace"], "Delete to the start of the word"),
            row(
                Delete(Word, Forward),
                &["Alt-d", "Alt-Delete", "Ctrl-Delete"],
                "Delete to the end of the word",
            ),
            row(
                Delete(Token, Backward),
                &["Ctrl-W", "Ctrl-Backspace"],
                "Delete the word or punctuation mark before",
            ),
            row(Delete(Line, Backward), &["Ctrl-U"], "Delete to the start of the line"),
            row(Delete(Line, Forward), &["Ctrl-K"], "Delete to the end of the line"),
            row(PutBack, &["Ctrl-Y"], "Put back what was deleted"),
            row(Undo, &["Ctrl-_"], "Undo typing"),
            row(Redo, &["Ctrl-R"], "Redo typing"),
        ],
    }
};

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

fn is_in_word(grapheme: &str) -> bool {
    grapheme.starts_with(char::is_alphanumeric)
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

    pub fn is_masked(&self) -> bool {
        self.area.mask_char().is_some()
    }

    pub fn area(&self) -> &TextArea<'static> {
        &self.area
    }

    pub fn has_several_lines(&self) -> bool {
        self.area.lines().len() > 1
    }

    pub fn text(&self) -> String {
        let shown = self.area.lines().join("\n");
        if self.controls.is_empty() {
            return shown;
        }
        if shown == pictured(&self.initial) {
            return self.initial.clone();
        }
        let original = |c: char| {
            self.controls.iter().copied().find(|&control| text::picture(control) == c).unwrap_or(c)
        };
        shown.chars().map(original).collect()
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

    pub fn handle(&mut self, key: Key) {
        if let Some(c) = key.typed() {
            return self.paste(c.encode_utf8(&mut [0; 4]));
        }
        match KEYS.action(key) {
            Some(TextAction::Move(unit, direction)) => self.go(unit, direction),
            Some(TextAction::Delete(unit, direction)) => self.delete(unit, direction),
            Some(TextAction::PutBack) => drop(self.area.paste()),
            Some(TextAction::Undo) => drop(self.area.undo()),
            Some(TextAction::Redo) => drop(self.area.redo()),
            None => {}
        }
    }

    pub fn move_by_row(&mut self, direction: Direction) {
        self.go(Unit::Row, direction);
    }

    /// The graphemes from the cursor on, or back from it, with a line feed between lines.
    fn graphemes(&self, direction: Direction) -> Box<dyn Iterator<Item = &str> + '_> {
        let DataCursor(row, column) = self.area.cursor();
        let lines = self.area.lines();
        let line = &lines[row];
        let offset = line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset);
        match direction {
            Direction::Forward => {
                let later = lines[row + 1..].iter().flat_map(|line| ["\n", line]);
                let parts = [&line[offset..]].into_iter().chain(later);
                Box::new(parts.flat_map(|part| part.graphemes(true)))
            }
            Direction::Backward => {
                let earlier = lines[..row].iter().rev().flat_map(|line| ["\n", line]);
                let parts = [&line[..offset]].into_iter().chain(earlier);
                Box::new(parts.flat_map(|part| part.graphemes(true).rev()))
            }
        }
    }

    /// How many code points away the edge of the next grapheme or word is.
    fn distance(&self, unit: Unit, direction: Direction) -> usize {
        let mut distance = 0;
        let mut has_met_word = false;
        for grapheme in self.graphemes(direction) {
            if has_met_word && !is_in_word(grapheme) {
                break;
            }
            has_met_word = is_in_word(grapheme);
            distance += grapheme.chars().count();
            if unit == Unit::Character {
                break;
            }
        }
        distance
    }

    fn step(&mut self, motion: CursorMove, times: usize) {
        for _ in 0..times {
            self.area.move_cursor(motion);
        }
    }

    fn go(&mut self, unit: Unit, direction: Direction) {
        let towards = |backward, forward| match direction {
            Direction::Backward => backward,
            Direction::Forward => forward,
        };
        match unit {
            Unit::Character | Unit::Word => {
                let distance = self.distance(unit, direction);
                self.step(towards(CursorMove::Back, CursorMove::Forward), distance);
            }
            Unit::Token => self.step(towards(CursorMove::WordBack, CursorMove::WordForward), 1),
            Unit::Row => self.step(towards(CursorMove::Up, CursorMove::Down), 1),
            Unit::Page => self.step(towards(CursorMove::Up, CursorMove::Down), PAGE),
            Unit::Line => self.step(towards(CursorMove::Head, CursorMove::End), 1),
            Unit::Text => {
                self.step(towards(CursorMove::Top, CursorMove::Bottom), 1);
                self.go(Unit::Line, direction);
            }
        }
        self.leave_grapheme();
    }

    /// Moves back out of any grapheme that the cursor has landed inside.
    fn leave_grapheme(&mut self) {
        let DataCursor(row, column) = self.area.cursor();
        let mut boundary = 0;
        for grapheme in self.area.lines()[row].graphemes(true) {
            let end = boundary + grapheme.chars().count();
            if end > column {
                break;
            }
            boundary = end;
        }
        self.step(CursorMove::Back, column - boundary);
    }

    fn delete(&mut self, unit: Unit, direction: Direction) {
        let is_one_code_point = unit == Unit::Character && self.distance(unit, direction) == 1;
        match (unit, direction) {
            // These two leave alone what Ctrl-Y would put back.
            (_, Direction::Backward) if is_one_code_point => self.area.delete_char(),
            (_, Direction::Forward) if is_one_code_point => self.area.delete_next_char(),
            (Unit::Token, Direction::Backward) => self.area.delete_word(),
            (Unit::Line, Direction::Backward) => self.area.delete_line_by_head(),
            (Unit::Line, Direction::Forward) => self.area.delete_line_by_end(),
            _ => {
                self.area.start_selection();
                self.go(unit, direction);
                self.area.cut()
            }
        };
        self.area.cancel_selection();
    }
}
