//! Formats that are read but never written back: OPML, Markdown, indented text and XMind.

mod markdown;
mod opml;
pub mod xmind;

use crate::outline::{Branch, CHECKED, Content, UNCHECKED};
use crate::text;
use crate::text::rich::Body;
use crate::xml::{MAX_DEPTH, ScanError, strip_reserved};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Opml,
    Markdown,
    Text,
    XMind,
}

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Xml(#[from] ScanError),
    #[error("content.json: {0}")]
    Json(#[from] serde_json::Error),
    #[error("nodes nest deeper than the limit of 1,000 levels")]
    TooDeep,
}

/// What a foreign file holds.
pub struct Imported {
    pub title: Option<String>,
    pub branches: Vec<Branch>,
}

impl Import {
    pub fn key(self) -> &'static str {
        match self {
            Self::Opml => "opml",
            Self::Markdown => "markdown",
            Self::Text => "text",
            Self::XMind => "xmind",
        }
    }

    /// For text with no name to go by: pasted, or on standard input.
    pub fn guess_text(text: &str) -> Self {
        let lines = || text.lines().map(str::trim_start).filter(|line| !line.is_empty());
        let is_heading =
            |line: &str| line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
        if lines().any(is_heading) { Self::Markdown } else { Self::Text }
    }

    /// For XMind, `source` is the package's `content.json` or `content.xml`.
    pub fn read(self, source: &str) -> Result<Imported, ImportError> {
        let plain = || text::unix_lines(&strip_reserved(source.trim_start_matches('\u{FEFF}')));
        let (title, nodes) = match self {
            Self::Opml => opml::read(source)?,
            Self::Markdown => (None, markdown::read(&plain())),
            Self::Text => (None, indented(&plain())),
            Self::XMind => (None, xmind::read(source)?),
        };
        if nodes.iter().any(|&(depth, _)| depth >= MAX_DEPTH) {
            return Err(ImportError::TooDeep);
        }
        Ok(Imported { title, branches: Branch::nest(nodes) })
    }
}

/// Nodes in document order, each with its depth.
type Nodes = Vec<(usize, Content)>;

fn plain(text: impl Into<String>) -> Option<Body> {
    Some(text.into()).filter(|text| !text.trim().is_empty()).map(Body::Plain)
}

/// One node a line. Any deeper indent makes a child; bullets and tick boxes are read as such.
fn indented(text: &str) -> Nodes {
    let mut indents: Vec<usize> = Vec::new();
    let node = |line: &str| {
        let words = line.trim_start();
        let indent =
            line[..line.len() - words.len()].chars().map(|c| if c == '\t' { 8 } else { 1 }).sum();
        indents.truncate(indents.partition_point(|&outer| outer < indent));
        indents.push(indent);
        let is_bullet = |mark: &str| {
            matches!(mark, "-" | "*" | "+" | "•")
                || mark.strip_suffix('.').is_some_and(|n| n.parse::<u8>().is_ok())
        };
        let words = words
            .split_once(' ')
            .filter(|(mark, _)| is_bullet(mark))
            .map_or(words, |(_, rest)| rest.trim_start());
        let boxes = [("[ ] ", UNCHECKED), ("[x] ", CHECKED), ("[X] ", CHECKED)];
        let ticked = boxes
            .iter()
            .find_map(|(mark, icon)| Some((words.strip_prefix(mark)?, vec![icon.to_string()])));
        let (words, icons) = ticked.unwrap_or((words, Vec::new()));
        (indents.len() - 1, Content { icons, ..Content::titled(words.trim_end()) })
    };
    text.lines().filter(|line| !line.trim().is_empty()).map(node).collect()
}
