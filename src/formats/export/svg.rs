//! A picture of the mind map as it is folded, in the layout of the map view.

use super::{Selection, escape};
use crate::outline::layout::{self, Item};
use crate::outline::{Look, NodeId, Side, icons};
use crate::text;
use crate::text::rich::Rgb;
use std::io::{self, Write};

const COLUMNS: usize = 38;
const MOST_LINES: usize = 6;
const LINE_HEIGHT: i32 = 18;
const PADDING: (i32, i32) = (10, 5);
const MARGIN: i32 = 32;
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

struct Label {
    lines: Vec<String>,
    look: Look,
    colour: Rgb,
    hidden: usize,
    depth: usize,
}

/// The viewer's font is unknown, so each line is told its length; this is a sans-serif's, roughly.
fn line_width(line: &str) -> i32 {
    let width = |c: char| match c {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!'
        | '(' | ')' => 4.4,
        'm' | 'w' | 'M' | 'W' | '@' => 11.8,
        'A'..='Z' => 9.5,
        _ => [0.0, 7.7, 16.0][text::width(c.encode_utf8(&mut [0; 4])).min(2)],
    };
    line.chars().map(width).sum::<f32>().ceil() as i32
}

fn items(selection: &Selection) -> Vec<Item<Label>> {
    let document = selection.document;
    let (mut items, mut path, mut folded_at) = (Vec::<Item<Label>>::new(), Vec::new(), usize::MAX);
    let mut branches = 0;
    for (node, depth, content) in selection.shown() {
        if depth > folded_at {
            continue;
        }
        let is_folded = depth > 0 && document.is_folded(node);
        folded_at = if is_folded { depth } else { usize::MAX };
        path.truncate(depth);
        let parent: Option<usize> = path.last().copied();
        let glyphs: String = content
            .icons
            .iter()
            .map(|name| icons::glyph(name, false))
            .filter(|glyph| !glyph.starts_with('['))
            .map(|glyph| glyph.into_owned() + " ")
            .collect();
        let words = glyphs + content.text.plain().trim();
        let wrap = |line: &str| {
            text::wrap(line, COLUMNS, 0)
                .into_iter()
                .map(|row| text::harmless(&line[row]).into_owned())
                .collect::<Vec<_>>()
        };
        let mut lines: Vec<_> =
            words.lines().filter(|line| !line.trim().is_empty()).flat_map(wrap).collect();
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines[MOST_LINES - 1].push('…');
        }
        branches += usize::from(depth == 1);
        let colour = parent
            .filter(|_| depth > 1)
            .map_or(BRANCH_COLOURS[(branches + 7) % 8], |parent| items[parent].label.colour);
        let scale = if depth == 0 { 3 } else { 2 };
        let width = (lines.iter().map(|line| line_width(line)).max().unwrap_or(0) * 21 / 20
            + 2 * PADDING.0)
            * scale
            / 2;
        let height = (lines.len().max(1) as i32 * LINE_HEIGHT + 2 * PADDING.1) * scale / 2;
        let hidden = if is_folded { document.descendant_count(node) } else { 0 };
        let is_two_sided = selection.top == NodeId::DOCUMENT || document.is_map_root(selection.top);
        let side = if is_two_sided && depth > 0 { document.side(node) } else { Side::Right };
        let label = Label { lines, look: document.look(node, &content), colour, hidden, depth };
        path.push(items.len());
        items.push(Item::new(node, parent, side, (width, height), label));
    }
    items
}

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let mut items = items(selection);
    layout::arrange(&mut items, |item| if item.parent.is_none() { (70, 14) } else { (40, 6) });
    let left = items.iter().map(|item| item.x).min().unwrap_or(0) - 2 * MARGIN;
    let top = items.iter().map(|item| item.y).min().unwrap_or(0) - MARGIN;
    let width = items.iter().map(|item| item.x + item.width).max().unwrap_or(0) + 2 * MARGIN - left;
    let height = items.iter().map(|item| item.y + item.height).max().unwrap_or(0) + MARGIN - top;
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{left} {top} {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"14\">\n<title>{}</title>\n\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"#fcfcfa\"/>",
        escape(&selection.title())
    )?;
    for (item, parent) in items.iter().filter_map(|item| Some((item, &items[item.parent?]))) {
        let (from, to) = match item.side {
            Side::Left => (parent.x, item.x + item.width),
            Side::Right => (parent.x + parent.width, item.x),
        };
        let (middle, start, end) =
            ((from + to) / 2, parent.y + parent.height / 2, item.y + item.height / 2);
        let stroke = if item.label.depth == 1 { 2.5 } else { 1.4 };
        writeln!(
            out,
            "<path d=\"M{from} {start}C{middle} {start} {middle} {end} {to} {end}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{stroke}\"/>",
            item.label.colour
        )?;
    }
    items.iter().try_for_each(|item| write_node(item, out))?;
    writeln!(out, "</svg>")
}

fn write_node(item: &Item<Label>, out: &mut dyn Write) -> io::Result<()> {
    let Item { x, y, width, height, label: Label { lines, look, colour, hidden, depth }, .. } =
        item;
    let (fill, opacity, ink) = match depth {
        0 => (Rgb(0x25, 0x30, 0x44), 1.0, Rgb(255, 255, 255)),
        1 => (*colour, 1.0, Rgb(255, 255, 255)),
        _ => (
            *colour,
            0.11,
            look.colour
                .filter(|ink| !ink.is_grey())
                .map_or(Rgb(0x20, 0x26, 0x30), |ink| ink.with_luminance(0.0, 0.12)),
        ),
    };
    writeln!(
        out,
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"9\" fill=\"{fill}\" fill-opacity=\"{opacity}\"/>"
    )?;
    let flags = [
        (*depth < 2 || look.bold == Some(true), " font-weight=\"600\""),
        (look.italic == Some(true), " font-style=\"italic\""),
        (look.strike == Some(true), " text-decoration=\"line-through\""),
    ];
    let font: String =
        flags.iter().filter(|(is_on, _)| *is_on).map(|(_, attribute)| *attribute).collect();
    let scale = if *depth == 0 { 1.5 } else { 1.0 };
    write!(out, "<g transform=\"translate({x} {y}) scale({scale})\" fill=\"{ink}\"{font}>")?;
    for (line, row) in lines.iter().zip(0..) {
        let (baseline, length) = (PADDING.1 + 14 + row * LINE_HEIGHT, line_width(line) * 21 / 20);
        write!(
            out,
            "<text x=\"{}\" y=\"{baseline}\" textLength=\"{length}\" lengthAdjust=\"spacingAndGlyphs\">{}</text>",
            PADDING.0,
            escape(line)
        )?;
    }
    writeln!(out, "</g>")?;
    if *hidden > 0 {
        let (x, anchor) =
            if item.side == Side::Left { (x - 5, "end") } else { (x + width + 5, "start") };
        writeln!(
            out,
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\" font-size=\"11\" fill=\"{colour}\">+{hidden}</text>",
            y + height / 2 + 4
        )?;
    }
    Ok(())
}
