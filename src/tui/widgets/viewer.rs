//! A page to read, such as the help, in place of the views.

use super::drawn::Drawn;
use super::field::InputField;
use super::line::Hanging;
use super::print;
use crate::editor::Viewer;
use crate::text::rich::RichLine;
use crate::tui::theme::Theme;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Offset, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, StatefulWidget, Widget};

/// Fewer rows than this under a cover would only clutter it, and are left empty.
const FEWEST_AFTER_COVER: usize = 8;

pub struct ViewerDialog<'a> {
    pub viewer: &'a Viewer,
    pub theme: &'a Theme,
}

impl StatefulWidget for ViewerDialog<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let [heading, page] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        Clear.render(area, buffer);
        self.render_heading(heading, buffer, drawn);

        let height = usize::from(page.height);
        let columns = usize::from(page.width.saturating_sub(2));
        let mut rows: Vec<_> = self.rows(self.viewer.cover(), columns).collect();
        if !rows.is_empty() {
            rows.push(Line::default());
            if height < rows.len() + FEWEST_AFTER_COVER {
                rows.resize(height.max(rows.len()), Line::default());
            }
        }
        let wanted = self.viewer.scroll.saturating_add(height);
        rows.extend(self.rows(self.viewer.lines(), columns).take(wanted));
        rows.truncate(wanted);
        let scroll = rows.len().saturating_sub(height);
        print::lines(&rows[scroll..], page.inner(Margin::new(1, 0)), buffer);
        drawn.fit.viewer_scroll = Some(scroll);
        drawn.fit.page = height.max(1);
        drawn.scroll_region = area;
    }
}

impl ViewerDialog<'_> {
    fn rows<'a>(
        &self,
        lines: impl IntoIterator<Item = &'a RichLine>,
        columns: usize,
    ) -> impl Iterator<Item = Line<'static>> {
        let styled = |rich| Hanging::from_rich(rich, |style| self.theme.rich(style, None, None));
        lines.into_iter().map(styled).flat_map(move |hanging| hanging.wrap(columns))
    }

    /// The title, and the query if there is one.
    fn render_heading(&self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let viewer = self.viewer;
        let title = Span::styled(viewer.title, self.theme.accent.bold());
        let mut heading = Line::from_iter([Span::raw(" "), title]);
        if viewer.is_typing || !viewer.query.text().is_empty() {
            heading.extend([Span::raw("  "), Span::styled("/", self.theme.accent)]);
            let after_heading = Offset::new(heading.width() as i32, 0);
            let query_area = print::clip(area, after_heading, area.width.into(), 1);
            InputField(&viewer.query).render(query_area, buffer, &mut drawn.cursor);
            if !viewer.is_typing {
                drawn.cursor = None;
            }
        }
        heading.render(area, buffer);
    }
}
