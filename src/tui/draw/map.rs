//! The mind map view. Only the nodes within a screen or so of the cursor are laid out.

use super::canvas::Canvas;
use super::line::Line;
use super::{Marks, Scene, Target, field};
use crate::editor::Rows;
use crate::outline::layout::{self, Item};
use crate::outline::{NodeId, Side};
use ratatui::style::Style;
use std::collections::HashMap;

const UP: usize = 1;
const DOWN: usize = 2;
const LEFT: usize = 4;
const RIGHT: usize = 8;
/// Columns between a node and its children.
const GAP: i32 = 5;
const MOST_LINES: usize = 4;
/// What the root's frame adds to each side of its text.
const FRAME: (i32, i32) = (2, 1);

/// Where each node was on the screen in the last frame, so that the next can keep still.
pub type Positions = HashMap<NodeId, (i32, i32)>;

struct Shape {
    lines: Vec<Line>,
    edge: Style,
    has_cloud: bool,
    /// Rows between its children.
    spacing: i32,
}

/// A map has no first row to return.
pub fn draw(
    scene: &Scene,
    canvas: &mut Canvas,
    marks: &mut Marks,
    positions: &mut Positions,
) -> Option<NodeId> {
    let cursor = scene.editor.view.cursor?;
    let mut items = boxes(scene, &window(scene.rows, cursor, canvas.height()), canvas);
    layout::arrange(&mut items, |item| (GAP, item.label.spacing));
    let (left, top) = camera(&items, cursor, canvas, positions);
    items.iter_mut().for_each(|item| (item.x, item.y) = (item.x - left, item.y - top));
    let mut children = vec![Vec::new(); items.len()];
    items.iter().enumerate().for_each(|(index, item)| {
        item.parent.into_iter().for_each(|parent| children[parent].push(index))
    });
    keep_parents_in_view(&mut items, &children, cursor, canvas.height() as i32);
    *positions = items.iter().map(|item| (item.node, (item.x, item.y))).collect();
    for (item, children) in items.iter().zip(&children) {
        draw_box(scene, item, canvas, marks);
        for side in [Side::Left, Side::Right] {
            let children: Vec<_> = children
                .iter()
                .map(|&child| &items[child])
                .filter(|child| child.side == side)
                .collect();
            draw_edges(scene, item, &children, canvas, marks);
        }
    }
    None
}

/// Rows from `start` on, until there have been so many leaves.
fn reach(rows: Rows, start: NodeId, forward: bool, leaves: usize) -> Vec<NodeId> {
    let mut seen = 0;
    let is_within = |&node: &NodeId| {
        seen += usize::from(!rows.document.has_children(node) || rows.is_folded(node));
        seen <= leaves
    };
    rows.from(start, forward).take(leaves * 8).take_while(is_within).collect()
}

/// The nodes to lay out, each after its parent and its earlier siblings.
fn window(rows: Rows, cursor: NodeId, height: usize) -> Vec<NodeId> {
    let side = rows.side(cursor);
    let near = rows.on(side);
    let mut nodes = reach(near, cursor, false, height + 1);
    nodes.reverse();
    nodes.extend(
        reach(near, cursor, true, 2 * height + 1 - nodes.len().min(height)).into_iter().skip(1),
    );
    let mut nodes = with_ends(near, nodes);
    let far = rows.on(if side == Side::Left { Side::Right } else { Side::Left });
    for root in nodes.clone().into_iter().filter(|&node| rows.document.is_map_root(node)) {
        let mut others = reach(far, root, true, 2 * height);
        others.retain(|&node| rows.document.is_within(node, root));
        nodes.extend(
            with_ends(far, others).into_iter().filter(|&node| !rows.document.is_map_root(node)),
        );
    }
    nodes
}

/// Adds the ancestors of a run of rows, and one more sibling at each level beyond either end,
/// so that edges lead off the screen where there is more.
fn with_ends(rows: Rows, run: Vec<NodeId>) -> Vec<NodeId> {
    let (Some(&first), Some(&last)) = (run.first(), run.last()) else { return run };
    let mut nodes: Vec<_> = rows
        .lineage(first)
        .flat_map(|node| [Some(node), rows.sibling(node, false)])
        .flatten()
        .skip(1)
        .collect();
    nodes.reverse();
    nodes.extend(run);
    nodes.extend(rows.child(last, true));
    nodes.extend(rows.lineage(last).filter_map(|node| rows.sibling(node, true)));
    nodes
}

