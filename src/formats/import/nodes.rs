//! What every importer produces: a flat list of nodes in document order.

use crate::outline::Content;
use crate::text::rich::Body;

pub struct ImportedNode {
    /// 0 for a top-level node.
    pub depth: usize,
    pub content: Content,
}

/// A note of nothing but white space is no note.
pub fn plain_note(text: &str) -> Option<Body> {
    if text.trim().is_empty() { None } else { Some(Body::Plain(text.to_owned())) }
}
