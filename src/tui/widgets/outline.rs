//! The outline view. A row has a gutter, a guide for each ancestor, a bullet and a label:
//!
//! ```text
//!  ▾ Atlas
//!    ▾ Launch
//! ▌  │ • Pricing page
//! ```

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::indent::Indent;
use super::label::Label;
use super::print;
use super::scene::Scene;
use crate::outline::{Direction, Group, Look, NodeId};
use crate::text::rich::Rgb;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{StatefulWidget, Widget};
use std::collections::HashMap;

const GUTTER: usize = 1;
/// A bullet and the space after it.
const BULLET: usize = 2;
/// Summary groups are not looked for among more siblings than this.
const MOST_GROUPED: usize = 500;

pub struct OutlineView<'a> {
    pub scene: &'a Scene<'a>,
    /// The most lines of one node's text. It stays the same while a pane comes and goes.
    pub tallest_row: usize,
}

impl StatefulWidget for OutlineView<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let editor = self.scene.editor;
        if editor.view.cursor.is_none() {
            let words =
                if editor.view.filter.is_some() { "No node matches." } else { "No nodes yet." };
            let notice = Span::styled(words, self.scene.theme.faint);
            Line::from_iter([Span::raw(" "), notice]).render(area, buffer);
            return;
        }
        let mut measures = Measures::new(&self, area);
        let page_height = usize::from(area.height).max(1);
        drawn.fit.scroll =
            editor.view.scroll(&editor.document, page_height, |node| measures.height(node));
        drawn.fit.first_row = drawn.fit.scroll.map(|scroll| scroll.first_row);
        let Some(first_row) = drawn.fit.first_row else { return };
        let mut y = 0;
        for node in self.scene.rows.rows_towards(first_row, Direction::Forward) {
            if y >= area.height.into() {
                break;
            }
            let height = measures.height(node);
            let row = print::clip(area, Offset::new(0, y as i32), area.width.into(), height);
            measures.render_row(node, row, buffer, drawn);
            y += height;
        }
    }
}

/// Where a row is within a group of siblings that has a summary.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GroupPlace {
    FirstItem,
    LaterItem,
    Summary,
}

/// The measures of one frame, and what it has looked up so far.
struct Measures<'a> {
    scene: &'a Scene<'a>,
    area: Rect,
    indent: Indent,
    tallest_row: usize,
    labels: HashMap<NodeId, Label>,
    looks: HashMap<NodeId, Look>,
    edge_styles: HashMap<Rgb, Option<Style>>,
    /// By parent.
    groups: HashMap<NodeId, Vec<Group>>,
}

impl<'a> Measures<'a> {
    fn new(view: &OutlineView<'a>, area: Rect) -> Self {
        Self {
            scene: view.scene,
            area,
            indent: Indent::for_width(area.width.into()),
            tallest_row: view.tallest_row,
            labels: HashMap::new(),
            looks: HashMap::new(),
            edge_styles: HashMap::new(),
            groups: HashMap::new(),
        }
    }

    fn bullet_column(&self, node: NodeId) -> usize {
        let depth = self.scene.rows.lineage(node).count() - 1;
        GUTTER + self.indent.columns(depth)
    }

    fn text_width(&self, node: NodeId) -> usize {
        usize::from(self.area.width).saturating_sub(self.bullet_column(node) + BULLET + 1).max(2)
    }

    fn label(&mut self, node: NodeId) -> &Label {
        if !self.labels.contains_key(&node) {
            let label = Label::new(self.scene, node, self.text_width(node), self.tallest_row);
            self.labels.insert(node, label);
        }
        &self.labels[&node]
    }

    fn height(&mut self, node: NodeId) -> usize {
        match self.scene.input_in(node) {
            Some(input) => {
                InputField(input).height(self.text_width(node)).min(self.area.height.into())
            }
            None => self.label(node).lines.len(),
        }
    }

    fn look(&mut self, node: NodeId) -> Look {
        let document = &self.scene.editor.document;
        *self.looks.entry(node).or_insert_with(|| document.look(node, &document.content(node)))
    }

    fn edge_style(&mut self, colour: Option<Rgb>) -> Option<Style> {
        *self.edge_styles.entry(colour?).or_insert_with(|| self.scene.theme.edge(colour))
    }

