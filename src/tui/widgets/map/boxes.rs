//! Gives each node of the map a box: its size, colour and position.

use super::labels::Labels;
use super::memory::Density;
use crate::editor::Rows;
use crate::outline::layout::{self, Gaps, MapBox};
use crate::outline::{Direction, NodeId, Side};
use crate::tui::widgets::field::InputField;
use crate::tui::widgets::label::Label;
use crate::tui::widgets::line;
use crate::tui::widgets::scene::Scene;
use ratatui::layout::{Offset, Size};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

/// Columns between a node and its children.
const GAP: i32 = 5;
const NARROW_GAP: i32 = 3;
/// A screen no wider than this has the narrow gap, and no border round the root.
const NARROW_SCREEN: u16 = 60;
/// A screen no taller than this has no empty rows between siblings.
const LOW_SCREEN: u16 = 12;
/// Branches beyond this many take their colour from their ID, which needs no counting.
const MOST_COUNTED: usize = 64;

pub type NodeBox = MapBox<Appearance>;

#[derive(Clone)]
pub struct Appearance {
    label: Rc<Label>,
    /// Follows the label of an unfolded node that is drawn as folded.
    count: Option<Span<'static>>,
    pub is_root: bool,
    pub has_border: bool,
    pub edge: Style,
    /// Whether there is an empty row between all of its children.
    has_spaced_children: bool,
}

impl Appearance {
    pub fn lines(&self) -> Vec<Line<'static>> {
        let mut lines = self.label.lines.clone();
        if let Some(last) = lines.last_mut() {
            last.extend(self.count.clone());
        }
        lines
    }

    /// What the box adds to each side of the text. A root keeps a column for the cursor's sign.
    pub fn padding(&self) -> Offset {
        if self.has_border { Offset::new(2, 1) } else { Offset::new(self.is_root.into(), 0) }
    }

    pub fn has_cloud(&self) -> bool {
        self.label.look.cloud.is_some()
    }

    fn width(&self) -> usize {
        let widths = || self.label.lines.iter().map(line::width);
        let last = widths().next_back().unwrap_or(0) + self.count.as_ref().map_or(0, Span::width);
        widths().fold(last, usize::max)
    }
}

/// Whether a node's children are drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Children {
    Shown,
    NotShown,
}

pub struct BoxMaker<'a> {
    pub scene: &'a Scene<'a>,
    pub room: Size,
    labels: Labels<'a>,
}

impl<'a> BoxMaker<'a> {
    pub fn new(scene: &'a Scene<'a>, room: Size) -> Self {
        Self { scene, room, labels: Labels::new(scene, room.width) }
    }

    pub fn density(&self) -> Density {
        self.labels.density()
    }

    pub fn set_density(&mut self, density: Density) {
        self.labels.set_density(density);
    }

    fn has_empty_rows(&self) -> bool {
        self.density() == Density::Spaced && self.room.height > LOW_SCREEN
    }

    pub fn gap(&self) -> i32 {
        if self.is_narrow() { NARROW_GAP } else { GAP }
    }

    fn is_narrow(&self) -> bool {
        self.room.width <= NARROW_SCREEN
    }

    /// A box with its size, but no position or colour yet.
    pub fn measure(
        &mut self,
        node: NodeId,
        parent: Option<usize>,
        side: Side,
        children: Children,
    ) -> NodeBox {
        let appearance = self.appearance(node, children);
        let mut width = appearance.width() as i32;
        let mut height = appearance.label.lines.len() as i32;
        if let Some(input) = self.scene.input_in(node) {
            let columns = self.labels.columns(node);
            width = columns as i32;
            height = InputField(input).height(columns).min(self.room.height.into()) as i32;
        }
        width += 2 * appearance.padding().x;
        height += 2 * appearance.padding().y;
        // The empty rows are this node's own, so unfolding it spaces no others apart.
        let stands_apart = height > 1 || children == Children::Shown;
        let margin = i32::from(stands_apart && self.has_empty_rows());
        MapBox { margin, ..MapBox::new(node, parent, side, (width, height), appearance) }
    }

