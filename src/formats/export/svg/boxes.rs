//! A placed box for each node that no fold hides, in the map's colours or else in ours.

use super::caption::Caption;
use crate::formats::export::selection::Selection;
use crate::formats::export::style::{WHITE, own_ink};
use crate::outline::layout::{self, Gaps, MapBox};
use crate::outline::{Connector, Look, NodeId, Report, Side};
use crate::text::rich::Rgb;

pub const PADDING_X: i32 = 10;
pub const PADDING_Y: i32 = 5;
const GAPS: Gaps = Gaps { horizontal: 40, vertical: 8 };
const ROOT_GAPS: Gaps = Gaps { horizontal: 70, vertical: 16 };
const ROOT_SCALE: f32 = 1.5;
const ROOT_COLOUR: Rgb = Rgb(0x25, 0x30, 0x44);
const DARK_INK: Rgb = Rgb(0x20, 0x26, 0x30);
const BRANCH_COLOURS: [Rgb; 8] = [
    Rgb(0x3b, 0x6f, 0xd4),
    Rgb(0xd9, 0x6b, 0x2b),
    Rgb(0x2e, 0x96, 0x62),
    Rgb(0xc2, 0x41, 0x6e),
    Rgb(0x7d, 0x58, 0xc9),
    Rgb(0x1b, 0x92, 0xa6),
    Rgb(0xb0, 0x86, 0x12),
    Rgb(0x6b, 0x7a, 0x8f),
];
const LEAST_CONTRAST_OF_WHITE: f32 = 3.0;

pub type SvgBox = MapBox<BoxContent>;

pub struct BoxContent {
    pub caption: Caption,
    pub look: Look,
    /// The colour of the edge that leads to the node.
    pub edge: Rgb,
    pub connectors: Vec<Connector>,
    /// How many nodes its fold hides.
    pub hidden: usize,
    pub depth: usize,
}

impl BoxContent {
    pub fn scale(&self) -> f32 {
        if self.depth == 0 { ROOT_SCALE } else { 1.0 }
    }

    /// The root and the main branches are solid, unless they have colours of their own.
    pub fn is_solid(&self) -> bool {
        self.depth < 2 && own_ink(&self.look).is_none()
    }

    pub fn ink(&self) -> Rgb {
        match own_ink(&self.look) {
            Some(ink) => ink,
            None if self.is_solid() && self.edge.contrast(WHITE) >= LEAST_CONTRAST_OF_WHITE => {
                WHITE
            }
            None => DARK_INK,
        }
    }

    fn size(&self) -> (i32, i32) {
        let scaled = |length: i32| (length as f32 * self.scale()) as i32;
        (
            scaled(self.caption.width() + 2 * PADDING_X),
            scaled(self.caption.height() + 2 * PADDING_Y),
        )
    }
}

pub fn placed_boxes(selection: &Selection, report: &mut Report) -> Vec<SvgBox> {
    let document = selection.document;
    let is_two_sided = selection.top == NodeId::DOCUMENT || document.is_map_root(selection.top);
    let mut boxes: Vec<SvgBox> = Vec::new();
    // The index of the box of each ancestor of the node in hand.
    let mut ancestors: Vec<usize> = Vec::new();
    let mut fold_depth = None;
    let mut palette = BRANCH_COLOURS.into_iter().cycle();
    for shown in selection.shown() {
        let (node, depth) = (shown.node, shown.depth);
        if fold_depth.is_some_and(|fold_depth| depth > fold_depth) {
            report.add(Report::LEFT_OUT, "folded node", 1);
            continue;
        }
        let is_folded = depth > 0 && document.is_folded(node);
        fold_depth = is_folded.then_some(depth);
        ancestors.truncate(depth);
        let parent = ancestors.last().copied();
        let look = document.look(node, &shown.content);
        // A style's grey is Freeplane's default, which the parent's colour overrides.
        let own_edge = shown.content.look.edge.or(look.edge.filter(|edge| !edge.is_grey()));
        let edge = match parent {
            None => ROOT_COLOUR,
            Some(parent) if depth > 1 => own_edge.unwrap_or(boxes[parent].label.edge),
            Some(_) => own_edge.or_else(|| palette.next()).unwrap_or(ROOT_COLOUR),
        };
        let label = BoxContent {
            caption: Caption::of(selection, &shown, &look, report),
            look,
            edge,
            connectors: shown.content.connectors,
            hidden: if is_folded { document.descendant_count(node) } else { 0 },
            depth,
        };
        let side = if is_two_sided && depth > 0 { document.side(node) } else { Side::Right };
        ancestors.push(boxes.len());
        boxes.push(MapBox::new(node, parent, side, label.size(), label));
    }
    layout::arrange(&mut boxes, |item| if item.parent.is_none() { ROOT_GAPS } else { GAPS });
    boxes
}
