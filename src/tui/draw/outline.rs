//! The outline view.

use super::canvas::Canvas;
use super::label::Label;
use super::{Marks, Scene, Target, field};
use crate::outline::{Change, Group, Look, NodeId};
use ratatui::style::Style;
use std::collections::HashMap;

const GUTTER: usize = 1;
const INDENT: usize = 2;
/// Levels by which the outline slides left when the cursor is too deep for the width.
const SLIDE: usize = 4;
/// Summary groups are not looked for among more siblings than this.
const MOST_GROUPED: usize = 500;

struct Outline<'a> {
    scene: &'a Scene<'a>,
    width: usize,
    page: usize,
    /// The levels that have a column: from the first, so many.
    levels: (usize, usize),
    labels: HashMap<NodeId, Label>,
    looks: HashMap<NodeId, Look>,
    groups: HashMap<NodeId, Vec<Group>>,
}

/// Returns the first row, which the next frame starts from.
pub fn draw(scene: &Scene, canvas: &mut Canvas, marks: &mut Marks) -> Option<NodeId> {
    let (editor, rows) = (scene.editor, scene.rows);
    let Some(cursor) = editor.view.cursor else {
        canvas.text(
            1,
            0,
            if editor.view.filter.is_some() { "No node matches." } else { "No nodes yet." },
            scene.theme.faint,
        );
        return None;
    };
    let span = (canvas.width() / 2 / INDENT).max(SLIDE + 1);
    let first = rows.lineage(cursor).count().saturating_sub(span).next_multiple_of(SLIDE);
    let (labels, looks, groups) = Default::default();
    let mut outline = Outline {
        scene,
        width: canvas.width(),
        page: canvas.height(),
        levels: (first, span + 2),
        labels,
        looks,
        groups,
    };
    let anchor = editor.view.follow(&editor.document, |node| outline.height(node))?;
    let mut y = 0;
    for node in rows.from(anchor, true) {
        if y >= canvas.height() {
            break;
        }
        outline.draw_row(node, y as i32, canvas, marks);
        y += outline.height(node);
    }
    Some(anchor)
}

