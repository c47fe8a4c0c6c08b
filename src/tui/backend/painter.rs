//! Writes escape sequences, and remembers the terminal's pen and cursor so as to leave out those
//! that would change nothing.

use super::graphic::Graphic;
use super::pen::Pen;
use super::scroll::{Scroll, Shift};
use crate::text;
use ratatui::buffer::{Cell, CellDiffOption, CellWidth};
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

const PLAIN_PEN: &str = "\x1b[m";
const SHOW_CURSOR: &str = "\x1b[?25h";
const HIDE_CURSOR: &str = "\x1b[?25l";
/// Most terminals, but not all, also move the cursor to the top left corner.
const NO_SCROLL_REGION: &str = "\x1b[r";
const ERASE_SCREEN: &str = "\x1b[2J";
const ERASE_REST_OF_ROW: &str = "\x1b[K";
const REVERSE_LINE_FEED: &str = "\x1bM";
/// From this many blanks on, erasing is shorter than writing them.
const LONG_BLANK: usize = 8;
/// Up to this many cells, writing them again is shorter than moving over them.
const SHORT_GAP: usize = 3;

pub struct Painter {
    output: String,
    pen: Pen,
    /// `None` when it is not certain where the terminal has its cursor.
    cursor: Option<Position>,
    is_cursor_visible: bool,
    /// Modifiers that this terminal would show as something else.
    unsupported: Modifier,
}

impl Painter {
    pub fn new(unsupported: Modifier) -> Self {
        Self {
            output: String::new(),
            pen: Pen::PLAIN,
            cursor: None,
            is_cursor_visible: false,
            unsupported,
        }
    }

    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    /// Brings the terminal into a known state, whatever it was in.
    pub fn clear_screen(&mut self) {
        self.output.extend([PLAIN_PEN, HIDE_CURSOR, NO_SCROLL_REGION, ERASE_SCREEN]);
        self.pen = Pen::PLAIN;
        self.cursor = None;
        self.is_cursor_visible = false;
    }

    pub fn show_cursor_at(&mut self, position: Position) {
        self.move_to(position);
        if !self.is_cursor_visible {
            self.output.push_str(SHOW_CURSOR);
            self.is_cursor_visible = true;
        }
    }

    pub fn hide_cursor(&mut self) {
        if self.is_cursor_visible {
            self.output.push_str(HIDE_CURSOR);
            self.is_cursor_visible = false;
        }
    }

    /// Feeds lines at the edge of a scroll region, which every terminal understands.
    pub fn scroll(&mut self, scroll: Scroll) {
        if self.pen.marks_blanks() {
            self.set_pen(Pen::PLAIN);
        }
        // The terminal counts rows from 1.
        let first = scroll.top + 1;
        let last = scroll.bottom;
        self.output += &format!("\x1b[{first};{last}r");
        self.output += &match scroll.shift {
            Shift::Up(count) => format!("\x1b[{last}H{}", "\n".repeat(count)),
            Shift::Down(count) => format!("\x1b[{first}H{}", REVERSE_LINE_FEED.repeat(count)),
        };
        self.output.push_str(NO_SCROLL_REGION);
        self.cursor = None;
    }

    /// For a sequence that changes neither the pen nor the cursor.
    pub fn send(&mut self, sequence: &str) {
        self.output.push_str(sequence);
    }

    pub fn erase(&mut self, area: Rect) {
        self.set_pen(Pen::PLAIN);
        for row in area.rows() {
            self.move_to(row.as_position());
            self.output += &format!("\x1b[{}X", row.width);
        }
    }

    pub fn paint_graphic(&mut self, graphic: &Graphic) {
        self.set_pen(Pen::PLAIN);
        self.move_to(graphic.area.as_position());
        self.output.push_str(&graphic.sequence);
        self.cursor = None;
    }

