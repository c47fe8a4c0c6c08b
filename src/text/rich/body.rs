//! A text of a node as the file holds it, plain or HTML, and the ways to read one.

use super::display::{Spacing, display, passages};
use super::markdown::markdown_to_html;
use super::page::HtmlPage;
use super::project::{Markers, project};
use super::style::RichLine;
use crate::text::passage::{Passage, web_address};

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

/// A link within running text.
pub struct TextLink {
    pub target: String,
    /// Empty for an address that is written out.
    pub label: String,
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
        matches!(self, Self::Html(html) if HtmlPage::parse(html).is_formatted)
    }

    /// The lines to show.
    pub fn lines(&self, notation: Notation) -> Vec<RichLine> {
        match (self, notation) {
            (_, Notation::Markdown) => display(&HtmlPage::parse(&markdown_to_html(&self.plain()))),
            (Self::Html(html), _) => display(&HtmlPage::parse(html)),
            (Self::Plain(text), _) => {
                text.split('\n').map(|line| RichLine::plain(line.trim_end_matches('\r'))).collect()
            }
        }
    }

    /// The lines to show where there is room for lists, quotes and tables to keep their shape.
    pub fn passages(&self, notation: Notation) -> Vec<Passage> {
        match (self, notation) {
            (_, Notation::Markdown) => passages(&markdown_to_html(&self.plain()), Spacing::Apart),
            (Self::Html(html), _) => passages(html, Spacing::Close),
            (Self::Plain(_), _) => self.lines(notation).iter().map(Passage::new).collect(),
        }
    }

    pub fn links(&self, notation: Notation) -> Vec<TextLink> {
        let mut links: Vec<TextLink> = Vec::new();
        for span in self.lines(notation).into_iter().flat_map(|line| line.spans) {
            match (span.style.link, links.last_mut()) {
                (Some(target), Some(last)) if last.target == target => {
                    last.label.push_str(&span.text)
                }
                (Some(target), _) => links.push(TextLink { target, label: span.text }),
                (None, _) => {
                    let words = span.text.split_whitespace();
                    let addresses = words.filter_map(|word| Some(&word[web_address(word)?]));
                    let bare =
                        |address: &str| TextLink { target: address.into(), label: String::new() };
                    links.extend(addresses.map(bare));
                }
            }
        }
        links
    }

    pub fn shows_nothing(&self) -> bool {
        !self.has_picture() && self.plain().is_empty()
    }

    pub fn has_picture(&self) -> bool {
        matches!(self, Self::Html(html) if html.contains("<img"))
    }

    /// Whether the markup nests more deeply than is worth handing to an HTML tree builder.
    pub fn nests_absurdly(&self) -> bool {
        matches!(self, Self::Html(html) if HtmlPage::parse(html).overflowed)
    }
}