impl Outline<'_> {
    /// The column of the node's fold mark.
    fn column(&self, node: NodeId) -> usize {
        GUTTER
            + INDENT
                * (self.scene.rows.lineage(node).count() - 1)
                    .saturating_sub(self.levels.0)
                    .min(self.levels.1)
    }

    fn text_width(&self, node: NodeId) -> usize {
        self.width.saturating_sub(self.column(node) + INDENT + 1).max(2)
    }

    fn label(&mut self, node: NodeId) -> &Label {
        let (scene, width, most) =
            (self.scene, self.text_width(node), self.page.saturating_sub(1).max(1));
        self.labels.entry(node).or_insert_with(|| scene.label(node, width, most))
    }

    fn height(&mut self, node: NodeId) -> usize {
        match self.scene.input_in(node) {
            Some(input) => field::height(input, self.text_width(node)).min(self.page),
            None => self.label(node).lines.len(),
        }
    }

    fn look(&mut self, node: NodeId) -> Look {
        let document = &self.scene.editor.document;
        *self.looks.entry(node).or_insert_with(|| document.look(node, &document.content(node)))
    }

    /// For a row in a summary group: whether it is the group's first, and whether its summary.
    fn place_in_group(&mut self, node: NodeId) -> Option<(bool, bool)> {
        let document = &self.scene.editor.document;
        let member = document
            .ancestors(node)
            .next()
            .filter(|&parent| document.is_hidden(parent))
            .unwrap_or(node);
        let parent = document.parent(member)?;
        let find = || {
            if document.may_have_groups() && document.children(parent).nth(MOST_GROUPED).is_none() {
                document.groups(parent)
            } else {
                Vec::new()
            }
        };
        let group = self
            .groups
            .entry(parent)
            .or_insert_with(find)
            .iter()
            .find(|group| group.members.contains(&member))?;
        Some((group.items.first() == Some(&member), !group.items.contains(&member)))
    }

    fn draw_row(&mut self, node: NodeId, y: i32, canvas: &mut Canvas, marks: &mut Marks) {
        let (scene, column, height) = (self.scene, self.column(node) as i32, self.height(node));
        let (theme, glyphs, document) = (scene.theme, scene.theme.glyphs, &scene.editor.document);
        let edge = self.draw_guides(node, y, height, canvas);
        let (is_folded, has_children) = (scene.rows.is_folded(node), document.has_children(node));
        let is_summary = self.place_in_group(node).is_some_and(|(_, is_summary)| is_summary);
        let (x, width) = (column + INDENT as i32, self.text_width(node));
        let label = self.label(node);
        let bullet = match () {
            () if is_folded || label.is_locked => glyphs.folded,
            () if is_summary || label.is_summary => "}",
            () if has_children => glyphs.unfolded,
            () => glyphs.leaf,
        };
        let cloud = label.look.cloud.map(|cloud| theme.colours(Some(cloud), None));
        canvas.text(
            column,
            y,
            bullet,
            cloud.or(edge).unwrap_or(if is_folded { theme.accent } else { Style::new() }),
        );
        match scene.input_in(node) {
            Some(input) => {
                marks.cursor =
                    field::draw(input, &mut canvas.within(canvas.clip(x, y, width, height)))
            }
            None => canvas.lines(x, y, &label.lines),
        }
        let (glyph, style) = scene.gutter(node);
        canvas.text(0, y, glyph, style);
        marks.targets.push((canvas.clip(0, y, canvas.width(), height), Target::Node(node)));
        marks.targets.push((canvas.clip(column - 1, y, INDENT + 1, 1), Target::Fold(node)));
    }

    /// Draws the line under each ancestor, and returns the edge colour that the node inherits.
    fn draw_guides(
        &mut self,
        node: NodeId,
        y: i32,
        height: usize,
        canvas: &mut Canvas,
    ) -> Option<Style> {
        let (rows, theme, glyphs) = (self.scene.rows, self.scene.theme, self.scene.theme.glyphs);
        let mut path: Vec<_> = rows.lineage(node).collect();
        path.reverse();
        let is_lone_root = rows.sibling(path[0], true).or(rows.sibling(path[0], false)).is_none();
        let mut edge = None;
        for (depth, pair) in path.windows(2).enumerate().skip(self.levels.0).take(self.levels.1) {
            let (look, x) =
                (self.look(pair[0]), (GUTTER + INDENT * (depth - self.levels.0)) as i32);
            edge = look.edge.or(edge);
            let plain = match look.cloud {
                Some(cloud) => (glyphs.cloud_guide, theme.colours(Some(cloud), None)),
                None if depth == 0 && is_lone_root => (" ", Style::new()),
                None => (
                    glyphs.guide,
                    Some(theme.colours(edge, None))
                        .filter(|style| style.fg.is_some())
                        .unwrap_or(theme.faint),
                ),
            };
            let place = self.place_in_group(pair[1]);
            for line in 0..height {
                let (glyph, style) = match (place, pair[1] == node && line == 0) {
                    (Some((true, _)), true) => (glyphs.lines[10], theme.accent),
                    (Some((_, true)), true) => (glyphs.lines[9], theme.accent),
                    (Some((_, false)), _) => (glyphs.guide, theme.accent),
                    _ => plain,
                };
                canvas.text(x, y + line as i32, glyph, style);
            }
        }
        if self.levels.0 > 0 && path.len() <= self.levels.0 {
            canvas.text(0, y, "<", theme.faint);
        }
        Some(theme.colours(self.label(node).look.edge.or(edge), None))
            .filter(|style| style.fg.is_some())
    }
}

impl Scene<'_> {
    /// The sign beside a node. The cursor has one as well as reverse video, which is easily lost
    /// among nodes that have a background of their own.
    pub fn gutter(&self, node: NodeId) -> (&'static str, Style) {
        match self.status_sign(node) {
            sign if self.editor.view.cursor != Some(node) => sign,
            ("", _) => (self.theme.glyphs.cursor, self.theme.accent),
            (sign, style) => (sign, style.reversed()),
        }
    }

    /// For a node that is marked, or has changed since the last save.
    fn status_sign(&self, node: NodeId) -> (&'static str, Style) {
        let document = &self.editor.document;
        match document.change(node).or_else(|| {
            document.change(document.holder(node)).filter(|&change| change == Change::Edited)
        }) {
            _ if self.editor.view.marks.contains(&node) => {
                (self.theme.glyphs.mark, self.theme.accent.bold())
            }
            Some(Change::Added) => ("+", self.theme.added),
            Some(Change::Edited) => ("~", self.theme.accent),
            Some(Change::Moved) => ("^", self.theme.accent),
            None => ("", Style::new()),
        }
    }
}
