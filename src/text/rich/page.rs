//! HTML as lines of atoms, each of which knows the bytes that spell it.
//!
//! Whatever lies between atoms (fonts, comments, block tags) is invisible here, and so an edit
//! made through atoms cannot disturb it.

use super::style::Style;
use crate::xml::is_space;
use std::ops::Range;

#[derive(Default)]
pub struct HtmlPage {
    pub lines: Vec<PageLine>,
    pub blocks: Vec<HtmlBlock>,
    pub marks: Vec<InlineMark>,
    pub styles: Vec<Style>,
    /// The `src` of each image.
    pub images: Vec<String>,
    /// Whether it has any element but paragraphs and line breaks.
    pub is_formatted: bool,
    /// Whether some elements nested too deeply to be read.
    pub overflowed: bool,
    /// Where text goes in a page that has none.
    pub body_end: Option<usize>,
}

impl HtmlPage {
    /// A block and those around it.
    pub fn blocks_from(&self, block: Option<usize>) -> impl Iterator<Item = &HtmlBlock> {
        self.lineage(block).map(|index| &self.blocks[index])
    }

    /// The indexes of a block and those around it.
    pub fn lineage(&self, block: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(block, |&index| self.blocks[index].parent)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineKind {
    #[default]
    Paragraph,
    Heading(usize),
    ListItem {
        number: Option<usize>,
    },
    Preformatted,
    Row,
}

#[derive(Default)]
pub struct PageLine {
    pub kind: LineKind,
    /// How many lists it is in.
    pub level: usize,
    pub is_quoted: bool,
    pub atoms: Vec<Atom>,
    /// The innermost block around it.
    pub block: Option<usize>,
    /// Where its text starts, or would.
    pub start: usize,
    /// The `<br>` or preformatted line end that ends it.
    pub line_break: Option<Range<usize>>,
}

/// The smallest thing that an edit keeps or removes.
pub struct Atom {
    pub kind: AtomKind,
    pub span: Range<usize>,
    /// An index into [`HtmlPage::styles`].
    pub style: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomKind {
    Char(char),
    /// White space that shows as one space.
    Space,
    /// White space that does not show.
    Blank,
    /// The start tag of one of [`HtmlPage::marks`].
    Open(u32),
    /// Its end tag.
    Close(u32),
    /// One of [`HtmlPage::images`].
    Image(u32),
    /// The border between two table cells.
    Cell,
}

impl AtomKind {
    pub fn is_visible(self) -> bool {
        !matches!(self, Self::Blank | Self::Open(_) | Self::Close(_))
    }
}

/// A paragraph, list, table or other element that holds whole lines.
pub struct HtmlBlock {
    pub name: String,
    pub parent: Option<usize>,
    pub open: Range<usize>,
    /// Empty if the end tag is missing.
    pub close: Range<usize>,
    pub lines: Range<usize>,
    /// How many lists it is in, itself included.
    pub level: usize,
    /// How many list items or table cells it holds directly.
    pub items: usize,
}

impl HtmlBlock {
    /// Where the white space before the block starts.
    pub fn margin_start(&self, source: &str) -> usize {
        source[..self.open.start].trim_end_matches(is_space).len()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Bold,
    Italic,
    Strike,
    Underline,
    Code,
    Link,
}

impl MarkKind {
    /// In the order to try their markers in, so `**` comes before `*`.
    pub const ALL: [Self; 6] =
        [Self::Bold, Self::Strike, Self::Underline, Self::Italic, Self::Code, Self::Link];

    /// What opens it in the editor. All but a link end in the same.
    pub fn marker(self) -> &'static str {
        match self {
            Self::Bold => "**",
            Self::Italic => "*",
            Self::Strike => "~~",
            Self::Underline => "__",
            Self::Code => "`",
            Self::Link => "[",
        }
    }

    /// The element that a typed marker becomes.
    pub fn tag(self) -> &'static str {
        match self {
            Self::Bold => "b",
            Self::Italic => "i",
            Self::Strike => "strike",
            Self::Underline => "u",
            Self::Code => "code",
            Self::Link => "a",
        }
    }
}

/// An inline element that the editor shows as a pair of markers.
pub struct InlineMark {
    pub kind: MarkKind,
    pub target: String,
    /// The index of its opening atom in the line.
    pub opening_atom: usize,
    /// How many visible atoms of the page came before it.
    pub visible_before: usize,
    /// Only a mark that holds something visible, and ends in the line it starts in, has markers.
    pub is_shown: bool,
}

/// What to call an image, given its `src`.
pub fn image_name(source: &str) -> &str {
    if source.starts_with("data:") {
        return "embedded";
    }
    source.rsplit(['/', '\\']).next().unwrap_or(source)
}
