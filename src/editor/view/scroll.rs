//! Chooses the first row on the screen, from the cursor and the last frame.

use super::rows::Rows;
use crate::outline::{Direction, NodeId};

/// Rows kept between the cursor and the edge of the screen.
const MARGIN: usize = 2;

/// How a frame of the outline was scrolled.
#[derive(Clone, Copy)]
pub struct Scroll {
    pub first_row: NodeId,
    cursor: NodeId,
    page: usize,
    /// From the top of the screen to the end of the margin below the cursor.
    lines_needed: usize,
    /// After the last row.
    blank_lines: usize,
}

/// Scrolls as little as keeps the cursor in a screen of `page` lines, or after a jump puts it near
/// the middle. If that leaves blank lines after the last row, it scrolls back to fill them.
/// `height` gives the lines that a row takes. Only rows near the cursor are looked at.
pub fn choose(
    rows: Rows,
    cursor: NodeId,
    old_first_row: Option<NodeId>,
    last: Option<Scroll>,
    page: usize,
    mut height: impl FnMut(NodeId) -> usize,
) -> Scroll {
    let margin = MARGIN.min(page / 5);

    // `above[n]` is n rows above the cursor, and `below[n]` n rows below it.
    let above: Vec<_> = rows.rows_towards(cursor, Direction::Backward).take(2 * page).collect();
    let below: Vec<_> = rows.rows_towards(cursor, Direction::Forward).take(page).collect();
    let old_distance = above.iter().position(|&node| Some(node) == old_first_row);

    let spare_lines = page.saturating_sub(height(cursor));
    let margin_lines = lines_taken(&below[1..], margin, &mut height);
    let cursor_lines = height(cursor) + margin_lines;
    let most_lines_above = page.saturating_sub(cursor_lines);
    let wanted = match old_distance {
        Some(distance) => distance.max(margin),
        None if old_first_row.is_some_and(|old| below.contains(&old)) => margin,
        None => rows_that_fit(&above[1..], most_lines_above / 2, &mut height),
    };
    let distance = wanted.min(rows_that_fit(&above[1..], most_lines_above, &mut height));

    let lines_above = lines_taken(&above[1..=distance], page, &mut height);
    let room_below = spare_lines.saturating_sub(lines_above);
    let blank_lines = room_below - lines_taken(&below[1..], room_below, &mut height);
    let mut lines_to_fill = lines_above + blank_lines;

    // The pane comes and goes as the cursor moves, and takes up to half of the screen. Rows would
    // jump to and fro if they filled its place at once, so they never push a moving cursor down.
    if let Some(last) = last
        && old_distance.is_some()
        && blank_lines <= page / 2
    {
        let has_stepped = above[1..].contains(&last.cursor) || below[1..].contains(&last.cursor);
        let is_unchanged =
            last.cursor == cursor && last.page == page && last.blank_lines == blank_lines;
        if has_stepped || is_unchanged {
            lines_to_fill = lines_to_fill.min(last.lines_needed.saturating_sub(cursor_lines));
        }
    }
    let distance = distance.max(rows_that_fit(&above[1..], lines_to_fill, &mut height));
    let lines_above_cursor = lines_taken(&above[1..=distance], page, &mut height);
    let blank_lines = (lines_above + blank_lines).saturating_sub(lines_above_cursor);
    let lines_needed = lines_above_cursor + cursor_lines;
    Scroll { first_row: above[distance], cursor, page, lines_needed, blank_lines }
}

/// The lines that the rows take, counting no further than `most`.
fn lines_taken(rows: &[NodeId], most: usize, height: impl FnMut(NodeId) -> usize) -> usize {
    rows.iter().copied().take(most).map(height).sum::<usize>().min(most)
}

fn rows_that_fit(rows: &[NodeId], lines: usize, mut height: impl FnMut(NodeId) -> usize) -> usize {
    let mut used = 0;
    for (count, &node) in rows.iter().enumerate() {
        used += height(node);
        if used > lines {
            return count;
        }
    }
    rows.len()
}
