//! What every importer produces: a flat list of nodes in document order.

use crate::outline::{CHECKED, Content, Entries, Report, UNCHECKED};
use crate::text::rich::Body;
use crate::text::unix_lines;
use crate::xml::strip_reserved;

#[derive(Default)]
pub struct FlatOutline {
    /// The title that the file states.
    pub title: Option<String>,
    pub nodes: Vec<ImportedNode>,
    pub files: Entries,
    /// What the file has and the nodes lack.
    pub report: Report,
}

pub struct ImportedNode {
    /// 0 for a top-level node.
    pub depth: usize,
    pub content: Content,
}

impl FlatOutline {
    pub fn of(nodes: Vec<ImportedNode>) -> Self {
        Self { nodes, ..Self::default() }
    }

    pub fn top_level_count(&self) -> usize {
        self.nodes.iter().filter(|node| node.depth == 0).count()
    }

    /// Puts all the nodes under a new one, to hold what the file says about itself.
    pub fn add_root(&mut self, title: &str) {
        self.report.mention(Report::UNDER_NEW_ROOT, "top-level node", self.top_level_count());
        for node in &mut self.nodes {
            node.depth += 1;
        }
        self.nodes.insert(0, ImportedNode { depth: 0, content: Content::titled(title) });
    }
}

/// With line feeds, and without a byte-order mark.
pub fn plain_text(source: &str) -> String {
    unix_lines(&strip_reserved(source.trim_start_matches('\u{FEFF}')))
}

/// A note of nothing but white space is no note.
pub fn plain_note(text: &str) -> Option<Body> {
    if text.trim().is_empty() { None } else { Some(Body::Plain(text.to_owned())) }
}

/// A tick box goes before the other icons.
pub fn set_tick(content: &mut Content, tick: Option<bool>) {
    if let Some(is_ticked) = tick {
        content.icons.insert(0, if is_ticked { CHECKED } else { UNCHECKED }.into());
    }
}

pub fn add_tags(content: &mut Content, tags: impl IntoIterator<Item = impl Into<String>>) {
    for tag in tags.into_iter().map(Into::into) {
        if !tag.is_empty() && !content.tags.contains(&tag) {
            content.tags.push(tag);
        }
    }
}
