//! A page to read and search, such as the help or a diff.

use crate::editor::hints::{Hint, hints};
use crate::editor::{Code, Editor, Key, Mode, Outcome, TextInput};
use crate::text::rich::RichLine;

pub struct Viewer {
    pub title: &'static str,
    lines: Vec<RichLine>,
    /// In rows of the screen. Whoever draws it keeps this within the page.
    pub scroll: usize,
    pub query: TextInput,
    pub is_typing: bool,
}

impl Viewer {
    pub fn new(title: &'static str, lines: Vec<RichLine>) -> Self {
        Self { title, lines, scroll: 0, query: TextInput::new(""), is_typing: false }
    }

    /// The lines that hold every word of the query.
    pub fn lines(&self) -> Vec<&RichLine> {
        let query = self.query.text().to_lowercase();
        self.lines
            .iter()
            .filter(|line| {
                query.split_whitespace().all(|word| line.text().to_lowercase().contains(word))
            })
            .collect()
    }

    pub fn hints(&self) -> Vec<Hint> {
        match self.is_typing {
            true => hints([("Enter", "keep"), ("Esc", "show all")]),
            false => {
                hints([("j k", "scroll"), ("Space", "page"), ("/", "search"), ("Esc", "close")])
            }
        }
    }

    pub(super) fn handle_key(mut self: Box<Self>, editor: &mut Editor, key: Key) -> Outcome {
        use {Code::*, Key::*};
        let page = editor.view.page.saturating_sub(2).max(1);
        match key {
            _ if key.cancels() && self.is_typing => {
                (self.query, self.is_typing) = (TextInput::new(""), false)
            }
            Plain(Enter) if self.is_typing => self.is_typing = false,
            Plain(Down) => self.scroll = self.scroll.saturating_add(1),
            Plain(Up) => self.scroll = self.scroll.saturating_sub(1),
            _ if self.is_typing => {
                self.query.handle(key);
                self.scroll = 0;
            }
            Plain(Esc | Char('q' | '?') | Function(1)) | Ctrl(Char('c')) => return Ok(()),
            Plain(Char('j') | Enter) => self.scroll = self.scroll.saturating_add(1),
            Plain(Char('k')) => self.scroll = self.scroll.saturating_sub(1),
            Plain(Char(' ') | PageDown) | Ctrl(Char('d')) => {
                self.scroll = self.scroll.saturating_add(page)
            }
            Plain(PageUp) | Ctrl(Char('u')) => self.scroll = self.scroll.saturating_sub(page),
            Plain(Char('g') | Home) => self.scroll = 0,
            Plain(Char('G') | End) => self.scroll = usize::MAX,
            Plain(Char('/')) => self.is_typing = true,
            _ => {}
        }
        editor.open_mode(Mode::Viewer(self))
    }
}
