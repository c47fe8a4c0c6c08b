//! A picture that the terminal paints over its cells, as with sixel.

use ratatui::layout::Rect;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq)]
pub struct Graphic {
    /// The frame leaves these cells empty.
    pub area: Rect,
    /// Paints the picture from the cursor on.
    pub sequence: Rc<str>,
}

impl Graphic {
    pub(super) fn covers_row(&self, y: usize) -> bool {
        (usize::from(self.area.top())..self.area.bottom().into()).contains(&y)
    }
}
