//! Putting text on a part of the screen.

use super::line::Line;
use crate::text;
use crate::tui::grid::{Grid, Pen};
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;

/// A part of the screen to draw in, by coordinates of its own that may lie outside it.
pub struct Canvas<'a> {
    pub grid: &'a mut Grid,
    pub area: Rect,
    pub is_ascii: bool,
}

impl Canvas<'_> {
    pub fn within(&mut self, area: Rect) -> Canvas<'_> {
        Canvas {
            area: area.intersection(self.grid.area()),
            grid: self.grid,
            is_ascii: self.is_ascii,
        }
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// The part of a box that is on the canvas, in the screen's coordinates.
    pub fn clip(&self, x: i32, y: i32, width: usize, height: usize) -> Rect {
        let along = |start: i32, length: usize, most: u16| {
            [start, start.saturating_add(length as i32)].map(|at| at.clamp(0, most.into()) as u16)
        };
        let ([left, right], [top, bottom]) =
            (along(x, width, self.area.width), along(y, height, self.area.height));
        Rect::new(self.area.x + left, self.area.y + top, right - left, bottom - top)
    }

    pub fn clear(&mut self) {
        let blank = " ".repeat(self.width());
        self.column(&blank, Style::new());
    }

    /// Puts the same text at the start of every row.
    pub fn column(&mut self, text: &str, style: Style) {
        for y in 0..self.area.height {
            self.text(0, y.into(), text, style);
        }
    }

    /// Returns where the text ends. It must be harmless.
    pub fn text(&mut self, x: i32, y: i32, text: &str, style: Style) -> i32 {
        let pen = style.into();
        if text.is_ascii() {
            let shown = self.clip(x, y, text.len(), 1);
            if !shown.is_empty() {
                let text = &text[x.min(0).unsigned_abs() as usize..][..shown.width.into()];
                self.grid.set_ascii((shown.x, shown.y), text, pen);
            }
            return x + text.len() as i32;
        }
        match text.chars().nth(1) {
            // Most of the rest is one guide or bullet.
            None => self.grapheme(x, y, text, pen),
            Some(_) => {
                text.graphemes(true).fold(x, |x, grapheme| self.grapheme(x, y, grapheme, pen))
            }
        }
    }

    fn grapheme(&mut self, x: i32, y: i32, grapheme: &str, pen: Pen) -> i32 {
        let width = text::grapheme_width(grapheme);
        let shown = self.clip(x, y, width, 1);
        if !shown.is_empty() && usize::from(shown.width) == width {
            let stands_in = |c| matches!(c, '\u{2400}'..='\u{2421}' | '\u{FFFD}');
            let grapheme = match grapheme {
                "…" if self.is_ascii => "~",
                _ if self.is_ascii && grapheme.starts_with(stands_in) => "?",
                _ => grapheme,
            };
            self.grid.set((shown.x, shown.y), grapheme, width > 1, pen);
        }
        x + width as i32
    }

    pub fn line(&mut self, x: i32, y: i32, line: &Line) -> i32 {
        line.runs().fold(x, |x, (text, style)| self.text(x, y, text, style))
    }

    pub fn lines<'l>(&mut self, x: i32, y: i32, lines: impl IntoIterator<Item = &'l Line>) {
        for (y, line) in (y..).zip(lines) {
            self.line(x, y, line);
        }
    }
}
