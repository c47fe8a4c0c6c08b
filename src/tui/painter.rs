//! Sends the terminal only what differs from the last frame. Unlike ratatui's backends it moves
//! rows with a scroll region, which is what keeps a held key light on a slow link.

use super::draw::Frame;
use super::grid::{Cell, Grid, Pen};
use crate::text;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier};
use std::fmt::Write;

const SGR: [(Modifier, &str); 6] = [
    (Modifier::BOLD, "1"),
    (Modifier::DIM, "2"),
    (Modifier::ITALIC, "3"),
    (Modifier::UNDERLINED, "4"),
    (Modifier::REVERSED, "7"),
    (Modifier::CROSSED_OUT, "9"),
];
/// From this many blanks on, erasing is shorter than writing them.
const LONG_BLANK: usize = 8;

pub struct Painter {
    /// The rows that the terminal shows; none when that is not known.
    shown: Vec<Vec<Cell>>,
    /// The last frame's scrolling region, with a hash of each row of it.
    region: (Rect, Vec<u64>),
    pen: Pen,
    at: Option<(usize, usize)>,
    is_cursor_shown: bool,
    /// Modifiers that this terminal would show as something else.
    unsupported: Modifier,
    out: String,
}

impl Painter {
    pub fn new(has_italics: bool) -> Self {
        let unsupported = if has_italics { Modifier::empty() } else { Modifier::ITALIC };
        Self {
            shown: Vec::new(),
            region: Default::default(),
            pen: Pen::PLAIN,
            at: None,
            is_cursor_shown: false,
            unsupported,
            out: String::new(),
        }
    }

    /// For after something else has written to the terminal.
    pub fn forget(&mut self) {
        self.shown.clear();
    }

    /// The bytes that make the terminal show `frame`; none if it does already.
    pub fn paint(&mut self, frame: &Frame) -> &[u8] {
        self.out.clear();
        let grid = &frame.grid;
        let (columns, rows) = (usize::from(grid.area().width), grid.rows().count());
        let (region, old) = std::mem::replace(
            &mut self.region,
            (frame.scrolling, row_hashes(grid, frame.scrolling)),
        );
        if self.shown.len() != rows || self.shown.iter().any(|row| row.len() != columns) {
            self.out.push_str("\x1b[m\x1b[?25l\x1b[r\x1b[2J");
            self.shown = vec![vec![Cell::BLANK; columns]; rows];
            (self.pen, self.at, self.is_cursor_shown) = (Pen::PLAIN, None, false);
        } else if let Some(by) =
            best_shift(&old, &self.region.1).filter(|_| region == frame.scrolling)
        {
            self.scroll(region, by);
        }
        let mut shown = std::mem::take(&mut self.shown);
        for (y, (old, new)) in shown.iter_mut().zip(grid.rows()).enumerate() {
            if old != new {
                self.paint_row(y, old, new, grid);
                old.copy_from_slice(new);
            }
        }
        self.shown = shown;
        if let Some(Position { x, y }) = frame.cursor {
            self.go(x.into(), y.into());
        }
        if std::mem::replace(&mut self.is_cursor_shown, frame.cursor.is_some())
            != frame.cursor.is_some()
        {
            self.out.push_str(if frame.cursor.is_some() { "\x1b[?25h" } else { "\x1b[?25l" });
        }
        self.out.as_bytes()
    }

    /// Moves the region's rows up by `by`, or down if that is negative.
    fn scroll(&mut self, region: Rect, by: isize) {
        self.set_pen(Pen::PLAIN);
        let (top, bottom) = (usize::from(region.top()), usize::from(region.bottom()));
        let (edge, step) = if by > 0 { (bottom, "\n") } else { (top + 1, "\x1bM") };
        let _ = write!(
            self.out,
            "\x1b[{};{bottom}r\x1b[{edge}H{}\x1b[r",
            top + 1,
            step.repeat(by.unsigned_abs())
        );
        self.at = Some((0, 0));
        let (rows, moved) = (&mut self.shown[top..bottom], by.unsigned_abs());
        let kept = rows.len() - moved;
        rows.rotate_left(if by > 0 { moved } else { kept });
        let fresh = if by > 0 { &mut rows[kept..] } else { &mut rows[..moved] };
        fresh.iter_mut().for_each(|row| row.fill(Cell::BLANK));
    }