fn boxes(scene: &Scene, nodes: &[NodeId], canvas: &Canvas) -> Vec<Item<Shape>> {
    let (rows, theme) = (scene.rows, scene.theme);
    let (mut items, mut indices) = (Vec::<Item<Shape>>::new(), HashMap::new());
    for &node in nodes {
        let parent: Option<usize> =
            rows.parent(node).and_then(|parent| indices.get(&parent).copied());
        let is_leaf = !rows.document.has_children(node) || rows.is_folded(node);
        let columns =
            if is_leaf { canvas.width() * 3 / 10 } else { canvas.width() / 5 }.clamp(18, 44);
        let label = scene.label(node, columns, MOST_LINES);
        let (mut width, mut height) = match scene.input_in(node) {
            Some(input) => (columns, field::height(input, columns).min(canvas.height())),
            None => (label.lines.iter().map(Line::width).max().unwrap_or(0), label.lines.len()),
        };
        let own_edge =
            Some(theme.colours(label.look.edge, None)).filter(|style| style.fg.is_some());
        let (side, edge) = match parent.map(|parent| &items[parent]) {
            None => {
                (width, height) = (width + 2 * FRAME.0 as usize, height + 2 * FRAME.1 as usize);
                (Side::Right, Style::new())
            }
            Some(Item { parent: None, .. }) => {
                let rank = rows.siblings(node, false).take(64).count();
                (
                    rows.side(node),
                    own_edge.unwrap_or(theme.branch(if rank < 64 {
                        rank - 1
                    } else {
                        node.index()
                    })),
                )
            }
            Some(parent) => (parent.side, own_edge.unwrap_or(parent.label.edge)),
        };
        if let Some(parent) = parent.map(|parent| &mut items[parent]) {
            let is_few = || rows.document.children(parent.node).nth(canvas.height() / 3).is_none();
            let is_roomy = !is_leaf || height > 1 || (parent.parent.is_none() && is_few());
            parent.label.spacing |= i32::from(is_roomy && canvas.height() > 12);
        }
        indices.insert(node, items.len());
        let label =
            Shape { lines: label.lines, edge, has_cloud: label.look.cloud.is_some(), spacing: 0 };
        items.push(Item::new(node, parent, side, (width as i32, height as i32), label));
    }
    items
}

/// The point of the layout that goes at the canvas's top left corner.
fn camera(items: &[Item<Shape>], cursor: NodeId, canvas: &Canvas, last: &Positions) -> (i32, i32) {
    let Some(item) = items.iter().find(|item| item.node == cursor) else { return (0, 0) };
    let parent = item.parent.map(|parent| &items[parent]);
    let still = [Some(item), parent]
        .into_iter()
        .flatten()
        .find_map(|item| last.get(&item.node).map(|&(x, y)| (item.x - x, item.y - y)));
    let axis =
        |span: fn(&Item<Shape>) -> (i32, i32), room: usize, margin: i32, still: Option<i32>| {
            let ((start, length), room) = (span(item), room as i32);
            let low = items.iter().map(|item| span(item).0).min().unwrap_or(0) - 1;
            let high =
                items.iter().map(span).map(|(start, length)| start + length).max().unwrap_or(0) + 1;
            if high - low <= room {
                return low - (room - (high - low)) / 2;
            }
            let margin = margin.min((room - length) / 2).max(0);
            let wanted = still.unwrap_or(start - (room - length) / 2);
            wanted.max(start + length + margin - room).min(start - margin).clamp(low, high - room)
        };
    let left = axis(
        |item| (item.x, item.width),
        canvas.width(),
        canvas.width() as i32 / 4 + GAP + 1,
        still.map(|still| still.0),
    );
    (left, axis(|item| (item.y, item.height), canvas.height(), 3, still.map(|still| still.1)))
}

