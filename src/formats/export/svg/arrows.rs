//! Connectors, as dashed arrows between boxes.

use super::bounds::Bounds;
use super::boxes::SvgBox;
use super::caption::{Line, SMALL_FONT_SIZE};
use crate::formats::export::escape::escape;
use crate::formats::export::selection::Selection;
use crate::outline::{Arrowheads, Connector, Field, NodeId, Report, Side};
use crate::text;
use crate::text::rich::Rgb;
use std::collections::HashMap;
use std::io::{self, Write};

/// How far beyond the outer of its two boxes an arrow's control points are.
const SWING: i32 = 60;
const COLOUR: Rgb = Rgb(0x5d, 0x67, 0x75);

struct Point {
    x: i32,
    y: i32,
}

pub struct Arrow {
    /// A cubic curve: its start, two control points, and its end.
    curve: [Point; 4],
    label: Line,
    colour: Rgb,
    heads: Arrowheads,
}

/// An arrow to a node in a fold ends at the folded node. One that leaves the picture is counted.
pub fn arrows(selection: &Selection, boxes: &[SvgBox], report: &mut Report) -> Vec<Arrow> {
    let document = selection.document;
    let by_node: HashMap<NodeId, &SvgBox> = boxes.iter().map(|item| (item.node, item)).collect();
    let mut arrows = Vec::new();
    for source in boxes {
        for connector in &source.label.connectors {
            let target = document
                .find_id(&connector.target)
                .and_then(|target| document.lineage(target).find_map(|node| by_node.get(&node)));
            match target {
                Some(target) => arrows.push(Arrow::between(source, target, connector)),
                None => report.add(Report::LEFT_OUT, Field::Connectors.item_name(), 1),
            }
        }
    }
    arrows
}

/// The middle of the side of a box that faces away from the root.
fn outer_point(item: &SvgBox) -> Point {
    let x = if item.side == Side::Left { item.x } else { item.x + item.width };
    Point { x, y: item.y + item.height / 2 }
}

/// Round the outside of two boxes that are on one side, one above the other.
fn curve_beside(source: &SvgBox, target: &SvgBox) -> [Point; 4] {
    let start = outer_point(source);
    let end = outer_point(target);
    let x = match source.side {
        Side::Left => start.x.min(end.x) - SWING,
        Side::Right => start.x.max(end.x) + SWING,
    };
    let [first, second] = [start.y, end.y].map(|y| Point { x, y });
    [start, first, second, end]
}

/// From top to top, for boxes whose words a curve beside them would cross.
fn curve_above(source: &SvgBox, target: &SvgBox) -> [Point; 4] {
    // The ends are off centre, so that an arrow from a box to itself is a loop.
    let start = Point { x: source.x + source.width / 3, y: source.y };
    let end = Point { x: target.x + 2 * target.width / 3, y: target.y };
    let y = start.y.min(end.y) - SWING;
    let [first, second] = [start.x, end.x].map(|x| Point { x, y });
    [start, first, second, end]
}

impl Arrow {
    fn between(source: &SvgBox, target: &SvgBox, connector: &Connector) -> Self {
        let is_level = source.y < target.y + target.height && target.y < source.y + source.height;
        let curve = if source.side == target.side && !is_level {
            curve_beside(source, target)
        } else {
            curve_above(source, target)
        };
        let label = Line { text: text::one_line(&connector.label()), font_size: SMALL_FONT_SIZE };
        Self { curve, label, colour: connector.colour.unwrap_or(COLOUR), heads: connector.arrows }
    }

    /// Of its label, which is halfway along it.
    pub fn label_bounds(&self) -> Bounds {
        let [start, first, second, end] = &self.curve;
        let x = (start.x + 3 * first.x + 3 * second.x + end.x) / 8;
        let y = (start.y + 3 * first.y + 3 * second.y + end.y) / 8;
        let middle = Bounds { left: x, top: y, right: x, bottom: y };
        middle.grown(self.label.width() / 2 + 3, SMALL_FONT_SIZE / 2 + 3)
    }
}

pub fn write_curves(arrows: &[Arrow], out: &mut dyn Write) -> io::Result<()> {
    if !arrows.is_empty() {
        writeln!(
            out,
            "<marker id=\"head\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"7\" \
             markerHeight=\"7\" orient=\"auto-start-reverse\"><path d=\"M0 0L8 4L0 8z\" fill=\"{COLOUR}\"/></marker>"
        )?;
    }
    for arrow in arrows {
        let [start, first, second, end] =
            arrow.curve.each_ref().map(|at| format!("{} {}", at.x, at.y));
        let heads = match arrow.heads {
            Arrowheads::Forward => " marker-end=\"url(#head)\"",
            Arrowheads::Backward => " marker-start=\"url(#head)\"",
            Arrowheads::Both => " marker-start=\"url(#head)\" marker-end=\"url(#head)\"",
            Arrowheads::None => "",
        };
        writeln!(
            out,
            "<path d=\"M{start}C{first} {second} {end}\" fill=\"none\" stroke=\"{}\" \
             stroke-width=\"1.3\" stroke-dasharray=\"5 4\"{heads}/>",
            arrow.colour
        )?;
    }
    Ok(())
}

pub fn write_labels(arrows: &[Arrow], out: &mut dyn Write) -> io::Result<()> {
    for arrow in arrows.iter().filter(|arrow| !arrow.label.text.is_empty()) {
        let bounds = arrow.label_bounds();
        writeln!(
            out,
            "<rect {} rx=\"4\" fill=\"#fff\" fill-opacity=\"0.85\"/><text x=\"{}\" y=\"{}\" \
             text-anchor=\"middle\" font-size=\"{SMALL_FONT_SIZE}\" fill=\"{COLOUR}\">{}</text>",
            bounds.attributes(),
            bounds.left + bounds.width() / 2,
            bounds.bottom - 4,
            escape(&arrow.label.text)
        )?;
    }
    Ok(())
}
