//! Formats that are written but not edited. In each, a map's text stays text.

mod html;
mod json;
mod markdown;
mod opml;
mod svg;
mod text;

use crate::outline::{Content, Document, NodeId};
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Markdown,
    Opml,
    Text,
    Json,
    Html,
    Svg,
}

/// The part of a document to write.
pub struct Selection<'a> {
    pub document: &'a Document,
    /// A branch, or [`NodeId::DOCUMENT`].
    pub top: NodeId,
    /// How many levels below the top to write.
    pub depth: usize,
    /// Whether plain text has notes and the other fields too.
    pub with_notes: bool,
    /// The format to name in JSON.
    pub format: &'a str,
}

impl<'a> Selection<'a> {
    pub fn of(document: &'a Document, top: NodeId) -> Self {
        Self {
            document,
            top,
            depth: usize::MAX,
            with_notes: true,
            format: document.abilities().key,
        }
    }

    /// Every node as the file has it, with its depth below the top.
    fn stored(&self) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        let skipped = usize::from(self.top == NodeId::DOCUMENT);
        let nodes = self
            .document
            .walk(self.top)
            .skip(skipped)
            .map(move |(node, depth)| (node, depth - skipped));
        nodes.filter(|&(_, depth)| depth <= self.depth)
    }

    /// The nodes that a reader sees: without the scaffolding of summaries.
    fn shown(&self) -> impl Iterator<Item = (NodeId, usize, Content)> + '_ {
        let mut hidden: Vec<usize> = Vec::new();
        self.stored().filter_map(move |(node, depth)| {
            hidden.retain(|&outer| outer < depth);
            if self.document.is_hidden(node) {
                hidden.push(depth);
                return None;
            }
            Some((node, depth - hidden.len(), self.document.content(node)))
        })
    }

    fn title(&self) -> String {
        self.stored().next().map(|(node, _)| self.document.title(node)).unwrap_or_default()
    }
}

impl Export {
    pub fn write(self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Markdown => markdown::write(selection, out),
            Self::Opml => opml::write(selection, out),
            Self::Text => text::write(selection, out),
            Self::Json => json::write(selection, out),
            Self::Html => html::write(selection, out),
            Self::Svg => svg::write(selection, out),
        }
    }
}

/// For XML and HTML, as content or between double quotes. A control character becomes a mark.
fn escape(text: &str) -> String {
    let legal =
        text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { crate::text::picture(c) });
    crate::xml::Spelling::default()
        .attribute(&legal.filter(|&c| !crate::xml::is_illegal(c)).collect::<String>())
}

/// Whether a link only leads somewhere, and runs nothing.
fn is_safe_link(link: &str) -> bool {
    let scheme =
        link.split(['/', '?', '#']).next().and_then(|start| Some(start.split_once(':')?.0));
    scheme.is_none_or(|scheme| SAFE_SCHEMES.contains(&scheme.to_ascii_lowercase().as_str()))
}

const SAFE_SCHEMES: [&str; 6] = ["http", "https", "mailto", "ftp", "tel", "file"];
