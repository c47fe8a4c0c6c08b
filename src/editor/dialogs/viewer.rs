//! A page to read and search, such as the help or a diff.

use super::text_input::TextInput;
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{Hint, KeyTable, row};
use crate::editor::{Editor, Outcome};
use crate::outline::Direction;
use crate::text;
use crate::text::rich::RichLine;

#[derive(Clone, Copy, PartialEq)]
pub enum ViewerAction {
    Scroll(Direction),
    Page(Direction),
    Top,
    Bottom,
    Search,
    Close,
}

pub const KEYS: KeyTable<ViewerAction> = {
    use {Direction::*, ViewerAction::*};
    KeyTable {
        title: "In the help or a diff",
        rows: &[
            row(Scroll(Forward), &["j", "Down", "Enter"], "Scroll down"),
            row(Scroll(Backward), &["k", "Up"], "Scroll up"),
            row(Page(Forward), &["Space", "PgDn", "Ctrl-D", "Ctrl-F"], "Go down a page"),
            row(Page(Backward), &["PgUp", "Ctrl-U", "Ctrl-B"], "Go up a page"),
            row(Top, &["g", "Home"], "Go to the top"),
            row(Bottom, &["G", "End"], "Go to the end"),
            row(Search, &["/"], "Show only the lines that hold some words"),
            row(Close, &["Esc", "q", "?", "F1", "Ctrl-C"], "Close"),
        ],
    }
};

pub struct Viewer {
    pub title: &'static str,
    /// A summary for the first screen.
    cover: Vec<RichLine>,
    lines: Vec<RichLine>,
    /// In rows of the screen. It is brought back within the page once that has been drawn.
    pub scroll: usize,
    pub query: TextInput,
    pub is_typing: bool,
}

impl Viewer {
    pub fn new(title: &'static str, lines: Vec<RichLine>) -> Self {
        let query = TextInput::new("");
        Self { title, cover: Vec::new(), lines, scroll: 0, query, is_typing: false }
    }

    pub fn with_cover(self, cover: Vec<RichLine>) -> Self {
        Self { cover, ..self }
    }

    /// Nothing while lines are searched for, since it only repeats some of them.
    pub fn cover(&self) -> &[RichLine] {
        if self.query.text().trim().is_empty() { &self.cover } else { &[] }
    }

    /// The lines that hold every word of the query.
    pub fn lines(&self) -> Vec<&RichLine> {
        let query = self.query.text().to_lowercase();
        let holds_all = |line: &&RichLine| {
            query.split_whitespace().all(|word| line.text().to_lowercase().contains(word))
        };
        self.lines.iter().filter(holds_all).collect()
    }

    pub(super) fn hints(&self) -> Vec<Hint> {
        use {Direction::*, ViewerAction::*};
        if self.is_typing {
            return vec![Hint::new("Enter", "keep"), KEYS.hint(&[Close], "show all")];
        }
        vec![
            KEYS.hint(&[Scroll(Forward), Scroll(Backward)], "scroll"),
            KEYS.hint(&[Page(Forward)], "page"),
            KEYS.hint(&[Search], "search"),
            KEYS.hint(&[Close], "close"),
        ]
    }

    pub(super) fn scroll_by(&mut self, direction: Direction, rows: usize) {
        self.scroll = match direction {
            Direction::Forward => self.scroll.saturating_add(rows),
            Direction::Backward => self.scroll.saturating_sub(rows),
        };
    }

    pub(super) fn paste(&mut self, pasted: &str) {
        if self.is_typing {
            self.query.paste(&text::one_line(&text::unix_lines(pasted)));
            self.scroll = 0;
        }
    }

    pub(super) fn handle_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        if self.is_typing {
            return self.type_key(editor, key);
        }
        let page = editor.view.page;
        match KEYS.action(key) {
            Some(ViewerAction::Scroll(direction)) => self.scroll_by(direction, 1),
            Some(ViewerAction::Page(direction)) => self.scroll_by(direction, page),
            Some(ViewerAction::Top) => self.scroll = 0,
            Some(ViewerAction::Bottom) => self.scroll = usize::MAX,
            Some(ViewerAction::Search) => self.is_typing = true,
            Some(ViewerAction::Close) => return editor.close_dialog(self),
            None => {}
        }
        editor.open_dialog(self)
    }

    fn type_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        if key.cancels() {
            editor.open_dialog(Self {
                scroll: self.scroll,
                ..Self::new(self.title, self.lines.clone()).with_cover(self.cover.clone())
            })?;
            editor.on_false_escape(|editor| {
                editor.dialogs.pop();
                editor.open_dialog(self)
            });
            return Ok(());
        }
        match KEYS.action(key) {
            _ if key == Key::ENTER => self.is_typing = false,
            Some(ViewerAction::Scroll(direction)) if key.typed().is_none() => {
                self.scroll_by(direction, 1);
            }
            _ => {
                self.query.handle(key);
                self.scroll = 0;
            }
        }
        editor.open_dialog(self)
    }
}
