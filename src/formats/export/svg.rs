//! A picture of the mind map as it is folded, in the layout of the map view.

use super::escape::escape;
use super::selection::{Selection, ShownNode};
use crate::outline::layout::{self, Gaps, MapBox};
use crate::outline::{Content, Look, NodeId, Side, icons};
use crate::text;
use crate::text::rich::Rgb;
use std::io::{self, Write};

const COLUMNS: usize = 38;
const MOST_LINES: usize = 6;
const LINE_HEIGHT: i32 = 18;
const FONT_SIZE: i32 = 14;
const PADDING_X: i32 = 10;
const PADDING_Y: i32 = 5;
const MARGIN: i32 = 32;
const GAPS: Gaps = Gaps { horizontal: 40, vertical: 6 };
const ROOT_GAPS: Gaps = Gaps { horizontal: 70, vertical: 14 };
const ROOT_SCALE: f32 = 1.5;
const ROOT_FILL: Rgb = Rgb(0x25, 0x30, 0x44);
const DARK_INK: Rgb = Rgb(0x20, 0x26, 0x30);
const WHITE: Rgb = Rgb(255, 255, 255);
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

/// What is drawn in a node's box.
struct Caption {
    lines: Vec<String>,
    look: Look,
    /// That of the main branch that the node is in.
    colour: Rgb,
    /// How many nodes its fold hides.
    hidden: usize,
    depth: usize,
}

impl Caption {
    fn scale(&self) -> f32 {
        if self.depth == 0 { ROOT_SCALE } else { 1.0 }
    }

    fn box_width(&self) -> i32 {
        let widest = self.lines.iter().map(|line| line_width(line)).max().unwrap_or(0);
        ((widest + 2 * PADDING_X) as f32 * self.scale()) as i32
    }

    fn box_height(&self) -> i32 {
        let text_height = self.lines.len().max(1) as i32 * LINE_HEIGHT;
        ((text_height + 2 * PADDING_Y) as f32 * self.scale()) as i32
    }
}

/// The viewer's font is unknown, so each line is told its length: roughly that in a sans-serif,
/// and a twentieth more.
fn line_width(line: &str) -> i32 {
    let width = |c: char| match c {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!'
        | '(' | ')' => 4.4,
        'm' | 'w' | 'M' | 'W' | '@' => 11.8,
        'A'..='Z' => 9.5,
        _ => match text::width(c.encode_utf8(&mut [0; 4])) {
            0 => 0.0,
            1 => 7.7,
            _ => 16.0,
        },
    };
    let estimate = line.chars().map(width).sum::<f32>().ceil() as i32;
    estimate + estimate / 20
}

/// The node's icons and text, wrapped and cut short.
fn caption_lines(content: &Content) -> Vec<String> {
    let mut words = String::new();
    for name in &content.icons {
        let glyph = icons::glyph(name, false);
        // An icon with no picture comes as its name in brackets.
        if !glyph.starts_with('[') {
            words += &format!("{glyph} ");
        }
    }
    words += content.text.plain().trim();

    let mut lines = Vec::new();
    for line in words.lines().filter(|line| !line.trim().is_empty()) {
        for row in text::wrap(line, COLUMNS, 0) {
            lines.push(text::escape_controls(&line[row]).into_owned());
        }
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1].push('…');
    }
    lines
}

