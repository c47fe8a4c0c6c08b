//! Text being typed.

use super::drawn::FieldCursor;
use super::print;
use crate::editor::TextInput;
use crate::text::{self, rich};
use crate::tui::theme::font;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Position, Rect};
use ratatui::style::Modifier;
use ratatui::text::{Line, Span};
use ratatui::widgets::{StatefulWidget, Widget};
use ratatui_textarea::{CursorMove, DataCursor, TextArea};

const MOST_COLUMNS: usize = 1000;

/// Its last column is kept free for the cursor.
pub struct InputField<'a>(pub &'a TextInput);

impl InputField<'_> {
    /// The rows that the text takes in so many columns. Those of a long text are not counted.
    pub fn height(&self, columns: usize) -> usize {
        if !self.0.is_whole() {
            return usize::MAX;
        }
        let text_area = self.0.area();
        let mut probe = TextArea::new(text_area.lines().to_vec());
        probe.set_wrap_mode(text_area.wrap_mode());
        // A text area learns its width only by being drawn.
        let area = Rect::new(0, 0, columns.saturating_sub(1).clamp(1, MOST_COLUMNS) as u16, 1);
        (&probe).render(area, &mut Buffer::empty(area));
        probe.move_cursor(CursorMove::Bottom);
        probe.move_cursor(CursorMove::End);
        probe.screen_cursor().row + 1
    }
}

impl StatefulWidget for InputField<'_> {
    /// Where the terminal's cursor belongs, if there is room for the field.
    type State = Option<FieldCursor>;

    fn render(self, area: Rect, buffer: &mut Buffer, cursor: &mut Option<FieldCursor>) {
        let text_area = self.0.area();
        let inner = Rect { width: area.width.saturating_sub(1), ..area };
        if inner.is_empty() {
            *cursor = None;
            return;
        }
        print::clear(area, buffer);
        // The text area draws aside, because it leaves characters such as bidi overrides in.
        let mut unescaped = Buffer::empty(inner);
        text_area.render(inner, &mut unescaped);
        if self.0.shows_markup {
            style_markup(text_area, &mut unescaped);
        }
        for (y, row) in (0..).zip(unescaped.content.chunks(inner.width.into())) {
            let mut x = 0;
            while let Some(cell) = row.get(x) {
                let symbol = text::escape_controls(cell.symbol());
                let line = Line::from(Span::styled(symbol.as_ref(), cell.style()));
                print::line_at(&line, Offset::new(x as i32, y), area, buffer);
                x += text::width(&symbol).max(1);
            }
        }
        let in_text = text_area.screen_cursor();
        let (rows_above, _) = text_area.scroll_offset();
        let column = in_text.col.min(inner.width.into());
        let row = in_text.row.saturating_sub(rows_above.into()).min(usize::from(inner.height) - 1);
        let position = Position::new(inner.x + column as u16, inner.y + row as u16);
        *cursor = Some(FieldCursor { position, text_area: inner });
    }
}

/// Styles the cells that the text area has drawn by the markers in their lines.
fn style_markup(text_area: &TextArea, drawn: &mut Buffer) {
    let area = drawn.area;
    let first_row = usize::from(text_area.scroll_offset().0);
    for (row, y) in (first_row..).zip(area.top()..area.bottom()) {
        let DataCursor(line, _) = text_area.screen_to_data(row, 0);
        let parts = text_area.lines().get(line).map(|line| rich::styled_parts(line));
        let Some(parts) = parts.filter(|parts| !parts.is_empty()) else { continue };
        let is_written = |&x: &u16| drawn[(x, y)].symbol() != " ";
        let Some(last) = (area.left()..area.right()).rfind(is_written) else { continue };
        for x in area.left()..=last {
            let DataCursor(_, column) = text_area.screen_to_data(row, (x - area.x).into());
            for part in parts.iter().filter(|part| part.columns.contains(&column)) {
                drawn[(x, y)].modifier |= font(&part.style);
                if part.style.faint {
                    drawn[(x, y)].modifier |= Modifier::DIM;
                }
            }
        }
    }
}
