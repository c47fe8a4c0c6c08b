//! A page as compact styled lines, as a node's row shows it: bullets, quote marks and table
//! columns are text. `flow` keeps them apart from the words, for where there is more room.

mod flow;
mod grid;

pub use flow::{Spacing, passages};

use super::page::{Atom, AtomKind, HtmlPage, LineKind, PageLine, image_name};
use super::project::CELL_SEPARATOR;
use super::style::{RichLine, Style};
use crate::text::width::width;

/// A table cell wider than this does not widen its column.
const WIDEST_PADDED: usize = 24;

/// The cells of one line. A line outside a table has one.
type Cells = Vec<RichLine>;

pub fn display(page: &HtmlPage) -> Vec<RichLine> {
    let rows: Vec<_> = page.lines.iter().map(|line| cells(page, line)).collect();
    rows.chunk_by(|above, below| above.len() > 1 && below.len() > 1).flat_map(align).collect()
}

fn faint() -> Style {
    Style { faint: true, ..Style::default() }
}

/// What stands before the words of a line.
fn lead(line: &PageLine) -> String {
    let quote = if line.is_quoted { "> " } else { "" };
    let indent = "  ".repeat(line.level.saturating_sub(1));
    let bullet = match line.kind {
        LineKind::ListItem { number: Some(number) } => format!("{number}. "),
        LineKind::ListItem { number: None } => "- ".to_owned(),
        _ if line.level > 0 => "  ".to_owned(),
        _ => String::new(),
    };
    format!("{quote}{indent}{bullet}")
}

fn cells(page: &HtmlPage, line: &PageLine) -> Cells {
    let lead = lead(line);
    let mut cells = Vec::new();
    let mut cell = RichLine { spans: Vec::new(), hang: lead.len() };
    cell.push(&lead, &faint());
    for atom in &line.atoms {
        if atom.kind == AtomKind::Cell {
            cells.push(std::mem::take(&mut cell));
        } else {
            push_atom(&mut cell, page, atom);
        }
    }
    cells.push(cell);
    cells
}

fn push_atom(line: &mut RichLine, page: &HtmlPage, atom: &Atom) {
    let style = &page.styles[atom.style as usize];
    match atom.kind {
        AtomKind::Char(c) => line.push(c.encode_utf8(&mut [0; 4]), style),
        AtomKind::Space => line.push(" ", style),
        AtomKind::Image(index) => {
            line.push_caption(&page.images[index as usize], style.link.as_deref());
        }
        AtomKind::Cell => line.push(CELL_SEPARATOR, &faint()),
        AtomKind::Blank | AtomKind::Open(_) | AtomKind::Close(_) => {}
    }
}

impl RichLine {
    /// Names a picture. The name leads to its file, unless the picture is a `link` itself.
    pub fn push_caption(&mut self, source: &str, link: Option<&str>) {
        let file = if source.starts_with("data:") { None } else { Some(source) };
        let style = Style { link: link.or(file).map(str::to_owned), ..faint() };
        self.push(&format!("[image: {}]", image_name(source)), &style);
    }
}

/// Pads the cells of neighbouring table rows into columns, as far as they are short.
fn align(rows: &[Cells]) -> Vec<RichLine> {
    let mut column_widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows.iter().filter(|row| row.len() > 1) {
        for (widest, cell) in column_widths.iter_mut().zip(row) {
            *widest = width(&cell.text()).min(WIDEST_PADDED).max(*widest);
        }
    }
    let join = |row: &Cells| {
        let mut line = row[0].clone();
        for (pair, widest) in row.windows(2).zip(&column_widths) {
            let padding = " ".repeat(widest.saturating_sub(width(&pair[0].text())));
            line.push(&format!("{padding}{CELL_SEPARATOR}"), &faint());
            line.spans.extend_from_slice(&pair[1].spans);
        }
        line
    };
    rows.iter().map(join).collect()
}
