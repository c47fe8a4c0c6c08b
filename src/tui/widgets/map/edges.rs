//! The lines from a node of the map to its children: a stem, an upright trunk, and a twig each.

use super::boxes::NodeBox;
use crate::outline::Side;
use crate::tui::theme::{Junction, Theme};
use crate::tui::widgets::drawn::{Drawn, Target};
use crate::tui::widgets::print;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::text::Span;
use ratatui::widgets::StatefulWidget;

/// Distances are in columns from the side of the parent's box, where the root has its border.
const BORDER: i32 = 0;

pub struct Edges<'a> {
    pub theme: &'a Theme,
    /// The columns between the parent and its children. The trunk is in their middle.
    pub gap: i32,
    pub parent: &'a NodeBox,
    pub side: Side,
    /// Those on that side, from top to bottom.
    pub children: Vec<&'a NodeBox>,
}

impl StatefulWidget for &Edges<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let (Some(first), Some(last)) = (self.children.first(), self.children.last()) else {
            return;
        };
        let parent = self.parent;
        let glyphs = self.theme.glyphs;
        let side = self.side;
        let column = |distance| self.column(distance);
        let mut put = |glyph, style, distance, y| {
            let at = Offset::new(column(distance), y);
            print::glyph_at(&Span::styled(glyph, style), at, area, buffer);
        };

        let trunk = self.trunk_distance();
        let stem_y = parent.middle();
        if parent.label.has_border {
            let opening = match side {
                Side::Right => glyphs.lines.vertical_right,
                Side::Left => glyphs.lines.vertical_left,
            };
            put(opening, self.theme.accent, BORDER, stem_y);
            for distance in 1..trunk {
                put(glyphs.lines.horizontal, self.theme.accent, distance, stem_y);
            }
        } else {
            put(glyphs.lines.horizontal, parent.label.edge, trunk - 1, stem_y);
        }

        let top = first.middle().min(stem_y);
        let bottom = last.middle().max(stem_y);
        for y in top.max(0)..=bottom.min(area.height.into()) {
            let child = self.child_reached_from(y);
            let has_stem = y == stem_y;
            let has_twig = y == child.middle();
            let junction = Junction {
                up: y > top,
                down: y < bottom,
                left: if side == Side::Right { has_stem } else { has_twig },
                right: if side == Side::Right { has_twig } else { has_stem },
            };
            let is_cloud_guide = parent.label.has_cloud() && !has_stem && !has_twig;
            let glyph = if is_cloud_guide { glyphs.cloud_guide } else { glyphs.junction(junction) };
            put(glyph, child.label.edge, trunk, y);
            // The gap's last column is for the sign beside the child.
            if has_twig && trunk + 1 < self.gap {
                put(glyphs.lines.horizontal, child.label.edge, trunk + 1, y);
            }
        }

        let stem_start = Offset::new(column(1).min(column(trunk)), stem_y);
        let stem = print::clip(area, stem_start, trunk as usize, 1);
        drawn.add_target(stem, Target::Fold(parent.node));
    }
}

impl Edges<'_> {
    pub fn trunk_column(&self) -> i32 {
        self.column(self.trunk_distance())
    }

    fn trunk_distance(&self) -> i32 {
        (self.gap + 1) / 2
    }

    fn column(&self, distance: i32) -> i32 {
        match self.side {
            Side::Right => self.parent.x + self.parent.width - 1 + distance,
            Side::Left => self.parent.x - distance,
        }
    }

    /// The next child along the trunk from a row, going away from the stem. That stretch of the
    /// trunk has its colour.
    fn child_reached_from(&self, y: i32) -> &NodeBox {
        let children = &self.children;
        let index = if y < self.parent.middle() {
            children.partition_point(|child| child.middle() <= y).saturating_sub(1)
        } else {
            children.partition_point(|child| child.middle() < y).min(children.len() - 1)
        };
        children[index]
    }
}
