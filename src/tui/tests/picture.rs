//! A frame as an SVG picture of a dark terminal, for the README.

use crate::tui::grid::{Cell, Grid};
use ratatui::style::{Color, Modifier};
use std::fmt::Write;

const CELL: (usize, usize) = (9, 19);
const PAGE: &str = "#1d2026";
const PALETTE: [&str; 7] =
    ["#d7dae0", "#e5787f", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2"];
/// Each line character, as a path within its cell.
const LINES: [(&str, &str); 12] = [
    ("▌", "m2 0v19m1 0v-19m1 0v19"),
    ("│", "m4.5 0v19"),
    ("─", "m0 9.5h9"),
    ("╯", "m0 9.5q4.5 0 4.5-5v-4.5"),
    ("╮", "m0 9.5q4.5 0 4.5 5v4.5"),
    ("╰", "m9 9.5q-4.5 0-4.5-5v-4.5"),
    ("╭", "m9 9.5q-4.5 0-4.5 5v4.5"),
    ("┤", "m4.5 0v19m0-9.5h-4.5"),
    ("├", "m4.5 0v19m0-9.5h4.5"),
    ("┴", "m0 9.5h9m-4.5 0v-9.5"),
    ("┬", "m0 9.5h9m-4.5 0v9.5"),
    ("┼", "m0 9.5h9m-4.5-9.5v19"),
];

pub fn svg(grid: &Grid) -> String {
    let (width, height) = (
        usize::from(grid.area().width) * CELL.0 + 16,
        usize::from(grid.area().height) * CELL.1 + 16,
    );
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {width} {height}\" font-family=\"DejaVu Sans Mono,Menlo,Consolas,monospace\" font-size=\"15\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAGE}\"/>\n"
    );
    for (row, cells) in grid.rows().enumerate() {
        let (mut x, y) = (0, row * CELL.1);
        let is_one_run = |a: &Cell, b: &Cell| a.pen == b.pen && a.is_ascii() && b.is_ascii();
        for run in cells.chunk_by(is_one_run) {
            let (pen, words, length): (_, String, _) = (
                run[0].pen,
                run.iter().map(|&cell| grid.grapheme(cell)).collect(),
                run.len() * CELL.0,
            );
            let mut ink = match pen.colours()[0] {
                Color::Indexed(index) => PALETTE[usize::from(index) % PALETTE.len()],
                _ if pen.modifier.contains(Modifier::DIM) => "#7f8794",
                _ => PALETTE[0],
            };
            if pen.modifier.contains(Modifier::REVERSED) {
                writeln!(
                    out,
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"{}\" fill=\"{ink}\"/>",
                    CELL.1
                )
                .unwrap();
                ink = PAGE;
            }
            if let Some((_, path)) = LINES.iter().find(|(symbol, _)| *symbol == words) {
                writeln!(out, "<path d=\"M{x} {y}{path}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"1.4\"/>").unwrap();
            } else if !words.trim().is_empty() {
                let start = x + (words.len() - words.trim_start().len()) * CELL.0;
                let weight = if pen.modifier.contains(Modifier::BOLD) {
                    " font-weight=\"bold\""
                } else {
                    ""
                };
                let words = words.trim().replace('&', "&amp;").replace('<', "&lt;");
                writeln!(out, "<text x=\"{start}\" y=\"{}\" fill=\"{ink}\"{weight} xml:space=\"preserve\">{words}</text>", y + 15).unwrap();
            }
            x += length;
        }
    }
    out + "</svg>\n"
}
