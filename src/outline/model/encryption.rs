//! Which branches are encrypted. A *locked* node has a ciphertext and no children. An *unlocked*
//! one has ordinary children in memory, which every snapshot encrypts again.

use crate::outline::model::abilities::has_clue;
use crate::outline::model::dialect::Cipher;
use crate::outline::model::document::Document;
use crate::xml::NodeId;

impl Document {
    pub fn is_unlocked(&self, node: NodeId) -> bool {
        !self.keys.is_empty() && self.keys.contains_key(&node)
    }

    pub fn is_locked(&self, node: NodeId) -> bool {
        !self.has_children(node)
            && has_clue(self.head(node), self.abilities().clues.locked)
            && !self.is_unlocked(node)
            && self.content(node).ciphertext.is_some()
    }

    /// Whether the node is locked in a format that encrypts its note too.
    pub fn is_note_locked(&self, node: NodeId) -> bool {
        self.abilities().encrypts_note && self.is_locked(node)
    }

    /// Whether the node's words are stored encrypted.
    pub fn is_secret(&self, node: NodeId) -> bool {
        self.ancestors(node).any(|node| self.is_unlocked(node))
    }

    /// Whether what is put under the node is stored encrypted.
    pub(in crate::outline) fn has_secret_children(&self, node: NodeId) -> bool {
        self.is_unlocked(node) || self.is_secret(node)
    }

    /// Whether what was once in clear has been encrypted, so that the text that the document was
    /// read from gives it away.
    pub fn has_new_secrets(&self) -> bool {
        self.has_new_secrets
    }

    /// Whether the file and its earlier versions give it away too.
    pub fn has_unsaved_secrets(&self) -> bool {
        self.history.has_unsaved_secrets
    }

    /// For when the file has in ciphertext what this document was read with in clear.
    pub fn note_saved_secrets(&mut self) {
        self.has_new_secrets = true;
    }

    pub fn note_unsaved_secrets(&mut self) {
        self.has_new_secrets = true;
        self.history.has_unsaved_secrets = true;
    }

    /// The cipher of an unlocked node.
    pub fn cipher(&self, node: NodeId) -> Option<Cipher> {
        self.keys.get(&node).map(|key| key.cipher())
    }
}
