//! Chooses the first row on the screen, from the cursor and the last frame's first row.

use super::rows::Rows;
use crate::outline::{Direction, NodeId};

/// Rows kept between the cursor and the edge of the screen.
const MARGIN: usize = 2;

/// Scrolls as little as keeps the cursor in a screen of `page` lines, or after a jump puts it near
/// the middle. `height` gives the lines that a row takes. Only rows near the cursor are looked at.
pub fn first_row(
    rows: Rows,
    cursor: NodeId,
    old_first_row: Option<NodeId>,
    page: usize,
    mut height: impl FnMut(NodeId) -> usize,
) -> NodeId {
    let margin = MARGIN.min(page / 5);

    // `above[n]` is n rows above the cursor, and `below[n]` n rows below it.
    let mut above = Vec::new();
    let mut old_distance = None;
    for node in rows.rows_towards(cursor, Direction::Backward).take(2 * page) {
        if Some(node) == old_first_row {
            old_distance = Some(above.len());
        }
        above.push(node);
        if old_distance.is_some() && above.len() > margin {
            break;
        }
    }
    let reach = if old_distance.is_some() { margin + 1 } else { page };
    let below: Vec<_> = rows.rows_towards(cursor, Direction::Forward).take(reach).collect();

    let spare_lines = page.saturating_sub(height(cursor));
    let margin_lines = lines_taken(&below[1..], margin, &mut height);
    let most_lines_above = spare_lines.saturating_sub(margin_lines);
    let distance = match old_distance {
        Some(distance) => distance.max(margin),
        None if old_first_row.is_some_and(|old| below.contains(&old)) => margin,
        None => {
            // Near the end, more is shown above the cursor, so that the screen stays full.
            let is_near_end = below.len() < page;
            let lines_below =
                if is_near_end { lines_taken(&below[1..], page, &mut height) } else { page };
            let lines_above = (most_lines_above / 2).max(spare_lines.saturating_sub(lines_below));
            rows_that_fit(&above[1..], lines_above, &mut height)
        }
    };
    above[distance.min(rows_that_fit(&above[1..], most_lines_above, &mut height))]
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
