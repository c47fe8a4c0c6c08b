//! Formats that are read but never written back: OPML, Markdown, indented text and XMind.

mod error;
mod indented;
mod markdown;
mod nodes;
mod opml;
pub mod xmind;

pub use error::ImportError;

use crate::outline::Branch;
use crate::text;
use crate::xml::{MAX_DEPTH, strip_reserved};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Opml,
    Markdown,
    Text,
    XMind,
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

    /// For text with no file name to go by: pasted, or on standard input.
    pub fn guess_text(text: &str) -> Self {
        let is_heading =
            |line: &str| line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
        if text.lines().map(str::trim_start).any(is_heading) { Self::Markdown } else { Self::Text }
    }

    /// For XMind, `source` is the package's `content.json` or `content.xml`.
    pub fn read(self, source: &str) -> Result<Imported, ImportError> {
        let mut title = None;
        let nodes = match self {
            Self::Opml => {
                let opml = opml::read(source)?;
                title = opml.title;
                opml.nodes
            }
            Self::Markdown => markdown::read(&plain_text(source)),
            Self::Text => indented::read(&plain_text(source)),
            Self::XMind => xmind::read(source)?,
        };
        if nodes.iter().any(|node| node.depth >= MAX_DEPTH) {
            return Err(ImportError::TooDeep);
        }
        let branches = Branch::nest(nodes.into_iter().map(|node| (node.depth, node.content)));
        Ok(Imported { title, branches })
    }
}

fn plain_text(source: &str) -> String {
    text::unix_lines(&strip_reserved(source.trim_start_matches('\u{FEFF}')))
}
