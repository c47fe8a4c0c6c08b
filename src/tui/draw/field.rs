//! Text being typed.

use super::canvas::Canvas;
use crate::editor::TextInput;
use crate::text;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::Widget;
use ratatui_textarea::{CursorMove, TextArea};

/// The rows that the text takes in so many columns.
pub fn height(input: &TextInput, columns: usize) -> usize {
    let mut probe = TextArea::new(input.area().lines().to_vec());
    probe.set_wrap_mode(input.area().wrap_mode());
    // A text area learns its width only by being drawn.
    let area = Rect::new(0, 0, columns.saturating_sub(1).clamp(1, 1000) as u16, 1);
    (&probe).render(area, &mut Buffer::empty(area));
    probe.move_cursor(CursorMove::Bottom);
    probe.move_cursor(CursorMove::End);
    probe.screen_cursor().row + 1
}

/// Returns where the terminal's cursor belongs. The last column is kept free for it.
pub fn draw(input: &TextInput, canvas: &mut Canvas) -> Option<Position> {
    let area = Rect { width: canvas.area.width.saturating_sub(1), ..canvas.area };
    if area.is_empty() {
        return None;
    }
    canvas.clear();
    let mut buffer = Buffer::empty(area);
    input.area().render(area, &mut buffer);
    for (y, row) in (0..).zip(buffer.content.chunks(area.width.into())) {
        let mut x = 0;
        while let Some(cell) = row.get(x as usize) {
            x = canvas.text(x, y, &text::harmless(cell.symbol()), cell.style()).max(x + 1);
        }
    }
    let cursor = input.area().screen_cursor();
    let row = cursor.row.saturating_sub(input.area().scroll_offset().0.into());
    Some(Position::new(
        area.x + cursor.col.min(area.width.into()) as u16,
        area.y + row.min(usize::from(area.height) - 1) as u16,
    ))
}
