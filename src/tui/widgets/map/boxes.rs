//! Gives each node of the map a box: its size, colour and position.

use crate::outline::layout::{self, Gaps, MapBox};
use crate::outline::{Direction, NodeId, Side};
use crate::tui::widgets::field::InputField;
use crate::tui::widgets::label::Label;
use crate::tui::widgets::line;
use crate::tui::widgets::scene::Scene;
use ratatui::layout::{Offset, Size};
use ratatui::style::Style;
use ratatui::text::Line;
use std::collections::HashMap;

/// Columns between a node and its children.
pub const GAP: i32 = 5;
/// What the root's border adds to each side of its text.
pub const ROOT_PADDING: Offset = Offset::new(2, 1);
const MOST_ROWS: usize = 4;
const LEAST_COLUMNS: usize = 18;
const MOST_COLUMNS: usize = 44;
/// A screen no taller than this has no empty rows between siblings.
const LOW_SCREEN: u16 = 12;
/// Branches beyond this many take their colour from their ID, which needs no counting.
const MOST_COUNTED: usize = 64;

pub type NodeBox = MapBox<Appearance>;

pub struct Appearance {
    pub lines: Vec<Line<'static>>,
    pub edge: Style,
    pub has_cloud: bool,
    /// Whether there is an empty row between its children.
    has_spaced_children: bool,
}

/// `nodes` has each node after its parent.
pub fn arrange(scene: &Scene, nodes: &[NodeId], screen: Size) -> Vec<NodeBox> {
    let mut boxes: Vec<NodeBox> = Vec::new();
    let mut indices = HashMap::new();
    for &node in nodes {
        let parent = scene.rows.parent(node).and_then(|parent| indices.get(&parent).copied());
        let item = measure(scene, node, parent, &boxes, screen);
        if let Some(parent) = parent
            && needs_spacing(scene, &item, &boxes[parent], screen)
        {
            boxes[parent].label.has_spaced_children = true;
        }
        indices.insert(node, boxes.len());
        boxes.push(item);
    }
    layout::arrange(&mut boxes, |item| Gaps {
        horizontal: GAP,
        vertical: item.label.has_spaced_children.into(),
    });
    boxes
}

/// For each box, the indices of its children.
pub fn children_of_each(boxes: &[NodeBox]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); boxes.len()];
    for (index, item) in boxes.iter().enumerate() {
        if let Some(parent) = item.parent {
            children[parent].push(index);
        }
    }
    children
}

/// `parent` is an index into `earlier`.
fn measure(
    scene: &Scene,
    node: NodeId,
    parent: Option<usize>,
    earlier: &[NodeBox],
    screen: Size,
) -> NodeBox {
    let tenths_of_screen = if scene.rows.is_leaf(node) { 3 } else { 2 };
    let columns =
        (usize::from(screen.width) * tenths_of_screen / 10).clamp(LEAST_COLUMNS, MOST_COLUMNS);
    let label = Label::new(scene, node, columns, MOST_ROWS);
    let mut width = label.lines.iter().map(line::width).max().unwrap_or(0) as i32;
    let mut height = label.lines.len() as i32;
    if let Some(input) = scene.input_in(node) {
        width = columns as i32;
        height = InputField(input).height(columns).min(screen.height.into()) as i32;
    }
    if parent.is_none() {
        width += 2 * ROOT_PADDING.x;
        height += 2 * ROOT_PADDING.y;
    }
    let own_edge = scene.theme.edge(label.look.edge);
    let (side, edge) = match parent.map(|parent| &earlier[parent]) {
        None => (Side::Right, Style::new()),
        Some(root) if root.parent.is_none() => {
            (scene.rows.side(node), own_edge.unwrap_or_else(|| branch_colour(scene, node)))
        }
        Some(parent) => (parent.side, own_edge.unwrap_or(parent.label.edge)),
    };
    let has_cloud = label.look.cloud.is_some();
    let appearance = Appearance { lines: label.lines, edge, has_cloud, has_spaced_children: false };
    MapBox::new(node, parent, side, (width, height), appearance)
}

fn branch_colour(scene: &Scene, branch: NodeId) -> Style {
    let rank = scene.rows.siblings_towards(branch, Direction::Backward).take(MOST_COUNTED).count();
    scene.theme.branch(if rank < MOST_COUNTED { rank - 1 } else { branch.index() })
}

/// Whether this child is reason to put empty rows between all of its parent's children.
fn needs_spacing(scene: &Scene, child: &NodeBox, parent: &NodeBox, screen: Size) -> bool {
    if screen.height <= LOW_SCREEN {
        return false;
    }
    let is_root_of_few = || {
        let mut children = scene.editor.document.children(parent.node);
        parent.parent.is_none() && children.nth(usize::from(screen.height) / 3).is_none()
    };
    !scene.rows.is_leaf(child.node) || child.height > 1 || is_root_of_few()
}
