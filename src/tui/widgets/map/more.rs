//! Says how many of a list of siblings lie above the screen and below it, as in `↑4 more │`.

use super::boxes::NodeBox;
use crate::editor::Rows;
use crate::outline::{Direction, Side};
use crate::tui::theme::Theme;
use crate::tui::widgets::print;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

/// Counting stops here, so that a frame costs the same however long the list is.
const MOST_COUNTED: usize = 500;

pub struct MoreSigns<'a> {
    pub theme: &'a Theme,
    pub rows: Rows<'a>,
    /// `None` for a list of roots.
    pub parent: Option<&'a NodeBox>,
    /// Those that were laid out, from top to bottom.
    pub siblings: Vec<&'a NodeBox>,
    pub side: Side,
    /// The column of the line that joins them. The signs go on the parent's side of it.
    pub trunk: i32,
}

impl Widget for MoreSigns<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let height = i32::from(area.height);
        let glyphs = self.theme.glyphs;
        let above = self.count(Direction::Backward, |item| item.middle() < 0);
        self.put(glyphs.above, above, 0..height / 2, area, buffer);
        let below = self.count(Direction::Forward, |item| item.middle() >= height);
        self.put(glyphs.below, below, (height / 2..height).rev(), area, buffer);
    }
}

impl MoreSigns<'_> {
    /// A branch that is wholly off the screen has no sign: it counts as one among its own siblings.
    fn count(&self, direction: Direction, is_off_screen: impl Fn(&NodeBox) -> bool) -> usize {
        let laid_out = self.siblings.iter().filter(|item| is_off_screen(item)).count();
        let is_all_off = laid_out == self.siblings.len() && self.parent.is_some_and(is_off_screen);
        let outermost = match direction {
            Direction::Backward => self.siblings.first(),
            Direction::Forward => self.siblings.last(),
        };
        match outermost {
            Some(outermost) if laid_out > 0 && !is_all_off => {
                let further = self.rows.on(self.side).siblings_towards(outermost.node, direction);
                laid_out + further.skip(1).take(MOST_COUNTED).count()
            }
            _ => 0,
        }
    }

    /// Writes in the first of `rows` that has room, so that the sign covers nothing: beside the
    /// trunk, or failing that at the screen's far edge.
    fn put(
        &self,
        arrow: &str,
        count: usize,
        rows: impl Iterator<Item = i32> + Clone,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let number = match count {
            0 => return,
            1..=MOST_COUNTED => count.to_string(),
            _ => format!("{MOST_COUNTED}+"),
        };
        let signs = [format!(" {arrow}{number} more "), format!(" {arrow}{number} ")]
            .map(|words| Line::from(Span::styled(words, self.theme.faint)));
        let screen_width = i32::from(area.width);
        let places = match self.side {
            Side::Right => [SignPlace::EndingAt(self.trunk), SignPlace::EndingAt(screen_width)],
            Side::Left => [SignPlace::StartingAt(self.trunk + 1), SignPlace::StartingAt(0)],
        };
        if !(0..=screen_width).contains(&self.trunk) {
            return;
        }
        for place in places {
            for y in rows.clone() {
                for sign in &signs {
                    if let Some(cells) = place.blank_cells(y, sign.width(), area, buffer) {
                        return print::line(sign, cells, buffer);
                    }
                }
            }
        }
    }
}

/// Where in a row a sign may go.
#[derive(Clone, Copy)]
enum SignPlace {
    StartingAt(i32),
    EndingAt(i32),
}

impl SignPlace {
    /// `None` unless all the cells are blank and on the screen.
    fn blank_cells(self, y: i32, width: usize, area: Rect, buffer: &Buffer) -> Option<Rect> {
        let x = match self {
            Self::StartingAt(x) => x,
            Self::EndingAt(x) => x - width as i32,
        };
        let cells = print::clip(area, Offset::new(x, y), width, 1);
        let is_blank = cells.positions().all(|at| buffer[at].symbol() == " ");
        (is_blank && usize::from(cells.width) == width).then_some(cells)
    }
}
