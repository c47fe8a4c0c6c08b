//! A line of text to be read at length, with what gives it its shape: the lists, quotes and table
//! cell that it is in. It knows no width, so places in it are the same on every screen.

use super::controls::escape_controls;
use super::rich::{RichLine, Span, Style};
use std::ops::Range;

const TAB: &str = "    ";
/// What people start the items of a list with in plain text.
const TYPED_BULLETS: [&str; 4] = ["- ", "* ", "• ", "> "];
const LONGEST_TYPED_NUMBER: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Passage {
    /// Without control characters, so that its bytes are those that are shown.
    pub words: RichLine,
    /// What stands to its left, the outermost first.
    pub margins: Vec<Margin>,
    pub cell: Option<CellPlace>,
    /// The sources of the pictures that it names.
    pub pictures: Vec<String>,
    /// Whether an empty row comes before it.
    pub is_set_apart: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    Quote,
    Bullet,
    Number(usize),
    /// Empty columns, as under the bullet of an item that goes on.
    Indent(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellPlace {
    /// Tells the tables of one text apart.
    pub table: usize,
    pub row: usize,
    pub column: usize,
    /// How many columns the cell covers.
    pub span: usize,
}

impl Margin {
    pub fn width(self) -> usize {
        match self {
            Self::Quote | Self::Bullet => 2,
            Self::Number(number) => format!("{number}. ").len(),
            Self::Indent(columns) => columns,
        }
    }
}

impl Passage {
    /// Web addresses that are written out become links.
    pub fn new(line: &RichLine) -> Self {
        let mut words = RichLine::default();
        for span in &line.spans {
            push_with_links(&mut words, span);
        }
        words.hang = typed_indent(&words.text());
        Self { words, ..Self::default() }
    }

    pub fn styled(text: &str, style: &Style) -> Self {
        let mut line = RichLine::default();
        line.push(text, style);
        Self::new(&line)
    }

    pub fn is_blank(&self) -> bool {
        self.words.spans.iter().all(|span| span.text.trim().is_empty())
    }
}

fn push_with_links(words: &mut RichLine, span: &Span) {
    let spaced = span.text.replace('\t', TAB);
    let text = escape_controls(&spaced);
    let mut rest = text.as_ref();
    while span.style.link.is_none()
        && let Some(found) = web_address(rest)
    {
        let address = &rest[found.clone()];
        if found.start > 0 {
            words.push(&rest[..found.start], &span.style);
        }
        words.push(address, &Style { link: Some(address.to_owned()), ..span.style.clone() });
        rest = &rest[found.end..];
    }
    if !rest.is_empty() {
        words.push(rest, &span.style);
    }
}

/// The first web address in a text, without the punctuation of the sentence around it.
pub fn web_address(text: &str) -> Option<Range<usize>> {
    let has_scheme = |&start: &usize| {
        text[start..].starts_with("https://") || text[start..].starts_with("http://")
    };
    let start = text.match_indices("http").map(|(start, _)| start).find(has_scheme)?;
    let word = text[start..].split(char::is_whitespace).next()?;
    // The bracket that ends `/Rust_(language)` is part of the address.
    let mut unmatched = word.matches(')').count().saturating_sub(word.matches('(').count());
    let address = word.trim_end_matches(|c: char| match c {
        ')' if unmatched > 0 => {
            unmatched -= 1;
            true
        }
        _ => ".,;>\"".contains(c),
    });
    Some(start..start + address.len())
}

/// The columns of a line's own indent and typed bullet, under which its later rows start.
fn typed_indent(text: &str) -> usize {
    let words = text.trim_start_matches(' ');
    let indent = text.len() - words.len();
    if TYPED_BULLETS.iter().any(|bullet| words.starts_with(bullet)) {
        return indent + Margin::Bullet.width();
    }
    let after_number = words.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = words.len() - after_number.len();
    let is_numbered = (1..=LONGEST_TYPED_NUMBER).contains(&digits)
        && (after_number.starts_with(". ") || after_number.starts_with(") "));
    if is_numbered { indent + digits + ". ".len() } else { indent }
}
