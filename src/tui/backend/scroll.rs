//! Finds out whether the rows of a region have moved up or down between two frames.

use ratatui::buffer::Cell;
use ratatui::layout::Rect;
use std::cmp::Reverse;

const BLANK_ROW: u64 = 0;
/// Scrolling costs bytes too, so it must put more than this many extra rows right.
const LEAST_GAIN: usize = 2;

/// A hash of the text of each row of a region. A collision costs bytes, never a wrong screen.
pub struct Fingerprints {
    region: Rect,
    rows: Vec<u64>,
}

impl Fingerprints {
    pub fn of(screen: &[Vec<Cell>], region: Rect) -> Self {
        let fingerprint = |row: &Vec<Cell>| {
            let bytes =
                row.iter().take(region.right().into()).flat_map(|cell| cell.symbol().bytes());
            bytes.fold(BLANK_ROW, |hash, byte| hash.rotate_left(7) ^ u64::from(byte ^ b' '))
        };
        let rows = screen.iter().skip(region.y.into()).take(region.height.into());
        Self { region, rows: rows.map(fingerprint).collect() }
    }
}

/// Where the text moves.
#[derive(Clone, Copy)]
pub enum Shift {
    Up(usize),
    Down(usize),
}

/// A shift of the screen's rows from `top` up to, but not including, `bottom`.
#[derive(Clone, Copy)]
pub struct Scroll {
    pub top: usize,
    pub bottom: usize,
    pub shift: Shift,
}

impl Scroll {
    /// The scroll after which the most rows are right already, if one is worth sending.
    pub fn between(old: &Fingerprints, new: &Fingerprints) -> Option<Self> {
        // A pane that comes or goes underneath changes only the height.
        let height = old.rows.len().min(new.rows.len());
        if (Rect { height: new.region.height, ..old.region }) != new.region {
            return None;
        }
        let old_rows = &old.rows[..height];
        let new_rows = &new.rows[..height];
        let rows_right_after = |shift| match shift {
            Shift::Up(count) => count_equal(&old_rows[count..], new_rows),
            Shift::Down(count) => count_equal(old_rows, &new_rows[count..]),
        };
        // Of equally good shifts, the first is taken, which is the shortest.
        let shifts = (1..height).flat_map(|count| [Shift::Up(count), Shift::Down(count)]);
        let shift = shifts.min_by_key(|&shift| Reverse(rows_right_after(shift)))?;
        if rows_right_after(shift) <= count_equal(old_rows, new_rows) + LEAST_GAIN {
            return None;
        }
        let top = usize::from(new.region.top());
        Some(Self { top, bottom: top + height, shift })
    }

    /// Does to a copy of the screen what the terminal does.
    pub fn apply(self, screen: &mut [Vec<Cell>]) {
        let rows = &mut screen[self.top..self.bottom];
        let uncovered = match self.shift {
            Shift::Up(count) => {
                rows.rotate_left(count);
                rows.len() - count..rows.len()
            }
            Shift::Down(count) => {
                rows.rotate_right(count);
                0..count
            }
        };
        for row in &mut rows[uncovered] {
            row.fill(Cell::EMPTY);
        }
    }
}

fn count_equal(old: &[u64], new: &[u64]) -> usize {
    old.iter().zip(new).filter(|&(old, new)| old == new && *new != BLANK_ROW).count()
}
