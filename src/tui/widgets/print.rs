//! Putting a document's text into a `Buffer`, where rendering a `Line` would not do:
//!
//! - The map's nodes start left of and above the screen, and a `Rect` cannot.
//! - Text must take the columns that `text::wrap` gave it. ratatui measures a few graphemes as
//!   wider (Indic conjuncts, half-width kana with a sound mark), and would cut the row's end off.
//! - Text may land on the second half of a wide grapheme, which ratatui would then never send.
//!
//! Offsets count from the top left corner of `area`, and whatever falls outside it is left out.

use super::line::plain;
use crate::text;
use ratatui::buffer::{Buffer, CellDiffOption, CellWidth};
use ratatui::layout::{Offset, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use std::num::NonZeroU16;
use unicode_segmentation::UnicodeSegmentation;

/// The part of a box that is inside `area`.
pub fn clip(area: Rect, at: Offset, width: usize, height: usize) -> Rect {
    let column = |x: i32| x.clamp(0, area.width.into()) as u16;
    let row = |y: i32| y.clamp(0, area.height.into()) as u16;
    let left = column(at.x);
    let top = row(at.y);
    let right = column(at.x.saturating_add(width as i32));
    let bottom = row(at.y.saturating_add(height as i32));
    Rect::new(area.x + left, area.y + top, right - left, bottom - top)
}

/// Empties an area that something else has been drawn in.
pub fn clear(area: Rect, buffer: &mut Buffer) {
    if area.is_empty() {
        return;
    }
    for row in area.rows() {
        remove_overhang(row.as_position(), buffer);
    }
    Clear.render(area, buffer);
}

pub fn lines(lines: &[Line], area: Rect, buffer: &mut Buffer) {
    for (text, row) in lines.iter().zip(area.rows()) {
        line(text, row, buffer);
    }
}

pub fn line(line: &Line, area: Rect, buffer: &mut Buffer) {
    line_at(line, Offset::ZERO, area, buffer);
}

/// Prints a line so that it ends at the area's right edge.
pub fn line_at_right(line: &Line, area: Rect, buffer: &mut Buffer) {
    let x = i32::from(area.width) - text::width(&plain(line)) as i32;
    line_at(line, Offset::new(x, 0), area, buffer);
}

pub fn line_at(line: &Line, mut at: Offset, area: Rect, buffer: &mut Buffer) {
    let text = plain(line);
    let mut printed = 0;
    let mut span_end = 0;
    for span in line {
        span_end += span.content.len();
        let style = line.style.patch(span.style);
        // A grapheme that runs on into the next span has the style of its start.
        while printed < span_end && at.x < area.width.into() {
            let grapheme = first_grapheme(&text[printed..]);
            at.x += put(grapheme, style, at, area, buffer);
            printed += grapheme.len();
        }
    }
}

/// Prints a span of one grapheme, such as a bullet or a piece of an edge.
pub fn glyph_at(glyph: &Span, at: Offset, area: Rect, buffer: &mut Buffer) {
    put(&glyph.content, glyph.style, at, area, buffer);
}

fn first_grapheme(text: &str) -> &str {
    // Most text is ASCII, in which no two printable characters join.
    if let [first, second, ..] = text.as_bytes()
        && first.is_ascii()
        && second.is_ascii()
    {
        return &text[..1];
    }
    text.graphemes(true).next().unwrap_or(text)
}

/// Returns the grapheme's width, whether or not it is in view.
fn put(grapheme: &str, style: Style, at: Offset, area: Rect, buffer: &mut Buffer) -> i32 {
    let width = text::grapheme_width(grapheme);
    let cells = clip(area, at, width, 1);
    if cells.is_empty() || usize::from(cells.width) < width {
        return width as i32;
    }
    remove_overhang(cells.as_position(), buffer);
    for x in cells.left()..cells.right() {
        buffer[(x, cells.y)].reset();
    }
    let cell = &mut buffer[cells.as_position()];
    cell.set_symbol(&text::escape_controls(grapheme)).set_style(style);
    if cell.cell_width() != cells.width
        && let Some(width) = NonZeroU16::new(cells.width)
    {
        cell.set_diff_option(CellDiffOption::ForcedWidth(width));
    }
    width as i32
}

/// Removes a wide grapheme that reaches into a cell from the left.
fn remove_overhang(at: Position, buffer: &mut Buffer) {
    if let Some(x) = at.x.checked_sub(1)
        && buffer[(x, at.y)].cell_width() > 1
    {
        buffer[(x, at.y)].reset();
    }
}
