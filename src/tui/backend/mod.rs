//! A ratatui `Backend` that sends as few bytes as it can.
//!
//! When the outline scrolls by a row, nearly every cell changes, and ratatui's own backends send
//! them all. This one collects the changes in its copy of the screen. At `flush` it asks the
//! terminal to scroll, and sends only what is still wrong after that. This is what keeps a held
//! key light on a slow link.
//!
//! Terminals differ in what scrolling and erasing do to a [`Graphic`]. So nothing is scrolled while
//! one is shown, and it is erased by hand, and sent again after any change to its rows.

mod graphic;
mod painter;
mod pen;
mod scroll;

pub use graphic::Graphic;

use painter::{Painter, width_of};
use ratatui::backend::{Backend, ClearType, WindowSize};
use ratatui::buffer::Cell;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::Modifier;
use scroll::{Fingerprints, Scroll};
use std::io::{self, Write};

pub struct ScrollingBackend<W> {
    writer: W,
    painter: Painter,
    size: Size,
    /// The rows that ratatui has asked for.
    wanted: Vec<Vec<Cell>>,
    /// What the terminal shows, if that is known.
    shown: Option<Shown>,
    scroll_region: Rect,
    graphics: Vec<Graphic>,
    cursor: Position,
    is_cursor_visible: bool,
}

struct Shown {
    rows: Vec<Vec<Cell>>,
    fingerprints: Fingerprints,
    graphics: Vec<Graphic>,
}

impl<W: Write> ScrollingBackend<W> {
    /// The `unsupported` modifiers are never sent. The screen is empty until it is given a size.
    pub fn new(writer: W, unsupported: Modifier) -> Self {
        Self {
            writer,
            painter: Painter::new(unsupported),
            size: Size::ZERO,
            wanted: Vec::new(),
            shown: None,
            scroll_region: Rect::ZERO,
            graphics: Vec::new(),
            cursor: Position::ORIGIN,
            is_cursor_visible: false,
        }
    }

    /// A writer has no size to ask for, so the owner says it. `Terminal` then resizes and clears.
    pub fn set_size(&mut self, size: Size) {
        self.size = size;
    }

    /// Says where rows are likely to have moved up or down together.
    pub fn set_scroll_region(&mut self, region: Rect) {
        self.scroll_region = region;
    }

    /// Says what is to be painted over the cells of the next frame.
    pub fn set_graphics(&mut self, graphics: Vec<Graphic>) {
        self.graphics = graphics;
    }

    /// Sends a question to the terminal with the next frame.
    pub fn ask(&mut self, question: &str) {
        self.painter.send(question);
    }

    /// For when something else has written to the terminal: the next frame is sent whole.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    fn blank_rows(&self) -> Vec<Vec<Cell>> {
        vec![vec![Cell::EMPTY; self.size.width.into()]; self.size.height.into()]
    }

    /// Clears, erases or scrolls as needed, and returns what the terminal then shows.
    fn prepare(&mut self) -> Shown {
        let fingerprints = Fingerprints::of(&self.wanted, self.scroll_region);
        let Some(mut shown) = self.shown.take() else {
            self.painter.clear_screen();
            return Shown { rows: self.blank_rows(), fingerprints, graphics: Vec::new() };
        };
        if shown.graphics.is_empty()
            && let Some(scroll) = Scroll::between(&shown.fingerprints, &fingerprints)
        {
            self.painter.scroll(scroll);
            scroll.apply(&mut shown.rows);
        }
        for gone in shown.graphics.extract_if(.., |graphic| !self.graphics.contains(graphic)) {
            self.painter.erase(gone.area);
        }
        Shown { fingerprints, ..shown }
    }
}

impl<W: Write> Backend for ScrollingBackend<W> {
    type Error = io::Error;

    fn draw<'a, I>(&mut self, changes: I) -> io::Result<()>
    where
        I: Iterator<Item = (u16, u16, &'a Cell)>,
    {
        for (x, y, cell) in changes {
            let Some(row) = self.wanted.get_mut(usize::from(y)) else { continue };
            let mut covered = row.iter_mut().skip(x.into()).take(width_of(cell));
            if let Some(first) = covered.next() {
                first.clone_from(cell);
            }
            // ratatui does not report the cell that the second half of a wide grapheme hides.
            for hidden in covered {
                hidden.reset();
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut shown = self.prepare();
        for (y, (old, new)) in shown.rows.iter_mut().zip(&self.wanted).enumerate() {
            if old != new {
                self.painter.paint_row(y, old, new);
                old.clone_from(new);
                shown.graphics.retain(|graphic| !graphic.covers_row(y));
            }
        }
        for graphic in self.graphics.iter().filter(|graphic| !shown.graphics.contains(graphic)) {
            self.painter.paint_graphic(graphic);
        }
        self.shown = Some(Shown { graphics: self.graphics.clone(), ..shown });
        if self.is_cursor_visible {
            self.painter.show_cursor_at(self.cursor);
        } else {
            self.painter.hide_cursor();
        }
        self.writer.write_all(self.painter.take_output().as_bytes())?;
        self.writer.flush()
    }

    fn hide_cursor(&mut self) -> io::Result<()> {
        self.is_cursor_visible = false;
        Ok(())
    }

    fn show_cursor(&mut self) -> io::Result<()> {
        self.is_cursor_visible = true;
        Ok(())
    }

    fn get_cursor_position(&mut self) -> io::Result<Position> {
        Ok(self.cursor)
    }

    fn set_cursor_position<P: Into<Position>>(&mut self, position: P) -> io::Result<()> {
        self.cursor = position.into();
        Ok(())
    }

    fn clear(&mut self) -> io::Result<()> {
        self.wanted = self.blank_rows();
        self.forget();
        Ok(())
    }

    /// A full-screen `Terminal` clears nothing less than the whole screen.
    fn clear_region(&mut self, clear_type: ClearType) -> io::Result<()> {
        match clear_type {
            ClearType::All => self.clear(),
            _ => Err(io::Error::new(io::ErrorKind::Unsupported, "cannot clear part of the screen")),
        }
    }

    fn size(&self) -> io::Result<Size> {
        Ok(self.size)
    }

    fn window_size(&mut self) -> io::Result<WindowSize> {
        Ok(WindowSize { columns_rows: self.size, pixels: Size::ZERO })
    }
}
