//! What every widget draws from, and the questions about it that several of them ask.

use super::line::{self, Hanging};
use crate::editor::{Dialog, Editor, EntryPlace, Rows, TextInput};
use crate::outline::{Change, Look, NodeId, Pattern};
use crate::text::rich::{Body, Notation};
use crate::tui::theme::Theme;
use ratatui::style::{Modifier, Stylize};
use ratatui::text::Span;

pub struct Scene<'a> {
    pub editor: &'a Editor,
    pub rows: Rows<'a>,
    pub theme: &'a Theme,
    /// What is being searched or filtered for.
    pub patterns: Vec<&'a Pattern>,
}

impl<'a> Scene<'a> {
    pub fn new(editor: &'a Editor, theme: &'a Theme) -> Self {
        Self { editor, rows: editor.rows(), theme, patterns: editor.highlights().collect() }
    }

    /// The text being typed in a node's own row.
    pub fn input_in(&self, node: NodeId) -> Option<&'a TextInput> {
        self.editor.dialogs.iter().find_map(|dialog| match dialog {
            Dialog::Entry(entry) if entry.place == EntryPlace::Node(node) => Some(&entry.input),
            _ => None,
        })
    }

    /// The node that has the whole screen. The page gives way while one of its fields is edited.
    pub fn page(&self) -> Option<NodeId> {
        let is_editing = self.editor.dialogs.iter().any(|dialog| match dialog {
            Dialog::Entry(entry) => entry.place != EntryPlace::Line,
            Dialog::Table(_) => true,
            _ => false,
        });
        if self.editor.reading.is_page && !is_editing { self.editor.view.cursor } else { None }
    }

    /// Whether a dialog lies over the view.
    pub fn has_overlay(&self) -> bool {
        matches!(self.editor.dialogs.last(), Some(Dialog::Picker(_) | Dialog::Viewer(_)))
    }

    pub fn is_search_hit(&self, text: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.regex.is_match(text))
    }

    /// Formatted text as lines, with what is searched for highlighted.
    pub fn body_lines(&self, body: &Body, notation: Notation, look: &Look) -> Vec<Hanging> {
        let mut font = Modifier::empty();
        font.set(Modifier::BOLD, look.bold == Some(true));
        font.set(Modifier::ITALIC, look.italic == Some(true));
        font.set(Modifier::CROSSED_OUT, look.strike == Some(true));
        let mut lines = Vec::new();
        for rich in body.lines(notation) {
            let mut hanging = Hanging::from_rich(&rich, |style| {
                self.theme.rich(style, look.colour, look.background).add_modifier(font)
            });
            line::highlight(&mut hanging.line, &self.patterns, self.theme.found);
            lines.push(hanging);
        }
        lines
    }

    /// The sign beside a node. The cursor has one as well as reverse video, which is easily lost
    /// among nodes that have a background of their own.
    pub fn gutter_sign(&self, node: NodeId) -> Option<Span<'static>> {
        let sign = self.status_sign(node);
        if self.editor.view.cursor != Some(node) {
            return sign;
        }
        Some(match sign {
            Some(sign) => sign.reversed(),
            None => Span::styled(self.theme.glyphs.cursor, self.theme.accent),
        })
    }

    /// For a node that is marked, or has changed since the last save.
    fn status_sign(&self, node: NodeId) -> Option<Span<'static>> {
        let theme = self.theme;
        if self.editor.view.marks.contains(&node) {
            return Some(Span::styled(theme.glyphs.mark, theme.accent.bold()));
        }
        let document = &self.editor.document;
        // A clone counts as edited when the copy that holds its content is.
        let shared_edit =
            || document.change(document.holder(node)).filter(|&change| change == Change::Edited);
        Some(match document.change(node).or_else(shared_edit)? {
            Change::Added => Span::styled("+", theme.added),
            Change::Edited => Span::styled("~", theme.accent),
            Change::Moved => Span::styled("^", theme.accent),
        })
    }
}
