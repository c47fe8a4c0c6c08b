//! Formatted text: reading HTML and Markdown for display, and editing HTML without loss.

mod colour;
mod html;
mod inline;
mod revise;
mod source;

pub use colour::Rgb;
pub use revise::{Markers, project, revise};
pub use source::{check_source, source_text};

use crate::xml::Spelling;
use html::{AtomKind, LineKind, Page};

/// The text of a node, note or details, as the file holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    Plain(String),
    Html(String),
}

impl Default for Body {
    fn default() -> Self {
        Self::Plain(String::new())
    }
}

/// The language that the words of a body are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Ordinary,
    Markdown,
    Latex,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strike: bool,
    pub code: bool,
    /// Punctuation of ours, such as a bullet, rather than the author's words.
    pub faint: bool,
    pub colour: Option<Rgb>,
    pub background: Option<Rgb>,
    pub link: Option<String>,
    /// Inside markup that has no marker in the editor, such as a font.
    pub unmarked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub text: String,
    pub style: Style,
}

#[derive(Clone, Debug, Default)]
pub struct RichLine {
    pub spans: Vec<Span>,
    /// Columns by which wrapped rows are indented.
    pub hang: usize,
}

impl RichLine {
    pub fn plain(text: &str) -> Self {
        Self { spans: vec![Span { text: text.to_owned(), style: Style::default() }], hang: 0 }
    }

    pub fn text(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }

    pub fn push(&mut self, text: &str, style: &Style) {
        match self.spans.last_mut() {
            Some(last) if last.style == *style => last.text.push_str(text),
            _ => self.spans.push(Span { text: text.to_owned(), style: style.clone() }),
        }
    }
}

impl Body {
    pub fn source(&self) -> &str {
        let (Self::Plain(source) | Self::Html(source)) = self;
        source
    }

    /// The words alone, one line to a paragraph.
    pub fn plain(&self) -> String {
        match self {
            Self::Plain(text) => text.clone(),
            Self::Html(html) => project(html, Markers::Off),
        }
    }

    /// The first line that holds anything, for titles and paths.
    pub fn title(&self) -> String {
        let plain = self.plain();
        plain.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or("").to_owned()
    }

    /// Whether this is more than paragraphs of bare text.
    pub fn is_formatted(&self) -> bool {
        matches!(self, Self::Html(html) if Page::parse(html).is_formatted)
    }

    /// The lines to show.
    pub fn lines(&self, notation: Notation) -> Vec<RichLine> {
        match (self, notation) {
            (_, Notation::Markdown) => display(&Page::parse(&markdown_to_html(&self.plain()))),
            (Self::Html(html), _) => display(&Page::parse(html)),
            (Self::Plain(text), _) => {
                text.split('\n').map(|line| RichLine::plain(line.trim_end_matches('\r'))).collect()
            }
        }
    }

    /// The targets of the links within, each with its label.
    pub fn links(&self, notation: Notation) -> Vec<(String, String)> {
        let mut links: Vec<(String, String)> = Vec::new();
        for span in self.lines(notation).into_iter().flat_map(|line| line.spans) {
            match (span.style.link, links.last_mut()) {
                (Some(target), Some((last, label))) if *last == target => {
                    label.push_str(&span.text)
                }
                (Some(target), _) => links.push((target, span.text)),
                (None, _) => {
                    let addresses = span.text.split_whitespace().filter_map(web_address);
                    links.extend(addresses.map(|address| (address.to_owned(), String::new())));
                }
            }
        }
        links
    }

    /// Whether the markup nests more deeply than is worth handing to an HTML tree builder.
    pub fn nests_absurdly(&self) -> bool {
        matches!(self, Self::Html(html) if Page::parse(html).overflowed)
    }
}

fn web_address(word: &str) -> Option<&str> {
    let start = word.find("https://").or_else(|| word.find("http://"))?;
    Some(word[start..].trim_end_matches(['.', ',', ';', ')', '>', '"']))
}

pub fn markdown_to_html(markdown: &str) -> String {
    use pulldown_cmark::{Options, Parser, html};
    let mut out = String::new();
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    html::push_html(&mut out, Parser::new_ext(markdown, options));
    out
}

/// One `<p>` a line, in the form that every Freeplane shows as it was typed.
pub fn paragraphs(text: &str, spelling: &Spelling) -> Vec<String> {
    let paragraph = |line| format!("<p>{}</p>", inline::fresh(line, Markers::Off, spelling));
    text.split('\n').map(paragraph).collect()
}

pub fn plain_to_html(text: &str, spelling: &Spelling) -> String {
    let mut lines = vec!["<html>".to_owned(), "<head></head>".into(), "<body>".into()];
    lines.extend(paragraphs(text, spelling));
    lines.extend(["</body>".into(), "</html>".into()]);
    lines.join(spelling.newline)
}

fn display(page: &Page) -> Vec<RichLine> {
    let faint = Style { faint: true, ..Style::default() };
    let rows = page.lines.iter().map(|line| {
        let mut cells = vec![RichLine::default()];
        let lead = match line.kind {
            LineKind::Item { number: Some(number) } => format!("{number}. "),
            LineKind::Item { number: None } => "- ".to_owned(),
            _ if line.level > 0 => "  ".to_owned(),
            _ => String::new(),
        };
        let quote = if line.is_quoted { "> " } else { "" };
        let lead = format!("{quote}{}{lead}", "  ".repeat(line.level.saturating_sub(1)));
        cells[0].hang = lead.len();
        cells[0].push(&lead, &faint);
        for atom in &line.atoms {
            let (style, last) = (&page.styles[atom.style as usize], cells.len() - 1);
            match atom.kind {
                AtomKind::Char(c) => cells[last].push(c.encode_utf8(&mut [0; 4]), style),
                AtomKind::Space => cells[last].push(" ", style),
                AtomKind::Image(index) => {
                    let source = &page.images[index as usize];
                    let link = Some(source.clone()).filter(|source| !source.starts_with("data:"));
                    let style = Style { link: style.link.clone().or(link), ..faint.clone() };
                    cells[last].push(&format!("[image: {}]", html::image_name(source)), &style);
                }
                AtomKind::Cell => cells.push(RichLine::default()),
                AtomKind::Blank | AtomKind::Open(_) | AtomKind::Close(_) => {}
            }
        }
        cells
    });
    let rows: Vec<_> = rows.collect();
    rows.chunk_by(|a, b| a.len() > 1 && b.len() > 1).flat_map(|rows| align(rows, &faint)).collect()
}

/// Pads the cells of neighbouring table rows into columns, as far as they are short.
fn align(rows: &[Vec<RichLine>], faint: &Style) -> Vec<RichLine> {
    const WIDEST_PADDED: usize = 24;
    let width = |cell: &RichLine| super::width(&cell.text());
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows.iter().filter(|row| row.len() > 1) {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(cell).min(WIDEST_PADDED).max(*widest);
        }
    }
    let join = |row: &Vec<RichLine>| {
        let mut line = row[0].clone();
        for (pair, widest) in row.windows(2).zip(&widths) {
            line.push(&format!("{} | ", " ".repeat(widest.saturating_sub(width(&pair[0])))), faint);
            line.spans.extend_from_slice(&pair[1].spans);
        }
        line
    };
    rows.iter().map(join).collect()
}

#[cfg(test)]
mod tests;
