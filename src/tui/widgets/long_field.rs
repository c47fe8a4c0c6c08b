//! A note or details being typed, on the whole screen because its pane is too small.

use super::drawn::Drawn;
use super::field::InputField;
use super::line;
use super::scene::Scene;
use crate::editor::{Dialog, Entry, EntryPlace};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, Borders, Padding, StatefulWidget, Widget};

pub struct LongField<'a> {
    scene: &'a Scene<'a>,
    entry: &'a Entry,
}

impl<'a> LongField<'a> {
    /// `None` if no such field is open, or if it fits the pane, less its border and padding.
    pub fn new(scene: &'a Scene<'a>, pane: Rect) -> Option<Self> {
        let entry = scene.editor.dialogs.iter().find_map(|dialog| match dialog {
            Dialog::Entry(entry) if entry.place == EntryPlace::Pane => Some(entry),
            _ => None,
        })?;
        let rows = InputField(&entry.input).height(pane.width.saturating_sub(2).into());
        (rows >= pane.height.into()).then_some(Self { scene, entry })
    }
}

impl StatefulWidget for LongField<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let theme = self.scene.theme;
        let block = Block::new()
            .borders(Borders::TOP)
            .border_set(theme.glyphs.border())
            .border_style(theme.faint)
            .padding(Padding::left(1))
            .title_style(Style::reset())
            .title(line::escaped(&format!(" {} ", self.entry.label), theme.accent.bold()));
        let inner = block.inner(area);
        block.render(area, buffer);
        InputField(&self.entry.input).render(inner, buffer, &mut drawn.cursor);
        drawn.scroll_region = inner;
        // The view comes back as it was.
        drawn.fit.first_row = self.scene.editor.view.anchor;
        drawn.fit.page = self.scene.editor.view.page;
    }
}
