//! A picture of the mind map as it is folded, in the layout of the map view.

mod arrows;
mod bounds;
mod boxes;
mod caption;

use super::escape::escape;
use super::exporter::{Export, ExportOption};
use super::links::as_url;
use super::losses::{Capacity, Extra};
use super::selection::Selection;
use crate::outline::{Field, Report, Side};
use arrows::Arrow;
use bounds::{Bounds, branch_bounds};
use boxes::{PADDING_X, PADDING_Y, SvgBox};
use caption::{FONT_SIZE, FittedPicture, LEADING, SMALL_FONT_SIZE};
use std::io::{self, Write};

const MARGIN: i32 = 32;

impl Export {
    pub const SVG: Self = Self {
        key: "svg",
        about: "a picture of the mind map",
        options: &[ExportOption::Pictures],
        capacity: Capacity {
            fields: &[
                Field::Text,
                Field::Details,
                Field::Note,
                Field::Attributes,
                Field::Icons,
                Field::Link,
                Field::Tags,
                Field::Connectors,
                Field::Image,
                Field::Equation,
                Field::Reminder,
            ],
            extras: &[
                Extra::InlineLinks,
                Extra::InlineImages,
                Extra::NodeStyle,
                Extra::Numbering,
                Extra::Facts,
            ],
            fields_in_notes: &[],
        },
        writer: write,
    };
}

fn write(selection: &Selection, out: &mut dyn Write, report: &mut Report) -> io::Result<()> {
    let boxes = boxes::placed_boxes(selection, report);
    let arrows = arrows::arrows(selection, &boxes, report);
    let drawn = boxes.iter().map(Bounds::of).chain(arrows.iter().map(Arrow::label_bounds));
    // The wider margin at the sides leaves room for the counts of folded nodes.
    let page = drawn.reduce(Bounds::union).unwrap_or_default().grown(2 * MARGIN, MARGIN);
    let Bounds { left, top, .. } = page;
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{left} {top} {width} {height}\" \
         width=\"{width}\" height=\"{height}\" font-family=\"Helvetica, Arial, sans-serif\" \
         font-size=\"{FONT_SIZE}\">\n<title>{}</title>\n<rect {} fill=\"#fcfcfa\"/>",
        escape(&selection.title()),
        page.attributes(),
        width = page.width(),
        height = page.height(),
    )?;
    write_clouds(&boxes, out)?;
    for item in &boxes {
        if let Some(parent) = item.parent {
            write_edge(&boxes[parent], item, out)?;
        }
    }
    arrows::write_curves(&arrows, out)?;
    for item in &boxes {
        write_node(item, out)?;
    }
    arrows::write_labels(&arrows, out)?;
    writeln!(out, "</svg>")
}

fn write_clouds(boxes: &[SvgBox], out: &mut dyn Write) -> io::Result<()> {
    for (item, branch) in boxes.iter().zip(branch_bounds(boxes)) {
        if let Some(colour) = item.label.look.cloud {
            let place = branch.grown(8, 3).attributes();
            writeln!(out, "<rect {place} rx=\"12\" fill=\"{colour}\" stroke=\"#b4b9c0\"/>")?;
        }
    }
    Ok(())
}

fn write_edge(parent: &SvgBox, child: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let (start_x, end_x) = match child.side {
        Side::Left => (parent.x, child.x + child.width),
        Side::Right => (parent.x + parent.width, child.x),
    };
    let middle_x = (start_x + end_x) / 2;
    let start_y = parent.y + parent.height / 2;
    let end_y = child.y + child.height / 2;
    let colour = child.label.edge;
    let thickness = if child.label.depth == 1 { 2.5 } else { 1.4 };
    writeln!(
        out,
        "<path d=\"M{start_x} {start_y}C{middle_x} {start_y} {middle_x} {end_y} {end_x} {end_y}\" \
         fill=\"none\" stroke=\"{colour}\" stroke-width=\"{thickness}\"/>"
    )
}

fn write_node(item: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let caption = &item.label.caption;
    match &caption.link {
        Some(link) => write!(out, "<a href=\"{}\">", escape(&as_url(link)))?,
        None => write!(out, "<g>")?,
    }
    if !caption.tooltip.is_empty() {
        write!(out, "<title>{}</title>", escape(&caption.tooltip))?;
    }
    write_box(item, out)?;
    write_caption(item, out)?;
    if caption.has_note {
        write_note_sign(item, out)?;
    }
    if item.label.hidden > 0 {
        write_hidden_count(item, out)?;
    }
    writeln!(out, "{}", if caption.link.is_some() { "</a>" } else { "</g>" })
}

/// In the node's own background, or else in the colour of its edge, solid or as a tint.
fn write_box(item: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let label = &item.label;
    let edge = label.edge;
    let paint = match label.look.background {
        Some(fill) => format!("fill=\"{fill}\" stroke=\"{edge}\" stroke-opacity=\"0.5\""),
        None if label.is_solid() => format!("fill=\"{edge}\""),
        None => format!("fill=\"{edge}\" fill-opacity=\"0.11\""),
    };
    write!(out, "<rect {} rx=\"9\" {paint}/>", Bounds::of(item).attributes())
}

fn write_caption(item: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let SvgBox { x, y, label, .. } = item;
    let mut font = String::new();
    if label.is_solid() || label.look.bold == Some(true) {
        font += " font-weight=\"600\"";
    }
    if label.look.italic == Some(true) {
        font += " font-style=\"italic\"";
    }
    if label.look.strike == Some(true) {
        font += " text-decoration=\"line-through\"";
    }
    let scale = label.scale();
    write!(out, "<g transform=\"translate({x} {y}) scale({scale})\" fill=\"{}\">", label.ink())?;
    let mut top = PADDING_Y;
    for FittedPicture { address, width, height } in &label.caption.pictures {
        write!(
            out,
            "<image x=\"{PADDING_X}\" y=\"{}\" width=\"{width}\" height=\"{height}\" href=\"{address}\"/>",
            top + LEADING / 2
        )?;
        top += height + LEADING;
    }
    for line in &label.caption.lines {
        let small_font = format!(" font-size=\"{}\" opacity=\"0.8\"", line.font_size);
        write!(
            out,
            "<text x=\"{PADDING_X}\" y=\"{}\"{} textLength=\"{}\" \
             lengthAdjust=\"spacingAndGlyphs\">{}</text>",
            top + line.font_size,
            if line.font_size == FONT_SIZE { &font } else { &small_font },
            line.width(),
            escape(&line.text)
        )?;
        top += line.font_size + LEADING;
    }
    write!(out, "</g>")
}

/// A small yellow sheet on the box's corner. It is drawn, since a viewer may have no emoji.
fn write_note_sign(item: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let x = item.x + item.width - 8;
    let y = item.y - 3;
    write!(
        out,
        "<path class=\"note\" d=\"M{x} {y}h7l3 3v9h-10zm2 5h6m-6 3h6\" fill=\"#ffe58a\" \
         stroke=\"#8a7420\" stroke-width=\"0.8\"/>"
    )
}

/// Such as `+12`, where the children would be.
fn write_hidden_count(item: &SvgBox, out: &mut dyn Write) -> io::Result<()> {
    let (x, anchor) = match item.side {
        Side::Left => (item.x - 5, "end"),
        Side::Right => (item.x + item.width + 5, "start"),
    };
    let y = item.y + item.height / 2 + 4;
    write!(
        out,
        "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-size=\"{SMALL_FONT_SIZE}\" \
         fill=\"{}\">+{}</text>",
        item.label.edge.with_luminance(0.0, 0.2),
        item.label.hidden
    )
}