/// A box for each node that no fold hides, not yet placed.
fn boxes(selection: &Selection) -> Vec<MapBox<Caption>> {
    let document = selection.document;
    let is_two_sided = selection.top == NodeId::DOCUMENT || document.is_map_root(selection.top);
    let mut items: Vec<MapBox<Caption>> = Vec::new();
    // The index of the box of each ancestor of the node in hand.
    let mut ancestors: Vec<usize> = Vec::new();
    let mut fold_depth = None;
    let mut main_branches = 0;
    for ShownNode { node, depth, content } in selection.shown() {
        if fold_depth.is_some_and(|fold_depth| depth > fold_depth) {
            continue;
        }
        let is_folded = depth > 0 && document.is_folded(node);
        fold_depth = is_folded.then_some(depth);
        ancestors.truncate(depth);
        let parent = ancestors.last().copied();
        let colour = match parent {
            None => ROOT_FILL,
            Some(parent) if depth > 1 => items[parent].label.colour,
            Some(_) => {
                main_branches += 1;
                BRANCH_COLOURS[(main_branches - 1) % BRANCH_COLOURS.len()]
            }
        };
        let caption = Caption {
            lines: caption_lines(&content),
            look: document.look(node, &content),
            colour,
            hidden: if is_folded { document.descendant_count(node) } else { 0 },
            depth,
        };
        let side = if is_two_sided && depth > 0 { document.side(node) } else { Side::Right };
        let size = (caption.box_width(), caption.box_height());
        ancestors.push(items.len());
        items.push(MapBox::new(node, parent, side, size, caption));
    }
    items
}

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let mut items = boxes(selection);
    layout::arrange(&mut items, |item| if item.parent.is_none() { ROOT_GAPS } else { GAPS });
    // The wider margin at the sides leaves room for the counts of folded nodes.
    let left = items.iter().map(|item| item.x).min().unwrap_or(0) - 2 * MARGIN;
    let top = items.iter().map(|item| item.y).min().unwrap_or(0) - MARGIN;
    let width = items.iter().map(|item| item.x + item.width).max().unwrap_or(0) + 2 * MARGIN - left;
    let height = items.iter().map(|item| item.y + item.height).max().unwrap_or(0) + MARGIN - top;
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{left} {top} {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\">\n<title>{}</title>\n\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"#fcfcfa\"/>",
        escape(&selection.title())
    )?;
    for item in &items {
        if let Some(parent) = item.parent {
            write_edge(&items[parent], item, out)?;
        }
    }
    for item in &items {
        write_box(item, out)?;
        write_caption(item, out)?;
        if item.label.hidden > 0 {
            write_hidden_count(item, out)?;
        }
    }
    writeln!(out, "</svg>")
}

fn write_edge(
    parent: &MapBox<Caption>,
    child: &MapBox<Caption>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (start_x, end_x) = match child.side {
        Side::Left => (parent.x, child.x + child.width),
        Side::Right => (parent.x + parent.width, child.x),
    };
    let middle_x = (start_x + end_x) / 2;
    let start_y = parent.y + parent.height / 2;
    let end_y = child.y + child.height / 2;
    let colour = child.label.colour;
    let thickness = if child.label.depth == 1 { 2.5 } else { 1.4 };
    writeln!(
        out,
        "<path d=\"M{start_x} {start_y}C{middle_x} {start_y} {middle_x} {end_y} {end_x} {end_y}\" \
         fill=\"none\" stroke=\"{colour}\" stroke-width=\"{thickness}\"/>"
    )
}

/// The root and the main branches are solid, with white text. The rest are tinted.
fn is_solid(caption: &Caption) -> bool {
    caption.depth < 2
}

fn write_box(item: &MapBox<Caption>, out: &mut dyn Write) -> io::Result<()> {
    let MapBox { x, y, width, height, .. } = item;
    let fill = item.label.colour;
    let opacity = if is_solid(&item.label) { 1.0 } else { 0.11 };
    writeln!(
        out,
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"9\" \
         fill=\"{fill}\" fill-opacity=\"{opacity}\"/>"
    )
}

fn write_caption(item: &MapBox<Caption>, out: &mut dyn Write) -> io::Result<()> {
    let MapBox { x, y, label: caption, .. } = item;
    let ink = match caption.look.colour {
        _ if is_solid(caption) => WHITE,
        Some(colour) if !colour.is_grey() => colour.with_luminance(0.0, 0.12),
        _ => DARK_INK,
    };
    let scale = caption.scale();
    write!(out, "<g transform=\"translate({x} {y}) scale({scale})\" fill=\"{ink}\"")?;
    if is_solid(caption) || caption.look.bold == Some(true) {
        write!(out, " font-weight=\"600\"")?;
    }
    if caption.look.italic == Some(true) {
        write!(out, " font-style=\"italic\"")?;
    }
    if caption.look.strike == Some(true) {
        write!(out, " text-decoration=\"line-through\"")?;
    }
    write!(out, ">")?;
    for (line, row) in caption.lines.iter().zip(0..) {
        let baseline = PADDING_Y + FONT_SIZE + row * LINE_HEIGHT;
        let length = line_width(line);
        write!(
            out,
            "<text x=\"{PADDING_X}\" y=\"{baseline}\" textLength=\"{length}\" \
             lengthAdjust=\"spacingAndGlyphs\">{}</text>",
            escape(line)
        )?;
    }
    writeln!(out, "</g>")
}

/// Such as `+12`, where the children would be.
fn write_hidden_count(item: &MapBox<Caption>, out: &mut dyn Write) -> io::Result<()> {
    let Caption { colour, hidden, .. } = item.label;
    let (x, anchor) = match item.side {
        Side::Left => (item.x - 5, "end"),
        Side::Right => (item.x + item.width + 5, "start"),
    };
    let y = item.y + item.height / 2 + 4;
    writeln!(
        out,
        "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-size=\"11\" \
         fill=\"{colour}\">+{hidden}</text>"
    )
}
