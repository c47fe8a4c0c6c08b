//! A frame as an SVG picture of a dark terminal, for the README.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 19;
const BASELINE: usize = 15;
const FAINT: &str = "#7f8794";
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

pub fn svg(frame: &Buffer) -> String {
    let columns = usize::from(frame.area.width);
    let width = columns * CELL_WIDTH + 16;
    let height = usize::from(frame.area.height) * CELL_HEIGHT + 16;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {width} {height}\" font-family=\"DejaVu Sans Mono,Menlo,Consolas,monospace\" font-size=\"15\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAGE}\"/>\n"
    );
    let is_one_run = |a: &Cell, b: &Cell| {
        a.style() == b.style() && a.symbol().is_ascii() && b.symbol().is_ascii()
    };
    for (row, cells) in frame.content.chunks(columns).enumerate() {
        let mut x = 0;
        for run in cells.chunk_by(is_one_run) {
            svg += &elements(run, x, row * CELL_HEIGHT);
            x += run.len() * CELL_WIDTH;
        }
    }
    svg + "</svg>\n"
}

/// The SVG for cells of one style, whose top left corner is at `x` and `y`.
fn elements(run: &[Cell], x: usize, y: usize) -> String {
    let modifier = run[0].modifier;
    let words: String = run.iter().map(Cell::symbol).collect();
    let mut ink = match run[0].fg {
        Color::Indexed(index) => PALETTE[usize::from(index) % PALETTE.len()],
        _ if modifier.contains(Modifier::DIM) => FAINT,
        _ => PALETTE[0],
    };
    let mut svg = String::new();
    if modifier.contains(Modifier::REVERSED) {
        let width = run.len() * CELL_WIDTH;
        svg += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{CELL_HEIGHT}\" fill=\"{ink}\"/>\n"
        );
        ink = PAGE;
    }
    if let Some((_, path)) = LINES.iter().find(|(symbol, _)| *symbol == words) {
        svg += &format!(
            "<path d=\"M{x} {y}{path}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"1.4\"/>\n"
        );
    } else if !words.trim().is_empty() {
        let start = x + (words.len() - words.trim_start().len()) * CELL_WIDTH;
        let baseline = y + BASELINE;
        let weight = if modifier.contains(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
        let words = words.trim().replace('&', "&amp;").replace('<', "&lt;");
        svg += &format!(
            "<text x=\"{start}\" y=\"{baseline}\" fill=\"{ink}\"{weight} xml:space=\"preserve\">{words}</text>\n"
        );
    }
    svg
}
