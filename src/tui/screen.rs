//! What is on the terminal's screen, and how it is brought up to date.

use super::backend::ScrollingBackend;
use super::terminal;
use super::theme::Theme;
use super::widgets::{Drawn, WholeScreen};
use crate::editor::Editor;
use ratatui::Terminal;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Modifier;
use ratatui::widgets::StatefulWidget;
use std::io::{self, Stdout, Write};

/// A terminal that claims to be larger is drawn on only in part.
const LARGEST: Size = Size::new(1000, 500);

pub struct Screen<W: Write = Stdout> {
    terminal: Terminal<ScrollingBackend<W>>,
    theme: Theme,
    drawn: Drawn,
}

impl Screen {
    /// `term` is the value of `$TERM`.
    pub fn new(theme: Theme, term: &str) -> io::Result<Self> {
        let unsupported = match term {
            // GNU screen shows italics as reverse video, and the console as a colour.
            "screen" | "linux" => Modifier::ITALIC,
            _ => Modifier::empty(),
        };
        Self::with_backend(ScrollingBackend::new(io::stdout(), unsupported), theme)
    }

    pub fn draw(&mut self, editor: &mut Editor) -> io::Result<()> {
        self.draw_in(size(), editor)?;
        Ok(())
    }

    /// Where things are now. Keys since the last frame may have moved them.
    pub fn lay_out(&mut self, editor: &mut Editor) -> &Drawn {
        self.lay_out_in(size(), editor)
    }
}

impl<W: Write> Screen<W> {
    pub fn with_backend(backend: ScrollingBackend<W>, theme: Theme) -> io::Result<Self> {
        Ok(Self { terminal: Terminal::new(backend)?, theme, drawn: Drawn::default() })
    }

    /// Sends a frame of the given size, and returns its cells.
    pub fn draw_in(&mut self, size: Size, editor: &mut Editor) -> io::Result<&Buffer> {
        // These are the steps of `Terminal::draw`, which has no place to name the scroll region.
        self.terminal.backend_mut().set_size(size);
        self.terminal.autoresize()?;
        render(editor, &self.theme, self.terminal.current_buffer_mut(), &mut self.drawn);
        self.terminal.backend_mut().set_scroll_region(self.drawn.scroll_region);
        let cursor = self.drawn.cursor.map(|cursor| cursor.position);
        Ok(self.terminal.apply_buffer_with_cursor(cursor)?.buffer)
    }

    /// Lays out a frame of the given size without sending it.
    pub fn lay_out_in(&mut self, size: Size, editor: &mut Editor) -> &Drawn {
        render(editor, &self.theme, &mut Buffer::empty(size.into()), &mut self.drawn);
        &self.drawn
    }

    /// For when something else has written to the terminal: the next frame is sent whole.
    pub fn forget(&mut self) {
        self.terminal.backend_mut().forget();
    }
}

/// Draws the editor, and then tells it what the screen's size has settled.
fn render(editor: &mut Editor, theme: &Theme, buffer: &mut Buffer, drawn: &mut Drawn) {
    WholeScreen { editor, theme }.render(buffer.area, buffer, drawn);
    editor.fit_to_screen(drawn.fit);
}

fn size() -> Size {
    let (columns, rows) = terminal::size();
    Size::new(columns.min(LARGEST.width), rows.min(LARGEST.height))
}
