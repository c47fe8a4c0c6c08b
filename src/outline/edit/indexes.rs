//! Keeping up to date what a document knows of its markup: map settings, summaries and pointers.

use crate::outline::model::abilities::has_clue;
use crate::outline::model::document::Document;
use crate::xml::NodeId;

impl Document {
    /// To be called after a node got new markup. Summaries and pointers are only ever added, so
    /// undo need not know of them.
    pub(super) fn update_indexes(&mut self, node: NodeId) {
        if node == NodeId::DOCUMENT || self.is_map_root(node) {
            self.read_map_info();
        }
        let clues = &self.abilities().clues;
        let own = self.tree.own(node);
        if has_clue(&own, clues.summary) {
            self.group_ends.insert(node);
        }
        if has_clue(&own, clues.pointer) {
            if node != NodeId::DOCUMENT {
                self.links.add_pointer(node);
            }
            self.note_remote_connectors(node);
        }
    }
}