/// A parent whose middle is off the screen slides along its children, as far as they go.
fn keep_parents_in_view(
    items: &mut [Item<Shape>],
    children: &[Vec<usize>],
    cursor: NodeId,
    height: i32,
) {
    for index in (0..items.len()).rev().filter(|&index| !children[index].is_empty()) {
        let middles = || children[index].iter().map(|&child| items[child].middle());
        let (item, first, last) =
            (&items[index], middles().min().unwrap_or(0), middles().max().unwrap_or(0));
        let slide = item.y.min(height - item.height).max(0) - item.y;
        let slide = slide.min((last - item.middle()).max(0)).max((first - item.middle()).min(0));
        if item.node != cursor {
            items[index].y += slide;
        }
    }
}

fn draw_box(scene: &Scene, item: &Item<Shape>, canvas: &mut Canvas, marks: &mut Marks) {
    let (pad_x, pad_y) = if item.parent.is_none() { FRAME } else { (0, 0) };
    let (x, y, width, height) =
        (item.x + pad_x, item.y + pad_y, item.width - 2 * pad_x, item.height - 2 * pad_y);
    let area = canvas.clip(item.x, item.y, item.width as usize, item.height as usize);
    if area.is_empty() {
        return;
    }
    if item.parent.is_none() {
        canvas.within(area).clear();
        super::dialogs::frame(
            canvas,
            (item.x, item.y, item.width, item.height),
            scene.theme.glyphs,
            scene.theme.accent,
        );
    }
    if let Some(input) = scene.input_in(item.node) {
        marks.cursor = field::draw(
            input,
            &mut canvas.within(canvas.clip(x, y, width as usize, height as usize)),
        );
    } else {
        for (y, line) in (y..).zip(&item.label.lines) {
            let (mut line, spare) = (line.clone(), width - line.width() as i32);
            if item.parent.is_none() {
                line.restyle(Style::bold);
            }
            canvas.line(
                x + if item.parent.is_none() {
                    spare / 2
                } else if item.side == Side::Left {
                    spare
                } else {
                    0
                },
                y,
                &line,
            );
        }
    }
    let (glyph, style) = scene.gutter(item.node);
    canvas.text(if item.side == Side::Left { x + width } else { x - 1 }, y, glyph, style);
    marks.targets.push((area, Target::Node(item.node)));
}

fn draw_edges(
    scene: &Scene,
    parent: &Item<Shape>,
    children: &[&Item<Shape>],
    canvas: &mut Canvas,
    marks: &mut Marks,
) {
    let (Some(first), Some(last)) = (children.first(), children.last()) else { return };
    let glyphs = scene.theme.glyphs;
    let (start, step, inward, outward) = match first.side {
        Side::Right => (parent.x + parent.width - 1, 1, LEFT, RIGHT),
        Side::Left => (parent.x, -1, RIGHT, LEFT),
    };
    let (from, column) = (parent.middle(), |distance: i32| start + step * distance);
    let stem = if parent.parent.is_none() { scene.theme.accent } else { parent.label.edge };
    if parent.parent.is_none() {
        canvas.text(column(0), from, glyphs.lines[UP | DOWN | outward], stem);
        canvas.text(column(1), from, glyphs.rule, stem);
    }
    canvas.text(column(2), from, glyphs.rule, stem);
    let (top, bottom) = (first.middle().min(from), last.middle().max(from));
    for y in top.max(0)..=bottom.min(canvas.height() as i32) {
        // A stretch of the trunk has the colour of the child that it leads to.
        let next = children.partition_point(|child| child.middle() < y + i32::from(y < from));
        let child =
            children[if y < from { next.saturating_sub(1) } else { next.min(children.len() - 1) }];
        let ways = [
            (y > top, UP),
            (y < bottom, DOWN),
            (y == from, inward),
            (child.middle() == y, outward),
        ];
        let ways: usize = ways.into_iter().filter(|way| way.0).map(|way| way.1).sum();
        let is_cloudy = parent.label.has_cloud && ways == UP | DOWN;
        canvas.text(
            column(3),
            y,
            if is_cloudy { glyphs.cloud_guide } else { glyphs.lines[ways] },
            child.label.edge,
        );
        if child.middle() == y {
            canvas.text(column(4), y, glyphs.rule, child.label.edge);
        }
    }
    marks
        .targets
        .push((canvas.clip(column(1).min(column(3)), from, 3, 1), Target::Fold(parent.node)));
}
