//! The mind map view.
//!
//! A frame costs the same for any size of map, because only the nodes within a screen or so of
//! the cursor are laid out. It takes four steps. `window` chooses those nodes. `boxes` measures
//! their labels and arranges them: the children of a node stack up beside it, and it is centred on
//! them. `camera` chooses the part of that layout to show. Last, the boxes and `edges` are drawn.
//!
//! Here the cursor is on `d`, and the frame is the screen. `a` and `g` lie outside it but are laid
//! out, so that edges lead off to them. Siblings more than a screen further on are never read.
//!
//! ```text
//!             ╭─ a
//!  ┌──────────┼──────────────┐
//!  │          │       ╭─ c   │
//!  │  Root ───┼─ b ───┼─▌d   │
//!  │          │       ╰─ e   │
//!  └──────────┼──────────────┘
//!             ╰─ g
//! ```

mod boxes;
mod camera;
mod edges;
mod window;

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::scene::Scene;
use super::{line, print};
use crate::outline::Side;
use boxes::{NodeBox, ROOT_PADDING};
use edges::Edges;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::style::Stylize;
use ratatui::widgets::{Block, Borders, StatefulWidget, Widget};

pub struct MapView<'a> {
    pub scene: &'a Scene<'a>,
}

impl StatefulWidget for MapView<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let Some(cursor) = self.scene.editor.view.cursor else { return };
        let nodes = window::nodes_near(self.scene.rows, cursor, area.height.into());
        let mut boxes = boxes::arrange(self.scene, &nodes, area.as_size());
        let children = boxes::children_of_each(&boxes);
        camera::move_onto_screen(&mut boxes, cursor, area.as_size(), &drawn.map_positions);
        camera::keep_parents_in_view(&mut boxes, &children, cursor, area.height.into());
        drawn.map_positions =
            boxes.iter().map(|item| (item.node, Offset::new(item.x, item.y))).collect();

        for (parent, children) in boxes.iter().zip(&children) {
            self.render_box(parent, area, buffer, drawn);
            for side in [Side::Left, Side::Right] {
                let children = children.iter().map(|&child| &boxes[child]);
                let children = children.filter(|child| child.side == side).collect();
                Edges { theme: self.scene.theme, parent, children }.render(area, buffer, drawn);
            }
        }
    }
}

impl MapView<'_> {
    fn render_box(&self, item: &NodeBox, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let corner = Offset::new(item.x, item.y);
        let visible = print::clip(area, corner, item.width as usize, item.height as usize);
        if visible.is_empty() {
            return;
        }
        let is_root = item.parent.is_none();
        if is_root {
            print::clear(visible, buffer);
            self.root_border(item, area).render(visible, buffer);
        }
        let padding = if is_root { ROOT_PADDING } else { Offset::ZERO };
        let start = Offset::new(item.x + padding.x, item.y + padding.y);
        let width = item.width - 2 * padding.x;
        if let Some(input) = self.scene.input_in(item.node) {
            let height = item.height - 2 * padding.y;
            let input_area = print::clip(area, start, width as usize, height as usize);
            InputField(input).render(input_area, buffer, &mut drawn.cursor);
        } else {
            for (y, text) in (start.y..).zip(&item.label.lines) {
                let spare = width - line::width(text) as i32;
                if is_root {
                    let bold = text.clone().bold();
                    print::line_at(&bold, Offset::new(start.x + spare / 2, y), area, buffer);
                } else {
                    let indent = if item.side == Side::Left { spare } else { 0 };
                    print::line_at(text, Offset::new(start.x + indent, y), area, buffer);
                }
            }
        }
        if let Some(sign) = self.scene.gutter_sign(item.node) {
            let x = if item.side == Side::Left { start.x + width } else { start.x - 1 };
            print::glyph_at(&sign, Offset::new(x, start.y), area, buffer);
        }
        drawn.add_target(visible, Target::Node(item.node));
    }

    /// Without the sides that are off the screen.
    fn root_border(&self, root: &NodeBox, area: Rect) -> Block<'static> {
        let theme = self.scene.theme;
        let mut borders = Borders::NONE;
        borders.set(Borders::LEFT, root.x >= 0);
        borders.set(Borders::TOP, root.y >= 0);
        borders.set(Borders::RIGHT, root.x + root.width <= area.width.into());
        borders.set(Borders::BOTTOM, root.y + root.height <= area.height.into());
        Block::new().borders(borders).border_set(theme.glyphs.border()).border_style(theme.accent)
    }
}
