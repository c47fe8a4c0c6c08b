//! Styled text, ready to be drawn.

use super::colour::Rgb;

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
