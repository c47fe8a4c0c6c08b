//! A text as lines of styled runs, for writing it in another notation. Unlike the lines that are
//! displayed, these have no bullets or padding, and say what kind of line each is.

use super::body::{Body, Notation};
use super::markdown::markdown_to_html;
use super::page::{AtomKind, HtmlPage, LineKind, PageLine};
use super::style::Style;

/// Words in one style, or one picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    pub text: String,
    pub style: Style,
    /// The address of the picture, for a run that is one.
    pub image: Option<String>,
}

impl Run {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct RunLine {
    pub kind: LineKind,
    /// How many lists it is in.
    pub level: usize,
    pub is_quoted: bool,
    /// A line outside a table has one cell.
    pub cells: Vec<Vec<Run>>,
}

impl RunLine {
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.cells.iter().flatten()
    }

    /// Adds a line of the page to the last cell, and to new cells where it has more.
    fn append(&mut self, page: &HtmlPage, line: &PageLine) {
        let mut cell = self.cells.pop().unwrap_or_default();
        if !cell.is_empty() {
            cell.push(Run::plain(" "));
        }
        for atom in &line.atoms {
            let style = &page.styles[atom.style as usize];
            match atom.kind {
                AtomKind::Char(c) => push_char(&mut cell, c, style),
                AtomKind::Space => push_char(&mut cell, ' ', style),
                AtomKind::Image(index) => {
                    let image = Some(page.images[index as usize].clone());
                    cell.push(Run { text: String::new(), style: style.clone(), image });
                }
                AtomKind::Cell => self.cells.push(std::mem::take(&mut cell)),
                AtomKind::Blank | AtomKind::Open(_) | AtomKind::Close(_) => {}
            }
        }
        self.cells.push(cell);
    }
}

fn push_char(runs: &mut Vec<Run>, c: char, style: &Style) {
    match runs.last_mut() {
        Some(last) if last.image.is_none() && last.style == *style => last.text.push(c),
        _ => runs.push(Run { text: c.into(), style: style.clone(), image: None }),
    }
}

impl Body {
    /// A row of a table is one line, however many its cells have.
    pub fn run_lines(&self, notation: Notation) -> Vec<RunLine> {
        match (self, notation) {
            (_, Notation::Markdown) => html_lines(&markdown_to_html(&self.plain())),
            (Self::Html(html), _) => html_lines(html),
            (Self::Plain(text), _) => {
                let line =
                    |line| RunLine { cells: vec![vec![Run::plain(line)]], ..RunLine::default() };
                text.lines().map(line).collect()
            }
        }
    }
}

fn html_lines(html: &str) -> Vec<RunLine> {
    let page = HtmlPage::parse(html);
    let mut lines: Vec<RunLine> = Vec::new();
    let mut previous_row = None;
    for line in &page.lines {
        let row = page.blocks_from(line.block).find(|block| block.name == "tr");
        let row = row.map(|block| block.open.start);
        if row.is_none() || row != previous_row {
            let &PageLine { kind, level, is_quoted, .. } = line;
            lines.push(RunLine { kind, level, is_quoted, cells: Vec::new() });
        }
        previous_row = row;
        if let Some(last) = lines.last_mut() {
            last.append(&page, line);
        }
    }
    lines
}
