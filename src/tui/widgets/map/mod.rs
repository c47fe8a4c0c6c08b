//! The mind map view.
//!
//! A frame costs the same for any size of map, because only the nodes within a screen or so of
//! the cursor are laid out. It takes five steps. `overview` chooses the branches to draw as folded,
//! and their `density`, unless the user wants every unfolded node. `window` chooses the nodes to lay
//! out. `boxes` arranges their `labels`: the children of a node stack up beside it, with the middle one
//! level with it. `camera` chooses the part of that layout to show. Last, the boxes and `edges` are
//! drawn, with signs of how many `more` lie off the screen.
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
mod density;
mod edges;
mod labels;
pub(super) mod memory;
mod more;
mod overview;
mod window;

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::scene::Scene;
use super::{line, print};
use crate::editor::Rows;
use crate::outline::{NodeId, Side};
use boxes::{BoxMaker, NodeBox};
use edges::Edges;
use memory::{Memory, Overview, Situation};
use more::MoreSigns;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect, Size};
use ratatui::style::Stylize;
use ratatui::widgets::{Block, Borders, StatefulWidget, Widget};
use std::collections::HashMap;

pub struct MapView<'a> {
    pub scene: &'a Scene<'a>,
}

impl StatefulWidget for MapView<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let view = &self.scene.editor.view;
        let Some(cursor) = view.cursor else { return };
        let terminal = buffer.area.as_size();
        let last = drawn.last_map.take().filter(|last| last.terminal == terminal);
        let situation = self.situation(cursor, area.as_size(), last.as_ref());
        let mut earlier_overview = None;
        let mut aim = None;
        let mut last_positions = HashMap::new();
        if let Some(last) = last {
            if last.situation == situation && last.cursor == cursor {
                aim = last.aim(view.map.pan);
                earlier_overview = last.overview;
            } else if last.situation == situation {
                earlier_overview = last.overview.filter(|old| self.shows_all_children(old, cursor));
            }
            last_positions = last.positions;
        }

        let mut maker = BoxMaker::new(self.scene, situation.room);
        let overview =
            view.map.is_overview.then(|| overview::choose(&mut maker, cursor, earlier_overview));
        let rows = match &overview {
            Some(overview) => self.scene.rows.opening_only(&overview.open),
            None => self.scene.rows,
        };
        let aim = aim.filter(|aim| rows.has_row(aim.node));
        let centre = aim.map_or(cursor, |aim| aim.node);
        let height = area.height.max(situation.room.height);
        let mut boxes = maker.arrange(rows, &window::nodes_near(rows, centre, height.into()));

        let Some(centre) = boxes.iter().position(|item| item.node == centre) else { return };
        let screen = area.as_size();
        let reach = overview.as_ref().map(|overview| overview.reach);
        let corner = match aim {
            Some(aim) => camera::corner_that_puts(&boxes, centre, aim.at, screen),
            None => camera::corner_near(&boxes, centre, reach, screen, &last_positions),
        };
        for item in &mut boxes {
            item.x -= corner.x;
            item.y -= corner.y;
        }
        let children = boxes::children_of_each(&boxes);
        camera::keep_parents_in_view(&mut boxes, &children, cursor, area.height.into());
        drawn.fit.nearest_children = nearest_children(&boxes, cursor);
        let landmark = camera::landmark(&boxes, rows, boxes[centre].side, screen);

        let mut all_edges = Vec::new();
        for (parent, children) in boxes.iter().zip(&children) {
            self.render_box(parent, area, buffer, drawn);
            for side in [Side::Left, Side::Right] {
                let children = children.iter().map(|&child| &boxes[child]);
                let children = children.filter(|child| child.side == side).collect();
                let edges =
                    Edges { theme: self.scene.theme, gap: maker.gap(), parent, side, children };
                edges.render(area, buffer, drawn);
                all_edges.push(edges);
            }
        }
        self.render_more_signs(rows, &boxes, all_edges, area, buffer);

        drawn.map = Some(Memory {
            terminal,
            cursor,
            situation,
            overview,
            positions: boxes.iter().map(|item| (item.node, Offset::new(item.x, item.y))).collect(),
            landmark,
            pan: view.map.pan,
            is_panned: aim.is_some(),
        });
    }
}

/// On each side, the node's child that is nearest to it.
fn nearest_children(boxes: &[NodeBox], node: NodeId) -> [Option<NodeId>; 2] {
    let index = boxes.iter().position(|item| item.node == node);
    [Side::Left, Side::Right].map(|side| {
        let middle = boxes[index?].middle();
        let children = boxes.iter().filter(|item| item.parent == index && item.side == side);
        Some(children.min_by_key(|child| child.middle().abs_diff(middle))?.node)
    })
}

impl MapView<'_> {
    /// The pane comes and goes with the cursor. Once it has taken some rows they are left to it, or
    /// far branches would open and close at every step.
    fn situation(&self, cursor: NodeId, mut room: Size, last: Option<&Memory>) -> Situation {
        let editor = self.scene.editor;
        let view = &editor.view;
        if let Some(Memory { situation: last, .. }) = last {
            if !editor.dialogs.is_empty() {
                room = last.room;
            } else if last.shows_pane == view.shows_pane {
                room.height = room.height.min(last.room.height);
            }
        }
        let filter = view.filter.as_ref().map(|filter| filter.text.clone());
        let parent = self.scene.rows.parent(cursor);
        Situation { parent, top: view.top, filter, shows_pane: view.shows_pane, room }
    }

    fn shows_all_children(&self, overview: &Overview, node: NodeId) -> bool {
        self.scene.rows.is_leaf(node) || overview.open.contains(&node)
    }

    /// These take cells that the map has left empty, so they come last.
    fn render_more_signs(
        &self,
        rows: Rows,
        boxes: &[NodeBox],
        all_edges: Vec<Edges>,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let theme = self.scene.theme;
        for edges in all_edges {
            let trunk = edges.trunk_column();
            let Edges { parent, side, children: siblings, .. } = edges;
            MoreSigns { theme, rows, parent: Some(parent), siblings, side, trunk }
                .render(area, buffer);
        }
        // No line joins the roots, so their signs go in the corners.
        let siblings = boxes.iter().filter(|item| item.parent.is_none()).collect();
        let trunk = area.width.into();
        MoreSigns { theme, rows, parent: None, siblings, side: Side::Right, trunk }
            .render(area, buffer);
    }

    fn render_box(&self, item: &NodeBox, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let corner = Offset::new(item.x, item.y);
        let visible = print::clip(area, corner, item.width as usize, item.height as usize);
        if visible.is_empty() {
            return;
        }
        if item.label.has_border {
            print::clear(visible, buffer);
            self.root_border(item, area).render(visible, buffer);
        }
        let padding = item.label.padding();
        let start = Offset::new(item.x + padding.x, item.y + padding.y);
        let width = item.width - 2 * padding.x;
        if let Some(input) = self.scene.input_in(item.node) {
            let height = item.height - 2 * padding.y;
            let input_area = print::clip(area, start, width as usize, height as usize);
            InputField(input).render(input_area, buffer, &mut drawn.cursor);
        } else {
            for (y, text) in (start.y..).zip(item.label.lines()) {
                let spare = width - line::width(&text) as i32;
                if item.label.is_root {
                    let bold = text.bold();
                    print::line_at(&bold, Offset::new(start.x + spare / 2, y), area, buffer);
                } else {
                    let indent = if item.side == Side::Left { spare } else { 0 };
                    print::line_at(&text, Offset::new(start.x + indent, y), area, buffer);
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