    /// Changes row `y` of the screen from `old` to `new`.
    pub fn paint_row(&mut self, y: usize, old: &[Cell], new: &[Cell]) {
        let end = filled_width(new);
        // Writing over half of a wide grapheme spoils the other half.
        let mut spoilt_until = 0;
        let mut x = 0;
        while x < new.len() {
            if old[x] == new[x] && x >= spoilt_until {
                x += width_of(&new[x]);
                continue;
            }
            self.move_along(new, Position::new(x as u16, y as u16));
            if !self.can_write(&new[x]) {
                self.set_pen(Pen::of(&new[x], self.unsupported));
            }
            if x >= end {
                self.output.push_str(ERASE_REST_OF_ROW);
                return;
            }
            let blanks = new[x..].iter().take_while(|cell| is_blank(cell)).count();
            let to_erase = filled_width(&old[x..x + blanks]).min(blanks);
            if to_erase >= LONG_BLANK {
                self.output += &format!("\x1b[{to_erase}X");
                x += to_erase;
            } else {
                self.put(&new[x], new.len());
                x += width_of(&new[x]);
            }
            spoilt_until = old.get(x - 1).map_or(0, |last| x - 1 + width_of(last));
        }
    }

    /// Writes a cell at the cursor.
    fn put(&mut self, cell: &Cell, columns: usize) {
        let symbol = cell.symbol();
        if let CellDiffOption::ForcedWidth(_) = cell.diff_option {
            // This is how a widget sends an escape sequence on purpose, as for a picture.
            self.output.push_str(symbol);
        } else {
            self.output.push_str(&text::escape_controls(symbol));
        }
        let Some(cursor) = &mut self.cursor else { return };
        cursor.x += width_of(cell) as u16;
        if has_disputed_width(symbol) || usize::from(cursor.x) >= columns {
            self.cursor = None;
        }
    }

    /// Moves to a cell of `row`, by writing the few before it again if that is shortest.
    fn move_along(&mut self, row: &[Cell], to: Position) {
        if let Some(cursor) = self.cursor
            && cursor.y == to.y
            && let Some(gap) = row.get(cursor.x.into()..to.x.into())
            && gap.len() <= SHORT_GAP
            && gap.iter().all(|cell| cell.symbol().len() == 1 && self.can_write(cell))
        {
            for cell in gap {
                self.put(cell, row.len());
            }
        }
        self.move_to(to);
    }

    /// Whether the cell looks right when it is written with the present pen.
    fn can_write(&self, cell: &Cell) -> bool {
        Pen::of(cell, self.unsupported) == self.pen || (is_blank(cell) && !self.pen.marks_blanks())
    }

    fn move_to(&mut self, to: Position) {
        match self.cursor {
            Some(from) if from == to => {}
            Some(from) if from.y == to.y => self.output += &format!("\x1b[{}G", to.x + 1),
            Some(from) if from.y + 1 == to.y && to.x == 0 => self.output.push_str("\r\n"),
            _ if to.x == 0 => self.output += &format!("\x1b[{}H", to.y + 1),
            _ => self.output += &format!("\x1b[{};{}H", to.y + 1, to.x + 1),
        }
        self.cursor = Some(to);
    }

    fn set_pen(&mut self, wanted: Pen) {
        if wanted != self.pen {
            self.output += &format!("\x1b[{}m", self.pen.codes_towards(wanted));
            self.pen = wanted;
        }
    }
}

/// How many cells a cell's symbol covers, its own included.
pub fn width_of(cell: &Cell) -> usize {
    cell.cell_width().max(1).into()
}

fn is_blank(cell: &Cell) -> bool {
    *cell == Cell::EMPTY
}

/// The columns up to the end of the last cell that is not blank.
fn filled_width(cells: &[Cell]) -> usize {
    let last = cells.iter().rposition(|cell| !is_blank(cell));
    last.map_or(0, |last| last + width_of(&cells[last]))
}

/// Terminals disagree on the width of emoji, of dingbats, and of sequences of characters.
fn has_disputed_width(symbol: &str) -> bool {
    let mut characters = symbol.chars();
    let is_picture = matches!(characters.next(), Some('\u{2600}'..'\u{2C00}' | '\u{10000}'..));
    is_picture || characters.next().is_some()
}
