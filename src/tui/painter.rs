//! Sends the terminal only what differs from the last frame. Unlike ratatui's backends it moves
//! rows with a scroll region, which is what keeps a held key light on a slow link.

use super::draw::Frame;
use crate::outline::text;
use ratatui::buffer::Cell;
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

type Pen = (Color, Color, Modifier);
const PLAIN: Pen = (Color::Reset, Color::Reset, Modifier::empty());

/// A cell in a third of the room, which is what makes comparing two frames quick.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Mark {
    /// The bytes of a short grapheme, or the hash of a long one.
    symbol: u32,
    pen: Pen,
    width: u8,
}

const BLANK: Mark = Mark { symbol: b' ' as u32, pen: PLAIN, width: 1 };

impl Mark {
    fn of(cell: &Cell) -> Self {
        let width = || text::grapheme_width(cell.symbol()).clamp(1, 2) as u8;
        let (symbol, width) = match cell.symbol().as_bytes() {
            &[byte] => (byte.into(), 1),
            short @ ([_, _] | [_, _, _] | [_, _, _, _]) => {
                (short.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte)), width())
            }
            long => (xxhash_rust::xxh3::xxh3_64(long) as u32, width()),
        };
        Self { symbol, pen: (cell.fg, cell.bg, cell.modifier), width }
    }

    fn width(self) -> usize {
        self.width.into()
    }
}

pub struct Painter {
    /// The rows that the terminal shows; none when that is not known.
    shown: Vec<Vec<Mark>>,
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
            pen: PLAIN,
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
        let (columns, rows) =
            (usize::from(frame.buffer.area.width).max(1), frame.buffer.area.height.into());
        let cells = frame.buffer.content.chunks(columns);
        let wanted: Vec<Vec<_>> =
            cells.clone().map(|row| row.iter().map(Mark::of).collect()).collect();
        let (region, old) = std::mem::replace(
            &mut self.region,
            (frame.scrolling, row_hashes(&wanted, frame.scrolling)),
        );
        if self.shown.len() != rows || self.shown.iter().any(|row| row.len() != columns) {
            self.out.push_str("\x1b[m\x1b[?25l\x1b[r\x1b[2J");
            self.shown = vec![vec![BLANK; columns]; rows];
            (self.pen, self.at, self.is_cursor_shown) = (PLAIN, None, false);
        } else if let Some(by) =
            best_shift(&old, &self.region.1).filter(|_| region == frame.scrolling)
        {
            self.scroll(region, by);
        }
        for (y, ((old, new), cells)) in
            std::mem::take(&mut self.shown).iter().zip(&wanted).zip(cells).enumerate()
        {
            if old != new {
                self.paint_row(y, old, new, cells);
            }
        }
        self.shown = wanted;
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
        self.set_pen(PLAIN);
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
        fresh.iter_mut().for_each(|row| row.fill(BLANK));
    }

    fn paint_row(&mut self, y: usize, old: &[Mark], new: &[Mark], cells: &[Cell]) {
        let filled = |marks: &[Mark]| {
            marks
                .iter()
                .rposition(|&mark| mark != BLANK)
                .map_or(0, |last| last + marks[last].width())
        };
        // Writing over half of a wide character spoils the other half.
        let (mut x, mut spoilt_to, end) = (0, 0, filled(new));
        while x < new.len() {
            if old[x] == new[x] && x >= spoilt_to {
                x += new[x].width();
                continue;
            }
            self.go_over(x, y, cells);
            self.set_pen(new[x].pen);
            if x >= end {
                return self.out.push_str("\x1b[K");
            }
            let blanks = new[x..].iter().take_while(|&&mark| mark == BLANK).count();
            let stale = filled(&old[x..x + blanks]).min(blanks);
            if stale >= LONG_BLANK {
                let _ = write!(self.out, "\x1b[{stale}X");
                x += stale;
            } else {
                self.put(&cells[x], x + new[x].width(), y, new.len());
                x += new[x].width();
            }
            spoilt_to = old.get(x - 1).map_or(0, |last| x - 1 + last.width());
        }
    }

    fn put(&mut self, cell: &Cell, next: usize, y: usize, columns: usize) {
        let symbol = cell.symbol();
        self.out.push_str(&text::harmless(symbol));
        // Terminals disagree on the width of emoji and of sequences, so the place is said anew.
        let is_disputed = symbol.len() > 3
            || (symbol.len() == 3
                && (symbol.chars().count() > 1 || ("\u{2600}".."\u{2C00}").contains(&symbol)));
        self.at = (!is_disputed && next < columns).then_some((next, y));
    }

    /// Gets to a cell, by writing the few before it again if that is shortest.
    fn go_over(&mut self, x: usize, y: usize, row: &[Cell]) {
        if let Some((from, _)) =
            self.at.filter(|&(from, line)| line == y && (from..from + 4).contains(&x))
            && row[from..x]
                .iter()
                .all(|cell| Mark::of(cell).pen == self.pen && cell.symbol().len() == 1)
        {
            (from..x).for_each(|column| self.put(&row[column], column + 1, y, row.len()));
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

    fn set_pen(&mut self, wanted @ (fg, bg, modifier): Pen) {
        let (mut old_fg, mut old_bg, mut old_modifier) = std::mem::replace(&mut self.pen, wanted);
        if (old_fg, old_bg, old_modifier) == wanted {
            return;
        }
        let mut codes: Vec<String> = Vec::new();
        if !modifier.contains(old_modifier)
            || (fg == Color::Reset && old_fg != fg)
            || (bg == Color::Reset && old_bg != bg)
        {
            (old_fg, old_bg, old_modifier) = PLAIN;
            codes.extend((wanted != PLAIN).then(|| "0".into()));
        }
        let added = modifier - old_modifier - self.unsupported;
        codes.extend(
            SGR.iter().filter(|(flag, _)| added.contains(*flag)).map(|(_, code)| code.to_string()),
        );
        for (base, colour) in [(30, fg, old_fg), (40, bg, old_bg)]
            .into_iter()
            .filter(|(_, new, old)| new != old)
            .map(|(base, new, _)| (base, new))
        {
            codes.push(match colour {
                Color::Indexed(index @ 0..8) => (base + index).to_string(),
                Color::Indexed(index @ 8..16) => (base + 52 + index).to_string(),
                Color::Indexed(index) => format!("{};5;{index}", base + 8),
                Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
                _ => (base + 9).to_string(),
            });
        }
        if !codes.is_empty() || (old_fg, old_bg, old_modifier) == PLAIN {
            let _ = write!(self.out, "\x1b[{}m", codes.join(";"));
        }
    }
}

/// A blank row's is 0.
fn row_hashes(rows: &[Vec<Mark>], region: Rect) -> Vec<u64> {
    let hash = |row: &Vec<Mark>| {
        row.iter()
            .take(region.right().into())
            .fold(0u64, |hash, mark| hash.rotate_left(7) ^ u64::from(mark.symbol ^ BLANK.symbol))
    };
    rows.iter().skip(region.y.into()).take(region.height.into()).map(hash).collect()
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
