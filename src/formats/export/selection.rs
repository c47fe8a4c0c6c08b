//! The part of a document to export.

use crate::outline::{Content, Document, NodeId};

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

/// A node that a reader sees.
pub(super) struct ShownNode {
    pub node: NodeId,
    /// Below the top of the selection, counting only the nodes that are shown.
    pub depth: usize,
    pub content: Content,
}

impl<'a> Selection<'a> {
    /// All of a branch, with every field.
    pub fn of(document: &'a Document, top: NodeId) -> Self {
        let format = document.abilities().key;
        Self { document, top, depth: usize::MAX, with_notes: true, format }
    }

    /// Every node as the file has it, with its depth below the top.
    pub(super) fn stored(&self) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        // The document itself is not a node to write, so its children are at depth 0.
        let skipped_levels = usize::from(self.top == NodeId::DOCUMENT);
        self.document
            .walk(self.top)
            .filter_map(move |(node, depth)| Some((node, depth.checked_sub(skipped_levels)?)))
            .filter(|&(_, depth)| depth <= self.depth)
    }

    /// Leaves out the hidden nodes that mark a summary; their children take their place.
    pub(super) fn shown(&self) -> impl Iterator<Item = ShownNode> + '_ {
        let mut hidden_ancestor_depths: Vec<usize> = Vec::new();
        self.stored().filter_map(move |(node, depth)| {
            hidden_ancestor_depths.retain(|&outer| outer < depth);
            if self.document.is_hidden(node) {
                hidden_ancestor_depths.push(depth);
                return None;
            }
            let depth = depth - hidden_ancestor_depths.len();
            Some(ShownNode { node, depth, content: self.document.content(node) })
        })
    }

    pub(super) fn title(&self) -> String {
        self.stored().next().map(|(node, _)| self.document.title(node)).unwrap_or_default()
    }
}