    fn group_place(&mut self, node: NodeId) -> Option<GroupPlace> {
        let document = &self.scene.editor.document;
        // A summary's rows are the children of a hidden member of the group.
        let member = match document.ancestors(node).next() {
            Some(parent) if document.is_hidden(parent) => parent,
            _ => node,
        };
        let parent = document.parent(member)?;
        let groups = self.groups.entry(parent).or_insert_with(|| {
            if document.may_have_groups() && document.children(parent).nth(MOST_GROUPED).is_none() {
                document.groups(parent)
            } else {
                Vec::new()
            }
        });
        let group = groups.iter().find(|group| group.members.contains(&member))?;
        Some(match group.items.iter().position(|&item| item == member) {
            Some(0) => GroupPlace::FirstItem,
            Some(_) => GroupPlace::LaterItem,
            None => GroupPlace::Summary,
        })
    }

    fn render_row(&mut self, node: NodeId, row: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let bullet_x = self.bullet_column(node) as i32;
        let inherited_edge = self.render_guides(node, row, buffer);
        print::glyph_at(&self.bullet(node, inherited_edge), Offset::new(bullet_x, 0), row, buffer);

        let text_start = Offset::new(bullet_x + BULLET as i32, 0);
        if let Some(input) = self.scene.input_in(node) {
            let area = print::clip(row, text_start, self.text_width(node), row.height.into());
            InputField(input).render(area, buffer, &mut drawn.cursor);
        } else {
            let area = print::clip(row, text_start, row.width.into(), row.height.into());
            print::lines(&self.label(node).lines, area, buffer);
        }
        if let Some(sign) = self.scene.gutter_sign(node) {
            print::glyph_at(&sign, Offset::ZERO, row, buffer);
        }
        drawn.add_target(row, Target::Node(node));
        let around_bullet = print::clip(row, Offset::new(bullet_x - 1, 0), BULLET + 1, 1);
        drawn.add_target(around_bullet, Target::Fold(node));
    }

    fn bullet(&mut self, node: NodeId, inherited_edge: Option<Rgb>) -> Span<'static> {
        let scene = self.scene;
        let theme = scene.theme;
        let is_folded = scene.rows.is_folded(node);
        let is_summary = self.group_place(node) == Some(GroupPlace::Summary);
        let label = self.label(node);
        let glyph = if is_folded || label.is_locked {
            theme.glyphs.folded
        } else if is_summary || label.is_summary {
            theme.glyphs.summary
        } else if scene.editor.document.has_children(node) {
            theme.glyphs.unfolded
        } else {
            theme.glyphs.leaf
        };
        let style = if label.look.cloud.is_some() {
            theme.colours(label.look.cloud, None)
        } else if let Some(edge) = theme.edge(label.look.edge.or(inherited_edge)) {
            edge
        } else if is_folded {
            theme.accent
        } else {
            Style::new()
        };
        Span::styled(glyph, style)
    }

    /// Draws the line under each ancestor, and returns the edge colour that the node inherits.
    fn render_guides(&mut self, node: NodeId, row: Rect, buffer: &mut Buffer) -> Option<Rgb> {
        let rows = self.scene.rows;
        let theme = self.scene.theme;
        let lines = &theme.glyphs.lines;
        let mut path: Vec<_> = rows.lineage(node).collect();
        path.reverse();
        let is_lone_root = |above: NodeId| {
            above == path[0] && rows.next_sibling(above).or(rows.previous_sibling(above)).is_none()
        };
        let mut edge = None;
        for (level, &[above, below]) in path.array_windows().take(self.indent.deepest).enumerate() {
            let look = self.look(above);
            edge = look.edge.or(edge);
            let place = self.group_place(below);
            let guide = if matches!(place, Some(GroupPlace::FirstItem | GroupPlace::LaterItem)) {
                Span::styled(lines.vertical, theme.accent)
            } else if look.cloud.is_some() {
                Span::styled(theme.glyphs.cloud_guide, theme.colours(look.cloud, None))
            } else if is_lone_root(above) || !self.indent.has_guide(level) {
                Span::raw(" ")
            } else {
                Span::styled(lines.vertical, self.edge_style(edge).unwrap_or(theme.faint))
            };
            let x = (GUTTER + self.indent.columns(level)) as i32;
            for y in 0..row.height {
                print::glyph_at(&guide, Offset::new(x, y.into()), row, buffer);
            }
            // A bracket runs from a group's first item to its summary.
            let corner = match place {
                Some(GroupPlace::FirstItem) if below == node => lines.top_left,
                Some(GroupPlace::Summary) if below == node => lines.bottom_left,
                _ => continue,
            };
            print::glyph_at(&Span::styled(corner, theme.accent), Offset::new(x, 0), row, buffer);
        }
        if path.len() - 1 > self.indent.deepest {
            let depth = format!(" {} ", path.len() - 1);
            let x = self.bullet_column(node).saturating_sub(depth.len());
            let depth = Line::from(Span::styled(depth, theme.faint));
            print::line_at(&depth, Offset::new(x as i32, 0), row, buffer);
        }
        edge
    }
}
