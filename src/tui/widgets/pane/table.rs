//! A table of names and values being edited, such as a node's attributes.

use crate::editor::Table;
use crate::text;
use crate::tui::widgets::scene::Scene;
use crate::tui::widgets::{line, print};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::Widget;

/// Columns between a name and its value.
const GAP: usize = 2;

pub struct TableEditor<'a> {
    pub scene: &'a Scene<'a>,
    pub table: &'a Table,
}

impl Widget for TableEditor<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let theme = self.scene.theme;
        let [heading, list] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        Span::styled(self.table.title(), theme.accent.bold()).render(heading, buffer);
        let rows = self.table.rows(&self.scene.editor.document);
        let Some(widest_name) = rows.iter().map(|row| text::width(&row.name)).max() else {
            Span::styled("None yet: o adds one.", theme.faint).render(list, buffer);
            return;
        };
        let name_columns = widest_name.min(usize::from(area.width) / 2);
        let selected = self.table.selected.min(rows.len() - 1);
        let skipped = (selected + 1).saturating_sub(list.height.into());
        for ((index, row), row_area) in rows.iter().enumerate().skip(skipped).zip(list.rows()) {
            let mut text =
                line::shorten(line::escaped(&row.name, Style::new().bold()), name_columns);
            text.push_span(line::spaces((name_columns + GAP).saturating_sub(line::width(&text))));
            text.push_span(line::escaped(&text::one_line(&row.value), Style::new()));
            if index == selected {
                line::select(&mut text);
            }
            print::line(&line::shorten(text, area.width.into()), row_area, buffer);
        }
    }
}