    fn paint_row(&mut self, y: usize, old: &[Cell], new: &[Cell], grid: &Grid) {
        let filled = |cells: &[Cell]| {
            cells
                .iter()
                .rposition(|&cell| cell != Cell::BLANK)
                .map_or(0, |last| last + cells[last].width())
        };
        // Writing over half of a wide character spoils the other half.
        let (mut x, mut spoilt_to, end) = (0, 0, filled(new));
        while x < new.len() {
            if old[x] == new[x] && x >= spoilt_to {
                x += new[x].width();
                continue;
            }
            self.go_over(x, y, new, grid);
            self.set_pen(new[x].pen);
            if x >= end {
                return self.out.push_str("\x1b[K");
            }
            let blanks = new[x..].iter().take_while(|&&cell| cell == Cell::BLANK).count();
            let stale = filled(&old[x..x + blanks]).min(blanks);
            if stale >= LONG_BLANK {
                let _ = write!(self.out, "\x1b[{stale}X");
                x += stale;
            } else {
                self.put(new[x], x, y, grid);
                x += new[x].width();
            }
            spoilt_to = old.get(x - 1).map_or(0, |last| x - 1 + last.width());
        }
    }

    fn put(&mut self, cell: Cell, x: usize, y: usize, grid: &Grid) {
        let (symbol, next) = (&*grid.grapheme(cell), x + cell.width());
        self.out.push_str(&text::harmless(symbol));
        // Terminals disagree on the width of emoji and of sequences, so the place is said anew.
        let is_disputed = symbol.len() > 3
            || (symbol.len() == 3
                && (symbol.chars().count() > 1 || ("\u{2600}".."\u{2C00}").contains(&symbol)));
        self.at = (!is_disputed && next < grid.area().width.into()).then_some((next, y));
    }

    /// Gets to a cell, by writing the few before it again if that is shortest.
    fn go_over(&mut self, x: usize, y: usize, row: &[Cell], grid: &Grid) {
        if let Some((from, _)) =
            self.at.filter(|&(from, line)| line == y && (from..from + 4).contains(&x))
            && row[from..x].iter().all(|cell| cell.pen == self.pen && cell.is_ascii())
        {
            (from..x).for_each(|column| self.put(row[column], column, y, grid));
        }
        self.go(x, y);
    }

    fn go(&mut self, x: usize, y: usize) {
        let _ = match self.at.replace((x, y)) {
            Some(at) if at == (x, y) => Ok(()),
            Some((_, line)) if line == y => write!(self.out, "\x1b[{}G", x + 1),
            _ => write!(self.out, "\x1b[{};{}H", y + 1, x + 1),
        };
    }

    fn set_pen(&mut self, wanted: Pen) {
        let mut old = std::mem::replace(&mut self.pen, wanted);
        if old == wanted {
            return;
        }
        let changed = |old: Pen| {
            let pairs = wanted.colours().into_iter().zip(old.colours());
            pairs
                .zip([30, 40])
                .filter(|((new, old), _)| new != old)
                .map(|((new, _), base)| (base, new))
        };
        let mut codes: Vec<String> = Vec::new();
        if !wanted.modifier.contains(old.modifier)
            || changed(old).any(|(_, new)| new == Color::Reset)
        {
            old = Pen::PLAIN;
            codes.extend((wanted != Pen::PLAIN).then(|| "0".into()));
        }
        let added = wanted.modifier - old.modifier - self.unsupported;
        codes.extend(
            SGR.iter().filter(|(flag, _)| added.contains(*flag)).map(|(_, code)| code.to_string()),
        );
        for (base, colour) in changed(old) {
            codes.push(match colour {
                Color::Indexed(index @ 0..8) => (base + index).to_string(),
                Color::Indexed(index @ 8..16) => (base + 52 + index).to_string(),
                Color::Indexed(index) => format!("{};5;{index}", base + 8),
                Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
                _ => (base + 9).to_string(),
            });
        }
        if !codes.is_empty() || old == Pen::PLAIN {
            let _ = write!(self.out, "\x1b[{}m", codes.join(";"));
        }
    }
}

/// A blank row's is 0.
fn row_hashes(grid: &Grid, region: Rect) -> Vec<u64> {
    let hash = |row: &[Cell]| {
        row.iter().take(region.right().into()).fold(0u64, |hash, cell| {
            hash.rotate_left(7) ^ u64::from(cell.symbol ^ Cell::BLANK.symbol)
        })
    };
    grid.rows().skip(region.y.into()).take(region.height.into()).map(hash).collect()
}

/// By how many rows to scroll so that the most of them are right already.
fn best_shift(old: &[u64], new: &[u64]) -> Option<isize> {
    let kept = |by: isize| {
        let (old, new) =
            (old.iter().skip(by.max(0).unsigned_abs()), new.iter().skip(by.min(0).unsigned_abs()));
        old.zip(new).filter(|&(old, new)| old == new && *new != 0).count()
    };
    let height = new.len() as isize;
    let best = (1 - height..height).max_by_key(|&by| (kept(by), std::cmp::Reverse(by.abs())))?;
    (kept(best) > kept(0) + 2).then_some(best)
}
