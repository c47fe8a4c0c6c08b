//! HTML as light text for the editor: `<li><b>milk</b></li>` shows as `- **milk**`.

use super::page::{AtomKind, HtmlPage, LineKind, MarkKind, PageLine, image_name};

/// Whether formatting is shown and read as Markdown-like markers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markers {
    On,
    Off,
}

/// What the editor shows between the cells of a table row.
pub const CELL_SEPARATOR: &str = " | ";

pub fn project(html: &str, markers: Markers) -> String {
    line_texts(&HtmlPage::parse(html), markers).join("\n")
}

pub fn line_texts(page: &HtmlPage, markers: Markers) -> Vec<String> {
    let line_text = |line: &PageLine| {
        let mut text = prefix(line, markers);
        for atom in &line.atoms {
            push_atom(&mut text, page, atom.kind, markers);
        }
        text
    };
    page.lines.iter().map(line_text).collect()
}

/// The bullet, number or `#` that a line starts with.
pub fn prefix(line: &PageLine, markers: Markers) -> String {
    let indent = || "  ".repeat(line.level.saturating_sub(1));
    match line.kind {
        LineKind::ListItem { number: Some(number) } => format!("{}{number}. ", indent()),
        LineKind::ListItem { number: None } => format!("{}- ", indent()),
        LineKind::Heading(level) if markers == Markers::On => "#".repeat(level) + " ",
        _ => String::new(),
    }
}

/// Appends what the editor shows for an atom.
pub fn push_atom(out: &mut String, page: &HtmlPage, kind: AtomKind, markers: Markers) {
    match kind {
        AtomKind::Char(c) => out.push(c),
        AtomKind::Space => out.push(' '),
        AtomKind::Cell => out.push_str(CELL_SEPARATOR),
        AtomKind::Blank => {}
        _ if markers == Markers::Off => {}
        AtomKind::Image(index) => out.extend(["![", image_name(&page.images[index as usize]), "]"]),
        AtomKind::Open(index) => out.push_str(page.marks[index as usize].kind.marker()),
        AtomKind::Close(index) => {
            let mark = &page.marks[index as usize];
            match mark.kind {
                MarkKind::Link => out.extend(["](", &mark.target, ")"]),
                kind => out.push_str(kind.marker()),
            }
        }
    }
}
