//! A screenful of cells. Every key fills one and compares it with the last, so a cell is a few
//! plain numbers.

use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use std::borrow::Cow;
use std::collections::HashMap;

/// Symbols from here on are not characters, but count into [`Grid::sequences`].
const FIRST_SEQUENCE: u32 = char::MAX as u32 + 1;

/// Colours and modifiers, in a form that is compared in one step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pen {
    colours: [[u8; 4]; 2],
    pub modifier: Modifier,
}

impl Pen {
    pub const PLAIN: Self = Self { colours: [[0; 4]; 2], modifier: Modifier::empty() };

    /// Foreground and background.
    pub fn colours(self) -> [Color; 2] {
        self.colours.map(|colour| match colour {
            [1, index, ..] => Color::Indexed(index),
            [2, red, green, blue] => Color::Rgb(red, green, blue),
            _ => Color::Reset,
        })
    }
}

impl From<Style> for Pen {
    fn from(style: Style) -> Self {
        let colours = [style.fg, style.bg].map(|colour| match colour {
            Some(Color::Indexed(index)) => [1, index, 0, 0],
            Some(Color::Rgb(red, green, blue)) => [2, red, green, blue],
            _ => [0; 4],
        });
        Self { colours, modifier: style.add_modifier }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    /// The same for the same grapheme, in every frame of one grid.
    pub symbol: u32,
    pub pen: Pen,
    /// If so, the next cell is blank.
    is_wide: bool,
}

impl Cell {
    pub const BLANK: Self = Self { symbol: b' ' as u32, pen: Pen::PLAIN, is_wide: false };

    pub fn width(self) -> usize {
        1 + usize::from(self.is_wide)
    }

    pub fn is_ascii(self) -> bool {
        self.symbol < 0x80
    }
}

#[derive(Default)]
pub struct Grid {
    area: Rect,
    cells: Vec<Cell>,
    /// The graphemes of several characters that were ever drawn, and the symbol of each.
    sequences: Vec<String>,
    symbols: HashMap<String, u32>,
}

impl Grid {
    pub fn clear(&mut self, width: u16, height: u16) {
        self.area = Rect::new(0, 0, width, height);
        self.cells.clear();
        self.cells.resize(usize::from(width) * usize::from(height), Cell::BLANK);
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(usize::from(self.area.width).max(1))
    }

    pub fn grapheme(&self, cell: Cell) -> Cow<'_, str> {
        match cell.symbol.checked_sub(FIRST_SEQUENCE) {
            Some(index) => self.sequences[index as usize].as_str().into(),
            None => char::from_u32(cell.symbol).into_iter().collect(),
        }
    }

    /// The grapheme must fit in the row.
    pub fn set(&mut self, (x, y): (u16, u16), grapheme: &str, is_wide: bool, pen: Pen) {
        let symbol = self.symbol(grapheme);
        let cells = self.overwrite((x, y), 1 + usize::from(is_wide));
        cells.fill(Cell::BLANK);
        cells[0] = Cell { symbol, pen, is_wide };
    }

    /// The text must fit in the row.
    pub fn set_ascii(&mut self, at: (u16, u16), text: &str, pen: Pen) {
        for (cell, byte) in self.overwrite(at, text.len()).iter_mut().zip(text.bytes()) {
            *cell = Cell { symbol: byte.into(), pen, is_wide: false };
        }
    }

    /// Cells to write over. A wide grapheme that reaches into them is removed.
    fn overwrite(&mut self, (x, y): (u16, u16), count: usize) -> &mut [Cell] {
        let start = usize::from(y) * usize::from(self.area.width) + usize::from(x);
        if x > 0 && self.cells[start - 1].is_wide {
            self.cells[start - 1] = Cell::BLANK;
        }
        &mut self.cells[start..start + count]
    }

    fn symbol(&mut self, grapheme: &str) -> u32 {
        let mut characters = grapheme.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return only.into();
        }
        *self.symbols.entry(grapheme.into()).or_insert_with(|| {
            self.sequences.push(grapheme.into());
            FIRST_SEQUENCE + self.sequences.len() as u32 - 1
        })
    }
}
