//! The sign of where a dragged branch would land.

use super::drawn::{Drawn, Target};
use super::print;
use crate::editor::{Landing, Relation};
use crate::tui::theme::Theme;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::Widget;

/// An arrow beside the node that the pointer is on. A line along the node shows a place beside it,
/// and reverse video a place under it.
pub struct LandingSign<'a> {
    pub landing: Landing,
    pub theme: &'a Theme,
    pub drawn: &'a Drawn,
}

impl Widget for LandingSign<'_> {
    fn render(self, view: Rect, buffer: &mut Buffer) {
        let Some(node) = self.drawn.area_of(Target::Node(self.landing.node)) else { return };
        let row = |y| Rect { y, height: 1, ..node }.intersection(view);
        let glyphs = self.theme.glyphs;
        let (arrow, area, style) = match self.landing.relation {
            Relation::Above => {
                (glyphs.above, row(node.y.saturating_sub(1)), Style::new().underlined())
            }
            Relation::Below => (glyphs.below, row(node.bottom() - 1), Style::new().underlined()),
            Relation::Under => (glyphs.under, node, Style::new().reversed()),
        };
        buffer.set_style(area, style);
        let beside =
            Offset::new(i32::from(node.x.saturating_sub(view.x + 1)), i32::from(node.y - view.y));
        print::glyph_at(&Span::styled(arrow, self.theme.accent.bold()), beside, view, buffer);
    }
}
