//! What is on the terminal's screen, and how it is brought up to date.

use super::backend::{Graphic, ScrollingBackend};
use super::pictures::{Gallery, Graphics};
use super::terminal;
use super::theme::Theme;
use super::widgets::{Drawn, WholeScreen};
use crate::editor::Editor;
use crate::platform::{TerminalOutput, terminal_output};
use ratatui::Terminal;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Modifier;
use ratatui::widgets::StatefulWidget;
use std::io::{self, Write};

/// A terminal that claims to be larger is drawn on only in part.
const LARGEST: Size = Size::new(1000, 500);

pub struct Screen<W: Write = TerminalOutput> {
    terminal: Terminal<ScrollingBackend<W>>,
    theme: Theme,
    drawn: Drawn,
    gallery: Gallery,
}

impl Screen {
    /// `term` is the value of `$TERM`.
    pub fn new(theme: Theme, term: &str, graphics: Graphics) -> io::Result<Self> {
        let unsupported = match term {
            // GNU screen shows italics as reverse video, and the console as a colour.
            "screen" | "linux" => Modifier::ITALIC,
            _ => Modifier::empty(),
        };
        Self::with_backend(ScrollingBackend::new(terminal_output(), unsupported), theme, graphics)
    }

    pub fn draw(&mut self, editor: &mut Editor) -> io::Result<()> {
        self.gallery.graphics.set_window_cell(cell_pixels());
        self.draw_in(size(), editor)?;
        Ok(())
    }

    /// Where things are now. Keys since the last frame may have moved them.
    pub fn lay_out(&mut self, editor: &mut Editor) -> &Drawn {
        self.lay_out_in(size(), editor)
    }
}

impl<W: Write> Screen<W> {
    pub fn with_backend(
        backend: ScrollingBackend<W>,
        theme: Theme,
        graphics: Graphics,
    ) -> io::Result<Self> {
        let terminal = Terminal::new(backend)?;
        Ok(Self { terminal, theme, drawn: Drawn::default(), gallery: Gallery::new(graphics) })
    }

    /// Sends a frame of the given size, and returns its cells.
    pub fn draw_in(&mut self, size: Size, editor: &mut Editor) -> io::Result<&Buffer> {
        // These are the steps of `Terminal::draw`, which has no place to name the scroll region.
        self.terminal.backend_mut().set_size(size);
        self.terminal.autoresize()?;
        let buffer = self.terminal.current_buffer_mut();
        let graphics = render(editor, &self.theme, &mut self.gallery, buffer, &mut self.drawn);
        let backend = self.terminal.backend_mut();
        backend.set_scroll_region(self.drawn.scroll_region);
        backend.set_graphics(graphics);
        if let Some(question) = self.gallery.graphics.take_question() {
            backend.ask(question);
        }
        let cursor = self.drawn.cursor.map(|cursor| cursor.position);
        Ok(self.terminal.apply_buffer_with_cursor(cursor)?.buffer)
    }

    /// Lays out a frame of the given size without sending it.
    pub fn lay_out_in(&mut self, size: Size, editor: &mut Editor) -> &Drawn {
        let buffer = &mut Buffer::empty(size.into());
        render(editor, &self.theme, &mut self.gallery, buffer, &mut self.drawn);
        &self.drawn
    }

    /// Takes what the terminal has said about itself.
    pub fn take_report(&mut self, report: &[u8]) {
        self.gallery.graphics.take_answer(report);
    }

    /// For when something else has written to the terminal: the next frame is sent whole.
    pub fn forget(&mut self) {
        self.terminal.backend_mut().forget();
    }
}

/// Draws the editor, and then tells it what the screen's size has settled. Returns what is to be
/// painted over the cells.
fn render(
    editor: &mut Editor,
    theme: &Theme,
    gallery: &mut Gallery,
    buffer: &mut Buffer,
    drawn: &mut Drawn,
) -> Vec<Graphic> {
    WholeScreen { editor, theme, gallery }.render(buffer.area, buffer, drawn);
    editor.fit_to_screen(drawn.fit);
    if let (Some(field), Some(input)) = (drawn.cursor, editor.entry_input()) {
        input.resize(field.text_area.as_size());
    }
    gallery.finish_frame()
}

/// As the system has it. Many terminals leave it at zero.
fn cell_pixels() -> Option<Size> {
    let window = crossterm::terminal::window_size().ok()?;
    let width = window.width.checked_div(window.columns)?;
    Some(Size::new(width, window.height.checked_div(window.rows)?))
}

fn size() -> Size {
    let (columns, rows) = terminal::size();
    Size::new(columns.min(LARGEST.width), rows.min(LARGEST.height))
}