    fn appearance(&mut self, node: NodeId, children: Children) -> Appearance {
        let Scene { rows, theme, .. } = self.scene;
        let is_drawn_folded = children == Children::NotShown && !rows.is_leaf(node);
        let count = is_drawn_folded.then(|| {
            let count = rows.document.descendant_count(node);
            Span::styled(format!(" {}{count}", theme.glyphs.folded), theme.faint)
        });
        let is_root = rows.parent(node).is_none();
        let has_few_children =
            || rows.document.children(node).nth(usize::from(self.room.height) / 3).is_none();
        let has_spaced_children = is_root && self.has_empty_rows() && has_few_children();
        let label = self.labels.of(node);
        let has_border = is_root && !self.is_narrow();
        Appearance { label, count, is_root, has_border, edge: Style::new(), has_spaced_children }
    }

    pub fn place(&self, boxes: &mut [NodeBox]) {
        layout::arrange(boxes, |item| Gaps {
            horizontal: self.gap(),
            vertical: item.label.has_spaced_children.into(),
        });
    }

    /// The finished boxes for some of `rows`. `nodes` has each node after its parent.
    pub fn arrange(&mut self, rows: Rows, nodes: &[NodeId]) -> Vec<NodeBox> {
        let mut boxes: Vec<NodeBox> = Vec::new();
        let mut indices: HashMap<NodeId, usize> = HashMap::new();
        let mut level_with_parent = HashSet::new();
        for &node in nodes {
            let parent = rows.parent(node).and_then(|parent| indices.get(&parent).copied());
            let parent_box = parent.map(|parent| &boxes[parent]);
            let side = match parent_box {
                Some(parent) if !parent.label.is_root => parent.side,
                _ => rows.side(node),
            };
            let children = if rows.is_leaf(node) { Children::NotShown } else { Children::Shown };
            let mut item = self.measure(node, parent, side, children);
            item.is_level_with_parent = level_with_parent.contains(&node);
            if let Some(parent) = parent_box {
                item.label.edge = self.edge(&item, parent);
            }
            for side in sides(rows, &item) {
                level_with_parent.extend(self.level_children(rows.on(side), node));
            }
            indices.insert(node, boxes.len());
            boxes.push(item);
        }
        self.place(&mut boxes);
        boxes
    }

    /// The children that a node is to be level with. In an overview a root has none: centring it on
    /// each side takes the fewest rows. Elsewhere, two middle children may be screens apart.
    pub fn level_children(&self, rows: Rows, node: NodeId) -> Vec<NodeId> {
        let mut middle = rows.middle_children(node);
        if !self.scene.editor.view.map.is_overview {
            middle.truncate(1);
        } else if rows.document.is_map_root(node) {
            middle.clear();
        }
        middle
    }

    fn edge(&self, item: &NodeBox, parent: &NodeBox) -> Style {
        match self.scene.theme.edge(item.label.label.look.edge) {
            Some(own) => own,
            None if parent.label.is_root => self.branch_colour(item.node),
            None => parent.label.edge,
        }
    }

    fn branch_colour(&self, branch: NodeId) -> Style {
        let earlier = self.scene.rows.siblings_towards(branch, Direction::Backward);
        let rank = earlier.take(MOST_COUNTED).count();
        self.scene.theme.branch(if rank < MOST_COUNTED { rank - 1 } else { branch.index() })
    }
}

/// The sides on which a box may have children.
pub fn sides(rows: Rows, item: &NodeBox) -> Vec<Side> {
    if rows.document.is_map_root(item.node) {
        vec![Side::Left, Side::Right]
    } else {
        vec![item.side]
    }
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

/// The columns and rows that some boxes cover.
#[derive(Clone, Default)]
pub struct Extent {
    pub columns: Range<i32>,
    pub rows: Range<i32>,
}

impl Extent {
    pub fn of<'a>(boxes: impl IntoIterator<Item = &'a NodeBox>) -> Self {
        let union = |a: Range<i32>, b: Range<i32>| a.start.min(b.start)..a.end.max(b.end);
        let each = boxes.into_iter().map(|item| Self {
            columns: item.x..item.x + item.width,
            rows: item.y..item.y + item.height,
        });
        let whole = each.reduce(|a, b| Self {
            columns: union(a.columns, b.columns),
            rows: union(a.rows, b.rows),
        });
        whole.unwrap_or_default()
    }
}
