//! What is on the terminal's screen, and how it is brought up to date.

use super::draw::{Frame, Target};
use super::painter::Painter;
use super::terminal;
use super::theme::Theme;
use crate::editor::Editor;
use ratatui::layout::Position;
use std::io;

pub struct Screen {
    theme: Theme,
    painter: Painter,
    frame: Frame,
}

impl Screen {
    /// `term` is the value of `$TERM`.
    pub fn new(theme: Theme, term: &str) -> Self {
        // GNU screen shows italics as reverse video, and the console as a colour.
        let has_italics = term != "linux" && term != "screen";
        Self { theme, painter: Painter::new(has_italics), frame: Frame::default() }
    }

    pub fn draw(&mut self, editor: &mut Editor) -> io::Result<()> {
        self.frame.draw(editor, &self.theme, terminal::size());
        terminal::send(self.painter.paint(&self.frame))
    }

    /// What is at a position now. Keys since the last frame may have moved it.
    pub fn target(&mut self, editor: &mut Editor, at: Position) -> Option<Target> {
        self.frame.draw(editor, &self.theme, terminal::size());
        self.frame.target(at)
    }

    /// For when something else has written to the terminal: the next frame is sent whole.
    pub fn forget(&mut self) {
        self.painter.forget();
    }
}
